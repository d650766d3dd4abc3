"""Sums of money, whose currency is written first and said last."""

import re

from sayspell import Reading
from sayspell_plugins.verbalize.measures import is_attributive
from sayspell_plugins.verbalize.numerals import cardinal, number
from sayspell_plugins.verbalize.site import DASH, NUMBER, Ending, Site, shaped, table

# One, many, and the same for hundredths.
_CURRENCIES = {
    sign: names.split(", ")
    for sign, names in table(
        """$=dollar, dollars, cent, cents; US$ USD=U S dollar, U S dollars, cent, cents;
        C$ CA$ CAD=Canadian dollar, Canadian dollars, cent, cents;
        A$ AU$ AUD=Australian dollar, Australian dollars, cent, cents;
        NZ$ NZD=New Zealand dollar, New Zealand dollars, cent, cents;
        HK$ HKD=Hong Kong dollar, Hong Kong dollars, cent, cents;
        S$ SGD=Singapore dollar, Singapore dollars, cent, cents;
        € EUR=euro, euros, cent, cents; £ GBP=pound, pounds, penny, pence; ¥ JPY=yen, yen;
        CNY RMB=yuan, yuan; ₩ KRW=won, won; ₹ INR Rs=rupee, rupees, paisa, paise;
        CHF=Swiss franc, Swiss francs; R$ BRL=real, reais; ₽=ruble, rubles; ₺=lira, lira;
        ₪=shekel, shekels; ₱ MXN=peso, pesos; ₦=naira, naira; ₴=hryvnia, hryvnias;
        ₿ BTC=bitcoin, bitcoins"""
    ).items()
}
_SCALES = table(
    """k K thousand=thousand; m M mn MM mil million Million=million; lakh=lakh; crore=crore;
    b B bn billion Billion=billion; T tn trillion Trillion=trillion"""
)
_SIGN = "|".join(map(re.escape, _CURRENCIES))
_SCALE = "|".join(_SCALES)
_SCALE_WORD = "|".join(scale for scale in _SCALES if len(scale) > 1 or scale in "mMB")
_AMOUNT = rf"(?:[0-9]{{1,2}}(?:,[0-9]{{2}})+,[0-9]{{3}}|{NUMBER})"

_AFTER_SIGN = Ending(rf"(?<![\w$])(?<![0-9] )({_SIGN})\.? ", 8)
_AFTER_SUM = Ending(
    rf"(?<![\w$])({_SIGN})(?:\.? )?{_AMOUNT}(?:{DASH}(?:{_SIGN})?{_AMOUNT})?[\s-]", 32
)
_BEFORE_AMOUNT = re.compile(r"\.? [0-9]")
_BEFORE_SCALE = re.compile(rf"[\s-](?:{_SCALE_WORD})\b")
_BEFORE_LARGER = re.compile(rf" (?:to|and|or|{DASH}) (?:{_SIGN}){NUMBER} [mb]illion")
_BEFORE_NAME = re.compile(r" (?:dollars?|euros?|pounds?|USD|CAD|AUD|EUR|GBP)\b")


@shaped(
    rf"(?P<sign>{_SIGN})?(?:(?P<low>{_AMOUNT})(?P<low_scale>{_SCALE})?{DASH}(?:{_SIGN})?)?"
    rf"(?P<amount>{_AMOUNT})(?P<scale>{_SCALE})?(?P<last>[€$£₽])?"
)
def amount(site: Site, found: re.Match[str]) -> Reading | None:
    """`$3.50`, `€5-10k`, `20€`, and the number of `USD 20`."""
    sign = found["sign"] or found["last"]
    if not sign:
        if not (earlier := site.follows(_AFTER_SIGN)):
            return None
        sign = earlier[1]
    low = f"{_scaled(found['low'], found['low_scale'])} to " if found["low"] else ""
    spoken = low + _scaled(found["amount"], found["scale"])
    if any(later.match(site.after) for later in (_BEFORE_SCALE, _BEFORE_LARGER, _BEFORE_NAME)):
        return Reading(spoken, "money")
    one, many, *small = _CURRENCIES[sign]
    if is_attributive(site, site.before):
        many, small = one, small[:1] * 2
    whole, _, cents = found["amount"].replace(",", "").partition(".")
    if low or found["scale"] or (cents and (len(cents) != 2 or not small)):
        return Reading(f"{spoken} {many}", "money")
    parts = []
    if whole.strip("0") or not cents.strip("0"):
        parts.append(f"{cardinal(whole or '0')} {one if whole == '1' else many}")
    if cents.strip("0"):
        parts.append(f"{cardinal(cents.lstrip('0'))} {small[cents != '01']}")
    return Reading(" ".join(parts), "money")


def _scaled(written: str, scale: str | None) -> str:
    return f"{number(written)} {_SCALES[scale]}" if scale else number(written)


@shaped(rf"({NUMBER})(k|K|M|B|bn)")
def large_count(site: Site, found: re.Match[str]) -> Reading | None:
    """`1.2M views`, but not `4K` or `seat 12B`."""
    is_name = site.token in ("401k", "401K", "3M") or re.fullmatch("[2458]K|5k", site.token)
    counts = found[2] in ("k", "bn") or "." in found[1] or site.next.endswith("s")
    if is_name or not counts or site.next in ("is", "was", "has") or site.before[-1:].isalnum():
        return None
    return Reading(_scaled(found[1], found[2]), "cardinal")


def name(site: Site) -> Reading | None:
    """The `million` of `$2 million`, which says the currency, and a currency that stands alone."""
    if site.token in _SCALES:
        if not (total := site.follows(_AFTER_SUM)) or not re.fullmatch(_SCALE_WORD, site.token):
            return None
        if _BEFORE_NAME.match(site.after):
            return Reading(_SCALES[site.token], "money")
        one, many, *_ = _CURRENCIES[total[1]]
        currency = one if is_attributive(site, site.before[: total.start()]) else many
        return Reading(f"{_SCALES[site.token]} {currency}", "money")
    one, many, *_ = _CURRENCIES[site.token]
    if _BEFORE_AMOUNT.match(site.after) and _AFTER_SIGN.pattern.search(
        f"{site.before[-3:]}{site.token} "
    ):
        return site.abbreviation("", "money", leads=True)
    if re.search(r"[0-9](?:[kKMB]| [mb]illion)?\s?$", site.before[-10:]):
        return Reading(one if re.search(r"(?<![0-9.,])1\s?$", site.before) else many, "money")
    return None if site.token.isalpha() else Reading(one, "money")


NAMES = frozenset([*_SCALES, *_CURRENCIES])
