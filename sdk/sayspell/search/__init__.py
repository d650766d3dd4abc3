"""Finding words and phrases in recordings."""

from sayspell.search._folders import find_recordings
from sayspell.search._index import Index

__all__ = ["Index", "find_recordings"]
