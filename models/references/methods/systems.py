"""Several species on a grid, by the method of lines: `solve_ivp` in time, and Newton's method for steady states."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.integrate import solve_ivp
from scipy.sparse.linalg import splu, spsolve

from methods.elements import Array, Grid, diagonal

History = Callable[[float], Array]


@dataclass(frozen=True)
class System:
    """A state has one row for each species. `reaction` acts on it point by point, and must take complex values."""

    grid: Grid
    diffusion: Sequence[float]
    reaction: Callable[[Array], Array]

    @cached_property
    def _movement(self) -> sparse.csr_array:
        return sparse.block_diag([each * self.grid.laplacian() for each in self.diffusion], "csr")

    def _rate(self, state: Array) -> Array:
        return np.asarray(self._movement @ state.ravel() + self.reaction(state).ravel())

    def _jacobian(self, state: Array) -> sparse.csc_array:
        """Its reaction terms are complex-step derivatives."""
        columns = [self.reaction(state + 1e-30j * unit[:, None]).imag / 1e-30 for unit in np.eye(len(state))]
        blocks = [[diagonal(column[row]) for column in columns] for row in range(len(state))]
        return (self._movement + sparse.csr_array(sparse.bmat(blocks))).tocsc()

    def _ones(self) -> Array:
        return np.ones((len(self.diffusion), len(self.grid.weights)))

    def steady(self, guess: Array) -> Array:
        """The steady state near a guess, stable or not. It must hold every species."""
        state = guess.copy()
        for _ in range(30):
            step = spsolve(self._jacobian(state), self._rate(state), permc_spec="MMD_AT_PLUS_A")
            state -= step.reshape(state.shape)
            if np.abs(step).max() < 1e-9 and state.max(axis=1).min() > 1e-6:
                return state
        raise ArithmeticError("Newton's method found no steady state with every species")

    def settled(self, step: float = 0.1, steps: int = 1000) -> Array:
        """The steady state that densities of 1 lead to. Semi-implicit Euler steps give the guess."""
        state = self._ones()
        implicit = splu((diagonal(np.ones(state.size)) - step * self._movement).tocsc(), permc_spec="MMD_AT_PLUS_A")
        for _ in range(steps):
            state = implicit.solve((state + step * self.reaction(state)).ravel()).reshape(state.shape)
        return self.steady(state)

    def leading_eigenvalue(self, state: Array) -> complex:
        values = np.linalg.eigvals(self._jacobian(state).toarray())
        return complex(values[values.real.argmax()])

    def history(self, end: float) -> History:
        """The state at any time up to `end`, from densities of 1."""
        start = self._ones()
        flat = integrate(lambda _, state: self._rate(state.reshape(start.shape)), start.ravel(), end, "LSODA")
        return lambda time: flat(time).reshape(start.shape)


def integrate(rate: Callable[[float, Array], Array], start: Array, end: float, method: str = "DOP853") -> History:
    solution = solve_ivp(rate, (0, end), start, method=method, rtol=1e-11, atol=1e-13, dense_output=True)
    if not solution.success:
        raise ArithmeticError(solution.message)
    history: History = solution.sol
    return history


def floquet(grid: Grid, diffusion: float, growth: History, period: float) -> float:
    """The growth rate of a rare species under periodic growth per head, from its monodromy matrix."""
    movement = diffusion * grid.laplacian().toarray()

    def rate(time: float, matrix: Array) -> Array:
        return np.ravel((movement + np.diag(growth(time))) @ matrix.reshape(movement.shape))

    solution = solve_ivp(rate, (0, period), np.eye(len(movement)).ravel(), "DOP853", [period], rtol=1e-11, atol=1e-13)
    if not solution.success:
        raise ArithmeticError(solution.message)
    multipliers = np.linalg.eigvals(solution.y.reshape(movement.shape))
    return float(np.log(np.abs(multipliers).max()) / period)
