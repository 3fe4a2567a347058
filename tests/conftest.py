import random

import pytest
from reference import SHARED


@pytest.fixture
def rng(request):
    """Random numbers seeded by the test's name, so that every run sees the same."""
    return random.Random(request.node.name)


@pytest.fixture
def shared():
    """The folder of other tools' files beside the repository. Skips the test without it."""
    if not (SHARED / "formats").is_dir():
        pytest.skip(f"{SHARED} is absent")
    return SHARED
