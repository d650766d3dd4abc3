"""Teaching learned words to a pocketsphinx decoder that is already running."""

from itertools import chain, count

from sayspell import Lexicon
from sayspell.extras import needing
from sayspell.lexicon import Refusal
from sayspell.text.phones import without_stress

with needing("pocketsphinx"):
    import pocketsphinx

# With the probability that pocketsphinx gives a new word, a few common ones are heard instead.
_WORD_SHARE, _LEXICON_SHARE = 1e-3, 0.05
_UNIGRAMS = 72547  # of its English model; a new word's weight is divided by about so many


class LiveWords:
    """Keeps a `pocketsphinx.Decoder` up to date with a lexicon.

    Under an n-gram model a learned word can be heard anywhere in a sentence. Under a grammar or a
    keyword list it joins the dictionary, so that the next grammar can name it.
    """

    def __init__(self, decoder: pocketsphinx.Decoder, lexicon: Lexicon) -> None:
        self._decoder, self._lexicon = decoder, lexicon
        self._revision: int | None = None
        self._seen: set[tuple[str, str]] = set()
        self._spellings: dict[str, str] = {}

    def update(self) -> list[Refusal]:
        """Take up the words that are new, and give those that the decoder cannot take.

        Call it before each `start_utt`: a change drops an utterance that is under way.
        """
        if (revision := self._lexicon.revision) == self._revision:
            return []
        entries, refused, last = list(self._lexicon), [], None
        share = min(_WORD_SHARE, _LEXICON_SHARE / max(len(entries), 1))
        for entry in entries:
            word, phones = entry.token, " ".join(without_stress(entry.phones))
            if (word, phones) in self._seen:
                continue
            self._seen.add((word, phones))
            if word[0] in "<[" or word.startswith("++") or word.endswith(")"):
                reason = "pocketsphinx keeps such names for silence, noise and variants"
                refused.append(Refusal(entry.spelling, reason))
                continue
            try:
                for name in self._weighted(word, share):
                    self._add(name, phones, update=False)
                    self._spellings[name], last = entry.spelling, (name, phones)
            except RuntimeError:
                reason = f"the acoustic model lacks one of the phones {phones}"
                refused.append(Refusal(entry.spelling, reason))
        if last:  # only adding a word rebuilds the search, and once is enough
            self._add(*last, update=True)
        self._revision = revision
        return refused

    def written(self, text: str) -> str:
        """The decoder's text, with learned words as the lexicon spells them."""
        return " ".join(self._spellings.get(word, word) for word in text.split())

    def _weighted(self, word: str, share: float) -> list[str]:
        """The word's names in the decoder, once its n-gram model gives it about `share`.

        A probability cannot be changed, so a word that is too rare gets a twin with a capital.
        """
        model, logmath = self._decoder.get_lm(), self._decoder.logmath
        if model is None or model.prob([word]) >= logmath.log(share / 2):
            return [word]
        name = word.capitalize() if model.prob([word]) > logmath.get_zero() else word
        if model.prob([name]) <= logmath.get_zero():
            model.add_word(name, share * _UNIGRAMS)
        return list(dict.fromkeys([word, name]))

    def _add(self, name: str, phones: str, update: bool) -> None:
        variants = chain([name], (f"{name}({number})" for number in count(2)))
        for variant in variants:
            if (known := self._decoder.lookup_word(variant)) is None:
                self._decoder.add_word(variant, phones, update)
            if known is None or (known == phones and not update):
                return
