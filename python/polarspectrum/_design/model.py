"""An estimate of a list decoder's error rate, for any code of one pattern.

It is the sum of a list loss, for frames whose sent word falls off the list, and a word loss, for
those in which another word beats it. docs/design-method.md has both.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from .._codes.construction.patterns import Pattern, usable_bits
from .._core import MAX_LIST_CELLS, log_row_costs, tuned_info_set
from .._core import list_loss as sampled_list_loss
from .._rates.bounds import log_tail
from .._rates.decoder import checked_decoder as checked_list_decoder
from .._run.job import Counts
from .._support.arguments import about, finite_number, integer
from .._support.messages import Message, Option
from .judge import Deadline
from .sc_limit import Channel

InfoSet = tuple[int, ...]

FRAMES = 1024  # of each level of a sample, which then gives a list loss within about 15%
MOST_CELLS = 1 << 22  # of one level, at 4 bytes each
NEGLIGIBLE = 1e-2  # a list loss below this share of the word loss is not worth sampling
MOST_SWAPS = 12
_TILTS = (1.0, 0.7, 0.5, 0.35)
_NARROWED = 64  # past this weight, that a word ties hardly narrows its LLRs
_MOST_LOG_COST = 300
_AIMING_STEPS = 16
_AIM_STEP_DB = 0.05
_NEAR_AIM = 0.7  # in the rate's logarithm: one more step then does as well as a sample can
_FIRST_AIM_DB = 3.0
_MOST_DB = 50


class Decoder(NamedTuple):
    """A list decoder and its channel, for codes of one size."""

    length: int
    dimension: int
    list_size: int
    ebn0_db: float
    seed: int

    @property
    def snr(self) -> float:
        """Es/N0."""
        return self.dimension / self.length * math.pow(10, self.ebn0_db / 10)

    @property
    def channel(self) -> Channel:
        return Channel(self.length, self.dimension, self.ebn0_db)

    def word_costs(self) -> list[float]:
        """What one word of each weight adds to the error rate."""
        return list(map(math.exp, _log_word_costs(self.length, self.dimension, self.snr)))


class Trust(NamedTuple):
    """What a choice of the information set expects of the sums that will be solved for it."""

    word_share: float = 1.0  # a factor on the word loss
    light_weight: int = 0
    removed_words: float = 0.0  # of at most that weight


class Model(NamedTuple):
    pattern: Pattern
    decoder: Decoder

    def most_reliable(self) -> InfoSet:
        order = sorted(usable_bits(self.pattern), key=self.mean_llrs().__getitem__)
        return tuple(sorted(order[-self.decoder.dimension :]))

    def mean_llrs(self) -> list[float]:
        return self.decoder.channel.mean_llrs(self.pattern)

    def list_loss(
        self,
        info_set: InfoSet,
        sample: int,
        word_loss: float,
        until: Deadline,
        frames: int = FRAMES,
    ) -> float:
        """From one of many independent samples. `word_loss` says how small a loss matters."""
        if self.decoder.list_size >> len(info_set):  # the list holds every word
            return 0.0
        negligible = math.pow(10, math.floor(math.log10(_negligible(word_loss))))
        return _list_loss(self, info_set, sample, negligible, frames, _Unkeyed(until.check))

    def word_loss(self, info_set: Sequence[int], counts: Counts, w_end: int) -> float:
        """Of a code with these counts up to `w_end`, and above it as many words as is usual."""
        costs = self.decoder.word_costs()
        counted = math.fsum(n * costs[w] for w, n in counts.items() if 0 < w <= w_end)
        return counted + self.loss_above(info_set, w_end)

    def loss_above(self, info_set: Sequence[int], weight: int) -> float:
        """The mean word loss of the heavier words, over all sums."""
        rows = _log_row_costs(self, weight)[0]
        logs = (rows[i] + k * math.log(2) for k, i in enumerate(sorted(info_set, reverse=True)))
        return math.fsum(math.exp(min(log, _MOST_LOG_COST)) for log in logs)

    def check_comparable(self, info_set: Sequence[int]) -> None:
        """Far lower rates than any in use would leave the range of floating point."""
        if self.loss_above(info_set, 0) < 1e-60 and self.decoder.ebn0_db > _FIRST_AIM_DB:
            raise ValueError(
                Message(
                    "at ",
                    Option("ebn0_db", f"{self.decoder.ebn0_db:g}"),
                    " the error rates are below 1e-60, too small to compare codes by: pick a lower "
                    "one",
                )
            )

    def tuned(
        self, info_set: InfoSet, trust: Trust, frames: int, seed: int, until: Deadline
    ) -> tuple[InfoSet, float, float]:
        """A better set nearby, with its list loss and its word loss."""
        shift = math.log(trust.word_share)
        every = _log_row_costs(self, 0)[0]
        _, light, light_words = _log_row_costs(self, trust.light_weight)
        rows = zip(every, light, light_words, strict=True)
        bits, list_loss, word_loss = tuned_info_set(
            self.pattern.copies(),
            info_set,
            *_channel(self.decoder),
            [(all_cost + shift, cost + shift, words) for all_cost, cost, words in rows],
            trust.removed_words,
            frames=min(frames, MOST_CELLS // self.pattern.size),
            negligible=_negligible(
                trust.word_share * self.loss_above(info_set, trust.light_weight)
            ),
            most_swaps=MOST_SWAPS + self.decoder.dimension // 32,
            seed=seed,
            check=until.check,
        )
        return tuple(bits), list_loss, word_loss / trust.word_share


def checked_decoder(
    length: int, dimension: int, list_size: object, ebn0_db: object, seed: int
) -> Decoder:
    """Without an `ebn0_db`, it is where aiming starts."""
    level = _FIRST_AIM_DB if ebn0_db is None else finite_number("ebn0_db", ebn0_db)
    if abs(level) > _MOST_DB:
        rule = f"must be from -{_MOST_DB} to {_MOST_DB} decibels, not {level:g}"
        raise ValueError(about("ebn0_db", rule))
    paths = checked_list_decoder(list_size).list_size
    # So that a list too long to simulate is refused now, and not after the search.
    if min(paths, 1 << dimension) * max(1 << (length - 1).bit_length(), 32) > MAX_LIST_CELLS:
        raise ValueError(about("list_size", f"{paths} is too long to simulate at length {length}"))
    return Decoder(length, dimension, paths, level, integer("seed", seed, 0, (1 << 128) - 1))


def aimed(decoder: Decoder, target_fer: float, estimate: Callable[[Decoder], float]) -> Decoder:
    """The decoder at a round Eb/N0, where `estimate` gives about `target_fer`."""
    # Roughly how much the logarithm of a good code's error rate falls in 1 dB.
    slope = 0.23 * (1 - math.log(target_fer)) * (1 + math.sqrt(decoder.dimension) / 8)
    last = 0.0
    for _ in range(_AIMING_STEPS):
        rate = min(max(estimate(decoder), 1e-300), 1.0)
        step = math.log(rate / target_fer) / slope
        if step * last < 0:
            slope, step = 2 * slope, step / 2
        last = round(min(max(step, -2), 2) / _AIM_STEP_DB) * _AIM_STEP_DB
        if not last or abs(decoder.ebn0_db + last) > _MOST_DB:
            break
        decoder = decoder._replace(ebn0_db=round(decoder.ebn0_db + last, 2))
        if abs(math.log(rate / target_fer)) < _NEAR_AIM:
            break
    return decoder


def _channel(decoder: Decoder) -> tuple[float, float]:
    """The noise's deviation, and the list size: no list overflows that holds every word."""
    is_whole = decoder.list_size >> decoder.dimension
    return math.sqrt(0.5 / decoder.snr), 1e12 if is_whole else min(decoder.list_size, 1e12)


