"""Exact low-weight spectra of polar, PAC, CRC-aided and 5G NR codes."""

import importlib
from typing import TYPE_CHECKING

# Each public name and its module, which is imported on first use so that commands start quickly.
_MODULE_OF = {
    "Code": "_code",
    "DimensionWarning": "_code",
    "polar_code": "_codes.polar",
    "bch_code": "_codes.standard",
    "nr_code": "_codes.standard",
    "Spectrum": "_result",
    "coset_spectrum": "_spectrum",
    "minimum_distance": "_spectrum",
    "spectrum": "_spectrum",
    "format_spectrum": "_files.formats",
    "read_indices": "_files.indices",
    "read_matrix": "_files.matrix",
    "read_reliability": "_files.reliability",
    "load": "_files.saving",
    "save": "_files.saving",
    "Estimate": "_run.estimate",
    "estimate": "_run.estimate",
    "CheckpointError": "_run.errors",
    "OutOfReachError": "_run.errors",
}

__all__ = [
    "CheckpointError",
    "Code",
    "DimensionWarning",
    "Estimate",
    "OutOfReachError",
    "Spectrum",
    "bch_code",
    "coset_spectrum",
    "estimate",
    "format_spectrum",
    "load",
    "minimum_distance",
    "nr_code",
    "polar_code",
    "read_indices",
    "read_matrix",
    "read_reliability",
    "save",
    "spectrum",
]

if TYPE_CHECKING:
    from ._code import Code, DimensionWarning
    from ._codes.polar import polar_code
    from ._codes.standard import bch_code, nr_code
    from ._files.formats import format_spectrum
    from ._files.indices import read_indices
    from ._files.matrix import read_matrix
    from ._files.reliability import read_reliability
    from ._files.saving import load, save
    from ._result import Spectrum
    from ._run.errors import CheckpointError, OutOfReachError
    from ._run.estimate import Estimate, estimate
    from ._spectrum import coset_spectrum, minimum_distance, spectrum
else:

    def __getattr__(name: str) -> object:
        if name not in _MODULE_OF:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        value = getattr(importlib.import_module(f".{_MODULE_OF[name]}", __name__), name)
        globals()[name] = value
        return value

    def __dir__() -> list[str]:
        return [*__all__, *(name for name in globals() if name.startswith("__"))]
