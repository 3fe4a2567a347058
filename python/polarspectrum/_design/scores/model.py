"""An estimate of a list decoder's error rate.

It is the sum of a list loss, for frames whose sent word falls off the list, and a word loss, for
those in which another word beats it. docs/design-method.md has both.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from ... import _core
from ..._channel import Channel
from ..._codes.construction.design_snr import design_ebn0
from ..._codes.construction.patterns import Pattern, usable_bits
from ..._rates.decoder import Decoder, checked_decoder
from ..._run.job import Counts
from ..._support.arguments import about, integer
from ..._support.messages import Message, Option
from ..deadline import check_time
from ..demands import allowed_paths
from ..parameters import InfoSet
from ..settings import Settings
from .cancellation import mean_llrs, risks, sc_error_rate
from .word_costs import MOST_LOG_COST, log_word_costs, word_costs

MOST_DB = 50
_FIRST_AIM_DB = 3.0
_USUAL_FER = 1e-3
_PRIOR_FER = 1e-4  # a sample's variance is 12 times that at 1e-9: the cube of the logarithms' ratio
_MOST_CRC_BITS = 200  # that count, which keeps within floating point
_MOST_CELLS = 1 << 22  # of one level of frames, at 4 bytes each
_NEGLIGIBLE = 1e-2  # a list loss below this share of the word loss is not worth sampling


class Discount(NamedTuple):
    """What a choice of the information set expects of the dynamic frozen bits that come after."""

    factor: float = 1.0  # on the word loss
    light_weight: int = 0
    removed_words: float = 0.0  # of at most that weight


class Model(NamedTuple):
    channel: Channel
    decoder: Decoder
    seed: int
    settings: Settings
    false_alarm: float | None = None  # which limits the paths that are tested against a CRC

    def at(self, ebn0_db: float) -> Model:
        return self._replace(channel=self.channel._replace(ebn0_db=ebn0_db))

    def decoder_for(self, crc_bits: int) -> Decoder:
        if not crc_bits:
            return Decoder(self.decoder.list_size)
        if self.false_alarm is None:
            return self.decoder
        return checked_decoder(self.decoder.list_size, allowed_paths(self.false_alarm, crc_bits))

    def rejected_share(self, crc_bits: int) -> float:
        """Of its cost, what a word that fails the CRC keeps by pushing the sent one down."""
        return math.pow(self.decoder_for(crc_bits).tested_paths, -self.settings.rejected_power)

    def searched_channel(self, crc_bits: int) -> Channel:
        """The same noise, for the code without its CRC."""
        length, dimension, ebn0_db = self.channel
        shift = 10 * math.log10(dimension / (dimension + crc_bits))
        return Channel(length, min(dimension + crc_bits, length), ebn0_db + shift)

    def most_reliable(self, pattern: Pattern, crc_bits: int = 0) -> InfoSet:
        order = sorted(usable_bits(pattern), key=mean_llrs(pattern, self.channel).__getitem__)
        return tuple(sorted(order[-self.channel.dimension - crc_bits :]))

    def list_loss(
        self, pattern: Pattern, info_set: InfoSet, word_loss: float, sample: int, frames: int = 0
    ) -> float:
        """From one of many independent samples. `word_loss` says how small a loss matters."""
        if self.decoder.list_size >> len(info_set):  # the list holds every word
            return 0.0
        rounded = math.pow(10, math.floor(math.log10(_negligible(word_loss))))  # for the cache
        return _list_loss(self, pattern, info_set, frames or self.settings.frames, rounded, sample)

    def word_loss(
        self, pattern: Pattern, info_set: Sequence[int], counts: Counts, w_end: int
    ) -> float:
        """Of these counts up to `w_end`, and above it the mean over all dynamic frozen bits.

        An `info_set` with more bits than the message is that of a code without its CRC.
        """
        crc_bits = max(len(info_set) - self.channel.dimension, 0)
        channel = self.searched_channel(crc_bits)
        costs, rows = word_costs(channel), _log_row_costs(pattern, channel, w_end)[0]
        logs = (rows[i] + k * math.log(2) for k, i in enumerate(sorted(info_set, reverse=True)))
        counted = math.fsum(n * costs[w] for w, n in counts.items() if 0 < w <= w_end)
        return counted + math.fsum(math.exp(min(log, MOST_LOG_COST)) for log in logs)

    def rejected_weight(self, crc_bits: int) -> float:
        """The part of the word loss without a CRC that the words which fail it still cause."""
        if self.decoder_for(crc_bits).crc_paths is None:
            return 0.0
        return (1 - math.ldexp(1, -crc_bits)) * self.rejected_share(crc_bits)

    def check_comparable(self, pattern: Pattern, info_set: Sequence[int]) -> None:
        """Far lower rates than any in use would leave the range of floating point."""
        ebn0_db = self.channel.ebn0_db
        if self.word_loss(pattern, info_set, {}, 0) < 1e-60 and ebn0_db > _FIRST_AIM_DB:
            why = " the error rates are below 1e-60, too small to compare codes by"
            raise ValueError(
                Message("at ", Option("ebn0_db", f"{ebn0_db:g}"), why, ": pick a lower one")
            )

    def tuned(
        self, pattern: Pattern, info_set: InfoSet, discount: Discount, frames: int, seed: int
    ) -> tuple[InfoSet, float, float]:
        """A better set nearby, with its list loss and its word loss."""
        factor, light_weight, removed_words = discount
        channel = self.searched_channel(crc_bits := max(len(info_set) - self.channel.dimension, 0))
        share = math.ldexp(1, -min(crc_bits, _MOST_CRC_BITS)) + self.rejected_weight(crc_bits)
        shift = math.log(factor * share)
        every = _log_row_costs(pattern, channel, 0)[0]
        rows = zip(every, *_log_row_costs(pattern, channel, light_weight)[1:], strict=True)
        negligible = _negligible(
            factor * share * self.word_loss(pattern, info_set, {}, light_weight)
        )
        power = sc_power(self.decoder.list_size)
        rough = math.pow(max(sc_error_rate(pattern, info_set, self.channel), 1e-30), power)
        depth = max(math.log(max(rough, 1e-30)) / math.log(_PRIOR_FER), 1)
        prior = self.settings.prior_frames * pattern.size * depth**3
        bits, list_loss, word_loss = _sampled(
            self,
            pattern,
            info_set,
            frames,
            negligible,
            seed,
            log_costs=[(cost + shift, light + shift, words) for cost, light, words in rows],
            removed_words=removed_words,
            most_swaps=self.settings.tuning_swaps + self.channel.dimension // 32,
            flips=self.settings.tuning_flips,
            risks=risks(pattern, self.channel),
            risk_power=power,
            prior_weight=prior / (prior + frames),
        )
        return tuple(bits), list_loss, word_loss / factor


def checked_model(
    length: int, dimension: int, decoder: Decoder, ebn0_db: object, seed: int, settings: Settings
) -> Model:
    """Without an `ebn0_db`, it is where aiming starts."""
    given = design_ebn0(length, dimension, ebn0_db, None, most_db=MOST_DB)
    level = _FIRST_AIM_DB if given is None else given
    # So that a list too long to simulate is refused now, and not after the search.
    paths = min(decoder.list_size, 1 << dimension)
    if paths * max(1 << (length - 1).bit_length(), 32) > _core.MAX_LIST_CELLS:
        rule = f"{decoder.list_size} is too long to simulate at length {length}"
        raise ValueError(about("list_size", rule))
    seed = integer("seed", seed, 0, (1 << 128) - 1)
    return Model(Channel(length, dimension, level), decoder, seed, settings)


def sc_power(list_size: int) -> float:
    """Roughly, a list raises the error rate of SC to this power."""
    return 1 + math.log2(list_size) / 4


def _negligible(word_loss: float) -> float:
    return _NEGLIGIBLE * min(max(word_loss, 1e-30), 1e-2)


def _scale_of(channel: Channel) -> float:
    """Takes LLRs to their size where the best code of this size has a usual error rate.

    Min-sum fails on the same frames whatever their scale, and so must the model at any depth.
    """
    from ..._rates.finite_length import Bound, bound_ebn0_db  # imports NumPy

    usual = bound_ebn0_db(Bound.META_CONVERSE, channel.length, channel.dimension, _USUAL_FER)
    # Rounded, so that a search does not depend on NumPy's last bits.
    return math.pow(10, min(max(round(usual, 2) - channel.ebn0_db, -20), 20) / 10)


def _threshold(paths: float, settings: Settings) -> float:
    return 1 + settings.threshold_scale * (math.pow(min(paths, 1e12), settings.threshold_power) - 1)


def _sampled(
    model: Model,
    pattern: Pattern,
    info_set: InfoSet,
    frames: int,
    negligible: float,
    seed: int,
    **swaps: Any,
) -> tuple[list[int], float, float]:
    crc_bits = max(len(info_set) - model.channel.dimension, 0)
    decoder, channel = model.decoder_for(crc_bits), model.searched_channel(crc_bits)
    settings, last_factor = model.settings, 0.0
    threshold = _threshold(
        1e12 if decoder.list_size >> len(info_set) else decoder.list_size, settings
    )
    if 1 < decoder.tested_paths < decoder.list_size:  # with one, the counted words say it all
        last_factor = threshold / _threshold(decoder.tested_paths, settings)
    return _core.sampled_losses(
        pattern.copies(),
        info_set,
        model.channel.sigma,
        damping=settings.damping * _scale_of(channel),
        threshold=threshold,
        last_factor=last_factor,
        frames=min(frames, _MOST_CELLS // pattern.size),
        first_draws=settings.first_draws,
        chain_steps=settings.chain_steps,
        negligible=negligible,
        seed=seed % (1 << 64),
        check=check_time,
        **swaps,
    )


@lru_cache(1024)  # candidates that differ in their frozen bits alone have one list loss
def _list_loss(
    model: Model, pattern: Pattern, info_set: InfoSet, frames: int, negligible: float, sample: int
) -> float:
    return _sampled(model, pattern, info_set, frames, negligible, model.seed + sample)[1]


@lru_cache(64)
def _log_row_costs(pattern: Pattern, channel: Channel, weight: int) -> list[list[float]]:
    """Of one word of each row: its mean cost above `weight`, and its cost and chance up to it."""
    costs = log_word_costs(channel)
    light = costs[: weight + 1]
    tables = [[-math.inf] * len(light) + costs[len(light) :], light, [0.0] * len(light)]
    return _core.log_row_costs(pattern.copies(), channel.esn0, tables)
