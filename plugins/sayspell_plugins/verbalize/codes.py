"""Numbers that name and do not count: telephones, codes, versions and addresses."""

import re
from dataclasses import replace

from sayspell import Reading
from sayspell_plugins.verbalize import measures
from sayspell_plugins.verbalize.numerals import cardinal, digits, pairs
from sayspell_plugins.verbalize.places import BEFORE_STREET, STATE
from sayspell_plugins.verbalize.site import Ending, Site, shaped

_TELEPHONE = re.compile(
    r"(?<![\w.,+-])(?:\+[0-9]{1,3}(?:[ .-]?\(?[0-9]{1,5}\)?){2,6}(?<=[0-9]{2})"
    r"|(?:1[ .-])?(?:\( ?[0-9]{3} ?\) ?|[0-9]{3}[ .-])[0-9]{3}[ .-][0-9]{4}"
    r"|\(?0[0-9]{2,4}\)?[ -][0-9]{3,4}[ -]?[0-9]{3,4}"
    r"|[0-9]{4}(?: [0-9]{4}){3}(?<! (?:19|20)[0-9]{2}))(?![0-9])"
)
_AFTER_CALL = Ending(
    r"(?i:\b(?:call|dial|text|phone|tel|fax|ext|extension)(?: (?:us|me|at|on|is|number))*[.:]? )",
    32,
)
_AFTER_CODE = Ending(
    r"(?i:\b(?:(?:code|pin|otp|passcode|password|zip|isbn|cvv|ending (?:in|with)"
    r"|(?:order|account|tracking|confirmation|serial|card|ticket|reference|case|booking|invoice)"
    r" (?:number|no\.|id))(?: is| was)?"
    r"|(?P<weak>id|order|account|ticket|invoice|confirmation|reference|box)):? [#*`\"]*)",
    40,
)
# Further off, these still make a code of a long number that counts nothing.
_AFTER_MENTION = Ending(
    r"(?i:\b(?:code|pin|otp|passcode|password|verif\w+|2fa|(?:number|id) for)\b[^.!?]{0,40}"
    r"(?:\b(?:is|was|to|be|or)|'s|[:,-]) "
    r"|\b(?:enter|entered|type|typed|input|use|quote|provide|(?:key|punch|type) in|reply(?: with)?"
    r"|(?:sign|log) in with):? )[*`\"“']*",
    64,
)
_BEFORE_MENTION = re.compile(
    r"(?:[ -][0-9]{3,4})?[*`\"”]* is (?:your|the) (?:[\w'’-]+ ){0,4}"
    r"(?i:code|pin|otp|passcode|password|id|(?:order|account|\w+ing|\w+ion|reference) number)\b"
)
_AFTER_STATE = Ending(rf"(?:,|[a-z]) {STATE},? ", 8)
_AFTER_VERSION = Ending(r"(?i:\b(?:version|v\.?|release|python|ios|macos|ubuntu|android) )", 10)
_AFTER_CAPITALS = Ending(r"[A-Za-z]|\b[A-Z]{1,3}-", 5)
# What follows these is likelier a verb than a thing counted: "flight 915 departs".
_IN_SERIAL = Ending(r"[A-Z]|\b(?i:flight)(?: [A-Z]{2})? ", 11)
_SCREEN = re.compile(r"#p\b|#[x×][0-9]{3,4}\b|[0-9]{3}[x×]#")
_AFTER_PAIR_CUE = Ending(
    r"\b(?i:room|flight(?: [A-Z]{2})?|suite|apt\.?|apartment|route|highway|boeing|[rg]tx"
    r"|error|http) "
)


@shaped(r"\+?[0-9]+(?:[-.][0-9]+)*")
def telephone(site: Site, found: re.Match[str]) -> Reading | None:
    """A telephone or card number, or one of its groups."""
    groups = re.findall("[0-9]+", site.token)
    if not (_is_dialled(site, groups) or _is_in_telephone(site)):
        return None
    spoken = ", ".join("eight hundred" if group == "800" else digits(group) for group in groups)
    if re.match(r" [0-9]{2}", site.after):
        spoken += ","
    return Reading(f"plus {spoken}" if site.token[0] == "+" else spoken, "telephone")


