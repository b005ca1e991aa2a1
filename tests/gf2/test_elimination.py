import random

import numpy as np
import pytest

from pyzx_pauliflow.gf2 import bits, echelon
from pyzx_pauliflow.gf2.sparse import SparseSystem

from ..oracles import rank


def random_matrix(seed, rows, columns, density):
    return (np.random.default_rng(seed).random((rows, columns)) < density).astype(np.uint8)


def as_rows(matrix):
    return [int("0" + "".join(map(str, row[::-1])), 2) for row in matrix]


@pytest.mark.parametrize("shape", [(0, 3), (3, 0), (5, 9), (70, 130), (600, 65)])
def test_transpose_and_multiply_agree_with_numpy(shape):
    left, right = random_matrix(1, *shape, 0.5), random_matrix(2, shape[1], 77, 0.5)
    assert bits.transpose(as_rows(left), shape[1]) == as_rows(left.T)
    assert bits.multiply(as_rows(left), as_rows(right)) == as_rows(left.astype(int) @ right % 2)


@pytest.mark.parametrize("dense_from", [1, 10**9], ids=["kernel", "integers"])
def test_row_reduction_records_how_it_reached_reduced_form(monkeypatch, dense_from):
    monkeypatch.setattr(echelon, "DENSE_FROM", dense_from)
    for seed in range(40):
        draw = random.Random(seed)
        height, width = draw.randint(1, 150), draw.randint(1, 150)
        matrix = random_matrix(seed, height, width, draw.choice([0.02, 0.1, 0.5]))
        pivots, null = echelon.row_reduce(as_rows(np.hstack([matrix, np.eye(height, dtype=np.uint8)])), width)
        result = bits.to_array([*pivots.values(), *null], width + height).astype(int)
        reduced, transform = result[:, :width], result[:, width:]
        assert len(pivots) == rank(matrix) and rank(transform) == height
        assert (transform @ matrix % 2 == reduced).all()
        assert (reduced[:, list(pivots)] == np.eye(height)[:, : len(pivots)]).all()
        assert not reduced[len(pivots) :].any()


def test_sparse_systems_solve_or_show_a_dependency():
    solved = 0
    for seed in range(300):
        draw = random.Random(seed)
        height = draw.choice([3, 8, 20, 80])
        width = height + draw.randint(0, 6)
        matrix = random_matrix(seed, height, width, draw.choice([3 / height, 6 / height, 0.5])).astype(int)
        system = SparseSystem({i: row.nonzero()[0].tolist() for i, row in enumerate(matrix)}, range(width), width)
        kernel = bits.to_array(system.kernel(), system.nullity)
        assert rank(kernel) == system.nullity == width - rank(matrix) and not (matrix @ kernel % 2).any()
        if dependent := system.dependent_rows():
            assert not (matrix[dependent].sum(axis=0) % 2).any()
        else:
            inverse = bits.to_array(system.solve([1 << i for i in range(height)] + [0] * 6), height)
            assert (matrix @ inverse % 2 == np.eye(height)).all()
            solved += 1
    assert 50 < solved < 280
