"""The polar codes of 5G NR, as 3GPP TS 38.212 defines them."""

import contextlib
from collections.abc import Iterator

from ... import _gf2
from ..._core import SHORTENED, Form
from ..._support.arguments import choice, integer
from ..construction.crc import NAMED, crc_degree
from ..construction.nr_sending import (
    MAX_SEGMENT_LENGTH,
    MOTHER_LENGTHS,
    channel_interleaved,
    selected_positions,
)
from ..construction.nr_tables import INPUT_INTERLEAVER
from ..construction.orders import nr_order
from ..construction.patterns import Pattern
from .pretransform import polar_recipe
from .recipe import Arguments, Recipe

_PAYLOADS = {"uci": (12, 1706), "dci": (1, 140), "bch": (32, 32)}
# The physical channels that carry them.
_CARRIED_BY = {"pucch": "uci", "pusch": "uci", "pdcch": "dci", "pbch": "bch"}
_BCH_LENGTH = 864
_MIN_DCI_BITS = 12
_PARITY_CHECK_BITS = 3


def nr_recipe(payload: object, length: object, channel: object) -> Recipe:
    name = choice("channel", channel, (*_PAYLOADS, *_CARRIED_BY))
    name = _CARRIED_BY.get(name, name)
    bits, total = integer("payload", payload), integer("length", length, 1)
    least, most = _PAYLOADS[name]
    integer(f"the payload of polar-coded {name.upper()}", bits, least, most)
    if name == "bch":
        integer("the length of BCH, the broadcast channel,", total, _BCH_LENGTH, _BCH_LENGTH)
    if name != "uci":
        recipe = _downlink(bits, total)
    elif bits >= 1013 or (bits >= 360 and total >= 1088):
        recipe = _two_segments(bits, total)
    else:
        _check_length(bits, total, bits + (11 if bits >= 20 else 6 + _PARITY_CHECK_BITS))
        recipe = _uplink(bits, total)

    def arguments() -> Arguments:
        return {"nr": {"payload": bits, "length": total, "channel": name}}

    return recipe._replace(family=f"NR {name.upper()}", arguments=arguments)


def nr_forms(payload: int, length: int, most_frozen: float) -> Iterator[Form]:
    """The standard's codes of this size in one segment, with up to so many frozen bits sent."""
    room = min(length, MOTHER_LENGTHS[-1]) - payload
    for channel, crc in (("uci", "CRC11"), ("dci", "CRC24C")):
        if room - crc_degree(NAMED[crc]) <= most_frozen:
            with contextlib.suppress(ValueError):  # the standard has no such code
                if not (recipe := nr_recipe(payload, length, channel)).segments:
                    yield recipe.form()


