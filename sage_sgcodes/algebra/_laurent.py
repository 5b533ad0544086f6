"""Laurent polynomials over GF(2), as Sage elements and as the sets of cells that they mark."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from typing import Any

from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing
from sage.structure.element import parent

from .._core.affine import Affine, Vector
from .._core.parsing import parse_terms
from .._core.point_group import AXES, PointGroup

Support = frozenset[Vector]


@cache
def laurent_ring(dimension: int) -> Any:
    # The explicit count makes the ring multivariate in dimension 1 too.
    return LaurentPolynomialRing(GF(2), dimension, tuple(AXES[:dimension]))


def laurent_polynomial(support: Support, dimension: int) -> Any:
    ring = laurent_ring(dimension)
    if not support:
        return ring.zero()
    # Built from an ordinary polynomial, since Sage 9.5 takes no dictionary in one variable.
    corner = [min(axis) for axis in zip(*support)]
    shifted = {tuple(a - b for a, b in zip(cell, corner)): 1 for cell in support}
    result = ring(ring.polynomial_ring()(shifted))
    for variable, power in zip(ring.gens(), corner):
        result *= variable**power
    return result


def support_of(polynomial: Any, dimension: int) -> Support:
    """The exponents of a Laurent polynomial, given as text or as a Sage element."""
    if isinstance(polynomial, str):
        return frozenset(t.shift for t in parse_terms(polynomial, PointGroup.of("C1", dimension)))
    ring = laurent_ring(dimension)
    if not ring.has_coerce_map_from(parent(polynomial)):
        raise TypeError(
            f"{polynomial!r} is not a Laurent polynomial in "
            f"{', '.join(ring.variable_names())} over GF(2)"
        )
    return frozenset(tuple(map(int, exponents)) for exponents in ring.coerce(polynomial).dict())


def act(terms: Iterable[Affine], support: Support) -> Support:
    """The image of a Laurent polynomial under a sum of group elements: the paper's Gamma."""
    image: set[Vector] = set()
    for term in terms:
        image ^= set(map(term, support))
    return frozenset(image)
