"""Formats that are a stream of words, in which line breaks mean nothing."""

from collections.abc import Iterable

from ..grammar.words import Row


class NumberStream:
    """Hands out the words of some rows in order, and knows the line that it is on."""

    def __init__(self, rows: Iterable[Row]) -> None:
        self._rows = iter(rows)
        self._row = Row(0, [])
        self._next = 0

    @property
    def place(self) -> str:
        return self._row.place

    def peek(self) -> str | None:
        """The next word, or None at the end."""
        if self._next == len(self._row.words):
            if (row := next(self._rows, None)) is None:
                return None
            self._row, self._next = row, 0
        return self._row.words[self._next]

    def words(self, count: int, what: str) -> list[str]:
        taken: list[str] = []
        while len(taken) < count:
            if self.peek() is None:
                raise ValueError(f"it ends before {what}: is the file cut short?")
            more = self._row.words[self._next : self._next + count - len(taken)]
            self._next += len(more)
            taken += more
        return taken

    def integers(self, count: int, what: str, low: int = 0, high: int | None = None) -> list[int]:
        words = self.words(count, what)
        numbers = Row(self._row.line, words).integers()
        for number in numbers:
            if number < low or (high is not None and number > high):
                allowed = f"at least {low}" if high is None else f"from {low} to {high}"
                raise ValueError(f"{self.place}{what} must be {allowed}, not {number}")
        return numbers

    def finish(self, what: str) -> None:
        if self.peek() is not None:
            raise ValueError(f"{self.place}it goes on after {what}")