def punctured_prefix(size: int, length: int) -> int:
    """How many of the first bits of u the standard freezes when it punctures."""
    if 4 * length >= 3 * size:
        return -((2 * length - 3 * size) // 4) if length < size else 0
    return -((4 * length - 9 * size) // 16)


def _check_length(payload: int, length: int, needed: int, segments: int = 1) -> None:
    name = f"the length for a payload of {payload}, which coding makes {segments * needed} bits,"
    integer(name, length, segments * needed, segments * MAX_SEGMENT_LENGTH + segments - 1)


def _rate_matching(bits: int, length: int, largest: int) -> tuple[Pattern, list[int], list[int]]:
    """The pattern, the positions as sent, and the usable bits of u, least reliable first.

    Sections 5.3.1 and 5.4.1. `bits` counts the payload and the CRC.
    """
    size = 1 << (length - 1).bit_length()
    if 16 * length <= 9 * size and 16 * bits < 9 * length:
        size //= 2
    size = max(MOTHER_LENGTHS[0], min(size, 1 << (8 * bits - 1).bit_length(), largest))
    shorten = 16 * bits > 7 * length
    sent = selected_positions(size, length, shorten)
    if length >= size:
        return Pattern(size, repeated=tuple(sent[size:])), sent, nr_order(size)
    removed = tuple(sorted(set(range(size)).difference(sent)))
    if shorten:
        pattern, frozen = Pattern(size, shortened=removed), set(removed)
    else:
        pattern = Pattern(size, punctured=removed)
        frozen = {*removed, *range(punctured_prefix(size, length))}
    return pattern, sent, [i for i in nr_order(size) if i not in frozen]


def _downlink(payload: int, length: int) -> Recipe:
    """DCI without its constant offset, and BCH without its scrambling of the payload."""
    crc = NAMED["CRC24C"]
    bits = max(payload, _MIN_DCI_BITS) + crc_degree(crc)
    _check_length(payload, length, bits)
    pattern, sent, usable = _rate_matching(bits, length, 512)
    active = sorted(usable[-bits:])
    skipped = len(INPUT_INTERLEAVER) - bits
    interleaved = [k - skipped for k in INPUT_INTERLEAVER if k >= skipped]
    padding = range(payload, _MIN_DCI_BITS)  # which is zero
    bit_at = {i: bit for i, bit in zip(active, interleaved, strict=True) if bit not in padding}
    recipe = polar_recipe(
        pattern.size, [*bit_at], crc, crc_interleaver=[*bit_at.values()], **pattern.arguments()
    )
    return recipe._replace(sent=tuple(sent), info_set=tuple(active))


def _uplink(payload: int, length: int) -> Recipe:
    crc = NAMED["CRC11" if payload >= 20 else "CRC6"]
    bits = payload + crc_degree(crc)
    pattern, sent, usable = _rate_matching(bits, length, MOTHER_LENGTHS[-1])
    info_set, parity = usable[-bits:], []
    if payload < 20:
        active = usable[-bits - _PARITY_CHECK_BITS :]
        parity = active[:_PARITY_CHECK_BITS]
        if length - bits + 3 > 192:
            parity[-1] = min(reversed(info_set), key=int.bit_count)
        info_set = [i for i in active if i not in parity]
    # The standard's five-cell register gives each parity-check bit this sum.
    dynamic = {i: [j for j in info_set if j < i and (i - j) % 5 == 0] for i in parity}
    recipe = polar_recipe(pattern.size, info_set, crc, dynamic, **pattern.arguments())
    return recipe._replace(sent=tuple(channel_interleaved(sent)))


def _two_segments(payload: int, length: int) -> Recipe:
    """The direct sum of two segments, the first on the even positions and the second on the odd."""
    half = (payload + 1) // 2
    _check_length(payload, length, half + 11, segments=2)
    second = _uplink(half, length // 2)
    padding = payload % 2  # an odd payload gets a leading zero
    first = second._replace(matrix=_gf2.to_bytes(second.rows[padding:], second.pattern.size))
    assert second.sent is not None
    assert second.info_set is not None

    def on_both(positions: tuple[int, ...]) -> tuple[int, ...]:
        return tuple(2 * j + side for j in positions for side in (0, 1))

    # Row 2i of G is row i of the shorter G on the even positions; adding row 2i + 1 moves it over.
    spread = [int("0".join(format(row, "b")), 2) for row in second.rows]
    rows = spread[padding:] + [row | row << 1 for row in spread]
    size = 2 * second.pattern.size
    pattern = Pattern(size, *map(on_both, second.pattern[1:]))
    copies = pattern.copies()
    sent = [2 * j + side for side in (0, 1) for j in second.sent]
    if length % 2:
        # The filler bit needs a position that is always zero, as all past the last row are.
        copies += [1] + [SHORTENED] * (size - 1)
        sent.append(size)
    return Recipe(
        "",
        _gf2.to_bytes(rows, len(copies)),
        copies,
        pattern,
        dict,
        tuple(sent),
        info_set=on_both(second.info_set),
        crc=second.crc,
        segments=(first, second),
    )
