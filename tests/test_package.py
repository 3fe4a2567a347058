"""The public surface, the version, and the layers that no tool checks."""

import ast
import importlib.metadata
import json
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from commands import json_of, run
from reference import ROOT, SAVED

import polarspectrum as ps

SOURCE = ROOT / "cpp" / "src"
# Each folder may include itself and the folders listed for it.
CPP_LAYERS = {
    "simd": "",
    "run": "",
    "code": "",
    "enumerator": "",
    "group": "run code",
    "paper": "run code",
    "decode": "simd run code",
    "tree": "simd run code enumerator",
    "sets": "simd run code",
    "light": "simd run code sets group",
    "sparse": "run code sets light",
    "spectrum": "simd run code enumerator group tree sets sparse",
    "rare": "simd run decode spectrum",
    "design": "simd run decode tree spectrum rare",
}
TREE_LAYERS = ["kernels", "nodes", "symmetry", "visit", "ways", "search", ""]


def test_every_public_name_is_there():
    assert all(getattr(ps, name).__name__ == name for name in ps.__all__)
    assert set(ps.__all__) <= set(dir(ps))
    assert not hasattr(ps, "polar")


def test_every_type_that_a_public_call_returns_is_public():
    def written(value):
        members = [value, *vars(value).values()] if isinstance(value, type) else [value]
        for member in members:
            yield str(getattr(getattr(member, "fget", member), "__annotations__", {}).get("return"))
        yield str(getattr(value, "__annotations__", {}) if isinstance(value, type) else "")

    text = " ".join(each for name in ps.__all__ for each in written(getattr(ps, name)))
    sources = (path.read_text("utf-8") for path in Path(ps.__file__).parent.rglob("*.py"))
    ours = {name for source in sources for name in re.findall(r"(?m)^class (\w+)", source)}
    named = ours.intersection(re.findall(r"\w+", text)) - {"Structure"}  # a private attribute
    assert {"Ranking", "ListWork", "Spectrum"} <= named <= {*ps.__all__}


def test_the_version_is_the_same_everywhere():
    assert importlib.metadata.version("polarspectrum") == ps.__version__
    assert run("--version").stdout == f"polarspectrum, version {ps.__version__}\n"
    assert f"\nversion: {ps.__version__}\n" in (ROOT / "CITATION.cff").read_text("utf-8")


def test_results_and_checkpoints_record_the_version(tmp_path):
    result = ps.spectrum(ps.polar_code(64, 32), 8, checkpoint=tmp_path / "run")
    ps.save(result, tmp_path / "result")
    for saved in (
        json.loads((tmp_path / "result").read_text()),
        json.loads((tmp_path / "run").read_text())["run"],
    ):
        assert saved["polarspectrum_version"] == result.polarspectrum_version == ps.__version__


def test_a_result_that_is_saved_again_still_names_the_release_that_counted_it(tmp_path):
    ps.save(ps.load(SAVED / "v1_result_list.json"), tmp_path / "again")
    again = ps.load(tmp_path / "again")
    assert again.polarspectrum_version == "0.1.0"
    assert again == ps.spectrum(again.code)
    [cut] = json_of(f"compare {shlex.quote(str(tmp_path / 'again'))} --w-end 4")
    assert (cut["w_end"], cut["polarspectrum_version"]) == (4, "0.1.0")


@pytest.mark.parametrize("sample", sorted(SAVED.glob("*.pickle")), ids=lambda path: path.stem)
def test_an_old_pickle_opens_before_anything_is_imported(sample):
    script = "import pickle, sys; print(pickle.load(sys.stdin.buffer)['listed'].d_min)"
    printed = subprocess.check_output([sys.executable, "-c", script], input=sample.read_bytes())
    assert printed.strip() == b"4"


def test_cpp_folders_depend_one_way():
    assert {folder.name for folder in SOURCE.iterdir()} == {*CPP_LAYERS}
    for path in SOURCE.rglob("*.*"):
        ours = path.relative_to(SOURCE).parts
        for included in re.findall(r'#include "(?!polarspectrum/)(.*)"', path.read_text("utf-8")):
            theirs = included.split("/")
            assert theirs[0] in (ours[0], *CPP_LAYERS[ours[0]].split()), f"{path} uses {included}"
            if "kernels" in ours or path.suffix == ".inl":  # compiled for wide instruction sets
                is_plain = included == "simd/level.hpp" or theirs[:2] == [ours[0], "kernels"]
                assert is_plain or included.endswith(".inl"), f"{path} uses {included}"
            if theirs[0] == ours[0] == "tree":
                low, high = (TREE_LAYERS.index("".join(each[1:-1])) for each in (theirs, ours))
                assert low <= high, f"{path} uses {included}"


def test_no_module_imports_a_private_name():
    package = Path(ps.__file__).parent
    modules = {path.name.partition(".")[0] for path in package.iterdir()}
    for path in package.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom):
                private = {each.name for each in node.names if re.match("_[^_]", each.name)}
                assert private <= modules, path


def test_the_tests_mirror_the_source_folders():
    def folders(parent, pattern):
        return {path.parent.name.lstrip("_") for path in parent.glob(f"*/{pattern}")}

    assert folders(ROOT / "cpp" / "tests", "*_test.cpp") == {*CPP_LAYERS}
    python = folders(ROOT / "python" / "polarspectrum", "__init__.py")
    assert folders(ROOT / "tests", "test_*.py") == {*python, "core"}
