"""Writing a word's sound in a voice's markup, and escaping the text around it.

| Voice | Markup |
| --- | --- |
| `respell` | `neev` |
| `ssml` | `<phoneme alphabet="ipa" ph="ˈniv">Niamh</phoneme>` |
| `piper` | `[[nˈiːv]]` |
| `espeak` | `[[n'i:v]]` |
| `kokoro` | `[Niamh](/nˈiv/)` |

With no voice, text stays as it is written.
"""

import re
from collections.abc import Iterable, Sequence

from sayspell.errors import InputError
from sayspell.text._alphabets import espeak_ipa, espeak_mnemonics, misaki_phonemes
from sayspell.text._ipa import syllabified_ipa
from sayspell.text._respelling import respell
from sayspell.text.phones import parse_phones

__all__ = ["VOICES", "check_voice", "escape", "mark_letter", "mark_spans", "mark_word"]

VOICES = ("respell", "ssml", "piper", "espeak", "kokoro")

# XML cannot hold these, and eSpeak NG takes commands after U+0001.
_CONTROLS = dict.fromkeys(
    [*(set(range(32)) - set(b"\t\n\r")), *range(0xD800, 0xE000), 0xFFFE, 0xFFFF], " "
)
# These voices have no way to quote a bracket.
_BRACKETS = _CONTROLS | {ord("["): "(", ord("]"): ")"}
_ESCAPES = {
    "ssml": _CONTROLS | {ord("&"): "&amp;", ord("<"): "&lt;", ord(">"): "&gt;"},
    "piper": _BRACKETS,
    "espeak": _BRACKETS,
    "kokoro": _BRACKETS,
}
_CLOSERS = r"""[)\]"'”’»*_]*+"""
PUNCTUATION_AFTER_WORD = re.compile(rf"{_CLOSERS}([.,;:!?…]*+){_CLOSERS}(?!\S)")


def check_voice(voice: str | None) -> None:
    """Raise `InputError` unless the voice is one of `VOICES`, or None."""
    if voice is not None and voice not in VOICES:
        raise InputError(f"there is no voice {voice!r}; choose from {', '.join(VOICES)}")


def escape(text: str, voice: str | None) -> str:
    """Text in which the voice finds no markup."""
    check_voice(voice)
    return text.translate(_ESCAPES[voice]) if voice in _ESCAPES else text


def mark_word(written: str, phones: str | Sequence[str], voice: str | None) -> str:
    """A word or a name with its ARPAbet phones. In a sentence, use `mark_spans`."""
    text = escape(written, voice)
    sounds = parse_phones(phones if isinstance(phones, str) else " ".join(phones))
    if voice is None or not sounds:
        return text
    if voice == "ssml":
        return f'<phoneme alphabet="ipa" ph="{syllabified_ipa(sounds)}">{text}</phoneme>'
    if voice == "kokoro":
        return f"[{text}](/{misaki_phonemes(sounds)}/)"
    if voice == "respell":
        return respell(sounds)
    return f"[[{espeak_ipa(sounds) if voice == 'piper' else espeak_mnemonics(sounds)}]]"


def mark_letter(letter: str, voice: str | None) -> str:
    """A letter that is read by its name. Only A needs markup, or it is read as the article."""
    capital = letter.upper()
    if capital != "A":
        return escape(capital, voice)
    if voice == "ssml":
        return '<say-as interpret-as="characters">A</say-as>'
    return mark_word("A", "EY1", voice)


def mark_spans(
    text: str, spans: Iterable[tuple[int, int, str | Sequence[str] | None]], voice: str | None
) -> str:
    """Text with each `(start, end, phones)` in markup, and the rest escaped.

    A span with None for its phones is a letter, read by its name. Spans must not overlap.
    """
    result, done = "", 0
    for start, end, phones in sorted(spans, key=lambda span: span[0]):
        result += escape(text[done:start], voice)
        written, done = text[start:end], end
        word = mark_letter(written, voice) if phones is None else mark_word(written, phones, voice)
        if voice in ("piper", "espeak") and word.startswith("[["):
            # eSpeak NG drops phonemes that directly follow a quote or a parenthesis.
            result += " " * bool(result[-1:].strip())
            # Piper drops the punctuation after phonemes, or says its name.
            if voice == "piper" and (marks := PUNCTUATION_AFTER_WORD.match(text, end)):
                word, done = f"{word[:-2]}{marks[1][:1].replace('…', '.')}]]", marks.end()
        result += word
    return result + escape(text[done:], voice)
