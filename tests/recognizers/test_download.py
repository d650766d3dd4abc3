"""The hub's real client, against a hub on loopback that fails as it is told to."""

import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from huggingface_hub import constants

from sayspell.recognizer import RecognizerUnavailable
from sayspell_recognizers.whisper_ctc.download import download

WEIGHTS = b"weights"


class Hub(BaseHTTPRequestHandler):
    def do_HEAD(self):
        status = self.server.statuses.pop(0) if self.server.statuses else 200
        self.send_response(status)
        self.send_header("Content-Length", str(len(WEIGHTS)))
        self.send_header("ETag", '"weights"')
        self.send_header("X-Repo-Commit", "a" * 40)
        if status == 429:
            self.send_header("Retry-After", "7")
        self.end_headers()

    def do_GET(self):
        if not self.path.startswith("/some/model/"):
            self.send_error(404)
            return
        self.do_HEAD()
        self.wfile.write(WEIGHTS)

    def log_message(self, *_):
        return None


@pytest.fixture
def waits(monkeypatch):
    seconds = []
    monkeypatch.setattr("time.sleep", seconds.append)
    return seconds


@pytest.fixture
def fetch(tmp_path, monkeypatch, waits):
    """Download from a hub whose first answers have these statuses."""
    with ThreadingHTTPServer(("127.0.0.1", 0), Hub) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        address = f"http://127.0.0.1:{server.server_port}"
        template = address + "/{repo_id}/resolve/{revision}/{filename}"
        monkeypatch.setattr(constants, "ENDPOINT", address)
        monkeypatch.setattr(constants, "HUGGINGFACE_CO_URL_TEMPLATE", template)
        monkeypatch.setattr(constants, "HF_HUB_CACHE", str(tmp_path))
        monkeypatch.setattr(constants, "HF_HUB_OFFLINE", False)
        monkeypatch.setenv("NO_PROXY", "127.0.0.1")

        def run(*statuses):
            server.statuses = list(statuses)
            path = download("some/model", "file", megabytes=1, again=False, advice="Go offline")
            assert not server.statuses
            return path

        yield run
        server.shutdown()


@pytest.mark.parametrize("statuses", [[503], [200, 503], [200, 200, 503], [502, 500, 200, 504]])
def test_a_passing_failure_of_any_request_is_waited_out(fetch, statuses):
    assert fetch(*statuses).read_bytes() == WEIGHTS


def test_the_hub_may_say_how_long_to_wait(fetch, waits, capsys):
    assert fetch(429).read_bytes() == WEIGHTS and waits == [7]
    assert "answered 429; trying again in 7 s" in capsys.readouterr().err


@pytest.mark.parametrize(("status", "expected"), [(503, [1, 2, 4, 8, 8]), (404, [])])
def test_a_lasting_failure_is_named(fetch, waits, status, expected):
    with pytest.raises(RecognizerUnavailable, match=f"the hub answered {status}. Go offline"):
        fetch(*[status] * 6)
    assert waits == expected
