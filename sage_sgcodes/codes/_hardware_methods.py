"""The doors from a finite code to :mod:`sage_sgcodes.hardware`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .._core.checks import CheckMatrices
    from .._core.lattice_code import LatticeCode
    from ..hardware import AODSchedule, FoldedLayout


class HardwareMethods:
    """Folded layouts, atom-array schedules and multilayer routing of a finite code."""

    _checks: CheckMatrices
    _lattice: LatticeCode | None

    def folded_layout(self, *, origin: Any = None) -> FoldedLayout:
        """Fold the lattice so that point operations and the torus's seams become local.

        Translations and axis mirrors on a rectangular torus get the accordion of the paper's
        Sec. IV B. Every other plane code is folded along the mirrors of its period lattice.

        INPUT:

        - ``origin`` -- (optional) the cell to fold about; the paper takes ``(0, 0)``. By default an
          accordion takes the origin that makes the longest term shortest.

        OUTPUT: a :class:`~sage_sgcodes.hardware.FoldedLayout`

        EXAMPLES::

            sage: from sage_sgcodes import CSSCode, SpaceGroupCode
            sage: f = "t_x s_y + s_x s_y t_y + s_x t_x s_y t_y"
            sage: K = SpaceGroupCode(f, "t_x + s_x t_y^5 + s_x t_x t_y").on_torus(3, 6)
            sage: K.folded_layout()
            Folded layout of the 3 x 6 torus with R_fold = 3.000
            sage: len(K.folded_layout(origin=(0, 0)).supercells)
            8
            sage: CSSCode([[1, 1]], [[1, 1]]).folded_layout()
            Traceback (most recent call last):
            ...
            ValueError: a folded layout needs a lattice, and this code has none; build it with on_torus
        """
        from ..hardware import folded_layout

        return folded_layout(self._lattice_for("a folded layout"), origin=origin)

    def aod_schedule(
        self, *, optimize: bool = False, origin: Any = None, progress: bool | None = None
    ) -> AODSchedule:
        """Plan the moves of the check atoms on a folded array (the paper's Secs. V and VI C).

        The fold and the cyclic order of each sector are the cheapest in the model of
        :doc:`/hardware`. A check may have up to 12 terms.

        INPUT:

        - ``optimize`` -- (default: ``False``) also choose the labelling of the axes, the lattice
          basis, an offset between the data blocks, and separate folds for disconnected parts.
          The result is never dearer.
        - ``origin`` -- (optional) the cell to fold about, in place of the best one
        - ``progress`` -- whether to show a progress bar; by default, in a terminal or notebook

        OUTPUT: an :class:`~sage_sgcodes.hardware.AODSchedule`

        EXAMPLES::

            sage: from sage_sgcodes import SpaceGroupCode
            sage: f, h = "1 + t_y + s_x t_x^3 t_y^5", "t_y + s_x t_x^3 t_y^2 + s_x t_x^3 t_y^3"
            sage: K = SpaceGroupCode(f, h).on_torus(6, 9)
            sage: K.aod_schedule()
            AOD schedule on a 6 x 9 array with cost 80
            sage: K.aod_schedule(origin=(0, 0)).cost, K.aod_schedule(optimize=True).cost
            (112, 72)
            sage: C = SpaceGroupCode("1 + t_x + t_x^-1 + t_y + t_y^-1", "1 + t_x c_4")
            sage: C.on_torus(4, 4).aod_schedule()
            Traceback (most recent call last):
            ...
            ValueError: an atom array moves whole rows and columns, but c_4 mixes the axes, ...
        """
        from ..hardware import aod_schedule

        lattice = self._lattice_for("an AOD schedule")
        return aod_schedule(lattice, optimize=optimize, origin=origin, progress=progress)

    def _lattice_for(self, purpose: str) -> LatticeCode:
        if self._lattice is None:
            raise ValueError(
                f"{purpose} needs a lattice, and this code has none; build it with on_torus"
            )
        return self._lattice
