"""Invasion of a patch with one zone that differs from the rest (Seno 1991).

Method: transfer matrices. The residents are uniform where they live, so the invader sees three uniform strips.
"""

from collections.abc import Iterator

from methods import transfer
from methods.search import minimum, root
from methods.transfer import Strip
from reference import Case, Reference

PLACES = 0, 0.25, 0.5
Habitat = tuple[float, float]  # diffusion, and growth per head


def zoned(length: float, k: float, c: float, zone: Habitat, rest: Habitat) -> list[Strip]:
    """A zone that takes the share k of the patch, at the place c."""
    outside = length * (1 - k)
    return [Strip(c * outside, *rest), Strip(length * k, *zone), Strip((1 - c) * outside, *rest)]


def predator(
    *,
    gamma: float = 40,
    b: float = 0.6,
    dp: float = 2,
    k: float = 0.4,
    c: float = 0.25,
    gap: bool = False,
    lethal: bool = True,
) -> float:
    fed, hungry = (dp, gamma * (1 - b)), (1, -gamma * b)
    return transfer.invasion(zoned(1, k, c, hungry, fed) if gap else zoned(1, k, c, fed, hungry), lethal=lethal)


def prey_zone() -> Iterator[Reference]:
    for lethal in False, True:
        yield Reference("by_place ==", *(predator(c=c, lethal=lethal) for c in PLACES))


def prey_gap() -> Iterator[Reference]:
    def highest_b(lethal: bool) -> float:
        return root(lambda b: predator(b=b, gap=True, lethal=lethal), 0, 1)

    def least_gamma(c: float) -> float:
        return root(lambda gamma: predator(gamma=gamma, b=0, c=c, gap=True), 1, 100)

    for lethal in False, True:
        yield Reference("highest_B ==", highest_b(lethal))
        yield Reference("by_place ==", *(predator(c=c, gap=True, lethal=lethal) for c in PLACES))
    yield Reference("[least_Gamma for c", *map(least_gamma, PLACES))


def best_width() -> Iterator[Reference]:
    best = minimum(lambda k: root(lambda gamma: predator(gamma=gamma, b=0.3, dp=4, k=k, c=0.5), 1, 400), 0.3, 1)
    yield Reference("best_width ==", best.place)
    yield Reference("least_Gamma ==", best.value, best.place)


def nonlinear() -> Iterator[Reference]:
    capacity, attack, handling, efficiency, deaths = 5, 0.3, 0.4, 0.8, 0.12
    fed, hungry = (3, efficiency * attack * capacity / (1 + handling * capacity) - deaths), (2, -deaths)

    def least_length(k: float) -> float:
        return root(lambda length: transfer.invasion(zoned(length, k, 0.5, fed, hungry), lethal=True), 8, 30)

    yield Reference("argmin(least_length", minimum(least_length, 0.5, 1).place)


def competitor() -> Iterator[Reference]:
    suitable, unsuitable = (0.5, 1 - 1 / 2), (1, 1 - 1 / 0.5)  # growth is 1 - alpha21 K1/K2

    def invasion(c: float, k: float = 0.3, length: float = 6) -> float:
        return transfer.invasion(zoned(length, k, c, suitable, unsuitable), lethal=False)

    def least_width(c: float) -> float:
        return root(lambda k: invasion(c, k=k), 0.05, 0.95)

    def least_length(c: float) -> float:
        return root(lambda length: invasion(c, length=length), 0.5, 30)

    yield Reference("[invasion(N2) for c", *map(invasion, PLACES))
    yield Reference("critical(N2 for k", least_width(0), least_width(0.5))
    yield Reference("critical(N2 for L", least_length(0), least_length(0.5))


CASES: dict[str, Case] = {
    "best-width": best_width,
    "competitor": competitor,
    "nonlinear": nonlinear,
    "prey-gap": prey_gap,
    "prey-zone": prey_zone,
}
