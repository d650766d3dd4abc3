"""Units of measure, which take their number from the figure before them."""

import re

from sayspell import Reading
from sayspell_plugins.verbalize.site import DASH, FUNCTION_WORDS, Ending, Site, table, words

# A star marks where the plural's ending goes.
_UNITS = table(
    """nm=nanometer*; µm μm=micrometer*; mm=millimeter*; cm cms=centimeter*; m=meter*;
    km Km KM kms=kilometer*; in=inch*; ft=foot*; yd yds=yard*; mi=mile*; nmi=nautical mile*;
    ha=hectare*; sqft=square foot*; sqm=square meter*; mcg µg μg=microgram*; mg mgs=milligram*;
    g gm gms=gram*;
    kg Kg KG kgs=kilogram*; oz ozs Oz OZ=ounce*; lb lbs Lb Lbs LB LBS=pound*;
    ml mL mls=milliliter*; cl=centiliter*;
    dl dL=deciliter*; l L=liter*; cc=C C; gal gals=gallon*; qt qts=quart*; doz=dozen;
    tsp tsps Tsp Tsps TSP=teaspoon*; tbsp tbsps Tbsp Tbsps TBSP tbs Tbs tblsp=tablespoon*;
    pkg pkgs=package*; pc pcs=piece*;
    ns=nanosecond*; µs μs=microsecond*; ms=millisecond*; s sec secs=second*;
    min mins=minute*; h hr hrs=hour*; wk wks=week*; mo mos=month*; yr yrs=year*;
    mph MPH=mile* per hour; kph kmh=kilometer* per hour; kn kts=knot*; mpg=mile* per gallon;
    rpm=revolution* per minute; bpm=beat* per minute; fps=frame* per second; wpm=word* per minute;
    ppm=part* per million; psi=pound* per square inch; dpi=dot* per inch; px=pixel*; pt pts=point*;
    kB KB kb=kilobyte*; MB mb MBs=megabyte*; GB gb GBs=gigabyte*; TB TBs=terabyte*;
    PB=petabyte*;
    KiB=kibibyte*; MiB=mebibyte*; GiB=gibibyte*; TiB=tebibyte*; Mb Mbit=megabit*; Gb Gbit=gigabit*;
    kbps Kbps=kilobit* per second; Mbps mbps=megabit* per second; Gbps=gigabit* per second;
    Hz hz=hertz; kHz KHz khz=kilohertz; MHz mhz=megahertz; GHz ghz=gigahertz; mW=milliwatt*;
    W=watt*; kW kw=kilowatt*; MW=megawatt*; GW=gigawatt*; Wh=watt hour*; kWh kwh=kilowatt hour*;
    MWh=megawatt hour*; GWh=gigawatt hour*; TWh=terawatt hour*; hp=horsepower; mV=millivolt*;
    V=volt*; kV=kilovolt*; mA=milliamp*; A=amp*; mAh=milliamp hour*; Ah=amp hour*; Ω=ohm*;
    kΩ=kiloohm*; J=joule*; kJ=kilojoule*; MJ=megajoule*; cal=calorie*; kcal=kilocalorie*;
    eV=electron volt*; N=newton*; kN=kilonewton*; Nm=newton meter*; Pa=pascal*; hPa=hectopascal*;
    kPa=kilopascal*; MPa=megapascal*; mbar=millibar*; atm=atmosphere*; dB=decibel*; K=kelvin;
    mmHg=millimeter* of mercury; mol=mole*; mmol=millimole*; MP=megapixel*; deg °=degree*;
    °C ºC ℃=degree* Celsius; °F ºF ℉=degree* Fahrenheit; °N=degree* north; °S=degree* south;
    °E=degree* east; °W=degree* west; ¢=cent*; % pct=percent; ‰=per mille"""
)
_PERIODS = words("second minute hour day night week month year person user seat serving share")
_POWERS = {"2": "square", "²": "square", "3": "cubic", "³": "cubic"}
_LENGTHS = words("mm cm m km in ft yd mi s")
_MODIFIERS = {"sq": "square", "cu": "cubic", "fl": "fluid"}
_SCALES = {"C": "Celsius", "F": "Fahrenheit"}
_PLURALS = {"foot*": "feet", "inch*": "inches", "*": "s"}
_NOT_NOUNS = FUNCTION_WORDS | words(
    """across always ago away besides becomes begins comes contains gives includes makes means
    onwards perhaps remains says series shows sometimes thus towards versus whereas"""
)
_OTHER_PLURALS = words("people men women children feet staff police sheep fish")

