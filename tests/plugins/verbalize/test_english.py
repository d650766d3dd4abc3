import re

import pytest

# Each line is `written => spoken`. Punctuation is compared too, and case is not.
CASES = {
    "numbers": """
        We sold 12,045 of them => we sold twelve thousand forty five of them
        0.5 or .75 or -3.14 => zero point five or point seven five or minus three point one four
        .5% of 1-1/2 cups => point five percent of one and a half cups
        the 22nd and the 1,000th => the twenty second and the one thousandth
        agent 007 => agent zero zero seven
        10k users, 1.2M views => ten thousand users, one point two million views
        about 3e-4 => about three times ten to the power of minus four
        1 1/2 cups, 2½ cups => one and a half cups, two and a half cups
        2/3 of it, 3/4 lb => two thirds of it, three quarters of a pound
        rated 4.5/5, open 24/7 => rated four point five out of five, open twenty four seven
        10 - 3 = 7 => ten minus three equals seven
        5*3 >= 2^3 => five times three greater than or equal to two to the power of three
        ~50, <5%, #1, 16:9 => about fifty, less than five percent, number one, sixteen to nine
    """,
    "years and dates": """
        in 1805, 1900 and 2006 => in eighteen oh five, nineteen hundred and two thousand six
        It has 1024 bytes => it has one thousand twenty four bytes
        the 2020 elections => the twenty twenty elections
        the 1980s, the '90s, her 30s => the nineteen eighties, the nineties, her thirties
        Sept. 9, 2014 => september ninth, twenty fourteen
        on 4 July 1776 => on the fourth of july seventeen seventy six
        the 3rd of March => the third of march
        Mon, Dec 21 => monday, december twenty first
        2024-03-05 => the fifth of march twenty twenty four
        3/5/2024 => march fifth twenty twenty four
        25/12/2023 => the twenty fifth of december twenty twenty three
        On May 5, 10 people came => on may fifth, ten people came
        Jan sat in the Sun => jan sat in the sun
    """,
    "times": """
        at 7:09 pm or 8AM => at seven oh nine p m or eight a m
        at 10:00, 14:00 or 10:00 a.m. => at ten o'clock, fourteen hundred or ten a m.
        It took 1:02:01 => it took one hour two minutes and one second
        I am 5 => i am five
    """,
    "money": """
        $3.50, $0.01 and $1 => three dollars fifty cents, one cent and one dollar
        £20.05 or 20€ or ¥500 => twenty pounds five pence or twenty euros or five hundred yen
        It raised $4.2 billion. => it raised four point two billion dollars.
        a $3 million fine, a $5 bill => a three million dollar fine, a five dollar bill
        $5 to $10 million => five to ten million dollars
        $50k-$60k => fifty thousand to sixty thousand dollars
        -$5, $15/hr => minus five dollars, fifteen dollars per hour
        USD 40 => forty u s dollars
    """,
    "measures": """
        1 kg, 21 kg, 1.0 kg => one kilogram, twenty one kilograms, one point zero kilograms
        a 5 km run, a 6-ft pole => a five kilometer run, a six foot pole
        -12°F or 1 °C => minus twelve degrees fahrenheit or one degree celsius
        90 km/h, 9.8 m/s² => ninety kilometers per hour, nine point eight meters per second squared
        50 m², 10 sq ft => fifty square meters, ten square feet
        2h30m, then wait 30s => two hours thirty minutes, then wait thirty seconds
        He is 5'11" tall => he is five foot eleven tall
        1 in 5, seat 14C => one in five, seat fourteen c
        It blew at 10 mph. 30% left => it blew at ten miles per hour. thirty percent left
    """,
    "ranges": """
        10-15% in 2–3 hrs => ten to fifteen percent in two to three hours
        1990-95 => nineteen ninety to ninety five
        Mon-Fri 9am-5pm => monday to friday nine a m to five p m
        March 3-5 => march third to fifth
        500-1500 people => five hundred to one thousand five hundred people
        a 20-year-old, well-known => a twenty year old, well-known
    """,
    "codes": """
        (415) 555-0199 => (four one five) five five five, zero one nine nine
        +44 20 7946 0958 => plus four four, two zero, seven nine four six, zero nine five eight
        Dial 911 => dial nine one one
        Your code is 4829 => your code is four eight two nine
        v2.0.1 on Python 3.11 => version two point zero point one on python three point eleven
        MP3, B2B, AT&T, 1080p => m p three, b two b, a t and t, ten eighty p
        10.0.0.255 => one zero dot zero dot zero dot two five five
    """,
    "passcodes and references": """
        Type 90341 on the keypad => type nine zero three four one on the keypad
        4821 is your Acme PIN => four eight two one is your acme pin
        2024 is your year => twenty twenty four is your year
        Your code for Acme is **908112** => your code for acme is nine zero eight one one two
        Code 123-456 expires => code one two three, four five six expires
        Your code: 123 456 => your code: one two three four five six
        Use 1500 watts => use one thousand five hundred watts
        Order #1234, case #AB-123 => order number one two three four, case number a b one two three
        ticket number #B7, #blessed => ticket number b seven, hashtag blessed
        UA915 departs, flight 204 lands => u a nine one five departs, flight two oh four lands
        flight UA 123 or DL1234 => flight u a one twenty three or d l one two three four
        I/O and the a/c => i o and the a c
    """,
    "quantities before nouns": """
        your 10 km run, two 12 oz cans => your ten kilometer run, two twelve ounce cans
        a heavy 3 kg box, the $5 bill => a heavy three kilogram box, the five dollar bill
        the last 5 km went well => the last five kilometers went well
        the 2 kg left, the $20 you owe => the two kilograms left, the twenty dollars you owe
        3 tsps, 8 ozs, 2 Tbsp. butter => three teaspoons, eight ounces, two tablespoons butter
    """,
    "entities": """
        AT&amp;T don&#39;t => a t and t don't
        &quot;caf&eacute;&quot; is 5&nbsp;km away => "café" is five\u00a0kilometers away
        &pound;5 at 20&deg;C &copy; => five pounds at twenty degrees celsius copyright
    """,
    "addresses": """
        in Gary, IN, and Bangor, ME. => in gary, indiana, and bangor, m e.
        Send it to Jo Smith, MD. => send it to jo smith, m d.
        Go to Paris, OR London => go to paris, or london
        Salem OR 97301 => salem oregon nine seven three zero one
        Order ID 48213 => order i d four eight two one three
        Calgary, AB T2P 1E5 => calgary, alberta t two p one e five
        London SW1A 1AA => london s w one a one a a
        123 N. Main St., Apt. 4B => one twenty three north main street, apartment four b
        Salem, OR 97301 => salem, oregon nine seven three zero one
        Ask Dr. Lee at Oak Dr. today => ask doctor lee at oak drive today
        Visit St. Paul on Bay St. Then go. => visit saint paul on bay street. then go.
        ann_lee@example.com => ann underscore lee at example dot com
        https://www.example.org/page/2. => w w w dot example dot org slash page slash two.
    """,
    "roman numerals": """
        Louis XIV's court => louis the fourteenth's court
        Queen Elizabeth I died => queen elizabeth the first died
        Chapter IV, Super Bowl LVIII => chapter four, super bowl fifty eight
        I told Henry I was late => i told henry i was late
        the book I bought => the book i bought
        Malcolm X => malcolm x
    """,
    "abbreviations": """
        Mr. and Mrs. Cole Sr. left => mister and missus cole senior left
        J. K. Lowe of the U.S. Army => j k lowe of the u s army
        in the U.S. The end => in the u s. the end
        No. 5 vs. No. 6, e.g. today => number five versus number six, for example today
        No. I can't. => no. i can't.
    """,
    "markdown and typography": """
        ## A *very* `short` ~~old~~ list => a very short old list
        - [x] read [the guide](https://example.com/a) => read the guide
        see [the docs](/docs/) => see the docs
        > “It’s ‘fine’” => "it's 'fine'"
        **$2** million for **5** km => two million dollars for five kilometers
        ‘10 km’ in '05. => 'ten kilometers' in oh five.
        left*right, snake_case => left right, snake case
    """,
}
PAIRS = [
    pytest.param(*line.strip().split(" => "), id=f"{kind}-{number}")
    for kind, lines in CASES.items()
    for number, line in enumerate(lines.strip().split("\n"), 1)
]


