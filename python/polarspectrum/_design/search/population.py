"""All the state of a search, which is what its checkpoint keeps."""

from __future__ import annotations

import json
import math
from collections.abc import Iterable
from typing import Any

from ..._run.errors import CheckpointError
from ..._run.job import check_splitting
from ..spaces.space import Proposal
from .judge import Entry, tuples

# Names what proposals and scores mean. Those of another could not be ranked with these.
SPLITTING = "search/1"


class Population:
    def __init__(self, size: int, tries: float, asked: dict[str, Any]) -> None:
        """It has `size` leaders. `asked` is what makes a checkpoint this search's own."""
        self.size, self._tries, self._asked = size, tries, asked
        self.leaders: list[Entry] = []
        self.waiting: dict[int, Proposal] = {}  # the rest of this generation, by their numbers
        self.seen: set[str] = set()  # the fingerprints of all that were proposed
        self.made = 0
        self.to_beat = math.inf  # this generation's cutoff for estimates
        self.record = (0, math.inf)  # the last clear gain: after how many, and its estimate
        self.ebn0_db: float | None = None  # of the estimates, once a design has found it

    @property
    def tried(self) -> int:
        return self.made - len(self.waiting)

    @property
    def last(self) -> Entry | None:
        """The leader that a candidate must beat."""
        return self.leaders[-1] if len(self.leaders) == self.size else None

    def admit(self, entries: Iterable[Entry]) -> None:
        """To admit one twice changes nothing, so Ctrl-C may come before it leaves `waiting`."""
        best_of_family: dict[str, Entry] = {}
        for entry in sorted([*self.leaders, *entries], key=Entry.rank):
            best_of_family.setdefault(entry.family, entry)
        self.leaders = [*best_of_family.values()][: self.size]

    def has_results(self) -> bool:
        return bool(self.leaders)

    def saved(self) -> dict[str, Any]:
        state = {
            "splitting": SPLITTING,
            "asked": self._asked,
            "leaders": [entry.saved() for entry in self.leaders],
            "waiting": [*self.waiting.items()],
            "seen": sorted(self.seen),
            "made": self.made,
            "to_beat": self.to_beat.hex(),  # JSON has no infinity
            "record": [self.record[0], self.record[1].hex()],
            "ebn0_db": self.ebn0_db,
        }
        return dict(json.loads(json.dumps(state)))  # to equal what was read, which is not rewritten

    def restore(self, saved: Any) -> None:
        check_splitting(saved, SPLITTING)
        for key in self._asked | saved["asked"]:
            if saved["asked"].get(key) != self._asked.get(key):
                raise CheckpointError(f"belongs to a search with another {key}")
        self.leaders = list(map(Entry.restored, saved["leaders"]))
        self.waiting, self.seen = dict(tuples(saved["waiting"])), set(saved["seen"])
        self.made, self.to_beat = saved["made"], float.fromhex(saved["to_beat"])
        self.record = saved["record"][0], float.fromhex(saved["record"][1])
        self.ebn0_db = saved["ebn0_db"]
        if self.tried > self._tries:
            raise CheckpointError(f"holds {self.tried} tries, which is past where this run stops")