_FIGURE = r"(?<![\w.,])(?P<figure>[0-9][0-9,./]*(?<![,./])[½¼¾]?|\.[0-9]+|[½¼¾⅓⅔⅛])"
_AFTER_FIGURE = Ending(
    rf"(?P<lead>[0-9] ?{DASH} ?|[0-9] |[0-9][x×]|[0-9](?:ft|h|hr|m|min|lb))?"
    rf"(?:{_FIGURE}|(?<=[a-z×])(?P<joined>[0-9]+))"
    r"(?: (?:thousand|[mb]illion))?(?P<gap>[\s-]?)(?P<modifier>(?:sq|cu|fl) ?\.? ?)?",
    32,
)
# The start of a noun phrase: `a heavy 5 kg box`, `two 12 oz cans`.
_DETERMINER = re.compile(
    r"(?i:\b(?:(?P<article>an?)|the|this|these|those|my|your|his|her|its|our|their|each|another"
    r"|one|two|three|four|five|six))(?: (?P<adjective>[a-z]+))? $"
)
_NOT_ADJECTIVES = FUNCTION_WORDS | words(
    """additional another approximately around entire extra final first full further good last least
    mere next nearly only other past previous remaining same top total whole"""
)
_ADJECTIVES = words("big cheap heavy huge large light little long new old quick short small spare")
_NOT_DESCRIBED = FUNCTION_WORDS | words(
    """above across ago ahead along already apart around away back behind below came down early
    earlier east every just late later left less like near north out past remain remaining remains
    south still took up went west without"""
)
_AFTER_PER = Ending(
    r"(?:[0-9][^/]{0,12}|\b(?:k?m|mi|[mk]?g|[KMG]B))(?:/ ?|\bper )(?:(?:sq|cu) ?\.? )?"
)
_AFTER_DEGREES = Ending(r"(?:[°º]|\bdegrees?|\bdeg) ?", 10)
_AFTER_TEMPERATURE = Ending(
    r"(?:\b(?:to|at|is|it's|of|or|about|around|above|below) -?[0-9]{2,3}| -[0-9]+|[0-9]\.[0-9]) ?"
)
_AFTER_HOURS = Ending(r"[0-9](?:h|hr) ?[0-9]+", 8)
_NEXT_UNIT = re.compile(r"\s?(?:(?:sq|cu|fl)\.? )?([°º]?[^\W\d_]+|[%°])")
_AFTER_OWNER = Ending(
    r"(?i:\b(?:the|my|your|his|her|their|our|early|mid|late|low|high|upper|under|over|and|or|to)"
    rf"[ -]|['’‘]|[A-Z]-?|0s(?:, |{DASH}|/))"
)


def has_unit(site: Site) -> bool:
    """Whether an unmistakable unit comes after this number."""
    found = _NEXT_UNIT.match(site.after)
    unit = found[1] if found else ""
    return unit in _UNITS and unit not in ("in", "s") and not (len(unit) == 1 and unit.isupper())


def is_counted(site: Site) -> bool:
    """Whether a unit or a plural noun comes after this number."""
    noun = site.next
    is_plural = noun.islower() and noun.endswith("s") and not noun.endswith(("ss", "us", "is"))
    return (is_plural and noun not in _NOT_NOUNS) or noun in _OTHER_PLURALS or has_unit(site)


def is_duration(site: Site) -> bool:
    """Whether a number with `s` counts seconds, and is not a plural."""
    is_list = site.after.startswith((" and ", " of ", " music", " style", "-"))
    return not (site.follows(_AFTER_OWNER) or is_list)


def describes_next(site: Site) -> bool:
    """Whether a quantity can be describing the next word: `a five dollar bill`."""
    return bool(site.next) and site.next.lower() not in FUNCTION_WORDS


def is_attributive(site: Site, before_quantity: str) -> bool:
    """Whether a quantity stands between a determiner and its noun, and so is singular."""
    lead = _DETERMINER.search(before_quantity[-24:])
    if not lead or not describes_next(site):
        return False
    if adjective := lead["adjective"]:
        # "The box weighs" and "this costs" look the same as "the heavy".
        if adjective in _NOT_ADJECTIVES or not (lead["article"] or adjective in _ADJECTIVES):
            return False
    elif lead["article"]:
        return True
    is_verb = site.next.endswith(("ed", "ly")) and site.next not in ("bed", "shed", "speed")
    return site.next.lower() not in _NOT_DESCRIBED and not is_verb


