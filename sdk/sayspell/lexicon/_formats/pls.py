"""The W3C Pronunciation Lexicon Specification, which speech synthesizers read."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from html import escape
from xml.parsers import expat

from sayspell.errors import InputError
from sayspell.lexicon._entry import Entry
from sayspell.lexicon._formats.rows import (
    Row,
    Written,
    appended,
    lacking,
    pronounced,
    unpronounced,
)
from sayspell.text._ipa import read_ipa, read_x_sampa, syllabified_ipa
from sayspell.text.names import folded

_NAMESPACE = "http://www.w3.org/2005/01/pronunciation-lexicon"
_EMPTY = f"""<?xml version="1.0" encoding="UTF-8"?>
<lexicon version="1.0" xmlns="{_NAMESPACE}" alphabet="ipa" xml:lang="en-US">
</lexicon>
"""
_MOST_IN_LEXEME = 1000  # graphemes times pronunciations
_DECLARED_ENCODING = re.compile(r"""\A(\s*<\?xml[^>]*encoding\s*=\s*["'])(?!(?i:utf-8))[^"']*""")


@dataclass(slots=True)
class _Element:
    name: str
    line: int
    attributes: dict[str, str]
    text: list[str] = field(default_factory=list)
    children: list["_Element"] = field(default_factory=list)


class _Document:
    """A file's rows. No tree is kept, and no entity but XML's own five is expanded."""

    def __init__(self, text: str) -> None:
        self.rows: list[Row] = []
        self.root_tag, self.alphabet = "", ""
        self.end = 0  # in UTF-8 bytes: before the root's end tag, or after an empty root
        self._open: list[_Element] = []
        self._parser = parser = expat.ParserCreate("utf-8")
        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = self._check_doctype
        parser.SkippedEntityHandler = self._refuse_entities
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._finish
        parser.CharacterDataHandler = self._characters
        try:
            parser.Parse(text.encode(), True)
        except expat.ExpatError as error:
            cause = expat.errors.messages[error.code]
            raise InputError(f"line {error.lineno}: not well-formed XML: {cause}") from None

    def _check_doctype(self, name: str, system: object, public: object, has_subset: int) -> None:
        if has_subset:
            self._refuse_entities()

    def _refuse_entities(self, *_: object) -> None:
        line = self._parser.CurrentLineNumber
        raise InputError(f"line {line}: a DOCTYPE's declarations and entities are not read")

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        element = _Element(tag.rpartition(":")[2], self._parser.CurrentLineNumber, attributes)
        if not self._open:
            if element.name != "lexicon":
                raise InputError(
                    f"line {element.line}: PLS starts with <lexicon>, not <{tag[:40]}>"
                )
            self.root_tag, self.alphabet = tag, attributes.get("alphabet", "ipa")
        elif len(self._open) == 2:
            self._open[1].children.append(element)
        self._open.append(element)

    def _characters(self, text: str) -> None:
        if len(self._open) > 2:
            self._open[2].text.append(text)

    def _finish(self, tag: str) -> None:
        element, self.end = self._open.pop(), self._parser.CurrentByteIndex
        if len(self._open) == 1 and element.name == "lexeme":
            self.rows += _rows(element, self.alphabet)


def read(text: str) -> Iterator[Row]:
    return iter(_Document(text).rows)


def write(entries: Sequence[Entry], base: str) -> Written:
    """New lexemes go before the end tag, and the rest of the base stays as it is written."""
    base = _DECLARED_ENCODING.sub(r"\1UTF-8", base) if base.strip() else _EMPTY
    document = _Document(base)
    content, prefix = base.encode(), document.root_tag.removesuffix("lexicon")
    head, tail = content[: document.end].decode(), content[document.end :].decode()
    if not tail.startswith("</"):
        head, tail = head.removesuffix("/>") + ">", f"</{document.root_tag}>{tail}"
    alphabet = "" if document.alphabet == "ipa" else ' alphabet="ipa"'
    had = {folded(row.spelling) for row in document.rows}
    new = lacking(entries, document.rows)
    ways: dict[tuple[str, str], list[str]] = {}
    for entry in new:
        ways.setdefault((entry.written, entry.spelling), []).append(syllabified_ipa(entry.phones))

    def tagged(name: str, text: str, attributes: str = "") -> str:
        return f"    <{prefix}{name}{attributes}>{escape(text, quote=False)}</{prefix}{name}>"

    lines = []
    for (written, spelling), (first, *others) in ways.items():
        # A synthesizer matches the case, and text has its names in capitals.
        forms = [written, written.title() if written.islower() else spelling]
        preferred = ' prefer="true"' if folded(spelling) in had else ""
        lines += [
            f"  <{prefix}lexeme>",
            *(tagged("grapheme", form) for form in dict.fromkeys(forms)),
            tagged("phoneme", first, alphabet + preferred),
            *(tagged("phoneme", other, alphabet) for other in others),
            f"  </{prefix}lexeme>",
        ]
    return Written(appended(head, lines) + tail, len(new))


def _rows(lexeme: _Element, alphabet: str) -> Iterator[Row]:
    forms: dict[str, str] = {}
    for child in lexeme.children:
        if child.name == "grapheme":
            forms.setdefault(folded("".join(child.text)), "".join(child.text))
    ways = [child for child in lexeme.children if child.name in ("phoneme", "alias")]
    if not forms or not ways:
        lack = "phoneme or alias" if forms else "grapheme"
        yield Row(f"line {lexeme.line}", error=f"the lexeme has no {lack}")
    if len(forms) * len(ways) > _MOST_IN_LEXEME:
        yield Row(f"line {lexeme.line}", error=f"the lexeme has over {_MOST_IN_LEXEME} entries")
        return
    for way in sorted(ways, key=lambda way: way.attributes.get("prefer") != "true"):
        text = " ".join("".join(way.text).split())
        for form in forms.values():
            if way.name == "alias":
                yield unpronounced(f"line {way.line}", form, text)
            else:
                parse = _parser(way.attributes.get("alphabet", alphabet))
                yield pronounced(way.line, form, text, parse)


def _parser(alphabet: str) -> Callable[[str], Sequence[str]]:
    def refuse(text: str) -> Sequence[str]:
        raise InputError(f"the alphabet is {alphabet[:40]!r}; use ipa, x-sampa or x-cmu-arpabet")

    if "cmu" in alphabet.lower() or "arpabet" in alphabet.lower():
        return str.split
    return {"ipa": read_ipa, "x-sampa": read_x_sampa}.get(alphabet.lower(), refuse)
