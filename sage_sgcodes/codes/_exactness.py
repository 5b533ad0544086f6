"""The Buchsbaum-Eisenbud test of middle exactness (Sec. IV E), and a witness where it fails.

Exactness in the middle makes the two ranks add up to ``2n``, and neither can exceed ``n``. So the
incoming map is injective, the criterion applies, and every failure of it has a witness.
"""

from __future__ import annotations

from typing import Any

from sage.rings.infinity import Infinity

from .._core.checks import other_pauli
from ..algebra._laurent import Support, laurent_polynomial
from ..algebra._singular import Cokernel, syzygies
from ._lifted_complex import LiftedComplex
from .topological_order import ComplexReport, LocalLogicalOperator, TopologicalOrder


def is_exact(lifted: LiftedComplex, pauli: str) -> bool:
    """Whether each finite operator of this type that commutes with the checks is their product."""
    outgoing = lifted.syndrome_classes(other_pauli(pauli))
    return _grade(lifted, pauli) >= 2 and outgoing.matrix_rank == lifted.lifting.rank


def report(lifted: LiftedComplex) -> TopologicalOrder:
    ring = lifted.group.invariant_subring()
    x, z = (
        ComplexReport(
            pauli,
            incoming_rank=lifted.degeneracy(pauli).matrix_rank,
            outgoing_rank=lifted.syndrome_classes(other_pauli(pauli)).matrix_rank,
            gcd=ring._from_lifted(lifted.degeneracy(pauli).gcd_of_minors()),
            grade=_grade(lifted, pauli),
            is_exact=is_exact(lifted, pauli),
        )
        for pauli in "XZ"
    )
    return TopologicalOrder(x.is_exact and z.is_exact, lifted.lifting.rank, x, z)


def witness(lifted: LiftedComplex) -> LocalLogicalOperator | None:
    """The lightest of the kernel's generators that are not stabilizers, or of their remainders."""
    pauli = next((pauli for pauli in "XZ" if not is_exact(lifted, pauli)), None)
    if pauli is None:
        return None
    kernel = syzygies(lifted.syndrome_map(other_pauli(pauli)))
    remainders = Cokernel(lifted.generator_map(pauli)).normal_forms(kernel)
    candidates = [
        _supports(lifted, vector)
        for generator, remainder in zip(kernel.columns(), remainders.columns())
        if remainder
        for vector in (remainder, generator)
    ]
    first, second = min(candidates, key=lambda blocks: sum(map(len, blocks)))
    size = lifted.lifting.dimension
    blocks = (laurent_polynomial(first, size), laurent_polynomial(second, size))
    return LocalLogicalOperator(pauli, blocks, len(first) + len(second))


def _grade(lifted: LiftedComplex, pauli: str) -> Any:
    """In a polynomial ring an ideal's grade is the codimension of its zeros."""
    zeros = lifted.degeneracy(pauli).krull_dimension
    return Infinity if zeros < 0 else lifted.lifting.dimension - zeros


def _supports(lifted: LiftedComplex, vector: Any) -> tuple[Support, Support]:
    theta, rank = lifted.lifting.from_coordinates, lifted.lifting.rank
    return theta(vector[:rank]), theta(vector[rank:])
