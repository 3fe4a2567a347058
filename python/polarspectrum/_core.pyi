"""The compiled core. Matrices cross as bytes: each row in whole little-endian 64-bit words."""

from collections.abc import Sequence

MAX_MOTHER_LENGTH: int
MAX_LENGTH: int
SHORTENED: int

class Form:
    """A pre-transform in reduced echelon form, and how often each position of x is sent.

    `rows` span the vectors u and may be dependent. `copies` has one entry per position: 0
    (punctured), r (sent r times) or SHORTENED. The constructor takes the subcode that is zero
    where shortened and reduces it modulo the punctured positions, so equal codes have equal
    forms. Immutable and picklable.
    """

    def __init__(self, rows: bytes, copies: Sequence[int]) -> None: ...
    @property
    def mother_length(self) -> int: ...
    @property
    def length(self) -> int: ...
    @property
    def dimension(self) -> int: ...
    @property
    def copies(self) -> list[int]: ...
    @property
    def pivots(self) -> list[int]: ...
    @property
    def rows(self) -> bytes: ...
    def distance_floor(self) -> int:
        """A weight that no nonzero word is below."""
    def weight_step(self) -> int:
        """2 if every word has even weight, otherwise 1."""

class Search:
    """The default engine on one form, up to weight `w_end` (0 to `form.length`).

    The search is a tree whose nodes are prefixes of u. A part is the subtree below one prefix,
    written as a short ASCII string. Any part can be cut into smaller ones at any moment, and
    counts over any set of parts that covers the tree add up to the same total. Parts belong to
    a form and a `route` (the code or its dual, and an order of the index bits). On the route
    "direct" the counts so far are lower bounds on the spectrum; on others they mean nothing
    until `finish`.

    `ways`, `symmetry` and `simd` let tests force each path. One call runs at a time.
    """

    def __init__(
        self,
        form: Form,
        w_end: int,
        route: str | None = None,
        *,
        ways: Sequence[str] | None = None,
        symmetry: bool = True,
        simd: str | None = None,
    ) -> None: ...
    @property
    def route(self) -> str: ...
    @property
    def work(self) -> int:
        """Nodes of the search visited so far."""
    def begin(self, seconds: float = 0.001, threads: int = 1) -> tuple[dict[int, int], list[str]]:
        """Pick the route unless one was given, and count for about `seconds`.

        Returns the counts so far and the parts that remain: none for a small job. Picking between
        a code and its dual can take a quarter of a second.
        """
    def advance(
        self, parts: Sequence[str], seconds: float, threads: int = 1
    ) -> tuple[dict[int, int], list[str]]:
        """Count `parts`, the last first, for about `seconds`; always makes some progress.

        Returns the counts of what was finished and the parts that remain. Those that were cut
        come last and are mostly tiny, so a stack of parts stays a few thousand long.
        """
    def remaining_seconds(self, parts: Sequence[str], seconds: float, seed: int = 0) -> float:
        """Sample for about `seconds` to estimate the time of `parts` on one thread; may be inf."""
    def finish(self, counts: dict[int, int]) -> dict[int, int]:
        """The spectrum up to `w_end`, from the sum of the counts of all parts."""

class WordStream:
    """Every nonzero word of weight up to `w_end`, once, in constant memory."""

    def __init__(self, form: Form, w_end: int) -> None: ...
    def next_batch(self) -> bytes:
        """Some thousands of words x at mother length, as a matrix; empty once all are given."""

def picked_columns(rows: bytes, width: int, columns: Sequence[int]) -> bytearray:
    """These columns of a matrix, row after row, with one byte for each bit."""

def product(left: bytes, right: bytes, width: int) -> bytes:
    """The product over GF(2). `right` has `width` columns, and a row for each column of `left`."""

def counts_by_first_bit(form: Form, w_end: int, threads: int = 1) -> dict[int, dict[int, int]]:
    """The counts of the nonzero words, split by the first nonzero bit of u."""

def coset_counts(copies: Sequence[int], prefix_bits: Sequence[int], w_end: int) -> dict[int, int]:
    """The paper's RWEF: the distinct sent words whose u starts with these bits."""

def list_counts(
    form: Form, w_end: int, memory_limit_bytes: int, seconds: float | None = None
) -> tuple[dict[int, int], list[int], int]:
    """The paper's Algorithm 1: counts, cosets evaluated at each stage, arithmetic operations.

    Raises MemoryError before the list would pass the limit, and TimeoutError after `seconds`.
    """

def simd_levels() -> list[str]:
    """The instruction sets of the kernels that this machine can run, best first."""

def way_names() -> list[str]: ...
