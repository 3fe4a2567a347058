"""The result of a simulation."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Any

from .._channel import ebn0_points
from .._codes.code import Code
from .._core import binomial_interval
from .._support.arguments import entries, finite_number, integer, number_within, ordered, shown
from .._version import __version__
from .detection import decoder_for, false_alarm
from .rates_table import channels_of, decoder_of, rates_table
from .sampled import SampledPoint, checked_sampled, sampled_values

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

COUNTS = ("frames", "errors", "bit_errors", "undetected_errors", "ml_errors")
MAX_POINTS = 65536  # the longest list of a JSON file
_MAX_COUNT = (1 << 63) - 1


@dataclass(frozen=True, init=False, repr=False, eq=False)
class ErrorRates:
    """Simulated errors of min-sum list decoding, for BPSK over AWGN.

    The arrays are read-only, and have one entry for each Eb/N0, in the order given. A point
    that `is_sampled` has rates but no counts: its `frames` and `errors` are 0.

    Attributes:
        code: The code that was simulated.
        list_size: The decoder's list size; 1 is SC decoding.
        crc_paths: How many of the best final paths were tested against the CRC; None for all.
        seed: The seed of the messages and the noise.
        ebn0_db: Eb/N0 in dB.
        frames: The frames sent.
        errors: The frames that were not decoded to the sent word.
        bit_errors: The wrong message bits.
        undetected_errors: The errors in which the decoder gave a wrong word, not a CRC failure.
            That is all of them without a CRC, and a code from a matrix has none.
        ml_errors: The errors in which its word was at least as likely as the sent one. Their rate
            is a lower bound on that of any decoder.
        requested_errors, requested_frames: Where each point was to stop; None for no limit.
        requested_precision: The `precision` of the call, or None.
        sampled: For each point that `is_sampled` a record, and else None. Its `runs` and `frames`
            are the sample size, and its `distrust` says why it cannot be trusted, or is None.
        polarspectrum_version: The release that ran the simulation. Saving and loading keep it.
    """

    code: Code
    list_size: int
    crc_paths: int | None
    seed: int
    ebn0_db: NDArray[np.float64]
    frames: NDArray[np.int64]
    errors: NDArray[np.int64]
    bit_errors: NDArray[np.int64]
    undetected_errors: NDArray[np.int64]
    ml_errors: NDArray[np.int64]
    requested_errors: int | None
    requested_frames: int | None
    requested_precision: float | None
    sampled: tuple[SampledPoint | None, ...]
    polarspectrum_version: str

    def __init__(
        self,
        code: Code,
        list_size: int,
        seed: int,
        ebn0_db: Iterable[float],
        *,
        frames: Iterable[int],
        errors: Iterable[int],
        bit_errors: Iterable[int],
        undetected_errors: Iterable[int],
        ml_errors: Iterable[int],
        requested_errors: int | None,
        requested_frames: int | None,
        polarspectrum_version: str = __version__,
        requested_precision: float | None = None,
        sampled: Iterable[Any] | None = None,
        crc_paths: int | None = None,
    ) -> None:
        if not isinstance(code, Code):
            raise TypeError(f"code must be a Code, not {type(code).__name__} {shown(code)}")
        points = [finite_number("each of ebn0_db", each) for each in _listed("ebn0_db", ebn0_db)]
        if not points:
            raise ValueError("ebn0_db is empty: give at least one value")
        given = (frames, errors, bit_errors, undetected_errors, ml_errors)
        counts = {
            name: [integer(f"each of {name}", n, 0, _MAX_COUNT) for n in _listed(name, values)]
            for name, values in zip(COUNTS, given, strict=True)
        }
        _check_counts(points, counts, code.dimension)
        estimates = _checked_estimates(points, counts["frames"], sampled)
        if requested_precision is not None:
            requested_precision = checked_precision(requested_precision, "requested_precision")
        elif any(estimates):
            raise ValueError("there are sampled points, but no requested_precision")
        limits = {"requested_errors": requested_errors, "requested_frames": requested_frames}
        vars(self).update(
            {name: _read_only(values, "int64") for name, values in counts.items()},
            **{name: None if n is None else integer(name, n, 0) for name, n in limits.items()},
            **decoder_for(code, list_size, crc_paths)._asdict(),
            code=code,
            seed=integer("seed", seed, 0),
            ebn0_db=_read_only(ebn0_points(points), "float64"),
            requested_precision=requested_precision,
            sampled=estimates,
            polarspectrum_version=polarspectrum_version,
        )

    @property
    def esn0_db(self) -> NDArray[np.float64]:
        """Es/N0 in dB, for each sent bit."""
        return _read_only([channel.esn0_db for channel in channels_of(self)], "float64")

    @property
    def fer(self) -> NDArray[np.float64]:
        """The frame error rate: `errors` over `frames`, or the estimate. NaN if there is none."""
        return self._either("fer", _rates(self.errors, self.frames, 1))

    @property
    def fer_low(self) -> NDArray[np.float64]:
        """The lower end of the two-sided 95% interval of `fer`: Clopper-Pearson, if counted."""
        return self._either("fer_low", self._limits(0))

    @property
    def fer_high(self) -> NDArray[np.float64]:
        """The upper end of that interval: the figure to quote for a point with no errors."""
        return self._either("fer_high", self._limits(1))

    @property
    def ber(self) -> NDArray[np.float64]:
        """The error rate of the message bits. It is less certain than `fer`."""
        return self._either("ber", _rates(self.bit_errors, self.frames, self.code.dimension))

    @property
    def undetected_fer(self) -> NDArray[np.float64]:
        """The rate of undetected errors."""
        return self._either("undetected_fer", _rates(self.undetected_errors, self.frames, 1))

    @property
    def false_alarm(self) -> float:
        """At most this share of frames of pure noise passes the CRC. 1 if there is none."""
        return false_alarm(self.code, decoder_of(self))

    @property
    def ml_fer(self) -> NDArray[np.float64]:
        """The rate of ML errors: the part of `fer` that is the code's fault."""
        return self._either("ml_fer", _rates(self.ml_errors, self.frames, 1))

    @property
    def list_fer(self) -> NDArray[np.float64]:
        """The rest of `fer`: the sent word was lost or not tested, and no likelier one passed."""
        return _read_only(self.fer - self.ml_fer, "float64")

    @property
    def rcu_gap_db(self) -> NDArray[np.float64]:
        """How many dB the point lies to the right of `rcu_bound`; NaN if that has no such rate."""
        return self._gaps("RCU")

    @property
    def meta_converse_gap_db(self) -> NDArray[np.float64]:
        """The same for `meta_converse`: no code and no decoder can gain more."""
        return self._gaps("META_CONVERSE")

    @property
    def is_sampled(self) -> NDArray[np.bool_]:
        """Whether the rates are estimates from rare-event sampling, and not from counted frames."""
        return _read_only([each is not None for each in self.sampled], "bool")

    @property
    def is_trusted(self) -> NDArray[np.bool_]:
        """If not, the estimate's interval is widened or withheld, and the table says why."""
        return _read_only([not (each and each.distrust) for each in self.sampled], "bool")

    @property
    def is_finished(self) -> NDArray[np.bool_]:
        """Whether a point came to its end. If not, a time limit or Ctrl-C cut it."""
        limits = (self.requested_errors, self.requested_frames)
        reached = [
            any(limit is not None and n >= limit for n, limit in zip(point, limits, strict=True))
            for point in zip(self.errors.tolist(), self.frames.tolist(), strict=True)
        ]
        return self._either("is_finished", reached, "bool")

    @property
    def stopped_early(self) -> bool:
        """Whether a time limit or Ctrl-C ended the run before every point was finished."""
        return not self.is_finished.all()

    def _either(self, name: str, counted: list[Any], dtype: str = "float64") -> NDArray[Any]:
        pairs = zip(self.sampled, counted, strict=True)
        return _read_only([getattr(each, name) if each else own for each, own in pairs], dtype)

    def _limits(self, side: int) -> list[float]:
        # By Boost.Math in the core, which spares the base install SciPy.
        intervals = map(binomial_interval, self.errors.tolist(), self.frames.tolist())
        return [interval[side] for interval in intervals]

    def _gaps(self, name: str) -> NDArray[np.float64]:
        from .finite_length import Bound, bound_ebn0_db  # imports NumPy

        size = self.code.length, self.code.dimension
        levels = [bound_ebn0_db(Bound[name], *size, fer) for fer in self.fer.tolist()]
        return _read_only(self.ebn0_db - levels, "float64")

    def __getstate__(self) -> dict[str, Any]:
        """The arguments in plain values, since a pickled array would come back writable."""
        values = {each.name: getattr(self, each.name) for each in fields(self)}
        values["sampled"] = tuple(each and sampled_values(each) for each in self.sampled)
        return values | {name: tuple(values[name].tolist()) for name in ("ebn0_db", *COUNTS)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(vars(ErrorRates(**state)))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, ErrorRates):
            return NotImplemented
        return _figures(self) == _figures(other)

    def __hash__(self) -> int:
        return hash(_figures(self))

    def __repr__(self) -> str:
        return rates_table(self).written_as("table").rstrip("\n")

    def _repr_html_(self) -> str:
        return rates_table(self).html()


