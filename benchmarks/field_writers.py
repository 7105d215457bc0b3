"""Writes a relaxing block of bricks in each field format: `field_writers.py FOLDER LAYERS`.

A layer has 400 nodes. Each has a displacement and a stress, with noise in the last digits. The
files named `lean` hold the axial stress alone, at ten times as many times.
"""

import sys
from pathlib import Path

import netCDF4
import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk, numpy_to_vtkIdTypeArray
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import VTK_HEXAHEDRON, vtkCellArray, vtkUnstructuredGrid
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridWriter

SIDE = 20
MOVES, STRESSES = ("x", "y", "z"), ("xx", "yy", "zz", "xy", "yz", "zx")


class Block:
    def __init__(self, layers: int, *, lean: bool = False) -> None:
        self.times = np.linspace(0.04, 4, 100) if lean else np.linspace(0.4, 4, 10)
        self.components = {"stress": STRESSES[:1]} if lean else {"disp": MOVES, "stress": STRESSES}
        self.points = np.indices((layers, SIDE, SIDE)).reshape(3, -1).T / SIDE
        numbers = np.arange(len(self.points)).reshape(layers, SIDE, SIDE)
        face = np.array([0, SIDE**2, SIDE**2 + SIDE, SIDE])
        self.bricks = numbers[:-1, :-1, :-1].reshape(-1, 1) + np.r_[face, face + 1]
        self.noise = np.random.default_rng(0).normal(0, 1e-5, (len(self.points), 9))

    def at(self, time: float) -> dict[str, np.ndarray]:
        """The displacements and stresses of norton-relaxation/cubic."""
        stress = self.noise[:, 3:] + [100 / np.sqrt(1 + 2 * time), 0, 0, 0, 0, 0]
        moves = self.points * [5e-4, -2e-4, -2e-4] * (1 + self.noise[:, :3])
        every = {"disp": moves, "stress": stress}
        return {name: every[name][:, : len(parts)] for name, parts in self.components.items()}


def write_frd(path: Path, block: Block, *, binary: bool) -> None:
    count, bricks = len(block.points), block.bricks + 1
    with path.open("wb") as file:

        def line(text: str) -> None:
            file.write(text.encode() + b"\n")

        def records(values: np.ndarray, kind: str) -> None:
            nodes, width = np.arange(1, count + 1), values.shape[1]
            if binary:
                np.rec.fromarrays([nodes, *values.T], formats=["<i4"] + [kind] * width).tofile(file)
            else:
                np.savetxt(file, np.c_[nodes, values], " -1%10d" + "%12.5E" * width)
                line(" -3")

        line(f"    1C\n    2C{count:30}{3 if binary else 1:38}")
        records(block.points, "<f8")
        line(f"    3C{len(bricks):30}{2 if binary else 1:38}")
        heads = np.c_[np.arange(1, len(bricks) + 1), np.tile([1, 0, 1], (len(bricks), 1))]
        if binary:
            np.c_[heads, bricks].astype("<i4").tofile(file)
        else:
            np.savetxt(file, np.c_[heads, bricks], " -1%10d%5d%5d%5d\n -2" + "%10d" * 8)
            line(" -3")
        names = {"disp": ["D1", "D2", "D3"], "stress": [f"S{c.upper()}" for c in STRESSES]}
        for step, time in enumerate(block.times, 1):
            for name, values in block.at(time).items():
                components = names[name][: values.shape[1]]
                line(f"  100CL{100 + step:5}{time:12.5E}{count:12}{0:22}{step:5}{1 + binary:12}")
                line(f" -4  {name.upper():8}{len(components):5}    1")
                for component in components:
                    line(f" -5  {component:8}    1    1    0    0")
                records(values, "<f4")
        line(" 9999")


