"""Delimited text. Expected values are read off the few lines in each test."""

import pytest

from oracle.errors import InputError
from tests.readers.writers import names, read, rows

TWO = [[0, 100], [1, 90.5]]


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("0 100\n1 90.5\n", ["#1", "#2"]),
        ("0,100\n1,90.5", ["#1", "#2"]),
        ("0;100\n1;90,5\n", ["#1", "#2"]),
        ("0 100\n1 90,5\n", ["#1", "#2"]),
        ("Results\n0 100\n1 90.5\n", ["#1", "#2"]),
        ("Time (s) Stress [MPa]\n0 100\n1 90.5\n", ["Time (s)", "Stress [MPa]"]),
        ("step time   axial stress\n0 100\n1 90.5\n", ["step time", "axial stress"]),
        ('"step time" "axial stress"\n0 100\n1 90.5\n', ["step time", "axial stress"]),
        ("# t, s\n0 100\n1 90.5\n", ["t", "s"]),
        ("# t s\n0,100\n1,90.5\n", ["t", "s"]),
        ("My title\n# t s\n0 100\n1 90.5\n", ["t", "s"]),
        ("# time history\na b\n0 100\n1 90.5\n", ["a", "b"]),
        ("Time history\n\nx y\n0 100\n1 90.5\n", ["x", "y"]),
        ("2026 creep tests\nt s\n0 100\n1 90.5\n", ["t", "s"]),
        ("2026\nt,s\n0,100\n1,90.5\n", ["t", "s"]),
        ("E,200000\nnu,0.3\nB,5e-10\nt,s\n0,100\n1,90.5\n", ["t", "s"]),
        ("Input,Output\nt,s\n0,100\n1,90.5\n", ["t", "s"]),
        ("t,s\nfurlong,stone\n0,100\n1,90.5\n", ["t", "s"]),
        ("Time,9002\n0,100\n1,90.5\n", ["Time", "9002"]),
        ('t,"Stress,\n(MPa)"\n0,100\n1,90.5\n', ["t", "Stress, (MPa)"]),
        ("s,s\n0,100\n1,90.5\n", ["s #1", "s #2"]),
        (",s\n0,100\n1,90.5\n", ["#1", "s"]),
        (",t,s\n,0,100\n,1,90.5\n", ["t", "s"]),
        ("t\t\ts\n0\t\t100\n1\t90.5\n", ["t", "s"]),
        ("```csv\nt,s\n0,100\n1,90.5\n```\n", ["t", "s"]),
        ("t,s\n0,100\n# restart\n1,90.5\n\x1a", ["t", "s"]),
    ],
)
def test_headers(text, wanted):
    (table,) = read(text).tables
    assert (names(table), rows(table)) == (wanted, TWO)


@pytest.mark.parametrize("head", ["t (h),s [N/mm^2]", "t,s\nh,N/mm^2", "t,s\n[h],(N/mm^2)"])
def test_units(head):
    (table,) = read(f"{head}\n0,100\n1,90.5\n").tables
    assert [column.unit for column in table.columns] == ["h", "N/mm^2"]


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Dehnung µ °C", "cp1252"), ("Напряжение", "cp1251"), ("应力", "gbk"), ("応力", "cp932")],
)
def test_code_pages_are_guessed_with_a_warning(name, encoding):
    output = read(f"t;{name}\n0;100\n1;90,5\n".encode(encoding))
    assert (names(output.tables[0]), rows(output.tables[0])) == (["t", name], TWO)
    assert "--encoding" in output.warnings[0]


def test_the_encoding_option_settles_a_code_page():
    output = read("t,Ütem ő\n0,100\n".encode("cp1250"), encoding="cp1250")
    assert (names(output.tables[0]), output.warnings) == (["t", "Ütem ő"], [])


