"""Takes what a Python program holds as an output: a frame, arrays, rows or an open file."""

import io
import os
from collections.abc import Iterable, Mapping, Set
from dataclasses import is_dataclass
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from oracle.errors import InputError, require
from oracle.readers.table import Column, Output, Table

_BY_NAME = "arrays by name, such as {'t': t, 'stress': stress}"
_ONE_COLUMN = f"a single column of numbers has no times; give {_BY_NAME}"


def source_of(data: Any) -> str | os.PathLike[str] | tuple[str, bytes] | Output:
    """Give a path as it is, an open file's name and content, or else the tables."""
    if isinstance(data, str | os.PathLike):
        return data
    if hasattr(type(data), "read"):
        return _content(data)
    parts = data if isinstance(data, list) and _all_are(data, pd.DataFrame) else [data]
    try:
        tables = [_table(part) for part in parts]
    except (TypeError, ValueError) as error:
        raise InputError(f"the arrays do not make a table: {error}") from error
    return Output("the table", "dataframe", tables)


def runs_of(outputs: Any) -> list[Any]:
    """Refuse one output in place of several, whose letters or columns would pass for runs."""
    is_one = isinstance(outputs, str | bytes | Mapping | pd.DataFrame | pd.Series | io.IOBase)
    is_one = is_one or (isinstance(outputs, np.ndarray) and outputs.ndim < 3)
    require(
        isinstance(outputs, Iterable) and not is_one,
        f"give a list with the output of each run, not one {type(outputs).__name__}",
    )
    return list(outputs)


def _content(file: Any) -> tuple[str, bytes]:
    name = getattr(file, "name", None)
    name = name if name and isinstance(name, str) else "the open file"
    try:
        content = file.read()
        is_at_end = not content and file.seekable() and file.tell()
    except UnicodeDecodeError as error:
        raise InputError(f"{name} is not {error.encoding} text; open it with 'rb'") from error
    except (OSError, ValueError) as error:
        raise InputError(f"{name} is not open for reading ({error}); give its path") from error
    require(not is_at_end, f"{name} is open at its end; call seek(0) first, or give its path")
    return name, content.encode(errors="replace") if isinstance(content, str) else bytes(content)


def _all_are(items: Any, kind: Any) -> bool:
    return len(items) > 0 and all(isinstance(item, kind) for item in items)


def _table(data: Any) -> Table:
    kind = type(data).__name__
    # Polars, Arrow and xarray.
    for conversion in ("to_pandas", "to_dataframe"):
        if hasattr(type(data), conversion):
            data = getattr(data, conversion)()
    if isinstance(data, pd.DataFrame):
        return _from_frame(data)
    if isinstance(data, pd.Series):
        return _from_series(data)
    if isinstance(data, Mapping) or hasattr(data, "_asdict"):
        named = data if isinstance(data, Mapping) else data._asdict()
        if _all_are(named, Real) and _all_are(named.values(), Real):
            return _from_series(pd.Series(list(named.values()), list(named)))
        return _from_frame(pd.DataFrame({name: np.atleast_1d(v) for name, v in named.items()}))
    require(
        not callable(data), f"a {kind} is no output; call it, and give its results as {_BY_NAME}"
    )
    require(not isinstance(data, bytes | bytearray), "give a file's content as io.BytesIO(content)")
    if hasattr(data, "__array__"):
        return _from_array(np.asanyarray(data))
    require(
        isinstance(data, Iterable) and not isinstance(data, Set),
        f"an output is a file, a DataFrame, rows, or {_BY_NAME}; not {kind}",
    )
    return _from_items(list(data), are_columns=isinstance(data, tuple))


def _from_frame(frame: pd.DataFrame) -> Table:
    """A named index becomes a column. Cells that are not real numbers become faults."""
    if any(name is not None and name not in frame for name in frame.index.names):
        frame = frame.reset_index()
    require(frame.size, "the table is empty")
    return Table([_column(str(name), cells) for name, cells in frame.items()])


