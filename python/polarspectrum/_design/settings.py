"""The tuned numbers of `design` and the searches, and the seam through which they are varied."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, NamedTuple


class Settings(NamedTuple):
    """`python -m bench.settings SUITE NAME=VALUE` measures another value of any but the finals'.

    A figure is that value's score over the default's in the named suite, with its standard error:
    above 1 is worse. One without a figure stays for its reason, and was not measured.
    """

    # The loop.
    parents: int = 8  # so many leaders have children, and so many are finalists
    selection: float = 2  # the leader of rank r has r^-2 of the children; 0: info_set 0.87 +- 0.15
    rivalry: float = 1.25  # a candidate with this many times the best estimate is of no use
    patience: int = 600  # candidates without a better winner, unless it took more to find this one
    least_gain: float = 0.01  # a smaller one is the samples' noise, and earns no more patience

    # The model of list errors. The suite `fit` fits the first three to the simulator.
    damping: float = 1.0  # of the LLRs, at the Eb/N0 where the meta-converse is 1e-3
    threshold_scale: float = 1.8  # a list of L overflows at 1 + 1.8 (L^0.85 - 1) expected rivals
    threshold_power: float = 0.85
    # With m paths tested, words that fail the CRC cause m^-4.5 of the errors that they do with one.
    rejected_power: float = 4.5  # `paths` misses by 0.08 in the log; 3: 0.23, and 6: 0.12
    frames: int = 1024  # of each level of a sample, which then gives a list loss within about 15%
    first_draws: int = 24  # for the first level; 1: 1.6 times the variance in 0.85 of the time
    chain_steps: int = 4  # at each later level; 2: 1.4 times the variance in 0.9 of the time
    sample_cells: int = 1 << 13  # the mother length times the samples of a design, from 2 to 12
    sample_margin: float = 0.225  # 1.5 deviations of one sample, before a candidate is dropped
    count_work: int = 40_000_000  # about the nanoseconds of a design's count, as for one list
    counted_words: int = 300_000  # past so many, counts are near their mean over all frozen bits

    # Whole codes.
    design_generation: int = 12  # enough to keep a machine's cores busy
    order_bases: tuple[float, ...] = (2, 1.3, 1 / 2, 1 / 1.3)  # natural, bit-reversed and between
    other_pattern: float = 0.5  # the share of such children; 0: patterns 1.08 +- 0.04
    # The three `Sources` leave 0.6 to 1.5 times each other's word loss, and which wins varies with
    # the code. In whole designs no loss showed; 0: long_lists 1.02 +- 0.06, deep 1.01 +- 0.05.
    other_sources: float = 0.4
    first_discounts: tuple[float, ...] = (0.7, 0.3, 1.5)  # the others where there is one pattern
    # These are all that leads a child to another information set.
    discount_spread: float = 0.4  # of its logarithm; 0: moves 0.97 +- 0.02
    usual_discount: float = 0.8  # a child's moves halfway to it, so that none drifts far off
    removed_words: tuple[float, float] = (10, 400)  # light ones that a child expects to lose
    other_light_words: float = 0.7  # 0: moves 1.00 +- 0.01, deep 1.03 +- 0.02
    # Small samples lead near the best set, and a large one tells the sets there apart.
    first_frames: tuple[int, ...] = (64, 128, 512, 1024)
    later_frames: tuple[int, ...] = (512, 1024)  # four times the frames: moves 1.03 +- 0.02
    tuning_swaps: int = 12  # and 1 in 32 bits for each sample, which says little of far sets
    tuning_flips: int = 2  # 1: tuning 1.02 +- 0.05 in 0.8 of the time; 6: 1.01 +- 0.04 in 1.2
    # The Gaussian approximation weighs like so many frames for each bit of the mother length, and
    # more at deep rates. 0: tuning 1.14 +- 0.06, and 1.5 to 2.3 at length 2048.
    prior_frames: float = 0.2
    tuning_margin: float = 1.3  # on the losses that tuning expects, before a candidate is dropped

    # Dynamic frozen bits. The model does not see what the first two do for the list.
    first_sources: int = 16  # a first one has about half of these terms; denser decode no better
    source_fading: float = 0.2  # of a source's mean LLR for each bit since, as its rivals are gone
    listed_words: int = 16_000  # in one list; a third of both: moves 1.02 +- 0.02
    listing_work: int = 40_000_000  # for one list, in about nanoseconds
    solving_rounds: int = 80  # none double the word loss, and half as many add about 3%
    subspaces: int = 3  # in each round; 2 against 6: solving 1.00 +- 0.01 in 0.8 of the time
    full_word_share: float = 0.2  # where words cause less of the errors, they get less of the work
    frozen_search_effort: float = 3  # longer lists, where nothing else is searched
    solve_anew: float = 0.5  # the share of its children that leave their parent's local optimum

    # Constraints.
    polynomials: int = 256  # CRCs tried for a code: all up to degree 9, and about a list's time
    other_degree: float = 0.2  # the share of children with a CRC bit more or less
    sparse_discounts: tuple[float, ...] = (1, 2, 4)  # few terms leave more words than random ones
    sparse_words: int = 8  # times as many in a list, for the same reason
    sparse_rounds: int = 120  # so that the price can settle, and each late bit is seen again
    sparse_subspaces: int = 6  # so that about every source of a short code is tried alone

    # Swaps.
    swap_generation: int = 64  # enough for a small cluster, as each takes a millisecond or so
    further_swap: float = 1 / 3  # leads out of local optima; 0: pattern 1.8 (1.3 to 2.5)
    heavy_row_bias: float = 2  # light words come from light rows; 0: info_set 1.2 (0.9 to 1.5)
    # None: list_info_set 3.0 (2.3 to 4.0). Only 0.1, 1 and 10: 1.08 +- 0.02.
    start_discounts: tuple[float, ...] = (0.01, 0.1, 0.3, 1, 1, 1, 3, 10, 100)

    # The finals. Each stage ends by its share of the time limit, and the rest is for overshoot.
    searched: float = 0.56
    sifted: float = 0.64
    raced: float = 0.87
    counted: float = 0.92
    measured: float = 0.985
    # Below this rate a minute counts under a hundred errors at length 256, so rates are sampled.
    deep_rate: float = 2e-5
    # That takes seconds for each code, so the stages above then end at these shares instead.
    deep_shares: tuple[float, ...] = (0.35, 0.48, 0.66, 0.69, 0.985)
    deep_finalists: int = 4  # and so few race
    sifting_samples: int = 4  # with `tries`
    more_sifting: int = 16  # times as many without, unless the time limit ends them first
    model_errors: int = 25  # the model tells codes apart to about 20%, as so many errors do
    simulation_work: float = 4e9  # with `tries`, about the nanoseconds of a race or a measurement
    decoding_share: float = 0.025  # of that, for a candidate of the search, like its build

    def for_deep_rates(self) -> Settings:
        names = "searched", "sifted", "raced", "counted", "measured"
        shares: dict[str, Any] = dict(zip(names, self.deep_shares, strict=True))
        return self._replace(**shares)


# It is told each step's stage and the number of candidates tried, on the caller's thread.
Observer = Callable[[str, int], object]

_IN_FORCE: ContextVar[tuple[Settings, Observer | None]] = ContextVar("settings")


def in_force() -> tuple[Settings, Observer | None]:
    return _IN_FORCE.get((Settings(), None))


@contextmanager
def using(settings: Settings, observer: Observer | None = None) -> Iterator[None]:
    """For benchmarks and tests: searches that begin in the block have these."""
    token = _IN_FORCE.set((settings, observer))
    try:
        yield
    finally:
        _IN_FORCE.reset(token)
