"""Space groups, their algebra, and the Laurent ring as a free module over the invariants."""

from . import _sage  # noqa: F401
