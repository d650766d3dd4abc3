"""What `sayspell lexicon add` makes of its arguments."""

import re
import shlex
from argparse import Namespace

from sayspell import Frontend, InputError
from sayspell.cli._mistakes import names_a_file, names_a_recording
from sayspell.cli._recognizer import with_chosen_recognizer
from sayspell.lexicon import Entry, read_pronunciation
from sayspell.lexicon._entry import checked, checked_spelling
from sayspell.lexicon._notations import notation
from sayspell.lexicon._pronouncer import predicted
from sayspell.text import english
from sayspell.text.phones import SIMILAR_PHONES, VOWELS, without_stress

_GUESSES = 5


def entries_to_add(arguments: Namespace, frontend: Frontend) -> list[Entry]:
    """The word with its pronunciation, and with a second one if a recording leaves a doubt."""
    word, typed, said = arguments.word, " ".join(arguments.phones), arguments.said
    if names_a_file(word):
        raise InputError(f"{word} is a file; `sayspell lexicon import` adds the words in one")
    word = checked_spelling(word)
    if said is None and (names_a_recording(typed) or names_a_file(typed)):
        typed, said = "", typed
    if sum(map(bool, (typed, said, arguments.sounds_like))) > 1:
        raise InputError("give one of a pronunciation, --sounds-like and --said")
    if said is not None:
        heard = with_chosen_recognizer(arguments, frontend).hear_pronunciation(word, said)
        if not heard.phones:
            raise InputError(f"{said}: {heard.reason or 'no word was heard'}")
        return [checked(word, phones) for phones in (heard.phones, heard.other_phones) if phones]
    if not (text := typed or arguments.sounds_like):
        return [checked(word, predicted(frontend, word))]
    phones = read_pronunciation(text, frontend)
    if typed and _may_be_rest_of_name(word, typed, phones, frontend):
        name, sounds = shlex.quote(f"{word} {typed}"), shlex.quote(typed)
        raise InputError(
            f"{typed!r} may be more of the name or its sound; for a name write {name}, and for a "
            f"sound, --sounds-like {sounds}"
        )
    return [checked(word, phones)]


def _may_be_rest_of_name(
    word: str, typed: str, phones: tuple[str, ...], frontend: Frontend
) -> bool:
    """Without quotes, `add Kim Ng` and `add Mary Smith` read as a word and its pronunciation."""
    if VOWELS.isdisjoint(without_stress(phones)):
        return bool(re.search("[aeiouy]", word.lower()))
    is_capitalized = any(part.istitle() and len(part) > 1 for part in typed.split())
    is_marked = re.search(r"\d|[A-Z]{2}-[a-z]|[a-z]-[A-Z]{2}", typed) or notation(typed) == "ipa"
    if is_marked or (notation(typed) == "arpabet" and len(phones) > 1 and not is_capitalized):
        return False
    if is_capitalized:
        parts = set(re.findall(r"[\w']+", typed.lower()))
        if any(known in parts for known, _ in english.pronunciations()):
            return True
    elif (word.islower(), word.isupper()) != (typed.islower(), typed.isupper()):
        return False  # a name is typed in one style
    if not word.isascii() and not re.search("[A-Za-z]", word):
        return False
    first = without_stress(phones)[0]
    alike = {first}.union(*(group for group in (*SIMILAR_PHONES, VOWELS) if first in group))
    guesses = frontend.letters_to_sounds(word, _GUESSES)
    return alike.isdisjoint(without_stress(guess.phones)[0] for guess in guesses if guess.phones)
