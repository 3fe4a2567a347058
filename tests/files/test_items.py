"""Every reader accounts for all that a file holds."""

import json
import warnings
from functools import partial

import numpy as np
import pytest
from commands import refusal, run
from test_read_matrix import dense, mat

import polarspectrum as ps

INFO = [7, 10, 11, 12, 13, 14, 15]
MASK = "".join(str(int(index in INFO)) for index in range(16))
NAMES = [
    "crc",
    "info",
    "frozen",
    "mask",
    "A",
    "B2",
    "other",
    "punctured",
    "taps",
    "H",
    "extra_bits",
    "index",
]


@pytest.fixture
def file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def file(content):
        (tmp_path / "data").write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / "data"

    return file


def spelled(rng, value):
    """One of the ways to write a list, a mask, a matrix or sums."""
    if isinstance(value, dict):
        terms = {index: " + ".join(f"u_{j}" for j in each) for index, each in value.items()}
        return rng.choice([str(value), "\n".join(f"u_{i} = {terms[i]}" for i in terms)])
    if isinstance(value, str):
        return rng.choice([value, " ".join(value), f"0x{int(value, 2):0{len(value) // 4}X}"])
    if isinstance(value[0], list):
        rows = np.array(value)
        return rng.choice([str(value), f"[{dense(rows, after='; ')}]", "\n" + dense(rows) + "\n"])
    return rng.choice([str(value), " ".join(map(str, value)), ",".join(map(str, value))])


def statement(rng, name, value):
    text = spelled(rng, value)
    if not name:
        return text
    if "\n" in text or isinstance(value, dict):
        return f"{name}:\n{text}"
    return name + rng.choice([" = ", ": ", ":\n", "," if "," in text else " "]) + text


def random_value(rng, kind):
    if kind == "set":
        return sorted(rng.sample(range(2, 16), rng.randint(4, 7)))
    if kind == "mask":
        return "".join(rng.sample("0" * 8 + "1" * 8, 16))[: rng.choice([16, 16, 8])]
    if kind == "order":
        return rng.sample(range(16), 16)
    if kind == "matrix":
        return [rng.choices([0, 1], k=8) for _ in range(rng.randint(2, 3))]
    return {rng.randint(9, 15): sorted(rng.sample(range(9), 2)) for _ in range(2)}


