"""The lifted CSS complexes (Sec. IV D), with the Groebner bases that the later sections share."""

from __future__ import annotations

from typing import Any

from sage.misc.cachefunc import cached_method

from ..algebra._singular import Cokernel
from ..algebra.space_group import SpaceGroup
from ._check_elements import CheckTerms


class LiftedComplex:
    """The four maps of a code over its group's invariants, each built on first use."""

    def __init__(self, group: SpaceGroup, checks: CheckTerms) -> None:
        self.group = group
        self.checks = checks
        self.lifting = group._lifting()
        self.lifting.check_limit(checks.terms)

    @cached_method
    def syndrome_map(self, pauli: str) -> Any:
        """``Lambda_X`` or ``Lambda_Z``, of shape ``n x 2n``."""
        first, second = map(self.lifting.operator, self.checks.blocks(pauli))
        return first.augment(second)

    @cached_method
    def generator_map(self, pauli: str) -> Any:
        """The paper's ``Lambda_X^T`` or ``Lambda_Z^T``, which is no matrix transpose."""
        first, second = map(self.lifting.operator, self.checks.generators(pauli))
        return first.stack(second)

    @cached_method
    def syndrome_classes(self, pauli: str) -> Cokernel:
        """The syndromes of one type of check, modulo those of finite operators."""
        return Cokernel(self.syndrome_map(pauli))
