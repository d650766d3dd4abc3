"""Language tags."""

from collections.abc import Container

__all__ = ["base_language"]


def base_language(tag: str, known: Container[str] = ()) -> str:
    """The language without its region: "en" for "en_GB", or "en-gb" if that is `known`."""
    folded = tag.lower().replace("_", "-")
    return folded if folded in known else folded.partition("-")[0]
