"""The choice of a route follows counted work, so it can be tested without a clock."""

import math

import pytest

import polarspectrum as ps
from polarspectrum import _core
from polarspectrum._counts.raced_state import RacedState

PAC = "1011011"


def form_of(*size, **more):
    return ps.polar_code(*size, **more)._structure.form


def shuffled(code):
    order = [j * 37 % 131 for j in range(131) if j * 37 % 131 < code.length]
    return ps.Code.from_generator(code.generator_matrix()[:, order])._structure.form


# The route that is named is clearly the quickest.
CLEAR = [
    (lambda: form_of(512, 256, crc=0x104C11DB7), 28, "orbits"),
    (lambda: form_of(1024, 700, crc="CRC24A"), 16, "orbits"),
    (lambda: form_of(768, 384, crc="CRC24C", shorten="bit-reversal"), 24, "orbits"),
    (lambda: form_of(128, 75, conv=PAC), 24, "dual"),
    (lambda: form_of(128, 51, crc="CRC6"), 34, "direct"),
    (lambda: shuffled(ps.polar_code(128, 64, conv=PAC)), 14, "sets"),
]


@pytest.mark.parametrize(("make_form", "w_end", "route"), CLEAR)
def test_a_clear_case_takes_its_route_after_the_same_work_every_time(make_form, w_end, route):
    form = make_form()
    (job, state), (again, same), (on_threads, _) = (
        _core.begin_spectrum(form, w_end, 0, threads) for threads in (1, 1, 3)
    )
    assert job.route.startswith(route)
    assert job.route == again.route == on_threads.route
    assert job.statistics()["work"] == again.statistics()["work"] > 0
    assert state == same


@pytest.mark.parametrize(("make_form", "w_end", "route"), CLEAR)
def test_a_clear_case_keeps_its_route_to_the_end(make_form, w_end, route):
    race = _core.Race()
    job, state = _core.begin_spectrum(make_form(), w_end, 0, 1, race=race)
    job.advance(state[2], math.inf)
    assert job.route.startswith(route)
    assert race.successor(job.route, *state, job.statistics()["work"]) is None


def test_a_count_that_overruns_is_handed_back_and_forth_and_stays_exact():
    form, race = form_of(256, 180, crc="CRC11"), _core.Race()
    begun = _core.begin_spectrum(form, 14, 0, 1, "tree", time_limit=0.02, race=race)

    class Overrun:
        """Tells the race of far more work than was done."""

        def successor(self, *state_and_work):
            return race.successor(*state_and_work[:-1], 10**15)

    state, routes = RacedState(None, *begun, Overrun()), []
    assert race.successor(state.job.route, *begun[1], 0) is None
    assert race.successor("another", *begun[1], 10**15) is None
    for _ in range(8):
        state.advance(0)
        routes.append(state.job.route)
    assert {"direct", "orbits"} <= set(routes[4:])
    state.advance(math.inf)
    job = _core.spectrum_job(form, 14, "direct")
    assert state.result() == job.finish(*job.advance([job.whole], math.inf)[:2])
