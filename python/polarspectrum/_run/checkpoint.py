"""The checkpoint file: a run's state as versioned JSON with a checksum."""

from __future__ import annotations

import hashlib
import json
import os
import time
import warnings
from contextlib import suppress
from pathlib import Path
from typing import Any, Protocol

from .._core import CoverageError
from .._support.arguments import about, shown
from .._support.atomic import real_path, write_atomically
from .._support.messages import Message, message_of
from .._version import __version__
from .errors import CheckpointError, OutOfReachError
from .termination import Termination
from .timing import timing

FORMAT = "polarspectrum-checkpoint"
VERSION = 1
MAX_BYTES = 1 << 28


def is_checkpoint(path: Path) -> bool:
    with suppress(OSError), path.open("rb") as stream:
        return f'"{FORMAT}"'.encode() in stream.read(100)
    return False


class Record(Protocol):
    """What a checkpoint keeps of a run: what was asked for, and how far it has come."""

    def saved(self) -> dict[str, Any]:
        """Members for JSON. `JobState.saved` gives those of each job."""

    def restore(self, saved: Any) -> None:
        """Raises a `CheckpointError`, such as "belongs to another code", if it is another run's."""

    def has_results(self) -> bool: ...


class Checkpoint:
    """Keeps a record in a file. Making one restores the record, if the file is there.

    In its `with` block SIGTERM acts as Ctrl-C, and the end of the block saves.
    """

    def __init__(self, path: str | os.PathLike[str], record: Record) -> None:
        if not isinstance(path, str | os.PathLike):
            raise TypeError(about("checkpoint", f"must be the path of a file, not {shown(path)}"))
        self._path = Path(path).absolute()  # another thread may change directory
        self._name, self._record = os.fspath(path), record
        self._termination = Termination()
        self._next_save = self._last_cost = 0.0
        self._held: object = None  # the run in the file, without the release that wrote it
        self._has_failed = False
        self._is_new = not self._path.exists()
        if self._is_new:
            self.save()  # a path that cannot be written fails now
        else:
            self._load()

    def __enter__(self) -> Checkpoint:
        self._termination.__enter__()
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        self._termination.hold()
        with self._termination:
            if self._has_failed or isinstance(error, CoverageError):
                return
            is_refused = isinstance(error, OutOfReachError)
            if is_refused and self._is_new and not self._record.has_results():
                real_path(self._path).unlink(missing_ok=True)  # it would bar a smaller request
                return
            try:
                self.save()
            except OSError as failure:
                if error is not None and not isinstance(error, KeyboardInterrupt):
                    raise
                # An error in its place would lose the result.
                warnings.warn(f"{failure.filename}: {failure.strerror}", stacklevel=2)

    def save_if_due(self) -> None:
        if time.perf_counter() >= self._next_save:
            self.save()

    def save(self) -> None:
        """A file that already holds this run is left alone, so a finished one may be read-only."""
        start = time.perf_counter()
        try:
            if (run := self._record.saved()) != self._held:
                self._write(_canonical({**run, "polarspectrum_version": __version__}))
                self._held = run
        except (OSError, ValueError):
            self._has_failed = True  # the error ends the run, whose end must not raise it again
            raise
        now = time.perf_counter()
        # The lesser of two, so that one stall of the disk does not put off the next save.
        cost, self._last_cost = min(self._last_cost, now - start), now - start
        self._next_save = now + max(timing().save_seconds, cost / timing().saving_share)

    def _load(self) -> None:
        try:
            run = self._read()
            run.pop("polarspectrum_version", None)
            self._record.restore(run)
            self._held = run
        except CheckpointError as error:
            raise self._refusal(message_of(error)) from None
        except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError) as error:
            raise self._refusal(f"is damaged ({type(error).__name__}: {error})") from error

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
        advice = ". It is left as it was: name another file, or remove this one to start afresh"
        return CheckpointError(Message(f"checkpoint '{self._name}' ", reason, advice))


def digest(value: object) -> str:
    """The SHA-256 of some bytes, or of a value as JSON."""
    return hashlib.sha256(value if isinstance(value, bytes) else _canonical(value)).hexdigest()


def _canonical(value: object) -> bytes:
    return json.dumps(value, separators=(",", ":"), sort_keys=True).encode()
