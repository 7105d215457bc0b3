"""Takes a DataFrame, or arrays by name, as an output."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from oracle.errors import InputError, require
from oracle.readers.table import Column, Output, Table


def output_from_frame(data: pd.DataFrame | Mapping[str, Any]) -> Output:
    """A named index becomes a column. Cells that are not real numbers become faults."""
    try:
        frame = data if isinstance(data, pd.DataFrame) else pd.DataFrame(_as_arrays(data))
    except ValueError as error:
        raise InputError(f"the arrays do not make a table: {error}") from error
    if any(name is not None and name not in frame for name in frame.index.names):
        frame = frame.reset_index()
    require(frame.size, "the table is empty")
    columns = [_column(str(name), cells) for name, cells in frame.items()]
    return Output("the table", "dataframe", [Table(columns)])


def _as_arrays(data: Mapping[str, Any]) -> dict[str, Any]:
    return {name: np.atleast_1d(values) for name, values in data.items()}


def _column(name: str, cells: "pd.Series[Any]") -> Column:
    if cells.dtype.kind in "fiu":
        return Column(name, cells.to_numpy(float, na_value=np.nan))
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
