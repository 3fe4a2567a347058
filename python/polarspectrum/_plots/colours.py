"""One colour for a code, in every picture."""

from __future__ import annotations

import colorsys
import zlib
from collections.abc import Iterable
from itertools import chain, count
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

from .._codes.code import Code, structure_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Six of Okabe and Ito's colours and three of Paul Tol's, which colour-blind readers tell apart.
# Black and grey are left for bounds and for users' points.
PALETTE = (
    *("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#332288"),
    *("#e69f00", "#56b4e9", "#882255", "#999933"),
)
_GOLDEN_TURN = 0.381966  # hues this far apart never repeat

_latest: dict[str, Code] = {}  # who had each colour of the palette, the most recent last
_in_picture: WeakKeyDictionary[Axes, dict[object, str]] = WeakKeyDictionary()


def colours_of(ax: Axes, codes: Iterable[Code | None]) -> list[str]:
    """Equal codes get one colour, and all else on these Axes differs. None is a curve of no code.

    A code's checksum picks its colour, so that separate commands agree. Where two pick the same,
    one takes another, and keeps that in the later pictures of this process.
    """
    if not ax.lines or ax not in _in_picture:
        _in_picture[ax] = {}
    given, owners = _in_picture[ax], [object() if code is None else code for code in codes]
    known = {code: colour for colour, code in _latest.items()}
    # Codes that have a colour choose first, and the order of the results makes no difference.
    named = [each for each in owners if isinstance(each, Code)]
    for owner in (*sorted(named, key=lambda code: (code not in known, _checksum(code))), *owners):
        if owner not in given:
            wishes = _wishes(owner, known) if isinstance(owner, Code) else PALETTE
            given[owner] = next(c for c in chain(wishes, _more()) if c not in given.values())
    for code in named:
        if (colour := given[code]) in PALETTE and known.get(code, colour) == colour:
            _latest.pop(colour, None)
            _latest[colour] = code
    return [given[owner] for owner in owners]


def _wishes(code: Code, known: dict[Code, str]) -> list[str]:
    """Its own colour, then those that nobody has, then those that were longest out of use."""
    first = _checksum(code) % len(PALETTE)
    free = [colour for colour in PALETTE[first:] + PALETTE[:first] if colour not in _latest]
    return [*([known[code]] if code in known else []), *free, *_latest]


def _checksum(code: Code) -> int:
    """Of what makes codes equal. Python's own hash differs between processes."""
    structure = structure_of(code)
    return zlib.crc32(str(structure.sent).encode(), zlib.crc32(structure.form.rows))


def _more() -> Iterable[str]:
    for at in count():
        shares = colorsys.hsv_to_rgb(at * _GOLDEN_TURN % 1, 0.75, 0.55 + 0.15 * (at % 3))
        yield "#" + "".join(f"{round(255 * share):02x}" for share in shares)
