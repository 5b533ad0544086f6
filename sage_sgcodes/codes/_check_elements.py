"""The four algebra elements that define a code, and the group that they live in (Sec. III B)."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from .._core.affine import Affine, Terms, transpose_terms
from .._core.parsing import infer_group
from .._core.point_group import PointGroup, standard_operations
from ..algebra.group_algebra import SpaceGroupAlgebraElement
from ..algebra.group_element import SpaceGroupElement
from ..algebra.space_group import SpaceGroup


class CheckTerms(NamedTuple):
    """``H_X = (f_x | h_x)`` and ``H_Z = (f_z | h_z)``."""

    f_x: Terms
    h_x: Terms
    f_z: Terms
    h_z: Terms

    @staticmethod
    def from_pair(f: Terms, h: Terms) -> CheckTerms:
        return CheckTerms(transpose_terms(f), transpose_terms(h), h, f)

    @property
    def pair(self) -> tuple[Terms, Terms] | None:
        """``(f, h)``, if the four elements come from a pair."""
        return (self.h_z, self.f_z) if self == self.from_pair(self.h_z, self.f_z) else None

    @property
    def terms(self) -> Terms:
        return self.f_x + self.h_x + self.f_z + self.h_z

    def blocks(self, pauli: str) -> tuple[Terms, Terms]:
        """The two blocks of ``H_X`` or ``H_Z``, which map an operator to its syndrome."""
        return (self.f_x, self.h_x) if pauli == "X" else (self.f_z, self.h_z)

    def generators(self, pauli: str) -> tuple[Terms, Terms]:
        """The blocks' formal transposes, which map a cell to the qubits of its check."""
        first, second = self.blocks(pauli)
        return transpose_terms(first), transpose_terms(second)


def common_group(elements: Sequence[Any], group: Any) -> SpaceGroup:
    """The group given; else that of the Sage elements; else that of the names in the text."""
    if group is not None:
        return SpaceGroup(group)
    homes = [home for home in map(_home, elements) if home is not None]
    for home in homes:
        if all(home.has_coerce_map_from(other) for other in homes):
            return home
    if homes:
        raise ValueError(
            f"the elements come from {' and '.join(dict.fromkeys(h._name() for h in homes))}, "
            "and none of these holds them all; pass one that does as group=..."
        )
    # A Laurent polynomial's variables count towards the dimension, as names in text do.
    texts = [x if isinstance(x, str) else " ".join(_axes_of(x)) for x in elements]
    return SpaceGroup(infer_group(texts))


def affine_map(g: Any, group: SpaceGroup) -> Affine:
    """Read one element of ``group``, or of any other space group in the same dimension."""
    home = _home(g) or group
    if isinstance(g, str):
        home = _group_for_text(g, group)
    if home.dimension() != group.dimension():
        raise ValueError(
            f"{g} acts in dimension {home.dimension()}, but the code lives in dimension "
            f"{group.dimension()}"
        )
    return home(g)._affine


def _home(x: Any) -> SpaceGroup | None:
    if isinstance(x, SpaceGroupAlgebraElement):
        return x.parent().group()
    return x.parent() if isinstance(x, SpaceGroupElement) else None


def _axes_of(x: Any) -> list[str]:
    ring = x.parent() if hasattr(x, "exponents") else None
    return [] if ring is None else [name for name in ring.variable_names() if name == "z"]


def _group_for_text(text: str, group: SpaceGroup) -> SpaceGroup:
    """``group`` if it knows every name in ``text``, and else the group of the standard names."""
    standard = standard_operations(group.dimension())
    own = dict(group._point_group.generators)
    try:
        group._terms_of(text)
    except ValueError as error:
        if any(standard.get(name, matrix) != matrix for name, matrix in own.items()):
            raise  # the group gives a standard name a meaning of its own
        try:
            names = {name for name, _ in infer_group([text]).generators}
        except ValueError as other:
            raise (other if own.keys() <= standard.keys() else error) from None
        if names <= standard.keys():
            return SpaceGroup(PointGroup.generated_by(names, group.dimension()))
    return group
