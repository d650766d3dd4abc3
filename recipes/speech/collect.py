"""Fill the bank with the train split of each real speech corpus. A stopped run resumes."""

from dataclasses import replace
from pathlib import Path

import soundfile
from tqdm import tqdm

from recipes.corpora import dictionary, read_rows, recipe_parser
from recipes.speech.align import word_spans
from recipes.speech.bank import Take, is_done, take_path
from recipes.speech.scripts import Word, labelled, ordinary
from recipes.speech.voices import RATE
from sayspell import Audio, Frontend
from sayspell.text import spoken

_CORPORA = ("an4", "letters", "prompts", "said-words", "librispeech", "speechocean")
_NUMBERS = {*spoken.DIGITS, *spoken.TEENS, *spoken.TENS}
_PROMPT_TEXTS = {
    "-": "dash", ".": "dot", "@": "at", "_": "underscore", "xray": "x-ray", "niner": "nine",
    "exclaimation-mark": "exclamation point",
}  # fmt: skip
_PHRASE_OF = {token: phrase for phrase, token in reversed(spoken.PHRASES.items())}


def transcript_words(corpus: str, text: str) -> list[Word] | None:
    """Label a transcript, or give None if the dictionary lacks one of its words."""
    texts = text.split()
    if not all(word in dictionary() for word in texts):
        return None
    tokens = [spoken.PHRASES.get(word) for word in texts]
    is_spelling = corpus in ("letters", "prompts") or all(token in _NUMBERS for token in tokens)
    if corpus == "an4":  # its dates are sentences, though they hold numbers
        is_spelling = tokens[0] is not None or texts[0] in ("enter", "erase", "rubout")
    if not is_spelling:
        return [ordinary(word) for word in texts]
    return [
        labelled(word, token or spoken.FILLER) if token or word == "and" else ordinary(word)
        for word, token in zip(texts, tokens, strict=True)
    ]


def main() -> None:
    arguments = recipe_parser(__doc__).parse_args()
    dictionary().setdefault("rubout", [("R", "AH1", "B", "AW2", "T")])
    _collect_callers(arguments.corpora, arguments.work)
    for corpus in _CORPORA:
        for row in tqdm(read_rows(arguments.corpora / corpus / "manifest.tsv"), desc=corpus):
            source = arguments.corpora / corpus / row["audio"]
            speaker = f"{corpus}-{row['speaker']}"
            path = take_path(arguments.work, speaker, f"{source.parent.name}-{source.stem}")
            if row["split"] != "train" or is_done(path):
                continue
            text = _prompt_text(row) if corpus == "prompts" else row["text"]
            words = transcript_words(corpus, text) or _with_guesses(text)
            samples = soundfile.read(source, dtype="float32")[0]
            is_whole = all(word.phones for word in words)
            spans = word_spans(samples, words) if is_whole and corpus != "speechocean" else None
            Take(path, speaker, words, spans).save(samples)


def _prompt_text(row: dict[str, str]) -> str:
    if row["text"] == "z" and "zed" in row["audio"]:
        return "zed"
    return _PROMPT_TEXTS.get(row["text"], row["text"])


def _collect_callers(corpora: Path, work: Path) -> None:
    """The names and numbers of `accents`, whose labels are a survey's and not transcripts.

    Rows with a note are left out, and so are those where the recognizer hears "double" or "oh".
    """
    recognizer = Frontend().recognizer
    for row in tqdm(read_rows(corpora / "accents" / "manifest.tsv"), desc="accents"):
        path = take_path(work, f"accents{row['fold']}-{row['speaker']}", row["kind"])
        if row["kind"] not in ("name", "number") or row["note"] or is_done(path):
            continue
        samples = soundfile.read(corpora / "accents" / row["audio"], dtype="float32")[0]
        lattice = recognizer.listen(Audio(samples, RATE)).letters()
        unlabelled = {spoken.DOUBLE, spoken.TRIPLE, "o" if row["kind"] == "number" else " "}
        if unlabelled & {token for token, _ in lattice.best_path()}:
            continue
        tokens = row["text"].lower().replace(" ", "")
        words = [labelled(_PHRASE_OF[token], token) for token in tokens]
        Take(path, path.parent.name, words, word_spans(samples, words)).save(samples)


def _with_guesses(text: str) -> list[Word]:
    """Label a sentence, leaving the phones of unknown words empty."""
    return [
        ordinary(word)
        if word in dictionary()
        else replace(ordinary(word.lstrip("'")[0]), text=word, phones=())
        for word in text.split()
    ]


if __name__ == "__main__":
    main()