@pytest.mark.parametrize("text", ["t;s\n0;1,234\n", 't,s\n0.5,"1,234"\n', "t\ts\n0\t1,234\n"])
def test_one_comma_before_three_digits_is_ambiguous(text):
    with pytest.raises(InputError, match=r"line 2: '1,234' is ambiguous.*--decimal"):
        read(text)
    assert rows(read(text, decimal="comma").tables[0])[0][1] == 1.234
    assert rows(read(text, decimal=".").tables[0])[0][1] == 1234


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("t;s\n0;1,234\n1;0,5\n", [1.234, 0.5]),
        ("t;s\n0,5;1,234\n1;2,345\n", [1.234, 2.345]),
        ('t,s\n0,"1,234.5"\n1,"1,234"\n', [1234.5, 1234]),
        ("t;s\n0;1.234,5\n1;1 234 567,5\n", [1234.5, 1234567.5]),
        ('t,s\n"1,000.5","1,234"\n', [1234]),
        ("t,s\n0,１.５\n1,(2.5)\n", [1.5, None]),
        ("t;s\n0;1'234.5\n1;2.5\n", [1234.5, 2.5]),
        ("t;s\n0.5;1.5\n1.5;2,5\n", [1.5, None]),
        ("t,s\n0,1_000\n1,٣\n2,0x10\n3,5%\n4,#DIV/0!\n5,\n", [None] * 6),
        ("t s\n0 3.14-114\n1 1.0D+07\n2-2.5\n3 .5d0\n4 1.5-3\n", [3.14e-114, 1e7, -2.5, 0.5, None]),
    ],
)
def test_numbers(text, wanted):
    assert [row[1] for row in rows(read(text).tables[0])] == wanted


def test_decimal_commas_between_commas_are_refused():
    with pytest.raises(InputError, match="line 1: the header has 2 names but the rows have 4"):
        read("t,s\n0,5,99,5\n1,5,98,5\n")


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("t,a,b\n0,1,2\n1,3\n2,5,6\n", [1, 3, None]),
        ("t,a,b\n0,1,2\n1,1,234.5,4\n2,5,6\n", [1, None, None]),
        ("t a b\n0 1 2\n1 4\n2 5 6\n", [1, None, None]),
        ("t,a,b\n0,1,2\nsolver failed\n2,5,6\n", [None, None, None]),
        ("t,a,b\n0,1,2\nx,y,z\n2,5,6\n", [None, None, None]),
        ("t,a,b\n0,1,2\nx,y,z\n", [None, None, None]),
        ("t,a,b\n0,1,2\n#N/A,3,4\n", [None, 3, 4]),
        ("t,a,b\n0,1,2\n,3,4\n", [None, 3, 4]),
        ("t,a,b\n0,1,2\n1,3.2", [1, None, None]),
    ],
)
def test_a_broken_row_stays_in_the_table(text, wanted):
    (table,) = read(text).tables
    assert (rows(table)[:2], table.place(1)) == ([[0, 1, 2], wanted], "line 3")


def test_a_first_row_of_one_repeated_word_is_not_a_units_row():
    assert rows(read("t,s\nerror,error\n1,2\n").tables[0]) == [[None, None], [1, 2]]


def test_text_columns_are_faults_with_their_text():
    (table,) = read("set,t,s\nA b,0,100\nA b,1,90.5\n").tables
    assert rows(table) == [[None, *row] for row in TWO]
    assert table.columns[0].faults == {0: "A b", 1: "A b"}


@pytest.mark.parametrize(
    "text",
    [
        "t,a\n0,1\n\nt,b\n0,2\n",
        "t,a\n0,1\nt,b\n0,2\n",
        "# t a\n0 1\n# time b\n0 2\n",
        "Coarse\nt,a\n0,1\n\nFine\nt,b\n0,2\n",
    ],
)
def test_several_tables(text):
    assert [(names(t)[1], rows(t)) for t in read(text).tables] == [("a", [[0, 1]]), ("b", [[0, 2]])]


def test_whatever_is_skipped_is_reported():
    output = read("Run 7\nt,s\n0,100\n# 0.5,95\n1,90.5\nMean,95.25\nDone\n")
    assert (output.tables[0].title, list(output.tables[0].lines)) == ("Run 7", [3, 5])
    assert [note.split(":")[0] for note in output.warnings] == [f"line {n}" for n in (1, 4, 6, 7)]


def test_text_is_kept_to_its_last_digit():
    digits = "123456789012345678901234567890"
    (table,) = read(f"t;s\n0;0,{digits}\n1;1,5D-3\n2;x\n", keep_text=True).tables
    assert table.columns[1].text == [f"0.{digits}", "1.5e-3", ""]


def test_the_delimiter_option():
    assert rows(read("t:s\n0:100\n1:90.5\n", delimiter=":").tables[0]) == TWO
    assert rows(read("s\n0,5\n1,5\n", decimal="comma").tables[0]) == [[0.5], [1.5]]
