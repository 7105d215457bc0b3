"""Every real run reads whole. The times are taken from the file's text, with no reader."""

import re
from pathlib import Path

import pytest

from oracle.readers.reading import read_file

RUNS = Path(__file__).parents[1] / "data" / "runs"
READERS = {".dat": "calculix", ".out": "oofem", ".xml": "opensees"}
READERS |= dict.fromkeys((".csv", ".txt"), "delimited")


@pytest.mark.parametrize(
    "path", sorted(p for p in RUNS.glob("*/*") if p.suffix in READERS), ids=lambda p: p.name
)
def test_a_real_run_reads_at_every_time(path):
    output = read_file(path)
    start = "(?:and|for) time" if path.suffix in (".dat", ".out") else "^"
    times = re.findall(start + r"[ \t]*(\d[-+.\dEe]*)", path.read_text("utf-8"), re.MULTILINE)
    assert output.reader == READERS[path.suffix]
    for table in output.tables:
        assert set(table.columns[0].values) == set(map(float, times))
        assert not any(column.faults for column in table.columns)