def is_rate(site: Site) -> bool:
    """Whether this slash means `per`."""
    found = _NEXT_UNIT.match(site.after)
    if not found or not (found[1].rstrip("²³") in _UNITS or found[1] in _PERIODS):
        return False
    return bool(_AFTER_PER.pattern.search(site.before[-16:] + "/"))


def unit(site: Site) -> Reading | None:
    token, power = site.token, ""
    if token in _SCALES:
        if site.follows(_AFTER_TEMPERATURE) and not re.match(r"\w|\.? [A-Z]\w* [A-Z]", site.after):
            return Reading(f"degrees {_SCALES[token]}", "measure")
        return Reading(_SCALES[token], "measure") if site.follows(_AFTER_DEGREES) else None
    if token in _MODIFIERS:
        return (
            site.abbreviation(_MODIFIERS[token], "measure", True) if _modifies_unit(site) else None
        )
    if token not in _UNITS:
        token, power = token[:-1], _POWERS[token[-1]]
    if figure := site.follows(_AFTER_FIGURE):
        if not power and not _is_unit_here(site, figure):
            return None
        is_one = _is_singular(site, figure)
    elif site.follows(_AFTER_PER) and (token != "in" or power):
        is_one = True
    elif not token.isalpha() or (token in ("km", "kg", "mg") and site.after.startswith("/")):
        is_one = False
    else:
        return None
    name = "minute*" if token == "m" and site.follows(_AFTER_HOURS) else _UNITS[token]
    for stem, many in _PLURALS.items():
        name = name.replace(stem, stem[:-1] if is_one else many)
    spoken = f"{name} squared" if token == "s" and power else f"{power} {name}".lstrip()
    goes_on = re.match(r"\. [a-z(]", site.after) and (token.islower() or token[1:].islower())
    return Reading(spoken, "measure", int(bool(goes_on)))


def _modifies_unit(site: Site) -> bool:
    return bool(
        re.match(r" ?\.? ?(?:mi|ft|k?m|cm|in|yd|oz|f[eo]{2}t|(?:mile|meter)s?)\b", site.after)
    )


def _is_unit_here(site: Site, figure: re.Match[str]) -> bool:
    """Most single letters, and `in`, have other uses after a number."""
    token, written = site.token, figure["figure"] or ""
    if not token.isalpha() or figure["modifier"]:
        return True
    if site.after[:1].isdecimal() and token not in ("h", "hr", "ft", "m", "lb"):
        return False
    if figure["joined"] and not figure["lead"]:
        return False
    if token == "in":
        return not figure["gap"] or bool(
            re.match(r"\. [a-z]|\)| ?\(| [x×] | (?:tall|long|wide)\b", site.after)
        )
    if len(token) > 1 and not token.isupper():
        return True
    is_year = bool(re.fullmatch(r"1[6-9][0-9]{2}|20[0-9]{2}", written)) and written[-2:] != "00"
    if is_year and (figure["gap"] or len(token) == 1):
        return False
    if len(token) > 1:
        return True
    if figure["gap"] == "-" or re.match(r"['’&-]|\. ?[A-Z]\.", site.after):
        return False
    if token in "AKNJ":
        is_current = token == "A" and ("." in written or "V" in site.before[-8:])
        return is_current or (bool(figure["gap"]) and token == "K" and len(written) > 2)
    return token.islower() or not figure["gap"] or not re.match(r" ?\.? [A-Z]", site.after)


def _is_singular(site: Site, figure: re.Match[str]) -> bool:
    written, lead = figure["figure"] or figure["joined"], figure["lead"] or ""
    if figure["gap"] == "-" or is_attributive(site, site.before[: figure.start()]):
        return site.token[0] not in "°º" or len(site.token) == 1
    is_part = bool(re.fullmatch(r"[0-9]/[0-9]+|[½¼¾⅓⅔⅛]", written)) and not lead[:1].isdecimal()
    return is_part or (written == "1" and "illion" not in figure[0] and "thousand" not in figure[0])


NAMES = frozenset(
    [*_UNITS, *_MODIFIERS, *_SCALES, *(length + power for length in _LENGTHS for power in _POWERS)]
)
