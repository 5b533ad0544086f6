"""Tables of known codes that a search must beat."""

from __future__ import annotations

from collections.abc import Iterable

from ..formats._numbers import whole_number
from ..formats._tables import read_table
from ..formats._text import FilePath, file_error, quoted


def read_rivals(paths: Iterable[FilePath], weight: int, length: int) -> tuple[tuple[int, int], ...]:
    """The Pareto front in ``(k, d)`` of the rows that are no longer and no heavier than given.

    A row without a weight counts at every weight.
    """
    rivals = set()
    for path in paths:
        for line, row in read_table(path, ("n", "k", "d")):
            n, k, d = (_number(row, column, path, line) for column in "nkd")
            row_weight = _number(row, "weight", path, line) if row.get("weight") else weight
            if n <= length and row_weight <= weight:
                rivals.add((k, d))
    front: list[tuple[int, int]] = []
    for k, d in sorted(rivals, reverse=True):
        if not front or d > front[-1][1]:
            front.append((k, d))
    return tuple(reversed(front))


def _number(row: dict[str, str], column: str, path: FilePath, line: int) -> int:
    # A distance that is only bounded above is beaten at its bound.
    cell = row[column].lstrip("<=≤ ") if column == "d" else row[column]
    number = whole_number(cell)
    if number is None or number < 0:
        raise file_error(path, line, f"{column} must be a whole number, not {quoted(row[column])}")
    return number
