import numpy as np
import pytest

from oracle.numerics.fit import evaluate_many

X = np.linspace(0, 9, 50_001)


@pytest.mark.parametrize(
    "function",
    [
        lambda x: np.exp(-40 * x) + 1,
        np.sqrt,
        lambda x: np.abs(x - 3.3),
        lambda x: np.sign(x - 3.30001),
        lambda x: 1 / (9.0001 - x),
    ],
    ids=["boundary layer", "singular start", "kink", "jump", "blow-up"],
)
def test_the_bound_holds_at_every_point(function):
    calls = []

    def costly(x):
        calls.append(x)
        return function(x), 2e-16 * abs(function(x))

    values, bounds, fitted = evaluate_many(costly, X)
    assert (np.abs(values - function(X)) <= bounds).all()
    assert (bounds <= 1e-11 * np.abs(function(X)).max()).all()
    assert fitted.mean() > 0.98
    assert len(calls) < len(X) / 20


def test_few_points_are_not_fitted():
    values, _, fitted = evaluate_many(lambda x: (x * x, 0), np.repeat([1.0, 2.0, 3.0], 500))
    assert (set(values), fitted.any()) == ({1, 4, 9}, False)


def test_nodes_without_bounds_are_checked_by_the_function():
    """The quick values are right in the middle, and drift off to either side."""
    values, bounds, _ = evaluate_many(
        lambda x: (np.sin(x), 1e-16), X, quick=lambda x: (np.sin(x) + 1e-6 * (x > 7), 0)
    )
    assert (np.abs(values - np.sin(X)) <= bounds).all()


def test_noise_round_a_zero_is_fitted_with_its_bounds():
    calls = []

    def bounded(x):
        calls.append(x)
        return 1e-70 * np.sin(1e9 * x), 1e-48

    values, bounds, _ = evaluate_many(bounded, X, quick=lambda x: (1e-33 * np.sin(1e9 * x), 0))
    assert (np.abs(values) <= bounds).all()
    assert len(calls) < 100
