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

    def __str__(self) -> str:
        return "min-sum SC" if self.list_size == 1 else f"min-sum SCL, list size {self.list_size}"

    @property
    def label(self) -> str:
        """Short enough for a legend."""
        return "SC" if self.list_size == 1 else f"L = {self.list_size}"


def checked_decoder(list_size: object) -> Decoder:
    return Decoder(integer("list_size", list_size, 1, MAX_LIST_SIZE))
