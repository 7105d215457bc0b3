"""Listings whose time stands above each block.

The files in data/listings are CalculiX 2.20's and Code_Aster 18.1's, from the inputs beside them.
The other layouts follow each code's own output. Expected values are the written ones.
"""

import gzip
import random
import re
from pathlib import Path

import numpy as np
import pytest

import oracle
from oracle.errors import InputError
from oracle.readers import bulk, listing
from oracle.readers.building import TableBuilder
from oracle.readers.formats.calculix import repeats
from oracle.readers.reading import read_file
from tests.readers.test_bulk import outcome
from tests.readers.writers import as_saved, fortran, mutated, names, random_rows, read, rows

DATA = Path(__file__).parents[1] / "data" / "listings"


def abaqus(time, values, footnote="  "):
    body = "".join(
        f"{n:12}   1  {footnote}{fortran(a)}{fortran(b)}\n" for n, (a, b) in enumerate(values, 1)
    )
    return (
        "\n                 INCREMENT     1 SUMMARY\n\n"
        f" STEP TIME COMPLETED       0.500    ,  TOTAL TIME COMPLETED        {time:<9}\n\n"
        "   THE FOLLOWING TABLE IS PRINTED AT THE INTEGRATION POINTS FOR ELEMENT SET\n   BAR\n\n"
        "    ELEMENT  PT FOOT-       S11         E12\n                NOTE\n\n"
        + (body or "   ALL VALUES IN THIS TABLE ARE ZERO\n")
        + "\n MAXIMUM      1.000       2.000\n ELEMENT          1           1\n"
    )


def aster(time, values):
    return (
        "\n ------>\n CHAMP AUX NOEUDS DE NOM SYMBOLIQUE  SIGM_NOEU\n"
        f" NUMERO D'ORDRE: 1 INST: {fortran(time)}\n NOEUD          SIXX          SIXY\n"
    ) + "".join(f" {n:<8}{fortran(a)}{fortran(b)}\n" for n, (a, b) in enumerate(values, 1))


def calculix(time, values, label=""):
    return f"\n stresses (elem,sxx,sxy) for set BAR and time {fortran(time)}\n\n" + "".join(
        f"{n:10}{fortran(a)}{fortran(b)}{label}\n" for n, (a, b) in enumerate(values, 1)
    )


def febio(time, values, mark="*", gap=" "):
    return f"{mark}Step  = 1\n{mark}Time  = {time}\n{mark}Data  = sx;sxy\n" + "".join(
        f"{n}{gap}{a}{gap}{b}\n" for n, (a, b) in enumerate(values, 1)
    )


def febio_log(time, values):
    record = febio(time, values, "", ",")
    return f"\nData Record #1\n{'=' * 20}\n{record}\n------- converged at time : {time}\n1 of 9\n"


#: The reader, the writer of a block, and the column of the first value.
FORMS = {
    "abaqus": ("abaqus-dat", abaqus, "S11"),
    "abaqus, oriented": ("abaqus-dat", lambda t, v: abaqus(t, v, "OR"), "S11"),
    "aster": ("code-aster-listing", aster, "SIXX"),
    "calculix": ("calculix", calculix, "sxx"),
    "calculix, oriented": ("calculix", lambda t, v: calculix(t, v, " _shell_01  "), "sxx"),
    "febio": ("febio", febio, "sx"),
    "febio log": ("febio", febio_log, "sx"),
}


def written(form, seed, steps=4, places=3, **options):
    """The text, and its rows of time, place and two values."""
    values = [row[1:] for row in random_rows(seed, steps * places, **options)]
    blocks = [(step / 4, values[step * places :][:places]) for step in range(steps)]
    table = [[t, n, *pair] for t, block in blocks for n, pair in enumerate(block, 1)]
    return "".join(FORMS[form][1](*block) for block in blocks), table


def essentials(table):
    return [[*row[:2], *row[-2:]] for row in rows(table)]


@pytest.mark.parametrize("form", FORMS)
def test_a_listing_as_people_save_it(form):
    for seed in range(12):
        text, wanted = written(form, seed)
        output = read(as_saved(text, seed))
        (table,) = output.tables
        assert (output.reader, essentials(table)) == (FORMS[form][0], wanted)
        assert (table.time_column, table.key_columns[0]) == tuple(names(table)[:2])