def sample_sizes(result: ErrorRates) -> dict[str, list[int]]:
    """The runs behind each point's estimate, and the frames of those runs. 0 if it is counted."""
    return {
        "runs": [each.runs if each else 0 for each in result.sampled],
        "sampled_frames": [each.frames if each else 0 for each in result.sampled],
    }


def listed_rates(results: ErrorRates | Iterable[ErrorRates]) -> list[ErrorRates]:
    """One result or several, as a checked list."""
    listed = list(results) if isinstance(results, Iterable) else [results]
    for result in listed:
        if not isinstance(result, ErrorRates):
            raise TypeError(f"results must be what simulate() returns, not {type(result).__name__}")
    if not listed:
        raise ValueError("results is empty: give at least one result of simulate()")
    return listed


def checked_precision(precision: object, name: str = "precision") -> float:
    """A finer one would be lost in the rounding of LLRs."""
    return number_within(name, precision, 0.005, 1)


def _checked_estimates(
    points: list[float], frames: list[int], sampled: Any
) -> tuple[SampledPoint | None, ...]:
    given = [None] * len(points) if sampled is None else _listed("sampled", sampled)
    if len(given) != len(points):
        raise ValueError(f"sampled has {len(given)} entries, but ebn0_db has {len(points)}")
    for point, count, each in zip(points, frames, given, strict=True):
        if count and each is not None:
            raise ValueError(f"the point at {point:g} dB is sampled, but has counted frames too")
    return tuple(None if each is None else checked_sampled(each) for each in given)


