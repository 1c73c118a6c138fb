"""The mean of a logistic species on a lethal square: finite elements, then Chebyshev interpolation in the size.

A uniform extra mortality only rescales the logistic equation, so one curve serves every side and every mortality.
"""

import math
from functools import cache

import numpy as np
from numpy.polynomial import Chebyshev

from methods import elements, single

SMALLEST, LARGEST = 2 * math.pi**2, 1600  # of the size, growth * side^2 / diffusion


def mean_density(side: float, mortality: float = 0) -> float:
    """The settled mean of du/dt = Laplacian u + u (1 - u) - mortality u."""
    size = (1 - mortality) * side**2
    if size > LARGEST:
        raise ValueError(f"a square of side {side} is beyond the interpolated range")
    return (1 - mortality) * float(_curve()(math.log(size))) if size > SMALLEST else 0.0


@cache
def _curve() -> Chebyshev:
    grid = elements.square(10).absorbing()
    return Chebyshev.interpolate(
        lambda logs: np.array([grid.mean(single.logistic(grid, math.exp(each))) for each in logs]),
        deg=32,
        domain=[math.log(SMALLEST), math.log(LARGEST)],
    )
