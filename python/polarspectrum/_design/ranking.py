"""What a search returns."""

from __future__ import annotations

from collections.abc import Iterable

from .._channel import Channel
from .._older.results import ranking_state
from .candidate import Candidate
from .caveats import FEW_ERRORS, Caveat, detection_caveats, size_caveats
from .ranking_table import needs_estimate, ranking_table, rows_of

TIME_LIMIT_CAVEAT = "stopped by the time limit: better candidates may be left"
CTRL_C_CAVEAT = "stopped by Ctrl-C: better candidates may be left"
NO_SEARCH_CAVEAT = (
    "too little time to search: these are little more than first guesses; allow more time or "
    "more workers"
)
ESTIMATE_CAVEAT = (
    f"under {FEW_ERRORS} errors are too few to measure a rate, and so are samples with no "
    "interval: the estimate is a model's, mostly within a factor of 2, but high below 1e-6"
)


class Ranking(list[Candidate]):
    """A list of candidates, best first, that prints as a table. `save` writes it whole.

    Attributes:
        original: The code that the search started from, judged like the others. None for a design.
        tried: How many candidates were judged.
        cut_by_time_limit: Whether the time limit ended the search.
        ebn0_db: The Eb/N0 of each `bound` or error rate, or None.
        sc_ebn0_db: The Eb/N0 of each `sc_error_rate`, or None.
        list_size: That of the decoder that the codes are ranked for, or None.
        nr: With a list size, the 5G code of this size, if there is one; else None. It is of the
            start's own channel, and by default of the uplink.
        interrupted: Whether Ctrl-C ended the search.
    """

    def __init__(
        self,
        candidates: Iterable[Candidate],
        original: Candidate | None,
        tried: int,
        cut_by_time_limit: bool,
        ebn0_db: float | None,
        sc_ebn0_db: float | None,
        *,
        list_size: int | None = None,
        nr: Candidate | None = None,
        interrupted: bool = False,
        is_open_ended: bool = False,
        is_unsearched: bool = False,
    ) -> None:
        super().__init__(candidates)
        self.original = original
        self.tried = tried
        self.cut_by_time_limit = cut_by_time_limit
        self.sc_ebn0_db = sc_ebn0_db
        self.ebn0_db = ebn0_db
        self.list_size = list_size
        self.nr = nr
        self.interrupted = interrupted
        self._is_open_ended = is_open_ended
        self._is_unsearched = is_unsearched

    @property
    def esn0_db(self) -> float | None:
        """`ebn0_db` as the Es/N0 of each sent bit."""
        return self._as_esn0(self.ebn0_db)

    @property
    def sc_esn0_db(self) -> float | None:
        """`sc_ebn0_db` as the Es/N0 of each sent bit."""
        return self._as_esn0(self.sc_ebn0_db)

    def _as_esn0(self, ebn0_db: float | None) -> float | None:
        if ebn0_db is None or not (known := self[0] if self else self.original):
            return None
        return Channel(known.code.length, known.code.dimension, ebn0_db).esn0_db

    @property
    def stopped_early(self) -> bool:
        """Whether Ctrl-C or the time limit cut the work short.

        A design without `tries` is meant to use its time, so it is cut only if it hardly began.
        """
        is_cut = self.cut_by_time_limit and not self._is_open_ended
        return self.interrupted or is_cut or self._is_unsearched

    @property
    def caveats(self) -> dict[Caveat, str]:
        """What the table warns of, from each kind to its text.

        The kinds are "interrupted", "time_limit" and "too_little_time" for a search that was cut;
        "mother_length" and "distance" for a size that `design` serves badly; "crc_given_up";
        "detection" for rows that differ in it; and "few_errors".
        """
        caveats: dict[Caveat, str] = {}
        if self.interrupted:
            caveats["interrupted"] = CTRL_C_CAVEAT
        elif self.cut_by_time_limit and not self._is_open_ended:  # which is meant to end there
            caveats["time_limit"] = TIME_LIMIT_CAVEAT
        if self._is_unsearched:
            caveats["too_little_time"] = NO_SEARCH_CAVEAT
        if self.original is None:
            caveats |= size_caveats(self[0].code, self[0].spectrum)
        rows, start = rows_of(self), self.original.code if self.original else None
        codes = {name: each.code for name, each in rows.items()}
        false_alarms = {name: each.false_alarm for name, each in rows.items() if each.false_alarm}
        caveats |= detection_caveats(codes, false_alarms, start)
        if any(map(needs_estimate, rows.values())):
            caveats["few_errors"] = ESTIMATE_CAVEAT
        return caveats

    def __setstate__(self, state: dict[str, object]) -> None:
        vars(self).update(ranking_state(state))

    def __repr__(self) -> str:
        return ranking_table(self).written_as("table").rstrip()

    def _repr_pretty_(self, printer: object, cycle: bool) -> None:
        printer.text(repr(self))  # type: ignore[attr-defined]

    def _repr_html_(self) -> str:
        return ranking_table(self).html()
