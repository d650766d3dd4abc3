"""How well letter sequences are told from words, and how fast."""

import random
import sys
import time
from collections import Counter, defaultdict
from dataclasses import replace

from recipes.corpora import read_rows, recipe_parser
from recipes.letter_sequences.examples import gather
from recipes.letter_sequences.lexicons import mixed_entries, spelled_or_said
from sayspell import Frontend
from sayspell_plugins.rankers.letters import normalize_token
from sayspell_plugins.rankers.letters.model import LANGUAGES, LetterModel, shipped_model
from sayspell_plugins.rankers.letters.ranker import has_vowel, kind
from sayspell_plugins.rankers.letters.train import train
from tests.benchmarks.intervals import ratio_interval, share

ORDINARY_WORDS, SYNTHETIC_MIXED = 2000, 300


def report(name, pairs):
    """`pairs` say of each token whether it is spelled, and whether it was."""
    counts = Counter(pairs)
    hits, missed, false = counts[True, True], counts[True, False], counts[False, True]
    low, high = ratio_interval([2 * all(pair) for pair in pairs], [sum(pair) for pair in pairs])
    print(
        f"{name} ({counts.total()} tokens): precision {hits / (hits + false):.1%}, "
        f"recall {hits / (hits + missed):.1%}, F {2 * hits / (2 * hits + missed + false):.1%} "
        f"({100 * low:.1f} to {100 * high:.1f})"
    )


def read(token, before="", after=""):
    return normalize_token(token, before, after, "en", None)


def in_context(rows):
    sentences = defaultdict(list)
    for row in rows:
        sentences[row["sentence"]].append(row)
    for sentence in sentences.values():
        written = [row["written"] for row in sentence]
        for place, row in enumerate(sentence):
            yield row, " ".join([*written[:place], ""]), " ".join(["", *written[place + 1 :]])


def google(corpora):
    tokens = list(in_context(read_rows(corpora / "normalization" / "google-en-eval.tsv.gz")))
    first = {}
    for row, before, after in tokens:
        token = row["written"]
        is_in_capitals = token.isalpha() and token.isupper() and len(token) > 1
        if is_in_capitals and row["class"] in ("PLAIN", "LETTERS"):
            first.setdefault(token, (row["class"] == "LETTERS", before, after))
    model, frontend = LetterModel.load(shipped_model("en")), Frontend()
    ways = {
        "spell all": lambda token, *_: True,
        "spell what has no vowel": lambda token, *_: not has_vowel(token.lower()),
        "spell what the lexicon lacks": lambda token, *_: token.lower() not in model.lexicon,
        "ranker alone": lambda token, *_: "A" not in model.ranked(token),
        "each token alone": lambda token, *_: getattr(read(token), "kind", "") == "letters",
        "in its first sentence": lambda *asked: getattr(read(*asked), "kind", "") == "letters",
        "normalize, alone": lambda token, *_: frontend.normalize(token).text.split() == list(token),
    }
    for name, is_spelled in ways.items():
        pairs = [(wanted, is_spelled(token, *around)) for token, (wanted, *around) in first.items()]
        report(f"Google, {name}", pairs)

    plain = [row["written"] for row, *_ in tokens if row["class"] == "PLAIN"]
    plain = [word for word in plain if word.isalpha() and word[1:].islower()]
    started = time.process_time()
    spelled = sum(read(word) is not None for word in plain)
    each = (time.process_time() - started) / len(plain)
    print(f"ordinary words spelled: {spelled} of {len(plain)}; {each * 1e6:.1f} microseconds each")
    shouted = [
        read(row["written"].upper(), before.upper(), after.upper()) is not None
        for row, before, after in tokens
        if row["class"] == "PLAIN" and row["written"].isalpha() and row["written"][1:].islower()
    ]
    print(f"the same, with the sentences in capitals: {sum(shouted)} of {len(shouted)}")


