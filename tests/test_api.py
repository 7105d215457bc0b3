from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import oracle
from tests.compare.outputs import NORTON, relaxation, write_csv

T = np.linspace(0, 6, 7)


def test_every_public_name_exists():
    assert all(callable(getattr(oracle, name)) for name in oracle.__all__)


def test_the_listings_are_frames(database_file):
    assert "norton-column" in set(oracle.list_problems(paper="vorobyev").id)
    assert set(oracle.list_cases(paper="huang").paper) == {"huang"}
    assert set(oracle.list_statements(status="refuted").status) == {"refuted"}
    assert oracle.list_runs().empty
    assert oracle.show("vorobyev/2.15")["status"] == "approximate"


@pytest.mark.parametrize("tenth", ["0.1", 0.1, np.float64(0.1), Decimal("0.1"), Fraction(1, 10)])
def test_a_number_means_what_it_prints(tenth):
    law = {"E": 1, "B": tenth, "m": 1, "sigma": 1}
    (row,) = oracle.evaluate("norton-creep", set=law, at=[tenth], digits=40).rows
    assert Decimal(row["creep_strain"]) == Decimal("0.01")


def test_evaluate_gives_a_frame_of_floats():
    frame = oracle.evaluate("norton-relaxation", set=NORTON, at=T).to_frame()
    assert frame.stress.to_numpy() == pytest.approx(relaxation(T), rel=1e-14)


def test_a_file_a_frame_and_arrays_are_judged_alike(tmp_path):
    arrays = {"t": T, "stress": relaxation(T) * 1.01}
    file = write_csv(tmp_path / "a.csv", **arrays)
    for output in (file, str(file), oracle.read(file)[0], pd.DataFrame(arrays), arrays):
        result = oracle.diff("norton-relaxation", output, set=NORTON)
        assert (bool(result), result.max_rel_error) == (False, pytest.approx(0.01))
        assert result.to_frame().reference.to_numpy() == pytest.approx(relaxation(T))
        assert oracle.explain(result).startswith("FAIL")


def test_a_result_can_be_recorded(database_file):
    result = oracle.diff("norton-relaxation", {"t": T, "stress": relaxation(T)}, set=NORTON)
    run = oracle.record(result, "mine", "0.3")
    assert list(oracle.list_runs().id) == [run]


def test_verify_and_audit():
    assert list(oracle.verify("norton-creep").passed) == [True] * 3
    assert list(oracle.audit_statements("bekirova/6").passed) == [True]
