"""What a worker of a cluster runs."""

import pickle
import threading
import time
import zlib

from .. import _core
from .job import SPLITTING, Counts, Tally

_this_thread = threading.local()


def describe(tally: Tally) -> bytes:
    """All that a worker needs to know of a search. Every task carries it, so it is compressed."""
    search = (SPLITTING, tally.form, tally.w_end, tally.search.route)
    return zlib.compress(pickle.dumps(search), 1)


def count_parts(
    description: bytes, parts: list[str], seconds: float
) -> tuple[Counts, list[str], float]:
    """Count for about `seconds`. Returns the counts, the parts that remain and the time taken."""
    start = time.monotonic()
    counts, rest = _search(description).advance(parts, seconds)
    return counts, rest, time.monotonic() - start


def _search(description: bytes) -> _core.Search:
    """Preparing a search costs as much as a short task, so each thread keeps its latest."""
    latest: tuple[bytes, _core.Search] | None = getattr(_this_thread, "latest", None)
    if latest is None or latest[0] != description:
        splitting, form, w_end, route = pickle.loads(zlib.decompress(description))
        if splitting != SPLITTING:
            raise RuntimeError(
                f"this worker splits the search by {SPLITTING} and the caller by {splitting}: "
                "install the same version of polarspectrum on both"
            )
        latest = _this_thread.latest = (description, _core.Search(form, w_end, route))
    return latest[1]
