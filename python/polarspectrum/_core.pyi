"""The compiled core. Matrices cross as bytes: each row in whole little-endian 64-bit limbs."""

from collections.abc import Callable, Sequence

MAX_MOTHER_LENGTH: int
MAX_LENGTH: int
MAX_THREADS: int
MAX_FRAMES: int
MAX_LIST_CELLS: int
SHORTENED: int

_State = tuple[dict[int, int], int, list[str]]
_Check = Callable[[], None] | None  # called now and then, and stops the core by raising

class CutoffError(Exception):
    """A call was stopped by `set_cutoff`. A `Job` is as it was before, a `WordStream` of no use."""

def set_cutoff(seconds: float, /) -> None:
    """From this many seconds on, long calls on this thread raise `CutoffError`. inf lifts that."""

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

class NoSymmetryError(ValueError):
    """A named permutation was refused."""

    index: int  # which one
    word: list[int]  # the sent ones of a word whose image is none; empty if it is no permutation

class Symmetries:
    """A code's symmetries, which are looked for when they are first needed. Threads may share it.

    `sent` has the mother position of each sent bit. Each of `named` takes sent bit k to its k-th
    entry, and is verified at once. Without any, an empty `sent` stands for the ascending order.
    """

    def __init__(
        self, form: Form, sent: Sequence[int], named: Sequence[Sequence[int]] = ...
    ) -> None: ...
    def generators(self, other: Form = ..., /) -> list[list[int]]:
        """Verified permutations of the mother positions. They keep `other` too."""
    def shift(self) -> list[int] | None:
        """The order of mother positions along which the code is a shortened cyclic one."""

class CoverageError(RuntimeError):
    """A part of a job was lost or done twice."""

class Job:
    """A job of the core. `_run.job.Job` explains the members. One call runs at a time."""

    @property
    def route(self) -> str: ...
    @property
    def whole(self) -> str: ...
    def advance(self, parts: Sequence[str], seconds: float, threads: int = 1) -> _State: ...
    def remaining_seconds(self, parts: Sequence[str], seconds: float, seed: int = 0) -> float: ...
    def missing(self, covered: int, parts: Sequence[str], /) -> int: ...
    def finish(self, counts: dict[int, int], covered: int, /) -> dict[int, int]: ...
    def statistics(self) -> dict[str, int]:
        """How often each way, the pins and an instruction set were used, and all "visits"."""

class Route:
    """What is known of a count from the text of its `Job.route`."""

    def __init__(self, text: str, /) -> None: ...
    @property
    def method(self) -> str:
        """The counter: "tree", "sets" or "sparse"."""
    @property
    def gives_lower_bounds(self) -> bool:
        """Whether the code has at least the counts so far. If not, they say nothing of it."""

def spectrum_job(
    form: Form,
    w_end: int,
    route: str,
    *,
    ways: Sequence[str] | None = None,
    symmetry: bool = True,
    simd: str = "",
    outside: Form | None = None,
    symmetries: Symmetries | None = None,
) -> Job:
    """The job whose result is the spectrum up to `w_end`, without the words of `outside`.

    That is a subcode with the same copies. The other keywords let tests force a path.
    """

class Race:
    """The race of `begin_spectrum`, kept for a count that may overrun its forecast."""

    def successor(
        self, route: str, counts: dict[int, int], covered: int, parts: Sequence[str], work: int, /
    ) -> tuple[Job, _State] | None:
        """The count to go on with instead, if the last one loses the lead in this state.

        `work` is that of the last job's `statistics`.
        """

def begin_spectrum(
    form: Form,
    w_end: int,
    seconds: float,
    threads: int,
    method: str = "auto",
    memory_limit: int | None = None,
    *,
    patience: float = ...,
    stops_at_lighter: bool = False,
    earlier: tuple[str, dict[int, int], int, list[str]] | None = None,
    time_limit: float = ...,
    outside: Form | None = None,
    symmetry: bool = True,
    symmetries: Symmetries | None = None,
    race: Race | None = None,
) -> tuple[Job, _State]:
    """Pick the route that looks quickest, and count on it for about `seconds`.

    `method` is "auto", "tree", "sets" or "sparse". `memory_limit` is for one thread's sets.
    It may stop before it has chosen: after `patience` seconds, or if `stops_at_lighter` once it has
    a nonzero word below `w_end`. Such a count is to be dropped, or given as `earlier`, its route
    and state, to one up to a lower weight. That goes on from it if it can.
    The choice takes a small share of `time_limit`, which is what is left to the whole run.
    """

class WordStream:
    """Every word that is heavier than `above` and no heavier than `w_end`, once."""

    def __init__(
        self,
        form: Form,
        w_end: int,
        method: str = "auto",
        above: int = 0,
        memory_limit: int | None = None,
        *,
        outside: Form | None = None,
    ) -> None: ...
    @property
    def route(self) -> str: ...
    @property
    def is_finished(self) -> bool: ...
    def next_batch(self) -> bytes:
        """The words x of a few hundredths of a second, at mother length. There may be none."""
    def remaining_seconds(self, seconds: float, seed: int, /) -> float: ...

