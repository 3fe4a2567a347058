"""The code options that hold indices, read in the convention that the user states."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ..._codes.construction.patterns import pattern_for_length
from ..._files.conventions import from_file
from ..._files.input.source import name_of
from ..._support.messages import Argument, Message, message_of
from ..reporting import UsageError
from .values import Input

if TYPE_CHECKING:
    from ..._files.contents import Pick

REMOVALS = {"puncture": "punctured", "shorten": "shortened"}


@dataclass(frozen=True)
class IndexOptions:
    given: dict[str, Any]

    def info_set(self, size: int | None) -> tuple[list[int], int]:
        """The information set and the mother length, from --info-set or --frozen-set."""
        kind = "info_set" if "info_set" in self.given else "frozen_set"
        indices, size = self._read(kind, kind, size, "bit_reversed" in self.given)
        if size is None:
            needed = Argument("mother_length")
            raise UsageError(Argument(kind), " is a list of indices, so it needs ", needed, ".")
        return indices if kind == "info_set" else sorted(set(range(size)) - set(indices)), size

    def removals(self, size: int | None, length: int | None = None) -> dict[str, Any]:
        """`puncture` and `shorten` for `polar_code`. Without `size`, that follows from `length`."""
        removals = {name: self.given[name] for name in REMOVALS if name in self.given}
        files = {name: value for name, value in removals.items() if isinstance(value, Input)}
        masks = {}
        for name in files:
            reverse = "bit_reversed" in self.given and size is not None
            removals[name], masks[name] = self._read(name, REMOVALS[name], size, reverse)
        if size is None and length is not None:
            size = 1 << (length + sum(len(removals[name]) for name in files) - 1).bit_length()
            for name, file in files.items():
                try:
                    if masks[name] not in (None, size):
                        raise ValueError(
                            f"its mask marks {len(removals[name])} of {masks[name]} positions, "
                            f"which does not leave {length}; a 1 marks a position that is not sent"
                        )
                    removals[name] = self.converted(removals[name], size, one_based=False)
                except ValueError as error:
                    raise ValueError(Message(name_of(file.path), ": ", message_of(error))) from None
        return removals

    def pattern(self, size: int, unsent: tuple[int, ...] = ()) -> dict[str, Any]:
        """`punctured`, `shortened` and `repeated` for `Code`, as far as they are given.

        --puncture replaces the positions that a file marks as `unsent`.
        """
        removals = ({"puncture": unsent} if unsent else {}) | self.removals(size)
        pattern = {REMOVALS[name]: value for name, value in removals.items()}
        if "repeated" in self.given:
            reverse = "bit_reversed" in self.given
            pattern["repeated"], _ = self._read("repeated", "repeated", size, reverse)
        for name, value in removals.items():
            if not isinstance(value, str):
                continue
            if "length" not in self.given:
                raise UsageError(
                    Argument(name), f" {value} needs ", Argument("length"), ", the bits to send."
                )
            if size & (size - 1) and value in ("bit-reversal", "5g"):
                raise ValueError(
                    Message(Argument(name), f" {value} needs a power of two of columns, not {size}")
                )
            length = self.given["length"] - len(pattern.get("repeated", ()))
            both = (removals.get("puncture", ()), removals.get("shorten", ()))
            named = pattern_for_length(length, size, both, self.given.get("seed", 0))
            return {**pattern, "punctured": named.punctured, "shortened": named.shortened}
        return pattern

    def positions(self, columns: int) -> list[int]:
        from ..._files.readers.positions import read_positions

        return read_positions(
            self.given["positions"].path,
            columns,
            self.given.get("mother_length"),
            pick=self.pick("positions"),
            **self.conventions("positions"),
        )

    def dynamic_frozen(self, size: int) -> dict[int, list[int]]:
        from ..._files.readers.dynamic_frozen import read_dynamic_frozen_file

        path, pick = self.given["dynamic_frozen"].path, self.pick("dynamic_frozen")
        return read_dynamic_frozen_file(path, size, pick=pick, **self.conventions("dynamic_frozen"))

    def order(self) -> list[int]:
        from ..._files.readers.reliability import read_order

        path, pick = self.given["reliability"].path, self.pick("reliability")
        direction = self.given.get("most_reliable_first")
        return read_order(path, None, direction, pick=pick, **self.conventions("reliability"))

    def pick(self, name: str) -> "Pick":
        from ..._files.contents import Pick

        return Pick(self.given[name].variable, self.given[name].row, is_for_a_code=True)

    def conventions(self, name: str) -> dict[str, bool]:
        """How the file of this option counts."""
        one_based = "one_based" in self.given or self.given[name].is_one_based
        return {"one_based": one_based, "bit_reversed": "bit_reversed" in self.given}

    def converted(self, numbers: Iterable[int], size: int, one_based: bool) -> list[int]:
        return from_file(list(numbers), size, one_based, "bit_reversed" in self.given)

    def _read(
        self, name: str, kind: str, size: int | None, bit_reversed: bool
    ) -> tuple[list[int], int | None]:
        from ..._files.readers.indices import read_set

        path = self.given[name].path
        is_subcode = bool(self.given.keys() & {"dynamic_frozen", "pretransform"})
        one_based = self.conventions(name)["one_based"]
        return read_set(path, size, kind, one_based, bit_reversed, self.pick(name), is_subcode)
