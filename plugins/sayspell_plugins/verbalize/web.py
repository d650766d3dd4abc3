"""Email addresses, URLs, and the names of hosts and files."""

import re

from sayspell import Reading
from sayspell_plugins.verbalize.numerals import cardinal, digits
from sayspell_plugins.verbalize.site import Site, shaped, table, words

_MARKS = table(
    """.=dot; @=at; /=slash; \\=backslash; -=dash; _=underscore; :=colon; ?=question mark; &=and;
    #=hash; %=percent; +=plus; ~=tilde; ,=comma"""
) | {"=": "equals", ";": "semicolon"}
_SPELLED = words("www ftp edu io ai uk us ca de fr ru cn jp au eu nl es it ch nz tv js ts py md sh")
_START = re.compile(
    r"(?P<scheme>https?://(?=\w))|localhost:|[a-z]{2,8}://|www\.|[\w.+-]{1,64}@[\w-]{1,64}\.\w"
    # A lower-case ending tells a host or a file from a sentence that lacks a space.
    r"|(?:[\w-]{1,64}/){0,8}(?:[\w-]{1,64}\.){1,8}(?<![0-9]\.(?=[a-z][0-9]))"
    r"(?:[a-z][a-z0-9]{1,5}|COM|ORG|NET)(?:$|[/:])"
)
_PIECE = re.compile(r"([0-9]+)|([^\W\d_]+)|.")


@shaped(r"(?=.*[0-9]{3}|8\.8|0\.0\.0|1\.1\.1)[0-9]{1,3}(?:\.[0-9]{1,3}){3}(?:[:/][0-9]+)?")
def ip_address(site: Site, found: re.Match[str]) -> Reading:
    return Reading(" ".join(_MARKS.get(sign) or digits(sign) for sign in site.token), "electronic")


def address(site: Site) -> Reading | None:
    found = _START.match(site.token)
    is_path = re.search(r"(?:^|[\s(`~.])/$", site.before[-2:]) and site.token[0].isalpha()
    if not (found or is_path or site.before.endswith(":\\")):
        return None
    start = found.end("scheme") if found and found["scheme"] else 0
    pieces = _PIECE.finditer(site.token.removesuffix("/"), start)
    return Reading(" ".join(_say(site, piece) for piece in pieces), "electronic")


def _say(site: Site, piece: re.Match[str]) -> str:
    written = piece[0]
    if piece[1]:
        return cardinal(written) if len(written) <= 2 else digits(written)
    if not piece[2]:
        return _MARKS.get(written, written)
    # Without its context, so that no piece is taken for a unit or a title.
    reading = site.ask(written, "", "")
    if reading and reading.kind == "learned":
        return written
    is_ending = site.token[piece.start() - 1 : piece.start()] == "."
    has_no_vowel = written.isascii() and not re.search("(?i)[aeiouy]", written)
    if has_no_vowel or written == "www" or (is_ending and written in _SPELLED):
        return " ".join(written.upper())
    return reading.spoken if reading and reading.kind != "abbreviation" else written
