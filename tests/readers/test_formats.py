"""What is special to each format. Expected values are read off the lines in each test."""

import datetime

import numpy as np
import pytest

from oracle.errors import InputError
from tests.readers.writers import NATIVE, names, read, rows, saved, workbook

CALCULIX = """
     E I G E N V A L U E   O U T P U T

      1   0.1000000E+05   0.1000000E+03

                        S T E P       1

 equivalent plastic strain (elem, integ.pnt.,pe)for set EALL and time  0.1000000E+01

         1   1  1.000000E-03 OR1
         1   2  2.000000-103 OR1

 displacements (vx,vy,vz) for set TIP and time  0.1000000E+01

        12  1.000000E+00 -2.000000E+00  3.000000E+00 L

 temperatures for set TIP and time  0.1000000E+01

        12  2.930000E+02

 heat flux (elem, integ.pnt.,qx,qy,qz) for setEALL and time  0.1000000E+01

         1   1  1.000000E+00  2.000000E+00  3.000000E+00

 contact stress (slave element+face,press,tang1,tang2) for all contact elements and time 0.1E+01

         7   2  1.000000E+00  2.000000E+00  3.000000E+00

 total contact spring energy for time  0.1000000E+01

        5.000000E+00

 equivalent plastic strain (elem, integ.pnt.,pe)for set EALL and time  0.2000000E+01

         1   1  3.000000E-0"""


def test_calculix_blocks():
    output = read(CALCULIX)
    assert {table.title: (names(table)[1:], rows(table)) for table in output.tables} == {
        "equivalent plastic strain for set EALL": (
            ["elem", "integ.pnt.", "pe"],
            [[1, 1, 1, 1e-3], [1, 1, 2, 2e-103], [2, 1, 1, None]],
        ),
        "displacements for set TIP": (["node", "vx", "vy", "vz"], [[1, 12, 1, -2, 3]]),
        "temperatures for set TIP": (["node", "temperatures"], [[1, 12, 293]]),
        "heat flux for set EALL": (["elem", "integ.pnt.", "qx", "qy", "qz"], [[1, 1, 1, 1, 2, 3]]),
        "contact stress": (
            ["slave element", "face", "press", "tang1", "tang2"],
            [[1, 7, 2, 1, 2, 3]],
        ),
        "total contact spring energy": (["total contact spring energy"], [[1, 5]]),
    }
    assert [note.split(":")[0] for note in output.warnings] == ["line 2", "line 35", "line 33"]


def test_abaqus_wrapped_names_and_summaries():
    output = read("""
                            S:S11 PI: PART-1-1  U:U2 PI: PART-1-
                  X             E: 1 IP:              1 N:
                                    1                   5

                0.               100.                 NoValue
              500.E-03            90.5               -0.

  MINIMUM                         90.5               -0.
   AT X =                        500.E-03           500.E-03
  TOTAL       500.E-03           190.5                0.


                  X             my curve

                0.                 1.
""")
    first, second = output.tables
    assert names(first) == ["X", "S:S11 PI: PART-1-1 E: 1 IP: 1", "U:U2 PI: PART-1-1 N: 5"]
    assert rows(first) == [[0, 100, None], [0.5, 90.5, 0]]
    assert first.columns[1].aliases == ("S11",)
    assert (names(second), rows(second)) == (["X", "my curve"], [[0, 1]])
    assert "summary" in output.warnings[0]


def test_ansys_listings_with_default_names():
    listing = """
          ***** MAPDL POST26 VARIABLE LISTING *****

    TIME           2 UX          3 UX
                  UX            UX
  0.50000       0.100000E-02 -0.200000E-02
   1.0000       0.300000E-02 -0.400000E-02
"""
    tables = read(listing * 2 + "\n EXIT AT CP = 1.5\n    1   0.5   0.7\n").tables
    assert [(names(table), rows(table)) for table in tables] == 2 * [
        (["TIME", "2 UX", "3 UX"], [[0.5, 1e-3, -2e-3], [1, 3e-3, -4e-3]])
    ]


@pytest.mark.parametrize(
    "body",
    [
        "% X,u (m) @ t=0,s (Pa) @ t=0,u (m) @ t=0.5,s (Pa) @ t=0.5\n7,1,2,3,NaN\n",
        "% X      u (m) @ t=0 s (Pa) @ t=0 u (m) @ t=0.5 s (Pa) @ t=0.5\n7   1   2   3   NaN\n",
    ],
)
def test_comsol_times_in_column_names_become_rows(body):
    (table,) = read("% Model:  bar.mph\n% Nodes:  1\n" + body).tables
    assert (names(table), table.time_column) == (["time", "X", "u (m)", "s (Pa)"], "time")
    assert rows(table) == [[0, 7, 1, 2], [0.5, 7, 3, None]]


