"""Argument validation shared by the whole package. Every error names the value and the rule.

A `name` is a keyword, a `Message`, or plain words such as "a weight".
"""

import math
import numbers
import operator
import reprlib
from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import islice
from typing import Any

from .messages import Argument, FromZero, Index, Message, Piece

_MOST_BITS = 128  # Python refuses to print very long integers


class _Brief(reprlib.Repr):
    def repr_int(self, x: int, level: int) -> str:
        return repr(x) if x.bit_length() <= _MOST_BITS else f"<an integer of {x.bit_length()} bits>"


def shown(value: object) -> str:
    """The value for an error message, cut short however large it is."""
    return _Brief().repr(value)


def named(name: str) -> Piece:
    return Argument(name) if not isinstance(name, Message) and name.isidentifier() else name


def about(name: str, *rest: Piece) -> Message:
    """A sentence whose subject is `name`."""
    return Message(named(name), " ", *rest)


def integer(name: str, value: Any, minimum: int | None = None, maximum: int | None = None) -> int:
    """`value` as a Python int. NumPy integers pass; bools and floats do not."""
    if isinstance(value, bool) or not isinstance(value, (int, numbers.Integral)):
        raise TypeError(
            about(name, f"must be an integer, not {type(value).__name__} {shown(value)}")
        )
    number = operator.index(value)
    if minimum is not None and minimum == maximum != number:
        raise ValueError(about(name, f"must be {minimum}, not {shown(number)}"))
    if minimum is not None and number < minimum:
        raise ValueError(about(name, f"must be at least {minimum}, not {shown(number)}"))
    if maximum is not None and number > maximum:
        raise ValueError(about(name, f"must be at most {maximum}, not {shown(number)}"))
    return number


def amount(name: str, value: Any, maximum: int | None = None) -> int:
    """How many tries, frames, bytes or the like: at least one, and often written as 1e6."""
    is_float = isinstance(value, numbers.Real) and not isinstance(value, numbers.Rational)
    return integer(
        name, int(value) if is_float and float(value).is_integer() else value, 1, maximum
    )


def amount_or_none(name: str, value: Any, maximum: int | None = None) -> int | None:
    """An `amount` that ends a run, where None and infinity both set no limit."""
    is_endless = value is None or (isinstance(value, numbers.Real) and value == math.inf)
    return None if is_endless else amount(name, value, maximum)


def boolean(name: str, value: Any) -> bool:
    if not isinstance(value, bool):
        raise TypeError(about(name, f"must be True or False, not {shown(value)}"))
    return value


def power_of_two(name: str, value: Any, maximum: int) -> int:
    number = integer(name, value, 1, maximum)
    if number & (number - 1):
        above = 1 << number.bit_length()
        raise ValueError(about(name, f"must be a power of two, such as {above}, not {number}"))
    return number


def finite_number(name: str, value: Any) -> float:
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(about(name, f"must be a number, not {type(value).__name__} {shown(value)}"))
    try:
        number = float(value)
    except OverflowError:
        number = math.inf
    if not math.isfinite(number):
        raise ValueError(about(name, f"must be a finite number, not {shown(value)}"))
    return number


def positive_number(name: str, value: Any) -> float:
    number = finite_number(name, value)
    if number <= 0:
        raise ValueError(about(name, f"must be positive, not {shown(value)}"))
    return number


def number_within(name: str, value: Any, least: float, most: float) -> float:
    if not least <= (number := finite_number(name, value)) <= most:
        raise ValueError(about(name, f"must be from {least:g} to {most:g}, not {number:g}"))
    return number


def entries(name: str, values: Any, limit: int) -> list[Any]:
    """The items of an iterable, read no further than one past `limit`."""
    try:
        iterator = None if isinstance(values, str | bytes | Mapping) else iter(values)
    except TypeError:
        iterator = None
    if iterator is None:
        raise TypeError(about(name, f"must be a list, not {type(values).__name__} {shown(values)}"))
    if getattr(values, "ndim", None) == 1 and hasattr(values, "tolist"):
        items: list[Any] = values[: limit + 1].tolist()
    else:
        items = list(islice(iterator, limit + 1))
    if len(items) > limit:
        raise ValueError(about(name, f"has more than the {limit} entries that it can have"))
    return items