def _negligible(word_loss: float) -> float:
    return NEGLIGIBLE * min(max(word_loss, 1e-30), 1e-2)


class _Unkeyed:
    """An argument that a cache is not to tell from others of its kind."""

    def __init__(self, check: Callable[[], None]) -> None:
        self.check = check

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Unkeyed)

    def __hash__(self) -> int:
        return 0


@lru_cache(1024)  # candidates that differ in their sums alone have one list loss
def _list_loss(
    model: Model, info_set: InfoSet, sample: int, negligible: float, frames: int, until: _Unkeyed
) -> float:
    return sampled_list_loss(
        model.pattern.copies(),
        info_set,
        *_channel(model.decoder),
        frames=min(frames, MOST_CELLS // model.pattern.size),
        negligible=negligible,
        seed=(model.decoder.seed + sample) % (1 << 64),
        check=until.check,
    )


@lru_cache(64)
def _log_row_costs(model: Model, weight: int) -> list[list[float]]:
    """Of one word of each row: its mean cost above `weight`, and its cost and chance up to it."""
    length, dimension, *_ = decoder = model.decoder
    costs = _log_word_costs(length, dimension, decoder.snr)
    light = costs[: weight + 1]
    tables = [[-math.inf] * len(light) + costs[len(light) :], light, [0.0] * len(light)]
    return log_row_costs(model.pattern.copies(), decoder.snr, tables)


@lru_cache(16)
def _log_word_costs(length: int, dimension: int, snr: float) -> list[float]:
    """The chance that a word beats the sent one, in a frame where few others of a good code do.

    Without that condition the sum over all words would diverge, and count one frame many times.
    """
    excesses = map(min, *(_excess_rivals(length, dimension, snr, tilt) for tilt in _TILTS))
    logs = [-math.inf]
    for weight, excess in enumerate(excesses, 1):
        tail = log_tail(excess**2 / 2)
        logs.append(log_tail(weight * snr) + (tail if excess > 0 else math.log1p(-math.exp(tail))))
    return logs


def _excess_rivals(length: int, dimension: int, snr: float, tilt: float) -> list[float]:
    """Where a word of each weight from 1 ties with the sent one: how crowded the frame is.

    That is the logarithm of the number of words of a random code that beat both, in standard
    deviations over the noise. It is a Chernoff bound with this `tilt`, less its usual slack.
    """
    import numpy as np

    noise, chances = np.polynomial.hermite_e.hermegauss(60)  # type: ignore[no-untyped-call, unused-ignore]
    chances = chances / chances.sum()
    weights = np.arange(1, length + 1)
    spread = tilt * math.sqrt(8 * snr) * noise
    usual = spread[None, :] + tilt * 4 * snr
    # The LLRs of the tied word sum to 0. That narrows them, and only their term's even part varies.
    tied = np.sqrt(1 - 1 / weights[:_NARROWED, None]) * spread

    def moments(llrs: Any, terms: Any) -> Any:
        mean, odds = terms @ chances, np.exp(-np.abs(llrs))
        curvature = (llrs**2 * odds / (1 + odds) ** 2) @ chances
        return np.array([mean, (terms - mean[:, None]) ** 2 @ chances + 1e-100, curvature])

    inside = moments(tied, np.logaddexp(-tied / 2, tied / 2))[:, np.minimum(weights, len(tied)) - 1]
    outside = moments(usual, np.logaddexp(0, -usual))
    mean, variance, curvature = weights * inside + (length - weights) * outside
    others = math.log((1 << dimension) - 2) if dimension > 1 else -_MOST_LOG_COST
    room = length * math.log(2) - others + np.log1p(2 * math.pi * curvature) / 2
    # The bound also counts those two words themselves.
    excess = (mean - np.logaddexp(room, math.log(2))) / np.sqrt(variance)
    # Rounded, so that a search does not depend on NumPy's last bits.
    return [round(float(each), 6) for each in excess.clip(-1e3, 1e3)]
