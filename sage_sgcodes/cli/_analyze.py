"""Report a pair's topological order and anyons, and its exact [[n,k,d]] on a torus."""

from __future__ import annotations

import argparse
from collections.abc import Mapping
from typing import TYPE_CHECKING

from ._distance_report import add_distance_arguments, check_distance_arguments
from ._options import (
    BAD_INPUT,
    add_code_arguments,
    check_code_arguments,
    complain,
    emit,
    group_of_pair,
)

if TYPE_CHECKING:
    from .._core.torus import Torus
    from ._analysis import Subject


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_code_arguments(parser)
    parser.add_argument(
        "--table",
        metavar="FILE",
        help="analyse each row of a CSV file with the columns f, h and, if wanted, torus (or Lx "
        "and Ly, or a1 and a2), group and kind; the options above fill its empty cells",
    )
    parser.add_argument(
        "--finite-only", action="store_true", help="skip the algebra of the infinite lattice"
    )
    add_distance_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    from .._core.torus import Torus
    from ..formats._files import read_stored_code
    from ._analysis import Analysis, Subject

    check_distance_arguments(arguments)
    torus = None if arguments.torus is None else Torus.of(arguments.torus)
    if arguments.table is not None:
        return _run_table(arguments, torus)
    check_code_arguments(arguments)
    if arguments.file is not None:
        subject = Subject.stored_in(read_stored_code(*arguments.file))
    else:
        subject = _subject({"f": arguments.f, "h": arguments.h}, arguments, torus)
    analysis = Analysis.of(subject, arguments)
    emit(arguments, analysis.data(), analysis.text())
    if analysis.interrupted:
        raise KeyboardInterrupt
    if analysis.error:
        raise ValueError(analysis.error)
    return 0


def _run_table(arguments: argparse.Namespace, torus: Torus | None) -> int:
    from .._core.progress import progress_bar
    from ..formats._tables import read_table
    from ..formats._text import file_error
    from ._analysis import Analysis

    if arguments.f is not None or arguments.file is not None:
        raise ValueError("--table holds the codes; drop F, H and --file")
    rows = read_table(arguments.table, ["f", "h"])
    status, subjects = 0, {}
    for line, row in rows:
        try:
            subjects[line] = _subject(row, arguments, torus)
        except (TypeError, ValueError) as error:
            complain(file_error(arguments.table, line, str(error)))
            status = BAD_INPUT
    with progress_bar("rows", total=len(subjects)) as bar:
        for line, subject in subjects.items():
            analysis = Analysis.of(subject, arguments)
            bar.clear()
            emit(arguments, {"line": line, **analysis.data()}, f"line {line}: {analysis.summary()}")
            if analysis.interrupted:
                raise KeyboardInterrupt
            if analysis.error:
                complain(file_error(arguments.table, line, analysis.error))
                status = BAD_INPUT
            bar.update()
    return status


def _subject(row: Mapping[str, str], arguments: argparse.Namespace, torus: Torus | None) -> Subject:
    """The pair of a table's row, with the command line's options for what the row leaves out."""
    from .._core.affine import transpose_terms
    from .._core.parsing import parse_terms
    from ..formats._pair_table import group_of_row, kind_of_row, torus_of_row
    from ._analysis import Subject

    for name in "fh":
        if not row[name].strip():
            raise ValueError(f"{name} is empty; write 0 for an element with no terms")
    torus, kind = torus_of_row(row) or torus, kind_of_row(row)
    is_two_block = kind == "two-block" if kind else arguments.two_block
    if torus is None and (is_two_block or arguments.finite_only):
        raise ValueError("a finite code needs its torus, such as --torus 12x6")
    group = group_of_pair(row["f"], row["h"], group_of_row(row) or arguments.group, torus)
    f, h = parse_terms(row["f"], group), parse_terms(row["h"], group)
    return Subject(group, (transpose_terms(f), transpose_terms(h), h, f), torus, is_two_block)
