"""The arrays at the root of an HDF5 file, which is what netCDF-4 is. No other file is opened."""

import io
import math
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import numpy as np

from oracle.readers.fields.model import Array
from oracle.readers.fields.netcdf import NamedArray
from oracle.readers.source import Source, quote
from oracle.readers.unpacking import check_packed_size, count_unpacked, refusing_damage

# Deflate, shuffle, checksum and szip are built in. For any other, HDF5 would look for a plugin.
_FILTERS = {1, 2, 3, 4}
_COPY = "`nccopy -k nc6` makes a plain copy"


def hdf5_arrays(source: Source) -> dict[str, NamedArray]:
    arrays = {}
    with _opened(source) as file:
        source.check_count(len(file), 10 * source.options.limits.columns, "HDF5 objects")
        for name in _names(file):
            label = name.decode(errors="replace")
            dataset = _dataset(source, file, name)
            if dataset is None or dataset.shape is None or dataset.dtype.kind not in "fiuS":
                continue
            size = math.prod(dataset.shape) * dataset.dtype.itemsize
            # netCDF makes a dataset of each dimension too, and stores nothing in it.
            if not label.startswith(("num_", "len_")):
                count_unpacked(source, size)
                storage, part = dataset.get_create_plist(), partial(_load, source, name)
                across = bool(storage.get_nfilters()) and storage.get_chunk()[0] > 1
                arrays[label] = NamedArray(dataset.shape, dataset.dtype, part, across)
    return arrays


@contextmanager
def _opened(source: Source) -> Iterator[Any]:
    try:
        import h5py
    except ImportError:
        raise source.error(
            "it is an HDF5 file, and Exodus in that form needs h5py: "
            "pip install 'creep-oracle[hdf5]'"
        ) from None
    # Arrays are read whole, so a cache of chunks would only copy them once more.
    content = io.BytesIO(source.data)
    with refusing_damage(source, "HDF5 file"), h5py.File(content, "r", rdcc_nbytes=0) as file:
        yield file


def _names(file: Any) -> list[bytes]:
    """In any other order than its own, HDF5 sorts a table, and crashes if that is damaged."""
    from h5py import h5

    names: list[bytes] = []
    file.id.links.iterate(names.append, order=h5.ITER_NATIVE)
    return sorted(names)


def _dataset(source: Source, file: Any, name: bytes) -> Any:
    """Open an object by the low-level calls: to ask a virtual dataset its shape opens files."""
    from h5py import h5d, h5l, h5o

    label = quote(name.decode(errors="replace"))
    elsewhere = source.error(f"{label} is a link or lies in another file, which is never followed")
    if b"/" in name or file.id.links.get_info(name).type != h5l.TYPE_HARD:
        raise elsewhere
    found = h5o.open(file.id, name)
    if not isinstance(found, h5d.DatasetID):
        return None
    storage = found.get_create_plist()
    if storage.get_layout() == h5d.VIRTUAL or storage.get_external_count():
        raise elsewhere
    filters = [storage.get_filter(index)[0] for index in range(storage.get_nfilters())]
    if len(_FILTERS.intersection(filters)) < len(filters):
        raise source.error(f"{label} is packed with other filters than deflate or szip; {_COPY}")
    if storage.get_layout() == h5d.CHUNKED:
        check_packed_size(source, math.prod(storage.get_chunk()) * found.dtype.itemsize)
    return found


def _load(source: Source, name: bytes, part: slice) -> Array:
    from h5py import h5o, h5s

    with _opened(source) as file:
        dataset = h5o.open(file.id, name)
        (start, stop, _), rest = part.indices(dataset.shape[0]), dataset.shape[1:]
        values = np.zeros((max(stop - start, 0), *rest), dataset.dtype)
        if values.size:
            stored = dataset.get_space()
            stored.select_hyperslab((start, *(0 for _ in rest)), values.shape)
            dataset.read(h5s.create_simple(values.shape), stored, values)
        return values
