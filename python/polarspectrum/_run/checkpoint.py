"""The checkpoint file: a run's state as versioned JSON with a checksum."""

from __future__ import annotations

import hashlib
import json
import os
import time
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

from .._support.arguments import shown
from .._support.atomic import real_path, write_atomically
from .errors import CheckpointError
from .job import SPLITTING, Counts, Factors, Reached, Step, Tally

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
    """The file of one request: a code, and a w_end or None for the minimum distance."""

    def __init__(self, path: str | os.PathLike[str], factors: Factors, w_end: int | None) -> None:
        if not isinstance(path, str | os.PathLike):
            raise TypeError(f"checkpoint must be the path of a file, not {shown(path)}")
        self._path = Path(path).absolute()  # another thread may change directory
        self._name = os.fspath(path)
        self._factors = factors
        self._request = {"code": _fingerprint(factors), "w_end": w_end}
        self.is_new = not self._path.exists()
        self.next_save = 0.0
        self._last_cost = 0.0

    def load(self) -> tuple[Reached, list[Step]]:
        run = self._read()
        try:
            self._check_request(run)
            reached = run["reached"]
            return (
                Reached(int(reached["w_end"]), _counts(reached), float(reached["seconds"])),
                [self._step(step) for step in run["steps"]],
            )
        except CheckpointError:
            raise
        except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError) as error:
            raise self._refusal(f"is damaged ({type(error).__name__}: {error})") from error

    def save(self, reached: Reached, steps: Iterable[Step]) -> None:
        start = time.monotonic()
        run = {
            "splitting": SPLITTING,
            **self._request,
            "reached": {
                "w_end": reached.w_end,
                "counts": _hexadecimal(reached.counts),
                "seconds": reached.seconds,
            },
            "steps": [_step_fields(step) for step in steps],
        }
        body = _canonical(run)
        head = f'{{"format":"{FORMAT}","version":{VERSION},"sha256":"{_digest(body)}","run":'
        data = head.encode() + body + b"}\n"
        if len(data) > MAX_BYTES:
            raise CheckpointError(
                f"checkpoint {self._name!r} would pass the limit of {MAX_BYTES >> 20} MiB; "
                "the last good one is kept: continue from it with fewer workers"
            )
        try:
            write_atomically(self._path, data)
        except OSError as error:
            kept = "; the last good one is kept" if os.path.isfile(self._path) else ""  # noqa: PTH113
            message = f"cannot save the checkpoint ({error.strerror}){kept}"
            raise OSError(error.errno, message, self._name) from None
        now = time.monotonic()
        # The lesser of two, so that one stall of the disk does not put off the next save.
        cost, self._last_cost = min(self._last_cost, now - start), now - start
        self.next_save = now + max(SAVE_SECONDS, cost / MAX_COST)

    def remove(self) -> None:
        real_path(self._path).unlink(missing_ok=True)

    def _read(self) -> Any:
        if not self._path.is_file():
            raise self._refusal("is not a regular file")
        if self._path.stat().st_size > MAX_BYTES:
            raise self._refusal(f"is above the limit of {MAX_BYTES >> 20} MiB")
        if not (data := self._path.read_bytes()):
            raise self._refusal("is an empty file")
        if FORMAT.encode() not in data:
            raise self._refusal("is not a checkpoint of polarspectrum, or is damaged")
        try:
            document = json.loads(data)
            version = document["version"]
            intact = version != VERSION or document["sha256"] == _digest(
                _canonical(document["run"])
            )
        except (LookupError, RecursionError, TypeError, ValueError) as error:
            raise self._refusal("is damaged (cut short or not valid JSON)") from error
        if version != VERSION:
            raise self._refusal(f"has version {shown(version)}, and this release reads {VERSION}")
        if not intact or document.get("format") != FORMAT:
            raise self._refusal("is damaged (its checksum does not match)")
        return document["run"]

    def _check_request(self, run: Any) -> None:
        if run["splitting"] != SPLITTING:
            raise self._refusal(
                f"belongs to the splitting {shown(run['splitting'])}, "
                f"and this release uses {SPLITTING!r}"
            )
        if run["code"] != self._request["code"]:
            raise self._refusal("belongs to another code")
        if run["w_end"] != self._request["w_end"]:
            theirs, ours = (
                "the minimum distance"
                if request["w_end"] is None
                else f"w_end = {request['w_end']}"
                for request in (run, self._request)
            )
            raise self._refusal(f"belongs to a run for {theirs}, not for {ours}")

    def _step(self, fields: Any) -> Step:
        w_end = int(fields["w_end"])
        tallies = [
            Tally(form, w_end, (saved["route"], _counts(saved), list(saved["parts"])))
            for form, saved in zip(self._factors.forms, fields["factors"], strict=True)
        ]
        return Step(w_end, tallies, float(fields["seconds"]))

    def _refusal(self, reason: str) -> CheckpointError:
        return CheckpointError(
            f"checkpoint {self._name!r} {reason}. It is left as it was: "
            "name another file, or remove this one to start afresh"
        )


def _step_fields(step: Step) -> dict[str, Any]:
    factors = [
        {"route": tally.search.route, "counts": _hexadecimal(tally.counts), "parts": tally.parts}
        for tally in step.tallies
    ]
    return {"w_end": step.w_end, "seconds": step.seconds, "factors": factors}


def _hexadecimal(counts: Counts) -> dict[str, str]:
    """Python limits the number of decimal digits that it converts, but not of hexadecimal ones."""
    return {str(weight): hex(count) for weight, count in counts.items()}


def _counts(fields: Any) -> Counts:
    return {int(weight): int(count, 16) for weight, count in fields["counts"].items()}


def _fingerprint(factors: Factors) -> str:
    forms = [[form.copies, _digest(form.rows)] for form in factors.forms]
    return _digest(_canonical([forms, factors.order]))


def _canonical(value: object) -> bytes:
    return json.dumps(value, separators=(",", ":"), sort_keys=True).encode()


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()
