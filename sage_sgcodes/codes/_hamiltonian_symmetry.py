"""Space-group symmetries of the stabilizer Hamiltonian and their action on anyons (Sec. IV G).

Write ``F`` for the pair of elements that sends a cell to the qubits of its check. Moving the qubits
by ``g`` permutes the checks when ``g F = F r`` for some ``r``, and then the check of cell ``p`` goes
to that of ``r p``. The paper gives this as a sufficient test. It is necessary too: only finitely
many ``r`` can match a term, and each wrong one matches the checks of a few hyperplanes at most.
"""

from __future__ import annotations

from typing import Any

from sage.matrix.constructor import matrix

from .._core.affine import Affine, Terms, sum_terms
from ..algebra._laurent import act
from ..algebra._module_lifting import ModuleLifting
from ..algebra._singular import Cokernel
from ._anyons import class_coordinates, finite_classes
from ._check_elements import CheckTerms
from ._lifted_complex import LiftedComplex


def check_relabellings(checks: CheckTerms, g: Affine) -> dict[str, Affine] | None:
    """How ``g`` moves the checks of each type, or ``None`` if it is no symmetry."""
    x, z = (_relabelling(checks.generators(pauli), g) for pauli in "XZ")
    return None if x is None or z is None else {"X": x, "Z": z}


def anyon_action(lifted: LiftedComplex, relabellings: dict[str, Affine]) -> tuple[Any, ...]:
    """A syndrome moves with the checks, by ``r``, which need not be the ``g`` of the qubits."""
    cokernels = finite_classes(lifted, "there is no finite basis to act on")
    return tuple(_action(lifted.lifting, cokernels[pauli], relabellings[pauli]) for pauli in "XZ")


def _relabelling(blocks: tuple[Terms, Terms], g: Affine) -> Affine | None:
    terms = blocks[0] or blocks[1]
    if not terms:
        return g
    moved = [{g * term for term in block} for block in blocks]
    for term in terms:
        r = term.inverse() * g * terms[0]
        if all(t * r in images for block, images in zip(blocks, moved) for t in block):
            return r
    return None


def _action(lifting: ModuleLifting, classes: Cokernel, r: Affine) -> Any:
    """From outside the code's group ``r`` may move the invariants, so their images are lifted."""
    point = [Affine.point(r.matrix)]
    invariants = [
        lifting.operator(sum_terms(map(Affine.translation, act(point, invariant))))
        for invariant in lifting.invariants
    ]
    zero = (0,) * lifting.dimension
    images = {(j, zero): column for j, column in enumerate(lifting.operator((r,)).columns())}
    for j, exponents in classes.standard_monomials:
        if exponents != zero:
            axis = next(axis for axis, power in enumerate(exponents) if power)
            lower = tuple(power - (i == axis) for i, power in enumerate(exponents))
            images[j, exponents] = invariants[axis] * images[j, lower]
    columns = [images[monomial] for monomial in classes.standard_monomials]
    rows = matrix(classes.ring, len(columns), classes.components, columns)
    return class_coordinates(classes, rows.transpose())
