"""The abbreviations of addresses, and those that they share with titles: `Dr.` and `St.`."""

import re

from sayspell import Reading
from sayspell_plugins.verbalize.numerals import digits
from sayspell_plugins.verbalize.site import FUNCTION_WORDS, Ending, Site, shaped, table, words

_STREETS = table(
    """St=Street; Dr=Drive; Ave Av=Avenue; Blvd=Boulevard; Rd=Road; Ln=Lane; Ct=Court; Pl=Place;
    Sq=Square; Hwy=Highway; Pkwy=Parkway; Cir=Circle; Ter=Terrace; Expy=Expressway; Fwy=Freeway"""
)
_TITLES = {"St": "Saint", "Dr": "Doctor"}
_COMPASS = table(
    "N=North; S=South; E=East; W=West; NE=Northeast; NW=Northwest; SE=Southeast; SW=Southwest"
)
_STATES = table(
    """AL=Alabama; AK=Alaska; AZ=Arizona; AR=Arkansas; CA=California; CO=Colorado; CT=Connecticut;
    DE=Delaware; DC=D C; FL=Florida; GA=Georgia; HI=Hawaii; ID=Idaho; IL=Illinois; IN=Indiana;
    IA=Iowa; KS=Kansas; KY=Kentucky; LA=Louisiana; ME=Maine; MD=Maryland; MA=Massachusetts;
    MI=Michigan; MN=Minnesota; MS=Mississippi; MO=Missouri; MT=Montana; NE=Nebraska; NV=Nevada;
    NH=New Hampshire; NJ=New Jersey; NM=New Mexico; NY=New York; NC=North Carolina;
    ND=North Dakota; OH=Ohio; OK=Oklahoma; OR=Oregon; PA=Pennsylvania; RI=Rhode Island;
    SC=South Carolina; SD=South Dakota; TN=Tennessee; TX=Texas; UT=Utah; VT=Vermont; VA=Virginia;
    WA=Washington; WV=West Virginia; WI=Wisconsin; WY=Wyoming; PR=Puerto Rico;
    AB=Alberta; BC=British Columbia; MB=Manitoba; NB=New Brunswick; NL=Newfoundland and Labrador;
    NS=Nova Scotia; NT=Northwest Territories; NU=Nunavut; ON=Ontario; PE=Prince Edward Island;
    QC=Quebec; SK=Saskatchewan; YT=Yukon"""
)
STATE = f"(?:{'|'.join(_STATES)})"
_STREET = rf"(?:{'|'.join([*_STREETS, *_STREETS.values(), 'Way'])})\b"
_NAME = r"(?:[A-Z][\w'’]*\.?|[0-9]+(?:st|nd|rd|th))"
BEFORE_STREET = re.compile(rf"[A-Z]?\.?(?: {_NAME}){{1,3}} {_STREET}")

_AFTER_NAME = Ending(r"(?<!\w)([A-Z][\w'’]*|Jr\.|[0-9]+(?:st|nd|rd|th)) ")
_AFTER_ADDRESS = Ending(
    rf"(?:[0-9][A-Z]?(?: {_NAME}){{1,3}}|\b(?:on|at|down|onto|along) {_NAME}) ", 40
)
_AFTER_HOUSE = Ending(r"[0-9] |\b(?:on|at|onto) ", 6)
_AFTER_STREET = Ending(rf"\b{_STREET}\.?,? ", 14)
_AFTER_TOWN = Ending(r"[a-zA-Z], |\b[A-Z][a-z]+ ", 20)
_BEFORE_NAME = re.compile(r"(?: ?\.)?[ -]?([A-Z][^\W\d_]*)")
_AFTER_NAMED_TOWN = Ending(
    r"(?:\b(?P<lead>[Ii]n|[Ff]rom|to|near) )?(?:[A-Z][a-z]+\.? ){0,2}(?P<town>[A-Z][a-z]+), ", 48
)
_CANADIAN = r"[A-Z][0-9][A-Z] ?[0-9][A-Z][0-9]"
_POSTCODE = re.compile(
    rf"\b(?:{_CANADIAN}|[A-Z]{{1,2}}[0-9][A-Z0-9]? [0-9][ABD-HJLNP-UW-Z]{{2}})\b"
)
_BEFORE_ZIP = re.compile(rf",? +(?:[0-9]{{5}}|{_CANADIAN})\b")
_ENDS_PLACE = re.compile(r"\s*$|[.,;:!?)]| [a-z(]")
# After a name and a comma, these are as often a degree, a job, a country or a question.
_NOT_ONLY_STATES = words("OK MD PA MS MA ID PR PE NL DE LA BC")


