"""What a file says about a code, in a form that needs no Sage."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from .._core.block_terms import BlockTerms
from .._core.checks import CheckMatrices
from .._core.lattice_code import LatticeCode, TwoBlockCode

Construction = LatticeCode | TwoBlockCode | BlockTerms


@dataclass(frozen=True)
class StoredCode:
    """Check matrices, how they were built if that is known, and light logical operators.

    There is no distance here: a file's claim proves nothing, whereas a witness can be checked.
    """

    checks: CheckMatrices
    construction: Construction | None = None
    witnesses: Mapping[str, Sequence[int]] = field(default_factory=dict)