class LightWords:
    """A random search for the lightest word, or the lightest that is not in `outside`.

    It begins with the lightest row of the form. One seed and one total of work give one word.
    """

    def __init__(
        self,
        form: Form,
        outside: Form | None = None,
        seed: int = 0,
        symmetries: Symmetries | None = None,
    ) -> None: ...
    def search(self, work: int) -> None:
        """Goes on for about so many modelled nanoseconds, or until no word can be lighter."""
    @property
    def weight(self) -> int | None:
        """None only if there is no such word at all."""
    @property
    def reach(self) -> int:
        """An estimate: any one word up to this weight would most likely have been met by now."""
    @property
    def word(self) -> bytes:
        """The word x at mother length, zero where nothing is sent. Empty if there is none."""

class Segment:
    """A code, or a part of one that is decoded by itself, as a list decoder sees it.

    The decoder searches the span of both sets of vectors u, and tests the CRC at the end. For a
    code that `is_matrix`, the bits of u that puncturing hides are frozen.
    """

    def __init__(
        self, message_rows: bytes, crc_rows: bytes, copies: Sequence[int], is_matrix: bool = False
    ) -> None: ...
    @property
    def dimension(self) -> int: ...
    def final_paths(self, list_size: int, /) -> int:
        """The length of every final list: `list_size`, or all the paths that there are."""
    def decode(
        self,
        llrs: bytes | memoryview,
        sent: Sequence[int],
        list_size: int,
        *,
        crc_paths: int = ...,
        final_list: bool = False,
        threads: int = 1,
        simd: str = "",
    ) -> tuple[bytes, bytes]:
        """For each frame the path that wins, or its final list from the best path on.

        A frame has a 64-bit float for each of the mother positions `sent`. The results are a matrix
        whose rows hold a message and then whether it passed the CRC, and the metrics as floats.
        A path is tested against the CRC if fewer than `crc_paths` others are strictly better.
        """

def simulation_job(
    segments: Sequence[Segment],
    list_size: int,
    sigma: float,
    stream: int,
    first: int,
    end: int,
    bin_frames: int,
    *,
    crc_paths: int = ...,
    shortcut: bool = True,
    rounded: bool = True,
    least_width: int = ...,
    simd: str = "",
) -> Job:
    """The job that sends frames `first` to `end` - 1 of a stream of messages and noise.

    Its route is "first:end:bin_frames". Bin b of the frames has its frame errors, bit errors,
    undetected errors and ML errors under the keys 4b to 4b + 3. Keywords let tests force a path.
    """

RATE_BITS: int

def annealing_job(
    segment: Segment,
    list_size: int,
    amplitudes: Sequence[float],
    examines: bool,
    stream: int,
    first: int,
    end: int,
    *,
    start: float,
    light_weight: int,
    lead: tuple[Sequence[int], float] | None,
    other_leads: Sequence[tuple[Sequence[int], float]],
    frames: int,
    draws: int,
    sweeps: float,
    weight: float,
    least_rate: float,
    failing_weight: int = 0,
    shells: Sequence[tuple[int, float, bytes]] = ...,
    crc_paths: int = ...,
    shortcut: bool = True,
    simd: str = "",
) -> Job:
    """The job of the independent runs `first` to `end` - 1; `rare/annealing.hpp` has the arguments.

    Amplitude p has under the keys 6p to 6p + 5 the sums of the rate, its square and its cube, and
    the rates of ML, undetected and bit errors, in units of 2^-RATE_BITS. Key -1 has the frames.
    """

def light_errors_job(
    segment: Segment,
    list_size: int,
    amplitudes: Sequence[float],
    examines: bool,
    stream: int,
    first: int,
    end: int,
    *,
    shells: Sequence[tuple[int, float, bytes]],
    frames: int,
    fails: bool = False,
    crc_paths: int = ...,
    shortcut: bool = True,
    simd: str = "",
) -> Job:
    """The same for the errors in which a word of these shells wins, and is returned or `fails`."""

def list_shells(
    form: Form, above: int, w_end: int, work: float, sample: int, seed: int
) -> tuple[list[tuple[int, float, bytes]], bool, float]:
    """Each weight with its count and a sample of its words; whether that is all; and the work."""

def searched_distances(segment: Segment) -> dict[int, int]:
    """The coset distance of each bit that the decoder searches."""

def thermodynamic_length(copies: Sequence[int], start: float, end: float, /) -> float:
    """Between two amplitudes. In one unit the logarithms of frames' weights spread by about 1."""

def student_limit(degrees: float, /) -> float:
    """The half width of a two-sided 95% interval of Student's t."""

def drawn_llrs(
    copies: Sequence[int], sigma: float, stream: int, batches: int, simd: str = ""
) -> tuple[bytes, int]:
    """For tests: the zero word's 16-bit LLRs by batch, position and frame, and steps per sigma."""

