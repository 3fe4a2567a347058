"""Reliability orders: AFF3CT's .pc, Sionna's table and plain lists."""

from itertools import islice, pairwise, product

from ..._codes.construction.orders import fits_far_better, inverse, order_violations
from ..._core import MAX_MOTHER_LENGTH
from ..._support.arguments import shown
from ..._support.messages import Message, Option
from ..contents import Stream
from ..conventions import from_file, switch
from ..grammar.roles import Role
from ..grammar.words import NUMBER, Row, is_number
from ..input.limits import MAX_LIST_BYTES
from ..input.source import FilePath, Source, check_mother_length
from ..partial_order import reversed_bits
from .lists import PICK_A_ROW, flatten, is_counter, is_sorted, read_list

_NOT_VALUES = "give the indices in order of reliability, not the reliabilities"


def read_reliability(
    path: FilePath,
    mother_length: int | None = None,
    *,
    most_reliable_first: bool | None = None,
    one_based: bool = False,
    bit_reversed: bool = False,
    variable: str | None = None,
    row: int | None = None,
) -> list[int]:
    """Read a reliability order, and return it least reliable first, as `polar_code` takes it.

    Args:
        path: An AFF3CT .pc file, a table of rank and index, or a list in text, .npy or .mat.
        mother_length: Keep only the indices below it, as 5G does for shorter codes.
        most_reliable_first: The direction of the file. By default the polar partial order tells,
            and there is a warning where it does not.
        one_based: The file counts from 1.
        bit_reversed: The file is in the convention x = uBF.
        variable: The name of the order, in a file that holds more.
        row: The row to take, in a file with an order in each. It follows `one_based`.
    """
    source = Source(path, None, one_based, bit_reversed, variable, row)
    return read_order(source, most_reliable_first, mother_length)


def read_order(
    source: Source, most_reliable_first: bool | None, mother_length: int | None = None
) -> list[int]:
    wanted = None if mother_length is None else check_mother_length(mother_length)
    with source.reading(MAX_LIST_BYTES):
        claims = None
        numbers = _aff3ct(source)
        if numbers is None:
            rows, claims, *_ = read_list(source, Role.ORDER)
            if any(NUMBER.fullmatch(w) and float(w) % 1 for row in rows for w in row.words):
                raise ValueError(f"it holds fractions: {_NOT_VALUES}")
            numbers = _in_pairs_of_columns(rows) or _plain(rows, source)
        elif most_reliable_first is None:
            most_reliable_first = True
        size = len(numbers)
        if not source.one_based and sorted(numbers) == list(range(1, size + 1)):
            said = f"it runs from 1 to {size}, so it is read with "
            source.doubt(said, Option("one_based", True))
            source.one_based = True
        _check_permutation(numbers)
        order = from_file(numbers, size, source.one_based, source.bit_reversed)
        if claims:  # How it counts shows in its numbers.
            claims.check_conventions(bit_reversed=source.bit_reversed)
            served = dict.fromkeys((Role.LENGTH, Role.DIMENSION), range(size + 1))
            claims.check_sizes(served, f"it orders {size} indices")
        if size > 8 and is_sorted(numbers):
            source.doubt("its indices are sorted: is it the column of ranks?")
        order = _least_reliable_first(order, most_reliable_first, source)
        if wanted is not None and wanted > size:
            raise ValueError(f"it orders {size} indices, but the mother length is {wanted}")
    return [index for index in order if index < (wanted or size)]


def _aff3ct(source: Source) -> list[int] | None:
    """The indices after "N channel noise", or None for a file that does not start so."""
    if source.is_array or source.is_json or source.row is not None:
        return None
    stream = Stream.of(source)
    head = [word for row in islice(stream.rows(), 3) for word in row.words][:3]
    if len(head) < 3 or not head[1].isalpha() or is_number(head[1]):
        return None
    may_be_a_channel = not source.variable and len(head[0]) <= 5 and is_number(head[2])
    if head[1].lower() not in ("awgn", "bec", "bsc", "unkn") and not may_be_a_channel:
        return None
    stream.leave_out_the_rest(source)
    words = [Row(row.line, [word]) for row in stream.rows() for word in row.words]
    size, *numbers = (row.integers()[0] for row in (words[0], *words[3:]))
    if len(numbers) != size:
        raise ValueError(f"its header gives N = {size}, but {len(numbers)} indices follow")
    return numbers


