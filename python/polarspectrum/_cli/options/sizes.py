"""The code options with ranges of lengths and payloads, which name a code for each size."""

import math
import warnings
from itertools import groupby, product
from typing import Any

from ..._codes.code import Code
from ..._rates.simulate import check_has_message
from ..._support.messages import Argument, Message, listed, message_of
from ..reporting import UsageError, warn
from .code import CodeOptions, code_group
from .keywords import KEYWORDS
from .values import SIZES

MOST_SIZES = 4096  # so that their JSON is within the limits on input
_MOST_CAUSES = 8  # in one message

Size = dict[str, int]  # its length and its dimension, as far as they are given


class Sizes:
    def __init__(self, **given: Any) -> None:
        self._given, self.seed = given, given.get("seed", 0)
        ranges = {name: given[name] for name in ("length", "dimension") if name in given}
        if (count := math.prod(map(len, ranges.values()))) > MOST_SIZES:
            both = Argument("length"), " and ", Argument("dimension")
            raise UsageError(*both, f" give {count} sizes, and a sweep takes {MOST_SIZES}.")
        self._sizes = [dict(zip(ranges, each, strict=True)) for each in product(*ranges.values())]
        self.is_sweep = count > 1

    def build(self) -> list[Code]:
        """The payloads of the first length come first. A size that has no code is skipped."""
        if not self.is_sweep:
            return [self._code(self._sizes[0])]
        with warnings.catch_warnings(record=True) as doubts:
            built = list(map(self._code_or_cause, self._sizes))
        warn(*dict.fromkeys(message_of(doubt.message) for doubt in doubts))  # once for all sizes
        codes = [each for each in built if isinstance(each, Code)]
        if not codes:
            raise ValueError(Message("none of the sizes has a code: ", self._causes(built)))
        if skipped := len(built) - len(codes):
            start = f"{skipped} of the {len(built)} sizes skipped, with no code: "
            warn(Message(start, self._causes(built)))
        return codes

    def _code(self, size: Size) -> Code:
        code = CodeOptions(**self._given | size).build()
        check_has_message(code)
        return code

    def _code_or_cause(self, size: Size) -> Code | str:
        try:
            return self._code(size)
        except ValueError as error:
            return message_of(error)

    def _causes(self, built: list[Code | str]) -> Message:
        """Neighbours in a range fail alike, so the first of them speaks for all."""
        along = "dimension" if len(self._given.get("dimension", ())) > 1 else "length"

        def stretch(pair: tuple[Size, Code | str]) -> object:
            return isinstance(pair[1], Code), pair[0] | {along: 0}

        causes = []
        for _, pairs in groupby(zip(self._sizes, built, strict=True), stretch):
            (first, cause), *rest = pairs
            if isinstance(cause, str):
                last = f" to {rest[-1][0][along]}" if rest else ""
                words = [
                    f"{'payload' if name == 'dimension' else name} {value}{last * (name == along)}"
                    for name, value in first.items()
                ]
                causes.append((", ".join(words), cause))
        named = [
            Message(sizes, " (", cause, ")") if at < _MOST_CAUSES else sizes
            for at, (sizes, cause) in enumerate(causes)
        ]
        return listed(named, "; ")


sizes_options = code_group(
    Sizes,
    length=KEYWORDS["length"] | {"type": SIZES, "help": "The bits sent: 432, 108,216 or a range."},
    dimension=KEYWORDS["dimension"]
    | {"type": SIZES, "help": "The data bits, without the CRC: a list or START:STEP:STOP."},
)
