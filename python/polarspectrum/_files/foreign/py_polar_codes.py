"""The JSON that py-polar-codes saves with a simulation."""

from typing import Any

from ..._codes.code import Code
from ..._core import MAX_MOTHER_LENGTH
from ..._support.arguments import indices, integer, shown
from ..input.source import Source
from ..items.members import leave_out_members
from ..partial_order import reversed_bits

KEYS = {"N", "n", "K", "frozen"}
_OTHER_KEYS = {"construction_type", "punct_flag", "punct_algorithm", "update_frozen_flag"}
_PATTERN_KEYS = {"punct_type", "punct_set", "source_set"}
_PATTERNS = {"shorten": "shortened", "punct": "punctured"}


def read_simulation(members: dict[str, Any], source: Source) -> Code:
    """The code with its indices reversed: that library decodes in bit-reversed order."""
    size = 1 << integer("n", members["n"], 0, MAX_MOTHER_LENGTH.bit_length() - 1)
    length = integer("N", members["N"], 1, size)
    dimension = integer("K", members["K"], 0, length)
    frozen = set(indices("frozen", members["frozen"], size))
    if len(frozen) != size - dimension:
        raise ValueError(
            f"it freezes {len(frozen)} indices, but K = {dimension} at mother length {size} "
            f"needs {size - dimension}"
        )
    info_set = reversed_bits(set(range(size)) - frozen, size)
    known = KEYS | _OTHER_KEYS | (_PATTERN_KEYS if length < size else {"punct_type"})
    leave_out_members(members, known, source)
    if length == size:
        return Code(size, sorted(info_set))
    kind = members.get("punct_type")
    if not isinstance(kind, str) or kind not in _PATTERNS:
        raise ValueError(f"punct_type must be 'shorten' or 'punct' when N < 2^n, not {shown(kind)}")
    coded, uncoded = (
        set(indices(key, members.get(key) or [], size)) for key in ("punct_set", "source_set")
    )
    removed = coded or uncoded
    if len(removed) != size - length:
        raise ValueError(
            f"punct_set has {len(removed)} positions, but N = {length} at mother length {size} "
            f"needs {size - length}"
        )
    if uncoded and uncoded != removed:
        source.doubt(
            "punct_set and source_set differ; the positions of punct_set are removed, "
            "although the channel of py-polar-codes removes those of source_set"
        )
    pattern: dict[str, Any] = {_PATTERNS[kind]: sorted(reversed_bits(removed, size))}
    return Code(size, sorted(info_set), **pattern)
