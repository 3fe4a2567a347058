"""A name's suffix is a promise: a file that holds something else gets a warning."""

import os
from pathlib import Path

from .._support.messages import Message

# What each suffix promises. Others, such as .txt and .dat, fit any text.
_PROMISES = {
    suffix: promise
    for promise, suffixes in {
        "JSON": ".json",
        "CSV": ".csv",
        "LaTeX": ".tex",
        "an alist": ".alist",
        "MATLAB's format": ".mat",
        "NumPy's format": ".npy",
        "a matrix in another format": ".mtx .qc",
        "tab-separated values": ".tsv",
        "a spreadsheet": ".xlsx .xls .ods",
        "a document": ".docx .doc .odt .rtf .pdf .html .htm .md",
        "a picture": ".png .svg .jpg .jpeg .eps .fig",
        "source code": ".m .py .c .cpp .h .hpp .jl .sage",
        "another data format": ".xml .yaml .yml .toml .h5 .hdf5 .pkl .pickle .parquet .pt .bin",
        "an archive": ".npz .zip .gz .bz2 .xz .zst .tar",
    }.items()
    for suffix in suffixes.split()
}
SUFFIX_OF_FORMAT = {"json": ".json", "csv": ".csv", "latex": ".tex"}


def suffix_of(path: str | os.PathLike[str]) -> str:
    return Path(path).suffix.lower()


def broken_promise(path: str | os.PathLike[str], written: str, advice: str = "") -> Message | None:
    """The warning, if the name does not fit. `written` is the suffix that would, or "" for text."""
    if (suffix := suffix_of(path)) == written or suffix not in _PROMISES:
        return None
    instead = f"{_PROMISES.get(written, 'plain text')}, though {suffix} stands for"
    return Message(f"{os.fspath(path)} is written as {instead} {_PROMISES[suffix]}", advice)
