"""Folds and seasons.

Method: shooting for the budworm, and a monodromy matrix on one Gauss-Lobatto element for the seasons.
"""

import math
from collections.abc import Iterator

import numpy as np

from methods import elements
from methods.elements import Array
from methods.search import minimum, root
from methods.systems import floquet, integrate
from reference import Case, Reference


def budworm() -> Iterator[Reference]:
    r, q = 0.6, 20

    def rate(_: float, state: Array) -> Array:
        density, slope = state
        inside = max(density, 0)  # Beyond the edge the shot runs straight, so it crosses zero only once.
        return np.array([slope, inside**2 / (1 + inside**2) / r - inside * (1 - inside / q)])

    def length(peak: float) -> float:
        profile = integrate(rate, np.array([peak, 0]), 10)
        return 2 * root(lambda x: float(profile(x)[0]), 0, 10)

    # The folds are where the length that a steady profile needs turns back.
    outbreak_ends = minimum(length, 4, 17).value
    refuge_ends = -minimum(lambda peak: -length(peak), 0.1, 4).value
    yield Reference("folds(worm", outbreak_ends, refuge_ends)


def seasons() -> Iterator[Reference]:
    length, diffusion, r, swing, slope = 4, 0.5, 1, 3, 5
    grid = elements.interval(28).absorbing()
    amplitude = swing + slope * np.cos(2 * np.pi * grid.points[0])
    rate = floquet(grid, diffusion / length**2, lambda time: r + amplitude * math.sin(2 * math.pi * time), 1)
    yield Reference("with slope = 5", rate)


CASES: dict[str, Case] = {"budworm": budworm, "seasons": seasons}
