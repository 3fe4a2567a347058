"""Errors about codes and error rates keep their keywords and indices as fields."""

import numpy as np
import pytest
from marked import Marked

import polarspectrum as ps
from polarspectrum._support.messages import message_of, worded

CODE = ps.polar_code(8, 4)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: ps.Code(8, [7], crc="seed=3"), "<crc> must be one of"),
        (lambda: ps.Code(8, [7], crc="seed=3"), "not 'seed=3'"),
        (lambda: ps.Code(8, [7], punctured=[2], shortened=[2]), "position 3 cannot be both"),
        (lambda: ps.Code.from_generator(["10", "1"]), "row 2 of G has 1 entries, but row 1 has 2"),
        (lambda: ps.Code.from_generator([[1, 0], [1, 2]]), "row 2 of G must hold only 0 and 1"),
        (lambda: ps.Code.from_pretransform(np.eye(2, 4), info_set=[1]), "<info_set> picks"),
        (lambda: ps.polar_code(8, 4, design_ebn0_db=1), "<design_ebn0_db 1> has no effect"),
        (lambda: ps.polar_code(6, 3, puncture="first", shorten="last"), "<shorten 'last'> do not"),
        (lambda: ps.simulate(CODE, 1, errors=None), "give <frames COUNT> or <time_limit SECONDS>"),
        (lambda: ps.simulate(CODE, 400), "<ebn0_db> = 400.0 must be"),
        (lambda: ps.union_bound(ps.spectrum(CODE, 2), 1), "count with a higher <w_end>"),
    ],
)
def test_a_front_end_can_word_the_error(call, words):
    with pytest.raises(ValueError) as raised:  # noqa: PT011
        call()
    assert words in worded(message_of(raised.value), Marked())
