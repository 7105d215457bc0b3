"""The parameter sets of the audit. The paper gives no numbers, so all of them are ours."""

import inspect
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from mpmath import mpf

from oracle.audit.registry import witness
from oracle.formulas.arutyunyan.arguments import spread
from oracle.formulas.arutyunyan.material import Concrete
from oracle.formulas.registry import Formula

F = TypeVar("F", bound=Callable[..., Any])

# The sets are: a positive load; a negative load on very young concrete, for which p > 1; and a
# negative beta.
_VALUES = {
    "t": "61 19.7 88",
    "tau1": "23 7.3 47",
    "tau": "23 7.3 47",
    "E0": "2.1e5 3.3e4 1.7e5",
    "C0": "8.3e-6 4.7e-5 1.3e-5",
    "A1": "5.3e-5 6.1e-4 9.7e-5",
    "gamma": "0.031 0.067 0.019",
    "beta": "0.007 0.023 -0.0017",
    "R": "170 29 110",
    "E_drop": "0.37 0.61 0.23",
    "E_rate": "0.043 0.11 0.017",
    "nu1": "0.17 0.21 0.13",
    "nu1_age": "0.7 0.3 1.9",
    "nu2": "0.11 0.29 0.37",
    "nu2_age": "1.3 0.4 2.3",
    "sigma0": "97 -17 73",
    "sigma_rate": "-0.9 -0.6 0.7",
    "eps0": "4.3e-4 -5.9e-4 3.7e-4",
    "eps_rate": "2.9e-6 -1.3e-5 -7e-7",
    "eps_accel": "-3.1e-8 4.3e-7 5.3e-8",
    "n": "2 3 4",
    "m": "2.3 0.7 3.4",
    "sigma": "93 -19 41",
    "sigma_x": "93 -19 41",
    "sigma_y": "-37 7 67",
    "sigma_z": "23 -23 -83",
    "tau_xy": "89 -16 61",
    "tau_xz": "-13 29 17",
    "tau_yz": "31 5.3 -43",
    "eps_x": "4.3e-4 -5.9e-4 3.7e-4",
    "eps_y": "-1.3e-4 2.3e-4 7.1e-4",
    "gamma_xy": "2.9e-4 -6.7e-4 1.9e-4",
    "gamma_xz": "-3.1e-4 1.1e-4 4.7e-4",
    "gamma_yz": "1.7e-4 8.3e-4 -5.3e-4",
    "y": "7.3 -2.9 0.7",
    "k": "3.1e-5 7.9e-5 -4.3e-4",
    "dk": "1.7e-7 -2.3e-6 -5.9e-6",
    "b": "13 4.7 2.3",
    "h": "29 7.1 3.7",
    "M": "7.9e4 -370 230",
    "section": "rectangle ellipse diamond",
    "P": "530 -170 290",
    "F": "3.7 6.1 2.3",
}


def witness_of(formula: Formula[..., Any], **columns: str) -> Callable[[F], F]:
    """Register a witness at the three sets. A keyword gives three other values of an argument."""
    values: Mapping[str, str] = _VALUES | columns
    names = inspect.signature(formula.function).parameters
    samples = [{name: values[name].split()[index] for name in names} for index in range(3)]

    def register(function: F) -> F:
        witness(formula, samples)(spread(function))
        return function

    return register


#: How the `where` texts name `check_concrete()`.
CHECK_CONCRETE = "E0 = 2e5, C0 = 9e-6, gamma = 0.026"


def check_concrete(**others: str) -> Concrete:
    """The material of the relaxation check value; `others` gives A1, beta and the rest."""
    texts = {"E0": "2e5", "C0": "9e-6", "gamma": "0.026"} | others
    return Concrete(**{name: mpf(text) for name, text in texts.items()})
