"""The demo's web server. It answers only this machine, and only its own page."""

import errno
import os
import re
import socket
import sys
import tempfile
import threading
import webbrowser
from collections.abc import AsyncIterator
from pathlib import Path

from aiohttp import web
from aiohttp.typedefs import Handler

from sayspell.cli.demo.conversation import Conversations
from sayspell.cli.demo.hooks import MOST_BYTES, Hooks
from sayspell.errors import InputError, SayspellError
from sayspell.frontend import Frontend

_PAGE = Path(__file__).with_name("page")
# Not left to `mimetypes`: Windows may call a script text/plain, which browsers refuse to run.
_TYPES = {
    ".html": "text/html; charset=utf-8",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
    ".mp3": "audio/mpeg",
    ".csv": "text/plain; charset=utf-8",
}
# Any port, so that a forwarded one works. It is the name that defeats DNS rebinding.
_OWN_HOST = re.compile(r"(127\.0\.0\.1|localhost|\[::1\])(:\d+)?", re.IGNORECASE)
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
        "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-cache",
}


def listen(port: int) -> socket.socket:
    """A socket on the loopback interface. Port 0 is any free one."""
    if not 0 <= port <= 65535:
        raise InputError(f"a port lies between 0 and 65535, not {port}")
    try:
        return socket.create_server(("127.0.0.1", port))
    except OSError as error:
        is_busy = error.errno == errno.EADDRINUSE
        cause = "is in use" if is_busy else f"is refused ({os.strerror(error.errno or 0).lower()})"
        raise InputError(
            f"port {port} {cause}; choose another with --port, or any free one with --port 0"
        ) from None


def open_page(url: str) -> None:
    """Open the user's browser, unless there is no screen and it would take over the terminal."""
    if sys.platform != "linux" or {"DISPLAY", "WAYLAND_DISPLAY", "BROWSER"} & set(os.environ):
        threading.Thread(target=webbrowser.open, args=[url], daemon=True).start()


def serve(listener: socket.socket, frontend: Frontend, *, store: bool) -> None:
    """Serve until the process is interrupted or terminated."""
    app = application(frontend, store=store)
    web.run_app(app, sock=listener, print=None, access_log=None, shutdown_timeout=1)


def application(frontend: Frontend, *, store: bool = True) -> web.Application:
    """The page, the dialogue and the other hooks. Without `store`, the lexicon is only read."""
    app = web.Application(middlewares=[_own_page_only, _plain_errors], client_max_size=MOST_BYTES)
    folder = tempfile.TemporaryDirectory(prefix="sayspell-demo-")
    app.router.add_routes(Conversations(frontend, store).routes())
    app.router.add_routes(Hooks(frontend, Path(folder.name)).routes())
    for name in ("", *(file.name for file in _PAGE.iterdir() if file.suffix in _TYPES)):
        app.router.add_get(f"/{name}", _file)

    async def remove_uploads(_: web.Application) -> AsyncIterator[None]:
        with folder:
            yield

    app.cleanup_ctx.append(remove_uploads)
    app.on_response_prepare.append(_add_headers)
    return app


async def _file(request: web.Request) -> web.StreamResponse:
    path = _PAGE / (request.path.lstrip("/") or "index.html")
    return web.FileResponse(path, headers={"Content-Type": _TYPES[path.suffix]})


async def _add_headers(_: web.Request, response: web.StreamResponse) -> None:
    response.headers.update(_HEADERS)


@web.middleware
async def _own_page_only(request: web.Request, handler: Handler) -> web.StreamResponse:
    host = request.headers.get("Host", "")
    if not _OWN_HOST.fullmatch(host):
        return _error("open the demo at 127.0.0.1 or localhost", 403)
    # Browsers name the origin of every WebSocket and POST. Programs such as curl name none.
    if request.headers.get("Origin", f"http://{host}") != f"http://{host}":
        return _error("only the demo's own page may use it", 403)
    return await handler(request)


@web.middleware
async def _plain_errors(request: web.Request, handler: Handler) -> web.StreamResponse:
    try:
        return await handler(request)
    except web.HTTPRequestEntityTooLarge:
        return _error(f"a request may hold at most {MOST_BYTES} bytes", 413)
    except SayspellError as error:
        return _error(str(error), 400 if isinstance(error, InputError) else 503)


def _error(message: str, status: int) -> web.Response:
    return web.json_response({"error": message}, status=status)
