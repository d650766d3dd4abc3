"""Rebuild the shipped ranker of homographs, without the sentences that it is measured on."""

from recipes.corpora import recipe_parser
from recipes.homographs.examples import conversational, corpus_split, examples
from recipes.homographs.fits import fits
from recipes.homographs.senses import read_senses
from sayspell_plugins.rankers.homographs.model import SHIPPED_MODEL, HomographModel


def main() -> None:
    folder = recipe_parser(__doc__).parse_args().corpora / "homographs"
    senses = read_senses(folder / "readings.tsv")
    training, _ = corpus_split(folder)
    found = list(examples([*training, *conversational(senses)], senses))
    HomographModel.trained(senses, fits(), found).save(SHIPPED_MODEL)
    print(f"{len(senses)} words, {len(found)} sentences")


if __name__ == "__main__":
    main()
