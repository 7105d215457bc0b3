"""A sketch has no bound, but a hint relies on its being well inside a case's tolerance."""

from decimal import Decimal

import pytest

from oracle.catalogue import source
from oracle.catalogue.targets import resolve
from oracle.compare.curve import Curve


@pytest.mark.parametrize(
    ("case", "within"),
    [
        ("norton-column/every-load", 1e-4),
        ("norton-column/two-half-waves", 1e-4),
        pytest.param("norton-column/figure-2-neutral", 1e-4, marks=pytest.mark.slow),
        pytest.param("plastic-column/quasi-static", 2e-3, marks=pytest.mark.slow),
    ],
)
def test_it_is_near_the_stored_values(case, within):
    target = resolve(case)
    sketch = Curve(target.reference(4)).changed({}, 4, target.problem.variant("exact"))
    for stored in source.stored("values", target.problem.id)[case]:
        name, at = stored["name"], stored.get("at")
        if at is None and case.endswith("neutral"):
            continue  # its blow-up lies beyond the sketch's limit of work
        found = sketch.scalars[name].value if at is None else sketch.point(name, float(at))[0]
        value = Decimal(stored["value"])
        rounding = 0.5 * 10.0 ** value.as_tuple().exponent if value else 1e-12
        assert abs(float(found) - float(value)) <= within * abs(float(value)) + rounding, (name, at)


@pytest.mark.slow
def test_the_plastic_peak_needs_the_extrapolation():
    """The stored curve has too few digits to show it, but the stored peak has enough."""
    target = resolve("plastic-column/quasi-static")
    sketch = Curve(target.reference(4)).changed({}, 4, target.problem.variant("exact"))
    records = source.stored("values", target.problem.id)[target.id]
    (peak,) = (float(stored["value"]) for stored in records if stored["name"] == "P_max")
    assert float(sketch.scalars["P_max"].value) == pytest.approx(peak, rel=1e-5)
