"""Getting Whisper's weights and the heads', as graphs to run."""

import hashlib
import warnings
from pathlib import Path

from sayspell import ModelError, SayspellWarning
from sayspell.models.diskcache import Pieces, kept_bytes, named_after
from sayspell.models.modelfile import Arrays, open_model
from sayspell.recognizer import PHONE_TOKENS
from sayspell.text import spoken
from sayspell_recognizers.whisper_ctc.download import download
from sayspell_recognizers.whisper_ctc.shape import DILATIONS, HEADS_KIND, HEADS_VERSION

_REPOSITORY, _FILE, _MEGABYTES = "openai/whisper-base", "model.safetensors", 290
_PREFIX = "model.encoder."
# The heads fit these weights only. They are hashed at half precision, as they were published.
_FINGERPRINT = "063d1ede86ffd383258859e1c8500a0bac1267d74db1080beb1f00a53801f0f1"
# Each number goes up when its graph is written differently.
_CONVERTED, _CONVERTED_HEADS = "whisper-base-encoder-1", "whisper-ctc-heads-2"
_HOW_TO_NAME = (
    f"To work offline, name a folder that holds {_FILE} of {_REPOSITORY}, with "
    "--recognizer-model or SAYSPELL_WHISPER_MODEL"
)


def converted_encoder(folder: Path | None) -> bytes:
    """The encoder as int8 ONNX."""
    if folder is not None and not (folder / _FILE).is_file():
        raise ModelError(f"{folder}: not a folder with {_FILE} of {_REPOSITORY}")

    def convert() -> Pieces:
        from sayspell_recognizers.whisper_ctc.graph import encoder_graph

        weights = _downloaded_weights() if folder is None else _read_weights(folder / _FILE)
        return [encoder_graph(weights)]

    def warn(error: Exception) -> None:
        message = (
            f"the converted model cannot be kept ({error}); set SAYSPELL_CACHE to another folder"
        )
        warnings.warn(message, SayspellWarning, stacklevel=2)

    return bytes(kept_bytes(f"{_CONVERTED}.onnx", convert, warn))


def converted_heads(path: Path) -> bytes:
    """The heads as ONNX. The cached copy is named after all that it is made from."""

    def convert() -> Pieces:
        from sayspell_recognizers.whisper_ctc.graph import heads_graph

        with open_model(path, HEADS_KIND, HEADS_VERSION) as file:
            tokens = spoken.TOKENS if file.version == 1 else spoken.KEYWORD_TOKENS
            if file.settings != {"letters": list(tokens), "phones": list(PHONE_TOKENS)}:
                raise ValueError("the heads were trained for other tokens")
            return [heads_graph(file.arrays)]

    name = named_after(_CONVERTED_HEADS, path, spoken.KEYWORD_TOKENS, PHONE_TOKENS, DILATIONS)
    return bytes(kept_bytes(f"{name}.onnx", convert))


def _downloaded_weights() -> Arrays:
    from huggingface_hub import try_to_load_from_cache

    found = try_to_load_from_cache(_REPOSITORY, _FILE)
    if isinstance(found, str):
        try:
            return _read_weights(Path(found))
        except ModelError as error:
            warnings.warn(f"{error}; downloading it again", SayspellWarning, stacklevel=2)
    again = isinstance(found, str)
    path = download(_REPOSITORY, _FILE, megabytes=_MEGABYTES, again=again, advice=_HOW_TO_NAME)
    return _read_weights(path)


def _read_weights(path: Path) -> Arrays:
    import safetensors

    try:
        with safetensors.safe_open(path, "numpy") as file:
            names = sorted(name for name in file.keys() if name.startswith(_PREFIX))  # noqa: SIM118
            weights = {name[len(_PREFIX) :]: file.get_tensor(name).astype("<f2") for name in names}
    except (safetensors.SafetensorError, OSError, TypeError) as error:
        raise ModelError(f"{path}: truncated, or not a safetensors file ({error})") from None
    digest = hashlib.sha256()
    for weight in weights.values():
        digest.update(weight.tobytes())
    if digest.hexdigest() != _FINGERPRINT:
        raise ModelError(f"{path}: these are not the weights of {_REPOSITORY}")
    return weights