def test_comsol_points_sweeps_and_repeated_times():
    (table,) = read(
        "% Version,COMSOL 6\n% X,u @ t=0, p=5,u @ t=0, p=5,u @ t=1, p=5\n7,1,2,3\n8,4,5,6\n"
    ).tables
    assert names(table) == ["time", "p", "point", "X", "u"]
    assert [row[:3:2] + row[4:] for row in rows(table)] == [
        *([0, 1, 1], [0, 2, 4], [0, 1, 2], [0, 2, 5], [1, 1, 3], [1, 2, 6])
    ]


def test_comsol_names_with_commas_and_blanks():
    name = "Stress tensor, x component (N/m^2), Point: (0,0)"
    for gap in (",", "     "):
        (table,) = read(f"% Version: COMSOL 6\n% Time (h){gap}{name}\n0{gap}1.5\n").tables
        assert [(c.name, c.unit) for c in table.columns] == [("Time (h)", "h"), (name, "N/m^2")]
    with pytest.raises(InputError, match="export a spreadsheet"):
        read("% Version: COMSOL 6\n% Coordinates\n0 1\n% Data\n5\n")


@pytest.mark.parametrize("gap", ["   ", ",", ";"])
def test_code_aster_types_text_columns_and_empty_cells(gap):
    block = "#DEBUT_TABLE\n#TITRE Bar {}\nNOEUD NUME_ORDRE INST DX\nK8 I R R\n".replace(
        " ", gap
    ) + "N5 0 0.00000E+00 -\nN5 1 5.00000E-01 1.00000E-03\n#FIN_TABLE\n".replace(" ", gap)
    output = read(block.format("A") + block.format("B"))
    assert (output.reader, [table.title[-1] for table in output.tables]) == (
        "code-aster",
        ["A", "B"],
    )
    for table in output.tables:
        assert (names(table), table.time_column) == (["NOEUD", "NUME_ORDRE", "INST", "DX"], "INST")
        assert rows(table) == [[None, 0, 0, None], [None, 1, 0.5, 1e-3]]


def test_ls_prepost_curves():
    pairs = " 0.0e+00 1.0e+02\n 1.0e+00 9.0e+01\n"
    output = read(f"    2\n{pairs}    3\n{pairs}")
    assert [rows(table) for table in output.tables] == 2 * [[[0, 100], [1, 90]]]
    assert output.warnings == ["line 4: the curve should have 3 points, but has 2"]
    curve = f"17 #pts=2\n* Minval= 9.0e+01 at time= 1.0\n* Maxval= 1.0e+02\n{pairs}endcurve\n"
    (table,) = read(f"Curveplot\nBar\nTime\nX-stress\nElement no.\n{curve}").tables
    assert (names(table), table.title, table.time_column) == (["Time", "X-stress"], "17", "Time")
    assert rows(table) == [[0, 100], [1, 90]]


def test_moose_declares_its_time():
    output = read("time,creep,stress\n0,0,0\n1,1e-3,100\n")
    assert (output.reader, output.tables[0].time_column) == ("moose", "time")


def test_old_mtest_components_get_their_symbols():
    kinds = ["driving variables"] * 6 + ["thermodynamic forces"] * 6
    head = "".join(
        f"# {i + 2} column : {i % 6 + 1}th component of the {kind}\n"
        for i, kind in enumerate(kinds)
    )
    output = read(f"# first column : time\n{head}0 1 0 0 0 0 0 5 0 0 7 0 0\n")
    assert [output.tables[0].columns[i].aliases for i in (1, 7, 10)] == [
        ("EXX",),
        ("SXX",),
        ("SXY",),
    ]
    assert output.warnings == ["MTest writes shear components times √2: SXY"]


def test_opensees_xml_that_is_unclosed_and_hides_its_time():
    output = read(
        '<OpenSees>\n<ElementOutput eleTag="4"><GaussPoint number="2">\n'
        "<ResponseType>sigma11</ResponseType></GaussPoint></ElementOutput>\n<Data>\n0 5\n1 6\n"
    )
    (table,) = output.tables
    assert (names(table), table.time_column) == (["time", "element 4 point 2 sigma11"], "time")
    assert (rows(table), list(table.lines), len(output.warnings)) == ([[0, 5], [1, 6]], [5, 6], 2)


