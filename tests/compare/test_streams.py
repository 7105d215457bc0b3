"""A long output is judged a piece at a time. Unless a test says otherwise, the expected results
are those of the same output judged whole, which the other tests hold to closed forms."""

import pickle
import tracemalloc

import numpy as np
import pandas as pd
import pytest

import oracle
from oracle.catalogue.judging import diff
from oracle.compare.options import DiffOptions
from oracle.errors import InputError
from oracle.readers.reading import read_bytes
from tests.compare.outputs import NORTON, cubic, kinds, relaxation, stepped
from tests.compare.test_fields import SHAFT, shear

CASE = "norton-relaxation/cubic"


def in_pieces(monkeypatch, rows=7):
    monkeypatch.setattr("oracle.compare.stream.PIECE_ROWS", rows)
    monkeypatch.setattr("oracle.compare.stream._EVEN_ROWS", 30)
    monkeypatch.setattr("oracle.compare.stream._EARLY_ROWS", 5)


def damaged_field(seed):
    """Give a few nodes' relaxation as a CSV, with some of the things that happen to outputs."""
    rng = np.random.default_rng(seed)

    def happens(chance=0.15):
        return rng.random() < chance

    times = np.linspace(0, rng.choice([4, 4, 4, 5, 3]), rng.integers(9, 22)).round(5)
    nodes = np.arange(rng.integers(1, 12)) + 1
    rows = pd.MultiIndex.from_product([times, nodes], names=["time", "node"]).to_frame(index=False)
    rows["stress"] = cubic(rows.time) * (1 + rng.normal(0, rng.choice([0, 1e-5, 4e-4]), len(rows)))
    options = {}
    if happens():
        rows.loc[rng.integers(len(rows)), "stress"] *= 1.01
    if happens():
        rows = pd.concat([rows[rows.time == 0].assign(stress=0.0), rows], ignore_index=True)
    if happens():
        rows = rows[(rows.node != rng.choice(nodes)) | (rows.time < 3)]
    if happens():
        rows = rows.sort_values("node", kind="stable")
    if happens():
        late = rows.time > times[5]
        rows = rows.assign(time=rows.time - late * times[5])
        options["segment"] = rng.choice([None, "join", "2", "all"])
    for column in rows:
        if happens(0.08):
            rows = rows.assign(**{column: rows[column].mask(rng.random(len(rows)) < 0.03)})
    if happens():
        rows["stress_xx"] = -rows.stress
    if happens():
        rows = rows.drop(columns="node")
    elif happens():
        rows["node"] = "N" + rows.node.astype(str)
    elif happens():
        options["where"] = {"node": "1"}
    options |= {"from_": "0.7"} if happens() else {"until": "2.9"} if happens() else {}
    return rows.to_csv(index=False).encode(), DiffOptions(**options)


def outcome(data, options):
    try:
        result = diff(CASE, ("run.csv", data), options=options)
    except InputError as error:
        return str(error)
    points = result.quantities[0].compared
    # Hints are fitted to a sample, which is another one.
    return result.to_json() | {"hints": [], "few": points.thinned(20).to_json()}, points.to_json()


@pytest.mark.parametrize("seed", range(80))
def test_pieces_give_the_result_of_the_whole(seed, monkeypatch):
    whole = outcome(*damaged_field(seed))
    in_pieces(monkeypatch, 5 + seed % 9)
    assert outcome(*damaged_field(seed)) == whole


@pytest.mark.parametrize("row", [0, 6, 7, 13, 40])
def test_one_wrong_row_fails_wherever_a_piece_ends(row, monkeypatch):
    in_pieces(monkeypatch)
    t = np.linspace(0, 4, 41)
    result = oracle.diff(CASE, {"t": t, "stress": cubic(t) * (1 + 0.01 * (t == t[row]))})
    (stress,) = result.quantities
    assert (result.verdict, stress.failed, stress.worst[0]["at"]) == ("fail", 1, t[row])