@pytest.mark.parametrize(("written", "spoken"), PAIRS)
def test_text_is_read_as_people_say_it(frontend, written, spoken):
    assert frontend.normalize(written).text.lower() == spoken


def test_letters_are_capitals_and_words_keep_their_case(frontend):
    assert frontend.normalize("Ann left the U.S.A. at 6 pm").text == "Ann left the U S A at six P M"


@pytest.mark.parametrize(
    ("token", "kind"),
    [("$5", "money"), ("5km", "measure"), ("3-5", "range"), ("2nd", "ordinal"), ("MP3", "mixed")],
)
def test_a_token_can_be_read_alone(frontend, token, kind):
    assert frontend.normalize_token(token).kind == kind


def test_no_break_spaces_and_colour_codes_hide_nothing(frontend):
    spoken = frontend.normalize("\x1b[32m$2\u202fmillion\x1b[0m for Henry\u00a0V").text
    assert spoken.split() == "two million dollars for Henry the fifth".split()


def test_a_table_keeps_its_cells_and_loses_its_rules(frontend):
    spoken = frontend.normalize("| Name | Age |\n|---|:-:|\n| Bob | 42 |").text
    assert re.findall(r"[^\s,]+", spoken) == ["Name", "Age", "Bob", "forty", "two"]
