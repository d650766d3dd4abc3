"""Finding words and phrases in recordings."""

from sayspell.search._folders import find_recordings
from sayspell.search._index import Added, Index

__all__ = ["Added", "Index", "find_recordings"]
