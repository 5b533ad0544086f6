"""Reading and writing codes, without Sage. Use ``read_code`` and ``CSSCode.write``."""

__all__: list[str] = []