def write_vtu(path: Path, block: Block, time: float, form: str) -> None:
    grid, points, cells = vtkUnstructuredGrid(), vtkPoints(), vtkCellArray()
    points.SetData(numpy_to_vtk(block.points, deep=True))
    cells.SetData(8, numpy_to_vtkIdTypeArray(block.bricks.ravel(), deep=True))
    grid.SetPoints(points)
    grid.SetCells(VTK_HEXAHEDRON, cells)
    for name, values in (block.at(time) | {"TimeValue": [time]}).items():
        array = numpy_to_vtk(np.array(values), deep=True)
        array.SetName(name)
        (grid.GetFieldData() if name == "TimeValue" else grid.GetPointData()).AddArray(array)
    writer = vtkXMLUnstructuredGridWriter(file_name=str(path), encode_appended_data=form != "raw")
    writer.SetInputData(grid)
    writer.SetDataMode({"ascii": 0, "base64": 1}.get(form, 2))
    writer.SetCompressorType(form == "zlib")
    writer.Write()


def write_pvd(path: Path, block: Block) -> None:
    for step, time in enumerate(block.times):
        write_vtu(path.with_suffix(f".pvd.{step}.vtu"), block, time, "zlib")
    listed = (
        f'<DataSet timestep="{t}" file="{path.name}.{n}.vtu"/>' for n, t in enumerate(block.times)
    )
    collection = f"<Collection>{''.join(listed)}</Collection>"
    path.write_text(f'<VTKFile type="Collection">{collection}</VTKFile>')


def write_exodus(path: Path, block: Block, form: str) -> None:
    names = [f"{name}_{c}" for name, components in block.components.items() for c in components]
    sizes = {"time_step": None, "num_nodes": len(block.points), "num_dim": 3, "len_name": 33}
    sizes |= {"num_el_in_blk1": len(block.bricks), "num_nod_per_el1": 8, "num_nod_var": len(names)}
    with netCDF4.Dataset(path, "w", format=form) as file:
        for name, size in sizes.items():
            file.createDimension(name, size)
        for axis, values in zip(MOVES, block.points.T, strict=True):
            file.createVariable(f"coord{axis}", "f8", "num_nodes")[:] = values
        links = file.createVariable("connect1", "i4", ("num_el_in_blk1", "num_nod_per_el1"))
        links.elem_type, links[:] = "HEX8", block.bricks + 1
        letters = np.array(names, "S33").view("S1").reshape(-1, 33)
        file.createVariable("name_nod_var", "S1", ("num_nod_var", "len_name"))[:] = letters
        clock = file.createVariable("time_whole", "f8", "time_step")
        axes = ("time_step", "num_nodes")
        arrays = [
            file.createVariable(f"vals_nod_var{n + 1}", "f8", axes) for n in range(len(names))
        ]
        for step, time in enumerate(block.times):
            clock[step] = time
            for array, values in zip(arrays, np.hstack([*block.at(time).values()]).T, strict=True):
                array[step] = values


def write_csv(path: Path, block: Block) -> None:
    nodes = np.arange(1, len(block.points) + 1)
    with path.open("w") as file:
        file.write("time,node,stress_xx\n")
        for time in block.times:
            rows = np.c_[np.full(len(nodes), time), nodes, block.at(time)["stress"]]
            np.savetxt(file, rows, "%.6g", ",")


def main(folder: Path, layers: int) -> None:
    history, moment = Block(layers), Block(4 * layers)
    write_frd(folder / "ascii.frd", history, binary=False)
    write_frd(folder / "binary.frd", history, binary=True)
    for form in ("ascii", "base64", "raw", "zlib"):
        write_vtu(folder / f"{form}.vtu", moment, 4.0, form)
    write_pvd(folder / "zlib.pvd", history)
    write_exodus(folder / "classic.e", history, "NETCDF3_64BIT_OFFSET")
    write_exodus(folder / "hdf5.e", history, "NETCDF4_CLASSIC")
    lean = Block(max(layers // 2, 2), lean=True)
    write_frd(folder / "lean.frd", lean, binary=True)
    write_exodus(folder / "lean.e", lean, "NETCDF4_CLASSIC")
    write_csv(folder / "lean.csv", Block(max(layers // 5, 1), lean=True))


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]))
