"""The codes with known spectra, from tests/data."""

from __future__ import annotations

import json
import pickle
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import polarspectrum as ps

DATA = Path(__file__).parents[1] / "tests" / "data"


@dataclass(frozen=True)
class Case:
    """A code, a weight to count to, and the right counts up to it.

    `description` has one key, "code", "nr" or "generator", as in tests/data/README.md, or
    "pickled".
    """

    name: str
    description: dict[str, Any]
    w_end: int
    counts: dict[int, int]

    @classmethod
    def of(cls, code: ps.Code, w_end: int, counts: dict[int, int]) -> Case:
        return cls(str(code), {"pickled": pickle.dumps(code)}, w_end, counts)

    def code(self) -> ps.Code:
        """A new object on every call, so that nothing cached is timed."""
        [(kind, arguments)] = self.description.items()
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ps.DimensionWarning)
            if kind == "nr":
                return ps.nr_code(**arguments)
            if kind == "generator":
                options = dict(arguments)
                return ps.Code.from_generator(options.pop("rows"), **options)
            return ps.Code(**arguments) if kind == "code" else pickle.loads(arguments)

    def check(self, counts: dict[int, int]) -> None:
        """Raises AssertionError unless these are the known counts."""
        if counts != self.counts:
            raise AssertionError(f"{self.name}: counted {counts}, but {self.counts} is right")


def load_cases(suite: str) -> list[Case]:
    """The cases of tests/data/SUITE.json."""
    entries = json.loads((DATA / f"{suite}.json").read_text(encoding="utf-8"))
    return [
        Case(
            entry["name"],
            {kind: entry[kind] for kind in ("code", "nr", "generator") if kind in entry},
            entry["w_end"],
            {int(w): int(n) for w, n in entry["counts"].items() if int(w) <= entry["w_end"]},
        )
        for entry in entries
    ]


def load_case(suite: str, name: str) -> Case:
    [case] = [case for case in load_cases(suite) if case.name == name]
    return case
