"""Shooting for the peak, and the check that no fibre has unloaded, on which its digits rest."""

import numpy as np
from mpmath import mp, mpf

from oracle.problems.plastic.column import peak
from oracle.problems.plastic.column.collocation import _Grid
from oracle.problems.plastic.column.model import Column
from oracle.problems.plastic.column.pilot import Pilot
from oracle.problems.plastic.column.shot import shoot
from oracle.problems.plastic.column.stations import Stations


def test_the_slowest_yielded_fibre_is_that_of_a_search_through_the_depth(monkeypatch):
    column, random = Column(20, 1.3e-3, 0.015, 0.005), np.random.default_rng(8)
    heights = np.linspace(-0.5, 0.5, 2001)
    for before, change in random.normal(size=(400, 2, 2, 1)) * [[4e-3], [7e-3]]:
        strains, rates = (e + k * heights for e, k in (before, change))
        loading = (np.sign(strains) * rates)[abs(strains) > column.yield_strain]
        slowest = min(loading / abs(rates).max(), default=None)
        for offset in (-0.01, 0.01):
            monkeypatch.setattr(peak, "LOADING_MARGIN", (slowest or 0) + offset)
            expected = slowest is not None and offset > 0
            assert peak._unloads(column, before, before + change) == expected


def test_a_shot_along_a_bar_with_two_bows_meets_the_equilibrium_of_collocation():
    """No stored case shoots with a second bow. Collocation is the second method."""
    column = Column(20.0, 1e-3, 0.015, 0.015, 0.004)
    pilot = Pilot(column, Stations(column, 1))
    pilot.reaches(peak.steps_to_peak(pilot))
    highest = int(np.argmax([point.force for point in pilot.points]))
    guess = peak.state_without_unloading(pilot, 0.9 * pilot.controls[highest])
    assert (abs(guess.e) + abs(guess.k) / 2).max() > 1.2 * column.yield_strain
    grid, turn = _Grid(column, guess, 28), guess.turn[0]
    *_, reaction, force = grid.balance(grid.start, turn)[0]
    with mp.workdps(20):
        misses = shoot(column, *map(mpf, (turn, force, reaction)), 12)
    assert max(map(abs, misses)) < 1e-11
