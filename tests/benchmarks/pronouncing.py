"""Letters to sounds and back on cmudict-test, whose words the model was trained without."""

from collections import defaultdict

from recipes.corpora import read_rows, recipe_parser
from sayspell import Frontend
from sayspell.text.phones import without_stress


def main():
    corpora, frontend = recipe_parser(__doc__).parse_args().corpora, Frontend()
    pronunciations, spellings = defaultdict(set), defaultdict(set)
    for row in read_rows(corpora / "lexicons/cmudict-test.tsv"):
        word, phones = row["word"].lower(), tuple(row["phones"].split())
        pronunciations[word].add(phones)
        spellings[phones].add(word)
    surnames = {row["name"].lower() for row in read_rows(corpora / "names/surnames.tsv.gz")}

    def sounds(word, count):
        found = frontend.letters_to_sounds(word, count, use_lexicon=False)
        return {without_stress(entry.phones) for entry in found}

    def letters(phones, count):
        return {e.letters for e in frontend.sounds_to_letters(phones, count, use_lexicon=False)}

    for name, convert, answers in (
        ("Letters to sounds", sounds, pronunciations),
        (
            "Letters to sounds, surnames",
            sounds,
            {w: p for w, p in pronunciations.items() if w in surnames},
        ),
        ("Sounds to letters", letters, spellings),
    ):
        missed = [
            sum(not convert(given, count) & right for given, right in answers.items())
            / len(answers)
            for count in (1, 10)
        ]
        print(f"| {name} | {len(answers)} | {missed[0]:.1%} | {missed[1]:.1%} |", flush=True)


if __name__ == "__main__":
    main()
