"""Counting the words of a code or a coset."""

from __future__ import annotations

import os
from typing import Any

from . import _core
from ._checks import integer
from ._code import Code
from ._result import ListWork, Spectrum


def spectrum(
    code: Code,
    w_end: int | None = None,
    *,
    method: str = "auto",
    threads: int | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    executor: Any = None,
    time_limit: float | None = None,
    progress: bool | None = None,
    memory_limit: int | None = None,
) -> Spectrum:
    """Count the words of `code` of each weight up to `w_end`, exactly."""
    w_end = code.length if w_end is None else min(integer("w_end", w_end, 0), code.length)
    if method == "list":
        counts, sizes, operations = _core.list_counts(code._form, w_end, memory_limit or 1 << 31)
        return Spectrum(counts, w_end, code, work=ListWork(tuple(sizes), operations))
    search = _core.Search(code._form, w_end)
    counts, parts = search.begin()
    while parts:
        more, parts = search.advance(parts, 0.2, threads or os.cpu_count() or 1)
        for weight, count in more.items():
            counts[weight] = counts.get(weight, 0) + count
    return Spectrum(search.finish(counts), w_end, code)


def minimum_distance(code: Code, **options: Any) -> Spectrum:
    """The spectrum of `code` up to its minimum distance."""
    w_end = code._form.distance_floor()
    while (result := spectrum(code, w_end, **options)).d_min is None and w_end < code.length:
        w_end += 1
    return result
