"""How well letter sequences are told from words, and how fast."""

import time
from collections import Counter, defaultdict

from recipes.corpora import read_rows, recipe_parser
from recipes.letter_sequences.examples import gather
from sayspell import Frontend
from sayspell_plugins.rankers.letters import normalize_token
from sayspell_plugins.rankers.letters.model import LANGUAGES, LetterModel, shipped_model
from sayspell_plugins.rankers.letters.ranker import has_vowel
from sayspell_plugins.rankers.letters.train import score, train


def report(name, pairs):
    """`pairs` say of each token whether it is spelled, and whether it was."""
    counts = Counter(pairs)
    hits, missed, false = counts[True, True], counts[True, False], counts[False, True]
    print(
        f"{name} ({counts.total()} tokens): precision {hits / (hits + false):.1%}, "
        f"recall {hits / (hits + missed):.1%}, F {2 * hits / (2 * hits + missed + false):.1%}"
    )


def read(token, before="", after=""):
    return normalize_token(token, before, after, "en", None)


def in_context(rows):
    sentences = defaultdict(list)
    for row in rows:
        sentences[row["sentence"]].append(row)
    for sentence in sentences.values():
        written = [row["written"] for row in sentence]
        for place, row in enumerate(sentence):
            yield row, " ".join([*written[:place], ""]), " ".join(["", *written[place + 1 :]])


def google(corpora):
    tokens = list(in_context(read_rows(corpora / "normalization" / "google-en-eval.tsv.gz")))
    first = {}
    for row, before, after in tokens:
        token = row["written"]
        is_in_capitals = token.isalpha() and token.isupper() and len(token) > 1
        if is_in_capitals and row["class"] in ("PLAIN", "LETTERS"):
            first.setdefault(token, (row["class"] == "LETTERS", before, after))
    model, frontend = LetterModel.load(shipped_model("en")), Frontend()
    ways = {
        "spell all": lambda token, *_: True,
        "spell what has no vowel": lambda token, *_: not has_vowel(token.lower()),
        "spell what the lexicon lacks": lambda token, *_: token.lower() not in model.lexicon,
        "ranker alone": lambda token, *_: "A" not in model.ranked(token),
        "each token alone": lambda token, *_: getattr(read(token), "kind", "") == "letters",
        "in its first sentence": lambda *asked: getattr(read(*asked), "kind", "") == "letters",
        "normalize, alone": lambda token, *_: frontend.normalize(token).text.split() == list(token),
    }
    for name, is_spelled in ways.items():
        pairs = [(wanted, is_spelled(token, *around)) for token, (wanted, *around) in first.items()]
        report(f"Google, {name}", pairs)

    plain = [row["written"] for row, *_ in tokens if row["class"] == "PLAIN"]
    plain = [word for word in plain if word.isalpha() and word[1:].islower()]
    started = time.process_time()
    spelled = sum(read(word) is not None for word in plain)
    each = (time.process_time() - started) / len(plain)
    print(f"ordinary words spelled: {spelled} of {len(plain)}; {each * 1e6:.1f} microseconds each")
    shouted = [
        read(row["written"].upper(), before.upper(), after.upper()) is not None
        for row, before, after in tokens
        if row["class"] == "PLAIN" and row["written"].isalpha() and row["written"][1:].islower()
    ]
    print(f"the same, with the sentences in capitals: {sum(shouted)} of {len(shouted)}")


def names(corpora):
    model = LetterModel.load(shipped_model("en"))
    surnames = [row["name"] for row in read_rows(corpora / "names" / "surnames.tsv.gz")]
    unseen = [name for name in surnames if name.lower() not in model.lexicon][::20]
    for case in str.title, str.upper:
        spelled = sum(read(case(name)) is not None for name in unseen)
        print(
            f"surnames outside the lexicon, as {case('name')}: {spelled} of {len(unseen)} spelled"
        )


def unseen_tokens(corpora, lang):
    """Train again without half of the tokens in capitals that are not synthetic."""
    material = gather(corpora, lang)
    real = {e.token: e for e in material.from_dictionary + material.model_labelled}
    held_out = [real[token] for token in sorted(real) if token.isupper()][::2]
    hidden = {example.token.lower() for example in held_out}
    examples = [example for example in material.examples if example.token.lower() not in hidden]
    model = train(lang, examples, material.lexicon)
    figures = {name: round(value, 3) for name, value in score(model.tags, held_out).items()}
    spelled = sum("A" not in example.tags for example in held_out)
    print(f"{lang}: {len(held_out)} tokens, {spelled} of them spelled: {figures}", flush=True)


def main():
    parser = recipe_parser(__doc__)
    parser.add_argument("--other-languages", action="store_true", help="takes about 2 minutes")
    arguments = parser.parse_args()
    if arguments.other_languages:
        for lang in LANGUAGES[1:]:
            unseen_tokens(arguments.corpora, lang)
    else:
        google(arguments.corpora)
        names(arguments.corpora)


if __name__ == "__main__":
    main()
