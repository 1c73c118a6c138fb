"""The growth rate of a rare species on a row of uniform strips, by transfer matrices and bisection."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from scipy.optimize import bisect


class Strip(NamedTuple):
    width: float
    diffusion: float
    growth: float


def invasion(strips: Sequence[Strip], *, lethal: bool) -> float:
    """The largest s for which (D u')' + g u = s u has a solution, with both ends lethal or both reflecting."""
    length = sum(strip.width for strip in strips)
    low = min(strip.growth for strip in strips) - max(strip.diffusion for strip in strips) * (math.pi / length) ** 2
    high = max(strip.growth for strip in strips)
    return float(bisect(lambda rate: 1 if _exceeds(strips, rate, lethal) else -1, low - 1, high + 1, xtol=1e-15))


def _exceeds(strips: Sequence[Strip], rate: float, lethal: bool) -> bool:
    """Whether the eigenvalue is above `rate`: by Sturm's theorem, whether a shot from the left turns down too soon."""
    density, flux = (0.0, 1.0) if lethal else (1.0, 0.0)
    for width, diffusion, growth in strips:
        curvature = (rate - growth) / diffusion
        k = math.sqrt(abs(curvature))
        if curvature >= 0:  # The matrix is divided by cosh, which keeps the signs and cannot overflow.
            even, odd = 1.0, math.tanh(k * width) / k if k else width
        elif k * width < math.pi:
            even, odd = math.cos(k * width), math.sin(k * width) / k
        else:
            return True
        density, flux = even * density + odd * flux / diffusion, even * flux + odd * curvature * diffusion * density
        if width > 0 and density <= 0:
            return True
    return not lethal and flux < 0