def _figures(result: ErrorRates) -> tuple[Any, ...]:
    state = result.__getstate__()
    return tuple(state[name] for name in state if name != "polarspectrum_version")


def _listed(name: str, values: Any) -> list[Any]:
    return entries(name, ordered(name, values), MAX_POINTS)


def _check_counts(points: list[float], counts: dict[str, list[int]], dimension: int) -> None:
    for name, values in counts.items():
        if len(values) != len(points):
            raise ValueError(f"{name} has {len(values)} entries, but ebn0_db has {len(points)}")
    bits = "the bits of the wrong frames"
    counts = counts | {bits: [errors * dimension for errors in counts["errors"]]}
    for part, whole in (
        ("errors", "frames"),
        ("undetected_errors", "errors"),
        ("ml_errors", "undetected_errors"),
        ("bit_errors", bits),
    ):
        for point, few, many in zip(points, counts[part], counts[whole], strict=True):
            if few > many:
                raise ValueError(f"at {point:g} dB, {part} = {few} is more than {whole} = {many}")


def _rates(wrong: NDArray[np.int64], frames: NDArray[np.int64], size: int) -> list[float]:
    pairs = zip(wrong.tolist(), frames.tolist(), strict=True)
    return [n / (sent * size) if sent * size else float("nan") for n, sent in pairs]


def _read_only(values: Any, dtype: str) -> NDArray[Any]:
    import numpy as np

    return np.frombuffer(np.array(values, dtype).tobytes(), dtype)
