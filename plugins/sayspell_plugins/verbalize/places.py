"""The abbreviations of addresses, and those that they share with titles: `Dr.` and `St.`."""

import re

from sayspell import Reading
from sayspell_plugins.verbalize.site import FUNCTION_WORDS, Ending, Site, table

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
    WA=Washington; WV=West Virginia; WI=Wisconsin; WY=Wyoming"""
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
_AFTER_TOWN = Ending(r"[a-zA-Z], ", 3)
_BEFORE_NAME = re.compile(r"(?: ?\.)?[ -]?([A-Z][^\W\d_]*)")
_BEFORE_ZIP = re.compile(r",? [0-9]{5}\b")


def name(site: Site) -> Reading | None:
    token = site.token
    if token in _STATES and _BEFORE_ZIP.match(site.after) and site.follows(_AFTER_TOWN):
        return Reading(_STATES[token], "address")
    if token in _COMPASS:
        leads = site.follows(_AFTER_HOUSE) and BEFORE_STREET.match(site.after)
        if leads or (len(token) == 2 and site.follows(_AFTER_STREET)):
            return site.abbreviation(_COMPASS[token], "address")
    return None if token in _STATES or token in _COMPASS else _street_or_title(site)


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
