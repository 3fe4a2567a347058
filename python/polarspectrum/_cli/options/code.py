"""The options that say which code a command is about."""

import inspect
from typing import Any

from ..._codes.code import Code
from ..._codes.construction.patterns import PATTERN_NAMES
from ..._codes.polar import reliability_order
from ..._counts.result import Spectrum
from ..._support.messages import Argument, Message, listed
from ..groups import Decorator, Function, Settings, flag, option, option_group, switch
from ..reporting import UsageError
from .building import SOURCES, build_code, build_order, code_of
from .given import REMOVALS, Given
from .keywords import KEYWORDS
from .values import CRC, EQUATIONS, FILE, FILE_OF_ROWS, SAVED, TAPS, Input, Parsed, index_input


def _indices(keyword: str, help: str) -> Settings:
    return option(Parsed("indices", lambda text: index_input(keyword, text)), None, help)


def _pattern(keyword: str, help: str) -> Settings:
    def parse(text: str) -> str | Input:
        if text.lower() in PATTERN_NAMES:
            return text.lower()
        given = index_input(keyword, text)
        if given.path == text and not given.exists():
            raise ValueError(f"'{text}' is not a pattern ({_NAMES}), a list of indices or a file")
        return given

    flags = [flag(keyword), flag(REMOVALS[keyword])]
    return option(Parsed("pattern", parse), None, help, flags=flags)


_NAMES = ", ".join(PATTERN_NAMES)
_PARAMETERS = {
    "length": KEYWORDS["length"],
    "dimension": KEYWORDS["dimension"],
    "mother_length": option(int, "N", "A power of two. Default: the least that fits."),
    "construction": option(str, "NAME", "5g (default), rm, pw, ga or bhattacharyya."),
    "design_ebn0_db": option(float, "DB", "For ga and bhattacharyya."),
    "design_esn0_db": option(float, "DB", "Or that as Es/N0, for each sent bit."),
    "crc": option(CRC, None, "A 5G name (CRC11), or a polynomial with its leading term (0xE21)."),
    "systematic": switch(
        "The message and its CRC stand in x, not in u. With a CRC that is another code.",
        flags=["--systematic/--no-systematic"],
    ),
    "conv": option(TAPS, None, "PAC taps: g_0 first (1011011), or g_0 the highest bit (0o133)."),
    "puncture": _pattern("puncture", f"{_NAMES}, or INDICES."),
    "shorten": _pattern("shorten", "As for --puncture."),
    "repeated": _indices("repeated", "One position per extra copy."),
    "positions": _indices("positions", "The mother position that each column of a matrix sends."),
    "dynamic_frozen": option(EQUATIONS, None, "Dynamic frozen bits: 9=3+5,12=7, or a file."),
    "random_frozen": switch("Make each frozen bit a random sum of earlier data bits."),
    "seed": option(int, "SEED", "For everything random. Default: 0."),
}
_SOURCES = {
    "nr": option(str, "CHANNEL", "The 5G NR code of uci, dci (pdcch) or bch (pbch)."),
    "bch": switch("The BCH code, or extended one, of --length and --dimension."),
    "info_set": _indices("info_set", "With --mother-length, unless a mask (0x0117177F)."),
    "frozen_set": _indices("frozen_set", "In a mask, 1 is frozen."),
    "reliability": option(
        FILE_OF_ROWS,
        None,
        "A reliability order, in place of --construction, or of the sequence of --nr.",
        flags=["--reliability", "--sequence"],
    ),
    "generator": option(FILE, None, "A generator matrix, in text or an array file."),
    "parity_check": option(FILE, None, "A parity-check matrix."),
    "pretransform": option(FILE, None, "T of u = mT; --info-set picks rows of a square T."),
    "constraints": option(FILE, None, "V of V u = 0, with one column per bit of u."),
    "code": option(
        SAVED, None, "What was saved, JSON of Code's arguments, or another tool's file."
    ),
}
_CONVENTIONS = {
    "one_based": switch("Indices count from 1."),
    "bit_reversed": switch("Indices and columns are in the convention x = uBF."),
    "most_reliable_first": switch(
        "Default: as the polar partial order shows.",
        flags=["--most-reliable-first/--least-reliable-first"],
    ),
}
_GROUPS = {
    "The code": _PARAMETERS,
    "Or take the code from one of": _SOURCES,
    "How files count (INDICES is 3,5,6,7 or a file; :NAME or :ROW picks a part)": _CONVENTIONS,
}


class CodeOptions:
    def __init__(self, **given: Any) -> None:
        self.given = Given(given)
        self.seed = given.get("seed", 0)
        self.name_a_code = bool(given.keys() - _CONVENTIONS.keys())

    def build(self) -> Code:
        return code_of(self.build_or_load())

    def build_or_load(self) -> Code | Spectrum:
        """The code, or the saved result that --code names if no option changes its code."""
        if not self.name_a_code:
            others = listed(map(Argument, SOURCES))
            sizes = Message(Argument("length"), " and ", Argument("dimension"))
            raise UsageError("Give a code: ", sizes, ", or one of ", others, ".")
        return build_code(self.given)


def code_group(collect: Function, **own: Settings) -> Decorator:
    """Adds the code options as the argument `codes`. `own` replaces some of them."""
    options = {
        name: {**own.get(name, settings), "heading": heading}
        for heading, group in _GROUPS.items()
        for name, settings in group.items()
    }
    return option_group("codes", collect, **options)


code_options = code_group(CodeOptions)
order_options = option_group(
    "order",
    lambda **given: build_order(Given(given)),
    mother_length=_PARAMETERS["mother_length"] | {"help": "A power of two."},
    **{name: _PARAMETERS[name] for name in [*inspect.signature(reliability_order).parameters][1:]},
    **{name: _CONVENTIONS[name] for name in ("one_based", "bit_reversed")},
)