def names(corpora):
    model = LetterModel.load(shipped_model("en"))
    surnames = [row["name"] for row in read_rows(corpora / "names" / "surnames.tsv.gz")]
    unseen = [name for name in surnames if name.lower() not in model.lexicon][::20]
    for case in str.title, str.upper:
        spelled = sum(read(case(name)) is not None for name in unseen)
        print(
            f"surnames outside the lexicon, as {case('name')}: {spelled} of {len(unseen)} spelled"
        )


def f_measure(name, pairs):
    """A class's F-measure and its interval. A mixed token must be split at the right place."""
    right = [2 * (wanted == found and kind(wanted) == name) for wanted, found in pairs]
    either = [[kind(wanted), kind(found)].count(name) for wanted, found in pairs]
    low, high = ratio_interval(right, either)
    return f"{name} F {sum(right) / sum(either):.2f} ({low:.2f} to {high:.2f})"


def cased(token, tags):
    """A mixed token as it is usually typed: GMail, compUSA."""
    size = tags.count("L")
    if tags[0] == "L":
        return token[:size].upper() + token[size:].title()
    return token[:-size] + token[-size:].upper()


def lexicon_labels(corpora, lang):
    """Train again with no label of the test tokens, whose labels are from the dictionary."""
    chance = random.Random(0)
    spelled, said = spelled_or_said(corpora, lang)
    mixed = mixed_entries(corpora, lang)
    acronyms = sorted(word.lower() for word in said if word.isupper() and word.isalpha())
    plain = sorted({word.lower() for word in said if word.isalpha() and word[1:].islower()})
    letters = sorted({word.lower() for word in spelled} - {*plain, *acronyms})
    words = chance.sample([word for word in plain if word not in mixed], ORDINARY_WORDS)
    tags = {w: "A" * len(w) for w in words + acronyms} | {w: "L" * len(w) for w in letters} | mixed
    material = gather(corpora, lang, tags)
    model = train(lang, material.examples, material.lexicon)
    print(f"{lang}: {len(letters)} spelled, {len(acronyms)} acronyms, {len(mixed)} mixed")

    # The paper's tokens have no case, in training or in the test.
    examples = replace(material, synthetic=material.synthetic[::3]).examples
    lowered = [replace(e, token=e.token.lower(), certain=False) for e in examples]
    caseless = train(lang, lowered, material.lexicon)
    pairs = [(wanted, caseless.ranked(token)) for token, wanted in tags.items()]
    classes = sorted({kind(wanted) for wanted in tags.values()}, reverse=True)
    print("  a ranker without case:", *(f_measure(name, pairs) for name in classes))
    for name, tokens in ("spelled", letters), ("acronyms", acronyms), ("words", words):
        if tokens := [token for token in tokens if len(token.upper()) == len(token)]:
            right = [model.tags(token.upper()) == tags[token] for token in tokens]
            print(f"  in capitals, {name}: {share(right)}")

    joined = {}
    for word in chance.sample([word for word in plain if 3 < len(word) < 8], SYNTHETIC_MIXED):
        parts = [(chance.choice(letters), "L"), (word, "A")]
        chance.shuffle(parts)
        joined["".join(part for part, _ in parts)] = "".join(t * len(part) for part, t in parts)
    for name, tokens in ("mixed", mixed), ("synthetic mixed", joined):
        if tokens := {token: t for token, t in tokens.items() if len(token.upper()) == len(token)}:
            by_case = [model.tags(cased(token, t)) == t for token, t in tokens.items()]
            in_capitals = [model.tags(token.upper()) == t for token, t in tokens.items()]
            no_case = [caseless.ranked(token) == t for token, t in tokens.items()]
            print(f"  {len(tokens)} {name}: {share(by_case)}; in capitals {share(in_capitals)}")
            print(f"    by the ranker without case: {share(no_case)}")
    sys.stdout.flush()


def main():
    parser = recipe_parser(__doc__)
    parser.add_argument(
        "--lexicons", nargs="*", choices=LANGUAGES, help="these languages or all; 30 s for each"
    )
    arguments = parser.parse_args()
    if arguments.lexicons is None:
        google(arguments.corpora)
        names(arguments.corpora)
    else:
        for lang in arguments.lexicons or LANGUAGES:
            lexicon_labels(arguments.corpora, lang)


if __name__ == "__main__":
    main()