def _is_dialled(site: Site, groups: list[str]) -> bool:
    lengths = [len(group) for group in groups]
    if "." in site.token or sum(lengths) < 3 or measures.has_unit(site):
        return False
    if lengths == [3, 4]:
        is_range = groups[1].endswith("00") or (
            groups[0][-1] == groups[1][-1] == "0" != groups[1][0]
        )
        if not is_range and not measures.is_counted(site):
            return True
    if len(groups) > 2 and sum(lengths) >= 9:
        return True
    if lengths == [5, 4] or (site.token == "1-800" and site.after.startswith("-")):
        return True
    return bool(site.follows(_AFTER_CALL)) and not measures.is_counted(site)


def _is_in_telephone(site: Site) -> bool:
    before = site.before[-24:]
    for found in _TELEPHONE.finditer(before + site.token + site.after[:24]):
        if found.start() <= len(before) and len(before) + len(site.token) <= found.end():
            return sum(map(str.isdecimal, found[0])) >= 8
    return False


@shaped(r"[0-9]{3,4}-[0-9]{3,4}|[0-9]{3,9}")
def passcode(site: Site, found: re.Match[str]) -> Reading | None:
    """A number that its sentence calls a code, perhaps in two groups: `730 516`."""
    token = site.token
    first_group = re.search(r"(?<![\w,.])[0-9]{3,4} $", site.before) if len(token) < 5 else None
    is_grouped = first_group or "-" in token or re.match(r" [0-9]{3,4}\b", site.after)
    if len(token) < 4 and not is_grouped:
        return None
    lead = replace(site, before=site.before[: first_group.start()]) if first_group else site
    is_quantity = re.fullmatch(".*00|(?:19|20)..", token) or measures.is_counted(site)
    if not (
        _BEFORE_MENTION.match(site.after)
        or (is_grouped and (cue := lead.follows(_AFTER_CODE)) and not cue["weak"])
        or (lead.follows(_AFTER_MENTION) and not is_quantity)
    ):
        return None
    return Reading(", ".join(map(digits, token.split("-"))), "digits")


@shaped("[A-Z]{2,3}")
def airline(site: Site, found: re.Match[str]) -> Reading | None:
    """The `UA` of `flight UA 123`."""
    is_code = site.previous.lower() == "flight" and re.match(" ?[0-9]", site.after)
    return Reading(" ".join(site.token), "letters") if is_code else None


@shaped(r"([vV])?([0-9]+(?:\.(?:[0-9]+|x))*)")
def version(site: Site, found: re.Match[str]) -> Reading | None:
    """`4.0.12`, `v2` and `Python 3.11`."""
    parts = found[2].split(".")
    is_named = found[1] == "v" or (len(parts) == 2 and (found[1] or site.follows(_AFTER_VERSION)))
    if len(parts) < 3 and not is_named and "x" not in parts:
        return None
    spoken = " point ".join("X" if part == "x" else cardinal(part) for part in parts)
    says_version = found[1] and site.previous.lower() != "version" and site.before[-1:] != "/"
    return Reading(f"{'version ' if says_version else 'V ' if found[1] else ''}{spoken}", "version")


@shaped(r"[0-9]{3,}")
def code(site: Site, found: re.Match[str]) -> Reading | None:
    token = site.token
    if (
        len(token) <= 5
        and BEFORE_STREET.match(site.after)
        and site.previous.lower() not in ("in", "the")
    ):
        return Reading(digits(token) if len(token) == 5 else pairs(token), "address")
    if len(token) == 5 and site.follows(_AFTER_STATE):
        return Reading(digits(token), "address")
    cue = site.follows(_AFTER_CODE)
    may_count = not (site.follows(_IN_SERIAL) or (cue and (not cue["weak"] or "#" in cue[0])))
    if may_count and measures.is_counted(site):
        return None
    is_named = cue and (not cue["weak"] or len(token) > (3 if "#" in cue[0] else 4))
    if is_named or (len(token) > 9 and token[-3:] != "000"):
        return Reading(digits(token), "digits")
    is_plan = token == "401" and re.match(r"[kK]\b|\(k\)", site.after)
    is_screen = _SCREEN.search(site.before[-5:] + "#" + site.after[:6])
    if len(token) <= 4 and (is_plan or is_screen or site.follows(_AFTER_PAIR_CUE)):
        return Reading(pairs(token), "digits")
    is_year = re.fullmatch("(?:19|20)..", token)
    if site.follows(_AFTER_CAPITALS) and not is_year and not re.search(r"[0-9]x$", site.before):
        return Reading(
            pairs(token) if len(token) < 5 and token[-2:] == "00" else digits(token), "digits"
        )
    return None
