"""Saving codes and results, and loading them again."""

import json

import pytest
from reference import SAVED

import polarspectrum as ps

REED_MULLER = ps.Code(8, [3, 5, 6, 7])


@pytest.fixture
def path(tmp_path):
    return tmp_path / "file.json"


@pytest.mark.parametrize(
    "code",
    [
        ps.polar_code(100, 40, conv="1011011", crc="CRC11", shorten="random", random_frozen=True),
        ps.polar_code(40, 9, mother_length=32),
        ps.nr_code(400, 1201, "uci"),
        ps.nr_code(32, 864, "bch"),
        ps.bch_code(64, 36),
        ps.Code.from_generator([[1, 1, 0, 1, 0], [0, 1, 1, 1, 1]], repeated=[4, 0]),
        ps.Code(4, []),
    ],
    ids=str,
)
def test_a_code_comes_back_with_its_encoder(code, path):
    ps.save(code, path)
    loaded = ps.load(path)
    assert (loaded, str(loaded)) == (code, str(code))
    assert loaded.generator_matrix().tolist() == code.generator_matrix().tolist()


def test_results_come_back(path):
    huge = ps.Spectrum({0: 1, 8000: 10**4500 + 1}, 8000, ps.Code(16384, range(16384)))
    for result in (ps.spectrum(ps.polar_code(24, 12), 8, method="list"), huge):
        ps.save(result, path)
        assert ps.load(path) == result


@pytest.mark.parametrize("method", ["tree", "sets", "list"])
def test_a_result_keeps_its_method(method, path):
    ps.save(ps.spectrum(REED_MULLER, method=method), path)
    document = json.loads(path.read_text())
    assert (document["method"], document["version"]) == (method, 1)
    assert ps.load(path).method == method


def test_a_result_without_a_method_names_none(path):
    ps.save(ps.coset_spectrum(8, [1]), path)
    assert "method" not in json.loads(path.read_text())
    assert ps.load(path).method is None


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"method": 3}, "method"),
        ({"version": 7}, "version 7 .* upgrade"),
        ({"version": None}, "version must be an integer"),
        ({"format": "other"}, "its format is 'other'"),
        ({"dimension": 5}, "its dimension is 5, but its code has 4"),
        ({"counts": {"0": "1", "4": "15", "8": "1"}}, "cannot be those of a code"),
        ({"counts": {"0": "1", "4": "13", "8": "1"}}, "cannot be those of a code"),
        ({"counts": {"0": "1", "4": 14.0, "8": "1"}}, "string of decimal digits"),
        ({"w_end": 4}, "a weight must be at most 4"),
    ],
)
def test_edited_results_are_refused(change, message, path):
    path.write_text(json.dumps(json.loads((SAVED / "v1_result_list.json").read_text()) | change))
    with pytest.raises(ValueError, match=f"file.json: .*{message}"):
        ps.load(path)


def test_a_failed_save_keeps_the_old_file(path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    ps.save(REED_MULLER, path)
    monkeypatch.setattr("os.fsync", full_disk)
    with pytest.raises(OSError, match=r"No space.*file\.json"):
        ps.save(ps.Code(8, [7]), path)
    assert ps.load(path) == REED_MULLER
    assert list(path.parent.iterdir()) == [path]


def test_nothing_is_saved_that_load_would_refuse(path):
    with pytest.raises(ValueError, match=r"is not saved.* characters in one string"):
        ps.save(ps.Spectrum({0: 1}, 0, method="x" * 70_000), path)
    assert not path.exists()


def test_wrong_arguments(path):
    with pytest.raises(TypeError, match=r"save\(code, path\)"):
        ps.save(path, REED_MULLER)
    with pytest.raises(TypeError, match="not dict"):
        ps.save({0: 1}, path)
