r"""The ring `R = \GF{2}[\phi_1, \ldots, \phi_D]` of invariants (Sec. IV D, Appendix B).

It is an ordinary Sage polynomial ring, with ideals, gcds and factoring, that also coerces into the
Laurent ring. Its variables are ``u``, ``v``, ``w`` for every group. It may be smaller than the ring
of all invariants, which need not be a polynomial ring.

EXAMPLES::

    sage: from sage_sgcodes import SpaceGroup
    sage: G = SpaceGroup("C2v")
    sage: R = G.invariant_subring()
    sage: R.inject_variables(); G.laurent_ring().inject_variables()
    Defining u, v
    Defining x, y
    sage: x^2 + u*x + 1
    0
    sage: R(x^3 + x^-3).factor()
    u * (u + 1)^2
"""

from __future__ import annotations

from typing import Any

from sage.categories.category_singleton import Category_singleton
from sage.categories.euclidean_domains import EuclideanDomains
from sage.categories.homset import Hom
from sage.categories.rings import Rings
from sage.misc.latex import latex
from sage.misc.parser import LookupNameMaker, Parser
from sage.misc.sage_unittest import TestSuite
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer import Integer
from sage.rings.morphism import RingHomomorphism
from sage.rings.polynomial.multi_polynomial_libsingular import MPolynomialRing_libsingular
from sage.structure.coerce_exceptions import CoercionException
from sage.structure.element import parent
from sage.structure.unique_representation import UniqueRepresentation

from .._core.typeset import Typeset
from ._laurent import laurent_polynomial, support_of


class _Embedding(RingHomomorphism):
    """Replace each variable by its invariant."""

    def _call_(self, polynomial: Any) -> Any:
        lifting = self.domain()._lifting
        scaled = lifting.ring(polynomial.dict()) * lifting.one
        return lifting.laurent_polynomial(scaled)


class _OneVariable(Category_singleton):
    """Sage calls a multivariate ring in one variable Euclidean, but gives it no degree."""

    def super_categories(self) -> list[Any]:
        return [EuclideanDomains()]

    class ElementMethods:
        def euclidean_degree(self: Any) -> Any:
            if not self:
                raise ValueError("zero has no Euclidean degree")
            return self.degree()


