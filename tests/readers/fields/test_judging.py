"""Field files through the commands. Each holds norton-relaxation/cubic."""

import shutil
from pathlib import Path

import pytest

import oracle
from tests.nightly.suites import CASE, jobs_of, write_suite
from tests.readers.fields.looking import changed
from tests.service.server import serving

CYLINDER = Path(__file__).parents[2] / "data" / "runs" / "calculix" / "cylinder.frd.gz"
BARE = ("norton-relaxation", "--set=E=2e5", "--set=B=5e-10", "--set=m=3", "--set=eps0=5e-4")


@pytest.mark.parametrize(
    ("name", "column", "rtol", "rows"),
    [
        # Backward Euler is 9.10 % off at this step, and OpenGeoSys 0.27 %.
        ("calculix/binary.frd", "SXX", 0.092, 88),
        ("opengeosys/relaxation.pvd", "sigma_yy", 0.003, 32),
        ("vtk/steps.pvd", "stress", 1e-9, 25),
        ("exodus/offset64.e", "stress_xx", 1e-9, 10),
        ("exodus/offset64.e", "global_stress_xx", 1e-9, 5),
    ],
)
def test_diff_judges_every_row(cli, files, name, column, rtol, rows):
    asked = ("diff", CASE, files / name, f"--map=stress={column}", "--format=json")
    found = cli(*asked, f"--rtol={rtol}").json()
    assert (found["verdict"], found["quantities"][0]["points"]) == ("pass", rows)
    assert cli(*asked, f"--rtol={rtol}", f"--scale=stress={1 + 2 * rtol}").status == 1


def test_a_frd_without_its_end_passes_only_up_to_a_time_that_it_reaches(cli, files, tmp_path):
    data = (files / "calculix/dt0.1.frd").read_bytes()
    (tmp_path / "cut.frd").write_bytes(data[: data.index(b"    1PSTEP", len(data) // 2)])
    asked = ("diff", *BARE, tmp_path / "cut.frd", "--map=stress=SXX", "--rtol=0.03")
    found = cli(*asked, "--format=json").json()
    assert (found["verdict"], "9999" in found["reasons"][0]) == ("fail", True)
    assert (cli(*asked, "--until=1.5").status, cli(*asked, "--until=3").status) == (0, 1)


def test_converge_finds_the_order_of_backward_euler(cli, files):
    runs = [files / f"calculix/dt{step}.frd" for step in (0.4, 0.2, 0.1)]
    found = cli("converge", CASE, *runs, "--map=stress=SXX", "--format=json").json()
    assert found["quantities"][0]["order"] == pytest.approx(1, abs=0.15)


def test_read_shows_the_ends_of_each_table(cli, files):
    shown = " ".join(cli("read", files / "exodus/classic.e").stdout.split())
    assert "table 1 (nodes): 25 rows time node x y z disp_x disp_y" in shown
    assert "4 25 4 1 0 44 -16 table 2" in shown
    assert list(oracle.read(files / "vtk/steps.pvd")[2].energy) == [2.5] * 5


def test_read_prints_all_rows_in_batches_or_nothing(cli, files, tmp_path, monkeypatch):
    monkeypatch.setattr("oracle.commands.read._BATCH_CELLS", 20)
    path = files / "exodus/classic.e"
    found = cli("read", path, "--format=json")
    frames = [frame.to_numpy().tolist() for frame in oracle.read(path)]
    assert [table["rows"] for table in found.json()["tables"]] == frames
    assert "side sets, edges or faces: 10" in found.stderr
    assert len(cli("read", path, "--format=csv", "--table=1").stdout.splitlines()) == 1 + 25
    (tmp_path / "bad").write_bytes(changed(files / "vtk/step0.vtu", b"7 200", b"7 x"))
    for form in ("table", "csv", "json"):
        assert (
            "'material' is damaged" in cli("read", tmp_path / "bad", f"--format={form}").refusal()
        )


@pytest.mark.slow
def test_a_suite_follows_a_pvd_that_its_command_wrote(cli, files, tmp_path):
    copy = "import shutil, sys; shutil.copytree(sys.argv[1], '.', dirs_exist_ok=True)"
    job = {"name": "a", "case": CASE, "command": ["{python}", "-c", copy, str(files / "vtk")]}
    suite = write_suite(tmp_path, job | {"output": "steps.pvd"})
    assert jobs_of(cli("run", suite, "--format=json").json())["a"]["outcome"] == "pass"


@pytest.mark.slow
def test_uploads_are_judged_and_open_nothing(files, database_file, tmp_path):
    def upload(name, content, column):
        fields = {"id": CASE, "map": f"stress={column}", "rtol": "0.1"}
        return service.post("/api/v1/diff", data=fields, files={"file": (name, content)})

    shutil.copytree(files / "vtk", tmp_path, dirs_exist_ok=True)
    listing = (tmp_path / "steps.pvd").read_text().replace('file="', f'file="{tmp_path}/')
    with serving(database_file, tmp_path) as service:
        for name, column in {"calculix/binary.frd": "SXX", "exodus/hdf5.e": "stress_xx"}.items():
            assert upload(name, (files / name).read_bytes(), column).json()["verdict"] == "pass"
        answer = upload(str(tmp_path / "steps.pvd"), listing, "stress")
        assert (answer.status_code, "opens no other file" in answer.json()["detail"]) == (422, True)


@pytest.mark.slow
def test_the_other_columns_of_a_field_are_tried_alike_in_parts(monkeypatch):
    """In ccx's axisymmetric elements y is the axis, so SZZ is the hoop stress."""
    settings = {"E": 2e5, "nu": 0.3, "B": 3.125e-14, "m": 5, "k": 0, "pressure": 200}
    settings |= {"inner_radius": 100, "outer_radius": 200}
    asked = {"map": {"r": "x", "displacement": "D1"}, "rtol": 0.005}
    whole = oracle.diff("norton-cylinder", CYLINDER, set=settings, **asked)
    monkeypatch.setattr("oracle.compare.stream.PIECE_ROWS", 400)
    parts = oracle.diff("norton-cylinder", CYLINDER, set=settings, **asked)
    assert {one.column: one.quantity for one in whole.tried}["SZZ"] == "stress_hoop"
    for one, other in zip(whole.tried, parts.tried, strict=True):
        assert (one.quantity, one.would_pass) == (other.quantity, other.would_pass)


@pytest.mark.parametrize(("nodes", "is_blamed"), [((1, 2, 3, 4), True), ((2,), False)])
def test_the_time_step_is_not_blamed_for_what_only_some_nodes_show(tmp_path, nodes, is_blamed):
    """The exact stress is 100 / sqrt(1 + 2 t). Those nodes lag by a share that grows smoothly."""
    rows = (
        f"{t},{node},{100 / (1 + 2 * t) ** 0.5 * (1 + (node in nodes) * 0.02 * t / (1 + t * t))}\n"
        for t in (n / 10 for n in range(41))
        for node in (1, 2, 3, 4)
    )
    (tmp_path / "a.csv").write_text("time,node,stress\n" + "".join(rows))
    hints = oracle.diff(CASE, tmp_path / "a.csv").hints
    assert ("time-step" in [hint.kind for hint in hints]) == is_blamed
