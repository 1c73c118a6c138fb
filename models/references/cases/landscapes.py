"""Models that read data.

Method: a trust-region fit around one Gauss-Lobatto element for the survey, transfer matrices for the strips, and
extrapolated differences for the land cover.
"""

from collections.abc import Iterator

import numpy as np
from scipy.optimize import least_squares
from scipy.special import jn_zeros

from methods import elements, maps, single, transfer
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


def restoration() -> Iterator[Reference]:
    cover = maps.read_geotiff(MODELS / "landscapes/made-up-cover.tif")
    ring = maps.read_ring(MODELS / "landscapes/made-up-reserve.shp")
    diffusion, crowding, hectare = 5e4, 0.2, 1e4
    rates = {21: -2.0, 41: 0.8, 71: -0.2, 82: -0.8}

    def answers(parts: int) -> Array:
        land = maps.Lattice(cover, ring, parts)
        rate = np.array([rates[code] for code in land.values])
        clearing = (abs(land.x - 501_410) < 90) & (abs(land.y - 5_601_950) < 120)
        invasion, sensitivity = land.invasion(diffusion, rate)
        animals = land.logistic(diffusion, rate, crowding).sum() * land.weight / hectare
        gain = sensitivity * (rates[41] - rate)
        best_south = cover.north - cover.cell * np.ceil((cover.north - land.y[gain.argmax()]) / cover.cell)
        planted, _ = land.invasion(diffusion, np.where(clearing, rates[41], rate))
        return np.array([invasion, animals, gain[clearing].sum() * land.weight, planted, best_south])

    invasion, animals, gain, planted, best_south = (4 * answers(2) - answers(1)) / 3
    yield Reference("zone clearing", best_south)
    yield Reference("area(reserve)", maps.area(ring) / hectare)
    yield Reference("invasion(dormouse) ==", invasion)
    yield Reference("total(dormouse)", animals)
    yield Reference("total(gain", gain)
    yield Reference("with planted", planted)


CASES: dict[str, Case] = {"fit": fit, "quality": quality, "reserve": reserve, "restoration": restoration}