def sampled_losses(
    copies: Sequence[int],
    info_set: Sequence[int],
    sigma: float,
    *,
    damping: float,
    threshold: float,
    last_factor: float = 0.0,
    frames: int,
    first_draws: int,
    chain_steps: int,
    negligible: float,
    seed: int,
    log_costs: Sequence[Sequence[float]] = ...,
    removed_words: float = 0.0,
    most_swaps: int = 0,
    flips: int = 0,
    risks: Sequence[float] = ...,
    risk_power: float = 1.0,
    prior_weight: float = 0.0,
    simd: str = "",
    check: _Check = None,
) -> tuple[list[int], float, float]:
    """The set after swaps that lower the sum of its list loss and its word loss, and those two.

    The rivals after the last bit count `last_factor` times.
    It draws levels of `frames` ever rarer frames, but none that is less likely than `negligible`.
    For swaps, `log_costs` has three numbers for each row, as from `log_row_costs`: the cost of its
    words, and the cost and the share of its light ones, of which `removed_words` do not count.
    The list loss is drawn by `prior_weight` towards that power of the sum of the set's `risks`.
    """

def log_row_costs(
    copies: Sequence[int], tilt: float, tables: Sequence[Sequence[float]]
) -> list[list[float]]:
    """For each table of log costs by weight, about the log mean cost of a word led by each row.

    It is precise for costs that fall as exp(-tilt w). Weights past a table's end cost nothing.
    """

def solved_terms(
    copies: Sequence[int],
    info_set: Sequence[int],
    terms: bytes,
    allowed: bytes,
    costs: Sequence[float],
    *,
    keeps_terms: bool,
    words: int,
    work: int,
    rounds: int,
    subspaces: int,
    seed: int,
    most_terms: int | None = None,
    price: float = 0.0,
    crc: Sequence[int] = ...,
    rejected_share: float = 0.0,
    check: _Check = None,
) -> tuple[bytes, int]:
    """Dynamic frozen bits whose light words cost no more, and the weight up to which it looked.

    Row j of `terms` has those of frozen bit j, and that of `allowed` those that may change. Ties go
    to fewer terms, or if it `keeps_terms`, to the given ones. `words` and `work` limit a list.
    With a `price`, a term costs that share of all words at first, and the cost may rise. A word
    that fails the `crc`, given by its powers of x, has the `rejected_share` of its cost.
    """

def best_crc(
    searched: Form,
    info_set: Sequence[int],
    polynomials: Sequence[Sequence[int]],
    costs: Sequence[float],
    *,
    words: int,
    work: int,
    check: _Check = None,
) -> int:
    """The place of the polynomial that passes the light words of `searched` of least cost."""

def counts_within(form: Form, w_end: int, work: int, check: _Check = None) -> dict[int, int] | None:
    """The spectrum, or None past this much work: about nanoseconds, but the same in every run."""

def picked_columns(rows: bytes, width: int, columns: Sequence[int], /) -> bytearray:
    """These columns of a matrix, row after row, with one byte for each bit."""

def moved_columns(rows: bytes, places: Sequence[int], width: int, /) -> bytes:
    """The matrix with column k at `places[k]` among `width` columns, the others being zero."""

def null_space(rows: bytes, width: int, /) -> bytes:
    """A basis of the orthogonal rows, systematic on the earliest columns that allow it."""

def first_equal_columns(rows: bytes, width: int, /) -> list[int]:
    """For each column, the first that equals it."""

def dual_form(form: Form, /) -> Form:
    """The dual of the code as sent, with its positions in reverse order. None may be repeated."""

def product(left: bytes, right: bytes, width: int, plus: bytes | None = None) -> bytes:
    """left right + plus, over GF(2). `right` has `width` columns."""

def transformed(rows: bytes, size: int, /) -> bytes:
    """x = u G for each row, and also u = x G: the polar transform is its own inverse."""

def echelon(rows: bytes, width: int, /) -> tuple[bytes, list[int]]:
    """The reduced echelon form, and the first one of each of its rows, in ascending order."""

def surviving_rows(rows: bytes, copies: Sequence[int], /) -> bytes:
    """The rows u that send a new word, each changed by earlier ones to be zero where shortened."""

def binomial_interval(errors: int, frames: int) -> tuple[float, float]:
    """The two-sided 95% Clopper-Pearson interval of errors / frames; (0, 1) for no frames."""

def coset_distances(copies: Sequence[int], /) -> list[int]:
    """For each i, the least weight of a word whose u begins at i; above MAX_LENGTH if none does."""

def unforced_bits(copies: Sequence[int], /) -> bytes:
    """The bits of u that shortening does not force to zero by itself, as one row."""

def bit_reversal(size: int, /) -> list[int]: ...
def counts_by_first_bit(
    form: Form, w_end: int, threads: int, method: str = "auto"
) -> dict[int, dict[int, int]]:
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