class InvariantSubring(Typeset, UniqueRepresentation, MPolynomialRing_libsingular):
    """A polynomial ring of invariants. Get it from :meth:`.SpaceGroup.invariant_subring`.

    It converts the Laurent polynomials that lie in it, and text in ``u``, ``v``, ``w``.

    EXAMPLES::

        sage: from sage_sgcodes import SpaceGroup
        sage: G = SpaceGroup("Cs_d")
        sage: R = G.invariant_subring(); R
        Invariant subring GF(2)[u, v] with u = x + y, v = x*y + x^-1*y^-1
        sage: x, y = G.laurent_ring().gens()
        sage: R(x^2 + y^2)
        u^2
        sage: R(x)
        Traceback (most recent call last):
        ...
        ValueError: x is not a polynomial in the invariants x + y, x*y + x^-1*y^-1
        sage: TestSuite(R).run()
    """

    def __init__(self, group: Any) -> None:
        self._group = group
        self._lifting = group._lifting()
        names = self._lifting.ring.variable_names()
        MPolynomialRing_libsingular.__init__(self, GF(2), len(names), names, "degrevlex")
        if len(names) == 1:
            self._refine_category_(_OneVariable())
        self._unset_coercions_used()
        self.register_embedding(_Embedding(Hom(self, group.laurent_ring(), Rings())))

    def invariants(self) -> tuple[Any, ...]:
        """Return the Laurent polynomial that each variable stands for.

        EXAMPLES::

            sage: from sage_sgcodes import SpaceGroup
            sage: SpaceGroup("C3").invariant_subring().invariants()
            (x + y + x^-1*y^-1, x*y + y^-1 + x^-1)
        """
        return tuple(laurent_polynomial(p, self.ngens()) for p in self._lifting.invariants)

    def construction(self) -> None:
        """Return ``None``: Sage must not identify two groups' variables by their names.

        EXAMPLES::

            sage: from sage_sgcodes import SpaceGroup
            sage: u, other_u = (SpaceGroup(P).invariant_subring().0 for P in ("Cs", "Cs_d"))
            sage: u + other_u
            y + x^-1
        """
        return None

    def _an_element_(self) -> Any:
        return self.prod(self.gens())

    def _pushout_(self, other: Any) -> Any:
        if isinstance(other, InvariantSubring) and other.ngens() == self.ngens():
            return self._group.laurent_ring()
        if isinstance(other, MPolynomialRing_libsingular):
            raise CoercionException(f"{other} has variables that are not these invariants")
        return None

    def _from_lifted(self, entries: Any) -> Any:
        """Move a polynomial, vector or matrix here from the lifting's plain ring."""
        if parent(entries) is self._lifting.ring:
            return self(entries.dict())
        return entries.apply_map(self._from_lifted, self)

    def _element_constructor_(self, x: Any, check: bool = True) -> Any:
        if isinstance(x, str):
            return self._parse(x)
        if isinstance(parent(x), InvariantSubring) and not self.has_coerce_map_from(parent(x)):
            x = parent(x)._group.laurent_ring()(x)
        if parent(x) is not self._group.laurent_ring():
            return MPolynomialRing_libsingular._element_constructor_(self, x, check)
        one = self._lifting.one
        coordinates = self._lifting.coordinates(support_of(x, self.ngens()))
        scalar = next(a // b for a, b in zip(coordinates, one) if b)
        if coordinates != scalar * one:
            invariants = ", ".join(map(str, self.invariants()))
            raise ValueError(f"{x} is not a polynomial in the invariants {invariants}")
        return self._from_lifted(scalar)

    def _parse(self, text: str) -> Any:
        """Sage's polynomial rings would pass the text to ``eval``."""
        parser = Parser(make_int=Integer, make_var=LookupNameMaker(self.gens_dict()))
        try:
            return self.coerce(parser.parse_expression(text))
        except (NameError, SyntaxError, TypeError, ZeroDivisionError):
            names = ", ".join(self.variable_names())
            raise ValueError(f"cannot read {text[:60]!r} as a polynomial in {names}") from None

    def _coerce_map_from_(self, other: Any) -> bool:
        if isinstance(other, InvariantSubring):
            return bool(other._lifting.invariants == self._lifting.invariants)
        return bool(GF(2).has_coerce_map_from(other))

    def _repr_(self) -> str:
        names = self.variable_names()
        values = ", ".join(f"{name} = {p}" for name, p in zip(names, self.invariants()))
        return f"Invariant subring GF(2)[{', '.join(names)}] with {values}"

    def _latex_(self) -> str:
        return rf"\mathbb{{F}}_2[{', '.join(map(latex, self.invariants()))}]"

    def _test_elements(self, **options: Any) -> None:
        """Sage's test of ``subs`` fails in each of its own multivariate rings in one variable."""
        skip = ["_test_subs"] if self.ngens() == 1 else []
        TestSuite(self.an_element()).run(skip=skip, catch=False, raise_on_failure=True)

    def _test_invariance(self, **options: Any) -> None:
        """Every point operation fixes every element."""
        tester, module = self._tester(**options), self._group.free_module()
        for element in map(module, tester.some_elements()):
            for operation in self._group.point_operations():
                tester.assertEqual(operation * element, element)

    def _test_embedding(self, **options: Any) -> None:
        """The embedding agrees with substitution, and conversion undoes it."""
        tester, laurent = self._tester(**options), self._group.laurent_ring()
        for element in tester.some_elements():
            tester.assertEqual(laurent(element), element(*self.invariants()))
            tester.assertEqual(self(laurent(element)), element)
