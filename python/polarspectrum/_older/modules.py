"""Stands in for the modules that older pickles name, and that have since moved."""

import sys

from .._codes.code import unpickled as _unpickle  # noqa: F401

_MOVED = (
    # From 0.1.0
    *("_bounds", "_code", "_ensemble", "_result", "_spectrum", "_words", "_run.estimate"),
    *("_files.formats", "_files.indices", "_files.matrix", "_files.reliability"),
    # From 0.2.0
    *("_files.readers.sums", "_files.saving"),
)
sys.modules.update({f"polarspectrum.{name}": sys.modules[__name__] for name in _MOVED})


def __getattr__(name: str) -> object:
    """Pickles name only public classes and functions, wherever those are now."""
    package = sys.modules["polarspectrum"]
    if name not in package.__all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(package, name)
