"""The fast path must give what the line-by-line path gives, which is the reference here."""

import random
import re
import subprocess
import sys

import pytest

from oracle.errors import InputError
from oracle.readers import bulk
from oracle.readers.building import TableBuilder
from tests.readers.writers import NATIVE, TEXT, lines, mutated, names, random_rows, read, rows

FORMS = {
    **{name: write for name, write in TEXT.items() if not name.startswith("json")},
    **{name: NATIVE[name] for name in ("code-aster", "comsol", "ls-prepost", "mtest", "opensees")},
    "labelled": lambda table: "set,t,a,b\n" + lines(table, start="A,"),
    "double spaced": lambda table: "t,a,b\r\n" + lines(table, end="\r\n\r\n"),
}


def outcome(data):
    try:
        output = read(data)
    except InputError as error:
        return str(error)
    return output.warnings, [
        (names(t), rows(t), list(t.lines), [dict(c.faults) for c in t.columns])
        for t in output.tables
    ]


def in_bulk(monkeypatch, data):
    with monkeypatch.context() as patch:
        patch.setattr(bulk, "SMALLEST_FILE", 0)
        patch.setattr(bulk, "SMALLEST_CHUNK", 64)
        patch.setattr(bulk, "LARGEST_CHUNK", 1024)
        patch.setattr(bulk, "_BLOCK", 1)
        return outcome(data)


@pytest.mark.slow_but_one_in(5)
@pytest.mark.parametrize("form", FORMS)
def test_both_paths_agree_on_damaged_files(form, monkeypatch):
    rng = random.Random(form)
    clean = FORMS[form](random_rows(3, 70)).encode()
    for data in [clean, *(mutated(clean, rng) for _ in range(5))]:
        assert in_bulk(monkeypatch, data) == outcome(data), data


@pytest.mark.parametrize(
    "form", ["comma", "quoted", "blanks", "decimal commas", "trailing commas", "run together"]
)
def test_a_long_file_with_a_bad_cell_is_read_in_bulk(form, monkeypatch):
    written = random_rows(4, 6000, powers=(0, 1, -9))
    written[3000][1] = 1.2345e77
    text = re.sub(r"1[.,]23450*[eE]\+77", "NaN", TEXT[form](written))
    written[3000][1] = None
    single = []
    add_row = TableBuilder.add_row
    monkeypatch.setattr(TableBuilder, "add_row", lambda *a: (single.append(1), add_row(*a)))
    (table,) = read(text).tables
    assert len(single) < 300
    assert rows(table) == written


def test_floats_are_correctly_rounded():
    # Python's float() rounds correctly; halfway cases of 17 to 40 digits catch parsers that do not.
    rng = random.Random(5)
    cells = ["9007199254740993", "9007199254740993.0000000001", "2.2250738585072011e-308"]
    cells += [
        f"0.{rng.getrandbits(rng.randint(56, 130))}e{rng.randint(-300, 300)}" for _ in range(5000)
    ]
    (table,) = read("t,s\n0,0\n" + "".join(f"1,{cell}\n" for cell in cells)).tables
    assert table.columns[1].values[1:].tolist() == list(map(float, cells))


def test_reading_a_long_file_does_not_import_pandas():
    script = (
        "import sys; from oracle.readers.reading import read_bytes;"
        "read_bytes(b't,s,note\\n' + b'0.5,1.5,x\\n' * 30000, 'run');"
        "print(*sorted({'pandas', 'pyarrow', 'openpyxl'} & set(sys.modules)))"
    )
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    assert done.stdout.split() == ["pyarrow"]
