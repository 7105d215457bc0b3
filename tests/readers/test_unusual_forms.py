"""Less usual forms that the solvers write. Expected values are read off the lines in each test."""

import pytest

from oracle.errors import InputError
from tests.readers.writers import NATIVE, names, read, rows


def test_code_aster_labels_with_blanks():
    block = (
        "#DEBUT_TABLE\n INTITULE     NOEUD    INST         DX\n"
        " top face     N1        0.00000E+00 -1.00000E+00\n"
        " side         N2        5.00000E-01  2.00000E+00\n#FIN_TABLE\n"
    )
    output = read(block + block.replace("DX", "DY"))
    assert [names(table)[2:] for table in output.tables] == [["INST", "DX"], ["INST", "DY"]]
    assert [row[2:] for row in rows(output.tables[1])] == [[0, -1], [0.5, 2]]
    assert (output.tables[1].place(1), output.warnings) == ("line 9", [])


@pytest.mark.parametrize("time", ["t", "Time", "Temps"])
@pytest.mark.parametrize("gap", [" ", "   "])
def test_comsol_numbered_solutions(time, gap):
    header = f"% X    u (m) @ 1: {time}=0 s, T=300{gap}u (m) @ 2: {time}=10 s, T=300"
    (table,) = read(f"% Model: a.mph\n{header}\n7 1.5 2.5\n").tables
    assert names(table) == ["time", "T", "X", "u (m)"]
    assert rows(table) == [[0, 300, 7, 1.5], [10, 300, 7, 2.5]]


def test_comsol_time_in_another_language():
    (table,) = read("% Model: a.mph\n% T (K)    Zeit (h)\n300 1.5\n").tables
    assert table.time_column == "Zeit (h)"


@pytest.mark.parametrize("mark", ["2 column", "2column", "2nd column", "column 2"])
@pytest.mark.parametrize("gap", [" ", ","])
def test_mtest_wordings(mark, gap):
    (table,) = read(f"# first column: time\n# {mark}: energy\n0{gap}1\n1{gap}2\n").tables
    assert (names(table), rows(table)) == (["time", "energy"], [[0, 1], [1, 2]])


def test_moose_in_scientific_notation():
    assert read("time,a\n0.000e+00,0.000e+00\n1.000e+00,2.000e+00\n").reader == "moose"


@pytest.mark.parametrize("reader", ["abaqus", "ansys", "calculix", "mtest", "oofem"])
def test_a_listing_pasted_with_hard_spaces(reader):
    written = [[0.5, 1.5, -2.5], [1.5, 2.5, 3.5]]
    output = read(NATIVE[reader](written).replace(" ", "\xa0"))
    assert (output.reader, rows(output.tables[0])) == (reader, written)


def test_exponents_that_a_spreadsheet_left_with_their_point():
    (table,) = read("t;a;b\n0,5;2.5e-05;1.5e-07\n1\xa0000,5;3.5e-05;2.5e-07\n").tables
    assert rows(table) == [[0.5, 2.5e-5, 1.5e-7], [1000.5, 3.5e-5, 2.5e-7]]


@pytest.mark.parametrize("above", ["// run 1", "```json"])
def test_json_below_other_text_is_not_read_as_delimited(above):
    with pytest.raises(InputError, match="line 1: not valid JSON"):
        read(above + '\n{"t": [0, 1, 2], "s": [3, 4, 5]}')
