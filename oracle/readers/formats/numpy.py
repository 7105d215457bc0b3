"""NumPy `.npy` and `.npz` files of real numbers. Pickled objects are never loaded."""

import io
import math
import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from oracle.readers.building import unique_names, unit_in
from oracle.readers.formats import Format, Kind
from oracle.readers.source import Source, quote
from oracle.readers.table import Column, Table
from oracle.readers.unpacking import archive_members, refusing_damage


def detect(source: Source) -> bool:
    if source.data.startswith(npy.MAGIC_PREFIX):
        return True
    members = archive_members(source)
    return bool(members) and all(name.endswith(".npy") for name in members)


def read(source: Source) -> list[Table]:
    """Arrays of one length make one table."""
    by_length: dict[int, list[tuple[str, NDArray[Any]]]] = {}
    for name, array in _arrays(source):
        for column in _columns(source, name, array):
            by_length.setdefault(len(column[1]), []).append(column)
    return [_table(columns) for columns in by_length.values()]


def _arrays(source: Source) -> Iterator[tuple[str, NDArray[Any]]]:
    members = archive_members(source)
    if not members:
        yield "", _load(source, source.data)
        return
    import zipfile

    source.check_count(len(members), source.options.limits.columns, "arrays")
    with refusing_damage(source, "archive"), zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        for name, size in members.items():
            with archive.open(name) as member:
                yield name.removesuffix(".npy"), _load(source, member.read(size))


def _load(source: Source, data: bytes) -> NDArray[Any]:
    with refusing_damage(source, "NumPy array"), warnings.catch_warnings(action="ignore"):
        stream = io.BytesIO(data)
        old = npy.read_magic(stream) == (1, 0)
        shape, _, kind = (npy.read_array_header_1_0 if old else npy.read_array_header_2_0)(stream)
        if kind.hasobject:
            raise source.error("the array holds pickled objects, which are never loaded")
        # NumPy would allocate whatever the header asks for.
        if math.prod(shape) * max(kind.itemsize, 1) > len(data) - stream.tell():
            raise source.error(f"the array is cut short of its shape {shape}")
        return npy.read_array(io.BytesIO(data), allow_pickle=False)


def _columns(source: Source, name: str, array: NDArray[Any]) -> Iterator[tuple[str, NDArray[Any]]]:
    label = f"the array {quote(name)}" if name else "the array"
    if array.dtype.names and array.ndim == 1:
        for field in array.dtype.names:
            yield from _columns(source, field, array[field])
    elif array.dtype.kind not in "fiub" or not array.ndim or not array.size:
        source.warn(f"skipped {label} of type {array.dtype.name} and shape {array.shape}")
    elif array.ndim == 1:
        yield name, array
    else:
        grid = array.reshape(len(array), -1)
        if not name and array.ndim == 2 and _has_time_as_row(grid):
            source.warn(
                f"{label} is wide and its first row rises, so its rows were read as columns"
            )
            grid = grid.T
        source.check_count(grid.shape[1], source.options.limits.columns, "columns")
        for number, values in enumerate(grid.T, 1):
            yield name and f"{name}.{number}", values


def _has_time_as_row(grid: NDArray[Any]) -> bool:
    """As `numpy.array([t, stress])` has."""
    rows, columns = grid.shape
    return columns >= max(8, 2 * rows) and rows > 1 and bool((grid[0, 1:] > grid[0, :-1]).all())


def _table(arrays: list[tuple[str, NDArray[Any]]]) -> Table:
    columns = []
    for name, (_, array) in zip(unique_names([name for name, _ in arrays]), arrays, strict=True):
        with np.errstate(all="ignore"):
            values = array.astype(np.float64, copy=False)
        bad = np.flatnonzero(~np.isfinite(values))
        faults = dict(zip(bad.tolist(), map(str, values[bad].tolist()), strict=True))
        values[bad] = np.nan
        columns.append(Column(name, values, unit_in(name), faults))
    return Table(columns)


FORMAT = Format("numpy", detect, read, Kind.BINARY, ("npy", "npz"))
