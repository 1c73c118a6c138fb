"""Finite elements of high degree, with nodes and quadrature at the Gauss-Lobatto points.

Every grid is of a shape with unit length or area. A symmetric shape is meshed only up to its mirror lines, and the
integrals are scaled up to the whole.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.special import eval_legendre, roots_jacobi

Array = NDArray[np.float64]


def diagonal(values: Array) -> sparse.csr_array:
    return sparse.csr_array(sparse.diags(values))


@dataclass(frozen=True, eq=False)
class Grid:
    stiffness: sparse.csr_array  # integrals of the products of gradients
    weights: Array  # quadrature over the shape
    rim: Array  # quadrature over its edge
    points: Array  # one row for each coordinate

    def mean(self, values: Array) -> float:
        return float(self.weights @ values)

    def laplacian(self) -> sparse.csr_array:
        return -diagonal(1 / self.weights) @ self.stiffness

    def absorbing(self) -> "Grid":
        """The grid for densities that vanish on the edge."""
        return self.only(self.rim == 0)

    def only(self, kept: NDArray[np.bool_]) -> "Grid":
        return Grid(self.stiffness[kept][:, kept], self.weights[kept], self.rim[kept], self.points[:, kept])


def interval(degree: int) -> Grid:
    """From 0 to 1, as one element."""
    nodes, weights, slope = _lobatto(degree)
    rim = np.zeros(degree + 1)
    rim[[0, -1]] = 1
    return Grid(sparse.csr_array(slope.T * weights @ slope), weights, rim, nodes[None])


def disk(degree: int) -> Grid:
    """Radial densities, as one element in the enclosed area a, in which the Laplacian is (4 pi a u')'."""
    nodes, weights, slope = _lobatto(degree)
    rim = np.zeros(degree + 1)
    rim[-1] = 2 * math.sqrt(math.pi)
    return Grid(sparse.csr_array(slope.T * (4 * math.pi * nodes * weights) @ slope), weights, rim, nodes[None])


def square(degree: int, cuts: Sequence[float] = (0, 0.25, 0.41, 0.48, 0.5)) -> Grid:
    """A quarter of the square about the origin. By default the elements shrink towards the edge."""
    return plane(cuts, cuts, degree, lambda x, y: max(abs(x), abs(y)) < 0.5)


def plane(xs: Sequence[float], ys: Sequence[float], degree: int, inside: Callable[[float, float], bool]) -> Grid:
    """The rectangles between the cuts `xs` and `ys` that are inside a shape, scaled about the origin to unit area.

    Where the shape goes on beyond the cuts, it is taken to be their mirror image.
    """
    nodes, weights, slope = _lobatto(degree)
    line, mass = sparse.coo_array(slope.T * weights @ slope), diagonal(weights)
    along_x, along_y = sparse.kron(line, mass, "coo"), sparse.kron(mass, line, "coo")
    shape = (degree * (len(xs) - 1) + 1, degree * (len(ys) - 1) + 1)
    size = math.prod(shape)
    numbers = np.arange(size).reshape(shape)
    area, rim, points = np.zeros(size), np.zeros(size), np.zeros((2, size))
    entries, rows, columns = [], [], []
    for (i, (left, right)), (j, (bottom, top)) in product(enumerate(pairwise(xs)), enumerate(pairwise(ys))):
        x, y, width, height = (left + right) / 2, (bottom + top) / 2, right - left, top - bottom
        if not inside(x, y):
            continue
        cell = numbers[i * degree : (i + 1) * degree + 1, j * degree : (j + 1) * degree + 1]
        area[cell] += width * height * np.outer(weights, weights)
        points[:, cell] = np.meshgrid(left + width * nodes, bottom + height * nodes, indexing="ij")
        for part, factor in (along_x, height / width), (along_y, width / height):
            entries.append(factor * part.data)
            rows.append(cell.ravel()[part.row])
            columns.append(cell.ravel()[part.col])
        for end, beyond in (0, -0.501), (-1, 0.501):
            if not inside(x + beyond * width, y):
                rim[cell[end, :]] += height * weights
            if not inside(x, y + beyond * height):
                rim[cell[:, end]] += width * weights
    stiffness = sparse.csr_array(
        (np.concatenate(entries), (np.concatenate(rows), np.concatenate(columns))), shape=(size, size)
    )
    copies = (2 if inside(xs[0] - 1e-9, ys[0] + 1e-9) else 1) * (2 if inside(xs[0] + 1e-9, ys[0] - 1e-9) else 1)
    scale = math.sqrt(copies * area.sum())
    return Grid(copies * stiffness, copies * area / scale**2, copies * rim / scale, points / scale).only(area > 0)


def _lobatto(degree: int) -> tuple[Array, Array, Array]:
    """Nodes, weights and the differentiation matrix, from 0 to 1."""
    nodes = np.concatenate([[-1], roots_jacobi(degree - 1, 1, 1)[0], [1]])
    legendre = eval_legendre(degree, nodes)
    slope = np.outer(legendre, 1 / legendre) / (np.subtract.outer(nodes, nodes) + np.eye(degree + 1))
    slope -= np.diag(slope.sum(axis=1))
    return (nodes + 1) / 2, 1 / (degree * (degree + 1) * legendre**2), 2 * slope
