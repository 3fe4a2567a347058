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


def quadratic_residue(prime: int) -> ps.Code:
    """Extended by a last column. The prime is 1 or 7 modulo 8."""
    residues = {root * root % prime for root in range(1, prime)} | (
        {0} if prime % 8 == 7 else set()
    )
    rows = sum(circulant(prime, -residue) for residue in residues)
    rows = np.vstack([rows, np.ones(prime, np.uint8)])
    return ps.Code.from_generator(np.column_stack([rows, rows.sum(axis=1) % 2]))


def crc(polynomial: int, data_bits: int) -> ps.Code:
    """The multiples of the polynomial, from the remainder of each power of x."""
    degree, remainder, checks = polynomial.bit_length() - 1, 1, []
    for _ in range(data_bits + degree):
        checks.append([remainder >> bit & 1 for bit in range(degree)])
        remainder = min(2 * remainder, 2 * remainder ^ polynomial)
    return ps.Code.from_parity_check(np.array(checks, np.uint8).T)


def tail_biting(data_bits: int, outer: str, generators: list[str]) -> ps.Code:
    """An outer polynomial, then convolutions in a circle. Those are octal, and take turns."""
    steps = data_bits + len(outer) - 1

    def times(taps: str) -> Matrix:
        terms = [circulant(steps, -power) for power, tap in enumerate(taps) if tap == "1"]
        return np.bitwise_xor.reduce(terms)

    outputs = [times(outer)[:data_bits] @ times(f"{int(g, 8):b}") % 2 for g in generators]
    return ps.Code.from_generator(np.stack(outputs, axis=2).reshape(data_bits, -1))


def family_code(family: dict[str, Any]) -> ps.Code:
    arguments = dict(family)
    made_here = (quasi_cyclic, quadratic_residue, crc, tail_biting)
    kinds: dict[str, Any] = {"bch": ps.bch_code} | {kind.__name__: kind for kind in made_here}
    code: ps.Code = kinds[arguments.pop("kind")](**arguments)
    return code
