"""A long file is read during the imports, and must be judged just as any other."""

import numpy as np
import pytest

from oracle.catalogue import source
from oracle.commands import head_start
from oracle.compare.options import FLOAT_RTOL

CASE = "norton-relaxation/cubic"


@pytest.fixture
def output(tmp_path):
    """The case's solution is 100/√(1 + 2t). One row is 1 % off."""
    t = np.linspace(0, 4, 400)
    stress = 100 / np.sqrt(1 + 2 * t) * np.where(np.arange(400) == 123, 1.01, 1)
    path = tmp_path / "run.csv"
    np.savetxt(path, np.c_[t, stress], delimiter=",", header="t,stress", comments="")
    return path


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        ((CASE,), 1),
        ((CASE, "--rtol", "0.02"), 0),
        ((CASE, "--rtol", "1e-14", "--until", "1"), 0),
        ((CASE, "--rtol", "tight"), 2),
        ((CASE, "--reader", "json"), 2),
        (("norton-relaxation/qubic",), 2),
    ],
)
def test_the_result_is_the_same(cli, output, monkeypatch, arguments, status):
    command = "diff", arguments[0], output, *arguments[1:], "--format", "json"
    usual = cli(*command)
    monkeypatch.setattr(head_start, "_WORTH_IT", range(10**9))
    assert cli(*command) == usual
    assert usual.status == status


def test_no_case_needs_the_text_of_a_file():
    """A long file is read before its case is known."""
    assert min(float(case.rtol) for case in source.all_cases()) >= FLOAT_RTOL
