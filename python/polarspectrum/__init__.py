"""Exact low-weight spectra of polar, PAC, CRC-aided and 5G NR codes."""

import lazy_loader

from ._older import modules
from ._version import __version__ as __version__

# The names of __init__.pyi are imported on first use, so that commands start quickly.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
del lazy_loader, modules
