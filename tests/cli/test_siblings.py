"""What one call accepts, its siblings accept, and their files can be joined."""

import csv
import inspect

import numpy as np
import pytest
from commands import EVERY_COMMAND, run

import polarspectrum as ps

pytestmark = pytest.mark.usefixtures("quick_searches")

CODE = ps.polar_code(12, 5)
SMALL = "--length 12 --dimension 5"
SEARCHES = [name for name in ps.__all__ if name.startswith("search_")]
# The commands, the call of each, and its keywords that are no options.
CALLS = {
    "spectrum": (ps.spectrum, {}),
    "estimate": (ps.estimate, {}),
    "code": (ps.polar_code, {}),
    "reliability-order": (ps.reliability_order, {}),
    "codewords": (ps.codewords, {"batch_size"}),
    "simulate": (ps.simulate, {}),
    "required-snr": (ps.required_snr, {}),
    "design": (ps.design, {}),
    **{f"search {name[7:].replace('_', '-')}": (getattr(ps, name), {}) for name in SEARCHES},
}
AMOUNTS = {"tries", "keep", "errors", "frames", "batch_size", "memory_limit"}
# Small arguments, for whichever call takes them.
ARGUMENTS = {"code": CODE, "length": 12, "dimension": 5, "w_end": 4, "degree": 2, "ebn0_db": 0}


def parameters(call):
    return inspect.signature(call).parameters.keys()


@pytest.mark.parametrize("name", CALLS)
def test_each_keyword_is_an_option(name):
    call, others = CALLS[name]
    options = {option.name for option in EVERY_COMMAND[name].params}
    assert parameters(call) - options == set(others)


def test_an_option_has_one_type_and_one_spelling():
    kinds = {}
    of_a_sweep = {"sizes": "integer", "path": "file"}  # several of them, and a folder of them
    for name, command in EVERY_COMMAND.items():
        for option in command.params:
            kind = option.type.name
            kind = of_a_sweep.get(kind, kind) if name == "required-snr" else kind
            kinds.setdefault(option.name, set()).add((kind, *option.opts))
    # A design is for one Eb/N0, and a curve has several.
    assert {name for name in kinds if len(kinds[name]) > 1} <= {"ebn0_db", "esn0_db"}
    assert {kinds[name].pop()[0] for name in AMOUNTS & kinds.keys()} == {"count", "size"}


@pytest.mark.parametrize(
    "name",
    [name for name in ps.__all__ if name.islower() and AMOUNTS & parameters(getattr(ps, name))],
)
def test_every_amount_may_be_a_whole_float(name):
    call = getattr(ps, name)
    given = {key: ARGUMENTS[key] for key in parameters(call) & ARGUMENTS.keys()}
    amounts = {key: 1e9 if key == "memory_limit" else 2e0 for key in parameters(call) & AMOUNTS}
    assert call(**given, **amounts)
    for key in amounts:
        with pytest.raises(TypeError, match=f"{key} must be an integer, not float 2.5"):
            call(**given, **amounts | {key: 2.5})


@pytest.mark.parametrize(
    ("alias", "channel", "payload", "length"),
    [
        ("pucch", "uci", 20, 60),
        ("PUSCH", "uci", 20, 60),
        ("pdcch", "dci", 20, 60),
        ("pbch", "bch", 32, 864),
    ],
)
def test_a_physical_channel_names_its_code(alias, channel, payload, length):
    saved = ps.format_code(ps.nr_code(payload, length, channel), "json")
    assert ps.format_code(ps.nr_code(payload, length, alias), "json") == saved
    assert run(f"code --nr {alias} --payload {payload} --length {length}").stdout == saved


@pytest.mark.parametrize("profile", ["0x0037", "0037"])
def test_every_set_may_be_a_hexadecimal_mask(profile):
    code = ps.Code(16, [10, 11, 13, 14, 15], punctured=[0, 1])
    arguments = f'{{"mother_length": 16, "info_set": "{profile}", "punctured": "0xC000"}}'
    assert ps.Code(16, profile, punctured="0xC000") == code
    assert ps.Code.from_pretransform(np.eye(16), info_set=profile, punctured="c000") == code
    for options in (f"--code '{arguments}'", "--info-set 0x0037 --puncture 0xC000"):
        run(f"code {options} -o code.json")
        assert ps.load("code.json") == code
    assert ps.polar_code(14, 5, shorten="0x0003") == ps.polar_code(14, 5, shorten=[14, 15])
    with pytest.raises(ValueError, match="has 2 digits, but mother length 16 needs 4"):
        ps.polar_code(14, 5, shorten="0x03")


@pytest.mark.parametrize("taps", ["1,0,1,1", "[1 0 1 1]", "0O13"])
def test_taps_have_the_same_spellings(taps):
    saved = ps.format_code(ps.polar_code(12, 5, conv=taps), "json")
    assert (
        run(f"code {SMALL} --conv '{taps}'").stdout
        == run(f"code {SMALL} --conv 1011").stdout
        == saved
    )


@pytest.mark.parametrize(
    ("line", "list_size"),
    [
        *((name, None) for name in ("spectrum", "compare", "bound", "bound --kind normal")),
        *((f"codewords --{how}", None) for how in ("by-row", "ensemble")),
        ("estimate --w-end 4 --method TREE", None),
        ("search conv --degree 2", None),
        ("search conv --degree 2 --ebn0-db 0 --list-size 2", "2"),
        ("simulate --ebn0-db 0", "8"),
        ("required-snr --target-fer 0.1", "8"),
    ],
)
def test_a_row_of_csv_names_its_code(line, list_size):
    row = next(csv.DictReader(run(f"{line} {SMALL} --format CSV").stdout.splitlines()))
    keys = [row.get(head) for head in ("code", "length", "dimension", "list_size")]
    assert keys == [str(CODE), "12", "5", list_size]


def test_so_does_one_of_a_design_or_of_the_papers_table():
    line = f"design {SMALL} --ebn0-db 0 --tries 1 --save best.json --format csv"
    row = next(csv.DictReader(run(line).stdout.splitlines()))
    assert row["code_name"] == str(ps.load("best.json"))
    assert (row["length"], row["list_size"]) == ("12", "8")
    heads, first, *_ = csv.reader(run("table1 --format csv").stdout.splitlines())
    assert (heads, first[3:]) == (["code", "weight", "count", "length", "dimension"], ["80", "20"])