def bits(name: str, values: Any, limit: int, rule: str = "must hold only 0 and 1") -> list[int]:
    items = entries(name, values, limit)
    for item in items:
        if getattr(item, "ndim", 0) or item not in (0, 1):
            raise ValueError(about(name, rule, f", but it has {shown(item)}"))
    return list(map(int, items))


def positions(name: str, values: Any, size: int, limit: int) -> tuple[int, ...]:
    """Up to `limit` integers from 0 to `size - 1`, in the order given."""
    if type(values) is tuple and not values:
        return ()
    items = entries(name, values, limit)
    if not (types := set(map(type, items))) <= {int}:
        if types == {bool}:
            raise TypeError(
                about(name, "is a mask of True and False; pass the indices that it marks")
            )
        each = Message("each index of ", named(name))
        items = [integer(each, item) for item in items]
    if items and (min(items) < 0 or max(items) >= size):
        wrong = min(items) if min(items) < 0 else max(items)
        hint = FromZero("; indices count from 0, not 1") if wrong == size else ""
        index = Index(wrong) if wrong.bit_length() <= _MOST_BITS else shown(wrong)
        outside = Message(", outside ", Index(0), " to ", Index(size - 1))
        raise ValueError(about(name, "has index ", index, outside, hint))
    return tuple(items)


def indices(name: str, values: Any, size: int) -> tuple[int, ...]:
    """Distinct integers from 0 to `size - 1`, in the order given."""
    # Reading a little too far lets the error name the index at fault.
    items = positions(name, values, size, 2 * size + 64)
    if len(set(items)) < len(items):
        repeated = Counter(items).most_common(1)[0][0]
        is_mask = len(items) == size > 2 and max(items) <= 1
        hint = "; it looks like a 0/1 mask, so pass the indices that it marks" if is_mask else ""
        raise ValueError(about(name, "has index ", Index(repeated), f" more than once{hint}"))
    return items


def sorted_indices(name: str, values: Any, size: int) -> tuple[int, ...]:
    """`indices` in ascending order. A valid list, the usual case, takes the fewest passes."""
    if type(values) in (list, tuple) and len(values) <= size:
        if not values:
            return ()
        if set(map(type, values)) == {int}:
            items = sorted(values)
            if items[0] >= 0 and items[-1] < size and len(set(items)) == len(items):
                return tuple(items)
    return tuple(sorted(indices(name, values, size)))


def ordered(name: str, values: Any) -> Any:
    """`values`, unless it is a set, whose order would be an accident."""
    if isinstance(values, set | frozenset):
        raise TypeError(
            about(name, f"must be a list, since its order matters, not set {shown(values)}")
        )
    return values


def choice(name: str, value: Any, options: tuple[str, ...]) -> str:
    """One of `options`, in any letter case."""
    if isinstance(value, str) and value.lower() in options:
        return value.lower()
    error = ValueError if isinstance(value, str) else TypeError
    raise error(about(name, f"must be one of {', '.join(map(repr, options))}, not {shown(value)}"))


def check_w_end(w_end: int | None, length: int) -> int:
    """No word is heavier than `length`, so a larger w_end asks for the same as none."""
    return length if w_end is None else min(integer("w_end", w_end, 0), length)


def checked_labels(labels: Any, count: int) -> list[str]:
    """One name for each of `count` results."""
    if not isinstance(labels, Iterable):
        raise TypeError(about("labels", f"must be one text for each result, not {shown(labels)}"))
    names = [labels] if isinstance(labels, str) else list(map(str, labels))
    if len(names) != count:
        raise ValueError(about("labels", f"has {len(names)} entries for {count} results"))
    return names
