"""Roots and minima of a function of one variable: a scan where needed, then Brent's method."""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq, minimize_scalar

Function = Callable[[float], float]


class Minimum(NamedTuple):
    place: float
    value: float


def root(f: Function, low: float, high: float) -> float:
    """The change of sign between two ends of opposite sign."""
    return float(brentq(f, low, high, xtol=1e-14, rtol=1e-12))


def roots(f: Function, low: float, high: float, points: int = 20) -> list[float]:
    """Every change of sign that a scan shows, ascending."""
    scan = [(x, f(x)) for x in np.linspace(low, high, points).tolist()]
    return [root(f, a, b) for (a, at_a), (b, at_b) in pairwise(scan) if at_a * at_b < 0]


def minimum(f: Function, low: float, high: float, points: int = 12) -> Minimum:
    """The minimum next to the lowest point of a scan."""
    scan = np.linspace(low, high, points).tolist()
    best = int(np.argmin([f(x) for x in scan]))
    bounds = scan[max(best - 1, 0)], scan[min(best + 1, points - 1)]
    found = minimize_scalar(f, bounds=bounds, method="bounded", options={"xatol": 1e-9})
    return Minimum(float(found.x), float(found.fun))
