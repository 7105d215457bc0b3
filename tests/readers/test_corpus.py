"""Files that other people's solvers wrote, against the corpus's own record of what they hold."""

import json
import os
from pathlib import Path

import pytest

from oracle.readers.reading import read_file
from tests.readers.writers import names, rows

CORPUS = os.environ.get("CREEP_ORACLE_CORPUS")
pytestmark = pytest.mark.skipif(not CORPUS, reason="CREEP_ORACLE_CORPUS is not set")
EXPECTED = json.loads((Path(CORPUS) / "expected.json").read_text("utf-8")) if CORPUS else {}
READERS = {"code_aster": "code-aster", "lsdyna": "ls-prepost", "opensees": "delimited"}


def check_table(table, wanted):
    found = rows(table)
    assert len(found) == wanted.get("n_rows", wanted.get("n_steps"))
    assert (found[0], found[-1]) == (wanted["first"], wanted["last"])
    assert names(table) == (wanted["columns"] or [f"#{i + 1}" for i in range(len(found[0]))])


def check_calculix(table, wanted):
    found = rows(table)
    assert table.title == f"{wanted['name']} for set {wanted['set']}"
    assert len(found) == wanted["n_steps"] * wanted["rows_per_step"]
    assert found[0] == [wanted["first_time"], *wanted["first"]]
    assert found[-1] == [wanted["last_time"], *wanted["last"]]
    assert {name.strip() for name in wanted["header_columns"]} <= {*names(table), "values"}


@pytest.mark.parametrize("name", EXPECTED)
def test_file_reads_as_recorded(name):
    output, wanted, folder = read_file(Path(CORPUS) / name), EXPECTED[name], name.split("/")[0]
    assert output.reader == READERS.get(folder, folder)
    if folder == "calculix":
        for table, block in zip(output.tables, wanted["blocks"], strict=True):
            check_calculix(table, block)
    elif folder == "oofem":
        check_table(output.tables[0], wanted)
        stresses = [row for t in output.tables if t.title == "stresses" for row in rows(t)]
        last = next((row[4:] for row in stresses if row[0] == wanted["last"][0]), None)
        assert last == wanted["last_step_first_gp_stresses"]
    else:
        for table, entry in zip(output.tables, wanted.get("tables", [wanted]), strict=True):
            check_table(table, entry)
