"""OpenAI's Whisper checkpoints, converted for faster-whisper."""

from pathlib import Path

from huggingface_hub import hf_hub_download


def converted_whisper(work: Path, size: str = "base") -> Path:
    """The folder of an int8 model, which is made on first use."""
    name, folder = f"openai/whisper-{size}", work / f"faster-whisper-{size}"
    if not folder.exists():
        from ctranslate2.converters import TransformersConverter

        TransformersConverter(name).convert(str(folder), quantization="int8")
        tokenizer = Path(hf_hub_download(name, "tokenizer.json"))
        (folder / "tokenizer.json").write_bytes(tokenizer.read_bytes())
    return folder
