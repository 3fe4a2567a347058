import pytest

import polarspectrum as ps
from polarspectrum._counts.ladder import Ladder

EVEN = ps.polar_code(128, 64)._structure.form  # no row is lighter than 8
ODD = ps.Code(8, [0, 7])._structure.form


def climbed(ladder, growth, is_too_high=lambda _: False):
    tried = []
    for weight in ladder:
        tried.append(weight)
        if ladder.is_leap and is_too_high(weight):
            ladder.failed()
        else:
            ladder.passed(growth)
    return tried


@pytest.mark.parametrize(
    ("forms", "top", "growth", "weights"),
    [
        ([EVEN], 15, 1, [8, 10, 12, 15]),
        ([EVEN], 40, 2, [8, 12, 20, 36, 40]),
        ([EVEN], 5, 1, [5]),
        ([EVEN], 0, 1, []),
        ([EVEN, ODD], 4, 0, [1, 2, 3, 4]),
    ],
)
def test_it_tries_only_weights_at_which_words_can_lie(forms, top, growth, weights):
    assert climbed(Ladder(forms, top), growth) == weights


def test_a_leap_that_fails_is_halved_and_the_stride_then_waits_a_step():
    assert climbed(Ladder([EVEN], 22), 2, lambda w: w > 16) == [8, 12, 20, 16, 20, 18, 20, 22]


def test_it_aims_at_any_weight_above_those_that_passed():
    ladder = Ladder([EVEN], 30, reached=11)
    for aim, weight in [(3, 12), (17, 17), (99, 30)]:
        ladder.aim_at(aim)
        assert ladder.weight == weight
