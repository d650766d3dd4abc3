"""Writes the ONNX graphs of the encoder and the heads straight from their weights."""

import sys
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from onnx import TensorProto, helper, numpy_helper

from sayspell.models.modelfile import Arrays
from sayspell_recognizers.whisper_ctc.shape import DILATIONS, TAPPED_LAYERS

_RUNTIME = "com.microsoft"
_ATTENTION_HEADS = 8
# Seven bits: processors without VNNI overflow on full eight-bit products.
_LARGEST_WEIGHT = 63


class _Graph:
    """Collects nodes. Values are named by strings; arrays become constants."""

    def __init__(self, weights: Arrays) -> None:
        self.weights = weights
        self.nodes: list[Any] = []
        self.constants: list[Any] = []

    def add(self, operator: str, *inputs: str | NDArray[Any], **attributes: Any) -> str:
        names = [name if isinstance(name, str) else self._constant(name) for name in inputs]
        output = f"value{len(self.nodes)}"
        self.nodes.append(helper.make_node(operator, names, [output], **attributes))
        return output

    def parameters(self, layer: str) -> tuple[NDArray[np.float32], NDArray[np.float32]]:
        weight = self.weights[f"{layer}.weight"].astype(np.float32)
        bias = self.weights.get(f"{layer}.bias", np.zeros(len(weight)))
        return weight, bias.astype(np.float32)

    def linear(self, value: str, layer: str) -> str:
        weight, bias = self.parameters(layer)
        return self.add("Add", self.add("MatMul", value, weight.T), bias)

    def linear_int8(self, value: str, layer: str, by_frame: bool = False) -> str:
        """`by_frame` scales each frame alone, for inputs where a few frames dwarf the others."""
        weight, bias = self.parameters(layer)
        if weight.ndim == 3:  # a convolution, of frames that are side by side
            weight = weight.transpose(0, 2, 1).reshape(len(weight), -1)
        scales = np.maximum(np.abs(weight).max(axis=1), 1e-8) / _LARGEST_WEIGHT
        product = np.round(weight.T / scales).astype(np.int8), scales
        if not by_frame:
            return self.add("DynamicQuantizeMatMul", value, *product, "", bias, domain=_RUNTIME)
        peaks = self.add("ReduceMax", self.add("Abs", value), axes=[-1])
        scaled = self.add("Div", value, peaks)
        result = self.add("DynamicQuantizeMatMul", scaled, *product, domain=_RUNTIME)
        return self.add("Add", self.add("Mul", result, peaks), bias)

    def convolve(self, value: str, layer: str, **attributes: Any) -> str:
        weight, bias = self.parameters(layer)
        return self.add("Conv", value, weight, bias, pads=[1, 1], **attributes)

    def with_neighbours(self, value: str, distance: int) -> str:
        """Each frame between those `distance` before and after it, or zeros past the ends."""
        padded = self.add("Pad", value, np.array([0, distance, 0] * 2))
        before, after = (
            self.add("Slice", padded, np.array([start]), np.array([end]), np.array([1]))
            for start, end in ((0, -2 * distance), (2 * distance, sys.maxsize))
        )
        return self.add("Concat", before, value, after, axis=2)

    def normalize(self, value: str, layer: str) -> str:
        return self.add("LayerNormalization", value, *self.parameters(layer))

    def gelu(self, value: str) -> str:
        return self.add("Gelu", value, domain=_RUNTIME)

    def swap_axes(self, value: str) -> str:
        return self.add("Transpose", value, perm=[0, 2, 1])

    def serialized(self, outputs: Sequence[str]) -> bytes:
        def described(name: str) -> Any:
            return helper.make_tensor_value_info(name, TensorProto.FLOAT, [1, None, None])

        ends = [described("input")], [described(name) for name in outputs]
        graph = helper.make_graph(self.nodes, "sayspell", *ends, self.constants)
        opsets = [helper.make_opsetid("", 17), helper.make_opsetid(_RUNTIME, 1)]
        return bytes(
            helper.make_model(graph, opset_imports=opsets, ir_version=8).SerializeToString()
        )

    def _constant(self, array: NDArray[Any]) -> str:
        self.constants.append(numpy_helper.from_array(array, f"constant{len(self.constants)}"))
        return str(self.constants[-1].name)


def encoder_graph(weights: Arrays) -> bytes:
    """Whisper's encoder in int8: (1, bands, frames) in, (1, frames / 2, FEATURES) out."""
    graph = _Graph(weights)
    value = graph.gelu(graph.convolve("input", "conv1"))
    value = graph.swap_axes(graph.gelu(graph.convolve(value, "conv2", strides=[2])))
    length = graph.add("Shape", value, start=1, end=2)
    table = weights["embed_positions.weight"].astype(np.float32)
    value = graph.add("Add", value, graph.add("Slice", table, np.array([0]), length))
    taps = []
    for number in range(max(TAPPED_LAYERS)):
        layer = f"layers.{number}"
        normalized = graph.normalize(value, f"{layer}.self_attn_layer_norm")
        parts = [graph.linear_int8(normalized, f"{layer}.self_attn.{part}_proj") for part in "qkv"]
        attended = graph.add(
            "MultiHeadAttention", *parts, num_heads=_ATTENTION_HEADS, domain=_RUNTIME
        )
        value = graph.add("Add", value, graph.linear_int8(attended, f"{layer}.self_attn.out_proj"))
        normalized = graph.normalize(value, f"{layer}.final_layer_norm")
        hidden = graph.gelu(graph.linear_int8(normalized, f"{layer}.fc1"))
        value = graph.add("Add", value, graph.linear_int8(hidden, f"{layer}.fc2", by_frame=True))
        if number + 1 in TAPPED_LAYERS:
            taps.append(graph.add("LayerNormalization", value, np.ones(table.shape[1], np.float32)))
    return graph.serialized([graph.add("Concat", *taps, axis=2)])


def heads_graph(weights: Arrays) -> bytes:
    """The heads: the encoder's output in, log probabilities of tokens and of phones out."""
    graph = _Graph(weights)
    value = graph.linear("input", "project")  # int8 here would cost ten times the precision
    for number, dilation in enumerate(DILATIONS):
        frames = graph.with_neighbours(graph.normalize(value, f"norms.{number}"), dilation)
        value = graph.add("Add", value, graph.gelu(graph.linear_int8(frames, f"blocks.{number}")))
    value = graph.normalize(value, "last_norm")
    return graph.serialized(
        [
            graph.add("LogSoftmax", graph.linear(value, head), axis=2)
            for head in ("letters", "phones")
        ]
    )
