"""A Wyoming server, for Home Assistant and Rhasspy."""

from sayspell.extras import needing

with needing("wyoming"):
    from sayspell.integrations.wyoming._limits import Limits
    from sayspell.integrations.wyoming._server import serve

__all__ = ["Limits", "serve"]
