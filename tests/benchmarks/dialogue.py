"""Whole dialogues with a simulated person, and stray words that must not be heard as yes.

python -m tests.benchmarks.dialogue --corpora DIR [--sets accents kinds ...] [--tuning]

Synthetic speech is kept under --work.
"""

import random
import time
from collections import Counter
from dataclasses import replace

import numpy as np
import psutil

from recipes.answers.phrases import TEMPLATES, phrase
from recipes.corpora import dictionary, read_rows, recipe_parser, word_frequencies
from recipes.speech.cases import transcript_spelling
from recipes.speech.channels import load_noises
from recipes.speech.voices import RATE
from sayspell import Audio, Frontend
from sayspell.dialogue import DialogueSettings, Proposed
from sayspell.dialogue._answers import spoken_answer
from sayspell.text.phones import without_stress
from tests.benchmarks import callers, kinds_cases
from tests.benchmarks import learning_cases as sets
from tests.benchmarks.dialogue_person import Line, Person, Voices, converse, read

SETS = ("accents", "kinds", "strays", "an4", "streaming")
DENIALS = ("that isn't right", "that's not right", "not correct", "incorrect", "no it isn't")


def simulate(frontend, people, voices, noises=(), kind=None, verbose=False, delays=None):
    """Count the dialogues in which the "right" value, a "wrong" one or "nothing" was taken."""
    outcomes = Counter(right=0, wrong=0, nothing=0)
    for number, person in enumerate(people):
        rng = np.random.default_rng(number)
        line = Line(noises[number % len(noises)] if noises else None, rng)
        outcome, transcript = converse(frontend, person, voices, line, rng, kind, delays)
        outcomes[outcome] += 1
        if verbose and outcome != "right":
            print(f"{person.value}: {outcome}", *transcript, flush=True)
    return outcomes


def show(name, outcomes):
    cells = [outcomes.total(), *(outcomes[each] for each in ("right", "wrong", "nothing"))]
    print("|", " | ".join(map(str, [name, *cells])), "|", flush=True)


def accents(_, voices, arguments):
    """Each speaker is heard by the heads in WORK/heads that never heard their fold."""
    outcomes = Counter()
    for fold, frontend in callers.fold_frontends(arguments.work):
        cases = sets.accents(arguments.corpora, "name", fold)[: arguments.count]
        people = [Person(case.spelling, case.spelled) for case in cases]
        outcomes.update(simulate(frontend, people, voices, (), "name", arguments.verbose))
    show("accents", outcomes)


def kinds(frontend, voices, arguments):
    callers = kinds_cases.Callers(arguments.corpora, not arguments.tuning)
    noises = load_noises(arguments.corpora, voices.split)
    for kind in arguments.kinds:
        cases = callers.draw(kind, arguments.count or 25)
        people = [Person(case.written, voices.say(case.says), is_exact=True) for case in cases]
        show(
            f"{kind}, noisy line",
            simulate(frontend, people, voices, noises, kind, arguments.verbose),
        )


def stray_words(count, is_eval):
    """Common words, less those that mean yes or sound the same as one that does."""
    rng = random.Random(0)
    yeses = {phrase("yes", rng) for _ in range(200 * len(TEMPLATES["yes"]))}
    yeses = {word for word in yeses | {"ok", "alright", "true", "yea"} if word in dictionary()}
    sounds = {without_stress(way) for word in yeses for way in dictionary()[word]}
    common = sorted(word_frequencies(), key=lambda word: -word_frequencies()[word])
    words = [
        word
        for word in common
        if word.isalpha() and len(word) > 2 and word in dictionary()
        if sounds.isdisjoint(map(without_stress, dictionary()[word]))
    ]
    return words[is_eval::2][:count]


