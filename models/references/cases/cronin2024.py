"""A predator that drives its prey over the edge (Cronin et al. 2024).

Method: Gauss-Lobatto elements, which on the dumbbell shrink geometrically towards the corners of the neck. The
predator does not feel the prey, so the two are solved in turn. `size` is the paper's lambda.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache

from scipy.special import jn_zeros

from methods import elements, single
from methods.elements import Array, Grid
from methods.search import Minimum, minimum, root, roots
from reference import Case, Reference

INTERVAL = elements.interval(24)


@cache
def predator(grid: Grid, size: float, hostility: float) -> Array:
    return single.logistic(grid, size, math.sqrt(size) * hostility)


@dataclass(frozen=True)
class Island:
    grid: Grid = INTERVAL
    beta: float = 35
    r: float = 1
    gamma1: float = 1.5
    gamma2: float = 0.5

    def _prey_leak(self, size: float) -> Array:
        return math.sqrt(size) * self.gamma2 * (1 + self.beta * predator(self.grid, size, self.gamma1))

    def prey(self, size: float) -> float:
        return self.grid.mean(single.logistic(self.grid, size * self.r, self._prey_leak(size)))

    def prey_invasion(self, size: float) -> float:
        return single.invasion(self.grid, 1 / size, self.r, self._prey_leak(size))

    def smallest(self, growth: float, hostility: float) -> float:
        """The smallest size for a species by itself."""
        return root(lambda size: single.invasion(self.grid, 1 / size, growth, math.sqrt(size) * hostility), 0.01, 40)

    def worst(self, beta: float, low: float, high: float) -> Minimum:
        return minimum(replace(self, beta=beta).prey_invasion, low, high)


def hump_appears(offset: float) -> float:
    """The beta at which prey density is level in the size, a share `offset` above the predator's smallest size."""
    arrival = Island().smallest(1, Island.gamma1)

    def rise(beta: float) -> float:
        island = Island(beta=beta)
        return island.prey(arrival * (1 + 1.5 * offset)) - island.prey(arrival * (1 + 0.5 * offset))

    return root(rise, 1, 3)


@cache
def gap_opens() -> float:
    return root(lambda beta: Island().worst(beta, 4, 9).value, 20, 40)


def exclusion() -> Iterator[Reference]:
    yield Reference("gap ==", *roots(Island().prey_invasion, 1, 10))


def dimensional() -> Iterator[Reference]:
    """The model's lengths in metres are written as sizes of the scaled system."""
    d1, d2, r1, r2, s1, s2 = 20, 80, 0.05, 0.2, 1.5, 2
    speed, d0 = math.sqrt(r1 * d1), d2 / d1
    island = Island(r=r2 / r1 / d0, gamma1=s1 / speed, gamma2=s2 / speed / d0)
    yield Reference("gap ==", *roots(island.prey_invasion, r1 * 20**2 / d1, r1 * 60**2 / d1))


def hump() -> Iterator[Reference]:
    for beta in 1, 20, 35:
        yield Reference("[mean(v) for lambda in sizes]", *map(Island(beta=beta).prey, (2, 4, 5, 8, 20)))
    yield Reference("minimum(mean(v)", minimum(Island(beta=20).prey, 4, math.pi**2).value)


def predator_first() -> Iterator[Reference]:
    islands = (Island(beta=beta, gamma1=0.5, gamma2=1.5) for beta in (0.1, 0.5, 1, 5))
    yield Reference("[smallest for beta", *(root(island.prey_invasion, 1, 10) for island in islands))


def equal_sizes() -> Iterator[Reference]:
    island = Island(r=0.5, gamma1=4.47662, gamma2=1)
    prey_needs, predator_needs = island.smallest(island.r, island.gamma2), island.smallest(1, island.gamma1)
    yield Reference("set r = 0.5, gamma1", root(lambda gamma1: island.smallest(1, gamma1) - prey_needs, 1, 10))
    yield Reference("r_star ==", root(lambda r: island.smallest(r, island.gamma2) - predator_needs, 0.25, 8))
    returns = (root(replace(island, beta=beta).prey_invasion, 7.4, 2 * math.pi**2) for beta in (5, 10, 15))
    yield Reference("[returns for beta", *returns)


def thresholds() -> Iterator[Reference]:
    yield Reference("beta1 ==", hump_appears(1e-4))
    yield Reference("beta2 ==", gap_opens())
    yield Reference("argmin(invasion(v)", Island().worst(gap_opens(), 4, 9).place, gap_opens())


def emigration() -> Iterator[Reference]:
    yield Reference("let beta1", 2 * hump_appears(1e-4) - hump_appears(2e-4))  # extrapolated to no offset
    yield Reference("let beta2", gap_opens())


def disk() -> Iterator[Reference]:
    island = Island(elements.disk(24))
    yield Reference("let lethal_disk", jn_zeros(0, 1)[0])
    yield Reference("predator_arrives ==", island.smallest(1, island.gamma1))
    yield Reference("critical(v", island.smallest(island.r, island.gamma2))
    yield Reference("[prey(20) for lambda", *map(replace(island, beta=20).prey, (8, 13, 30)))
    yield Reference("beta2 ==", root(lambda beta: island.worst(beta, 10, 16).value, 35, 60))
    yield Reference("gap ==", *roots(replace(island, beta=60).prey_invasion, 4, 30))


def square() -> Iterator[Reference]:
    grid = elements.square(8)
    yield Reference("[mean(v) for lambda", *map(Island(grid, beta=20).prey, (8, 13, 30)))
    yield Reference("gap ==", *roots(Island(grid, beta=60).prey_invasion, 10.5, 20, points=6))


def dumbbell_grid(degree: int = 7, layers: int = 5) -> Grid:
    """The half above the axis. The neck runs from x = 1 to 1.4."""
    small, neck = 0.8, 0.05

    def inside(x: float, y: float) -> bool:
        return 0 < x < 1.4 + small and 2 * abs(y) < (1 if x < 1 else neck if x < 1.4 else small)

    steps = [0, *(sign * 0.08 / 5**layer for layer in range(layers + 1) for sign in (-1, 1))]
    xs = {0, 0.1, 0.7, 1.2, 1.65, 1.3 + small, 1.4 + small, *(corner + step for corner in (1, 1.4) for step in steps)}
    ys = {0, 0.3, small / 2, 0.5, *(neck / 2 + step for step in steps if step > -neck / 2)}
    return elements.plane(sorted(xs), sorted(ys), degree, inside)


def dumbbell() -> Iterator[Reference]:
    yield Reference("[mean(v) for lambda", *map(Island(dumbbell_grid()).prey, (17, 22, 26, 32)))


CASES: dict[str, Case] = {
    "dimensional": dimensional,
    "disk": disk,
    "dumbbell": dumbbell,
    "emigration": emigration,
    "equal-sizes": equal_sizes,
    "exclusion": exclusion,
    "hump": hump,
    "predator-first": predator_first,
    "square": square,
    "thresholds": thresholds,
}