def outcome(read, path):
    """The value, and the warnings or the refusal."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        warnings.filterwarnings("ignore", ".*(partial order|direction is unclear)")
        try:
            return read(path), [str(each.message) for each in caught]
        except ValueError as error:
            return None, [str(error)]


READERS = {
    "set": lambda path, **name: ps.read_indices(path, 16, **name),
    "mask": lambda path, **name: ps.read_indices(path, **name),
    "order": ps.read_reliability,
    "matrix": lambda path, **name: ps.read_matrix(path, **name).tolist(),
    "sums": ps.read_dynamic_frozen,
}


def written(rng, container, entries):
    if container == "json":
        return json.dumps(dict(entries))
    if container == "mat":
        return mat(**{name: as_matlab(value) for name, value in entries})
    return "\n".join(statement(rng, name, value) for name, value in entries)


def as_matlab(value):
    if isinstance(value, dict):
        return {f"x{index}": terms for index, terms in value.items()}
    return list(map(int, value)) if isinstance(value, str) else value


@pytest.mark.parametrize(
    ("kind", "container"),
    [
        (kind, container)
        for kind in READERS
        for container in ("text", "json", "mat")
        if (kind, container) != ("sums", "mat")
    ],
)
def test_a_second_candidate_is_never_taken_or_left_in_silence(file, rng, kind, container):
    read = READERS[kind]
    for _ in range(120 if container == "text" else 25):
        names = rng.sample(NAMES + [""] * 5 * (container == "text"), 2)
        other_kind = rng.choice([kind, *READERS])
        good, other = (names[0], random_value(rng, kind)), (names[1], random_value(rng, other_kind))
        value, messages = outcome(read, file(written(rng, container, [good])))
        if value is None and "is meant for" in messages[0]:
            continue  # Its name is that of another option.
        assert value is not None, (good, messages)
        entries = rng.sample([good, other], 2)
        if container == "text" and not entries[1][0] and is_continuation(*entries):
            continue
        content = written(rng, container, entries)
        assert outcome(read, file(content))[1], content
        if all(names):
            picked = outcome(partial(read, variable=good[0]), file(content))
            assert picked == (value, []), content


def is_continuation(first, second):
    """Whether data without a name could be more of what stands before it."""
    first, second = first[1], second[1]
    if isinstance(first, dict) or isinstance(second, dict):
        return type(first) is type(second)
    if isinstance(first, str) or isinstance(second, str):
        return False
    return isinstance(first[0], int) and isinstance(second[0], int) and first[-1] < second[0]


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        (f"mask {MASK}\ncrc 10000011", "'mask' is read, and 'crc' is left out; .* with crc=$"),
        (f"crc 10000011\nmask {MASK}", "'crc' is left out"),
        (f"mask {MASK}\ncrc 1 0 0 0 0 0 1 1", "'crc' is left out"),
        (f"mask\t{MASK}\nN\t16\ncrc\t11", "'crc' is left out"),
        (f"CRC6\n{INFO}", "'CRC6' is left out"),
        (f"crc: CRC6\n{INFO}", "'crc' is left out"),
        (f"N=16 K=7 conv=1011011\n{INFO}", "'conv' is left out; .* with conv="),
        (f"info = {INFO}\nu_9 = u_7", "the equations from line 2 are left out; .* dynamic_frozen="),
        (f"info = {INFO}\nand 3", "'and' is left out; pick"),
        ("A = 3\n" + "\n".join(map(str, INFO)), "'A' is left out; .* runs over lines"),
        (f"N = 32\n{INFO}", "'N' is 32, but the set has 7 of 16 indices"),
        (f"K = 4\n{INFO}", "'K' is 4, but .* crc="),
        (
            json.dumps({"info": INFO, "bit_reversed": True}),
            "is bit-reversed; if so, pass bit_reversed=",
        ),
        (json.dumps({"info": INFO, "punctured": 0}), "add it with punctured="),
        (json.dumps({"info": INFO, "outer": {"crc": "0x61"}}), "'outer.crc' is left out"),
        (json.dumps({"info": INFO, "more": {"9": [7]}}), "'more' is left out"),
        (f"g = 133\ninfo = {INFO}", "'g' is left out; .* crc= or conv="),
        (f"g(D) = 1 + D^2 + D^3\ninfo = {INFO}", "left out"),
        (f"The CRC is 0x43\n{INFO}", "'The CRC is 0x43' is left out"),
        (f"indexing: 1-based\n{INFO}", "counts from 1; if so, pass one_based="),
        (f"int info[] = {set(INFO)};\n#define CRC_POLY 0x7", "'CRC_POLY' is left out"),
        (json.dumps({"info": INFO, "outer": "CRC6"}), "'outer' is left out; .* crc="),
        (json.dumps({"info": INFO, "params": {"N": 64}}), "'params.N' is 64"),
        (f'info\n""\n{INFO}', "line 2 is an empty cell"),
        (mat(info=INFO, crc=11), "'crc' is left out"),
        (mat(info=INFO, conv="1011"), "'conv' is left out"),
        ("7 10\n11 12 13 14 15", "line 2: a second list seems to start here"),
        ("13\n14\n15\n\n7\n10\n11\n12", "line 5: a second list"),
    ],
)
def test_what_is_left_out_is_named(file, text, doubt):
    with pytest.warns(UserWarning, match=doubt):
        assert ps.read_indices(file(text), 16, kind="info_set") == INFO


@pytest.mark.parametrize(
    "text",
    [
        f"N 16\nK 7\nsnr 2.5\nmask {MASK}\nlist_size 8\ndecoder scl",
        f"N = 16; K = 7; info = {INFO};",
        f"int n = 4;\nint info[] = {set(INFO)};",
        f"information bits: 7\n{INFO}",
        f"trials = 1000\nM = 4\nfrozen bits: 9\ntimestamp 20240512\n{INFO}",
        "7 10 11\n12 13 14\n15",
        "15, 14, 13, 7,\n12, 10, 11",
        "7\n10\n\n11\n12\n13\n14\n15",
        json.dumps({"N": 16, "info": INFO, "crc": None, "conv": 0, "ebn0_db": [1, 2], "by": "us"}),
        json.dumps({"name": "a", "code": {"mother_length": 16, "info_set": INFO}}),
        mat(info=INFO, N=16, K=7, note="text", punctured=[]),
    ],
)
def test_what_describes_no_other_code_gets_no_warning(file, text):
    assert ps.read_indices(file(text), 16, kind="info_set") == INFO


def test_an_option_that_adds_what_is_left_out_ends_the_warning(file):
    file(f"mask {MASK}\ncrc 1011\nu_9 = u_7")
    assert run("code --info-set data").stderr.count("is left out; if that belongs") == 1
    assert "add it with --dynamic-frozen" in run("code --info-set data --crc 0b1011").stderr
    done = run("code --info-set data --crc 0b1011 --dynamic-frozen data -o out.json")
    assert done.stderr.startswith("Saved")
    assert ps.load("out.json") == ps.Code(16, INFO, crc="0b1011", dynamic_frozen={9: [7]})


def test_a_convention_that_is_given_may_be_stated(file):
    path = file(json.dumps({"info": [index + 1 for index in INFO], "one_based": True}))
    assert ps.read_indices(path, 16, one_based=True) == INFO


def test_stated_sizes_are_compared_with_the_finished_code(file):
    file(f"profile = {MASK}\nE = 14\nK = 4")
    done = run("code --info-set data --puncture 0,1 --crc 0b1011 -o out.json")
    assert done.stderr.startswith("Saved")
    doubts = run("code --info-set data --puncture 0 --crc 0b111").stderr
    assert ("'E' is 14" in doubts, "'K' is 4" in doubts) == (True, True)


def test_each_option_takes_the_part_that_is_named_for_it(file):
    file(f"mask {MASK}\npunctured 0 1")
    assert run("code --info-set data --puncture data -o out.json").stderr.startswith("Saved")
    assert ps.load("out.json") == ps.Code(16, INFO, punctured=[0, 1])


def test_what_a_file_says_of_its_matrix(file):
    file(json.dumps({"H": [[1, 1, 1, 1, 0, 0, 0, 0]], "n": 8, "k": 7}))
    assert run("code --parity-check data").stderr == run("code --generator data:H").stderr == ""
    assert "'H' is meant for --parity-check" in refusal("code --generator data")
    file(json.dumps({"M": [[1, 1, 1, 1, 0, 0, 0, 0]], "n": 8, "k": 7}))
    assert "'k' is 7" in run("code --generator data").stderr
    file("crc CRC6\n1 1 1 1")
    assert "the matrix must hold it already" in run("code --generator data").stderr
    file("Generator matrix, with CRC6\n1 1 1 1")
    assert run("code --generator data").stderr == ""
    file("u_2 = u_1")
    assert "are for --dynamic-frozen" in refusal("code --constraints data")


def test_names_in_text(file):
    file(f"Information set:\n{INFO}\n\nPunctured bits:\n0 1\n")
    assert "'Punctured bits' is left out" in run("code --info-set data --length 16").stderr
    run(
        "code --info-set 'data:Information set' --length 14 "
        "--puncture 'data:Punctured bits' --mother-length 16 -o out.json"
    )
    assert ps.load("out.json") == ps.Code(16, INFO, punctured=[0, 1])
    assert "no variable 'info', only" in refusal("code --info-set data:info")
    file(f"mask {MASK}\ncrc 1011")
    assert "no variable 'maks', only 'mask', 'crc'" in refusal("code --info-set data:maks")
    file(f"mask {MASK}\nmask {MASK}")
    assert "more than once (line 1, line 2)" in refusal("code --info-set data:mask")
    with pytest.warns(UserWarning, match="no variable 'info', so its only data is read"):
        assert ps.read_indices(file(MASK), variable="info") == INFO
    with pytest.warns(UserWarning, match="'my_crc' is read, although its name"):
        ps.read_indices(file("N 8\nmy_crc 00010111"))


def test_code_files_account_for_other_members(file, tmp_path):
    ps.save(ps.Code(16, INFO), tmp_path / "saved")
    simulation = {"N": 8, "n": 3, "K": 3, "frozen": [0, 4, 2, 1, 6], "FER": [0.1], "SNR": [1]}
    wrapped = {"code": {"mother_length": 16, "info_set": INFO}, "counts": {"0": 1, "4": 20}}
    for members in (json.loads((tmp_path / "saved").read_text()), simulation, wrapped):
        code = ps.load(file(json.dumps(members)))
        for key, value in (("crc", 11), ("punct_set", [0]), ("more", {"9": [7]}), ("B", [1, 2])):
            with pytest.warns(UserWarning, match=f"'{key}' is left out"):
                assert ps.load(file(json.dumps({**members, key: value}))) == code
    with pytest.warns(UserWarning, match="'crc' is left out"):
        ps.load(file("crc 1011\n2 3 0 4 0 0\n1 0"))
    with pytest.raises(ValueError, match="its own option and variable=NAME"):
        ps.load(file(json.dumps({"N": 16, "profile": INFO})))
