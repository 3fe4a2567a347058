"""Finding the Eb/N0 at which a code has a given error rate."""

import math
from collections.abc import Callable

from ..deadline import check_time
from ..scores.model import MOST_DB, Model
from .loop import Search

MOST_STEPS = 16
ROUND_DB = 0.05
NEAR = 0.7  # in the rate's logarithm: one more step then does as well as a sample can


def aimed(
    search: Search, model: Model, target: float, estimate: Callable[[Model], float], share: float
) -> Model:
    """Where `estimate` is about `target`, or as near as `share` of the time gets."""
    # Roughly how much the logarithm of a good code's error rate falls in 1 dB.
    slope = 0.23 * (1 - math.log(target)) * (1 + math.sqrt(model.channel.dimension) / 8)
    last = 0.0
    with search.for_at_most(share):
        for _ in range(MOST_STEPS):
            search.show("aiming")
            check_time()
            miss = math.log(min(max(estimate(model), 1e-300), 1.0) / target)
            slope *= 2 if miss * last < 0 else 1
            last = round(min(max(miss / slope, -2), 2) / ROUND_DB) * ROUND_DB
            if not last or abs(ebn0_db := round(model.channel.ebn0_db + last, 2)) > MOST_DB:
                break
            model = model.at(ebn0_db)
            if abs(miss) < NEAR:
                break
    return model
