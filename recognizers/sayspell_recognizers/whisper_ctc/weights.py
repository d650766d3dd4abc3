"""Getting Whisper's weights, and keeping their conversion in the user's cache."""

import hashlib
import logging
import sys
import warnings
import zlib
from pathlib import Path

from sayspell import InputError, ModelError, SayspellWarning
from sayspell.files import cache_folder, replacing
from sayspell.modelfile import Arrays
from sayspell.recognizer import RecognizerUnavailable

_REPOSITORY, _FILE, _MEGABYTES = "openai/whisper-base", "model.safetensors", 290
_PREFIX = "model.encoder."
# The heads fit these weights only. They are hashed at half precision, as they were published.
_FINGERPRINT = "063d1ede86ffd383258859e1c8500a0bac1267d74db1080beb1f00a53801f0f1"
_CONVERTED = "whisper-base-encoder-1.onnx.crc"
_HOW_TO_NAME = (
    f"To work offline, name a folder that holds {_FILE} of {_REPOSITORY}, with "
    "--recognizer-model or SAYSPELL_WHISPER_MODEL"
)


def converted_encoder(folder: Path | None) -> bytes:
    """The encoder as int8 ONNX. A cached copy that is missing or damaged is made anew."""
    if folder is not None and not (folder / _FILE).is_file():
        raise ModelError(f"{folder}: not a folder with {_FILE} of {_REPOSITORY}")
    cached = cache_folder() / _CONVERTED
    if graph := _read_checked(cached):
        return graph

    from sayspell_recognizers.whisper_ctc.graph import encoder_graph

    graph = encoder_graph(
        _downloaded_weights() if folder is None else _read_weights(folder / _FILE)
    )
    try:
        cached.parent.mkdir(parents=True, exist_ok=True)
        with replacing(cached) as file:
            file.write(graph)
            file.write(_checksum(graph))
    except (OSError, InputError) as error:
        message = (
            f"the converted model cannot be kept ({error}); set SAYSPELL_CACHE to another folder"
        )
        warnings.warn(message, SayspellWarning, stacklevel=2)
    return graph


def _checksum(graph: bytes) -> bytes:
    return zlib.crc32(graph).to_bytes(4, "big")


def _read_checked(path: Path) -> bytes | None:
    try:
        content = path.read_bytes()
    except OSError:
        return None
    graph = content[:-4]
    return graph if _checksum(graph) == content[-4:] else None


def _downloaded_weights() -> Arrays:
    from huggingface_hub import try_to_load_from_cache

    found = try_to_load_from_cache(_REPOSITORY, _FILE)
    if isinstance(found, str):
        try:
            return _read_weights(Path(found))
        except ModelError as error:
            warnings.warn(f"{error}; downloading it again", SayspellWarning, stacklevel=2)
    return _read_weights(_download(again=isinstance(found, str)))


def _download(again: bool) -> Path:
    """The hub's client shows progress, and puts a file in its cache only once it is whole."""
    import huggingface_hub

    logger = logging.getLogger("huggingface_hub")
    level = logger.level
    logger.setLevel(logging.ERROR)
    try:
        # Asked first, because a download retries for half a minute before it gives up.
        huggingface_hub.get_hf_file_metadata(huggingface_hub.hf_hub_url(_REPOSITORY, _FILE))
        print(f"sayspell: downloading {_REPOSITORY} ({_MEGABYTES} MB), once", file=sys.stderr)
        return Path(huggingface_hub.hf_hub_download(_REPOSITORY, _FILE, force_download=again))
    except Exception as error:  # which errors it raises depends on its version's HTTP library
        raise RecognizerUnavailable(
            f"{_REPOSITORY} is not cached and cannot be downloaded: no network, or no answer from "
            f"the hub ({type(error).__name__}). {_HOW_TO_NAME}"
        ) from error
    finally:
        logger.setLevel(level)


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
