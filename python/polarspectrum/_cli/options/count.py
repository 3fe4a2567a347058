"""How far a command counts."""

from collections.abc import Callable
from typing import Any

import click

from ..._codes.code import Code
from ..._counts.result import Spectrum
from ..._counts.spectrum import minimum_distance, spectrum
from ..._files.output import stop_caveats
from ..._support.arguments import integer
from ..._support.messages import Argument, Option
from ..groups import Decorator, Function, Settings, option_group, switch
from ..reporting import UsageError, warn
from .building import subcode_from
from .given import Given
from .keywords import KEYWORDS, keyword_options
from .run import Run, T
from .values import Input


class CountRun(Run):
    """It counts to `w_end`, to the end, or with neither to the minimum distance."""

    def __init__(self, w_end: int | None = None, complete: bool = False, **given: Any) -> None:
        super().__init__(**given)
        if complete and w_end is not None:
            raise UsageError(
                Argument("w_end"), " and ", Argument("complete"), " exclude each other."
            )
        self.w_end = None if w_end is None else integer("w_end", w_end, 0)
        self.has_weight = complete or w_end is not None

    def __call__(self, call: Callable[..., T], *arguments: Any, **keywords: Any) -> T:
        """The first argument is the code. The files that speak of its sent bits are read then."""
        params = click.get_current_context().params
        # Columns with --positions are in the order sent, which has no index bits to reverse.
        ignored = "bit_reversed" if params.get("positions") else None
        files = Given({name: each for name, each in params.items() if each and name != ignored})
        if isinstance(self.given.get("outside"), Input):
            self.given["outside"] = subcode_from(files)
        if isinstance(self.given.get("symmetry"), Input):
            from ..._files.readers.permutations import read_permutations

            self.given["symmetry"] = read_permutations(files.file("symmetry"), arguments[0].length)
        return super().__call__(call, *arguments, **keywords)

    def refuse_weight(self, option: Option) -> None:
        if self.has_weight:
            raise UsageError(option, " counts nothing, so it takes no weight.")

    def count(self, code: Code, **keywords: Any) -> Spectrum:
        if self.has_weight:
            result = self(spectrum, code, self.w_end, **keywords)
        else:
            result = self(minimum_distance, code, **keywords)
        warn(*stop_caveats([result]))
        return result

    def weight(self, code: Code) -> int:
        """The weight as a number, for the calls that need one."""
        if self.has_weight:
            return code.length if self.w_end is None else min(self.w_end, code.length)
        result = self(minimum_distance, code)
        self.raise_stop()
        if result.stopped_early:
            raise TimeoutError(f"stopped by the time limit: d_min is above {result.w_end}")
        return result.w_end


def count_options(call: Function = spectrum, *left_out: str, **own: Settings | str) -> Decorator:
    """As `run_options`, for a `CountRun`."""
    how_far = {"w_end": KEYWORDS["w_end"], "complete": switch("Every weight, in place of --w-end.")}
    options = keyword_options(call, "w_end", *left_out, **own)
    return option_group("run", CountRun, **how_far, **options)
