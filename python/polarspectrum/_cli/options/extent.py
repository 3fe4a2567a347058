"""How far a command counts."""

from ..._codes.code import Code
from ..._counts.result import Spectrum
from ..._counts.spectrum import minimum_distance, spectrum
from ..._files.output import stop_caveats
from ..._support.arguments import integer
from ..._support.messages import Argument, Option
from ..groups import option_group, switch
from ..reporting import UsageError, warn
from .keywords import KEYWORDS
from .run import Run


class Extent:
    """To `w_end`, to the end, or with neither to the minimum distance."""

    def __init__(self, w_end: int | None = None, complete: bool = False) -> None:
        if complete and w_end is not None:
            raise UsageError(
                Argument("w_end"), " and ", Argument("complete"), " exclude each other."
            )
        self.w_end = None if w_end is None else integer("w_end", w_end, 0)
        self.complete = complete
        self.is_given = complete or w_end is not None

    def refuse_with(self, option: Option) -> None:
        if self.is_given:
            raise UsageError(option, " counts nothing, so it takes no weight.")

    def count(self, code: Code, run: Run) -> Spectrum:
        result = run(spectrum, code, self.w_end) if self.is_given else run(minimum_distance, code)
        warn(*stop_caveats([result]))
        return result

    def weight(self, code: Code, run: Run) -> int:
        """The weight as a number, for the calls that need one."""
        if self.is_given:
            return code.length if self.w_end is None else self.w_end
        result = run(minimum_distance, code)
        run.raise_stop()
        if result.stopped_early:
            raise TimeoutError(f"stopped by the time limit: d_min is above {result.w_end}")
        return result.w_end


extent_options = option_group(
    "extent", Extent, w_end=KEYWORDS["w_end"], complete=switch("Every weight, in place of --w-end.")
)
