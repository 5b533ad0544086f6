"""Matrices of 0s and 1s written out in full, as text or CSV."""

from __future__ import annotations

import re

import numpy as np
from scipy.sparse import csr_matrix

from .._core.arguments import check_code_size
from .._core.checks import matrix_from_supports
from ._numbers import check_dense_size, whole_number
from ._text import FilePath, blaming, content_lines, file_error, quoted

_HEADING = re.compile(r'[#%/\s"$]*H_?\{?([XZ])\}?[\s"$:=,;]*', re.I)
_NEXT_ROW = re.compile(r"\]\s*,?\s*\[")
_BITS = {"0": 0, "1": 1, "false": 0, "true": 1}
_Line = tuple[int, str]


def parse_dense(text: str, path: FilePath) -> list[csr_matrix]:
    """One matrix, or ``H_X`` and ``H_Z`` if both stand in the file under those headings."""
    headings = [
        (number, match[1].upper())
        for number, line in enumerate(text.split("\n"), start=1)
        if (match := _HEADING.fullmatch(line))
    ]
    lines = [line for line in content_lines(text) if not _HEADING.fullmatch(line[1])]
    if len(headings) < 2:
        return [_matrix(lines, path)]
    (first, pauli), (second, other) = headings[:2]
    if pauli == other or len(headings) > 2:
        line = second if pauli == other else headings[2][0]
        raise file_error(path, line, "a file holds one H_X and one H_Z, but a heading is repeated")
    if stray := [number for number, content in lines if number < first and not _is_title(content)]:
        raise file_error(path, stray[0], "this row stands above both headings, H_X and H_Z")
    matrices = {
        pauli: _matrix([line for line in lines if first < line[0] < second], path),
        other: _matrix([line for line in lines if second < line[0]], path),
    }
    return [matrices["X"], matrices["Z"]]


def dense_text(matrix: csr_matrix, separator: str) -> str:
    check_dense_size(*matrix.shape)
    if matrix.shape[0] == 0:
        raise ValueError("dense text cannot hold a matrix with no rows; use .json or .mtx")
    characters = np.full((matrix.shape[0], 2 * matrix.shape[1]), ord(separator), dtype=np.uint8)
    characters[:, ::2] = matrix.toarray() + ord("0")
    characters[:, -1] = ord("\n")
    return characters.tobytes().decode()


def _matrix(lines: list[_Line], path: FilePath) -> csr_matrix:
    rows = [
        (number, part, cells)
        for number, content in _unwrapped(lines)
        for part in _NEXT_ROW.split(content)
        if (cells := _cells(part))
    ]
    start, header = 0, []
    while start < len(rows) and _is_header(*rows[start][1:], len(rows[-1][2])):
        start, header = start + 1, rows[start][2]
    if start == len(rows):
        raise file_error(path, None, "found no rows of 0s and 1s")
    # A header whose first cell is empty stands over a column of row labels, as pandas writes it.
    labels = int(header[:1] == [""] and len(header) == len(rows[start][2]))
    supports: list[list[int]] = []
    for number, _, cells in rows[start:]:
        with blaming(path, number):
            bits = _bits(cells[labels:])
            check_code_size(len(bits), len(supports) + 1)
        if not supports:
            width = len(bits)
        elif len(bits) != width:
            problem = f"this row has {len(bits)} entries, but line {rows[start][0]} has {width}"
            raise file_error(path, number, problem)
        supports.append([column for column, bit in enumerate(bits) if bit])
    return matrix_from_supports(supports, width)


def _unwrapped(lines: list[_Line]) -> list[_Line]:
    """Join a row that runs over several lines inside inner brackets, as NumPy and GAP print it."""
    rows: list[tuple[int, list[str]]] = []
    depth = 0
    for number, content in lines:
        if depth == 2:
            rows[-1][1].append(content)
        else:
            rows.append((number, [content]))
        depth += content.count("[") - content.count("]")
    return [(number, " ".join(parts)) for number, parts in rows]


def _cells(row: str) -> list[str]:
    """Split at the row's own separator. Empty cells are kept, except at the end."""
    row = re.sub(r"""[][(){}"']""", "", row).strip(" ").rstrip(",;\t ")
    for separator in ";\t":
        if separator in row:
            return [cell.strip().replace(",", ".") for cell in row.split(separator)]
    return [cell.strip() for cell in row.split(",")] if "," in row else row.split()


def _bits(cells: list[str]) -> list[int]:
    if len(cells) == 1 and not cells[0].strip("01"):
        cells = list(cells[0])
    bits = []
    for column, cell in enumerate(cells, start=1):
        bit = _BITS[cell.lower()] if cell.lower() in _BITS else whole_number(cell)
        if bit is None or bit not in (0, 1):
            raise ValueError(f"entry {column} is {quoted(cell) if cell else 'empty'}, not 0 or 1")
        bits.append(bit)
    return bits


def _is_header(row: str, cells: list[str], width: int) -> bool:
    """Whether to skip a line above the matrix. A full row with a 0 or 1 is a row with slips."""
    is_damaged_row = len(cells) == width > 1 and bool({"0", "1"} & set(cells))
    return _counts_columns(cells) or (_is_title(row) and not is_damaged_row)


def _is_title(row: str) -> bool:
    """Whether this is words. A row with a slip in it is mostly 0s and 1s, and must be refused."""
    marks = re.sub(r"(?i)true|false|e[+-]0+", "0", row)
    letters = sum(map(str.isalpha, marks))
    return letters > 0 and letters >= marks.count("0") + marks.count("1") or _names_columns(row)


def _names_columns(row: str) -> bool:
    cells = [cell for cell in _cells(row) if cell]
    return len(cells) > 1 and all(re.fullmatch(r"[^\W\d]+ ?[0-9]+", cell) for cell in cells)


def _counts_columns(cells: list[str]) -> bool:
    """Whether this is the header 0, 1, 2, ... or 1, 2, 3, ..., and so no row of the matrix."""
    numbers = cells[1:] if cells[0] == "" else cells
    counts = ([str(first + i) for i in range(len(numbers))] for first in (0, 1))
    return numbers in counts and (cells[0] == "" or "2" in numbers) and len(cells) > 2
