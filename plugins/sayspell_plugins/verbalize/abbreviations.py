"""Abbreviations and initials."""

import re

from sayspell import Reading
from sayspell_plugins.verbalize.site import Ending, Site, shaped, table, words

# These are no words, so they need no period.
_ANYWHERE = table(
    """Jr jr JR Jnr=Junior; Sr sr Snr=Senior; Ltd ltd LTD=Limited; Bros bros=Brothers; Inc=Inc;
    Corp=Corp; Dept dept=department; Govt govt=government; Assn=Association; Bldg=Building;
    Intl intl=international; etc Etc=etcetera; vs Vs=versus; approx Approx=approximately;
    appt Appt=appointment; avg Avg=average; misc Misc=miscellaneous; qty Qty=quantity; Esq=Esquire;
    e.g E.g=for example; i.e I.e=that is; Ph.D=P H D; B.Sc=B S C; M.Sc=M S C; w/o=without;
    YoY=year over year;
    N/A n/a=N A; a/c=A C; b/c=because; c/o=care of; and/or=and or;
    WWI=World War one; WWII=World War two"""
)
_TITLES = table(
    """Mr mr MR=Mister; Mrs mrs MRS=Missus; Ms=Miz; Prof prof=Professor; Mt mt=Mount; Ft=Fort;
    Sgt sgt=Sergeant; Capt capt=Captain; Lt lt=Lieutenant; Cpl cpl=Corporal; Pvt pvt=Private;
    Cmdr Cdr=Commander; Msgr=Monsignor; Supt=Superintendent; Drs=Doctors"""
)
# These are titles only with their period.
_DOTTED_TITLES = table(
    """Gen=General; Col=Colonel; Maj=Major; Adm=Admiral; Gov=Governor; Sen=Senator; Fr=Father;
    Rep=Representative; Rev=Reverend; Hon=Honorable; Pres=President; Det=Detective; Ste=Sainte"""
)
_BEFORE_NUMBERS = table(
    """No no=number; Nos nos=numbers; Vol vol=volume; Vols vols=volumes; Fig fig=figure;
    Ch ch Chap=chapter; Sec=section; Art=article; Eq=equation; Apt apt=apartment; Ste=suite;
    Rm=room; Ext ext=extension; Tel tel=telephone; Est est=established; Rte=route; ca=circa;
    p=P; pp=P P"""
)
_LABELS = words(
    "appendix class gate generation grade group option plan section size terminal type vitamin"
)
_BEFORE_NAME = re.compile(r"(?: ?\.)? ?(?:[A-Z]|and Mrs|& Mrs|(?:de|van|von) )")
_BEFORE_NUMBER = re.compile(r"( ?\.)?:? ?#?[0-9(+]|\.? [IVX]+\b(?! [a-z])")
_NO_NOUN_PHRASE = re.compile(
    r"""\s*$|[,;:!?)\]"”'’/+&#0-9-]|\.(?!\.)| [B-HJ-Z](?![\w'’-])| [&=+]"""
)
_AFTER_NO_ARTICLE = words(
    "and are as at but can for from has if in is it of on or the then to was were will with"
)
_AFTER_NUMBER = Ending(r"[0-9]", 1)


def name(site: Site) -> Reading | None:
    token = site.token
    if token.lower() == "etc" and _BEFORE_NAME.match(site.after):
        return Reading(_ANYWHERE[token], "abbreviation")
    if token in _ANYWHERE:
        return site.abbreviation(_ANYWHERE[token], leads=token.lower() in ("vs", "e.g", "i.e"))
    if token in _BEFORE_NUMBERS and (number := _BEFORE_NUMBER.match(site.after)):
        needs_period = token.lower() not in ("vol", "vols", "apt", "ste", "rm", "ext", "rte")
        is_answer = token == "no" and site.previous in ("is", "said", "say", "says", "or")
        is_label = token == "No" and not re.match(r" [0-9]+ [a-z]", site.after)
        if (number[1] or is_label or not needs_period) and not is_answer:
            return site.abbreviation(_BEFORE_NUMBERS[token], leads=True)
    if _BEFORE_NAME.match(site.after):
        has_period = site.after.startswith(".")
        if token in _TITLES and (has_period or token != "MR"):
            return site.abbreviation(_TITLES[token], leads=True)
        if token in _DOTTED_TITLES and has_period:
            reading = site.abbreviation(_DOTTED_TITLES[token])
            return reading if reading.takes else None
    if token in ("Mr", "mr", "Mrs", "mrs", "Vol", "vol"):
        return site.abbreviation((_TITLES | _BEFORE_NUMBERS)[token])
    if token == "Co" and site.after.startswith(".") and site.before.endswith(("& ", "and ")):
        return site.abbreviation("Company")
    if token == "v" and site.previous.istitle() and re.match(r"\.? [A-Z]", site.after):
        return site.abbreviation("V", "letters", leads=True)
    if token == "w" and site.after.startswith("/ "):
        return Reading("with", "abbreviation", 1)
    return None


@shaped(r"((?:[^\W\d_]\.)+[^\W\d_])('s)?|[A-ZÀ-Þ]")
def initials(site: Site, found: re.Match[str]) -> Reading | None:
    """`U.S.A.`, `p.m.` and the `J.` of a name."""
    if found[1] and found[1].upper() != found[1].lower():
        spoken = found[1].replace(".", " ").upper() + (found[2] or "")
        return site.abbreviation(spoken, "letters")
    is_word = (
        site.token in "IA" and site.previous.islower() and not re.match(r"\. ?[A-Z]\.", site.after)
    )
    if (
        not found[1]
        and site.after.startswith(".")
        and not is_word
        and not site.follows(_AFTER_NUMBER)
    ):
        is_label = site.previous.lower() in _LABELS
        return None if is_label else site.abbreviation(site.token, "letters")
    return None


@shaped("[A-Z](?:/[A-Z])+")
def slashed(site: Site, found: re.Match[str]) -> Reading:
    """`A/C` and `I/O`."""
    return Reading(site.token.replace("/", " "), "letters")


@shaped("A('s)?")
def letter_a(site: Site, found: re.Match[str]) -> Reading | None:
    """The letter, which a voice must not read as the article."""
    follows_word = site.before.endswith(" ") and site.before[-2:-1].isalnum()
    is_letter = (
        found[1]
        or _NO_NOUN_PHRASE.match(site.after)
        or site.next.lower() in _AFTER_NO_ARTICLE
        or (follows_word and site.previous.lower() in _LABELS and not site.next.isupper())
        or (follows_word and not site.previous.isupper() and site.next.islower())
    )
    return Reading(site.token, "letters") if is_letter else None


NAMES = frozenset([*_ANYWHERE, *_TITLES, *_DOTTED_TITLES, *_BEFORE_NUMBERS, "Co", "v", "w"])
