"""The doors from a finite code to :mod:`sage_sgcodes.hardware`."""

from __future__ import annotations


class HardwareMethods:
    """Folded layouts, atom-array schedules and multilayer routing of a finite code."""
