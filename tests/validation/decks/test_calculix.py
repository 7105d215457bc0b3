"""CalculiX itself, on generated decks."""

import random
import re
import subprocess
import sys

import pytest

from oracle.validation.decks.calculix.cards import number
from oracle.validation.decks.calculix.limits import FLOOR
from tests.nightly.suites import jobs_of
from tests.outside import need_program

#: Runs ccx after `{change}` has been applied to the deck's text.
WRAPPER = f"""#!{sys.executable} -IS
import os, re, sys
if os.path.exists(name := sys.argv[1] + ".inp"):
    text = open(name).read()
    open(name, "w").write({{change}})
os.execvp("ccx", ["ccx", *sys.argv[1:]])
"""
LARGER = r're.sub(r"(NORTON\n)([^,]+)", lambda m: f"{m[1]}{1.03 * float(m[2]):.12e}", text)'


@pytest.fixture
def validate(cli, database_file, tmp_path):
    need_program("ccx")

    def run(*cases, change=None, options=("--format", "json")):
        words = [word for case in cases for word in ("--case", case)]
        if change:
            (tmp_path / "wrapper").write_text(WRAPPER.format(change=change))
            (tmp_path / "wrapper").chmod(0o755)
            words += ["--command", tmp_path / "wrapper"]
        return cli("validate", "calculix", *words, *options)

    return run


def test_numbers_fit_the_twenty_characters_that_are_read():
    draw = random.Random(20)
    for value in [
        0.0,
        1e22,
        *(draw.uniform(-1, 1) * 10 ** draw.uniform(-150, 150) for _ in range(999)),
    ]:
        text = number(value)
        assert (len(text) < 20, "." in text) == (True, True)
        assert float(text) == pytest.approx(value, rel=1e-11, abs=0)


def test_a_case_passes_by_its_limit_and_is_recorded(validate, cli, tmp_path):
    ended = validate("norton-point/shear-relaxation", options=("--report", tmp_path / "report"))
    assert ended.status == 0
    assert re.match(r"PASS  calculix 2\.\d+: 1 pass\n", ended.stdout)
    assert "1 by the limit of their runs" in ended.stdout
    assert re.search(r"\nruled out +\d+ of the \d+ known mistakes", ended.stdout)
    assert re.search(r"\ncaution +CalculiX .* 1e-20", ended.stdout)
    page = (tmp_path / "report/index.html").read_text()
    # Only xy is loaded, so the other components have nothing to draw.
    assert ("convergence of stress_xy" in page, "convergence of strain_yz" in page) == (True, False)
    assert cli("list", "runs", "--format", "json").json()[0]["passed"] == 1


@pytest.mark.slow
def test_a_creep_constant_3_percent_too_large_fails_with_its_factor(validate):
    cases = ("norton-relaxation/compression", "norton-point/turning", "norton-cylinder/secondary")
    ended = validate(*cases, change=LARGER)
    assert ended.status == 1
    for job in ended.json()["jobs"]:
        assert (job["outcome"], "1.03" in job["hints"][0]["message"]) == ("fail", True), job


@pytest.mark.slow
def test_calculix_raises_a_small_creep_coefficient(cli, tmp_path):
    """The deck's own unit of stress is what makes a law in pascals pass."""
    need_program("ccx")
    pascals = ("E=2e11", "B=5e-28", "m=3")
    cli("deck", "calculix", "norton-relaxation", *(f"--set={p}" for p in pascals), "-o", tmp_path)
    assert cli("run", tmp_path / "suite.toml").status == 0
    # Up to the floor, B changes nothing.
    outputs = []
    for B in (number(share * FLOOR) for share in (0.2, 1, 1.1)):
        deck = (tmp_path / "norton-relaxation/step-1.inp").read_text()
        (tmp_path / "a.inp").write_text(re.sub(r"(NORTON\n)[^,]+", rf"\g<1>{B}", deck))
        subprocess.run(["ccx", "a"], cwd=tmp_path, check=True, capture_output=True)
        outputs.append((tmp_path / "a.dat").read_text())
    assert outputs[0] == outputs[1] != outputs[2]


def drawn(problem, seed):
    """Give parameters in drawn units of stress, length and time, with creep at a drawn pace."""
    draw = random.Random(f"{problem} {seed}")
    unit, length, time = (10 ** draw.uniform(*ends) for ends in ((-3, 6), (-3, 0), (-3, 6)))
    E, strain, m = draw.uniform(3e4, 3e5) * unit, draw.uniform(3e-4, 2e-3), draw.uniform(1.5, 8)
    k, stress = draw.choice([0, draw.uniform(-0.6, -0.1)]), draw.choice([-1, 1]) * E * strain
    law = {"E": E, "m": m, "k": k, "B": strain / abs(stress) ** m / time ** (1 + k)}
    nu, size = {"nu": draw.uniform(0.1, 0.42)}, draw.uniform(10, 100) * length
    wall = {
        "inner_radius": size,
        "outer_radius": size * draw.uniform(1.2, 3),
        "pressure": stress / 3,
    }
    span, depth = size * draw.uniform(8, 60), size
    others = {
        "relaxation": {"eps0": stress / E},
        "creep": {"sigma": stress},
        "lattice": {"P": 2 * stress * size**2, "area": size**2},
        "point": nu | {"sigma_xx": stress, "eps_yy": strain / 3, "eps_xz": strain / 2},
        "cylinder": nu | wall,
        "sphere": nu | wall | {"r": size * 1.1},
        "shaft": nu | {"radius": size, "twist": 2 * stress / E / size},
        "beam": {"length": span, "depth": depth, "width": size, "q": stress * size**3 / span**2},
    }
    return [f"--set={name}={value!r}" for name, value in (law | others[problem]).items()]


PROBLEMS = ("relaxation", "creep", "lattice", "point", "cylinder", "sphere", "shaft", "beam")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("problem", "settings"),
    [("relaxation", ["--set=m=4.2", "--set=B=3e-12"]), *((p, drawn(p, 1)) for p in PROBLEMS)],
)
def test_a_deck_passes_under_run_at_other_parameters(cli, tmp_path, problem, settings):
    need_program("ccx")
    assert cli("deck", "calculix", f"norton-{problem}", *settings, "-o", tmp_path).status == 0
    (job,) = jobs_of(cli("run", tmp_path / "suite.toml", "--format", "json").json()).values()
    assert (job["outcome"], job["result"]["reasons"]) == ("pass", [])