@pytest.mark.parametrize("form", FORMS)
def test_a_listing_cut_anywhere_gives_no_wrong_number(form):
    text, wanted = written(form, 2, 4, 2, powers=(1, 7, -9, -30))
    for end in range(len(text) * 3 // 4, len(text), 2):
        try:
            (table,) = read(text[:end]).tables
        except InputError:
            continue
        assert len(table) >= 4
        for got, right in zip(essentials(table), wanted, strict=False):
            assert all(a in (None, b) for a, b in zip(got, right, strict=True)), text[:end]


@pytest.mark.parametrize("form", FORMS)
def test_a_mutated_listing_reads_alike_in_bulk_or_gives_one_line(form, monkeypatch):
    rng = random.Random(form)
    clean = written(form, 1, 4, 12)[0].encode()
    for data in [clean, *(mutated(clean, rng) for _ in range(15))]:
        slowly = outcome(data)
        assert not isinstance(slowly, str) or (slowly.startswith("run") and slowly.isprintable())
        with monkeypatch.context() as patch:
            patch.setattr(bulk, "SMALLEST_FILE", 0)
            patch.setattr(listing, "_BATCH", rng.choice([100, 1000, 10000]))
            assert outcome(data) == slowly, data


@pytest.mark.parametrize("form", FORMS)
def test_a_listing_that_is_cut_or_has_a_bad_cell_never_passes(form, tmp_path):
    def passes(text):
        (tmp_path / "run").write_text(text)
        try:
            columns = {"stress": FORMS[form][2]}
            return oracle.diff("norton-relaxation/cubic", tmp_path / "run", map=columns).passed
        except InputError:
            return False

    # The closed form of the case is 100 / sqrt(1 + 2 t).
    blocks = [FORMS[form][1](t, [(100 / (1 + 2 * t) ** 0.5, 0.0)] * 2) for t in (0, 1.5, 4)]
    text = "".join(blocks)
    assert passes(text)
    last = [found.end() for found in re.finditer(r"3\.?3\.?33", text)]
    for end in (len(blocks[0] + blocks[1]), last[0], text.index("\n", last[0]) + 1, last[-1] - 3):
        assert not passes(text[:end]), text[:end]
    for bad in ("NaN", "oops", "*****"):
        assert not passes(re.sub(r"5\.?0\.?0*(E\+01)?(?=[ ,])(?! +,)", bad, text, count=1))


@pytest.mark.parametrize("form", sorted(FORMS.keys() - {"aster"}))
@pytest.mark.parametrize(("steps", "places"), [(2, 2100), (300, 2)])
def test_a_long_listing_is_read_in_bulk(form, steps, places, monkeypatch):
    text, wanted = written(form, 3, steps, places, powers=(0, 1, -9))
    single = []
    add_row = TableBuilder.add_row
    monkeypatch.setattr(TableBuilder, "add_row", lambda *a: (single.append(1), add_row(*a)))
    monkeypatch.setattr(bulk, "SMALLEST_FILE", 0)
    (table,) = read(text).tables
    assert (essentials(table), single) == (wanted, [])
    assert text.split("\n")[table.lines[-1] - 1].replace(",", " ").split()[0] == str(places)
    assert table.columns[-2].digits == (None if "febio" in form else 7)


@pytest.mark.parametrize(
    ("form", "word"), [("abaqus", "TOTAL TIME"), ("aster", "D'ORDRE"), ("febio", "*Time")]
)
def test_values_whose_time_is_lost_are_refused(form, word):
    above, _, below = written(form, 0)[0].rpartition(word)
    with pytest.raises(InputError, match=r"run, line \d+: these values have no"):
        read(above + below)


def test_calculix_buckling_and_frequency_steps_are_no_history():
    output = read_file(DATA / "steps.dat")
    stresses = next(table for table in output.tables if table.title.startswith("stresses"))
    # The deck stretches a cube by 5e-4 at E = 2e5, and later prints a general step at time 3.
    assert [row[0] for row in rows(stresses)[::8]] == [1e-8, 1, 2, 3]
    assert [row[3] for row in rows(stresses)[:24]] == pytest.approx([100] * 24, rel=2e-3)
    # The load of *BUCKLE, its mode and two of *FREQUENCY each print eight stresses and a force.
    assert output.left_out["mode shapes"] >= 4 * 9


def test_calculix_section_print():
    found = {table.title: table for table in read_file(DATA / "steps.dat").tables}
    force, load = found["total surface force for set END"], found["total load for set END"]
    # The end of the unit cube carries 100, at y = z = 0.5.
    assert names(force) == ["time", "fx", "fy", "fz", "mx", "my", "mz"]
    assert rows(force)[0] == pytest.approx([1e-8, 100, 0, 0, 0, 50, -50], abs=0.01)
    assert dict(zip(names(load), rows(load)[0], strict=True))["normal force"] == pytest.approx(
        100, abs=0.01
    )


def test_calculix_harmonic_response_is_no_history():
    response = "\nP A R T I C I P A T I O N   F A C T O R S   F O R   F R E Q U E N C Y  9.0\n"
    text = calculix(1, [(5, 6)]) + response + calculix(9, [(7, 8)]) * 2
    output = read(text)
    assert (rows(output.tables[0]), output.left_out) == ([[1, 1, 5, 6]], {"mode shapes": 2})


@pytest.mark.parametrize(
    ("time", "row"),
    [
        ("0,2500000E+01", " 1,500000E+02 -2,000000E-14"),
        ("0.2500000E+001", " 1.500000E+002-2.000000E-014"),
    ],
)
def test_calculix_numbers_of_other_compilers(time, row):
    (table,) = read(f"\n forces (fx,fy) for set A and time {time}\n\n   7 {row}\n").tables
    assert rows(table) == [[2.5, 7, 150, -2e-14]]


def test_exponents_of_three_digits_run_together():
    row = "1.000000E+0021.000000E-0142.000000-1153.000000-101-4.000000E+015"
    (table,) = read(f"\n forces (a,b,c,d,e) for set A and time 0.1000000-100\n\n 7 {row}\n").tables
    assert rows(table) == [[1e-101, 7, 100, 1e-14, 2e-115, 3e-101, -4e15]]


def test_code_aster_fields_of_every_support():
    output = read_file(DATA / "fields.resu.gz")
    found = {table.title: table for table in output.tables}
    assert {title: (table.key_columns, len(table)) for title, table in found.items()} == {
        **dict.fromkeys(("DEPL", "SIGM_NOEU"), (("NOEUD",), 40)),
        **dict.fromkeys(("SIEF_ELGA", "VARI_ELGA", "SIEQ_ELGA"), (("MAILLE", "POINT"), 40)),
        "SIGM_ELNO": (("MAILLE", "NOEUD"), 40),
        "ETOT_ELEM": (("MAILLE",), 5),
    }
    # Every number of the file but its times is in a table, once. No reader finds these.
    text = gzip.decompress((DATA / "fields.resu.gz").read_bytes()).decode()
    printed = re.findall(r"-?\d\.\d{14}E[-+]\d\d", re.sub("INST:.*", "", text))
    values = [c.values for t in output.tables for c in t.columns[1 + len(t.key_columns) :]]
    assert sorted(np.concatenate(values)) == sorted(map(float, printed))
    # In tension the von Mises stress is the trace, which is on the third line of each row.
    last = dict(zip(names(found["SIEQ_ELGA"]), rows(found["SIEQ_ELGA"])[-1], strict=True))
    assert (last["INST"], last["TRSIG"]) == (4, pytest.approx(last["VMIS"]))
    assert (output.warnings, output.left_out) == ([], {})


def test_code_aster_field_and_table_in_one_file():
    field, table = read_file(DATA / "field_and_table.resu").tables
    assert [row[2] for row in rows(field)] == [0, *[5e-4] * 4]  # the deck's DX
    assert (len(table), set(table.columns[0].faults.values())) == (20, {"top face"})
    assert table.key_columns == ("INTITULE", "NOEUD")
    lines = (DATA / "field_and_table.resu").read_text().rstrip().splitlines()
    assert table.place(19) == f"line {len(lines)}"


def test_code_aster_modes_are_no_history():
    mode = aster(0, [(1, 2)]).replace("INST:", "FREQ:")
    output = read(aster(3, [(5, 6)]) + mode)
    assert (rows(output.tables[0]), sum(output.left_out.values())) == ([[3, 1, 5, 6]], 1)


def test_abaqus_zeros_perturbations_and_rounded_times():
    step = "\n   S T E P  2  S T A T I C\n  THIS IS A LINEAR PERTURBATION STEP.\n"
    output = read(abaqus("0.333", [(5, 6)]) + abaqus("2.00", []) + step + abaqus("2.00", [(7, 8)]))
    (table,) = output.tables
    assert rows(table) == [[0.333, 1, 1, 5, 6], [2, 1, 1, 0, 0]]
    assert table.columns[-1].aliases == ("gamma_xy",)
    assert output.left_out["mode shapes or other linear perturbations"] == 1
    assert "0.333 may be rounded" in output.warnings[-1]


def test_febio_records_with_names_of_their_own():
    (table,) = read(febio(1, [(5, 6)]).replace("sx;sxy", "tip")).tables
    assert (names(table), rows(table)) == (["time", "id", "tip 1", "tip 2"], [[1, 1, 5, 6]])


@pytest.mark.parametrize("steps", [(0,), (4,), (0, 1, 8)])
def test_a_point_that_abaqus_omits_for_being_zero_is_judged(tmp_path, steps):
    """The stress is that of norton-relaxation/cubic, 100 / sqrt(1 + 2 t), but for element 2."""
    blocks = [abaqus(n / 2, [(100 / (1 + n) ** 0.5, 0)] * 3) for n in range(9)]
    for n in steps:
        blocks[n] = re.sub(r"(?m)^ +2   1 .*\n", "", blocks[n])
    (tmp_path / "a.dat").write_text("".join(blocks))
    found = oracle.diff("norton-relaxation/cubic", tmp_path / "a.dat", map={"stress": "S11"})
    (stress,) = found.quantities
    assert (stress.points, stress.failed) == (27, len(steps))
    assert (stress.worst[0]["where"]["element"], stress.worst[0]["output"]) == (2, 0)


ELMER = "Elmer version: 9.0\n\nVariables in columns of matrix: a.dat\n   1: max: stress_xx\n"


def test_elmer_takes_its_names_from_the_file_beside(tmp_path):
    path, text = tmp_path / "a.dat", "   1.5E+002   0.0E+000\n   9.0E+001   2.5E-001\n"
    path.write_text(text)
    (tmp_path / "a.dat.names").write_text(ELMER + "   2: value: time scalar variable\n")
    (table,) = read_file(path).tables
    assert (rows(table), table.time_column) == ([[150, 0], [90, 0.25]], names(table)[1])
    assert (names(table)[0], table.columns[0].aliases) == ("max: stress_xx", ("stress_xx",))
    assert names(read(text).tables[0]) == ["#1", "#2"]
    with pytest.raises(InputError, match="an upload or a pipe opens no other file"):
        read(text, reader="elmer")
    (tmp_path / "a.dat.names").write_text(ELMER + "   2: Time step\n")
    assert read_file(path).tables[0].time_column is None
    (tmp_path / "a.dat.names").write_text(ELMER)
    with pytest.raises(InputError, match=r"the rows have 2 cells, but a\.dat\.names names 1"):
        read_file(path)


@pytest.mark.parametrize("name", ["a.dat", "a.dat.3"])
def test_elmer_names_fit_each_process_and_a_first_cell_of_nan(tmp_path, name):
    """SaveScalars.F90 adds the process's number to the file's name, but not to that of .names."""
    (tmp_path / name).write_text("        NaN   0.0E+000\n   9.0E+001   2.5E-001\n")
    (tmp_path / "a.dat.names").write_text(ELMER + "   2: res: time\n")
    (table,) = read_file(tmp_path / name).tables
    assert (rows(table), table.time_column) == ([[None, 0], [90, 0.25]], "res: time")


@pytest.mark.parametrize("field", ["", aster(0.5, [(1, 2)])])
def test_an_old_code_aster_file_has_its_messages_among_the_results(field):
    frame, stars = f"   !{'-' * 20}!\n", f" {'*' * 40}\n"
    box = f"{frame}   ! <A> <ALARME_1>     !\n   !   vue    1 fois    !\n{frame}"
    output = read(
        f"   -- CODE_ASTER -- VERSION 10.06 --\n\n{box}{field}"
        "#\n#masses\n LIEU     MASSE        CDG_X\n TOUT      1.50000E-03  2.00000E+00\n\n"
        f"{box}\n <I> <FIN> MEMOIRE :    147.47 Mo\n\n{stars} * DEBUT : 0.03 : 0.01 *\n{stars}"
    )
    assert len(output.tables) == 1 + bool(field)
    assert names(output.tables[-1]) == ["LIEU", "MASSE", "CDG_X"]
    assert rows(output.tables[-1]) == [[None, 0.0015, 2]]


def test_damaged_elmer_files_give_a_result_or_an_error(tmp_path):
    rng = random.Random(0)
    for _ in range(60):
        (tmp_path / "a.dat").write_bytes(mutated(b" 1.5E+002 0.0E+000\n" * 9, rng))
        (tmp_path / "a.dat.names").write_bytes(mutated(ELMER.encode() + b" 2: res: time\n", rng))
        try:
            assert rows(read_file(tmp_path / "a.dat").tables[0])
        except InputError as error:
            assert "a.dat" in str(error)  # noqa: PT017 - a result will do as well


TIME = "<TimeOutput><ResponseType>time</ResponseType></TimeOutput>"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (" n o d a l   p r i n t   o u t   f o r   t i m e  s t e p  1\n 2 0.5\n", "LS-PrePost"),
        ("<OpenSees><EnvelopeElementOutput/><Data>\n1 1\n</Data></OpenSees>", "envelope"),
        (f'<OpenSees><NodeOutput nodeTag="2">{TIME}</NodeOutput><Data>\n1 1\n', "envelope"),
        ("1\n\n   Abaqus 2024    Date 01-Jan-2026   Time 10:00:00\n 1 2.0\n", r"add \*EL PRINT"),
        ("Step = 1\nTime = 0.5\nData = ux\nFile = disp.txt\n", "other files, such as 'disp.txt'"),
        (ELMER, "give that file instead"),
        ("\n     E I G E N V A L U E   O U T P U T\n\n  1  0.1E+05\n", "no history"),
    ],
)
def test_what_holds_no_history_is_refused_by_name(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_an_envelope_in_plain_text_is_noted():
    assert "envelope" in read("1 -0.7 2 3\n5 0.5 4 9\n1 0.7 4 9\n").warnings[0]
    assert read("0 100\n1 57.7\n4 33.3\n").warnings == []


@pytest.mark.parametrize("count", [3, 4, 6])
def test_mtest_symbols_in_every_dimension(count):
    kinds = [(n + 1, kind) for kind in ("total strain", "stresses") for n in range(count)]
    head = "".join(
        f"# {i} column : {n}th component of the {kind}\n" for i, (n, kind) in enumerate(kinds, 2)
    )
    output = read(f"# first column : time\n{head}0{' 1' * 2 * count}\n")
    axes = ["XX", "YY", "ZZ", "XY", "XZ", "YZ"][:count]
    symbols = [column.aliases[0] for column in output.tables[0].columns[1:]]
    assert symbols == [tensor + pair for tensor in "ES" for pair in axes]
    assert len(output.warnings) == (count > 3)
    # MTest stores a symmetric tensor as a vector of the same norm.
    scales = [float(column.scale) for column in output.tables[0].columns[1:]]
    assert scales == pytest.approx(2 * ([1] * 3 + [0.5**0.5] * (count - 3)))


def test_calculix_increments_that_repeat_read_as_they_do_one_by_one(monkeypatch):
    rng = random.Random(0)
    section = "\n statistics for surface set END and time {}\n\n   center of gravity and\n\n {}\n"
    clean = "".join(
        f"\n     INCREMENT {step:5}\n"
        + calculix(step / 8, [row[1:] for row in random_rows(step, 2, powers=(0, -9))])
        + calculix(step / 8, [(1, 2)]).replace("BAR", "E1" if step < 30 else "E2")
        + section.format(fortran(step / 8), fortran(-step) * 6)
        for step in range(40)
    ).encode()
    counts = []
    last = repeats.Repeats.last
    monkeypatch.setattr(repeats.Repeats, "last", lambda r: (counts.append(r.count), last(r))[1])
    for data in [clean, *(mutated(clean, rng) for _ in range(20))]:
        with monkeypatch.context() as patch:
            patch.setattr(repeats, "_LONGEST", 0)
            slowly = outcome(data)
        assert outcome(data) == slowly, data
    assert max(counts) > 10


def test_mtest_shear_is_judged_as_the_tensor_component(tmp_path):
    def passes(factor, **options):
        kinds = [f"{n}th component of the {kind}" for kind in ("strain", "stress") for n in "1234"]
        head = "".join(f"# {i} column: {kind}\n" for i, kind in enumerate(kinds, 2))
        # Any curve will do as the shear stress: this is the closed form of the case.
        body = "".join(f"{t}{' 0' * 7} {factor * 100 / (1 + 2 * t) ** 0.5}\n" for t in (0, 1, 4))
        (tmp_path / "run").write_text(f"# first column: time\n{head}{body}")
        case, columns = "norton-relaxation/cubic", {"stress": "SXY"}
        return oracle.diff(case, tmp_path / "run", map=columns, **options).passed

    assert (passes(2**0.5), passes(1)) == (True, False)
    assert passes(1, scale={"stress": "1"})
