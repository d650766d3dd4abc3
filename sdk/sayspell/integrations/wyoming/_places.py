"""Sharing a full server's connections among its peers."""

import logging
import time
from collections import Counter
from collections.abc import Collection

from sayspell.integrations.wyoming._connection import Connection

_LOG_SECONDS = 10

_log = logging.getLogger("sayspell.wyoming")


class Places:
    """Says who makes way for a new client, and logs that the server is full."""

    def __init__(self) -> None:
        self._logged = -float("inf")

    def to_drop(self, served: Collection[Connection], peer: str) -> Connection | None:
        """An idle connection of the peer that holds the most, or else one over its fair share."""
        held = Counter(connection.peer for connection in served)
        choices = [each for each in served if each.is_idle] or [
            each for each in served if held[each.peer] > held[peer] + 1
        ]
        dropped = min(choices, key=lambda each: (-held[each.peer], each.used_at), default=None)
        if (now := time.monotonic()) - self._logged > _LOG_SECONDS:
            self._logged = now
            holder, count = held.most_common(1)[0]
            outcome = f"dropped one of {dropped.peer} for" if dropped else "refused"
            _log.warning(
                "sayspell: all %d connections are taken, %d by %s; %s %s",
                len(served), count, holder, outcome, peer,
            )  # fmt: skip
        return dropped
