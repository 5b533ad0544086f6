"""Seeded random CSS codes, and their distance by brute force. Nothing here uses the kernel."""

import numpy as np


def as_integers(matrix):
    return [sum(1 << int(q) for q in np.flatnonzero(row)) for row in matrix]


def reduce_by(basis, vector):
    for row in basis:
        vector = min(vector, vector ^ row)
    return vector


def span_basis(vectors):
    basis = []
    for vector in vectors:
        if vector := reduce_by(basis, vector):
            basis = sorted([*basis, vector], reverse=True)
    return basis


def null_basis(matrix):
    """Integers whose bits are the null vectors, from eliminating (column | unit vector)."""
    length = matrix.shape[1]
    tagged = [column << length | 1 << q for q, column in enumerate(as_integers(matrix.T))]
    return [vector for vector in span_basis(tagged) if vector < 1 << length]


def as_matrix(vectors, length):
    rows = [[vector >> q & 1 for q in range(length)] for vector in vectors]
    return np.array(rows, dtype=np.uint8).reshape(len(vectors), length)


def brute_force_distance(checks, stabilizers):
    """The least weight in the kernel of ``checks`` outside the span of ``stabilizers``."""
    trivial = span_basis(as_integers(stabilizers))
    logical = span_basis(reduce_by(trivial, vector) for vector in null_basis(checks))
    words = np.zeros(1, dtype=np.uint64)
    for vector in trivial + logical:
        words = np.concatenate([words, words ^ np.uint64(vector)])
    weights = np.unpackbits(words[2 ** len(trivial) :].view(np.uint8)).reshape(-1, 64).sum(axis=1)
    return int(weights.min()) if logical else None


def is_logical(support, checks, stabilizers):
    vector = sum(1 << qubit for qubit in support)
    silent = all((vector & row).bit_count() % 2 == 0 for row in as_integers(checks))
    return silent and reduce_by(span_basis(as_integers(stabilizers)), vector) != 0


def irregular_code(rng):
    """Rows of any weight, with empty and repeated rows and columns thrown in."""
    length = int(rng.integers(4, 25))
    h_x = rng.random((rng.integers(length // 3, length // 2 + 2), length)) < rng.uniform(0.15, 0.5)
    h_x = h_x.astype(np.uint8)
    if rng.random() < 0.15:
        h_x[:, 0] = rng.choice([0 * h_x[:, 1], h_x[:, 1]])
    null = as_matrix(null_basis(h_x), length)
    h_z = rng.integers(0, 2, (max(len(null) - rng.integers(1, 3), 0), len(null))) @ null % 2
    padded = [np.vstack([h, h[:1], np.zeros((1, length))]) for h in (h_x, h_z)]
    return tuple(h.astype(np.uint8) for h in padded)


def bicycle_code(rng):
    """A two-block code on a small abelian group, so with many symmetries."""
    a, b = [(7, 1), (9, 1), (3, 3), (6, 2), (15, 1), (4, 4), (14, 1), (6, 3)][rng.integers(8)]

    def block():
        cells = rng.choice(a * b, rng.integers(2, 6), replace=False)
        shifts = [
            np.kron(np.roll(np.eye(a), c // b, 0), np.roll(np.eye(b), c % b, 0)) for c in cells
        ]
        return sum(shifts).astype(np.uint8)

    f, h = block(), block()
    return np.hstack([f.T, h.T]), np.hstack([h, f])


def product_code(first, second):
    """The hypergraph product of two classical codes."""
    (m1, n1), (m2, n2) = first.shape, second.shape
    h_x = np.hstack([np.kron(first, np.eye(n2)), np.kron(np.eye(m1), second.T)])
    h_z = np.hstack([np.kron(np.eye(n1), second), np.kron(first.T, np.eye(m2))])
    return h_x.astype(np.uint8), h_z.astype(np.uint8)


def repetition_checks(length):
    return (np.eye(length - 1, length) + np.eye(length - 1, length, 1)).astype(np.uint8)


def small_codes(seed, count):
    """Yield ``(H_X, H_Z, d_X, d_Z)`` for codes with k > 0."""
    rng = np.random.default_rng(seed)
    while count:
        h_x, h_z = (irregular_code if count % 2 else bicycle_code)(rng)
        if max(len(null_basis(h)) for h in (h_x, h_z)) > 20:
            continue
        if d_x := brute_force_distance(h_z, h_x):
            count -= 1
            yield h_x, h_z, d_x, brute_force_distance(h_x, h_z)
