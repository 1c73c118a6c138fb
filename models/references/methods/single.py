"""One species on a grid: its growth rate when rare by Lanczos iteration, and its logistic state by Newton's method.

`leak` is the k of the edge condition du/dn = -k u.
"""

import numpy as np
from scipy.sparse.linalg import eigsh, spsolve

from methods.elements import Array, Grid, diagonal


def invasion(grid: Grid, diffusion: float, growth: Array | float, leak: Array | float = 0) -> float:
    """The largest eigenvalue of diffusion * Laplacian + growth."""
    operator = diagonal(grid.weights * growth - diffusion * grid.rim * leak) - diffusion * grid.stiffness
    mass, above = diagonal(grid.weights), float(np.max(growth)) + 0.01
    values = eigsh(operator.tocsc(), 1, mass, sigma=above, v0=np.ones_like(grid.weights), return_eigenvectors=False)
    return float(values[0])


def logistic(grid: Grid, rate: float, leak: Array | float = 0) -> Array:
    """The largest solution of Laplacian u + rate u (1 - u) = 0.

    Growth is concave, so from u = 1 the iterates fall monotonically to it. It is zero where the species dies out.
    """
    loss = grid.stiffness + diagonal(grid.rim * leak)
    density = np.ones_like(grid.weights)
    for _ in range(60):
        jacobian = loss - diagonal(rate * grid.weights * (1 - 2 * density))
        residual = loss @ density - rate * grid.weights * density * (1 - density)
        step = spsolve(jacobian.tocsc(), residual, permc_spec="MMD_AT_PLUS_A")
        density -= step
        if density.max() < 1e-12:
            return np.zeros_like(density)
        if np.abs(step).max() < 1e-7 * density.max():
            return density
    raise ArithmeticError(f"Newton's method found no logistic state at the rate {rate}")
