"""The code options that were given. Files are read in the convention that the user states.

Their readers are imported where they are used, which keeps the start short.
"""

from collections.abc import Iterable
from typing import Any, NoReturn

from ..._codes.construction.patterns import pattern_for_length
from ..._files.conventions import from_file
from ..._files.input.source import Source, name_of
from ..._support.arguments import about
from ..._support.messages import Argument, Message, message_of
from ..reporting import UsageError
from .values import Input

REMOVALS = {"puncture": "punctured", "shorten": "shortened"}


class Given(dict[str, Any]):
    def __missing__(self, name: str) -> NoReturn:
        raise UsageError(Argument(name), " is missing.")

    def picked(self, *names: str) -> dict[str, Any]:
        return {name: self[name] for name in names if name in self}

    def file(self, name: str, size: int | None = None) -> Source:
        """For a reader: where this option's numbers are, and how they count."""
        file = self[name]
        conventions = "one_based" in self or file.is_one_based, "bit_reversed" in self
        return Source(file.path, size, *conventions, file.variable, file.row, is_for_a_code=True)

    def info_set(self, size: int | None) -> tuple[list[int], int]:
        """The information set and the mother length, from --info-set or --frozen-set."""
        kind = "info_set" if "info_set" in self else "frozen_set"
        indices, size = self._read(kind, size)
        if size is None:
            needed = Argument("mother_length")
            raise UsageError(Argument(kind), " is a list of indices, so it needs ", needed, ".")
        return indices if kind == "info_set" else sorted(set(range(size)) - set(indices)), size

    def removals(self, size: int | None, length: int | None = None) -> dict[str, Any]:
        """`puncture` and `shorten` for `polar_code`. Without `size`, that follows from `length`."""
        removals = self.picked(*REMOVALS)
        files = {name: value for name, value in removals.items() if isinstance(value, Input)}
        masks = {}
        for name in files:
            removals[name], masks[name] = self._read(name, size)
        if size is None and length is not None:
            size = 1 << (length + sum(len(removals[name]) for name in files) - 1).bit_length()
            for name, file in files.items():
                try:
                    if masks[name] not in (None, size):
                        raise ValueError(
                            f"its mask marks {len(removals[name])} of {masks[name]} positions, "
                            f"which does not leave {length}; a 1 marks a position that is not sent"
                        )
                    removals[name] = self.reversed(removals[name], size)
                except ValueError as error:
                    raise ValueError(Message(name_of(file.path), ": ", message_of(error))) from None
        return removals

    def pattern(self, size: int, unsent: tuple[int, ...] = ()) -> dict[str, Any]:
        """`punctured`, `shortened` and `repeated` for `Code`, as far as they are given.

        --puncture replaces the positions that a file marks as `unsent`.
        """
        removals = ({"puncture": unsent} if unsent else {}) | self.removals(size)
        pattern = {REMOVALS[name]: value for name, value in removals.items()}
        if "repeated" in self:
            pattern["repeated"], _ = self._read("repeated", size)
        for name, value in removals.items():
            if not isinstance(value, str):
                continue
            if "length" not in self:
                raise UsageError(
                    Argument(name), f" {value} needs ", Argument("length"), ", the bits to send."
                )
            if size & (size - 1) and value in ("bit-reversal", "5g"):
                raise ValueError(
                    about(name, f"{value} needs a power of two of columns, not {size}")
                )
            length = self["length"] - len(pattern.get("repeated", ()))
            both = (removals.get("puncture", ()), removals.get("shorten", ()))
            named = pattern_for_length(length, size, both, self.get("seed", 0))
            return {**pattern, "punctured": named.punctured, "shortened": named.shortened}
        return pattern

    def pretransform(self, size: int) -> dict[str, Any]:
        """`crc`, `conv`, `systematic` and `dynamic_frozen`, as far as they are given."""
        keywords = self.picked("crc", "conv", "systematic")
        if "dynamic_frozen" in self:
            from ..._files.readers.dynamic_frozen import read_dynamic_frozen_file as read

            keywords["dynamic_frozen"] = read(self.file("dynamic_frozen", size))
        return keywords

    def reversed(self, numbers: Iterable[int], size: int) -> list[int]:
        """With their bits reversed, if the files are."""
        return from_file(list(numbers), size, False, "bit_reversed" in self)

    def _read(self, name: str, size: int | None) -> tuple[list[int], int | None]:
        from ..._files.readers.indices import read_set

        source = self.file(name, size)
        if name in REMOVALS and size is None:
            source.bit_reversed = False  # `removals` does it, once the size is known.
        has_dynamic_frozen = bool(self.picked("dynamic_frozen", "pretransform"))
        return read_set(source, REMOVALS.get(name, name), has_dynamic_frozen)
