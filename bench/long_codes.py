"""The longest codes of each kind, whose preparation alone can take seconds."""

from functools import partial

import numpy as np

import polarspectrum as ps

polar_code = partial(ps.polar_code, construction="pw")


def random_code(length, dimension, **pattern):
    bits = np.random.default_rng(1).integers(2, size=(dimension, length), dtype=np.uint8)
    return ps.Code.from_generator(bits, **pattern)


def ldpc_code(length, checks):
    """Three ones in each column, at random."""
    matrix = np.zeros((checks, length), np.uint8)
    matrix[np.random.default_rng(1).integers(checks, size=(3, length)), np.arange(length)] = 1
    return ps.Code.from_parity_check(matrix)


def long_codes():
    """How to make each, by name."""
    makers = {}
    for k in (64, 2048, 8192, 16300):
        polar = partial(polar_code, 16384, k)
        makers[f"polar (16384,{k})"] = polar
        makers[f"PAC (16384,{k})"] = partial(polar, conv="1011011")
        makers[f"CRC24 (16384,{k})"] = partial(polar, crc="CRC24C")
        makers[f"random (16384,{k})"] = partial(random_code, 16384, k)
    for k in (2000, 8000, 15000):
        makers[f"LDPC (16000,{k})"] = partial(ldpc_code, 16000, 16000 - k)
    makers["random frozen (16384,8192)"] = partial(polar_code, 16384, 8192, random_frozen=True)
    makers["PAC (9000,3000)"] = partial(polar_code, 9000, 3000, conv="1011011")
    makers["PAC (9000,8000)"] = partial(polar_code, 9000, 8000, conv="1011011")
    makers["random (9000,4500)"] = partial(random_code, 9000, 4500)
    for k in (24, 8192):
        makers[f"random (32000,{k})"] = partial(random_code, 16384, k, repeated=range(15616))
    return makers
