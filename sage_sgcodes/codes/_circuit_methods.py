"""The doors from a finite code to :mod:`sage_sgcodes.circuits`."""

from __future__ import annotations


class CircuitMethods:
    """Syndrome schedules, Stim circuits and logical error rates of a finite code."""
