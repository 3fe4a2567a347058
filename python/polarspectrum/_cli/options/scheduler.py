"""Connecting to the Dask scheduler that --scheduler names."""

import re
from typing import Any

from ..._support.arguments import about

CONNECT_SECONDS = 10

_ADDRESS = re.compile(r"((tcp|tls|wss?)://)?([\w.-]+|\[[0-9a-fA-F:.]+\]):(?P<port>[0-9]{1,5})")


def connect(address: str) -> Any:
    """A Dask client. The address is checked first: without one, Dask starts a cluster itself."""
    found = _ADDRESS.fullmatch(address)
    if not found or not 0 < int(found["port"]) < 1 << 16:
        raise ValueError(about("executor", f"{address!r} is not an address like tcp://HOST:8786"))
    try:
        import distributed
    except ImportError:
        advice = "needs Dask: pip install 'polarspectrum[cluster]'"
        raise ImportError(about("executor", advice)) from None
    client: Any = distributed.Client  # whose constructor has no types
    try:
        return client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except OSError as error:
        raise ConnectionError(f"no Dask scheduler answers at {address} ({error})") from None
