"""Train the heads on cached features. A stopped run resumes. Needs PyTorch.

python -m sayspell_recognizers.whisper_ctc.train work/features --parts real=1 --output heads.npz
"""

import argparse
import copy
import random
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
import torch
from rapidfuzz.distance import Levenshtein
from torch import Tensor, nn
from torch.nn import functional

from sayspell.io.files import replacing
from sayspell.models.modelfile import ModelFile, open_model
from sayspell.recognizer import PHONE_TOKENS
from sayspell.text import spoken
from sayspell_recognizers.whisper_ctc import shape
from sayspell_recognizers.whisper_ctc.shape import DILATIONS, FEATURES, WIDTH
from sayspell_recognizers.whisper_ctc.shards import STEPS_PER_DEVIATION, Example, read_shard

_BATCH_FRAMES = 2304
_WARM_UP_STEPS = 40
_DROPOUT = 0.15
_CHECKPOINT_STEPS = 250
_AVERAGING = 0.998  # the saved weights are an exponential moving average
_NEW_TOKEN_BIAS = -3.0
# Several times as fast where the processor has it, and much slower elsewhere.
_PRECISION = torch.bfloat16 if torch.cpu._is_avx512_bf16_supported() else torch.float32


class Heads(nn.Module):
    """Dilated convolutions that both heads share. `graph.heads_graph` is its twin for inference."""

    def __init__(self) -> None:
        super().__init__()
        self.project = nn.Linear(FEATURES, WIDTH)
        self.norms = nn.ModuleList(nn.LayerNorm(WIDTH) for _ in DILATIONS)
        # A product over three shifted copies is much faster on a CPU than Conv1d.
        self.blocks = nn.ModuleList(nn.Linear(3 * WIDTH, WIDTH) for _ in DILATIONS)
        self.last_norm = nn.LayerNorm(WIDTH)
        self.letters = nn.Linear(WIDTH, len(spoken.KEYWORD_TOKENS) + 1)
        self.phones = nn.Linear(WIDTH, len(PHONE_TOKENS) + 1)
        # Drawing fresh dropout masks would cost as much as the products.
        self._masks = ((torch.rand(2**23) > _DROPOUT) / (1 - _DROPOUT)).to(_PRECISION)

    def forward(self, features: Tensor, in_example: Tensor) -> tuple[Tensor, ...]:
        value = self.project(self._dropped(features))
        for norm, block, reach in zip(self.norms, self.blocks, DILATIONS, strict=True):
            normalized = norm(value) * in_example
            shifted = torch.cat(
                [normalized.roll(reach, 0), normalized, normalized.roll(-reach, 0)], 1
            )
            value = value + self._dropped(functional.gelu(block(shifted)))
        value = self.last_norm(value)
        return tuple(head(value).float().log_softmax(1) for head in (self.letters, self.phones))

    def _dropped(self, value: Tensor) -> Tensor:
        if not self.training:
            return value
        start = random.randrange(len(self._masks) - value.numel())
        return value * self._masks[start : start + value.numel()].view_as(value)

    def load(self, path: Path, moments: np.ndarray) -> None:
        """The inverse of `save`. A keyword that the file lacks starts as its coarse token."""
        with open_model(path, shape.HEADS_KIND, shape.HEADS_VERSION) as file:
            arrays = {name: array.astype(np.float32) for name, array in file.arrays.items()}
            tokens = [None, *file.settings["letters"]]
        arrays["project.bias"] += arrays["project.weight"] @ moments[0]
        arrays["project.weight"] *= moments[1]
        for number in range(len(DILATIONS)):
            name = f"blocks.{number}.weight"
            arrays[name] = arrays[name].transpose(0, 2, 1).reshape(WIDTH, -1)
        wanted = [None, *spoken.KEYWORD_TOKENS]
        is_new = np.array([token not in tokens for token in wanted])
        rows = [0] + [
            tokens.index(token if token in tokens else spoken.COARSE_TOKEN[token] or "s")
            for token in spoken.KEYWORD_TOKENS
        ]
        arrays["letters.weight"] = arrays["letters.weight"][rows]
        arrays["letters.bias"] = arrays["letters.bias"][rows] + _NEW_TOKEN_BIAS * is_new
        self.load_state_dict({name: torch.from_numpy(array) for name, array in arrays.items()})

    def save(self, path: Path, moments: np.ndarray) -> None:
        """Write a model file whose first layer also standardizes the features."""
        arrays = {name: weight.numpy().copy() for name, weight in self.state_dict().items()}
        arrays["project.weight"] /= moments[1]
        arrays["project.bias"] -= arrays["project.weight"] @ moments[0]
        for number in range(len(DILATIONS)):
            name = f"blocks.{number}.weight"
            arrays[name] = arrays[name].reshape(WIDTH, 3, WIDTH).transpose(0, 2, 1)
        halved = {name: array.astype(np.float16, order="C") for name, array in arrays.items()}
        tokens = {"letters": spoken.KEYWORD_TOKENS, "phones": PHONE_TOKENS}
        ModelFile(shape.HEADS_KIND, shape.HEADS_VERSION, tokens, halved).save(path)


def average_heads(paths: Sequence[Path], output: Path, folder: Path) -> None:
    """Write the mean of some heads files, which must stem from one another."""
    moments, heads, states = np.load(folder / "moments.npy"), Heads(), []
    for path in paths:
        heads.load(path, moments)
        states.append(copy.deepcopy(heads.state_dict()))
    heads.load_state_dict(
        {key: sum(each[key] for each in states) / len(paths) for key in states[0]}
    )
    heads.save(output, moments)


