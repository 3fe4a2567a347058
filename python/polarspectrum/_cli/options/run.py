"""The options that say how a count runs."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import click

from ..._codes.code import Code
from ..._counts.result import Spectrum
from ..._counts.segments import METHODS
from ..._counts.spectrum import minimum_distance, spectrum
from ..._files.output import time_limit_caveats
from ..._support.messages import Argument
from ..groups import Decorator, option_group
from ..reporting import UsageError, warn
from .scheduler import connect
from .values import BYTES, SECONDS, WEIGHT

_OPTIONS: dict[str, dict[str, Any]] = {
    "method": {
        "type": click.Choice([*METHODS, "list"]),
        "help": "tree, sets, the quicker of them (auto, the default), or for counts only list.",
    },
    "threads": {"type": int, "metavar": "COUNT", "help": "Default: all cores."},
    "time_limit": {"type": SECONDS, "help": "Stop after 90, 15m or 2h, with what is finished."},
    "checkpoint": {
        "type": click.Path(dir_okay=False),
        "help": "Save the run in this file, and continue from it.",
    },
    "scheduler": {"metavar": "ADDRESS", "help": "Run on the workers of this Dask scheduler."},
    "memory_limit": {"type": BYTES, "help": "For the tables of sets, or the list: 500M or 4G."},
    "progress": {
        "flags": ["--progress/--no-progress"],
        "default": None,
        "help": "Default: a bar in a terminal only.",
    },
}


class RunOptions:
    def __init__(self, **values: Any) -> None:
        self.given = {name: value for name, value in values.items() if value is not None}

    @contextmanager
    def keywords(self) -> Iterator[dict[str, Any]]:
        """The options as keywords of the Python calls, connected to the scheduler if any."""
        keywords = dict(self.given)
        if (address := keywords.pop("scheduler", None)) is None:
            yield keywords
        else:
            with connect(address) as client:
                yield {**keywords, "executor": client}


def run_options(*names: str) -> Decorator:
    """Add the named options, or all of them, as the argument `run`."""
    options = {name: _OPTIONS[name] for name in names or _OPTIONS}
    return option_group("run", RunOptions, "Running", **options)


@dataclass(frozen=True)
class Extent:
    """How far to count: to `w_end`, to the end, or with neither to the minimum distance."""

    w_end: int | None
    complete: bool

    def __post_init__(self) -> None:
        if self.complete and self.w_end is not None:
            raise UsageError(
                Argument("w_end"), " and ", Argument("complete"), " exclude each other."
            )

    @property
    def is_given(self) -> bool:
        return self.complete or self.w_end is not None

    def count(self, code: Code, keywords: dict[str, Any]) -> Spectrum:
        if self.is_given:
            result = spectrum(code, self.w_end, **keywords)
        else:
            result = minimum_distance(code, **keywords)
        for caveat in time_limit_caveats([result]):
            warn(caveat)
        return result

    def weight(self, code: Code, keywords: dict[str, Any]) -> int:
        """The weight as a number, for the calls that need one."""
        if self.is_given:
            return code.length if self.w_end is None else self.w_end
        result = minimum_distance(code, **keywords)
        if result.requested_w_end > result.w_end:
            raise TimeoutError(f"stopped by the time limit: d_min is above {result.w_end}")
        return result.w_end


extent_options = option_group(
    "extent",
    Extent,
    "Options",
    w_end={"type": WEIGHT, "metavar": "WEIGHT", "help": "The largest weight. Default: d_min."},
    complete={"is_flag": True, "help": "Every weight, in place of --w-end."},
)
