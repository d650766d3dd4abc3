"""faster-whisper, prompted for the kind, with the clean-up that a careful developer would write."""

import re

from sayspell.text.names import folded
from sayspell.text.spoken import PHRASES, TENS

PROMPTS = {
    "email": "My email is J-S-M-I-T-H at gmail.com.",
    "phone": "My number is 555-010-0142.",
    "code": "The code is B-7-X-2-9.",
    "name": "Spelled letter by letter: J-O-H-N-S-O-N. M-A-R-Y.",
}
_SIGNS = {"at": "@", "underscore": "_", "plus": "+", "slash": "/", "extension": "#", "ext": "#"}
_LEAD_IN = r"^.*?\b(is|it's|would be|me on|area code)\b"
_IGNORED = (
    r"\b(the letter|the number|(upper|lower) ?case|capital|small|sign|symbol|(with an? )?"
    r"(acute|grave|umlaut|tilde|cedilla|circumflex|accent)( accent)?|and|my|is|first name)\b"
)
_NEW_WORD = r"\b((last|family) name|surname|(new|next) word)\b"
_RESTART = r"^.*\b(start (again|over)|scratch that|repeat( that)?|again|that's|that is)\b"
_SLIP = (
    r"(\b(no|(i'm )?sorry|wait|oops|actually|i meant?|make that|back ?space|delete( that)?)\b\W*)+"
)


def transcript(model, samples, kind):
    segments, _ = model.transcribe(
        samples, "en", initial_prompt=PROMPTS[kind], without_timestamps=True, temperature=0,
        max_new_tokens=96,
    )  # fmt: skip
    return "".join(segment.text for segment in segments)


def cleaned(text, kind):
    """The value in lower case and without accents, which is how the peer is scored."""
    text = re.sub(_RESTART, "", folded(text))
    text = re.sub(_SLIP, " < ", re.sub(_LEAD_IN, "", text) if kind != "name" else text)
    text = re.sub(_IGNORED, " ", re.sub(_NEW_WORD, " space ", text)).replace("x-ray", "x")
    text = re.sub(r"(?:two|2) (\w)'?s\b", r"double \1", text)
    words = re.findall(r"[\w']+|[@+/<]" + r"|\.(?=\w)" * (kind == "email"), text)
    value, times = "", 1
    for word, following in zip(words, [*words[1:], ""], strict=True):
        token = _SIGNS.get(word) or PHRASES.get(word, word).removeprefix("code:")
        if token in ("double", "triple"):
            times = 2 + (token == "triple")
            continue
        if token == "<":
            value, token = value[:-1], ""
        elif token in TENS and word.isalpha() and PHRASES.get(following, "").isdigit():
            token = token[0]
        elif kind == "name" and len(token) > 2 and len(following) == 1:
            token = " "  # a word that is said before it is spelled
        token = {"hundred": "00", "as-in": "4"}.get(token, token)
        value, times = value + token * times, 1
    if kind == "phone":
        value = re.sub(r"[^\d+#]", "", value.replace("o", "0")).replace("#", " x")
    return re.sub(r"^(.{3,}) ?\1(?=$|@)", r"\1", " ".join(value.split()))
