"""Two unrelated sets of values for the paper's symbols, and the samples drawn from them."""

import inspect
from collections.abc import Callable
from typing import Any, TypeVar

from mpmath import mpf

from oracle.audit.registry import witness
from oracle.formulas.registry import Formula
from oracle.numerics.precision import Real

F = TypeVar("F", bound=Callable[..., Any])

# In each set mu = lam + C, as the definitions require.
SETS = [
    {
        "A": "0.23", "alpha": "0.62", "t": "41", "t0": "17", "t_bar": "5.3", "s": "0.37",
        "sigma0": "93", "sigma_dot": "0.7", "P": "21000", "P_E": "37000", "F": "83", "h": "9.5",
        "l": "570", "E": "7.1e4", "E1": "3.3e4", "epsilon0": "3.1e-3", "phi0": "187", "w": "0.27",
        "w_dot": "0.013", "w_xixi": "-2.9", "w_star": "0.41", "mu": "11.3", "lam": "8.4",
        "C": "2.9", "xi1": "0.21", "xi": "0.13", "x": "2.7", "nu": "1.38",
    },
    {
        "A": "1.7", "alpha": "0.27", "t": "0.83", "t0": "0.31", "t_bar": "0.064", "s": "5.9",
        "sigma0": "-6.1", "sigma_dot": "2.3", "P": "3.7", "P_E": "13", "F": "0.43", "h": "0.19",
        "l": "7.3", "E": "910", "E1": "170", "epsilon0": "0.017", "phi0": "4.9", "w": "-1.4",
        "w_dot": "0.67", "w_xixi": "0.37", "w_star": "-0.06", "mu": "13.9", "lam": "8.3",
        "C": "5.6", "xi1": "0.12", "xi": "0.39", "x": "0.34", "nu": "1.73",
    },
]  # fmt: skip
ZONES = ({"zone": "end"}, {"zone": "middle"})


def witness_of(formula: Formula[..., Any], *extras: dict[str, str]) -> Callable[[F], F]:
    """Register a witness at each set, with each of `extras` for the arguments that sets lack."""
    names = inspect.signature(formula.function).parameters
    samples = [
        {name: (values | extra)[name] for name in names}
        for values in SETS
        for extra in extras or ({},)
    ]
    return witness(formula, samples)


def numbers(values: dict[str, str], names: str) -> dict[str, Real]:
    return {name: mpf(values[name]) for name in names.split()}
