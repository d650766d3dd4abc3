"""Language tags."""


def base_language(tag: str) -> str:
    """The language without its region: "en" for "en-GB"."""
    return tag.lower().replace("_", "-").partition("-")[0]
