"""Rebuild the ranker of Turbo's final candidates for one recognizer."""

from collections.abc import Iterable, Iterator

from tqdm import tqdm

from recipes.corpora import recipe_parser
from recipes.speech.cases import Case, DevCases
from recipes.speech.voices import RATE
from sayspell import Audio, Frontend, WordRequest
from sayspell_plugins.turbo.candidates import candidate_pairs
from sayspell_plugins.turbo.evidence import listen
from sayspell_plugins.turbo.ranker import shipped_ranker
from sayspell_plugins.turbo.train import Judged, train
from sayspell_plugins.turbo.word_models import SHIPPED_WORD_MODELS, WordModels


def _judged(cases: Iterable[Case], frontend: Frontend) -> Iterator[Judged]:
    models = WordModels.load(SHIPPED_WORD_MODELS)
    for case in cases:
        said = None if case.said is None else Audio(case.said, RATE)
        evidence = listen(WordRequest(Audio(case.spelled, RATE), said), frontend, models)
        if not isinstance(evidence, str):
            yield Judged(
                candidate_pairs(evidence, None, frontend, models), case.spelling, case.sounds
            )


def main() -> None:
    parser = recipe_parser(__doc__)
    parser.add_argument("--recognizer", choices=("whisper_ctc", "pocketsphinx"), required=True)
    parser.add_argument("--cases", type=int, default=2500)
    arguments = parser.parse_args()
    cases = DevCases(arguments.corpora, arguments.work).draw(arguments.cases)
    frontend = Frontend(recognizer=arguments.recognizer)
    examples = list(_judged(tqdm(cases, total=arguments.cases), frontend))
    train(examples).save(shipped_ranker(arguments.recognizer))


if __name__ == "__main__":
    main()
