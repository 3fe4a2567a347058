"""The root of a falling function, without SciPy."""

import math
from collections.abc import Callable

_MOST_STEPS = 100


def falling_root(
    f: Callable[[float], float],
    start: float,
    step: float,
    tolerance: float,
    limits: tuple[float, float] = (-math.inf, math.inf),
) -> float:
    """Where `f` passes 0, to within `tolerance`. NaN if it does not within `limits`.

    Steps that double find two sides. Anderson and Björck's false position then closes in.
    """
    near, f_near = start, f(start)
    step = math.copysign(step, f_near)
    for _ in range(_MOST_STEPS):
        if not f_near:
            return near
        far, f_far = near, f_near
        near = min(max(far + step, limits[0]), limits[1])
        if near == far:
            return math.nan
        f_near, step = f(near), 2 * step
        if (f_near > 0) != (f_far > 0):
            break
    else:
        return math.nan
    for _ in range(_MOST_STEPS):
        is_finite = math.isfinite(f_near - f_far)
        new = near + (far - near) * (f_near / (f_near - f_far) if is_finite else 0.5)
        if abs(far - near) < tolerance:
            break
        # A step of half the tolerance past the root proves it, where a short step would not.
        if abs(new - near) < tolerance / 2:
            probe = near + math.copysign(tolerance / 2, far - near)
        else:
            probe = new
        f_probe = f(probe)
        if (f_probe > 0) != (f_near > 0):
            far, f_far = near, f_near
        elif is_finite:
            gain = 1 - f_probe / f_near if f_near else 0
            f_far *= gain if gain > 0.1 else 0.5
        near, f_near = probe, f_probe
    return new
