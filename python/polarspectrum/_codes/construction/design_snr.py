"""The one SNR at which a code is constructed, designed or compared."""

from ..._channel import LIMIT_DB, given_ebn0, rate_db
from ..._support.arguments import about, finite_number
from ..._support.messages import Message, Option


def design_ebn0(
    length: int,
    dimension: int,
    ebn0_db: object,
    esn0_db: object,
    prefix: str = "",
    most_db: float = LIMIT_DB,
) -> float | None:
    """Its checked Eb/N0, or None if neither measure is given. `prefix` starts both keywords."""
    ebn0, esn0 = f"{prefix}ebn0_db", f"{prefix}esn0_db"
    if esn0_db is None:
        return None if ebn0_db is None else _within(ebn0, ebn0_db, -most_db, most_db)
    if ebn0_db is not None:
        raise TypeError(Message("give ", Option(ebn0), " or ", Option(esn0), ", not both"))
    shift = rate_db(length, dimension) if dimension else 0  # which `given_ebn0` refuses
    level = _within(esn0, esn0_db, max(shift - most_db, -LIMIT_DB), shift + most_db)
    return float(given_ebn0(length, dimension, None, level))


def _within(name: str, value: object, least: float, most: float) -> float:
    if not least <= (level := finite_number(name, value)) <= most:
        raise ValueError(about(name, f"must be from {least:g} to {most:g} decibels, not {level:g}"))
    return level
