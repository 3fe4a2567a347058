"""`Code`: every kind of code, reduced to the one form that the core counts."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, NoReturn

from .. import _gf2
from .._core import Form
from .._support.arguments import about, shown
from .construction.crc import crc_doubt, crc_name
from .encoder import Encoder
from .recipes import matrices
from .recipes.bit_input import bit_array
from .recipes.calls import call_of
from .recipes.pretransform import polar_recipe, zero_terms_doubt
from .recipes.recipe import Arguments, Recipe
from .recipes.rnti import rnti_word, why_no_rnti
from .recipes.saved import changed_recipe, saved_recipe

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from .._gf2 import Bits


class DimensionWarning(UserWarning):
    """Puncturing or shortening left a code fewer message bits than it was given."""


class Structure:
    """What the package knows of a code, beyond what users see. `structure_of` gives it."""

    def __init__(self, recipe: Recipe) -> None:
        self.recipe = recipe
        self.form = recipe.form()

    @cached_property
    def sent(self) -> tuple[int, ...]:
        """The mother position of each sent bit."""
        return self.recipe.sent or self.recipe.pattern.sent()

    @cached_property
    def segments(self) -> tuple[Form, ...]:
        """Forms whose enumerators multiply to this code's."""
        return tuple(each.form() for each in self.recipe.segments) or (self.form,)

    @cached_property
    def rank(self) -> int:
        """The dimension before puncturing and shortening."""
        pattern = self.recipe.pattern
        removes = pattern.punctured or pattern.shortened
        return self.recipe.message_bits() if removes else self.form.dimension

    @cached_property
    def encoder(self) -> Encoder:
        return Encoder(self.recipe, self.sent, self.form.dimension)


