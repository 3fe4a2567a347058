import pytest
from octave import Octave


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def octave(program, tmp_path):
    return Octave(program("octave-cli"), tmp_path)
