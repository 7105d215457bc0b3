"""Some rows of a lazy column. The expected values are those of the whole column."""

import random

import numpy as np
import pytest

from oracle.readers.reading import read_file
from oracle.readers.table import Column, in_spans
from tests.outside import need_package

NAMES = ["calculix/binary.frd", "calculix/dt0.4.frd", "vtk/steps.pvd"]
NAMES += ["exodus/classic.e", "exodus/hdf5.e"]


def columns(path):
    return [column for table in read_file(path).tables for column in table.columns]


@pytest.mark.parametrize("name", NAMES)
def test_pieces_and_picked_rows_are_those_of_the_whole(files, name, monkeypatch):
    if "hdf5" in name:
        need_package("h5py")
    monkeypatch.setattr("oracle.readers.fields.stack._WINDOW_ROWS", 11)
    monkeypatch.setattr("oracle.readers.table._PIECE_ROWS", 7)
    rng = random.Random(0)
    for lazy, whole in zip(columns(files / name), columns(files / name), strict=True):
        for size in (3, 13, 1000):
            pieces = lazy.pieces(in_spans(lazy.size, size))
            np.testing.assert_array_equal(np.hstack([p.values for p in pieces]), whole.values)
        for count in (0, 4, 9, 2):
            rows = np.array(rng.choices(range(lazy.size), k=count), np.intp)
            np.testing.assert_array_equal(lazy.at(rows), whole.values[rows])
        assert "values" not in vars(lazy)


def test_a_piece_has_the_faults_of_its_own_rows():
    column = Column("a", np.array([1, np.nan, 3, np.nan]), faults={1: "x", 3: "y"})
    assert [dict(piece.faults) for piece in column.pieces(in_spans(4, 3))] == [{1: "x"}, {0: "y"}]
    assert [column.cell(row) for row in (0, 3)] == [1, "y"]
