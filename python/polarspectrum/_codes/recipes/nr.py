"""The polar codes of 5G NR, as 3GPP TS 38.212 defines them, or with another sequence or CRC."""

import contextlib
from collections.abc import Iterator

from ... import _gf2
from ..._core import SHORTENED, Form
from ..._support.arguments import about, choice, integer
from ..construction.crc import NAMED, checked_crc, crc_degree
from ..construction.nr_sending import (
    MAX_SEGMENT_LENGTH,
    MOTHER_LENGTHS,
    channel_interleaved,
    selected_positions,
)
from ..construction.nr_tables import INPUT_INTERLEAVER
from ..construction.orders import checked_sequence, nr_order
from ..construction.patterns import Pattern
from .pretransform import polar_recipe
from .recipe import Arguments, NrChain, Recipe

_PAYLOADS = {"uci": (12, 1706), "dci": (1, 140), "bch": (32, 32)}
# The physical channels that carry them.
_CARRIED_BY = {"pucch": "uci", "pusch": "uci", "pdcch": "dci", "pbch": "bch"}
_BCH_LENGTH = 864
_MIN_DCI_BITS = 12
_PARITY_CHECK_BITS = 3
_WITH_PARITY_CHECKS = range(18, 26)  # bits of payload and CRC


def nr_recipe(
    payload: object, length: object, channel: object, sequence: object = None, crc: object = None
) -> Recipe:
    name = choice("channel", channel, (*_PAYLOADS, *_CARRIED_BY))
    name = _CARRIED_BY.get(name, name)
    bits, total = integer("payload", payload), integer("length", length, 1)
    usual = NAMED["CRC24C" if name != "uci" else "CRC11" if bits >= 20 else "CRC6"]
    polynomial = checked_crc(crc) or usual
    least, most = _PAYLOADS[name]
    is_bounded = name != "dci" or polynomial == usual  # else the input interleaver bounds it
    integer(f"the payload of polar-coded {name.upper()}", bits, least, most if is_bounded else None)
    if name == "bch":
        integer("the length of BCH, the broadcast channel,", total, _BCH_LENGTH, _BCH_LENGTH)

    is_split = name == "uci" and (bits >= 1013 or (bits >= 360 and total >= 1088))
    segments = 2 if is_split else 1
    data = max(-(-bits // segments), _MIN_DCI_BITS)  # of a segment, with its padding
    block = data + crc_degree(polynomial)
    checks = _PARITY_CHECK_BITS if name == "uci" and block in _WITH_PARITY_CHECKS else 0
    _check_block(name, data, polynomial)
    _check_length(bits, total, block + checks, segments)
    size = _mother_length(block, total // segments, MOTHER_LENGTHS[-1] if name == "uci" else 512)
    standard = nr_order(size)
    order = standard if sequence is None else checked_sequence(sequence, size)
    if name != "uci":
        recipe = _downlink(bits, total, polynomial, order)
    else:
        recipe = _uplink(block, checks, total // segments, polynomial, order)
    if is_split:
        recipe = _two_segments(recipe, bits, total)

    chain = NrChain(name, has_own_sequence=order != standard, has_own_crc=polynomial != usual)

    def arguments() -> Arguments:
        own: Arguments = {"sequence": list(order)} if chain.has_own_sequence else {}
        own |= {"crc": polynomial} if chain.has_own_crc else {}
        return {"nr": {"payload": bits, "length": total, "channel": name, **own}}

    family = f"{'' if chain.is_standard else 'modified '}NR {name.upper()}"
    return recipe._replace(family=family, arguments=arguments, nr=chain)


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


def _check_block(channel: str, data: int, crc: int) -> None:
    most, limit = MOTHER_LENGTHS[-1], "the largest mother length"
    if channel != "uci":
        most, limit = len(INPUT_INTERLEAVER), "the input interleaver"
    if (bits := data + crc_degree(crc)) > most:
        cause = f"has degree {crc_degree(crc)}, so a block of {data} payload bits has {bits} bits"
        raise ValueError(about("crc", cause, f", but {limit} holds only {most}"))


def _check_length(payload: int, length: int, needed: int, segments: int) -> None:
    name = f"the length for a payload of {payload}, which coding makes {segments * needed} bits,"
    integer(name, length, segments * needed, segments * MAX_SEGMENT_LENGTH + segments - 1)


def _mother_length(bits: int, length: int, largest: int) -> int:
    """Section 5.3.1. `bits` counts the payload and the CRC."""
    size = 1 << (length - 1).bit_length()
    if 16 * length <= 9 * size and 16 * bits < 9 * length:
        size //= 2
    return max(MOTHER_LENGTHS[0], min(size, 1 << (8 * bits - 1).bit_length(), largest))


def _rate_matching(
    bits: int, length: int, order: list[int]
) -> tuple[Pattern, list[int], list[int]]:
    """The pattern, the positions as sent, and the usable bits of `order`: section 5.4.1."""
    size = len(order)
    shorten = 16 * bits > 7 * length
    sent = selected_positions(size, length, shorten)
    if length >= size:
        return Pattern(size, repeated=tuple(sent[size:])), sent, order
    removed = tuple(sorted(set(range(size)).difference(sent)))
    if shorten:
        pattern, frozen = Pattern(size, shortened=removed), set(removed)
    else:
        pattern = Pattern(size, punctured=removed)
        frozen = {*removed, *range(punctured_prefix(size, length))}
    return pattern, sent, [i for i in order if i not in frozen]


def _downlink(payload: int, length: int, crc: int, order: list[int]) -> Recipe:
    """DCI without its constant offset, and BCH without its scrambling of the payload."""
    bits = max(payload, _MIN_DCI_BITS) + crc_degree(crc)
    pattern, sent, usable = _rate_matching(bits, length, order)
    active = sorted(usable[-bits:])
    skipped = len(INPUT_INTERLEAVER) - bits
    interleaved = [k - skipped for k in INPUT_INTERLEAVER if k >= skipped]
    padding = range(payload, _MIN_DCI_BITS)  # which is zero
    bit_at = {i: bit for i, bit in zip(active, interleaved, strict=True) if bit not in padding}
    recipe = polar_recipe(
        pattern.size, [*bit_at], crc, crc_interleaver=[*bit_at.values()], **pattern.arguments()
    )
    return recipe._replace(sent=tuple(sent), info_set=tuple(active))


def _uplink(bits: int, checks: int, length: int, crc: int, order: list[int]) -> Recipe:
    """One segment, with so many bits of payload and CRC, and so many parity-check bits."""
    pattern, sent, usable = _rate_matching(bits, length, order)
    info_set, parity = usable[-bits:], []
    if checks:
        active = usable[-bits - checks :]
        parity = active[:checks]
        if length - bits + 3 > 192:
            parity[-1] = min(reversed(info_set), key=int.bit_count)
        info_set = [i for i in active if i not in parity]
    # The standard's five-cell register gives each parity-check bit this sum.
    dynamic = {i: [j for j in info_set if j < i and (i - j) % 5 == 0] for i in parity}
    recipe = polar_recipe(pattern.size, info_set, crc, dynamic, **pattern.arguments())
    return recipe._replace(sent=tuple(channel_interleaved(sent)))


def _two_segments(second: Recipe, payload: int, length: int) -> Recipe:
    """The direct sum of two segments, the first on the even positions and the second on the odd."""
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
