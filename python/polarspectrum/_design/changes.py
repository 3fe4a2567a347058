"""A few words on what sets a candidate apart."""

from .._codes.code import Code, carriers, structure_of
from .._codes.construction.crc import crc_name
from .._core import SHORTENED


def outline(code: Code) -> str:
    """Its pattern, its dynamic frozen bits and its CRC."""
    mother = [] if code.punctured or code.shortened else [f"mother length {code.mother_length}"]
    pattern, crc = structure_of(code).recipe.pattern, [crc_name(code.crc)] if code.crc else []
    return ", ".join([*mother, *pattern.phrases(), _dynamic_frozen(code), *crc])


def _dynamic_frozen(code: Code) -> str:
    bits = structure_of(code).recipe.dynamic_frozen or {}
    terms = sum(map(len, bits.values()))
    return f"{len(bits)} dynamic frozen bits of {terms} terms" if bits else "no dynamic frozen bits"


def change(old: Code, new: Code) -> str:
    parts = []
    if new.conv and new.conv != old.conv:
        parts.append("conv " + "".join(map(str, new.conv)))
    if new.crc and new.crc != old.crc:
        parts.append(f"crc 0x{new.crc:X}")
    # A code from a matrix names its pattern by columns, so compare what the core sees.
    sets = {
        "punctured": [_positions(code, 0) for code in (old, new)],
        "shortened": [_positions(code, SHORTENED) for code in (old, new)],
    }
    is_rewritten = old.crc and not new.crc  # its CRC became dynamic frozen bits
    sets["info_set"] = [
        set(structure_of(old).form.pivots if is_rewritten else carriers(old)),
        set(carriers(new)),
    ]
    for name, (before, after) in sets.items():
        moves = [f"-{i}" for i in sorted(before - after)] + [
            f"+{i}" for i in sorted(after - before)
        ]
        if len(moves) > 8:
            parts.append(f"{name}: {len(before - after)} out, {len(after - before)} in")
        elif moves:
            parts.append(" ".join([name, *moves]))
    if not parts and (is_rewritten or structure_of(new).form != structure_of(old).form):
        parts.append(_dynamic_frozen(new))
    return ", ".join(["no CRC", *parts] if is_rewritten else parts) or "none"


def _positions(code: Code, copies: int) -> set[int]:
    return {j for j, count in enumerate(structure_of(code).form.copies) if count == copies}
