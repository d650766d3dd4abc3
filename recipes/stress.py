"""Rebuild the shipped stress models."""

import re
from pathlib import Path

from recipes.corpora import dictionary, read_rows, recipe_parser
from recipes.stress_russian import Russian, cues
from sayspell_plugins.rankers.stress import LANGUAGES
from sayspell_plugins.rankers.stress.data import Entry, spoken_entry
from sayspell_plugins.rankers.stress.model import StressModel, shipped_model
from sayspell_plugins.rankers.stress.ranker import Settings
from sayspell_plugins.rankers.stress.train import train

# The nearest ARPAbet phone, which is enough to find the letter of the stressed vowel.
_DUTCH_PHONES = dict(
    pair.split(":")
    for pair in """ɛi:EH œy:UW ɑu:AW ɔu:AW a:AE ɑ:AE ɒ:AO e:EH ɛ:EH ə:AH i:IY ɪ:IH o:OW ɔ:OW u:UW
    y:UW ʉ:UW ø:UW œ:UW b:B d:D f:F h:HH j:Y k:K l:L m:M n:N ŋ:NG p:P r:R s:S t:T v:V ʋ:W x:G ɣ:G
    ɡ:G z:Z ʃ:SH ʒ:ZH ʤ:JH""".split()
)
_DUTCH_PHONE = re.compile("|".join(_DUTCH_PHONES))


def english_entries(corpora: Path, *, test: bool = False) -> list[Entry]:
    """CMUdict without the words of its usual test split, or those words alone."""
    held_out = {row["word"].lower() for row in read_rows(corpora / "lexicons" / "cmudict-test.tsv")}
    found = (
        spoken_entry(word, phones)
        for word, variants in dictionary().items()
        if (word in held_out) == test
        for phones in variants
    )
    return [entry for entry in found if entry]


def dutch_entries(corpora: Path) -> list[Entry]:
    """The Dutch lexicon, with its stress moved from the phones to the letters."""
    entries = []
    for row in read_rows(corpora / "lexicons" / "ipa-dict-nld.tsv.gz"):
        phones = []
        for syllable in row["phones"].split("."):
            sounds = [_DUTCH_PHONES[sound] for sound in _DUTCH_PHONE.findall(syllable)]
            level = "1" if "ˈ" in syllable else "0"
            for sound in sounds:
                if sound[0] not in "AEIOU":
                    phones.append(sound)
                elif level:  # a second vowel in a syllable is a glide
                    phones.append(sound + level)
                    level = ""
        if entry := spoken_entry(row["word"], tuple(phones)):
            entries.append(Entry(entry.reading))
    return entries


def build(lang: str, corpora: Path) -> StressModel:
    """A language's model."""
    if lang == "ru":
        russian = Russian(corpora)
        return train(russian.entries(), lang, Settings(), russian.listed(), cues())
    entries = english_entries(corpora) if lang == "en" else dutch_entries(corpora)
    return train(entries, lang, Settings())


def main() -> None:
    parser = recipe_parser(__doc__)
    parser.add_argument("--lang", nargs="+", choices=LANGUAGES, default=LANGUAGES)
    arguments = parser.parse_args()
    for lang in arguments.lang:
        build(lang, arguments.corpora).save(shipped_model(lang))


if __name__ == "__main__":
    main()
