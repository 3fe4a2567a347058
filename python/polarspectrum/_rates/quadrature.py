"""Integrals of positive functions that are known by their logarithms.

SciPy is too heavy for the base install, and its rules take values, which here pass the floats.
"""

import math
from collections.abc import Callable, Sequence
from functools import cache
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

_ORDER = 16
_TOLERANCE = 1e-7  # of the coarser rule; the finer one, which is used, is far closer
_MOST_HALVINGS = 45


def log_integral(log_f: Callable[[float, float], Floats], edges: Sequence[float]) -> float:
    """The integral from the first edge to the last, where `log_f` gives values at `panel_nodes`.

    Panels are halved until two nested rules agree. Both rules include the ends, so a peak that is
    narrower than the nodes' spacing is followed into whichever panel holds it.
    """
    fine, coarse = _panel_weights(_ORDER), _panel_weights(_ORDER // 2)
    panels = {panel: log_f(*panel) for panel in pairwise(edges)}
    for _ in range(_MOST_HALVINGS):
        logs = np.array(list(panels.values()))
        values = np.exp(logs - logs.max()) * np.diff(list(panels))
        areas = values @ fine
        is_rough = np.abs(areas - values[:, ::2] @ coarse) > _TOLERANCE * areas.sum()
        if not is_rough.any():
            break
        for low, high in [panel for panel, rough in zip(panels, is_rough, strict=True) if rough]:
            del panels[low, high]
            panels |= {half: log_f(*half) for half in pairwise((low, (low + high) / 2, high))}
    return float(logs.max()) + math.log(areas.sum())


def panel_nodes(low: float, high: float) -> Floats:
    shares = np.sin(np.linspace(0, np.pi / 2, _ORDER + 1)) ** 2
    return np.asarray(low + (high - low) * shares)


@cache
def gauss_rule(size: int) -> tuple[Floats, Floats]:
    """The nodes and weights of Gauss and Legendre on [0, 1]."""
    nodes, weights = np.polynomial.legendre.leggauss(size)
    return (nodes + 1) / 2, weights / 2


@cache
def _panel_weights(order: int) -> Floats:
    """Clenshaw and Curtis's weights on [0, 1]: exact for Chebyshev's polynomials."""
    degrees = np.arange(order + 1)
    integrals = [0.0 if k % 2 else 1 / (1 - k * k) for k in range(order + 1)]
    weights = np.linalg.solve(np.cos(np.outer(degrees, degrees) * np.pi / order), integrals)
    return np.asarray(weights, dtype=np.float64)