def _in_pairs_of_columns(rows: list[Row]) -> list[int]:
    """The indices of a table that has several pairs of rank and index in each row."""
    if len(rows) < 2 or len(rows[0].words) < 4 or any(len(row.words) % 2 for row in rows):
        return []
    table = [row.integers() for row in rows]
    across = [row[at : at + 2] for row in table for at in range(0, len(row), 2)]
    down = [row[at : at + 2] for at in range(0, len(table[0]), 2) for row in table if row[at:]]
    for pairs, rank in product((down, across), (0, 1)):
        if len(pairs) == len(across) and is_counter(pair[rank] for pair in pairs):
            return [pair[1 - rank] for pair in pairs]
    return []


def _plain(rows: list[Row], source: Source) -> list[int]:
    widths = [len(row.words) for row in rows[:2]]
    if len(rows) > 1 and widths[0] > 3 and sorted(rows[0].words) == sorted(rows[1].words):
        raise ValueError(Message("it has an order in each of several rows: ", PICK_A_ROW))
    if len(rows) > 1 and widths[0] <= 3 and not widths[0] == widths[1] > 1:
        # A header of numbers is certain if the lines after it are a whole order.
        rest = flatten(rows[1:])
        ordered, size = sorted(rest), len(rest)
        is_whole = ordered in (list(range(size)), list(range(1, size + 1)))
        if is_whole and size > 1 and size & (size - 1) == 0:
            first = rows[0].integers()
            if first != [0] and {size, size.bit_length() - 1}.isdisjoint(first):
                source.doubt(f"{rows[0].place}{shown(first)} is skipped as a header")
            return rest
    return flatten(rows)


def _check_permutation(numbers: list[int]) -> None:
    size = len(numbers)
    if not numbers:
        raise ValueError("it holds no numbers")
    if size > MAX_MOTHER_LENGTH or size & (size - 1):
        raise ValueError(
            f"it holds {size} indices, but a reliability order holds every index of a mother "
            f"length, a power of two up to the limit of {MAX_MOTHER_LENGTH}"
        )
    if 4 * len(set(range(size + 1)).difference(numbers)) > max(size, 8):
        raise ValueError(f"its numbers are not the indices below {size}: {_NOT_VALUES}")
    if len(set(numbers)) < size:
        twice = next(a for a, b in pairwise(sorted(numbers)) if a == b)
        raise ValueError(f"index {twice} appears twice, but an order holds every index once")


def _least_reliable_first(
    order: list[int], most_reliable_first: bool | None, source: Source
) -> list[int]:
    forward, backward = order_violations(order), order_violations(order[::-1])
    runs_down, runs_up = fits_far_better(backward, forward), fits_far_better(forward, backward)
    ends = (order[0], order[-1])  # They tell even where the index bits are reversed.
    runs_down |= ends == (len(order) - 1, 0) and not runs_up
    runs_up |= ends == (0, len(order) - 1) and not runs_down
    if most_reliable_first is None:
        most_reliable_first = runs_down
        if not runs_down and not runs_up:
            said = "its direction is unclear, and it is read least reliable first; "
            source.doubt(said, "if that is wrong, ", switch("most_reliable_first", True))
    elif runs_up if most_reliable_first else runs_down:
        given = Option("most_reliable_first", most_reliable_first)
        fault = ", but fits the polar partial order the other way round"
        source.doubt("it is read with ", given, fault)
    own = backward if most_reliable_first else forward
    step = -1 if most_reliable_first else 1
    if own:
        way = switch("bit_reversed", not source.bit_reversed)
        readings = {
            Message("with its index bits reversed: ", way): reversed_bits(order, len(order)),
            "as the rank of each index: give the indices in order of rank": inverse(order),
        }
        fits = {hint: order_violations(other[::step]) for hint, other in readings.items()}
        best = min(fits, key=fits.__getitem__)
        if fits_far_better(fits[best], own):
            said = f"the order breaks the polar partial order {own} times as read, but fits it "
            source.doubt(said, best)
    return order[::step]