class Code:
    """A binary linear code as it is sent. Immutable, hashable and picklable.

    x = u G, where G is the Kronecker power of [[1,0],[1,1]], without bit reversal, and indices
    count from 0. The options apply in the order below.

    Args:
        mother_length: the length of u and x, a power of two.
        info_set: the indices of u that carry the message and the CRC. Or their mask in
            hexadecimal, where the first digit's highest bit is index 0: "0x0117177F".
        crc: a 5G name such as "CRC11", or the polynomial with its leading term, as a number
            or as text (0xE21, "0b1011"). Its bits take the last places of `info_set`.
        crc_interleaver: distributes the CRC, as 5G's downlink does. For each index of `info_set`,
            from the lowest, it names the bit that goes there, counting the message and then its
            CRC. A bit that it leaves out is padding, which the CRC takes as zero.
        dynamic_frozen: maps a frozen index to the earlier indices that it sums.
        conv: the taps of a PAC code, g_0 first, as bits or as text: "1011011" or "0o133".
        systematic: the message, and then its CRC, stand at the positions `info_set` of x instead
            of u, as in AFF3CT. With a CRC that is another code, and without one another encoder.
        punctured: positions of x that are not sent, or their mask in hexadecimal.
        shortened: positions of x that are zero and not sent, or their mask.
        repeated: one position of x per extra copy. The copies are sent last, in this order.

    Two codes are equal when they send the same set of words from the same mother positions,
    however they were built. Their encoders may still differ.

    >>> code = Code(8, [3, 5, 6, 7], punctured=[0])
    >>> code.length, code.dimension
    (7, 4)
    >>> code.encode([1, 0, 0, 0]).tolist()
    [1, 1, 1, 0, 0, 0, 0]
    """

    _structure: Structure

    def __init__(
        self,
        mother_length: int,
        info_set: Iterable[int] | str,
        *,
        crc: str | int | None = None,
        crc_interleaver: Iterable[int] | None = None,
        dynamic_frozen: Mapping[int, Iterable[int]] | Mapping[str, Iterable[int]] | None = None,
        conv: str | Iterable[int] | None = None,
        systematic: bool = False,
        punctured: Iterable[int] | str = (),
        shortened: Iterable[int] | str = (),
        repeated: Iterable[int] = (),
    ) -> None:
        options = crc, dynamic_frozen, conv, punctured, shortened, repeated, crc_interleaver
        recipe = polar_recipe(mother_length, info_set, *options, systematic=systematic)
        vars(self)["_structure"] = Structure(recipe)
        with_warnings(self, crc, dynamic_frozen)

    @classmethod
    def from_generator(
        cls,
        G: ArrayLike,  # noqa: N803
        *,
        positions: Iterable[int] | None = None,
        punctured: Iterable[int] | str = (),
        shortened: Iterable[int] | str = (),
        repeated: Iterable[int] = (),
    ) -> Code:
        """The row space of a binary matrix of any width. Shortening takes the subcode.

        Patterns name columns of `G`. Rows that are sums of earlier ones are dropped, and `encode`
        multiplies by the others; `str` then gives the rank. A matrix carries no CRC, even if its
        code had one, so a decoder detects no errors.

        `positions[j]` is the mother position that column j sends, for an order that is not found
        without it. Equal columns may share one. Positions left out are shortened or punctured,
        whichever suits the matrix. It changes the speed, never a count or a sent word.
        """
        recipe = matrices.generator_recipe(G, (punctured, shortened, repeated), positions)
        return with_warnings(code_from(recipe, cls))

    @classmethod
    def from_parity_check(
        cls,
        H: ArrayLike,  # noqa: N803
        *,
        positions: Iterable[int] | None = None,
        punctured: Iterable[int] | str = (),
        shortened: Iterable[int] | str = (),
        repeated: Iterable[int] = (),
    ) -> Code:
        """The words orthogonal to every row of a binary matrix of any width and rank.

        The options are those of `from_generator`.
        """
        recipe = matrices.parity_check_recipe(H, (punctured, shortened, repeated), positions)
        return with_warnings(code_from(recipe, cls))

    @classmethod
    def from_pretransform(
        cls,
        T: ArrayLike,  # noqa: N803
        *,
        info_set: Iterable[int] | str | None = None,
        punctured: Iterable[int] | str = (),
        shortened: Iterable[int] | str = (),
        repeated: Iterable[int] = (),
    ) -> Code:
        """The code with u = m T. Shortening takes the subcode.

        `T` has one column per bit of u. For a square `T`, `info_set` picks the rows to use.
        """
        recipe = matrices.pretransform_recipe(T, (punctured, shortened, repeated), info_set)
        return with_warnings(code_from(recipe, cls))

    @classmethod
    def from_constraints(
        cls,
        V: ArrayLike,  # noqa: N803
        *,
        punctured: Iterable[int] | str = (),
        shortened: Iterable[int] | str = (),
        repeated: Iterable[int] = (),
    ) -> Code:
        """The code of all u with V u = 0, as polar subcodes are published.

        `V` has one column per bit of u, and any rank. Shortening takes the subcode.

        >>> Code.from_constraints(["1000", "0110"])
        Code(4, [1, 3], dynamic_frozen={2: [1]})
        """
        recipe = matrices.constraints_recipe(V, (punctured, shortened, repeated))
        return with_warnings(code_from(recipe, cls))

    @property
    def length(self) -> int:
        """The number of bits sent."""
        return self._structure.form.length

    @property
    def dimension(self) -> int:
        """The number of message bits: there are 2^dimension distinct sent words."""
        return self._structure.form.dimension

    @property
    def mother_length(self) -> int:
        """The length of u and x."""
        return self._structure.form.mother_length

    @property
    def info_set(self) -> tuple[int, ...]:
        """The bits of u that carry the message and the CRC. For a matrix, those that lead a row."""
        given = self._structure.recipe.info_set
        return tuple(self._structure.form.pivots) if given is None else given

    @property
    def crc(self) -> int | None:
        """The CRC polynomial with its leading term."""
        return self._structure.recipe.crc

    @property
    def crc_interleaver(self) -> tuple[int, ...] | None:
        """For a distributed CRC, the bit that each index of `info_set` carries, padding aside."""
        return self._structure.recipe.crc_interleaver

    @property
    def systematic(self) -> bool:
        """Whether it was built to have the message and the CRC at the positions `info_set` of x."""
        return self._structure.recipe.systematic

    @property
    def conv(self) -> tuple[int, ...] | None:
        """The taps of the convolution, g_0 first."""
        return self._structure.recipe.conv

    @property
    def dynamic_frozen(self) -> dict[int, list[int]]:
        """A copy of the dynamic frozen bits that the code was given, each with its terms."""
        return {
            i: list(terms) for i, terms in (self._structure.recipe.dynamic_frozen or {}).items()
        }

    @property
    def punctured(self) -> tuple[int, ...]:
        """The positions that are not sent, in ascending order."""
        return self._structure.recipe.pattern.punctured

    @property
    def shortened(self) -> tuple[int, ...]:
        """The positions that are zero and not sent, in ascending order."""
        return self._structure.recipe.pattern.shortened

    @property
    def repeated(self) -> tuple[int, ...]:
        """One position for each extra copy."""
        return self._structure.recipe.pattern.repeated

    def generator_matrix(self) -> Bits:
        """The `dimension` by `length` matrix of full rank that `encode` multiplies by."""
        return self._structure.encoder.generator()

    def encode(self, bits: ArrayLike, *, rnti: int | None = None) -> Bits:
        """The sent word of a message of `dimension` bits, or one word per row of a batch.

        For DCI, `rnti` gives the standard's words: the CRC starts from 24 ones, and is masked with
        this number, from 0 to 65535. Without it the code is linear, which is not `rnti=0`.
        """
        words = self._structure.encoder.words(bit_array("bits", bits, self.dimension))
        return words if rnti is None else words ^ rnti_offset(self, rnti)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Code):
            return NotImplemented
        ours, theirs = self._structure, structure_of(other)
        return ours.form == theirs.form and ours.sent == theirs.sent

    def __hash__(self) -> int:
        return hash((self._structure.form.rows, self._structure.sent))

    def __str__(self) -> str:
        recipe = self._structure.recipe
        parts = [f"{recipe.family} ({self.length},{self.dimension})"]
        # A matrix with no rows is saved as one of zeros.
        if recipe.height > max(self.dimension, 1) and recipe.height > self._structure.rank:
            parts.append(f"{recipe.height} rows of rank {self._structure.rank}")
        if recipe.nr and recipe.nr.has_own_sequence:
            parts.append("own sequence")
        if self.crc:
            parts.append(crc_name(self.crc))
        if self.conv:
            parts.append("conv " + "".join(map(str, self.conv)))
        if segments := recipe.segments:
            parts.append(f"{len(segments)} segments")
            return ", ".join(parts + [f"{text} in each" for text in segments[0].pattern.phrases()])
        return ", ".join(parts + recipe.pattern.phrases())

    def __repr__(self) -> str:
        return call_of(self._structure.recipe)

    def __reduce__(self) -> tuple[Any, ...]:
        return unpickled, (self._structure.recipe.arguments(),)

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"cannot set {name!r}: a Code is immutable")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError(f"cannot delete {name!r}: a Code is immutable")


