"""Anyon counting on the infinite lattice (Sec. IV F 1): the cokernels of the syndrome maps."""

from __future__ import annotations

from typing import Any

from sage.matrix.constructor import matrix
from sage.rings.infinity import Infinity
from sage.rings.integer import Integer

from ..algebra._singular import Cokernel
from ._lifted_complex import LiftedComplex


def dimension(classes: Cokernel) -> Any:
    return Integer(len(classes.standard_monomials)) if classes.is_finite else Infinity


def finite_classes(lifted: LiftedComplex, consequence: str) -> dict[str, Cokernel]:
    """Both cokernels, or an error that says what an infinite one rules out."""
    for pauli in "XZ":
        if not lifted.syndrome_classes(pauli).is_finite:
            raise ValueError(
                f"the anyon count is infinite (the cokernel of Lambda_{pauli} is), so {consequence}"
            )
    return {pauli: lifted.syndrome_classes(pauli) for pauli in "XZ"}


def basis(lifted: LiftedComplex) -> tuple[tuple[Any, ...], ...]:
    return tuple(
        tuple(map(lifted.lifting.laurent_polynomial, standard_vectors(classes).columns()))
        for classes in finite_classes(lifted, "there is no finite basis").values()
    )


def standard_vectors(classes: Cokernel) -> Any:
    """The standard monomials, as the columns of a matrix."""
    monomials = classes.standard_monomials
    vectors = matrix(classes.ring, classes.components, len(monomials))
    for column, (component, exponents) in enumerate(monomials):
        vectors[component, column] = classes.ring.monomial(*exponents)
    return vectors


def class_coordinates(classes: Cokernel, columns: Any) -> Any:
    """The class of each column on the standard monomials, as a matrix over GF(2)."""
    index = {monomial: row for row, monomial in enumerate(classes.standard_monomials)}
    result = matrix(classes.ring.base_ring(), len(index), columns.ncols())
    for (component, column), entry in classes.normal_forms(columns).dict().items():
        for exponents in entry.exponents(as_ETuples=False):
            result[index[component, exponents], column] = 1
    return result
