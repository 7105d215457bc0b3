"""The table of benchmarks is what the scripts last found."""

from importlib import import_module

import pytest

from tests.docs.pages import PAGES, ROOT


@pytest.fixture
def record(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    return import_module("record")


def test_the_table_is_the_recorded_one(record):
    assert record.page() == PAGES["docs/benchmarks.md"], "run python benchmarks/record.py SCRIPT"


def test_every_benchmark_is_recorded(record):
    scripts = (
        path for path in record.FOLDER.glob("*.py") if "    hold(" in path.read_text("utf-8")
    )
    assert {path.name for path in scripts} == set(record.recorded())


def test_a_missed_limit_is_shown_and_fails(record):
    figure = record.Figure("time", [0.93, 1.24], 1.2)
    assert (figure.result, figure.limit) == ("0.93 to 1.24 ×, a miss", "at most 1.2")
    with pytest.raises(SystemExit, match="1"):
        import_module("figures").hold(figure)
