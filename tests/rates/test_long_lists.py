"""Lists at the edge of what memory and a time limit allow."""

import pytest
from long_runs import output_of, python

import polarspectrum as ps

WITH_LITTLE_MEMORY = """
import resource
import numpy as np
import polarspectrum as ps

code, paths = ps.polar_code(512, 256, crc="CRC6"), 2**18
ps.search_crc(code, list_size=2, ebn0_db=0, tries=1, threads=1)  # for its imports
with open("/proc/self/statm") as file:
    used = int(file.read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 50_000_000,) * 2)
for call in (
    lambda: ps.simulate(code, -3, list_size=paths, threads=1),
    lambda: ps.search_crc(code, list_size=paths, ebn0_db=-3, tries=1, threads=1),
    lambda: ps.decode(code, np.ones(512), list_size=paths),
):
    try:
        call()
    except MemoryError as error:
        print(error)
"""


@pytest.mark.linux
def test_a_list_that_memory_cannot_hold_is_named():
    with python("-c", WITH_LITTLE_MEMORY) as process:
        said = output_of(process).splitlines()
    for line, megabytes in zip(said, (1073, 1073, 1610), strict=True):
        assert f"memory: list_size 262144 at mother length 512 needs about {megabytes} MB" in line


def test_a_time_limit_drops_the_frame_under_way():
    code = ps.polar_code(32000, 16000, construction="pw", mother_length=16384)
    rates = ps.simulate(code, -1, list_size=8192, time_limit=0.3, threads=2)
    assert (rates.frames[0], rates.is_finished[0]) == (0, False)
    # The next call is not cut off.
    assert ps.simulate(ps.polar_code(64, 32), 1).errors[0] == 100
