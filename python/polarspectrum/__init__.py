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
}

__all__ = [
    "Code",
    "DimensionWarning",
    "Spectrum",
    "bch_code",
    "coset_spectrum",
    "minimum_distance",
    "nr_code",
    "polar_code",
    "spectrum",
]

if TYPE_CHECKING:
    from ._code import Code, DimensionWarning
    from ._codes.polar import polar_code
    from ._codes.standard import bch_code, nr_code
    from ._result import Spectrum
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
