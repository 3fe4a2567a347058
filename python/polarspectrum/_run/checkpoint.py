"""The checkpoint file: a run's state as versioned JSON with a checksum."""

from __future__ import annotations

import hashlib
import json
import os
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from .._support.arguments import shown
from .._support.atomic import real_path, write_atomically
from .._support.messages import Argument, Message, message_of
from .._version import __version__
from .errors import CheckpointError

FORMAT = "polarspectrum-checkpoint"
VERSION = 1
MAX_BYTES = 1 << 28
SAVE_SECONDS = 0.8  # and the rest of a slice: about a second
MAX_COST = 0.015  # of the running time; slow disks get fewer saves


def is_checkpoint(path: Path) -> bool:
    with suppress(OSError), path.open("rb") as stream:
        return f'"{FORMAT}"'.encode() in stream.read(100)
    return False


class Checkpoint:
    def __init__(self, path: str | os.PathLike[str]) -> None:
        if not isinstance(path, str | os.PathLike):
            raise TypeError(
                Message(Argument("checkpoint"), f" must be the path of a file, not {shown(path)}")
            )
        self._path = Path(path).absolute()  # another thread may change directory
        self._name = os.fspath(path)
        self.is_new = not self._path.exists()
        self.next_save = 0.0
        self._last_cost = 0.0
        self._held: object = None  # the run in the file, without the release that wrote it

    def load(self, restore: Callable[[Any], None]) -> None:
        try:
            run = self._read()
            run.pop("polarspectrum_version", None)
            restore(run)
            self._held = run
        except CheckpointError as error:
            raise self._refusal(message_of(error)) from None
        except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError) as error:
            raise self._refusal(f"is damaged ({type(error).__name__}: {error})") from error

    def save(self, members: Callable[[], dict[str, Any]]) -> None:
        """A file that already holds this run is left alone, so a finished one may be read-only."""
        start = time.perf_counter()
        if (run := members()) != self._held:
            self._write(_canonical({**run, "polarspectrum_version": __version__}))
            self._held = run
        now = time.perf_counter()
        # The lesser of two, so that one stall of the disk does not put off the next save.
        cost, self._last_cost = min(self._last_cost, now - start), now - start
        self.next_save = now + max(SAVE_SECONDS, cost / MAX_COST)

    def remove(self) -> None:
        real_path(self._path).unlink(missing_ok=True)

    def _write(self, body: bytes) -> None:
        head = f'{{"format":"{FORMAT}","version":{VERSION},"sha256":"{digest(body)}","run":'
        data = head.encode() + body + b"}\n"
        if len(data) > MAX_BYTES:
            raise CheckpointError(
                f"checkpoint '{self._name}' would pass the limit of {MAX_BYTES >> 20} MiB; "
                "the last good one is kept: continue from it with fewer workers"
            )
        try:
            write_atomically(self._path, data)
        except OSError as error:
            kept = "; the last good one is kept" if os.path.isfile(self._path) else ""  # noqa: PTH113
            message = f"cannot save the checkpoint ({error.strerror}){kept}"
            raise OSError(error.errno, message, self._name) from None

    def _read(self) -> Any:
        if not self._path.is_file():
            raise CheckpointError("is not a regular file")
        if self._path.stat().st_size > MAX_BYTES:
            raise CheckpointError(f"is above the limit of {MAX_BYTES >> 20} MiB")
        if not (data := self._path.read_bytes()):
            raise CheckpointError("is an empty file")
        if FORMAT.encode() not in data:
            raise CheckpointError("is not a checkpoint of polarspectrum, or is damaged")
        try:
            document = json.loads(data)
            version = document["version"]
            intact = version != VERSION or document["sha256"] == digest(document["run"])
        except (LookupError, RecursionError, TypeError, ValueError) as error:
            raise CheckpointError("is damaged (cut short or not valid JSON)") from error
        if version != VERSION:
            raise CheckpointError(f"has version {shown(version)}, and this release reads {VERSION}")
        if not intact or document.get("format") != FORMAT:
            raise CheckpointError("is damaged (its checksum does not match)")
        return document["run"]

    def _refusal(self, reason: str) -> CheckpointError:
        return CheckpointError(
            Message(
                f"checkpoint '{self._name}' ",
                reason,
                ". It is left as it was: name another file, or remove this one to start afresh",
            )
        )


def digest(value: object) -> str:
    """The SHA-256 of some bytes, or of a value as JSON."""
    return hashlib.sha256(value if isinstance(value, bytes) else _canonical(value)).hexdigest()


def _canonical(value: object) -> bytes:
    return json.dumps(value, separators=(",", ":"), sort_keys=True).encode()
