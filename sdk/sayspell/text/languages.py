"""Language tags."""

from collections.abc import Container

__all__ = ["base_language"]


def base_language(tag: str, known: Container[str] = ()) -> str:
    """A tag's language: "en" for "en_GB". If "en-gb" is in `known`, the region is kept."""
    folded = tag.lower().replace("_", "-")
    return folded if folded in known else folded.partition("-")[0]
