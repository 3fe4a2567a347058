"""The values of options, from what users type."""

import math
import os
import re
from collections.abc import Callable
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import click

from ..._files.input.source import STANDARD_INPUT, FilePath, Typed
from ..._support.messages import message_of

MAX_POINTS = 10_000

_MOST_COLONS = 8
_BYTES = {
    prefix + unit: 1024**power
    for power, prefix in enumerate(("", "k", "m", "g", "t"))
    for unit in ("", "b", "i", "ib")
}
_SECONDS = {"": 1, "s": 1, "m": 60, "min": 60, "h": 3600, "d": 86400}
_QUANTITY = re.compile(r"([+-]?[0-9]*\.?[0-9]+(?:e[+-]?[0-9]{1,2})?) ?([a-z]*)")

if TYPE_CHECKING:
    _ParamType = click.ParamType[Any]
else:
    _ParamType = click.ParamType  # which is generic only from click 8.4 on


class Parsed(_ParamType):
    """An option's type, from a function that raises ValueError."""

    def __init__(self, name: str, parse: Callable[[str], Any]) -> None:
        self.name = name
        self._parse = parse

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        try:
            return self._parse(value) if isinstance(value, str) else value
        except ValueError as error:
            self.fail(message_of(error), param, ctx)


class Input(NamedTuple):
    """Where an option's numbers are: in a file, in one of its variables, or typed in place."""

    path: FilePath
    variable: str | None = None
    row: int | None = None

    def exists(self) -> bool:
        return self.path is STANDARD_INPUT or _is_file(self.path)

    @property
    def is_one_based(self) -> bool:
        """Whether it counts from 1 without --one-based."""
        return isinstance(self.path, Typed) and self.path.one_based


def file_input(text: str, has_rows: bool = False) -> Input:
    """FILE, FILE:NAME, or - for standard input. With rows, also FILE:ROW and FILE:NAME:ROW."""
    path, _, last = text.rpartition(":")
    is_drive = path[-1:].isalpha() and os.path.splitdrive(text)[0] == f"{path}:"
    if not path or not last or is_drive or text.count(":") > _MOST_COLONS or _is_file(text):
        return Input(STANDARD_INPUT if text == "-" else text)
    named = file_input(path)
    if has_rows and re.fullmatch("[0-9]{1,9}", last) and named.exists():
        return named._replace(row=int(last))
    return Input(named.path, last) if named.exists() and not named.variable else Input(text)


def typed_or_file(keyword: str, text: str, typed: str, has_rows: bool = False) -> Input:
    """The text itself if it matches `typed` and names no file."""
    given = file_input(text, has_rows)
    is_typed = text != "-" and re.fullmatch(typed, text) is not None and not given.exists()
    return Input(Typed(keyword, text.encode())) if is_typed else given


def index_input(keyword: str, text: str) -> Input:
    return typed_or_file(keyword, text, r"[0-9\s,;:.+\[\]-]*|(?i:0x.*|[0-9a-f\s]{4,})", True)


def _is_file(path: FilePath) -> bool:
    try:
        return bool(os.fspath(path)) and Path(path).exists() and not Path(path).is_dir()
    except (OSError, ValueError):  # such as a typed list that is too long for a name
        return False


def _symmetry(text: str) -> bool | Input:
    switches = {"true": True, "false": False}
    return switches.get(text.lower(), typed_or_file("symmetry", text, r"[0-9\s,;\[\]]+"))


def _crc(text: str) -> str:
    if text.isdigit():
        raise ValueError(
            f"{text} could be a length or a polynomial: give a name (CRC11), or the polynomial "
            "with its leading term and its base (0xE21, 0b111000100001)"
        )
    return text


def _share(text: str) -> float:
    """A number, or a power of two: 2^-8 or 2**-8."""
    if power := re.fullmatch(r"2(?:\^|\*\*)(-[0-9]{1,3})", text.strip()):
        return math.ldexp(1, int(power[1]))
    try:
        return float(text)
    except ValueError:
        raise ValueError(f"{text!r} is neither a number nor a power such as 2^-8") from None


def _rate_matching(text: str) -> str | Input:
    is_named = text.lower() == "5g"
    return text if is_named else typed_or_file("rate_matching", text, r"(?s)\{.*")


def _quantity(name: str, what: str, units: dict[str, int], kind: type = int) -> Parsed:
    """A number with a unit, or inf. The call that takes it checks its range."""

    def parse(text: str) -> object:
        if text.lower() == "inf":
            return math.inf
        found = _QUANTITY.fullmatch(text.strip().lower())
        if not found or found[2] not in units:
            raise ValueError(f"{text!r} is not {what}")
        number = Decimal(found[1]) * units[found[2]]
        # A size such as 1.1G may be rounded, but not a plain number.
        return kind(number) if found[2] or number == int(number) else float(number)

    return Parsed(name, parse)


def _points(text: str) -> list[float]:
    try:
        values = [float(word) for word in re.split(":" if ":" in text else r"[,\s]+", text.strip())]
    except ValueError:
        raise ValueError(f"{text!r} is neither a list (2,3,4) nor START:STEP:STOP") from None
    if not all(map(math.isfinite, values)):
        raise ValueError(f"{text!r} must hold finite numbers")
    if ":" not in text:
        return values
    start, step, stop = values if len(values) == 3 else (values[0], 1.0, values[-1])
    if len(values) > 3 or step <= 0 or not 0 <= (stop - start) / step < MAX_POINTS:
        raise ValueError(f"{text!r} must be START:STEP:STOP, rising in at most {MAX_POINTS} steps")
    return [round(start + k * step, 10) for k in range(int((stop - start) / step + 1e-9) + 1)]


def _sizes(text: str) -> list[int]:
    sizes = _points(text)
    if not all(size.is_integer() for size in sizes):
        raise ValueError(f"{text!r} must hold whole numbers")
    return list(dict.fromkeys(map(int, sizes)))


FILE = Parsed("file", file_input)
FILE_OF_ROWS = Parsed("file", lambda text: file_input(text, has_rows=True))
SAVED = Parsed("file", lambda text: typed_or_file("code", text, r"(?s)(\[\s*)?\{.*"))
SUBCODE = Parsed("file", lambda text: typed_or_file("outside", text, r"(?s)\{.*"))
PERMUTATIONS = Parsed("permutations", _symmetry)
EQUATIONS = Parsed(
    "equations", lambda text: typed_or_file("dynamic_frozen", text, r"(?s).*=.*|\{.*")
)
RATE_MATCHING = Parsed("rate_matching", _rate_matching)
SHARE = Parsed("float", _share)
TAPS = Parsed("taps", str)
CRC = Parsed("crc", _crc)
COUNT = _quantity("count", "a whole number, such as 200 or 1e8, or inf", {"": 1})
BYTES = _quantity("size", "a size, such as 500M or 4G", _BYTES)
SECONDS = _quantity("seconds", "a time, such as 90, 15m, 2h or inf", _SECONDS, float)
POINTS = Parsed("points", _points)
SIZES = Parsed("sizes", _sizes)
