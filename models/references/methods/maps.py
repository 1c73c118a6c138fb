"""Five-point differences on a grid of cells inside a lethal polygon, and readers for the two made-up map files.

A neighbour beyond the edge is replaced by a zero where the edge cuts the line to it, which keeps the matrix symmetric
and the error of second order.
"""

import struct
import zlib
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import eigsh, splu

from methods.elements import Array


@dataclass(frozen=True)
class Raster:
    """Square cells, with the northern row first."""

    values: Array
    west: float
    north: float
    cell: float


def read_geotiff(path: Path) -> Raster:
    """A little-endian file of bytes in one deflated strip."""
    data = path.read_bytes()
    (start,) = struct.unpack_from("<I", data, 4)
    (count,) = struct.unpack_from("<H", data, start)
    tags = dict(struct.unpack_from("<H6xI", data, start + 2 + 12 * each) for each in range(count))
    width, height, strip, scale, tie_point = (tags[tag] for tag in (256, 257, 273, 33550, 33922))
    values = np.frombuffer(zlib.decompress(data[strip:]), np.uint8).reshape(height, width)
    west, north = struct.unpack_from("<2d", data, tie_point + 24)
    return Raster(values.astype(float), west, north, struct.unpack_from("<d", data, scale)[0])


def read_ring(path: Path) -> Array:
    """The corners of a Shapefile that holds one ring. The first is repeated at the end."""
    return np.frombuffer(path.read_bytes(), "<f8", offset=156).reshape(-1, 2)


def area(ring: Array) -> float:
    x, y = (ring - ring[0]).T
    return abs(float(x[:-1] @ y[1:] - x[1:] @ y[:-1])) / 2


def _gaps(ring: Array, along: Array, across: Array) -> tuple[Array, Array, Array]:
    """How many edges lie ahead of each point on the first axis, and how far the nearest is, ahead and behind."""
    count, ahead, behind = np.zeros(along.shape), np.full(along.shape, np.inf), np.full(along.shape, np.inf)
    for (a0, b0), (a1, b1) in pairwise(ring):
        if b0 != b1:
            met = (b0 > across) != (b1 > across)
            gap = a0 + (across - b0) * (a1 - a0) / (b1 - b0) - along
            count += met & (gap > 0)
            ahead = np.where(met & (gap > 0), np.minimum(ahead, gap), ahead)
            behind = np.where(met & (gap <= 0), np.minimum(behind, -gap), behind)
    return count, ahead, behind


class Lattice:
    """The centres inside a ring, when each cell of a raster is cut into `parts` by `parts`."""

    def __init__(self, raster: Raster, ring: Array, parts: int) -> None:
        step = raster.cell / parts
        values = np.kron(raster.values, np.ones((parts, parts)))
        rows, columns = np.indices(values.shape)
        x, y = raster.west + (columns + 0.5) * step, raster.north - (rows + 0.5) * step
        crossings, east, west = _gaps(ring, x, y)
        _, north, south = _gaps(ring[:, ::-1], y, x)
        inside = crossings % 2 == 1
        self.x, self.y, self.values, self.weight = x[inside], y[inside], values[inside], step**2

        number = np.cumsum(inside).reshape(inside.shape) - 1
        size = (self.x.size, self.x.size)
        links = sparse.csc_matrix(size)
        for gap, axis in ((east, 1), (south, 0)):
            following = np.roll(inside, -1, axis)
            joined = inside & following & (gap > step)
            pairs = (number[joined], np.roll(number, -1, axis)[joined])
            links += sparse.csc_matrix((np.ones(joined.sum()), pairs), size)
        # A centre that lies on the edge is held at zero by a very short arm.
        arms = sum(1 / np.clip(gap[inside] / step, 1e-9, 1) for gap in (east, west, north, south))
        self.laplacian = (links + links.T - sparse.diags(arms)).tocsc() / step**2

    def invasion(self, diffusion: float, rate: Array) -> tuple[float, Array]:
        """The principal eigenvalue, and the square of its eigenfunction scaled to a total of 1."""
        operator = (diffusion * self.laplacian + sparse.diags(rate)).tocsc()
        values, vectors = eigsh(operator, 1, sigma=rate.max(), v0=np.ones(rate.size), tol=1e-10)
        return float(values[0]), vectors[:, 0] ** 2 / self.weight

    def logistic(self, diffusion: float, rate: Array, crowding: float) -> Array:
        """The settled density, by Newton's method from above, whence it falls to the positive state."""
        density = np.full(rate.size, rate.max() / crowding)
        for _ in range(30):
            residual = diffusion * (self.laplacian @ density) + density * (rate - crowding * density)
            jacobian = diffusion * self.laplacian + sparse.diags(rate - 2 * crowding * density)
            change = splu(jacobian.tocsc(), permc_spec="MMD_AT_PLUS_A").solve(residual)
            density -= change
            if abs(change).max() < 1e-6 * density.max():
                return density
        raise RuntimeError("Newton's method did not converge")