def name(site: Site) -> Reading | None:
    token = site.token
    if token in _STATES and (state := _state(site)):
        return state
    if token in _COMPASS:
        leads = site.follows(_AFTER_HOUSE) and BEFORE_STREET.match(site.after)
        if leads or (len(token) == 2 and site.follows(_AFTER_STREET)):
            return site.abbreviation(_COMPASS[token], "address")
    return None if token in _STATES or token in _COMPASS else _street_or_title(site)


@shaped("[A-Z0-9]{2,6}")
def postcode(site: Site, found: re.Match[str]) -> Reading | None:
    """A half of a Canadian or British postcode, whose letters are no units: `M5V 2T6`."""
    before = site.before[-6:]
    for code in _POSTCODE.finditer(before + site.token + site.after[:6]):
        if code.start() <= len(before) < code.end() and not code[0].endswith(("GB", "TB")):
            return Reading(" ".join(digits(sign) or sign for sign in site.token), "address")
    return None


def _state(site: Site) -> Reading | None:
    """The state of `Portland, OR`: by name where that is sure, and otherwise by its letters."""
    token = site.token
    is_label = token == "ID" and not site.before.endswith(", ")  # Order ID 48213
    if _BEFORE_ZIP.match(site.after) and site.follows(_AFTER_TOWN) and not is_label:
        return Reading(_STATES[token], "address")
    town = site.follows(_AFTER_NAMED_TOWN)
    if not town or town["town"].lower() in FUNCTION_WORDS or not _ENDS_PLACE.match(site.after):
        return None
    is_place = town["lead"] and (token not in _NOT_ONLY_STATES or town["lead"].lower() == "in")
    if is_place and (token != "OK" or not site.after.startswith("?")):
        return Reading(_STATES[token], "address")
    return Reading(" ".join(token), "letters")


def _street_or_title(site: Site) -> Reading | None:
    token = site.token.title()
    earlier = site.follows(_AFTER_NAME)
    ends_name = earlier and earlier[1].lower() not in FUNCTION_WORDS
    if site.token.isupper() and not (site.after.startswith(".") or site.follows(_AFTER_ADDRESS)):
        return None
    if token in _TITLES:
        later = _BEFORE_NAME.match(site.after)
        is_initial = later and site.after[later.end() :].startswith(".")
        starts_name = later and (is_initial or later[1].lower() not in FUNCTION_WORDS)
        if starts_name and not (ends_name and site.follows(_AFTER_ADDRESS)):
            return site.abbreviation(_TITLES[token], leads=True)
        if not ends_name:
            is_street = token == "St" and site.previous.islower() and site.after[:1] in ".,"
            return (
                None
                if site.before[-1:].isdecimal()
                else site.abbreviation(
                    "Street"
                    if is_street and site.previous not in FUNCTION_WORDS
                    else _TITLES[token]
                )
            )
    if ends_name or token in ("Blvd", "Hwy", "Pkwy"):
        return site.abbreviation(_STREETS[token], "address")
    return None


NAMES = frozenset(
    [
        *_STREETS,
        *_COMPASS,
        *_STATES,
        "st",
        "dr",
        "rd",
        "ave",
        "blvd",
        "ST",
        "DR",
        "RD",
        "AVE",
        "BLVD",
    ]
)
