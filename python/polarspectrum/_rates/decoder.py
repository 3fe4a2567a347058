"""The decoder, as the one value that simulations, results, checkpoints and tables carry."""

from typing import NamedTuple

from .._support.arguments import integer

MAX_LIST_SIZE = 1 << 62  # a list that can fill has a lower limit


class Decoder(NamedTuple):
    """Min-sum successive cancellation list decoding.

    Each field is a keyword of the calls that decode, an attribute of `ErrorRates`, a column of
    its CSV and a key of a checkpoint. A new one needs a default for the files that lack it.
    """

    list_size: int
    crc_paths: int | None = None  # only so many of the best final paths are tested; None for all

    def __str__(self) -> str:
        name = "min-sum SC" if self.list_size == 1 else f"min-sum SCL, list size {self.list_size}"
        paths = "path" if self.crc_paths == 1 else f"{self.crc_paths} paths"
        return f"{name}, CRC on the best {paths}" if self.crc_paths else name

    @property
    def label(self) -> str:
        """Short enough for a legend."""
        name = "SC" if self.list_size == 1 else f"L = {self.list_size}"
        return f"{name}, CRC on {self.crc_paths}" if self.crc_paths else name

    @property
    def tested_paths(self) -> int:
        return min(self.crc_paths or self.list_size, self.list_size)


def checked_decoder(list_size: object, crc_paths: object = None) -> Decoder:
    """A limit that leaves out no path is None, so that one decoder has one value."""
    size = integer("list_size", list_size, 1, MAX_LIST_SIZE)
    tested = size if crc_paths is None else integer("crc_paths", crc_paths, 1)
    return Decoder(size, tested if tested < size else None)
