"""Rebuild the shipped graphone model and its dictionary."""

from recipes.corpora import dictionary, read_rows, recipe_parser
from sayspell_plugins.graphones.dictionary import Dictionary
from sayspell_plugins.graphones.pronouncer import SHIPPED_MODEL, Pronouncer
from sayspell_plugins.graphones.train import train


def main() -> None:
    corpora = recipe_parser(__doc__).parse_args().corpora
    held_out = {row["word"].lower() for row in read_rows(corpora / "lexicons" / "cmudict-test.tsv")}
    entries = [(word, phones) for word, variants in dictionary().items() for phones in variants]
    training = [
        (word, phones)
        for word, phones in entries
        if word not in held_out and word.replace("'", "").isalpha()
    ]
    Pronouncer(train(training), Dictionary.of(entries)).save(SHIPPED_MODEL)


if __name__ == "__main__":
    main()
