"""Putting together an array that MATLAB or Octave printed in blocks of columns."""

import re

from ..input.limits import MAX_MARKS, check_count

_CAPTION = re.compile(
    r"^[ \t#%]{0,20}Columns? ([0-9]{1,9})(?: (?:through|to|and) ([0-9]{1,9}))?:?[ \t]*$",
    re.MULTILINE,
)


def with_blocks_joined(text: str) -> str:
    """The text with each row on one line, in the place of the first block."""
    if "Columns " not in text:
        return text
    above, *pieces = _CAPTION.split(text, MAX_MARKS + 1)
    check_count("blocks of columns", len(pieces) // 3, MAX_MARKS)
    if len(pieces) <= 3:
        return text  # one caption is a title
    blocks: list[list[str]] = []
    width = 0
    for first, last, block in zip(pieces[::3], pieces[1::3], pieces[2::3], strict=True):
        if int(first) != width + 1:
            raise ValueError(f"a block starts at column {first}, where {width + 1} is next")
        width = int(last or first)
        blocks.append([line for line in block.split("\n") if line.strip(" \t>")])
        if len(blocks[-1]) != len(blocks[0]):
            raise ValueError(
                f"the block from column {first} has {len(blocks[-1])} rows, "
                f"and the first has {len(blocks[0])}"
            )
    return above + "\n\n" + "\n".join(map(" ".join, zip(*blocks, strict=True)))
