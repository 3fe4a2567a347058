"""The codes of the commands that take several: files, and one from the code options."""

import os
import sys
from collections.abc import Sequence
from glob import glob
from pathlib import Path

import click

from ..._codes.code import Code
from ..._counts.result import Spectrum
from ..._counts.spectrum import spectrum
from ..._rates.result import ErrorRates
from ..._support.messages import Argument
from ..groups import Function
from ..reporting import UsageError
from .building import code_of, code_or_spectrum, load_input
from .code import CodeOptions
from .run import Extent, RunOptions
from .values import FILE, Input

Loaded = Code | Spectrum | ErrorRates
Named = tuple[str, Loaded]


def file_arguments(command: Function) -> Function:
    label = click.option(
        "--label", "labels", multiple=True, help="Once per code. Default: its file's name."
    )
    return click.argument("files", nargs=-1, type=FILE, callback=_expanded)(label(command))


def _expanded(_: click.Context, __: click.Parameter, files: tuple[Input, ...]) -> tuple[Input, ...]:
    """The shells of Windows leave *.json to the program."""

    def matches(file: Input) -> list[Input]:
        if sys.platform != "win32" or file.exists():
            return []
        return list(map(Input, sorted(glob(os.fspath(file.path)))))  # noqa: PTH207

    return tuple(each for file in files for each in matches(file) or [file])


def named_codes(files: tuple[Input, ...], codes: CodeOptions) -> list[Named]:
    """What each file holds, and the code of the options, with a default name."""
    loaded = [load_input(file, **codes.conventions) for file in files]
    stems = [Path(file.path).stem for file in files]
    names = stems if len(set(stems)) == len(stems) else [os.fspath(file.path) for file in files]
    if codes.name_a_code or not files:
        loaded.append(codes.build_or_load())
        names.append(str(code_of(loaded[-1])))
    return list(zip(names, loaded, strict=True))


def labelled(named: Sequence[Named], labels: tuple[str, ...]) -> list[str]:
    if labels and len(labels) != len(named):
        raise UsageError(
            f"There are {len(labels)} of ", Argument("label"), f" for {len(named)} codes."
        )
    return list(labels) or [name for name, _ in named]


def counted(sources: Sequence[Loaded], extent: Extent, run: RunOptions) -> list[Spectrum]:
    """A spectrum for each code. Saved results are used where they reach far enough."""
    loaded = list(map(code_or_spectrum, sources))
    if "checkpoint" in run.given and len(loaded) > 1:
        raise click.UsageError(
            "A checkpoint serves one code: save each result with spectrum first."
        )
    with run.keywords() as keywords:
        results = [_saved(each, extent) or extent.count(code_of(each), keywords) for each in loaded]
        if not extent.is_given:
            # Codes are compared on the same weights: up to the largest of their distances.
            common = max(result.d_min or 0 for result in results)
            results = [
                spectrum(each, common, **keywords)
                if isinstance(each, Code) and result.requested_w_end < common
                else result
                for each, result in zip(loaded, results, strict=True)
            ]
    return results


def spectra_of(
    files: tuple[Input, ...],
    labels: tuple[str, ...],
    codes: CodeOptions,
    extent: Extent,
    run: RunOptions,
) -> tuple[list[Spectrum], list[str]]:
    """A spectrum and a name for each code."""
    named = named_codes(files, codes)
    names = labelled(named, labels)
    return counted([each for _, each in named], extent, run), names


def _saved(loaded: Code | Spectrum, extent: Extent) -> Spectrum | None:
    if isinstance(loaded, Code):
        return None
    code = code_of(loaded)
    if extent.w_end is None:
        return loaded if loaded.complete or not extent.complete else None
    if loaded.w_end < extent.w_end and not loaded.complete:
        return None
    counts = {weight: count for weight, count in loaded.counts.items() if weight <= extent.w_end}
    w_end = min(extent.w_end, code.length)
    return Spectrum(
        counts,
        w_end,
        code,
        polarspectrum_version=loaded.polarspectrum_version,
        method=loaded.method,
    )
