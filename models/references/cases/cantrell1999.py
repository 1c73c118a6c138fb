"""Two strains of ladybird (Cantrell and Cosner 1999).

Method: settled ladybirds are a uniform mortality, so a steady state is a root in the curve of `methods.squares`.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from methods.search import root
from methods.squares import mean_density
from reference import Case, Reference

SIDE, CAPACITY, ATTACK, LANDING, FLIGHT_COST, ALPHA = 10, 10, 0.5, 0.001, 2.5, 0.4
SEARCHER, WANDERER = 1, 0  # a strain is its exponent mu


@dataclass(frozen=True)
class Field:
    occupied: float = 3
    empty: float = 0
    search_cost: float = 0.1

    def shares(self, mu: float, aphids: float) -> tuple[float, float]:
        """The shares of a strain that are on the patches with aphids, and in the air."""

        def landed_per_airborne(density: float) -> float:
            return LANDING * SIDE**3 * math.pow(density / (ALPHA * CAPACITY), mu)

        feeding = self.occupied * landed_per_airborne(aphids)
        everyone = 1 + feeding + self.empty * landed_per_airborne(0)
        return feeding / everyone, 1 / everyone

    def aphids(self, mu: float, residents: float) -> float:
        """Their mean density on an occupied patch."""

        def excess(aphids: float) -> float:
            mortality = ATTACK * residents * self.shares(mu, aphids)[0] / (self.occupied * SIDE**2)
            return CAPACITY * mean_density(SIDE, mortality) - aphids

        return root(excess, 0, CAPACITY)

    def energy(self, mu: float, aphids: float) -> float:
        feeding, flying = self.shares(mu, aphids)
        return ATTACK * aphids * feeding - FLIGHT_COST * flying - self.search_cost * (1 - flying)

    def under_each(self, residents: float) -> tuple[float, float]:
        return self.aphids(SEARCHER, residents), self.aphids(WANDERER, residents)


def model() -> Iterator[Reference]:
    yield Reference("[V for mu1 in [0, 0.25, 0.5, 1]]", *(Field().aphids(mu, 300) for mu in (0, 0.25, 0.5, 1)))


def all_patches_occupied() -> Iterator[Reference]:
    field = Field()

    def turn(resident: float) -> float:
        def advantage(number: float) -> float:
            aphids = field.aphids(resident, number)
            return field.energy(SEARCHER, aphids) - field.energy(WANDERER, aphids)

        return root(advantage, 100, 300)

    yield Reference("[under_searchers, under_wanderers]", *field.under_each(100))
    yield Reference("[turn, root(invading", turn(SEARCHER), turn(WANDERER))


def empty_patches() -> Iterator[Reference]:
    field = Field(empty=2)
    yield Reference("[under_searchers, under_wanderers]", *field.under_each(300))
    yield Reference("level ==", root(lambda n: field.aphids(SEARCHER, n) - field.aphids(WANDERER, n), 600, 750))


def limits() -> Iterator[Reference]:
    counts = 1, 4, 16
    yield Reference("W ==", CAPACITY * mean_density(SIDE, ATTACK * 100 / SIDE**2))
    yield Reference("(V with C = C0*N)", *(Field(n).aphids(SEARCHER, 100 * n) for n in counts))
    yield Reference("among(16, 16*C0)", Field(16).aphids(SEARCHER, 1600))
    yield Reference("[V for N in [1, 4, 16]]", *(Field(n).aphids(SEARCHER, 100) for n in counts))
    yield Reference("among(1e7, C)", Field(1e7).aphids(SEARCHER, 100))


def years() -> Iterator[Reference]:
    field = Field(empty=2)
    numbers = [20.0]
    for _ in range(3):
        numbers.append(numbers[-1] * math.exp(field.energy(SEARCHER, field.aphids(SEARCHER, numbers[-1]))))
    yield Reference("searchers_after(years) for years in 1..3", *numbers[1:])

    field = Field(empty=2, search_cost=0.5)
    searchers = root(lambda n: field.energy(SEARCHER, field.aphids(SEARCHER, n)), 250, 300)
    wanderers = root(lambda n: field.energy(WANDERER, field.aphids(WANDERER, n)), 300, 400)
    yield Reference("[searchers_settle, wanderers_settle]", searchers, wanderers)
    yield Reference("energy(searcher) ==", field.energy(SEARCHER, field.aphids(WANDERER, wanderers)))
    yield Reference("energy(wanderer) ==", field.energy(WANDERER, field.aphids(SEARCHER, searchers)))


CASES: dict[str, Case] = {
    "all-patches-occupied": all_patches_occupied,
    "empty-patches": empty_patches,
    "limits": limits,
    "model": model,
    "years": years,
}
