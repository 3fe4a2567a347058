"""The codes of the commands that take several: files, and one from the code options."""

import functools
import os
import sys
from collections.abc import Sequence
from dataclasses import replace
from glob import glob
from pathlib import Path
from typing import Any

import click

from ..._codes.code import Code
from ..._counts.result import Spectrum
from ..._counts.spectrum import spectrum
from ..._files.input.source import Typed
from ..._support.messages import Argument
from ..groups import Function
from ..reporting import UsageError
from .building import Loaded, code_of, code_or_spectrum, load_all
from .code import CodeOptions, code_options
from .count import CountRun, count_options
from .values import SAVED, Input

Named = tuple[str, Loaded]


class Several:
    def __init__(
        self, files: Sequence[Input], labels: Sequence[str], codes: CodeOptions, run: CountRun
    ) -> None:
        self.labels, self.run = labels, run
        stems = [Path(file.path).stem for file in files]
        self.named: list[Named] = []
        for file, stem in zip(files, stems, strict=True):
            results = load_all(file, codes.given)
            name = stem if len(set(stems)) == len(stems) else os.fspath(file.path)
            has_name = len(results) == 1 and not isinstance(file.path, Typed)
            self.named += [(name if has_name else str(code_of(each)), each) for each in results]
        if codes.name_a_code or not files:
            self.named.append((str(code_of(loaded := codes.build_or_load())), loaded))
        self.is_unnamed = not files and not labels

    def labelled(self, named: Sequence[Named]) -> list[Named]:
        names = self.labels or [name for name, _ in named]
        if len(names) != len(named):
            there = f"There are {len(names)} of "
            raise UsageError(there, Argument("label"), f" for {len(named)} codes.")
        return [(name, each) for name, (_, each) in zip(names, named, strict=True)]

    def spectra(self, named: Sequence[Named] = ()) -> tuple[list[Spectrum], list[str]]:
        """Of these codes, or of all. After Ctrl-C, of those that have a word to show."""
        named, run = named or self.labelled(self.named), self.run
        loaded = [code_or_spectrum(each) for _, each in named]
        if "checkpoint" in run.given and len(loaded) > 1:
            raise UsageError("A checkpoint serves one code: save each result with spectrum first.")
        results = run.each(lambda each: self._saved(each) or self._counted(each), loaded)
        if not run.has_weight:
            # Codes are compared on the same weights: up to the largest of their distances.
            common = max(result.d_min or 0 for result in results)
            with run.until_stopped():
                for at, (each, result) in enumerate(zip(loaded, results, strict=False)):
                    if isinstance(each, Code) and result.requested_w_end < common:
                        further = run(spectrum, each, common)
                        results[at] = further if further.w_end >= result.w_end else result
        kept = [at for at, result in enumerate(results) if result.d_min or not run.stop]
        if not kept:
            run.raise_stop()
        return [results[at] for at in kept], [named[at][0] for at in kept]

    def _counted(self, loaded: Code | Spectrum) -> Spectrum:
        outside = None if isinstance(loaded, Code) else loaded.outside
        return self.run.count(code_of(loaded), outside=outside)

    def _saved(self, loaded: Code | Spectrum) -> Spectrum | None:
        """A saved result serves if it reaches far enough."""
        if isinstance(loaded, Code):
            return None
        w_end, length = self.run.w_end, code_of(loaded).length
        if w_end is None:
            return loaded if loaded.complete or not self.run.has_weight else None
        if loaded.w_end < w_end and not loaded.complete:
            return None
        counts = {weight: count for weight, count in loaded.counts.items() if weight <= w_end}
        w_end = min(w_end, length)
        return replace(loaded, counts=counts, w_end=w_end, requested_w_end=w_end, work=None)


def several_options(function: Function) -> Function:
    """Adds FILES, their labels, and the options of a code and a count, as a first argument."""

    @functools.wraps(function)
    def with_several(**values: Any) -> Any:
        parts = [values.pop(name) for name in ("files", "labels", "codes", "run")]
        return function(Several(*parts), **values)

    files = click.argument("files", nargs=-1, type=SAVED, callback=_expanded)
    labels = click.option(
        "--label", "labels", multiple=True, help="Once per code. Default: its file's name."
    )
    return files(labels(code_options(count_options(spectrum, "outside", "symmetry")(with_several))))


def _expanded(context: click.Context, _: click.Parameter, files: Sequence[Input]) -> list[Input]:
    """The shells of Windows leave *.json to the program."""

    def matches(file: Input) -> list[Input]:
        if sys.platform != "win32" or file.exists():
            return []
        return list(map(Input, sorted(glob(os.fspath(file.path)))))  # noqa: PTH207

    files = files or (context.default_map or {}).get("files", ())  # which click 8.2 overlooks
    return [each for file in files for each in matches(file) or [file]]