@pytest.mark.parametrize(
    "wrong",
    [
        lambda t: 1000 * relaxation(t),
        lambda t: relaxation(t + 1),
        lambda t: relaxation(t, B=2e-10),
        lambda t: relaxation(0 * t),
        lambda t: relaxation(t).round(),
        lambda t: stepped(0.05, 1)["stress"],
    ],
)
def test_pieces_give_the_hints_of_the_whole(wrong, monkeypatch):
    t = np.linspace(0, 6, 121)
    output = {"t": t.repeat(3), "node": np.tile([1, 2, 3], len(t)), "stress": wrong(t).repeat(3)}
    whole = kinds(oracle.diff("norton-relaxation", output, set=NORTON))
    in_pieces(monkeypatch, 50)
    assert kinds(oracle.diff("norton-relaxation", output, set=NORTON)) == whole != []


def test_a_study_of_pieces_is_that_of_the_whole(monkeypatch):
    runs = [
        {"t": run["t"].repeat(2), "stress": np.outer(run["stress"], [1, 1 + 1e-5]).ravel()}
        for run in (stepped(step, 1) for step in (0.2, 0.1, 0.05))
    ]
    whole = oracle.converge("norton-relaxation", runs, set=NORTON).to_json()
    in_pieces(monkeypatch)
    pieces = oracle.converge("norton-relaxation", runs, set=NORTON).to_json()
    assert (pieces["verdict"], pieces["blind_to"]) == ("pass", whole["blind_to"])
    (found,), (expected,) = pieces["quantities"], whole["quantities"]
    for key in ("order", "errors", "bias_ruled_out", "richardson"):
        assert found[key] == pytest.approx(expected[key], rel=1e-6)


def test_the_shared_fits_are_within_their_bounds_and_every_point_can_be_had():
    """Expected: the closed form. The first times crowd together, and all come in any order."""
    t = np.random.default_rng(0).permutation(np.geomspace(1e-9, 6, 40_000))
    output = {"t": t, "stress": relaxation(t)}
    result = oracle.diff("norton-relaxation", output, set=NORTON, rtol=1e-11, segment="all")
    assert result.passed
    for one in (pickle.loads(pickle.dumps(result)), result):
        frame = one.to_frame()
        np.testing.assert_array_equal(frame["at"], t)
        np.testing.assert_allclose(frame["reference"], relaxation(t), rtol=1e-12)


def test_fits_stop_at_the_steps_of_a_load(monkeypatch):
    """Expected: a Maxwell shear stress, by superposition. Either side of a step is right."""
    in_pieces(monkeypatch, 450)
    t = np.sort(np.append(np.linspace(0, 9, 3001), [3, 6]))
    steps = [(0, 0, 0.01), (3, 1001, -0.004), (6, 2002, 0.007)]
    rows = np.arange(len(t))
    stress = sum(2000 * jump * np.exp((at - t) / 2) * (rows >= row) for at, row, jump in steps)
    settings = {"E": 2500, "nu": 0.25, "g": 1, "tau": 2}
    settings["eps_xy"] = "0:0.01 3:0.01 3:0.006 6:0.006 6:0.013"
    output = {"t": t, "stress_xy": stress, "stress_zz": 1e-12 * stress}
    result = oracle.diff("prony-point", output, set=settings, rtol=1e-9)
    assert (result.verdict, [q.points for q in result.quantities]) == ("pass", [3003, 3003])


@pytest.mark.slow
@pytest.mark.parametrize(("times", "radii"), [(3, 700), (700, 3)])
def test_a_field_shares_its_fits_along_either_axis(times, radii, monkeypatch):
    """Expected: the shaft's closed form. On the axis the stress is zero throughout."""
    in_pieces(monkeypatch, 250)
    grids = np.meshgrid(np.linspace(0, 9, times), np.linspace(0, 8, radii), indexing="ij")
    t, r = (grid.ravel() for grid in grids)
    output = {"t": t, "r": r, "shear_stress": shear(t, r)}
    assert oracle.diff("norton-shaft", output, set=SHAFT, rtol=1e-7).passed
    output["shear_stress"][1502] *= 1 + 3e-7
    (stress,) = oracle.diff("norton-shaft", output, set=SHAFT, rtol=1e-7).quantities
    assert (stress.failed, stress.worst[0]["place"]) == (1, "row 1503")


