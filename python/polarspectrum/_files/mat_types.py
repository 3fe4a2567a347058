"""The parts of MathWorks' "MAT-File Format", level 5, that its reader and its writer share."""

import struct

# The types of elements.
INT8, UINT8, INT32, UINT32, MATRIX, COMPRESSED = 1, 2, 5, 6, 14, 15
NUMBER_TYPES = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13}
# The classes of arrays.
STRUCT, TEXT, SPARSE, DOUBLE, OPAQUE = 2, 4, 5, 6, 17
NUMERIC_CLASSES = range(SPARSE, 16)

Pieces = list[bytes | memoryview]


def element(kind: int, pieces: Pieces, order: str = "<") -> Pieces:
    """With its tag and padding. It stays in pieces, so that a large array is copied once."""
    size = sum(map(len, pieces))
    return [struct.pack(order + "II", kind, size), *pieces, bytes(-size % 8)]
