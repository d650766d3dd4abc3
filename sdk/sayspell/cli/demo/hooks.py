"""What the page's other tabs ask for. Each takes a JSON object of strings, or a recording."""

import asyncio
import hashlib
import json
import threading
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Any

import soundfile
from aiohttp import web

from sayspell.audio import MAX_SECONDS, Audio
from sayspell.audio._voice import installed_voice
from sayspell.errors import InputError, PluginError
from sayspell.frontend import Frontend
from sayspell.search import Index
from sayspell.text.phones import parse_phones

_RATE = 16000
MOST_BYTES = 2 * _RATE * MAX_SECONDS
_LONGEST = {"text": 2000, "lang": 20, "phones": 800, "examples": 20000, "recording": 64}
_MOST_KEPT = 8


class Hooks:
    """Recordings' indexes and trained classifiers are kept in `folder`."""

    def __init__(self, frontend: Frontend, folder: Path) -> None:
        self._frontend, self._folder = frontend, folder
        self._building = threading.Lock()

    def routes(self) -> list[web.RouteDef]:
        """A POST for each hook."""
        hooks: dict[str, tuple[Callable[..., Any], str]] = {
            "normalize": (self._normalize, "text lang"),
            "stress": (self._stress, "text lang"),
            "segment": (self._segment, "text"),
            "classify": (self._classify, "text examples"),
            "search": (self._search, "text recording"),
            "say": (_say, "phones"),
        }
        return [
            web.post("/api/index", self._receive_recording),
            *(web.post(f"/api/{name}", partial(_answer, *hook)) for name, hook in hooks.items()),
        ]

    def _normalize(self, text: str, lang: str) -> object:
        return asdict(self._frontend.normalize(text, lang))

    def _stress(self, text: str, lang: str) -> object:
        return asdict(self._frontend.stress(text, lang=lang))

    def _segment(self, text: str) -> object:
        return {"words": [self._frontend.segment_spelling(word) for word in text.split()]}

    def _classify(self, text: str, examples: str) -> object:
        with self._building:
            model = self._built(examples.encode(errors="replace"), ".npz", self._train)
            return asdict(self._frontend.classify_utterance(text, model=model))

    def _train(self, examples: bytes, model: Path) -> None:
        trainer = self._frontend.trainers().get("classifier")
        if trainer is None:
            raise PluginError("no plugin trains a classifier")
        parser, table = ArgumentParser(), self._folder / "examples.tsv"
        trainer.add_arguments(parser)
        table.write_bytes(examples)
        try:
            trainer.train(
                parser.parse_args([], Namespace(data=table, output=model)), self._frontend
            )
        except InputError as error:
            raise InputError(str(error).replace(str(table), "the examples")) from None

    async def _receive_recording(self, request: web.Request) -> web.Response:
        """The body is 16-bit mono samples at 16 kHz."""
        index = await asyncio.to_thread(self._indexed, await request.read())
        return web.json_response({"recording": index.stem})

    def _indexed(self, samples: bytes) -> Path:
        if not samples:
            raise InputError("the recording holds no samples")
        with self._building:
            return self._built(samples, ".index", self._index)

    def _index(self, samples: bytes, path: Path) -> None:
        recording = self._folder / "recording.wav"
        soundfile.write(recording, Audio(samples, _RATE).samples, _RATE)
        try:
            Index(path, self._frontend, create=True).add(recording)
        finally:
            recording.unlink()

    def _search(self, text: str, recording: str) -> object:
        with self._building:
            known = {path.stem: path for path in self._folder.glob("*.index")}
            if recording not in known:
                raise InputError("that recording is no longer indexed; choose it again")
            hits = Index(known[recording], self._frontend).search(text)
        shown = ("start", "end", "confidence", "raw")
        return {"hits": [{name: getattr(hit, name) for name in shown} for hit in hits]}

    def _built(self, content: bytes, suffix: str, build: Callable[[bytes, Path], None]) -> Path:
        """The file that is made from `content`. Only the latest few of a kind are kept."""
        path = self._folder / f"{hashlib.sha256(content).hexdigest()}{suffix}"
        if not path.exists():
            older = sorted(self._folder.glob(f"*{suffix}"), key=lambda old: -old.stat().st_mtime)
            for old in older[_MOST_KEPT - 1 :]:
                old.unlink()
            try:
                build(content, path)
            except BaseException:
                path.unlink(missing_ok=True)
                raise
        return path


def _say(phones: str) -> bytes:
    """16-bit mono samples at 16 kHz."""
    if not (parsed := parse_phones(phones)):
        raise InputError("there are no phones to say")
    return installed_voice(for_phones=True).say_phones(parsed).resampled(_RATE).pcm16()


async def _answer(hook: Callable[..., Any], fields: str, request: web.Request) -> web.Response:
    try:
        given = json.loads(await request.read())
    except (ValueError, RecursionError):
        given = None
    values = {name: given.get(name) if isinstance(given, dict) else None for name in fields.split()}
    for name, value in values.items():
        if not isinstance(value, str):
            raise InputError(f"the request must be a JSON object with the string {name!r}")
        if len(value) > _LONGEST[name]:
            raise InputError(f"the {name} may have at most {_LONGEST[name]} characters")
    answer = await asyncio.to_thread(hook, **values)
    return web.Response(body=answer) if isinstance(answer, bytes) else web.json_response(answer)