@pytest.mark.parametrize(("end", "verdict"), [(1e-5, "inconclusive"), (6, "pass")])
def test_the_wrong_solvers_are_tried_on_pieces(end, verdict, monkeypatch):
    """By t = 1e-5 the stress has fallen by 2e-5 of itself, far within the tolerance."""
    in_pieces(monkeypatch, 300)
    t = np.linspace(0, end, 2000)
    result = oracle.diff("norton-relaxation", {"t": t, "stress": relaxation(t)}, set=NORTON)
    assert result.verdict == verdict


def lean_frd(nodes, steps):
    """A binary .frd with one variable, at eight bytes a row."""

    def block(*values):
        kind = "<i4" + ",<f4" * len(values)
        return np.rec.fromarrays([np.arange(1, nodes + 1), *values], kind).tobytes()

    head = "  100CL{0:5}{1:12.5E}{2:12}{3:22}{0:5}{4:12}\n -4  STRESS      1    1\n -5  SXX\n"
    results = (
        head.format(n, t, nodes, 0, 2).encode() + block(np.full(nodes, cubic(t)))
        for n, t in enumerate(np.linspace(0, 4, steps + 1)[1:], 1)
    )
    mesh = f"    1C\n    2C{nodes:30}{2:38}\n".encode() + block(*[range(nodes)] * 3)
    return mesh + b"".join(results) + b" 9999\n"


@pytest.mark.parametrize(
    ("options", "points", "failed"),
    [({}, 10**6, 0), ({"scale": {"stress": "1.1"}}, 10**6, 10**6), ({"where": {"x": "7"}}, 50, 0)],
)
def test_a_lean_field_is_judged_in_less_memory_than_one_column(options, points, failed):
    output = read_bytes(lean_frd(20_000, 50), "run")
    asked = DiffOptions(map={"stress": "SXX"}, **options)
    diff(CASE, read_bytes(lean_frd(2, 50), "imports"), options=DiffOptions(asked.map, asked.scale))
    tracemalloc.start()
    (stress,) = diff(CASE, output, options=asked).quantities
    stress.compared.thinned(200)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (stress.points, stress.failed) == (points, failed)
    assert peak < 8 * 10**6


def test_a_node_that_another_replaces_stops_early(monkeypatch):
    """Every time has three right rows, but from t = 2 on node 4 stands where node 3 did."""
    in_pieces(monkeypatch)
    t, node = np.linspace(0, 4, 21).repeat(3), np.tile([1, 2, 3], 21)
    result = oracle.diff(CASE, {"t": t, "node": node + ((node == 3) & (t > 2)), "stress": cubic(t)})
    assert result.verdict == "fail"
    assert result.reasons[0].startswith("node 3 stops at t = 2,")


def test_nodes_may_follow_each_other_but_none_may_run_backwards(monkeypatch):
    """Expected: the closed form passes, and a time that falls within one node is refused."""
    in_pieces(monkeypatch)
    t, node = np.tile(np.linspace(0, 4, 21), 3), np.repeat([1, 2, 3], 21)
    assert oracle.diff(CASE, {"t": t, "node": node, "stress": cubic(t)}).passed
    t[[27, 28]] = t[[28, 27]]
    with pytest.raises(InputError, match="restarts"):
        oracle.diff(CASE, {"t": t, "node": node, "stress": cubic(t)})


def test_a_column_without_a_sign_is_tried_mirrored(monkeypatch):
    """In compression the von Mises stress is minus the axial one."""
    in_pieces(monkeypatch)
    t = np.linspace(0, 6, 40)
    output = {"t": t, "stress": -relaxation(t), "vonmises_stress": relaxation(t)}
    (tried,) = oracle.diff("norton-relaxation", output, set=NORTON | {"eps0": "-2e-3"}).tried
    assert (tried.column, tried.would_pass) == ("vonmises_stress", True)
