"""The elements that f and h are made of, as the tables that the kernel screens with."""

from __future__ import annotations

from functools import lru_cache
from itertools import product

import numpy as np
from numpy.typing import NDArray

from .._core.affine import Affine, multiply_matrices
from .._core.lattice_code import left_multiplication
from ..distance import _kernel
from ._equivalence import central_translations, lattice_symmetries, two_block_symmetries
from ._settings import Settings
from ._spaces import Space

MAX_ELEMENTS = 3000  # the commutator table has the square of this many words

Integers = NDArray[np.int64]


def pool_elements(space: Space, settings: Settings) -> list[Affine]:
    """A two-block code's group is listed in the order of its cells."""
    torus, reach = space.torus, settings.max_exponent
    points = space.acting_points()
    if space.two_block or settings.topological:
        points = list(space.group.elements)
    if reach is None:
        shifts = torus.cells.tolist()
    else:
        reach = reach if settings.topological else min(reach, max(torus.shape))
        _check_size(len(points) * (2 * reach + 1) ** 2 if settings.topological else 0, space)
        window = np.indices((2 * reach + 1,) * 2).reshape(2, -1).T - reach
        window = window[np.argsort((window**2).sum(axis=1), kind="stable")]
        if not settings.topological:  # the shortest shift stands for its cell
            window = window[np.sort(np.unique(torus.index(window), return_index=True)[1])]
        shifts = window.tolist()
    _check_size(len(points) * len(shifts), space)
    return [Affine(point, tuple(shift)) for point, shift in product(points, shifts)]


def _check_size(count: int, space: Space) -> None:
    if count > MAX_ELEMENTS:
        raise ValueError(
            f"{space.group} on the {space.torus} offers {count} terms, past the limit of "
            f"{MAX_ELEMENTS}; take smaller groups, or a smaller max_exponent"
        )


@lru_cache(maxsize=16)
def kernel_pool(space: Space, settings: Settings) -> tuple[list[Affine], _kernel.Pool]:
    elements = pool_elements(space, settings)
    build = _two_block_pool if space.two_block else _lattice_pool
    return elements, build(space, settings, elements)


def _two_block_pool(space: Space, settings: Settings, elements: list[Affine]) -> _kernel.Pool:
    # Row g of the multiplication table is p -> g p, and column g is p -> p g.
    left = np.array([left_multiplication(space.group, space.torus, g) for g in elements])
    right = left.T
    symmetries = two_block_symmetries(left) if settings.exhaustive else left[:0]
    # h may be multiplied by any element, so the whole group is one orbit.
    count = len(elements)
    return _kernel.Pool(
        left, right, np.zeros(0, np.uint64), [0] * count, [True] * count, symmetries
    )


def _lattice_pool(space: Space, settings: Settings, elements: list[Affine]) -> _kernel.Pool:
    torus = space.torus
    moves = torus.index(_images(elements, torus.cells))
    orbit_of, symmetries = np.arange(len(elements)), moves[:0]
    if not settings.is_local:
        orbit_of = central_translations(space, moves).min(axis=0)
        if settings.exhaustive:
            symmetries = lattice_symmetries(space, moves)
    # A pair of translations is a bivariate bicycle code, which only C1 asks for.
    translations = torus.index(torus.cells[moves[:, 0], None] + torus.cells)
    qualifies = (moves != translations).any(axis=1) | (len(space.group.elements) == 1)
    products = _product_hashes(space, elements, settings.topological)
    commutators = products ^ products.T
    if not commutators.any():
        commutators = commutators[:0]
    return _kernel.Pool(
        moves, moves, commutators, orbit_of.tolist(), qualifies.tolist(), symmetries
    )


def _images(elements: list[Affine], points: Integers) -> Integers:
    """Where each element sends each lattice point."""
    matrices = np.array([element.matrix for element in elements])
    shifts = np.array([element.shift for element in elements])
    return points @ matrices.transpose(0, 2, 1) + shifts[:, None]


def _product_hashes(space: Space, elements: list[Affine], on_plane: bool) -> NDArray[np.uint64]:
    """A linear hash of the matrix of each product of two elements, on the torus or the plane."""
    torus, points = space.torus, space.group.elements
    table = np.array([[points.index(multiply_matrices(a, b)) for b in points] for a in points])
    point_of = np.array([points.index(element.matrix) for element in elements])
    product_points = table[np.ix_(point_of, point_of)]
    product_shifts = _images(elements, np.array([element.shift for element in elements]))
    if on_plane:  # here distinct elements are linearly independent
        x, y = np.moveaxis(product_shifts, -1, 0)
        return _scrambled((x << 36) + (y << 8) + product_points)
    # On a torus they are not, so each entry of the matrix gets a hash of its own.
    every = [Affine(point, tuple(cell)) for point, cell in product(points, torus.cells.tolist())]
    entries = torus.index(_images(every, torus.cells)) * torus.size + np.arange(torus.size)
    hashes = np.bitwise_xor.reduce(_scrambled(entries), axis=1)
    return hashes[product_points * torus.size + torus.index(product_shifts)]


def _scrambled(numbers: Integers) -> NDArray[np.uint64]:
    """A random word for each distinct number."""
    distinct, position = np.unique(numbers, return_inverse=True)
    words = np.random.default_rng(0).integers(2**64, size=len(distinct), dtype=np.uint64)
    return words[position].reshape(numbers.shape)
