import os
import subprocess
import sys
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import numpy as np
import pytest
from huggingface_hub import hf_hub_download
from safetensors.numpy import save_file

from sayspell import ModelError, SayspellWarning
from sayspell.models.modelfile import open_model
from sayspell_recognizers.whisper_ctc.shape import HEADS_KIND, HEADS_VERSION, SHIPPED_HEADS
from sayspell_recognizers.whisper_ctc.weights import converted_encoder, converted_heads
from tests.speech import SPELLED


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("SAYSPELL_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture(scope="module")
def folder():
    return Path(hf_hub_download("openai/whisper-base", "model.safetensors")).parent


def learn(tmp_path, *arguments, **environment):
    environment = os.environ | {"HF_HUB_CACHE": str(tmp_path / "hub")} | environment
    command = [sys.executable, "-m", "sayspell", "learn", SPELLED, *arguments]
    return subprocess.run(command, capture_output=True, text=True, env=environment)


def test_offline_it_says_so_and_falls_back(tmp_path, cache):
    result = learn(tmp_path, HF_HUB_OFFLINE="1")
    assert result.stdout.startswith("kowalski ")
    (warning,) = result.stderr.splitlines()
    assert all(
        part in warning for part in ("no network", "--recognizer-model", "back to pocketsphinx")
    )

    asked_for = learn(tmp_path, "--recognizer", "whisper_ctc", HF_HUB_OFFLINE="1")
    assert (asked_for.returncode, asked_for.stdout) == (1, "")


def test_offline_with_a_named_folder(tmp_path, cache, folder):
    result = learn(tmp_path, HF_HUB_OFFLINE="1", SAYSPELL_WHISPER_MODEL=str(folder))
    assert (result.stdout.split()[0], result.stderr) == ("kowalski", "")


def test_a_broken_download_leaves_no_broken_cache(tmp_path, cache, folder):
    weights = (folder / "model.safetensors").read_bytes()

    class Hub(BaseHTTPRequestHandler):
        is_down = True

        def do_HEAD(self):
            self.send_response(200)
            self.send_header("Content-Length", str(len(weights)))
            self.send_header("ETag", '"weights"')
            self.send_header("X-Repo-Commit", "a" * 40)
            self.end_headers()

        def do_GET(self):
            if Hub.is_down and self.server.has_sent:
                return self.send_error(404)
            self.do_HEAD()
            self.server.has_sent = True
            return self.wfile.write(weights[: 2**24] if Hub.is_down else weights)

    with ThreadingHTTPServer(("127.0.0.1", 0), Hub) as server:
        server.has_sent = False
        threading.Thread(target=server.serve_forever, daemon=True).start()
        hub = {"HF_ENDPOINT": f"http://127.0.0.1:{server.server_port}", "NO_PROXY": "127.0.0.1"}
        broken = learn(tmp_path, **hub)
        Hub.is_down = False
        mended = learn(tmp_path, **hub)
        server.shutdown()
    assert "back to pocketsphinx" in broken.stderr
    assert "290 MB" in mended.stderr
    assert "pocketsphinx" not in mended.stderr
    assert mended.stdout.startswith("kowalski ")


def test_a_damaged_conversion_is_made_anew(cache, folder):
    graph = converted_encoder(folder)
    (cached,) = cache.iterdir()
    whole = cached.read_bytes()
    cached.write_bytes(whole[:-1000])
    assert converted_encoder(folder) == graph
    assert cached.read_bytes() == whole


def test_the_cached_heads_follow_their_file(tmp_path, cache):
    path = tmp_path / "heads.npz"
    path.write_bytes(SHIPPED_HEADS.read_bytes())
    shipped = converted_heads(path)
    with open_model(path, HEADS_KIND, HEADS_VERSION) as file:
        file.arrays["letters.bias"][0] += 1
    file.save(path)
    assert converted_heads(path) != shipped == converted_heads(SHIPPED_HEADS)
    path.write_bytes(b"not heads")
    with pytest.raises(ModelError, match=r"heads\.npz: not a sayspell model"):
        converted_heads(path)


def test_a_cache_that_cannot_be_written_to_is_reported_once(cache, folder):
    cache.write_text("a file in the folder's place")
    with pytest.warns(SayspellWarning, match="set SAYSPELL_CACHE") as caught:
        assert converted_encoder(folder) and converted_heads(SHIPPED_HEADS)
    assert len(caught) == 1


def test_other_weights_are_refused(tmp_path, cache):
    path = tmp_path / "model.safetensors"
    save_file({"model.encoder.conv1.weight": np.zeros(3, np.float32)}, path)
    with pytest.raises(ModelError, match="not the weights of openai/whisper-base"):
        converted_encoder(tmp_path)
    path.write_bytes(path.read_bytes()[:-5])
    with pytest.raises(ModelError, match="truncated"):
        converted_encoder(tmp_path)
    assert not cache.exists()
