"""Where a said and spelled word's time goes on one thread, and how far it is from the encoder's."""

import json
import os
import tempfile
import time
from collections import Counter
from contextlib import ExitStack
from pathlib import Path
from unittest.mock import patch

import onnxruntime

from recipes.corpora import recipe_parser
from recipes.speech.voices import RATE
from sayspell import Audio, Frontend
from sayspell.decoding import Decoder
from sayspell_recognizers.whisper_ctc import encoder
from sayspell_recognizers.whisper_ctc.recognizer import WhisperCtcRecognizer
from sayspell_recognizers.whisper_ctc.weights import converted_encoder
from tests.benchmarks import learning_cases as sets
from tests.benchmarks.learning import learn

PRODUCTS = {"DynamicQuantizeMatMul", "MultiHeadAttention", "Conv"}
STAGES = {
    "Spectrum": (encoder, "log_mel"),
    "Encoder": (encoder.Encoder, "encode"),
    "Heads": (WhisperCtcRecognizer, "listen"),
    "Beam searches through the lattices": (Decoder, "nbest"),
    "Letters to sounds": (Frontend, "letters_to_sounds"),
    "Sounds to letters": (Frontend, "sounds_to_letters"),
    "Scoring heard pronunciations": (Frontend, "score_pronunciation"),
    "Stress": (Frontend, "predict_stress"),
    "Bias models, features and ranking": (Frontend, "acquire_word"),
}


def stage_seconds(work):
    """The CPU time of each stage, without that of the stages which it calls."""
    seconds, running = Counter(), [None]

    def timed(stage, function):
        def call(*arguments, **options):
            running.append(stage)
            started = time.thread_time()
            try:
                return function(*arguments, **options)
            finally:
                spent = time.thread_time() - started
                seconds[running.pop()] += spent
                seconds[running[-1]] -= spent

        return call

    with ExitStack() as patches:
        for stage, (owner, name) in STAGES.items():
            patches.enter_context(patch.object(owner, name, timed(stage, getattr(owner, name))))
        work()
    return {stage: seconds[stage] for stage in STAGES}


def product_share(cases):
    """How much of the encoder's time is matrix products, by onnxruntime's own profiler."""
    with tempfile.TemporaryDirectory() as scratch:
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads, options.enable_profiling = 1, True
        options.profile_file_prefix = str(Path(scratch, "encoder"))
        session = onnxruntime.InferenceSession(converted_encoder(None), options)
        for samples in (samples for case in cases for samples in (case.spelled, case.said)):
            session.run(
                None, {"input": encoder.log_mel(Audio(samples, RATE).leveled().samples)[None]}
            )
        events = json.loads(Path(session.end_profiling()).read_text())
    nodes = [(event["args"]["op_name"], event["dur"]) for event in events if event["cat"] == "Node"]
    return sum(spent for name, spent in nodes if name in PRODUCTS) / sum(
        spent for _, spent in nodes
    )


def main():
    corpora = recipe_parser(__doc__).parse_args().corpora
    os.environ["OMP_NUM_THREADS"] = "1"
    cases, frontend = sets.with_said(sets.an4(corpora, "name")), Frontend(recognizer="whisper_ctc")
    learn(frontend, sets.irregular()[:2])  # other words, so that no answer is remembered
    seconds, share = stage_seconds(lambda: learn(frontend, cases)), product_share(cases[:20])
    total, encoding = sum(seconds.values()), seconds.pop("Encoder")
    rows = {
        "Encoder: matrix products": share * encoding,
        "Encoder: the rest": (1 - share) * encoding,
    }
    print("| Stage | Milliseconds a word | Share |\n| --- | --- | --- |")
    for stage, spent in (rows | seconds | {"All": total}).items():
        print(f"| {stage} | {1000 * spent / len(cases):.1f} | {spent / total:.0%} |")
    heard = sum(len(case.spelled) + len(case.said) for case in cases) / RATE / len(cases)
    print(
        f"\n{heard:.1f} s of audio a word, in {total / encoding:.2f} times the encoder's own time"
    )


if __name__ == "__main__":
    main()
