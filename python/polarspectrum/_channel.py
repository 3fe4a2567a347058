"""The channel. All that is known of Eb/N0 and Es/N0 is here: the rest asks for a noise level."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from ._support.arguments import about
from ._support.messages import Message, Option

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray

LIMIT_DB = 300
_DECIMALS = 12  # so that an Es/N0 comes back as it was given


class Channel(NamedTuple):
    """BPSK over AWGN, where `dimension` message bits are sent as `length`. A CRC is redundancy."""

    length: int
    dimension: int
    ebn0_db: float

    def __str__(self) -> str:
        return "BPSK over AWGN"

    @property
    def rate(self) -> float:
        return self.dimension / self.length

    @property
    def ebn0(self) -> float:
        """Eb/N0 as a ratio."""
        return math.pow(10, self.ebn0_db / 10)

    @property
    def esn0(self) -> float:
        """The energy of a sent bit over N0, as a ratio."""
        return self.rate * self.ebn0

    @property
    def esn0_db(self) -> float:
        return round(self.ebn0_db + rate_db(self.length, self.dimension), _DECIMALS)

    @property
    def amplitude(self) -> float:
        """Of a symbol, over the noise's deviation."""
        return 1 / self.sigma

    def at_amplitude(self, amplitude: float) -> Channel:
        return self._replace(ebn0_db=10 * math.log10(amplitude**2 / (2 * self.rate)))

    @property
    def sigma(self) -> float:
        """The noise's deviation, for symbols of +1 and -1.

        Seeded simulations depend on its last bit, so the order of the operations must stay.
        """
        return math.sqrt(self.length / (2 * self.dimension * self.ebn0))


def curve(
    value_on: Callable[[Channel], float], length: int, dimension: int, ebn0_db: ArrayLike
) -> NDArray[np.float64]:
    """A value for each Eb/N0 that a user gave, in an array of the same shape."""
    import numpy as np

    points = ebn0_points(ebn0_db)
    values = [value_on(Channel(length, dimension, point)) for point in points.ravel().tolist()]
    return np.array(values, dtype=np.float64).reshape(points.shape)


def rate_db(length: int, dimension: int) -> float:
    """Es/N0 less Eb/N0, where a symbol is one sent bit."""
    return 10 * math.log10(dimension / length) if dimension else -math.inf


def given_ebn0(
    length: int, dimension: int, ebn0_db: ArrayLike | None, esn0_db: ArrayLike | None
) -> NDArray[np.float64]:
    """The checked Eb/N0 of a call that takes either measure, and needs one."""
    import numpy as np

    if ebn0_db is not None and esn0_db is None:
        return ebn0_points(ebn0_db)
    if ebn0_db is not None or esn0_db is None:
        either = Message("give ", Option("ebn0_db"), " or ", Option("esn0_db"))
        raise TypeError(Message(either, ", not both" * (esn0_db is not None)))
    if not dimension:
        raise ValueError("a code with no message bits has no Eb/N0")
    return ebn0_points(np.asarray(ebn0_points(esn0_db, "esn0_db") - rate_db(length, dimension)))


def ebn0_points(ebn0_db: ArrayLike, name: str = "ebn0_db") -> NDArray[np.float64]:
    """`ebn0_db` as an array of floats, checked."""
    import numpy as np

    points = np.asarray(ebn0_db)
    if points.dtype.kind not in "iuf":
        rule = f"must be a number or an array of numbers, not {ebn0_db!r:.80}"
        raise TypeError(about(name, rule))
    points = points.astype(np.float64)
    outside = points[~(np.abs(points) <= LIMIT_DB)]
    if outside.size:
        rule = f"= {outside[0]} must be between -{LIMIT_DB} and {LIMIT_DB} dB"
        raise ValueError(about(name, rule))
    return points
