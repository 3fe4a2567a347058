"""A checkpoint that cannot be trusted is refused and left as it was."""

import hashlib
import json
import os
import re
from functools import cache

import pytest
from commands import refusal
from long_runs import endless_workload, is_midway, rewrite

import polarspectrum as ps


@pytest.fixture
def workload():
    return endless_workload()


@pytest.fixture
def path(workload, tmp_path):
    """A checkpoint in mid-run."""
    path = tmp_path / "run"
    ps.spectrum(workload.code, workload.w_end, checkpoint=path, time_limit=0.02)
    assert is_midway(path)
    return path


@cache
def code_of(workload):
    return workload.code


def assert_refused(path, workload, reason):
    before = path.read_bytes()
    with pytest.raises(ps.CheckpointError, match=reason) as raised:
        ps.spectrum(code_of(workload), workload.w_end, checkpoint=path, time_limit=0.02)
    assert str(path) in str(raised.value)
    assert path.read_bytes() == before


def test_a_refusal_gives_the_path_with_its_backslashes_as_typed(workload, tmp_path):
    path = tmp_path / "my\\run"
    path.parent.mkdir(exist_ok=True)
    path.write_text("{")
    assert_refused(path, workload, "is damaged")


def test_the_order_of_keys_is_no_damage(tmp_path):
    code, path = ps.polar_code(64, 32), tmp_path / "run"
    result = ps.spectrum(code, 12, checkpoint=path)
    path.write_text(json.dumps(dict(reversed(json.loads(path.read_bytes()).items())), indent=2))
    assert ps.spectrum(code, 12, checkpoint=path) == result


def test_another_code(path, workload):
    assert_refused(
        path, workload._replace(dimension=workload.dimension + 1), "belongs to another code"
    )


def test_another_pattern(tmp_path):
    ps.spectrum(ps.Code(8, [3, 5, 6, 7], repeated=[0]), checkpoint=tmp_path / "run")
    with pytest.raises(ps.CheckpointError, match="belongs to another code"):
        ps.spectrum(ps.Code(8, [3, 5, 6, 7], repeated=[1]), checkpoint=tmp_path / "run")


def test_another_w_end(path, workload):
    assert_refused(
        path, workload._replace(w_end=20), f"for w_end = {workload.w_end}, not for w_end = 20"
    )
    with pytest.raises(ps.CheckpointError, match="not for the minimum distance"):
        ps.minimum_distance(workload.code, checkpoint=path)


def test_another_version(path, workload):
    path.write_bytes(path.read_bytes().replace(b'"version":1', b'"version":2'))
    assert_refused(path, workload, "has version 2, and this release reads 1")


def test_another_splitting(path, workload):
    rewrite(path, lambda run: run.update(splitting="prefix-tree/0"))
    assert_refused(
        path, workload, "splitting 'prefix-tree/0', and this release uses 'prefix-tree/1'"
    )


def test_any_flipped_bit_or_cut(path, workload, rng):
    # The last digit of a measured time can change and still be the same float.
    good = re.sub(rb'"seconds":[0-9.e-]+', b'"seconds":0.5', path.read_bytes())
    run = good[good.index(b'"run":') + len(b'"run":') : -len(b"}\n")]
    good = re.sub(rb"[0-9a-f]{64}", hashlib.sha256(run).hexdigest().encode(), good, count=1)
    path.write_bytes(good)
    ps.spectrum(code_of(workload), workload.w_end, checkpoint=path, time_limit=0.02)
    for _ in range(150):
        place = rng.randrange(rng.choice([200, len(good) - 1]))
        flipped = bytearray(good)
        flipped[place] ^= 1 << rng.randrange(8)
        for data in (good[:place], flipped):
            path.write_bytes(data)
            assert_refused(path, workload, "damaged|version|empty")


@pytest.mark.parametrize(
    "change",
    [
        lambda run: run.pop("reached"),
        lambda run: run.update(steps=7),
        lambda run: run["steps"][0].update(factors=[]),
        lambda run: run["steps"][0]["factors"][0].update(route="round the houses"),
        lambda run: run["steps"][0]["factors"][0].update(counts={"4": "many"}),
        lambda run: run["steps"][0]["factors"][0].update(parts=["\N{SNOWMAN}"]),
        lambda run: run["steps"][0]["factors"][0].update(parts=[7]),
        lambda run: run["steps"][0]["factors"][0].update(covered="-0x1"),
        lambda run: run["steps"][0]["factors"][0].update(covered=None),
    ],
)
def test_nonsense_under_a_fitting_checksum(change, path, workload):
    rewrite(path, change)
    assert_refused(path, workload, "is damaged")


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (b"", "is an empty file"),
        (b"my thesis\n", "is not a checkpoint"),
        (b'{"format":"polarspectrum-checkpoint","run":' + b"[" * 10**6, "is damaged"),
    ],
    ids=["empty", "foreign", "deep"],
)
def test_a_file_of_another_kind(data, reason, workload, tmp_path):
    (tmp_path / "run").write_bytes(data)
    assert_refused(tmp_path / "run", workload, reason)


@pytest.mark.posix  # elsewhere the file would take its size on disk
def test_a_huge_file_is_not_read(path, workload):
    os.truncate(path, 1 << 33)
    with pytest.raises(ps.CheckpointError, match="above the limit of 256 MiB"):
        ps.spectrum(workload.code, workload.w_end, checkpoint=path)


@pytest.mark.posix
def test_a_folder_or_a_pipe(workload, tmp_path):
    os.mkfifo(tmp_path / "pipe")
    for path in (tmp_path, tmp_path / "pipe"):
        with pytest.raises(ps.CheckpointError, match="is not a regular file"):
            ps.spectrum(workload.code, workload.w_end, checkpoint=path)


def test_a_missing_folder_fails_before_the_count(workload, tmp_path):
    with pytest.raises(FileNotFoundError, match="cannot save the checkpoint"):
        ps.spectrum(workload.code, workload.w_end, checkpoint=tmp_path / "missing" / "run")


def test_the_command_line_exits_with_status_2(path, workload):
    command = " ".join(workload._replace(w_end=20).command[2:])
    assert "It is left as it was" in refusal(f"{command} --checkpoint '{path}'")
