"""How the files of ``H_X`` and ``H_Z`` are named when a format holds one matrix a file."""

from __future__ import annotations

import os
from pathlib import Path

from ._text import FilePath, as_path

_OTHER = dict(zip("XxZz", "ZzXx"))


def pair_names(path: FilePath) -> tuple[Path, Path]:
    """``code.mtx`` stands for ``code_X.mtx`` and ``code_Z.mtx``."""
    base = as_path(path)
    x, z = (base.parent / f"{base.stem}_{pauli}{base.suffix}" for pauli in "XZ")
    return x, z


def pairs_with(path: FilePath) -> list[tuple[Path, Path]]:
    """The existing pairs, X first, whose names differ in one X or Z and of which this is one."""
    own, pairs = as_path(path), []
    for position, letter in enumerate(own.stem):
        if letter in _OTHER:
            other = own.with_name(own.name[:position] + _OTHER[letter] + own.name[position + 1 :])
            if os.path.isfile(other):
                pairs.append((own, other) if letter in "Xx" else (other, own))
    return pairs
