"""The result of a simulation."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, fields
from decimal import ROUND_UP, Context
from typing import TYPE_CHECKING, Any

from .._channel import Channel, ebn0_points
from .._codes.code import Code, structure_of
from .._core import binomial_interval
from .._support.arguments import entries, finite_number, integer, ordered, shown
from .._support.messages import Message, Option
from .._support.table import Table
from .._version import __version__
from .decoder import Decoder, checked_decoder
from .suitability import LEAST_ERRORS, ML_SHARE, Misfit, misfit_of

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

COUNTS = ("frames", "errors", "bit_errors", "undetected_errors", "ml_errors")
HEADS = (
    *("ebn0_db", "frames", "errors", "fer", "fer_low", "fer_high", "ber"),
    *("undetected_errors", "ml_errors"),
)
MAX_POINTS = 65536  # the longest list of a JSON file
_MAX_COUNT = (1 << 63) - 1
_UPWARDS = Context(prec=2, rounding=ROUND_UP)  # so that a limit stays one


@dataclass(frozen=True, init=False, repr=False, eq=False)
class ErrorRates:
    """Simulated errors of min-sum list decoding, for BPSK over AWGN.

    The arrays are read-only, and have one entry for each Eb/N0, in the order given.

    Attributes:
        code: The code that was simulated.
        list_size: The decoder's list size; 1 is SC decoding.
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
        polarspectrum_version: The release that ran the simulation. Saving and loading keep it.
    """

    code: Code
    list_size: int
    seed: int
    ebn0_db: NDArray[np.float64]
    frames: NDArray[np.int64]
    errors: NDArray[np.int64]
    bit_errors: NDArray[np.int64]
    undetected_errors: NDArray[np.int64]
    ml_errors: NDArray[np.int64]
    requested_errors: int | None
    requested_frames: int | None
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
        limits = {"requested_errors": requested_errors, "requested_frames": requested_frames}
        vars(self).update(
            {name: _read_only(values, "int64") for name, values in counts.items()},
            **{name: None if n is None else integer(name, n, 0) for name, n in limits.items()},
            **checked_decoder(list_size)._asdict(),
            code=code,
            seed=integer("seed", seed, 0),
            ebn0_db=_read_only(ebn0_points(points), "float64"),
            polarspectrum_version=polarspectrum_version,
        )

    @property
    def fer(self) -> NDArray[np.float64]:
        """The frame error rate, `errors` over `frames`; NaN for a point with no frames."""
        return _rates(self.errors, self.frames, 1)

    @property
    def fer_low(self) -> NDArray[np.float64]:
        """The lower end of the two-sided 95% Clopper-Pearson interval of `fer`."""
        return self._limits(0)

    @property
    def fer_high(self) -> NDArray[np.float64]:
        """The upper end of that interval: the figure to quote for a point with no errors."""
        return self._limits(1)

    @property
    def ber(self) -> NDArray[np.float64]:
        """The error rate of the message bits; NaN for a point with no frames."""
        return _rates(self.bit_errors, self.frames, self.code.dimension)

    @property
    def is_finished(self) -> NDArray[np.bool_]:
        """Whether a point reached its errors or frames. If not, a time limit or Ctrl-C cut it."""
        limits = (self.requested_errors, self.requested_frames)
        reached = [
            any(limit is not None and n >= limit for n, limit in zip(point, limits, strict=True))
            for point in zip(self.errors.tolist(), self.frames.tolist(), strict=True)
        ]
        return _read_only(reached, "bool")

    @property
    def stopped_early(self) -> bool:
        """Whether a time limit or Ctrl-C ended the run before every point was finished."""
        return not self.is_finished.all()

    def _limits(self, side: int) -> NDArray[np.float64]:
        # By Boost.Math in the core, which spares the base install SciPy.
        intervals = map(binomial_interval, self.errors.tolist(), self.frames.tolist())
        return _read_only([interval[side] for interval in intervals], "float64")

    def __getstate__(self) -> dict[str, Any]:
        """The arguments in plain values, since a pickled array would come back writable."""
        values = {each.name: getattr(self, each.name) for each in fields(self)}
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


def decoder_of(result: ErrorRates) -> Decoder:
    return Decoder._make(getattr(result, name) for name in Decoder._fields)


def channels_of(result: ErrorRates) -> list[Channel]:
    size = result.code.length, result.code.dimension
    return [Channel(*size, point) for point in result.ebn0_db.tolist()]


def listed_rates(results: ErrorRates | Iterable[ErrorRates]) -> list[ErrorRates]:
    """One result or several, as a checked list."""
    listed = list(results) if isinstance(results, Iterable) else [results]
    for result in listed:
        if not isinstance(result, ErrorRates):
            raise TypeError(f"results must be what simulate() returns, not {type(result).__name__}")
    if not listed:
        raise ValueError("results is empty: give at least one result of simulate()")
    return listed


def rates_table(result: ErrorRates) -> Table:
    return Table(HEADS, rate_rows(result), rates_heading(result), unfinished_caveats(result))


def rates_heading(result: ErrorRates) -> list[str]:
    """What was simulated and how, a line each."""
    lines = [
        str(result.code),
        f"{decoder_of(result)}, {channels_of(result)[0]}, seed {result.seed}, 95% intervals",
    ]
    if structure_of(result.code).recipe.info_set is None:
        lines.append("a matrix carries no CRC, so every error is undetected")
    if misfit := decoder_misfit(result):
        lines.append(misfit[1])
    return lines


def decoder_misfit(result: ErrorRates) -> tuple[Misfit, Message] | None:
    """Why these rates of a code from a matrix say more of the decoder than of the code."""
    structure = structure_of(result.code)
    points = zip(result.ml_errors.tolist(), result.errors.tolist(), result.ebn0_db, strict=True)
    telling = [(ml / n, ml, n, level) for ml, n, level in points if n >= LEAST_ERRORS]
    if structure.recipe.info_set is not None or not telling or min(telling)[0] > ML_SHARE:
        return None
    if (misfit := misfit_of(structure.form)) is None:
        return None
    _, ml, errors, level = min(telling)
    evidence = f"{ml} of the {errors} errors at {level:g} dB are ML errors"
    if misfit is Misfit.BIT_REVERSED:
        return misfit, Message(
            f"the columns look bit-reversed, which is a poor order to decode in ({evidence}): "
            "reverse them, or read the matrix with ",
            Option("bit_reversed", True),
        )
    return misfit, Message(
        "the list decoder does not suit this code, whose matrix shows too little polar structure: "
        f"{evidence}, so a decoder made for it may do far better. Try a longer ",
        Option("list_size"),
        ", or for a polar code in another order, ",
        Option("positions"),
    )


def default_label(result: ErrorRates) -> str:
    return f"{result.code}, {decoder_of(result).label}"


def unfinished_caveats(result: ErrorRates, name: str = "") -> list[str]:
    points = ", ".join(f"{point:g}" for point in result.ebn0_db[~result.is_finished])
    caveat = f"{name and name + ': '}stopped by the time limit or Ctrl-C, unfinished at {points} dB"
    return [caveat] if points else []


def rate_rows(result: ErrorRates) -> list[list[str]]:
    """The cells under `HEADS`, for people. With no errors, both rates are below `fer_high`."""
    rows = []
    for point in zip(*(getattr(result, head).tolist() for head in HEADS), strict=True):
        ebn0_db, frames, errors, *rates, undetected, ml = point
        fer, low, high, ber = (f"{rate:.2e}" if rate else "0" for rate in rates)
        if not frames:
            fer = ber = ""
        elif not errors:
            fer = ber = f"< {float(_UPWARDS.create_decimal(rates[2])):.1e}"
        cells = (f"{ebn0_db:g}", frames, errors, fer, low, high, ber, undetected, ml)
        rows.append(list(map(str, cells)))
    return rows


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


def _rates(wrong: NDArray[np.int64], frames: NDArray[np.int64], size: int) -> NDArray[np.float64]:
    pairs = zip(wrong.tolist(), frames.tolist(), strict=True)
    rates = [n / (sent * size) if sent * size else float("nan") for n, sent in pairs]
    return _read_only(rates, "float64")


def _read_only(values: Any, dtype: str) -> NDArray[Any]:
    import numpy as np

    return np.frombuffer(np.array(values, dtype).tobytes(), dtype)