def _run(heads: Heads, examples: Sequence[Example]) -> list[list[Tensor]]:
    """Each head's output for each example. They run end to end, with a gap between any two."""
    sizes = [size for example in examples for size in (len(example.features), max(DILATIONS))]
    sizes[-1] += -sum(sizes) % 128  # each new shape costs the products a new kernel
    steps, in_example = np.zeros((sum(sizes), FEATURES), np.int8), torch.zeros(sum(sizes), 1)
    for example, start in zip(examples, np.cumsum([0, *sizes])[::2], strict=False):
        steps[start : start + len(example.features)] = example.features
        in_example[start : start + len(example.features)] = 1
    features = torch.from_numpy(steps).to(_PRECISION).div_(STEPS_PER_DEVIATION)
    with torch.autocast("cpu", torch.bfloat16, enabled=torch.bfloat16 == _PRECISION):
        outputs = heads(features, in_example.to(_PRECISION))
    return [list(output.split(sizes)[::2]) for output in outputs]


def _ctc_loss(outputs: list[Tensor], labels: list[list[int] | None]) -> Tensor:
    losses = [
        functional.ctc_loss(
            output, torch.tensor(label, dtype=torch.long), torch.tensor(len(output)),
            torch.tensor(len(label)), reduction="sum", zero_infinity=True,
        )
        for output, label in zip(outputs, labels, strict=True)
        if label is not None
    ]  # fmt: skip
    return sum(losses, torch.zeros(())) / _BATCH_FRAMES


def _error_rates(heads: Heads, examples: Sequence[Example]) -> str:
    errors, totals = np.zeros(2), np.zeros(2)
    for example in examples:
        with torch.no_grad():
            outputs = _run(heads, [example])
        for head, labels in enumerate((example.letters, example.phones)):
            path = outputs[head][0].argmax(1).unique_consecutive()
            if labels is not None:
                errors[head] += Levenshtein.distance(path[path > 0].tolist(), labels)
                totals[head] += len(labels)
    return "token errors {:.1%}, phone errors {:.1%}".format(*errors / totals)


def _read_part(folder: Path, part: str) -> list[Example]:
    return [each for path in sorted(folder.glob(f"{part}-*.json")) for each in read_shard(path)]


def _batch(parts: Sequence[Sequence[Example]], shares: Sequence[float]) -> list[Example]:
    """Each part gives about its share of the frames."""
    batch = []
    for examples, share in zip(parts, shares, strict=True):
        frames = _BATCH_FRAMES * share / sum(shares)
        while frames > 0:
            example = random.choice(examples)
            if random.random() * len(example.features) < frames:
                batch.append(example)
            frames -= len(example.features)
    return batch


def train(
    folder: Path,
    output: Path,
    steps: int,
    shares: Mapping[str, float] | None = None,
    start: Path | None = None,
    peak_rate: float = 2e-3,
) -> None:
    """Train on the shards in `folder`, taking up new ones at each checkpoint.

    `shares` weighs the parts, by the start of their shards' names. `start` is a heads file to go on
    from. The checkpoint lies beside `output`.
    """
    torch.manual_seed(0)
    torch.set_flush_denormal(True)
    shares, moments = shares or {"*": 1.0}, np.load(folder / "moments.npy")
    heads = Heads()
    if start:
        heads.load(start, moments)
    average = copy.deepcopy(heads).eval()
    optimizer = torch.optim.AdamW(
        heads.parameters(), betas=(0.9, 0.98), weight_decay=0.05, fused=True
    )
    checkpoint, done, stateful = output.with_suffix(".pt"), 0, (heads, average, optimizer)
    if checkpoint.exists():
        done, states = torch.load(checkpoint, weights_only=True)
        for each, state in zip(stateful, states, strict=True):
            each.load_state_dict(state)
    random.seed(f"{output.name} {done}")
    parts, dev = [_read_part(folder, part) for part in shares], _read_part(folder, "dev")
    for step in range(done + 1, steps + 1):
        batch = _batch(parts, list(shares.values()))
        schedule = min(step / _WARM_UP_STEPS, 1, 0.1 + (1 - step / steps) / 0.6)
        optimizer.param_groups[0]["lr"] = peak_rate * schedule
        letters, phones = _run(heads, batch)
        loss = _ctc_loss(letters, [example.letters for example in batch])
        loss = loss + 0.5 * _ctc_loss(phones, [example.phones for example in batch])
        optimizer.zero_grad()
        loss.backward()
        nn.utils.clip_grad_norm_(heads.parameters(), 0.5)
        optimizer.step()
        with torch.no_grad():
            for kept, new in zip(average.parameters(), heads.parameters(), strict=True):
                kept.lerp_(new, max(1 - _AVERAGING, 4 / (step + 3)))
        if step % _CHECKPOINT_STEPS == 0 or step == steps:
            with replacing(checkpoint) as file:
                torch.save((step, [each.state_dict() for each in stateful]), file)
            average.save(output, moments)
            print(f"step {step}: loss {loss.item():.3f}, {_error_rates(average, dev)}", flush=True)
            parts = [_read_part(folder, part) for part in shares]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("features", type=Path)
    parser.add_argument("--parts", nargs="+", default=[], metavar="PART=SHARE")
    parser.add_argument("--start", type=Path, help="a heads file to go on from")
    parser.add_argument("--output", type=Path, default=shape.SHIPPED_HEADS)
    parser.add_argument("--steps", type=int, default=14000)
    parser.add_argument("--rate", type=float, default=2e-3, help="the peak learning rate")
    arguments = parser.parse_args()
    given = {name: float(share) for name, share in (part.split("=") for part in arguments.parts)}
    train(
        arguments.features, arguments.output, arguments.steps, given, arguments.start,
        arguments.rate,
    )  # fmt: skip
