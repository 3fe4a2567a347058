"""The options for a subcode, for symmetries and for the lightest word."""

import json
from pathlib import Path

import numpy as np
import pytest
from commands import counts_of, json_of, refusal, run

import polarspectrum as ps

CODE = "--info-set 3,5,6,7 --mother-length 8"
SUBCODE = ps.Code(8, [5, 6, 7])
FLIP, TURN = [1, 0, 3, 2, 5, 4, 7, 6], [0, 2, 4, 6, 1, 3, 5, 7]


@pytest.mark.parametrize("format", ["json", "equations", "generator"])
def test_a_subcode_is_a_code_file_or_a_generator(format):
    ps.save(SUBCODE, "sub.txt", format=format)
    document = json_of(f"spectrum {CODE} --outside sub.txt")
    assert (counts_of(document), document["outside"]["dimension"]) == ({4: 8}, 3)
    words = run(f"codewords {CODE} --outside sub.txt").stdout.split()
    assert len(words) == 8
    assert "".join(map(str, document["lightest_word"])) in words
    assert json_of(f"estimate {CODE} --outside sub.txt --complete")["in_reach"]


def test_a_saved_result_stays_outside_its_subcode():
    ps.save(SUBCODE, "sub.json")
    run(f"spectrum {CODE} --outside sub.json --w-end 3 -o part.json")
    [further] = json_of("compare part.json --w-end 8")
    assert counts_of(further) == {4: 8}
    assert "leaves out the words of a subcode" in refusal("bound part.json")


def test_refusals():
    Path("ones.txt").write_text("1 1 0 0 0 0 0 0\n")
    Path("prose.txt").write_text("not a code\n")
    said = refusal("spectrum --length 8 --dimension 4 --outside ones.txt --one-based")
    assert "--outside is no subcode: it has the word with ones at 1, 2," in said
    assert "--outside cannot be read" in refusal(f"spectrum {CODE} --outside prose.txt")
    for how in ("--by-row", "--ensemble"):
        assert f"{how} takes no --outside" in refusal(f"codewords {CODE} {how} --outside ones.txt")
    assert "it is also given as --outside" in refusal(
        f"spectrum {CODE} --outside ones.txt -o ones.txt"
    )
    assert "goes with a table" in refusal(f"spectrum {CODE} --lightest-word --format csv")
    assert "has 3 numbers" in refusal(f"spectrum {CODE} --symmetry 0,1,2")
    said = refusal(f"spectrum {CODE} --symmetry 1,0,2,3,4,5,6,7")
    assert "permutation 0 of --symmetry does not keep the code" in said
    run(f"spectrum {CODE} --checkpoint run")
    assert "--symmetry false" in refusal(f"spectrum {CODE} --checkpoint run --symmetry false")


def test_permutations_come_from_files():
    np.save("two.npy", [FLIP, TURN])
    np.savetxt("from_one.csv", np.array([FLIP, TURN]) + 1, "%d", ",")
    Path("two.json").write_text(json.dumps([FLIP, TURN]))
    for given in ("true", "FALSE", "two.npy", "two.json", "from_one.csv --one-based"):
        document = json_of(f"spectrum --length 8 --dimension 4 --symmetry {given}")
        assert counts_of(document) == {0: 1, 4: 14}


def test_a_permutation_is_bit_reversed_with_the_matrix():
    Path("g.txt").write_text("1 1 0 0\n0 0 1 0\n")
    assert json_of("spectrum --generator g.txt --symmetry 1,0,2,3 --bit-reversed")["d_min"] == 1


def test_the_range_and_the_word_are_printed():
    done = run("spectrum --bch --length 256 --dimension 139 --time-limit 0.01 --lightest-word")
    word = done.stdout.partition("lightest word: ")[2].strip()
    assert len(word) == 256
    assert f" to {word.count('1')}\n" in done.stdout.partition("d_min is from")[2]