def strays(frontend, voices, arguments):
    rng, noises = np.random.default_rng(0), load_noises(arguments.corpora, voices.split)
    lines = [Line(None, rng), *(Line(noise, rng) for noise in noises)]

    def count_yeses(name, clips):
        heard = []
        for number, (text, speech) in enumerate(clips):
            line = lines[number % 2 and 1 + number // 2 % len(noises)]
            turn = line.carry(speech)[int(0.5 * RATE) : -int(2.65 * RATE)]
            answer = spoken_answer(frontend.recognizer.listen(Audio(turn, RATE)), frontend)
            heard.append((text, answer.label == "yes"))
        print(f"| {name} | {sum(is_yes for _, is_yes in heard)} of {len(heard)} |", flush=True)
        if arguments.verbose:
            print(*(text for text, is_yes in heard if is_yes != name.startswith("Yes")), sep="; ")

    count = arguments.count or 1000
    words = stray_words(2 * count, not arguments.tuning)
    for name, part in (("the commonest", words[:count]), ("the next", words[count:])):
        count_yeses(f"Stray words, synthetic, {name}", ((word, voices.say(word)) for word in part))
    real = [(word, path) for word, path in voices.real if word not in ("yes", "right")]
    real = random.Random(0).sample(real, min(len(real), arguments.count or 200))
    count_yeses("Stray words, real", ((word, read(path)) for word, path in real))
    count_yeses(
        "Denials, synthetic", [(text, voices.say(text)) for text in DENIALS for _ in range(8)]
    )
    yeses = [(word, read(path)) for word, path in voices.real if word == "yes"]
    count_yeses("Yeses, real", [clip for clip in yeses for _ in range(2)])
    others = (
        "yeah",
        "yep",
        "correct",
        "right",
        "that's right",
        "that is correct",
        "yes it is",
        "okay",
    )
    count_yeses(
        "Yeses in other words", [(text, voices.say(text)) for text in others for _ in range(2)]
    )


def an4_names(voices, arguments):
    cases = [
        sets.Case("name", spelling, read(arguments.corpora / "an4" / row["audio"]))
        for row in read_rows(arguments.corpora / "an4" / "manifest.tsv")
        if (row["split"], row["kind"]) == (voices.split, "name")
        and (spelling := transcript_spelling(row["text"]))
    ]
    return [replace(case, said=voices.say(case.spelling)) for case in cases[: arguments.count]]


def an4(frontend, voices, arguments):
    cases, delays = an4_names(voices, arguments), []
    noises = load_noises(arguments.corpora, voices.split)
    for name, line, corrects in (
        ("AN4, quiet room", (), True),
        ("AN4, noisy line", noises, True),
        ("AN4, noisy line, yes and no only", noises, False),
    ):
        people = [Person(c.spelling, c.spelled, c.said, corrects=corrects) for c in cases]
        show(name, simulate(frontend, people, voices, line, None, arguments.verbose, delays))
    at_end, slowest = np.percentile(delays, 95, axis=0) * 1000
    print(f"| Answer, 95th percentile | {at_end:.0f} ms; slowest call of a turn {slowest:.0f} ms |")


def streaming(frontend, voices, arguments):
    same_as_a_file(frontend, an4_names(voices, arguments))
    an_hour_of_quiet(frontend)


def same_as_a_file(frontend, cases):
    def proposed(chunks):
        dialogue = frontend.dialogue()
        return [e.spelling for c in chunks for e in dialogue.feed(c) if isinstance(e, Proposed)]

    rng, as_whole, as_learn = np.random.default_rng(0), 0, 0
    for case in cases:
        stream = np.concatenate([np.pad(each, (0, 3 * RATE)) for each in (case.said, case.spelled)])
        cuts = np.sort(rng.integers(len(stream), size=rng.choice([1, 30, 3000])))
        streamed = proposed(np.split(stream, cuts))
        word = frontend.acquire_word(Audio(case.spelled, RATE), Audio(case.said, RATE))
        as_whole += streamed == proposed([stream])
        as_learn += streamed == [word.spelling]
    print(f"| Streamed, the same as the recording in one piece | {as_whole} of {len(cases)} |")
    print(f"| Streamed, the same as learn on a file for each turn | {as_learn} of {len(cases)} |")


def an_hour_of_quiet(frontend):
    dialogue = frontend.dialogue(rate=48000, settings=DialogueSettings(silence_seconds=None))
    room = np.random.default_rng(0).normal(0, 10, (3000, 960)).astype(np.int16)
    began, sizes = time.process_time(), []
    for _ in range(60):
        for chunk in room:
            dialogue.feed(chunk.tobytes())
        sizes.append(psutil.Process().memory_info().rss / 1e6)
    share = (time.process_time() - began) / 3600
    print(f"| An hour of quiet | {share:.1%} of a core; {sizes[0]:.0f} to {sizes[-1]:.0f} MB |")


def main():
    parser = recipe_parser(__doc__)
    parser.add_argument("--sets", nargs="+", choices=SETS, default=SETS)
    parser.add_argument("--kinds", nargs="+", default=["email", "phone", "code", "name"])
    parser.add_argument("--tuning", action="store_true", help="on voices and noises of training")
    parser.add_argument("--count", type=int, help="of each set")
    parser.add_argument("--verbose", action="store_true", help="show what went wrong")
    arguments = parser.parse_args()
    frontend, voices = Frontend(), Voices(arguments.corpora, arguments.work, not arguments.tuning)
    frontend.dialogue().warm_up()
    for name in arguments.sets:
        globals()[name](frontend, voices, arguments)


if __name__ == "__main__":
    main()
