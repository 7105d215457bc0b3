"""Outputs made from textbook closed forms in plain floats, which share no code with the oracle."""

import numpy as np

#: None of these is a default. The stress starts at 140 and falls to 41 by t = 6.
NORTON = {"E": "7e4", "B": "1e-10", "m": "3.5", "eps0": "2e-3"}
CONCRETE = {"E0": "3e4", "C0": "7e-5", "A1": "0", "beta": "0", "gamma": "0.04", "t1": "14"}
CONCRETE["eps0"] = "3e-4"


def sets(parameters):
    return [f"--set={name}={value}" for name, value in parameters.items()]


def relaxation(t, E=7e4, B=1e-10, m=3.5, eps0=2e-3):
    """Separate the variables in dσ/dt = -E B σ^m."""
    return ((E * eps0) ** (1 - m) + (m - 1) * E * B * np.asarray(t, float)) ** (1 / (1 - m))


def cubic(t):
    """The case norton-relaxation/cubic, whose window ends at 4."""
    return 100 / np.sqrt(1 + 2 * np.asarray(t, float))


def standard_solid(t, E=3e4, C=7e-5, gamma=0.04, t1=14, eps0=3e-4):
    """A spring in series with a Kelvin body, held at constant strain."""
    phi, elapsed = E * C, np.asarray(t, float) - t1
    return E * eps0 * (1 + phi * np.exp(-gamma * (1 + phi) * elapsed)) / (1 + phi)


def stepped(step, theta, end=6.0, E=7e4, B=1e-10, m=3.5, eps0=2e-3):
    """Integrate the relaxation by the theta method: first order, or second at theta = 1/2."""
    t, stress = np.linspace(0, end, round(end / step) + 1), [E * eps0]
    for _ in t[1:]:
        old = new = stress[-1]
        for _ in range(20):
            residual = new - old + step * E * B * (theta * new**m + (1 - theta) * old**m)
            new -= residual / (1 + step * E * B * theta * m * new ** (m - 1))
        stress.append(new)
    return {"t": t, "stress": np.array(stress)}


def write_csv(path, **columns):
    rows = zip(*columns.values(), strict=True)
    path.write_text("\n".join(",".join(map(str, row)) for row in [columns, *rows]) + "\n")
    return path


def kinds(result):
    return [hint.kind for hint in result.hints]
