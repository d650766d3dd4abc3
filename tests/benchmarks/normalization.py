"""Sentence accuracy and speed of English normalization on Google's test set, beside NeMo."""

import re
import time
from collections import Counter
from itertools import groupby

import sayspell
from recipes.corpora import read_rows, recipe_parser

PLAIN = {"PLAIN", "PUNCT"}
NOT_AS_PEOPLE_SPEAK = {"ELECTRONIC", "TELEPHONE", "FRACTION", "ADDRESS", "VERBATIM"}


def sentences(path):
    return [list(rows) for _, rows in groupby(read_rows(path), lambda row: row["sentence"])]


def spaced(rows):
    return " ".join(row["written"] for row in rows)


def typed(rows):
    """The sentence with its punctuation attached, as people type it."""
    text = re.sub(r'" ([^"]*?) "', r'"\1"', spaced(rows))
    return re.sub(r" (?=[.,;:!?)\]](?: |$|\"))|(?<=[(\[]) ", "", text)


def reference(rows):
    return " ".join(row["spoken"] or "" for row in rows if row["class"] != "PUNCT")


def comparable(text):
    """Words without case, punctuation or "and", and with one word for 0."""
    words = re.findall(r"[^\W_]+", re.sub("['’]", "", text.lower()))
    return ["o" if word in ("oh", "zero") else word for word in words if word != "and"]


def spell_capitals(text):
    return re.sub(r"\b[A-Z]{2,}\b", lambda found: " ".join(found[0]), text)


def run(normalize, texts):
    """The spoken texts, and sentences a second of CPU time once the models have loaded."""
    normalize("NASA paid the FBI $5.")
    start = time.process_time()
    spoken = [normalize(text) for text in texts]
    return spoken, len(texts) / (time.process_time() - start)


def report(name, spoken, scored):
    pairs = [(comparable(a), comparable(reference(b))) for a, b in zip(spoken, scored, strict=True)]
    right = [said == wanted for said, wanted in pairs]
    unspaced = sum("".join(said) == "".join(wanted) for said, wanted in pairs)
    print(f"{name}: {sum(right) / len(right):.1%} right,", end=" ")
    print(f"{unspaced / len(right):.1%} if spaces are ignored too")
    return right


def main():
    parser = recipe_parser(__doc__)
    parser.add_argument("--no-peer", action="store_true", help="leave out NeMo")
    arguments = parser.parse_args()
    scored = [
        rows
        for rows in sentences(arguments.corpora / "normalization" / "google-en-eval.tsv.gz")
        if (classes := {row["class"] for row in rows}) - PLAIN and not classes & NOT_AS_PEOPLE_SPEAK
    ]
    print(f"{len(scored)} sentences")
    texts = [typed(rows) for rows in scored]

    frontend = sayspell.Frontend()
    spoken, speed = run(lambda text: frontend.normalize(text).text, texts)
    right = report("sayspell", spoken, scored)
    totals, hits = Counter(), Counter()
    for rows, is_right in zip(scored, right, strict=True):
        for kind in {row["class"] for row in rows} - PLAIN:
            totals[kind] += 1
            hits[kind] += is_right
    for kind, total in totals.most_common():
        print(f"  with {kind}: {hits[kind]} of {total}")
    apart = [frontend.normalize(spaced(rows)).text for rows in scored]
    report("sayspell, a space between all tokens", apart, scored)
    print(f"sayspell: {speed:.0f} sentences a second")

    if not arguments.no_peer:
        from nemo_text_processing.text_normalization.normalize import Normalizer

        nemo = Normalizer(input_case="cased", lang="en", cache_dir=str(arguments.work / "nemo"))
        spoken, peer_speed = run(nemo.normalize, texts)
        report("NeMo", spoken, scored)
        report("NeMo, its capitals spelled out", list(map(spell_capitals, spoken)), scored)
        print(f"NeMo: {peer_speed:.1f} sentences a second; ratio {speed / peer_speed:.0f}")


if __name__ == "__main__":
    main()
