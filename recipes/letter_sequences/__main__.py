"""Rebuild the shipped letter-sequence models."""

from recipes.corpora import recipe_parser
from recipes.letter_sequences.examples import gather
from sayspell_plugins.rankers.letters.model import LANGUAGES, shipped_model
from sayspell_plugins.rankers.letters.train import train


def main() -> None:
    parser = recipe_parser(__doc__)
    parser.add_argument("--lang", nargs="+", choices=LANGUAGES, default=LANGUAGES)
    arguments = parser.parse_args()
    for lang in arguments.lang:
        material = gather(arguments.corpora, lang)
        train(lang, material.examples, material.lexicon).save(shipped_model(lang))


if __name__ == "__main__":
    main()
