"""Writing a file so that a crash or a full disk leaves the old one whole."""

import errno
import os
import stat
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

_PAUSES = (0.01, 0.02, 0.05, 0.1, 0.2, 0.4, 0.8, 1.6, 0)  # seconds after each try


def write_atomically(path: str | os.PathLike[str], data: bytes) -> None:
    with replacing(path) as stream:
        stream.write(data)


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """What the block writes replaces the file. After an exception that is left as it was."""
    try:
        given = Path(path)
        # A device or a pipe, such as /dev/stdout, must be written to and not replaced.
        is_device = given.exists() and not given.is_file()
        with given.open("wb") if is_device else _replacement(real_path(given)) as stream:
            yield stream
    except OSError as error:
        # Name the user's file, not the temporary one.
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None


def real_path(path: str | os.PathLike[str]) -> Path:
    """`Path.resolve` would raise a RuntimeError on a loop of links."""
    return Path(os.path.realpath(path))


@contextmanager
def _replacement(target: Path) -> Iterator[BinaryIO]:
    temporary = target.with_name(f".{target.name[:48]}.{os.urandom(6).hex()}.tmp")
    try:
        with temporary.open("xb") as stream:
            # On Windows the mode only says read-only, and such a file could not be removed.
            if sys.platform != "win32":
                with suppress(FileNotFoundError):
                    temporary.chmod(stat.S_IMODE(target.stat().st_mode))
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        _rename(temporary, target)
    finally:
        temporary.unlink(missing_ok=True)
    _sync_directory(target.parent)


def _rename(temporary: Path, target: Path) -> None:
    """Windows refuses while either file is open, as it is for a moment in a virus scanner."""
    if sys.platform != "win32":
        temporary.replace(target)
        return
    for pause in _PAUSES:
        with suppress(PermissionError):
            temporary.replace(target)
            return
        time.sleep(pause)
    raise PermissionError(errno.EACCES, "it is open in another program, or read-only")


def _sync_directory(directory: Path) -> None:
    """Make the rename survive a power cut, where the file system allows it."""
    with suppress(OSError):
        descriptor = os.open(directory, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
