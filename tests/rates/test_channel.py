import math

import pytest

from polarspectrum._channel import Channel


@pytest.mark.parametrize(
    ("channel", "esn0"),
    [(Channel(8, 4, 0), 0.5), (Channel(300, 30, 20), 10), (Channel(5, 5, -10), 0.1)],
)
def test_the_noise_follows_from_the_rate_and_eb_n0(channel, esn0):
    assert (channel.esn0, channel.sigma) == pytest.approx((esn0, math.sqrt(0.5 / esn0)))
