"""Exact low-weight spectra of polar, PAC, CRC-aided and 5G NR codes."""

import importlib
from typing import TYPE_CHECKING

from . import _old_modules  # noqa: F401
from ._codes.code import Code, DimensionWarning
from ._counts.result import ListWork, Spectrum
from ._counts.spectrum import coset_spectrum, minimum_distance, spectrum
from ._run.errors import CheckpointError, OutOfReachError
from ._version import __version__ as __version__

# The other public names. Their modules are imported on first use, so that commands start quickly.
_NAMES_IN = {
    "_codes.polar": "polar_code",
    "_codes.standard": "bch_code nr_code",
    "_counts.ensemble": "ensemble_spectrum",
    "_counts.estimate": "Estimate estimate",
    "_counts.words": "codewords spectrum_by_row",
    "_design.design": "design",
    "_design.ranking": "Candidate Ranking",
    "_design.searches": "search_conv search_crc search_info_set search_pattern search_sums",
    "_files.code_output": "format_code",
    "_files.loading": "load",
    "_files.output": "format_spectrum",
    "_files.rates_output": "format_error_rates",
    "_files.readers.indices": "read_indices",
    "_files.readers.matrix": "read_matrix",
    "_files.readers.reliability": "read_reliability",
    "_files.readers.sums": "read_dynamic_frozen",
    "_files.saving": "save",
    "_plots.rates": "plot_error_rates",
    "_plots.spectra": "plot_bounds plot_spectra",
    "_rates.bounds": "union_bound",
    "_rates.decoding": "decode",
    "_rates.normal": "normal_approximation",
    "_rates.result": "ErrorRates",
    "_rates.simulate": "simulate",
    "_rates.sphere": "tangential_sphere_bound",
}
_MODULE_OF = {name: module for module, names in _NAMES_IN.items() for name in names.split()}

__all__ = [
    "Candidate",
    "CheckpointError",
    "Code",
    "DimensionWarning",
    "ErrorRates",
    "Estimate",
    "ListWork",
    "OutOfReachError",
    "Ranking",
    "Spectrum",
    "bch_code",
    "codewords",
    "coset_spectrum",
    "decode",
    "design",
    "ensemble_spectrum",
    "estimate",
    "format_code",
    "format_error_rates",
    "format_spectrum",
    "load",
    "minimum_distance",
    "normal_approximation",
    "nr_code",
    "plot_bounds",
    "plot_error_rates",
    "plot_spectra",
    "polar_code",
    "read_dynamic_frozen",
    "read_indices",
    "read_matrix",
    "read_reliability",
    "save",
    "search_conv",
    "search_crc",
    "search_info_set",
    "search_pattern",
    "search_sums",
    "simulate",
    "spectrum",
    "spectrum_by_row",
    "tangential_sphere_bound",
    "union_bound",
]

if TYPE_CHECKING:
    from ._codes.polar import polar_code
    from ._codes.standard import bch_code, nr_code
    from ._counts.ensemble import ensemble_spectrum
    from ._counts.estimate import Estimate, estimate
    from ._counts.words import codewords, spectrum_by_row
    from ._design.design import design
    from ._design.ranking import Candidate, Ranking
    from ._design.searches import (
        search_conv,
        search_crc,
        search_info_set,
        search_pattern,
        search_sums,
    )
    from ._files.code_output import format_code
    from ._files.loading import load
    from ._files.output import format_spectrum
    from ._files.rates_output import format_error_rates
    from ._files.readers.indices import read_indices
    from ._files.readers.matrix import read_matrix
    from ._files.readers.reliability import read_reliability
    from ._files.readers.sums import read_dynamic_frozen
    from ._files.saving import save
    from ._plots.rates import plot_error_rates
    from ._plots.spectra import plot_bounds, plot_spectra
    from ._rates.bounds import union_bound
    from ._rates.decoding import decode
    from ._rates.normal import normal_approximation
    from ._rates.result import ErrorRates
    from ._rates.simulate import simulate
    from ._rates.sphere import tangential_sphere_bound
else:

    def __getattr__(name: str) -> object:
        if name not in _MODULE_OF:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        value = getattr(importlib.import_module(f".{_MODULE_OF[name]}", __name__), name)
        globals()[name] = value
        return value

    def __dir__() -> list[str]:
        return [*__all__, *(name for name in globals() if name.startswith("__"))]
