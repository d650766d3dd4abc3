"""Rebuild the ranker of Turbo's final candidates for one recognizer."""

from tqdm import tqdm

from recipes.corpora import recipe_parser
from recipes.speech.cases import Case, DevCases
from recipes.speech.voices import RATE
from sayspell import Audio, Frontend, TurboSettings, WordRequest
from sayspell_plugins.turbo.candidates import candidate_pairs
from sayspell_plugins.turbo.evidence import listen, listen_to_said
from sayspell_plugins.turbo.pronunciations import SaidWord
from sayspell_plugins.turbo.ranker import shipped_ranker
from sayspell_plugins.turbo.train import Judged, JudgedPhones, train
from sayspell_plugins.turbo.word_models import shipped_word_models


def judged(case: Case, frontend: Frontend) -> Judged | None:
    """The candidate spellings of a case, unless no spelling was heard."""
    said = None if case.said is None else Audio(case.said, RATE)
    request, models = WordRequest(Audio(case.spelled, RATE), said), shipped_word_models()
    heard = frontend.recognizer.listen(request.spelled)
    evidence = listen(request, frontend, models, heard, [heard.letters()])
    if isinstance(evidence, str):
        return None
    return Judged(candidate_pairs(evidence, None, frontend, models), case.spelling)


def judged_phones(case: Case, frontend: Frontend) -> JudgedPhones | None:
    """The candidate pronunciations of a case's own spelling, unless no word was heard."""
    if case.said is None or case.sounds is None:
        return None
    models, audio = shipped_word_models(), Audio(case.said, RATE)
    evidence = listen_to_said(case.spelling, audio, frontend, models, TurboSettings())
    if isinstance(evidence, str) or evidence.said is None:
        return None
    said = SaidWord(evidence.said, evidence.iterations, frontend, models)
    return JudgedPhones(said.pronunciations_of_winner(case.spelling), case.sounds)


def main() -> None:
    parser = recipe_parser(__doc__)
    parser.add_argument("--recognizer", choices=("whisper_ctc", "pocketsphinx"), required=True)
    parser.add_argument("--cases", type=int, default=1600)
    arguments = parser.parse_args()
    cases, count = DevCases(arguments.corpora, arguments.work), arguments.cases
    frontend = Frontend(recognizer=arguments.recognizer)
    words = [judged(case, frontend) for case in tqdm(cases.draw(count), total=count)]
    said = [judged_phones(case, frontend) for case in tqdm(cases.draw_said(count), total=count)]
    ranker = train([each for each in words if each], [each for each in said if each])
    ranker.save(shipped_ranker(arguments.recognizer))


if __name__ == "__main__":
    main()
