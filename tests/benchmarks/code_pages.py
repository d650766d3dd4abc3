"""How often a short file in a Windows code page is read right, beside charset-normalizer.

Each file is a list of words drawn by their frequency from wordfreq, half of them capitalized, all
with a letter outside ASCII.
"""

import argparse
import random
import warnings
from collections import Counter
from functools import cache
from itertools import accumulate

import charset_normalizer
import wordfreq

from sayspell import InputError
from sayspell.io.textfiles import decode_text

LANGUAGES = {
    "cp1252": "de fr es it pt nl sv da nb fi ca is",
    "cp1250": "pl cs sk hu sl sh",
    "cp1251": "ru uk bg",
    "cp1254": "tr",
    "cp1253": "el",
    "cp1255": "he",
    "cp1256": "ar",
    "cp1257": "lt lv",
    "koi8-r": "ru",
    "cp850": "de fr",
    "mac-roman": "de fr",
}


@cache
def vocabulary(language, encoding):
    words = {
        word: frequency
        for word, frequency in wordfreq.get_frequency_dict(language, "small").items()
        if not word.isascii() and word.isalpha() and fits(word + word.title(), encoding)
    }
    return list(words), list(accumulate(words.values()))


def files(language, encoding, length, count, rng):
    words, weights = vocabulary(language, encoding)
    for _ in range(count):
        drawn = rng.choices(words, cum_weights=weights, k=length)
        yield "".join(f"{rng.choice([word, word.title()])}\n" for word in drawn)


def fits(text, encoding):
    return text.encode(encoding, "replace").decode(encoding) == text


def outcome(text, content):
    with warnings.catch_warnings(record=True) as warned:
        warnings.simplefilter("always")
        try:
            read = decode_text(content, "file")
        except InputError:
            return "refused"
    return "right" if read == text else "warned" if warned else "silent"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--files", type=int, default=50, help="for each language and length")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    rng = random.Random(arguments.seed)
    print("encoding words  right  wrong+warned  refused  silently wrong  charset-normalizer right")
    for encoding, languages in LANGUAGES.items():
        for length in (1, 5, 30):
            counts, total = Counter(), arguments.files * len(languages.split())
            for language in languages.split():
                for text in files(language, encoding, length, arguments.files, rng):
                    content = text.encode(encoding)
                    counts[outcome(text, content)] += 1
                    counts["peer"] += str(charset_normalizer.from_bytes(content).best()) == text
            shares = (
                counts[key] / total for key in ("right", "warned", "refused", "silent", "peer")
            )
            print(f"{encoding:9} {length:3}", *(f"{share:10.1%}" for share in shares))


if __name__ == "__main__":
    main()
