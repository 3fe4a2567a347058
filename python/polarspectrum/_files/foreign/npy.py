"""NumPy's .npy files, whose header is checked before anything is built."""

import io
import math
import warnings
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._support.arguments import shown
from ..grammar.values import ShapeCheck
from ..input.limits import MAX_ARRAY_BYTES, check_size


def read_npy(data: bytes, check_shape: ShapeCheck) -> NDArray[Any]:
    stream = io.BytesIO(data)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about headers that Python 2 wrote
            major, _ = np.lib.format.read_magic(stream)
            if major == 1:
                shape, fortran, dtype = np.lib.format.read_array_header_1_0(stream)
            else:
                shape, fortran, dtype = np.lib.format.read_array_header_2_0(stream)
    except Exception:  # The header is a Python literal, whose parser fails in many ways.
        raise ValueError("the header of this .npy file is damaged") from None
    if dtype.hasobject:
        raise ValueError("it holds pickled Python objects, which are never loaded: save one array")
    if dtype.kind not in "biuf":
        raise ValueError(f"the array holds {dtype} values, not whole numbers")
    size = math.prod(max(extent, 1) for extent in shape) * dtype.itemsize
    check_size(f"an array of shape {shown(shape)}", size, MAX_ARRAY_BYTES)
    if min(shape, default=0) < 0 or math.prod(shape) * dtype.itemsize != len(data) - stream.tell():
        raise ValueError(f"its size does not fit its shape {shown(shape)}: is the file cut short?")
    check_shape(shape)
    array = np.frombuffer(data, dtype, offset=stream.tell())
    return array.reshape(shape, order="F" if fortran else "C")