def structure_of(code: object) -> Structure:
    if not isinstance(code, Code):
        raise TypeError(f"code must be a polarspectrum.Code, not {shown(code)}")
    return code._structure  # noqa: SLF001 (the one way in)


def carriers(code: Code) -> tuple[int, ...]:
    """Its information set, less the padding of a short DCI payload."""
    options = structure_of(code).recipe.options
    return tuple(options()["info_set"]) if options and code.crc_interleaver else code.info_set


def rnti_offset(code: Code, rnti: object) -> Bits:
    """What the standard adds to every sent word of DCI."""
    structure = structure_of(code)
    if cause := why_no_rnti(structure.recipe):
        raise ValueError(about("rnti", cause, f", and this code is {code}"))
    word = _gf2.unpack(rnti_word(structure.recipe, rnti), code.mother_length)
    return word.ravel().take(structure.sent)


def code_from(recipe: Recipe, kind: type[Code] = Code) -> Code:
    code = object.__new__(kind)
    vars(code)["_structure"] = Structure(recipe)
    return code


def saved_code(arguments: object) -> Code:
    """From the `arguments` of a recipe, whose notation is beyond doubt."""
    return with_warnings(code_from(saved_recipe(arguments)))


def code_from_arguments(arguments: Mapping[str, object]) -> Code:
    """From a user's object of `Code`'s keywords, or of the `arguments` of any recipe."""
    code = code_from(saved_recipe(arguments))
    keywords = nr if isinstance(nr := arguments.get("nr"), Mapping) else arguments
    return with_warnings(code, keywords.get("crc"), keywords.get("dynamic_frozen"))


def changed_code(code: Code, changes: Mapping[str, object]) -> Code:
    """The code with some of `Code`'s keywords changed."""
    changed = code_from(changed_recipe(structure_of(code).recipe, changes))
    return with_warnings(changed, changes.get("crc"), changes.get("dynamic_frozen"))


def unpickled(arguments: Arguments) -> Code:
    return code_from(saved_recipe(arguments))


def with_warnings(code: Code, crc: object = None, dynamic_frozen: object = None) -> Code:
    """`crc` and `dynamic_frozen` are as the user wrote them."""
    structure = structure_of(code)
    of_terms = zero_terms_doubt(structure.recipe, dynamic_frozen) if dynamic_frozen else None
    for doubt in filter(None, (crc_doubt(crc), of_terms)):
        warnings.warn(doubt, stacklevel=3)
    if code.dimension < (given := structure.rank):
        causes = {"puncturing": code.punctured, "shortening": code.shortened}
        warnings.warn(
            f"{' and '.join(cause for cause in causes if causes[cause])} reduced the dimension "
            f"from {given} to {code.dimension}; counts are of the distinct words that are sent",
            DimensionWarning,
            stacklevel=3,
        )
    return code
