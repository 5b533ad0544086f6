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
    """Whether each finite operator of this type that commutes with the checks is their product.

    The syndrome map stands in for the generator map, which saves two of the four Groebner bases.
    The Laurent ring is its own dual over the invariants, by a pairing that point operations keep,
    so the matrix transpose of ``Lambda(q^T)`` is similar to ``Lambda(q)`` on the inverted lattice.
    The two maps thus have the same rank, and lose it on sets of the same dimension.
    """
    incoming, outgoing = map(lifted.syndrome_classes, (pauli, other_pauli(pauli)))
    return _meets_criterion(incoming, outgoing)


def report(lifted: LiftedComplex) -> TopologicalOrder:
    x, z = (_complex_report(lifted, pauli) for pauli in "XZ")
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


def _complex_report(lifted: LiftedComplex, pauli: str) -> ComplexReport:
    # This cokernel vanishes just where some n x n minor of the generator map does not.
    incoming = Cokernel(lifted.generator_map(pauli).transpose())
    outgoing = lifted.syndrome_classes(other_pauli(pauli))
    return ComplexReport(
        pauli,
        incoming_rank=incoming.matrix_rank,
        outgoing_rank=outgoing.matrix_rank,
        gcd=lifted.group.invariant_subring()._from_lifted(incoming.gcd_of_minors()),
        grade=_grade(incoming),
        is_exact=_meets_criterion(incoming, outgoing),
    )


def _meets_criterion(incoming: Cokernel, outgoing: Cokernel) -> bool:
    return _grade(incoming) >= 2 and outgoing.matrix_rank == outgoing.components


def _grade(cokernel: Cokernel) -> Any:
    """In a polynomial ring the grade of the ideal of minors is the codimension of its zeros."""
    zeros = cokernel.krull_dimension
    return Infinity if zeros < 0 else cokernel.ring.ngens() - zeros


def _supports(lifted: LiftedComplex, vector: Any) -> tuple[Support, Support]:
    theta, rank = lifted.lifting.from_coordinates, lifted.lifting.rank
    return theta(vector[:rank]), theta(vector[rank:])
