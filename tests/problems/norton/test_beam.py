"""The exact beam against its elastic, linear and steady limits."""

import pytest
from scipy.integrate import quad

from oracle.catalogue.evaluation import evaluate
from oracle.errors import InputError

BEAM = {"E": "7.1e4", "length": "230", "depth": "3.4", "width": "1.3", "q": "-0.017"}
#: 5 q l⁴ / 384 E J
ELASTIC = 5 * -0.017 * 230**4 / (384 * 7.1e4 * 1.3 * 3.4**3 / 12)


def displacements(*times, **settings):
    rows = evaluate("norton-beam", BEAM | settings, at=times, digits=11).rows
    return [float(row["displacement"]) for row in rows]


def test_a_maxwell_beam_sags_in_proportion_to_its_clock():
    found = displacements("0", "9", m="1", B="2e-6", k="-0.5")
    assert found == pytest.approx([ELASTIC, ELASTIC * (1 + 7.1e4 * 2e-6 * 3 / 0.5)], rel=1e-10)


@pytest.mark.parametrize(("m", "B"), [(3, 1e-9), (4.4, 1e-11), (3, 1e7)])
def test_the_late_rate_is_that_of_steady_creep(m, B):
    """The steady curvature rate is B (M / J_m)^m; the unit-load theorem gives the sag.

    With the largest B the sections are past their last step, and go on at its rate.
    """
    J_m = 2 * 1.3 * 1.7 ** (2 + 1 / m) / (2 + 1 / m)
    rate = -quad(lambda x: B * (0.017 * x * (230 - x) / 2 / J_m) ** m * x, 0, 115)[0]
    early, late = displacements("1e6", "2e6", m=str(m), B=str(B))
    assert (late - early) / 1e6 == pytest.approx(rate, rel=1e-6)


def test_the_first_rate_is_that_of_the_elastic_stresses():
    """With a linear profile, m = 3 gives the curvature rate (3/5) B (M/J)³ h²."""
    J = 1.3 * 3.4**3 / 12
    rate = -quad(lambda x: 0.6e-9 * (0.017 * x * (230 - x) / 2 / J) ** 3 * 1.7**2 * x, 0, 115)[0]
    start, soon = displacements("0", "1e-4", m="3", B="1e-9")
    assert (soon - start) / 1e-4 == pytest.approx(rate, rel=1e-4)


def test_there_is_no_limit():
    with pytest.raises(InputError, match="without limit"):
        displacements("inf")
