"""Aphids and ladybirds on squares (Cantrell and Cosner 1996).

Method: settled ladybirds are a uniform mortality, so a steady state is a root in the curve of `methods.squares`.
The full system is integrated by the method of lines. D, r, K and c are 1 throughout, p is 2 and q is -1.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from methods import elements
from methods.elements import Array
from methods.search import root
from methods.squares import mean_density
from methods.systems import integrate
from reference import Case, Reference

SIDES = 6, 10, 30
BY_SIDE = "[mean(aphid) for l in [6, 10, 30]]"


def under_airborne(side: float, airborne: float, i_over_e: float) -> float:
    """Mean aphid density where a given number of aggregating ladybirds is in the air."""
    return root(lambda mean: mean_density(side, airborne * i_over_e * side * mean) - mean, 0, 1)


def under_total(sides: Sequence[float], total: float, i_over_e: float) -> list[float]:
    """Mean aphid densities where the patches and the air share a total of aggregating ladybirds."""

    def ladybirds(airborne: float) -> float:
        return airborne * (1 + sum(i_over_e * side**3 * under_airborne(side, airborne, i_over_e) for side in sides))

    airborne = root(lambda airborne: ladybirds(airborne) - total, 0, total)
    return [under_airborne(side, airborne, i_over_e) for side in sides]


def model() -> Iterator[Reference]:
    yield Reference(BY_SIDE, *map(mean_density, SIDES))
    yield Reference("with K = 7, r = 2, D = 8, l = 20", mean_density(20 * (2 / 8) ** 0.5))


def unlimited_aggregating() -> Iterator[Reference]:
    yield Reference(BY_SIDE, *(under_airborne(side, 0.02, 1) for side in SIDES))


def finite_aggregating() -> Iterator[Reference]:
    for per_area in 0.4, 1.5:
        yield Reference(BY_SIDE, *(under_total([side], per_area * side**2, 1 / 1000)[0] for side in SIDES))


def density_and_size() -> Iterator[Reference]:
    side, total, e = 10, 150, 1000
    heedless = mean_density(side, total * side / (side**3 + e))
    yield Reference("[alone, aggregating, heedless]", mean_density(side), *under_total([side], total, 1 / e), heedless)


def many_patches() -> Iterator[Reference]:
    sides = 4, 8, 12, 40
    yield Reference("densities ==", *under_total(sides, 0.8 * sum(side**2 for side in sides), 1))


def full_system() -> Iterator[Reference]:
    side, total, i, e = 10, 80, 0.001, 1
    grid = elements.square(18, cuts=(0, 0.5)).absorbing()
    movement = grid.laplacian() / side**2
    start = np.cos(np.pi * grid.points).prod(axis=0)

    def aphid_rate(aphids: Array, landed: float) -> Array:
        return np.asarray(movement @ aphids + aphids * (1 - aphids - landed / side**2))

    def at_speed(speed: float) -> float:
        def rate(_: float, state: Array) -> Array:
            aphids, landed = state[:-1], state[-1]
            arrivals = i * side**2 * (total - landed) - e / side / grid.mean(aphids) * landed
            return np.append(aphid_rate(aphids, landed), speed * arrivals)

        return grid.mean(integrate(rate, np.append(start, 0), 5)(5)[:-1])

    def fast_rate(_: float, aphids: Array) -> Array:
        return aphid_rate(aphids, total / (1 + e / (i * side**3 * grid.mean(aphids))))

    [settled] = under_total([side], total, i / e)
    yield Reference("[mean(aphid), mean(twin_aphid)]", settled, settled)
    yield Reference("on_the_way ==", *map(at_speed, (1, 10, 100)))
    yield Reference("fast_limit ==", grid.mean(integrate(fast_rate, start, 5)(5)))


CASES: dict[str, Case] = {
    "density-and-size": density_and_size,
    "finite-aggregating": finite_aggregating,
    "full-system": full_system,
    "many-patches": many_patches,
    "model": model,
    "unlimited-aggregating": unlimited_aggregating,
}
