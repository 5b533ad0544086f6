"""The codes on the infinite lattice that a torus code descends from, each with its verdict."""

from __future__ import annotations

from itertools import islice
from typing import Any

from .._core.arguments import as_integer
from .._core.torus import Torus
from ._commuting_exponents import commuting_exponents
from .space_group_code import SpaceGroupCode
from .topological_order import Lift, Lifts


def topological_lifts(
    code: SpaceGroupCode, torus: Torus, *, radius: Any = 1, limit: Any = 100
) -> Lifts:
    """The ``limit`` commuting choices with the shortest exponents; all of them for ``None``."""
    radius = as_integer(radius, "radius", 0, 1000)
    if limit is not None:
        limit = as_integer(limit, "limit", 1, 10**9)
    choices = commuting_exponents(code._check_terms, torus, radius)
    lifts = [_judged(code, checks) for checks in islice(choices, limit)]
    return Lifts(lifts, is_complete=next(choices, None) is None)


def _judged(code: SpaceGroupCode, checks: Any) -> Lift:
    # The verdict is taken on a twin, so that a long list does not keep every Groebner basis.
    twin, kept = (SpaceGroupCode._from_terms(code.group(), checks) for _ in range(2))
    return Lift(kept, twin.is_topological(), twin.anyon_count())
