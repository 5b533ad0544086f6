"""Infinite and finite codes as Sage objects."""

from .. import algebra  # noqa: F401  (starts Sage)
