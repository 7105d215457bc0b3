"""Some rows of a lazy column. The expected values are those of the whole column."""

import random
import tracemalloc

import numpy as np
import pytest

from oracle.compare.selection import Selection
from oracle.readers.reading import read_bytes, read_file
from oracle.readers.table import Column, in_spans

NAMES = ["calculix/binary.frd", "calculix/dt0.4.frd", "vtk/steps.pvd"]
NAMES += ["exodus/classic.e", "exodus/hdf5.e"]


def columns(path):
    return [column for table in read_file(path).tables for column in table.columns]


@pytest.mark.parametrize("name", NAMES)
def test_pieces_and_picked_rows_are_those_of_the_whole(files, name, monkeypatch):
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


def test_one_node_of_a_long_run_is_chosen_in_less_memory_than_a_column():
    nodes, steps = 1000, 1000

    def block(values):
        return np.rec.fromarrays([np.arange(1, nodes + 1), *values], "<i4" + ",<f4" * len(values))

    data = f"    1C\n    2C{nodes:30}{2:38}\n".encode() + block([range(nodes)] * 3).tobytes()
    head = "  100CL{0:5}{0:12.5E}{1:12}{2:22}{0:5}{3:12}\n -4  T           1    1\n -5  T\n"
    data += b"".join(
        head.format(n, nodes, 0, 2).encode() + block([np.arange(nodes) + n]).tobytes()
        for n in range(steps)
    )
    output = read_bytes(data + b" 9999\n", "run")
    (table,) = output.tables
    tracemalloc.start()
    rows = Selection(output, None, {"node": "8"}).rows(table)
    values = table.columns[-1].at(rows)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert values.tolist() == list(range(7, 7 + steps))
    assert peak < 8 * len(table)
