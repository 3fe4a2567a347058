"""Dynamic frozen bits, as JSON and as papers print them."""

import json

import pytest

import polarspectrum as ps

SUMS = {9: [3, 5], 12: [7]}
SUBSCRIPTS = str.maketrans("0123456789", "".join(map(chr, range(0x2080, 0x208A))))


@pytest.fixture
def read(tmp_path):
    def read(text, size=16, **options):
        (tmp_path / "sums").write_text(text, encoding="utf-8")
        return ps.read_dynamic_frozen(tmp_path / "sums", size, **options)

    return read


SPELLINGS = [
    "9=3+5,12=7",
    "9 = 3 + 5; 12 = 7",
    "u_9 = u_3 + u_5\nu_12 = u_7\n",
    "Dynamic frozen bits:\n\nu9 = u3 + u5  # the first\nu12 = u7",
    "sums: u9 = u3 + u5, u12 = u7",
    "u[9] = u[3] ^ u[5];\nu[12] = u[7];",
    "u(9) = u(3) xor u(5)\nu(12) = u(7)",
    "v_9 = v_3 +\n  v_5\nv_12 = v_7",
    "u_9 = u_3\n  + u_5 (mod 2)\nu_12 = u_7",
    "u9 = u3 \u2295 u5 and u12 = u7.".translate(SUBSCRIPTS),
    r"$u_{9} = u_{3} \oplus u_{5}$, $u_{12} = u_7$",
    "\\begin{align*}\nu_9 &= u_3 \\oplus u_5, \\\\\nu_{12} &= u_7.\n\\end{align*}",
    "u_3 + u_5 + u_9 = 0\nu_12 + u_7 = 0",
    "u(9) = mod(u(3) + u(5), 2);\nu(12) = u(7);",
    "u(9) = xor(u(3), u(5));\nu(12) = u(7);",
    "u[9] = (u[3] + u[5]) % 2\nu[12] = u[7]",
    "\\hat{u}_9 = \\hat{u}_3 + \\hat{u}_5 \\quad u_12 = u_7   (4)",
    "u_9 &= u_3 + u_5 & u_12 &= u_7",
    "9:3,5\n12:7",
    "u9 := u3 + u5;\nu12 := u7;",
    str(list(SUMS.items())),
    "9: 3 5\n12: 7",
    str(SUMS),
    "dynamic_frozen = {\n  9: [3, 5],\n  12: [7],\n}",
    json.dumps(SUMS, indent=2),
    json.dumps({"N": 16, "frozen_expressions": SUMS}),
    json.dumps({"code": {"extra": SUMS}}),
    json.dumps({"x9": [3, 5], "x12": 7}),
    json.dumps({"u_9": "u_3 + u_5", "u_12": "u_7"}),
    json.dumps({"rules": ["u9 = u3 + u5", "u12 = u7"]}),
    json.dumps(list(SUMS.items())),
    json.dumps([{"terms": terms, "index": index} for index, terms in SUMS.items()]),
]


@pytest.mark.parametrize("text", SPELLINGS)
def test_spellings_give_the_same_sums(read, text):
    assert read(text) == SUMS


def test_zero_is_a_constant_only_beside_letters(read):
    assert read("u_0 = u_1 = 0\nu_9 = u_12 = u_7") == {0: [], 1: [], 9: [7], 12: [7]}
    assert read('{"9": "u3", "12": "0"}') == read('{"9": [3], "12": null}') == {9: [3], 12: []}
    assert read('[{"index": 9, "terms": [3]}]') == {9: [3]}
    assert read("9=0") == {9: [0]}
    assert read('{"info": [3], "sums": {}}', variable="sums") == {}


def test_conventions(read):
    assert read("u10 = u4 + u6\nu13 = u8", one_based=True) == SUMS
    assert read("9=12+10,3=14", bit_reversed=True) == SUMS


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "holds no dynamic frozen bits"),
        ("3 5 9\n7 12", "holds no dynamic frozen bits"),
        ('{"sums": [[3, 5, 9], [7, 12]]}', "'sums' is not dynamic frozen bits"),
        ("u9 = u3\nu9 = u5", "line 2: index 9 has two constraints"),
        ("u9 = u3\n\nu12 = u7 + foo", "line 3: 'u12 = u7\\+foo' is not a frozen index"),
        ("u9 = u3\nu12 u7", "line 2: 'u12 u7' is not"),
        ("bit 12 = 7 + 5\n9 = 3", "line 1: 'bit 12"),
        ("u9 = u3 + 1", "the constant 1"),
        ("u9 = m0 + m1", "has m0, but every sum must be in bits of u, by position"),
        ("x9 = x3 + x5", "has x9"),
        ("u9 = v9 + v7", "has v9"),
        ("9=3 12=7", "is not a frozen index"),
        ("u9 = u3 + ... + u5", "is not a frozen index"),
        ("u9 = u3 +", "is not a frozen index"),
        ("u16 = u3", "one_based=True"),
        ("{9: [3, 5], 12: [7", "cut short"),
        ("9: [3:5]", "'3:5' is a range"),
        ("9: 3 5\n7 8", "several|left out|run over"),
        ('{"9": [3, 5.5]}', "'5.5' is not a whole number"),
        ('{"9": [3, -1]}', "index -1"),
        (json.dumps({"a": SUMS, "b": SUMS}), r"several variables \('a', 'b'\)"),
    ],
)
def test_refusals(read, text, message):
    with pytest.raises((ValueError, UserWarning), match=f"sums: .*({message})"):
        read(text)
