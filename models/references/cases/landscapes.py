"""Models that read data.

Method: a trust-region fit around one Gauss-Lobatto element for the survey, and transfer matrices for the grid.
"""

from collections.abc import Iterator

import numpy as np
from scipy.optimize import least_squares
from scipy.special import jn_zeros

from methods import elements, single, transfer
from methods.elements import Array
from reference import MODELS, Case, Reference


def fit() -> Iterator[Reference]:
    survey = np.loadtxt(MODELS / "landscapes/survey.csv", delimiter=",", skiprows=1)
    grid = elements.interval(64).absorbing()

    def residuals(parameters: Array) -> list[float]:
        diffusion, capacity = parameters
        return [capacity * grid.mean(single.logistic(grid, length**2 / diffusion)) - seen for length, seen in survey]

    best = least_squares(residuals, [0.3, 10], "3-point", bounds=(0, np.inf), ftol=1e-14, xtol=1e-12, gtol=1e-12)
    yield Reference("[D, K]", *best.x)


def quality() -> Iterator[Reference]:
    rows = np.loadtxt(MODELS / "landscapes/quality.asc", skiprows=6)
    if (rows != rows[0]).any():
        raise ValueError("the rows of quality.asc differ, so the land is no longer a row of strips")
    strips = [transfer.Strip(width=1, diffusion=0.5, growth=growth) for growth in rows[0]]
    yield Reference("invasion(vole) ==", transfer.invasion(strips, lethal=False))


def reserve() -> Iterator[Reference]:
    yield Reference("invasion(marten) <", jn_zeros(0, 1)[0])


CASES: dict[str, Case] = {"fit": fit, "quality": quality, "reserve": reserve}
