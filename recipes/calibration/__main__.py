"""Fit the shipped calibrator, on readers that the recognizer was not trained on."""

from recipes.calibration.fitting import judged_searches
from recipes.corpora import recipe_parser
from sayspell import Frontend
from sayspell_plugins.calibration.model import SHIPPED_MODEL
from sayspell_plugins.calibration.train import fit_calibrator


def main() -> None:
    arguments = recipe_parser(__doc__).parse_args()
    searches = judged_searches(arguments.corpora, arguments.work)
    fit_calibrator(searches, Frontend(), "joint", rho=0.9).save(SHIPPED_MODEL)
    print(f"wrote {SHIPPED_MODEL}, from {sum(map(len, searches))} hits")


if __name__ == "__main__":
    main()