def test_oofem_elements_and_reactions():
    step = """
Output for time {}, solution step number 1
DofManager output:
Node     3 (   1):
  dof 1   d  1.0e-01 v  2.0e-01
Element output:
element 7 (   1) :
  GP  1.2  :  strains  +1.0e-03 +0.0e+00
              stresses {} +0.0e+00
status {{ kappa 0.5, damage 0.25 }}
beam element 8 (   2) :
  local end forces  1.0e+00 -2.0e+00
\tR E A C T I O N S  O U T P U T:
\tNode   3 iDof  1 reaction -5.0e+00    [bc-id: 1]
"""
    tables = read(step.format("1.000e+00", "+1.0e+02") + step.format("2.000e+00", "oops")).tables
    found = {table.title: table for table in tables}
    assert names(found["nodes"]) == ["time", "node 3 dof 1", "node 3 dof 1 v"]
    assert rows(found["stresses"]) == [[1, 7, 1, 2, 100, 0], [2, 7, 1, 2, None, 0]]
    assert rows(found["damage"])[1] == [2, 7, 1, 2, 0.25]
    assert rows(found["local end forces"])[1] == [2, 8, 1, -2]
    assert rows(found["reactions"])[1] == [2, 3, 1, -5]


def test_json_keeps_digits_and_marks_gaps():
    digits = "0.123456789012345678901234567890"
    output = read(f'{{"v": 2, "t": [0, 1, 2], "s": [{digits}, NaN]}}', keep_text=True)
    assert output.tables[0].columns[1].text == [digits, "", ""]
    assert output.tables[0].columns[1].faults == {1: "NaN", 2: ""}
    assert (output.tables[0].place(1), len(output.warnings)) == ("row 2", 2)


def test_json_records_with_tensors_and_strings():
    (table,) = read('{"rows": [{"t": "4", "s": [1, true], "e": {"xx": 3}}]}').tables
    assert (names(table), rows(table)) == (["t", "s.1", "s.2", "e.xx"], [[4, 1, None, 3]])


def test_json_arrays_one_level_below_their_time():
    (table,) = read('{"time": [0, 1], "results": {"stress": [5, 6]}}').tables
    assert (names(table), rows(table)) == (["time", "results.stress"], [[0, 5], [1, 6]])
    assert table.columns[1].aliases == ("stress",)


def test_numpy_shapes():
    t = np.arange(9.0)
    wanted = np.column_stack([t, -t]).tolist()
    for array in (np.array(wanted), np.asfortranarray(wanted, np.float32), np.array([t, -t])):
        (table,) = read(saved(np.save, array)).tables
        assert (names(table), rows(table)) == (["#1", "#2"], wanted)
    output = read(saved(np.savez, t=[0, 1], s=[[1, np.inf], [3, 4]], E=2e5, z=[1j, 2j]))
    assert names(output.tables[0]) == ["t", "s.1", "s.2"]
    assert (rows(output.tables[0]), len(output.warnings)) == ([[0, 1, None], [1, 3, 4]], 2)


def test_workbook_sheets():
    day = datetime.date(2020, 1, 2)
    output = read(
        workbook(
            ("Notes", [["nothing here"]]),
            ("Mixed", [[None, "t", "s"], [None, 0, 1.234], [None, 1, "=A1"], [None, 2, day]]),
            ("Text", [["t", "s"], ["0", "1,5"]]),
            ("Pasted", [["t,s"], ["0,1.5"]]),
        )
    )
    assert {table.title: rows(table) for table in output.tables} == {
        "Mixed": [[0, 1.234], [1, None], [2, None]],
        "Text": [[0, 1.5]],
        "Pasted": [[0, 1.5]],
    }
    assert output.warnings == ["sheet 'Notes', skipped: no numbers"]


@pytest.mark.parametrize(
    ("reader", "word", "damaged"), [("oofem", "for time", "fo time"), ("calculix", "and", "an")]
)
@pytest.mark.parametrize("step", [0, 1])
def test_values_whose_time_is_lost_are_refused(reader, word, damaged, step):
    pieces = NATIVE[reader]([[t + 0.5, 1.5, 2.5] for t in range(3)]).split(word)
    with pytest.raises(InputError, match="run, line"):
        read(word.join(pieces[: step + 1]) + damaged + word.join(pieces[step + 1 :]))


def test_comsol_csv_saved_again_by_a_spreadsheet():
    (table,) = read('"% Model";"a.mph";\n"% Time (s)";"Stress";" x (Pa)"\n0;1,5;\n').tables
    assert (names(table), rows(table)) == (["Time (s)", "Stress, x (Pa)"], [[0, 1.5]])
