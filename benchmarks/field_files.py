"""Times the readers of .frd, VTU, PVD and Exodus against ccx2paraview and meshio, as processes.

Neither decoding every column nor a whole `read` may take longer than the rival, and ten times the
file may take 12 times as long. Of Exodus meshio reads only the first of the ten steps, so the
limit there is on that step.

A command may need three times the file's size in memory beyond what it needs for a tiny file.
That is hardest on the lean files, which hold one variable in 8 bytes a row, or as text in 18.
"""

import compileall
import statistics
import sys
from collections import defaultdict
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from figures import Figure, hold
from timing import ORACLE, cost, python

LAYERS = {"tiny": 2, "small": 25, "large": 250}
ROUNDS = 5
FILES = ("ascii.frd", "binary.frd", "ascii.vtu", "base64.vtu", "raw.vtu", "zlib.vtu", "zlib.pvd")
FILES += ("classic.e", "hdf5.e")
LEAN_FILES = ("lean.frd", "lean.e", "lean.csv")
RELAXATION = "norton-relaxation --set=E=2e5 --set=B=5e-10 --set=m=3 --set=eps0=5e-4"
# The block is no cylinder, so this fails, and tries each stress as each of the cylinder's.
CYLINDER = "norton-cylinder --set=inner_radius=0.5 --set=outer_radius=1.5 --map=r=y --offset=r=0.5"
FIGURES = {
    "frd": Figure("decoding every column of a `.frd`, against ccx2paraview", [], 1),
    "vtk": Figure("of a VTU or PVD, against meshio", [], 1),
    "first": Figure("of the first step of an Exodus file, which is what meshio reads", [], 1),
    "exodus": Figure("of all its ten steps, against the same", [], None),
    "read": Figure("a whole `read` of each, against the same", [], 1),
    "growth": Figure("ten times the file", [], 12),
    "memory": Figure("peak memory beyond that for a tiny file, against the file's size", [], 3),
    "lean": Figure("the same for a file of one variable", [], 3),
}

OURS = """
from oracle.readers.reading import read_file
for table in read_file({path!r}).tables:
    for column in table.columns:
        column.values
"""
FIRST_STEP = """
from oracle.readers.reading import read_file
for table in read_file({path!r}).tables:
    for column in table.columns:
        list(column.pieces([range(len(table) // 10)]))
"""
# meshio reads no PVD, so it is given the files.
MESHIO = """
import glob, meshio
meshio.exodus._exodus.warn = lambda *_: None
for name in glob.glob({path!r} + ".*.vtu") or [{path!r}]:
    meshio.read(name)
"""
# Only its parsing: no von Mises or principal stresses, and nothing is written.
CCX2PARAVIEW = """
from ccx2paraview.common import FRD
FRD.calculate_mises_stress = FRD.calculate_principal = lambda *_: None
frd = FRD(open({path!r}))
frd.parse_mesh()
frd.count_increments()
for step in frd.steps_increments:
    frd.parse_results(*step)
"""


def times(large: Path, small: Path) -> dict[str, float]:
    def running(code: str, path: Path) -> tuple[str, ...]:
        return python(code.format(path=str(path)))

    ours = [running(OURS, large), (*ORACLE, "read", str(large)), running(OURS, small)]
    rivals = [] if large.suffix == ".frd" else [running(MESHIO, large)]
    first, count = (
        ([running(FIRST_STEP, large)], 3 * ROUNDS) if large.suffix == ".e" else ([], ROUNDS)
    )
    rounds = [[cost(command).seconds for command in ours + rivals + first] for _ in range(count)]
    every, read, tenth, *rival = map(statistics.median, zip(*rounds, strict=True))
    # ccx2paraview reads no binary file, so it is given the same numbers as text.
    baseline, *one_step = rival or [once(running(CCX2PARAVIEW, large.with_name("ascii.frd")))]
    kind = {".frd": "frd", ".e": "exodus"}.get(large.suffix, "vtk")
    found = {kind: every / baseline, "read": read / baseline, "growth": every / tenth}
    return found | ({"first": one_step[0] / baseline} if one_step else {})


@cache
def once(command: tuple[str, ...]) -> float:
    return cost(command).seconds


def memory(large: Path, tiny: Path) -> dict[str, float]:
    def megabytes(command: str) -> float:
        lines = ((*ORACLE, *command.split(), str(path)) for path in (large, tiny))
        peak, imports = (cost(line, (0, 1)).megabytes for line in lines)
        return peak - imports

    # The unpacked size counts. The PVD has ten files, each with a quarter of the VTU's nodes.
    plain, share = {"zlib.vtu": ("raw.vtu", 1), "zlib.pvd": ("raw.vtu", 10 / 4)}.get(
        large.name, (large.name, 1)
    )
    size = share * large.with_name(plain).stat().st_size / 2**20
    column = "SXX" if large.suffix == ".frd" else "stress_xx"
    diff = f"diff {RELAXATION} --map=stress={column}"
    commands = ["read", f"{diff} --where=node=7", diff, f"{diff} --scale=stress=1.1"]
    commands += [f"{diff} --where=x=0.05"] * (large.suffix != ".csv")
    if large.name == "binary.frd":
        commands += ["read --format=json", f"diff {CYLINDER} --map=displacement=D1"]
    if large.name == "lean.frd":
        commands += [f"diff {CYLINDER} --map=stress_hoop=SXX"]
    return {"lean" if large.name in LEAN_FILES else "memory": max(map(megabytes, commands)) / size}


def main(names: list[str]) -> None:
    # The rivals were compiled when they were installed.
    compileall.compile_dir(Path(__file__).parents[1] / "oracle", quiet=1)
    ratios = defaultdict(list)
    with TemporaryDirectory() as name:
        tiny, small, large = folders = [Path(name, size) for size in LAYERS]
        for folder, layers in zip(folders, LAYERS.values(), strict=True):
            folder.mkdir()
            writer = Path(__file__).with_name("field_writers.py")
            cost((sys.executable, str(writer), str(folder), str(layers)))
        for file in names or (*FILES, *LEAN_FILES):
            found = {} if file in LEAN_FILES else times(large / file, small / file)
            found |= memory(large / file, tiny / file)
            print(file, *(f"{what} {ratio:.2f}" for what, ratio in found.items()), sep=", ")
            for what, ratio in found.items():
                ratios[what].append(ratio)
    hold(*(one._replace(values=ratios[key]) for key, one in FIGURES.items() if key in ratios))


if __name__ == "__main__":
    main(sys.argv[1:])
