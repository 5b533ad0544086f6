"""Prove the distance of the CSS codes in some files. This needs no Sage."""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING

from ._distance_report import FiniteReport, add_distance_arguments, check_distance_arguments
from ._options import BAD_INPUT, complain, emit

if TYPE_CHECKING:
    from ..formats._stored_code import StoredCode


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files",
        nargs="+",
        metavar="FILE",
        help="JSON, MatrixMarket, alist, NumPy, text or CSV; a file of one matrix goes with the "
        "file whose name has an X and a Z swapped, or else is H_X and the next file H_Z",
    )
    add_distance_arguments(parser)
    parser.add_argument(
        "--witness", action="store_true", help="print the lightest logical operators found"
    )


def run(arguments: argparse.Namespace) -> int:
    from ..formats._files import read_stored_codes

    check_distance_arguments(arguments)
    # Every file is read first, so that a broken one shows before hours of search, not after.
    results = read_stored_codes(arguments.files)
    status = 0
    for result in results:
        if isinstance(result, Exception):
            complain(result)
            status = BAD_INPUT
    for result in results:
        if not isinstance(result, Exception):
            status = max(status, _report(result, arguments))
    return status


def _report(stored: StoredCode, arguments: argparse.Namespace) -> int:
    name = " and ".join(stored.files)
    report = FiniteReport.of(stored, arguments)
    if report.k == 0:
        complain(f"{name}: the code has no logical qubits (k = 0), so it has no distance")
        return BAD_INPUT
    lines = [f"{name}: {report.text()}"]
    if arguments.witness:
        for pauli in "XZ":
            qubits = report.bounds[f"d_{pauli}"].witness
            lines.append(f"  logical {pauli} on qubits {' '.join(map(str, qubits))}")
    emit(arguments, {"files": stored.files, **report.data()}, "\n".join(lines))
    if report.interrupted:
        raise KeyboardInterrupt
    return 0
