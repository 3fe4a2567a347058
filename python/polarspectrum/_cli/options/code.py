"""The options that say which code a command is about."""

from dataclasses import dataclass
from typing import Any

import click

from ..._codes.code import Code
from ..._codes.construction.patterns import PATTERN_NAMES
from ..._counts.result import Spectrum
from ..._support.messages import Argument, Message, listed
from ..groups import Function, option_group
from ..reporting import UsageError
from .building import SOURCES, build_code, code_of
from .values import CRC, FILE, FILE_OF_ROWS, SUMS, TAPS, Input, Parsed, index_input


def _indices(option: str) -> Parsed:
    return Parsed("indices", lambda text: index_input(option, text))


def _pattern(option: str) -> Parsed:
    def parse(text: str) -> str | Input:
        if text.lower() in PATTERN_NAMES:
            return text.lower()
        given = index_input(option, text)
        if given.path == text and not given.exists():
            names = ", ".join(PATTERN_NAMES)
            raise ValueError(f"'{text}' is not a pattern ({names}), a list of indices or a file")
        return given

    return Parsed("pattern", parse)


def _number(metavar: str, help: str, **settings: Any) -> dict[str, Any]:
    return {"type": int, "metavar": metavar, "help": help, **settings}


def _switch(help: str) -> dict[str, Any]:
    return {"is_flag": True, "default": None, "help": help}


_PARAMETERS = {
    "length": _number("E", "The number of bits sent."),
    "dimension": _number(
        "K", "The number of data bits, without the CRC.", flags=["--dimension", "--payload"]
    ),
    "mother_length": _number("N", "A power of two. Default: the least that fits."),
    "construction": {"metavar": "NAME", "help": "5g (default), rm, pw, ga or bhattacharyya."},
    "design_ebn0_db": {"type": float, "metavar": "DB", "help": "For ga and bhattacharyya."},
    "crc": {
        "type": CRC,
        "help": "A 5G name (CRC11), or a polynomial with its leading term (0xE21).",
    },
    "conv": {
        "type": TAPS,
        "help": "PAC taps: g_0 first (1011011), or g_0 the highest bit (0o133).",
    },
    "puncture": {
        "flags": ["--puncture", "--punctured"],
        "type": _pattern("--puncture"),
        "help": f"{', '.join(PATTERN_NAMES)}, or INDICES.",
    },
    "shorten": {
        "flags": ["--shorten", "--shortened"],
        "type": _pattern("--shorten"),
        "help": "As for --puncture.",
    },
    "repeated": {"type": _indices("--repeated"), "help": "One position per extra copy."},
    "positions": {
        "type": _indices("--positions"),
        "help": "The mother position that each column of a matrix sends.",
    },
    "dynamic_frozen": {
        "type": SUMS,
        "metavar": "SUMS",
        "help": "Frozen bits that sum earlier bits: 9=3+5,12=7, or a file.",
    },
    "random_frozen": _switch("Make each frozen bit a random sum of earlier data bits."),
    "seed": _number("SEED", "For everything random. Default: 0."),
}
_SOURCES = {
    "nr": {
        "type": click.Choice(["uci", "dci", "bch"], case_sensitive=False),
        "help": "The 5G NR code of this channel, --length and --payload.",
    },
    "bch": _switch("The BCH code, or extended one, of --length and --dimension."),
    "info_set": {
        "type": _indices("--info-set"),
        "help": "With --mother-length, unless a mask (0x0117177F).",
    },
    "frozen_set": {"type": _indices("--frozen-set"), "help": "In a mask, 1 is frozen."},
    "reliability": {
        "type": FILE_OF_ROWS,
        "help": "A reliability order, in place of --construction.",
    },
    "generator": {"type": FILE, "help": "A generator matrix, in text or an array file."},
    "parity_check": {"type": FILE, "help": "A parity-check matrix."},
    "pretransform": {"type": FILE, "help": "T of u = mT; --info-set picks rows of a square T."},
    "constraints": {"type": FILE, "help": "V of V u = 0, with one column per bit of u."},
    "code": {
        "type": FILE,
        "help": "A saved code or result, JSON of Code's arguments, or another tool's code file.",
    },
}
_CONVENTIONS = {
    "one_based": _switch("Indices count from 1."),
    "bit_reversed": _switch("Indices and columns are in the convention x = uBF."),
    "most_reliable_first": {
        "flags": ["--most-reliable-first/--least-reliable-first"],
        "default": None,
        "help": "Default: as the polar partial order shows.",
    },
}
_GROUPS = {
    "The code": _PARAMETERS,
    "Or take the code from one of": _SOURCES,
    "How files count (INDICES is 3,5,6,7 or a file; :NAME or :ROW picks a part)": _CONVENTIONS,
}


@dataclass(frozen=True)
class CodeOptions:
    given: dict[str, Any]

    @classmethod
    def of(cls, **values: Any) -> "CodeOptions":
        return cls({name: value for name, value in values.items() if value is not None})

    @property
    def conventions(self) -> dict[str, bool]:
        return {name: True for name in ("one_based", "bit_reversed") if self.given.get(name)}

    @property
    def name_a_code(self) -> bool:
        return bool(self.given.keys() - _CONVENTIONS.keys())

    def build(self) -> Code:
        return code_of(self.build_or_load())

    def build_or_load(self) -> Code | Spectrum:
        """The code, or the saved result that --code names if no option changes its code."""
        if not self.name_a_code:
            others = listed(map(Argument, SOURCES))
            sizes = Message(Argument("length"), " and ", Argument("dimension"))
            raise UsageError("Give a code: ", sizes, ", or one of ", others, ".")
        return build_code(self.given)


code_options: Function = option_group(
    "codes",
    CodeOptions.of,
    "",
    **{
        name: {**settings, "heading": heading}
        for heading, options in _GROUPS.items()
        for name, settings in options.items()
    },
)
