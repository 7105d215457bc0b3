"""The README's demo, on the stored output and on one that CalculiX writes now."""

import shutil
import subprocess
from pathlib import Path

import pytest

from tests.outside import need_program

FOLDER = Path(__file__).parents[2] / "examples" / "calculix"
CASE = "norton-relaxation/cubic"


def backward_euler_error(step=0.025, steps=160):
    """The error of CalculiX's scheme for ds/dt = -E B s³, whose solution is s0/√(1 + 2t)."""
    stress, worst = 100.0, 0.0
    for count in range(1, steps + 1):
        previous = stress
        for _ in range(50):
            stress = previous - step * 1e-4 * stress**3
        worst = max(worst, stress / 100 * (1 + 2 * count * step) ** 0.5 - 1)
    return worst


def assert_judged_rightly(cli, output):
    outcome = cli("diff", CASE, output, "--rtol", "0.01", "--format", "json")
    (stress,) = outcome.json()["quantities"]
    assert (outcome.status, stress["points"]) == (0, 161)
    assert stress["max_rel_error"] == pytest.approx(backward_euler_error(), rel=1e-3)
    assert cli("diff", CASE, output, "--rtol", "0.005").status == 1


def test_the_stored_output_has_the_error_of_backward_euler(cli):
    assert_judged_rightly(cli, FOLDER / "relaxation.dat")


def test_a_fresh_run_of_calculix_has_it_too(cli, tmp_path):
    shutil.copy(FOLDER / "relaxation.inp", tmp_path)
    command = [need_program("ccx"), "relaxation"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, timeout=120)
    assert_judged_rightly(cli, tmp_path / "relaxation.dat")
