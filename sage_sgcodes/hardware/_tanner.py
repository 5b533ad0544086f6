"""The Tanner graph, its nodes numbered as data qubits, then X checks, then Z checks."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_matrix, vstack

from ._arrays import Integers


@dataclass(frozen=True, eq=False)
class TannerGraph:
    """``edges`` has one row ``(check, qubit)`` for each 1 of ``H_X``, then of ``H_Z``."""

    qubits: int
    x_checks: int
    z_checks: int
    edges: Integers

    @staticmethod
    def of(h_x: csr_matrix, h_z: csr_matrix) -> TannerGraph:
        entries = vstack([h_x, h_z], format="csr").tocoo()
        edges = np.column_stack([entries.row + h_x.shape[1], entries.col]).astype(np.int64)
        return TannerGraph(h_x.shape[1], h_x.shape[0], h_z.shape[0], edges)

    @property
    def size(self) -> int:
        return self.qubits + self.x_checks + self.z_checks

    def kinds(self) -> dict[str, slice]:
        first_z = self.qubits + self.x_checks
        return {
            "data qubit": slice(0, self.qubits),
            "X check": slice(self.qubits, first_z),
            "Z check": slice(first_z, self.size),
        }
