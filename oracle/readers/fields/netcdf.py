"""The arrays of a classic netCDF file (CDF-1, CDF-2 or CDF-5), as views into its bytes.

scipy's reader lacks CDF-5, copies every array, and does not notice a file that is cut short.
"""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from oracle.readers.fields.model import Array
from oracle.readers.source import Source

_TYPES = dict(enumerate(("i1", "S1", "i2", "i4", "f4", "f8", "u1", "u2", "u4", "i8", "u8"), 1))
_DIMENSIONS, _VARIABLES, _ATTRIBUTES = 10, 11, 12
_MOST_DIMENSIONS = 32


class NamedArray(NamedTuple):
    shape: tuple[int, ...]
    kind: "np.dtype[Any]"
    #: Gives a part of the first axis.
    part: Callable[[slice], Array]
    #: Several steps are compressed together, so that a part can cost as much as the whole.
    is_packed_across: bool = False

    def load(self) -> Array:
        return self.part(slice(None))


class _Entry(NamedTuple):
    name: str
    #: A first length of 0 stands for the number of records.
    shape: tuple[int, ...]
    kind: "np.dtype[Any]"
    start: int

    @property
    def has_records(self) -> bool:
        return self.shape[:1] == (0,)

    @property
    def size(self) -> int:
        """In bytes, of one record if it has records."""
        return math.prod(self.shape[self.has_records :]) * self.kind.itemsize


def classic_arrays(source: Source) -> dict[str, NamedArray]:
    header = _Header(source)
    records = header.number()
    entries = list(header.entries())
    growing = [entry for entry in entries if entry.has_records]
    stride = growing[0].size if len(growing) == 1 else sum(_padded(e.size) for e in growing)
    if stride:
        first = min(entry.start for entry in growing)
        held = max(len(source.data) - first, 0) // stride
        beyond = first + records * stride
        if held > records and np.frombuffer(source.data, np.uint8, stride, beyond).any():
            source.account.unfinished = (
                f"its header counts {records} steps, and it has room for {held}: "
                "the run was killed, or the file is damaged"
            )
    arrays = {}
    for entry in entries:
        count = records if entry.has_records else 1
        if count and entry.start + (count - 1) * stride + entry.size > len(source.data):
            raise source.error("the netCDF file is cut short; copy or write it again")
        shape = (records, *entry.shape[1:]) if entry.has_records else entry.shape
        view = partial(_view, source.data, entry, shape, stride)
        arrays[entry.name] = NamedArray(shape, entry.kind, view)
    return arrays


def _view(data: bytes, entry: _Entry, shape: tuple[int, ...], stride: int, part: slice) -> Array:
    if not math.prod(shape):
        return np.empty(0, entry.kind)
    strides = [math.prod(shape[axis + 1 :]) * entry.kind.itemsize for axis in range(len(shape))]
    if entry.has_records:
        strides[0] = stride
    return np.ndarray(shape, entry.kind, data, entry.start, strides)[part]


def _padded(size: int) -> int:
    return size + -size % 4


class _Header:
    """Follows the grammar in netCDF's "File Format Specifications"."""

    def __init__(self, source: Source) -> None:
        self.source, self.at = source, 4
        version = source.data[3]
        self._word, self._offset = 8 if version == 5 else 4, 4 if version == 1 else 8

    def number(self, size: int = 0) -> int:
        return int.from_bytes(self._take(size or self._word))

    def entries(self) -> Iterator[_Entry]:
        lengths = [(self._name(), self.number())[1] for _ in self._list(_DIMENSIONS)]
        self._skip_attributes()
        for _ in self._list(_VARIABLES):
            name, rank = self._name(), self.number()
            self._require(rank <= _MOST_DIMENSIONS)
            axes = [self.number() for _ in range(rank)]
            self._require(all(axis < len(lengths) for axis in axes))
            shape = tuple(lengths[axis] for axis in axes)
            self._skip_attributes()
            kind, stated = self._kind(), self.number()
            entry = _Entry(name, shape, kind, self.number(self._offset))
            # The stated size is padded, or capped at 32 bits, and otherwise redundant.
            self._require(all(shape[1:]))
            self._require(stated in (entry.size, min(_padded(entry.size), 256**self._word - 1)))
            yield entry

    def _list(self, tag: int) -> range:
        found, count = self.number(4), self.number()
        self._require(found == tag or not (found or count))
        self.source.check_count(count, 10 * self.source.options.limits.columns, "netCDF entries")
        return range(count)

    def _skip_attributes(self) -> None:
        for _ in self._list(_ATTRIBUTES):
            self._name()
            self._take(self._kind().itemsize * self.number())

    def _name(self) -> str:
        size = self.number()
        self._require(size > 0)
        return self._take(size).decode(errors="replace")

    def _kind(self) -> "np.dtype[Any]":
        code = self.number(4)
        self._require(code in _TYPES)
        return np.dtype(">" + _TYPES[code])

    def _take(self, size: int) -> bytes:
        start, self.at = self.at, self.at + _padded(size)
        self._require(self.at <= len(self.source.data))
        return self.source.data[start : start + size]

    def _require(self, holds: bool) -> None:
        if not holds:
            near = min(self.at, len(self.source.data))
            raise self.source.error(f"the netCDF header is damaged or cut short near byte {near}")
