"""The tuned numbers of `design` and the searches, and the seam through which they are varied."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple


class Settings(NamedTuple):
    # The loop.
    parents: int = 8
    selection: float = 2
    rivalry: float = 1.25
    patience: int = 600

    # The model.
    damping: float = 0.8
    threshold_scale: float = 1.7
    threshold_power: float = 0.85
    first_draws: int = 24
    chain_steps: int = 4
    tuning_flips: int = 2
    frames: int = 1024
    sample_cells: int = 1 << 13
    sample_margin: float = 0.225
    count_work: int = 40_000_000
    counted_words: int = 300_000

    # Whole codes.
    design_generation: int = 12
    order_bases: tuple[float, ...] = (2, 1.3, 1 / 2, 1 / 1.3)
    order_moves: tuple[float, ...] = (0.15, 0.45, 0.2, 0.2)
    other_pattern: float = 0.5
    other_sources: float = 0.4
    first_discounts: tuple[float, ...] = (0.7, 0.3, 1.5)
    discount_spread: float = 0.4
    other_light_words: float = 0.7
    first_frames: tuple[int, ...] = (128, 128, 256, 256, 512)
    later_frames: tuple[int, ...] = (512, 1024)
    tuning_swaps: int = 12
    tuning_margin: float = 1.3

    # Dynamic frozen bits.
    first_sources: int = 16
    source_fading: float = 0.2
    listed_words: int = 16_000
    listing_work: int = 40_000_000
    solving_rounds: int = 80
    subspaces: int = 3
    frozen_search_effort: float = 3
    solve_anew: float = 0.5

    # Swaps.
    swap_generation: int = 64
    further_swap: float = 1 / 3
    heavy_row_bias: float = 2
    start_discounts: tuple[float, ...] = (0.01, 0.1, 0.3, 1, 1, 1, 3, 10, 100)

    # The finals. Each stage ends by its share of the time limit.
    searched: float = 0.66
    sifted: float = 0.75
    raced: float = 0.86
    counted: float = 0.93
    measured: float = 0.985
    sifting_samples: int = 4  # with `tries`; without, up to 16 times as many
    model_errors: int = 60  # the model tells two codes apart as well as so many errors of each
    simulation_work: float = 4e9  # with `tries`, about the nanoseconds of a race or a measurement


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
