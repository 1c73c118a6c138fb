"""A food chain of three levels (Cantrell and Cosner 2001).

Method: Gauss-Lobatto elements in space; Newton's method for steady states, LSODA for cycles, and a monodromy matrix
for invasion on a cycle.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from methods import elements, single
from methods.elements import Array, Grid
from methods.search import minimum, root, roots
from methods.systems import History, System, floquet
from reference import Case, Reference

LENGTH = 12
INTERVAL = elements.interval(56).absorbing()


@dataclass(frozen=True)
class Consumer:
    diffusion: float
    attack: float
    handling: float
    interference: float
    births: float
    deaths: float

    def growth_when_rare(self, food: Array) -> Array:
        return self.births * food / (1 + self.handling * food) - self.deaths


MIDDLE = Consumer(diffusion=0.5, attack=1, handling=0.5, interference=2, births=1.5, deaths=0.2)
TOP = Consumer(diffusion=0.25, attack=0.5, handling=0.5, interference=1, births=1, deaths=0.1)
CYCLING = Consumer(diffusion=0.5, attack=5, handling=5, interference=0.1, births=5, deaths=0.5)


def chain(grid: Grid, length: float, *consumers: Consumer) -> System:
    """The plant, and above it each consumer in turn."""

    def reaction(state: Array) -> Array:
        rates = np.empty_like(state)
        rates[0] = state[0] * (1 - state[0])
        for level, consumer in enumerate(consumers, 1):
            food, own = state[level - 1], state[level]
            meetings = food * own / (1 + consumer.handling * food + consumer.interference * own)
            rates[level - 1] -= consumer.attack * meetings
            rates[level] = consumer.births * meetings - consumer.deaths * own
        return rates

    return System(grid, [1 / length**2, *(consumer.diffusion / length**2 for consumer in consumers)], reaction)


def invasion(grid: Grid, length: float, consumer: Consumer, food: Array) -> float:
    return single.invasion(grid, consumer.diffusion / length**2, consumer.growth_when_rare(food))


def critical_sizes(grid: Grid) -> tuple[float, float]:
    """The lengths at which the consumer, and then the top predator, can invade."""
    second = root(lambda size: invasion(grid, size, MIDDLE, single.logistic(grid, size**2)), 3, 8)
    third = root(lambda size: invasion(grid, size, TOP, chain(grid, size, MIDDLE).settled()[1]), 1.1 * second, 8)
    return second, third


def means(grid: Grid) -> Reference:
    return Reference("[mean(u), mean(v), mean(w)]", *map(grid.mean, chain(grid, LENGTH, MIDDLE, TOP).settled()))


@cache
def cycling_history() -> History:
    return chain(INTERVAL, LENGTH, CYCLING).history(400)


def model() -> Iterator[Reference]:
    yield means(INTERVAL)


def interval() -> Iterator[Reference]:
    yield Reference("sizes ==", *critical_sizes(INTERVAL))


def square() -> Iterator[Reference]:
    grid = elements.square(8).absorbing()
    yield Reference("sizes ==", *critical_sizes(grid))
    yield means(grid)


def eigenvalues() -> Iterator[Reference]:
    plant = single.logistic(INTERVAL, LENGTH**2)
    weight = MIDDLE.growth_when_rare(plant)
    yield Reference("let lambda1", root(lambda value: single.invasion(INTERVAL, 1 / value, weight), 1, 100))
    yield Reference("invasion(v) ==", invasion(INTERVAL, LENGTH, MIDDLE, plant))


def cycle() -> Iterator[Reference]:
    top = replace(TOP, deaths=0.05)
    trial = 2 * np.sin(np.pi * INTERVAL.points[0]) ** 2

    def frozen(time: float) -> float:
        gain = INTERVAL.mean(trial * top.growth_when_rare(cycling_history()(time)[1]))
        return gain - top.diffusion * (np.pi / LENGTH) ** 2

    yield Reference("leanest ==", minimum(frozen, 200, 219, points=60).value)


def lean_phase() -> Iterator[Reference]:
    stable = chain(INTERVAL, 6, CYCLING).settled()

    def instability(length: float) -> float:
        state = stable
        for on_the_way in np.linspace(6, length, 8).tolist():
            state = chain(INTERVAL, on_the_way, CYCLING).steady(state)
        return chain(INTERVAL, length, CYCLING).leading_eigenvalue(state).real

    yield Reference("hopfs(v", root(instability, 6, 9))

    # Mean plant density passes a middling level twice in each turn of the cycle.
    history = cycling_history()
    level = float(np.mean([INTERVAL.mean(history(time)[0]) for time in range(350, 400)]))
    *_, start, _, end = roots(lambda time: INTERVAL.mean(history(time)[0]) - level, 350, 400, points=100)
    yield Reference("period() ==", end - start)

    def growth(time: float) -> Array:
        return TOP.growth_when_rare(history(start + time)[1])

    yield Reference("invasion(w) ==", floquet(INTERVAL, TOP.diffusion / LENGTH**2, growth, end - start))


CASES: dict[str, Case] = {
    "cycle": cycle,
    "eigenvalues": eigenvalues,
    "interval": interval,
    "lean-phase": lean_phase,
    "model": model,
    "square": square,
}
