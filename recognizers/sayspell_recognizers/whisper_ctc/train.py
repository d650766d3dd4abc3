"""Train the heads on cached features. A stopped run resumes. Needs PyTorch.

python -m sayspell_recognizers.whisper_ctc.train work/features
"""

import argparse
import random
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import torch
from rapidfuzz.distance import Levenshtein
from torch import Tensor, nn
from torch.nn import functional

from sayspell.io.files import replacing
from sayspell.models.modelfile import ModelFile
from sayspell.recognizer import PHONE_TOKENS
from sayspell.text import spoken
from sayspell_recognizers.whisper_ctc import shape
from sayspell_recognizers.whisper_ctc.shape import DILATIONS, FEATURES, WIDTH
from sayspell_recognizers.whisper_ctc.shards import STEPS_PER_DEVIATION, Example, read_shard

_BATCH_FRAMES = 3072
_PEAK_RATE = 2e-3
_DROPOUT = 0.15
_CHECKPOINT_STEPS = 1000
# Lone words are short, and would hardly count otherwise. The last stage has the most voices.
_COPIES = {"train": 1, "words": 3, "varied": 3}


class Heads(nn.Module):
    """Dilated convolutions that both heads share. `graph.heads_graph` is its twin for inference."""

    def __init__(self) -> None:
        super().__init__()
        self.project = nn.Linear(FEATURES, WIDTH)
        self.norms = nn.ModuleList(nn.LayerNorm(WIDTH) for _ in DILATIONS)
        # A product over three shifted copies is much faster on a CPU than Conv1d.
        self.blocks = nn.ModuleList(nn.Linear(3 * WIDTH, WIDTH) for _ in DILATIONS)
        self.last_norm = nn.LayerNorm(WIDTH)
        self.letters = nn.Linear(WIDTH, len(spoken.TOKENS) + 1)
        self.phones = nn.Linear(WIDTH, len(PHONE_TOKENS) + 1)
        # Drawing fresh dropout masks would cost as much as the products.
        self._masks = ((torch.rand(2**23) > _DROPOUT) / (1 - _DROPOUT)).bfloat16()

    def forward(self, features: Tensor, in_example: Tensor) -> tuple[Tensor, Tensor]:
        value = self.project(self._dropped(features))
        for norm, block, reach in zip(self.norms, self.blocks, DILATIONS, strict=True):
            normalized = norm(value) * in_example
            shifted = torch.cat(
                [normalized.roll(reach, 0), normalized, normalized.roll(-reach, 0)], 1
            )
            value = value + self._dropped(functional.gelu(block(shifted)))
        value = self.last_norm(value)
        return self.letters(value).float().log_softmax(1), self.phones(value).float().log_softmax(1)

    def _dropped(self, value: Tensor) -> Tensor:
        if not self.training:
            return value
        start = random.randrange(len(self._masks) - value.numel())
        return value * self._masks[start : start + value.numel()].view_as(value)

    def save(self, path: Path, moments: np.ndarray) -> None:
        """Write a model file whose first layer also standardizes the features."""
        arrays = {name: weight.numpy().copy() for name, weight in self.state_dict().items()}
        arrays["project.weight"] /= moments[1]
        arrays["project.bias"] -= arrays["project.weight"] @ moments[0]
        for number in range(len(DILATIONS)):
            name = f"blocks.{number}.weight"
            arrays[name] = arrays[name].reshape(WIDTH, 3, WIDTH).transpose(0, 2, 1)
        halved = {name: array.astype(np.float16, order="C") for name, array in arrays.items()}
        tokens = {"letters": spoken.TOKENS, "phones": PHONE_TOKENS}
        ModelFile(shape.HEADS_KIND, shape.HEADS_VERSION, tokens, halved).save(path)


def _run(heads: Heads, examples: Sequence[Example]) -> list[list[Tensor]]:
    """Each head's output for each example. They run end to end, with a gap between any two."""
    sizes = [size for example in examples for size in (len(example.features), max(DILATIONS))]
    sizes[-1] += -sum(sizes) % 256  # few shapes, so that the kernels for each are made once
    steps, in_example = np.zeros((sum(sizes), FEATURES), np.int8), torch.zeros(sum(sizes), 1)
    for example, start in zip(examples, np.cumsum([0, *sizes])[::2], strict=False):
        steps[start : start + len(example.features)] = example.features
        in_example[start : start + len(example.features)] = 1
    with torch.autocast("cpu", torch.bfloat16):
        features = torch.from_numpy(steps).bfloat16().div_(STEPS_PER_DEVIATION)
        return [list(output.split(sizes)[::2]) for output in heads(features, in_example.bfloat16())]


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
    heads.eval()
    for example in examples:
        with torch.no_grad():
            outputs = _run(heads, [example])
        for head, labels in enumerate((example.letters, example.phones)):
            path = outputs[head][0].argmax(1).unique_consecutive()
            if labels is not None:
                errors[head] += Levenshtein.distance(path[path > 0].tolist(), labels)
                totals[head] += len(labels)
    heads.train()
    return "token errors {:.1%}, phone errors {:.1%}".format(*errors / totals)


def _read_examples(folder: Path) -> list[Example]:
    return [
        example
        for stage, copies in _COPIES.items()
        for path in sorted(folder.glob(f"{stage}-*.json"))
        for example in list(read_shard(path)) * copies
    ]


def train(folder: Path, output: Path, steps: int) -> None:
    """Train from the shards in `folder`, taking up new ones at each checkpoint."""
    torch.manual_seed(0)
    heads = Heads()
    optimizer = torch.optim.AdamW(
        heads.parameters(), betas=(0.9, 0.98), weight_decay=0.1, fused=True
    )
    checkpoint, done = folder / "checkpoint.pt", 0
    if checkpoint.exists():
        done, weights, optimizer_state = torch.load(checkpoint, weights_only=True)
        heads.load_state_dict(weights)
        optimizer.load_state_dict(optimizer_state)
    random.seed(done)
    examples, dev = _read_examples(folder), list(read_shard(folder / "dev.json"))
    for step in range(done + 1, steps + 1):
        batch = [random.choice(examples)]
        while sum(len(example.features) for example in batch) < _BATCH_FRAMES:
            batch.append(random.choice(examples))
        optimizer.param_groups[0]["lr"] = _PEAK_RATE * min(step / 300, 1, (1 - step / steps) / 0.6)
        letters, phones = _run(heads, batch)
        loss = _ctc_loss(letters, [example.letters for example in batch])
        loss = loss + 0.5 * _ctc_loss(phones, [example.phones for example in batch])
        optimizer.zero_grad()
        loss.backward()
        nn.utils.clip_grad_norm_(heads.parameters(), 0.5)
        optimizer.step()
        if step % _CHECKPOINT_STEPS == 0 or step == steps:
            with replacing(checkpoint) as file:
                torch.save((step, heads.state_dict(), optimizer.state_dict()), file)
            heads.save(output, np.load(folder / "moments.npy"))
            print(f"step {step}: loss {loss.item():.3f}, {_error_rates(heads, dev)}", flush=True)
            examples = _read_examples(folder)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("features", type=Path)
    parser.add_argument("--output", type=Path, default=shape.SHIPPED_HEADS)
    parser.add_argument("--steps", type=int, default=14000)
    arguments = parser.parse_args()
    train(arguments.features, arguments.output, arguments.steps)
