"""Space-group codes on the infinite lattice."""

from __future__ import annotations

from typing import Any

from sage.structure.sage_object import SageObject

from .._core.affine import transpose_terms
from .._core.lattice_code import TwoBlockCode
from .._core.parsing import infer_group
from .._core.torus import Torus
from ..algebra.space_group import SpaceGroup


def _common_group(elements: list[Any], group: Any) -> SpaceGroup:
    if group is not None:
        return SpaceGroup(group)
    for x in elements:
        if hasattr(x, "_terms"):
            return x.parent() if isinstance(x.parent(), SpaceGroup) else x.parent().group()
    return SpaceGroup(infer_group(x for x in elements if isinstance(x, str)))


class SpaceGroupCode(SageObject):
    def __init__(self, f: Any, h: Any, group: Any = None) -> None:
        self._group = _common_group([f, h], group)
        f, h = map(self._group._terms_of, (f, h))
        self._check_terms = (transpose_terms(f), transpose_terms(h), h, f)

    @classmethod
    def from_checks(cls, f_X: Any, h_X: Any, f_Z: Any, h_Z: Any, group: Any = None) -> Any:
        code = cls.__new__(cls)
        code._group = _common_group([f_X, h_X, f_Z, h_Z], group)
        code._check_terms = tuple(map(code._group._terms_of, (f_X, h_X, f_Z, h_Z)))
        return code

    def group(self) -> SpaceGroup:
        return self._group

    def on_torus(self, *periods: Any) -> Any:
        from .torus_code import TorusCode

        return TorusCode(self, Torus.of(*periods))

    def two_block_code(self, *periods: Any) -> Any:
        from .two_block_code import TwoBlockGroupCode

        _, _, h, f = self._check_terms
        plain = TwoBlockCode(self._group._point_group, Torus.of(*periods), f, h)
        return TwoBlockGroupCode._from_plain(plain)
