"""Codes that a case names by a `family`: its `kind`, and that kind's arguments."""

from __future__ import annotations

import json
from typing import Any

import numpy as np
from numpy.typing import NDArray

import polarspectrum as ps

from .cases import DATA

Matrix = NDArray[np.uint8]


def entries(suite: str) -> list[dict[str, Any]]:
    return list(json.loads((DATA / f"{suite}.json").read_text(encoding="utf-8")))


def circulant(size: int, shift: int) -> Matrix:
    """The permutation with ones where row - column = shift."""
    return np.eye(size, dtype=np.uint8)[(np.arange(size) - shift) % size]


def quasi_cyclic(shifts: list[list[int]], size: int) -> ps.Code:
    blocks = [[circulant(size, shift) for shift in row] for row in shifts]
    return ps.Code.from_parity_check(np.block(blocks))


def bicycle_checks(entry: dict[str, Any]) -> tuple[Matrix, Matrix]:
    """H_X = (A | B) and H_Z = (B^T | A^T), for the exponents of x and y in each term of A and B."""
    rows, columns = entry["sizes"]
    a, b = (
        np.bitwise_xor.reduce([np.kron(circulant(rows, -i), circulant(columns, -j)) for i, j in t])
        for t in (entry["a"], entry["b"])
    )
    return np.block([a, b]), np.block([b.T, a.T])


def family_code(family: dict[str, Any]) -> ps.Code:
    arguments = dict(family)
    kinds: dict[str, Any] = {"bch": ps.bch_code, "quasi_cyclic": quasi_cyclic}
    code: ps.Code = kinds[arguments.pop("kind")](**arguments)
    return code