def _from_series(series: "pd.Series[Any]") -> Table:
    index = series.index
    if _all_are(index, str):
        return _from_frame(pd.DataFrame([series.to_list()], columns=index))
    require(index.name is not None or not isinstance(index, pd.RangeIndex), _ONE_COLUMN)
    return _from_columns([pd.Series(index), series])


def _from_array(array: "np.ndarray[Any, Any]") -> Table:
    if array.dtype.names:
        return _table({name: array[name] for name in array.dtype.names})
    require(array.size, "the table is empty")
    require(array.ndim > 1, _ONE_COLUMN)
    require(array.ndim == 2, f"an array of shape {array.shape} is no table; give {_BY_NAME}")
    return _from_grid(pd.DataFrame(array))


def _from_items(items: list[Any], are_columns: bool) -> Table:
    require(items, "the table is empty")
    if all(isinstance(i, Mapping) or hasattr(i, "_fields") or is_dataclass(i) for i in items):
        return _from_frame(pd.DataFrame(items))
    require(not _all_are(items, str | os.PathLike), "give one file, not a list of names or lines")
    require(not any(np.ndim(item) == 0 for item in items), _ONE_COLUMN)
    if _all_are(items, pd.Series) or (are_columns and not _all_are(items, tuple)):
        return _from_columns(items)
    lengths = sorted(set(map(len, items)))
    require(
        len(lengths) == 1, f"the rows or arrays differ in length: {lengths[0]} to {lengths[-1]}"
    )
    if _all_are(items[0], str) and np.isnan([_number(cell) for cell in items[0]]).all():
        return _from_frame(pd.DataFrame(items[1:], columns=list(items[0])))
    return _from_grid(pd.DataFrame(items))


def _from_grid(grid: pd.DataFrame) -> Table:
    """A wide grid whose first row rises, as `np.array([t, stress])`, holds a column in each row."""
    rows, columns = grid.shape
    first = _column("", grid.iloc[0]).values
    if 1 < rows < columns and (first[1:] >= first[:-1]).all():
        return _from_columns([row.to_numpy() for _, row in grid.iterrows()])
    return _from_columns([cells.rename(None) for _, cells in grid.items()])


def _from_columns(arrays: list[Any]) -> Table:
    """A column with no name is #N, as in a file. The first is then the time."""
    # `solve_ivp` gives a row for each quantity.
    arrays = [
        np.transpose(a) if np.ndim(a) == 2 and len(a) != len(arrays[0]) else a for a in arrays
    ]
    lengths = [len(array) for array in arrays]
    require(len(set(lengths)) == 1, f"the arrays differ in length: {', '.join(map(str, lengths))}")
    columns: list[Column] = []
    for array in arrays:
        name = getattr(array, "name", None)
        for part in np.transpose(array) if np.ndim(array) == 2 else [array]:
            label = name if isinstance(name, str) else f"#{len(columns) + 1}"
            columns.append(_column(label, pd.Series(part)))
    require(lengths[0], "the table is empty")
    names = {column.name.casefold() for column in columns}
    return Table(columns, time_column="#1" if "#1" in names and not names & {"t", "time"} else None)


def _column(name: str, cells: "pd.Series[Any]") -> Column:
    if cells.dtype.kind in "fiu":
        return Column(name, cells.to_numpy(float, copy=True, na_value=np.nan))
    # Text, Decimal and mpmath numbers keep their digits, for tolerances beyond float64.
    texts = [str(cell).strip() for cell in cells]
    values = np.array([_number(text) for text in texts])
    faults = {int(row): texts[row] for row in np.flatnonzero(~np.isfinite(values))}
    return Column(name, values, faults=faults, text=texts)


def _number(text: str) -> float:
    try:
        return float(text) if text.isascii() and "_" not in text else np.nan
    except ValueError:
        return np.nan
