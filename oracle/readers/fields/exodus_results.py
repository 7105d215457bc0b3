"""The global, nodal and element variables of one Exodus II file."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache, partial

import numpy as np

from oracle.readers.fields.exodus_mesh import Mesh
from oracle.readers.fields.model import (
    GLOBAL,
    Array,
    Field,
    Places,
    Sheet,
    Stored,
    Variable,
    digits_of,
)
from oracle.readers.fields.netcdf import NamedArray
from oracle.readers.source import Source

# What netCDF gives where nothing was written, as a float or a double.
_FILL = 9.969209968386869e36
_IN_BLOCK = re.compile(r"vals_elem_var(\d{1,9})eb(\d{1,9})", re.ASCII)
_ON_SETS = re.compile(r"vals_([nsef]set|elset|edge|face)_var\d+([a-z]+\d+)")


class Results:
    def __init__(self, source: Source, arrays: Mapping[str, NamedArray]) -> None:
        self.source, self.arrays, self.mesh = source, arrays, Mesh(source, arrays)
        stored = self.mesh.array("time_whole", 1)
        self.times, self._time_digits = _marked(stored.load()), digits_of(stored.kind)

    def fields(self) -> Iterator[Field]:
        # The variables of one set would share their rows.
        on_sets = {m.groups(): a for n, a in self.arrays.items() if (m := _ON_SETS.fullmatch(n))}
        rows = sum(math.prod(array.shape) for array in on_sets.values())
        self.source.leave_out(rows, "variables of node sets, side sets, edges or faces")
        if len(self.times):
            yield from self._nodal()
            yield from self._elemental()
            yield from self._global()

    def _nodal(self) -> Iterator[Field]:
        names, sheet = self._names("name_nod_var"), self._sheet(self.mesh.nodes)
        if "vals_nod_var" in self.arrays:
            yield from self._together("vals_nod_var", names, sheet, sheet.places.size)
            return
        for number, name in enumerate(names, 1):
            yield _field(name, sheet, self._stored({f"vals_nod_var{number}": sheet.places.size}))

    def _elemental(self) -> Iterator[Field]:
        """A variable has rows only in the blocks that it is stored for."""
        names, held = self._names("name_elem_var"), defaultdict[int, list[int]](list)
        for match in filter(None, map(_IN_BLOCK.fullmatch, self.arrays)):
            if int(match[2]) not in self.mesh.blocks or not 0 < int(match[1]) <= len(names):
                raise self.mesh.damage(match[0])
            held[int(match[1])].append(int(match[2]))
        self._check_truth_table(held)
        sheets: dict[tuple[int, ...], Sheet] = {}
        for number in sorted(held):
            blocks = tuple(sorted(held[number]))
            if blocks not in sheets:
                sheets[blocks] = self._sheet(self.mesh.elements(blocks))
            sizes = {f"vals_elem_var{number}eb{n}": len(self.mesh.blocks[n]) for n in blocks}
            yield _field(names[number - 1], sheets[blocks], self._stored(sizes))

    def _check_truth_table(self, held: Mapping[int, Sequence[int]]) -> None:
        if "elem_var_tab" in self.arrays:
            table = self.mesh.array("elem_var_tab", 2)
            for block, number in (np.argwhere(table.load().reshape(table.shape) == 1) + 1).tolist():
                if block in self.mesh.blocks and block not in held.get(number, ()):
                    raise self.mesh.damage(f"vals_elem_var{number}eb{block}")

    def _global(self) -> Iterator[Field]:
        if names := self._names("name_glo_var"):
            yield from self._together("vals_glo_var", names, self._sheet(Places(GLOBAL, 1)))

    def _together(self, array: str, names: list[str], sheet: Sheet, *rest: int) -> Iterator[Field]:
        """Variables that share an array, whose second axis tells them apart."""
        whole = self._history(array, len(names), *rest)
        load = cache(partial(self._steps, whole, slice(None)))

        def one(index: int) -> Callable[[], list[Array]]:
            return lambda: [load()[:, index].reshape(sheet.shape)]

        for index, name in enumerate(names):
            yield _field(name, sheet, Stored(one(index), digits_of(whole.kind), _FILL))

    def _stored(self, sizes: Mapping[str, int]) -> Stored:
        """A variable whose places lie in these arrays, side by side."""
        arrays = [self._history(name, size) for name, size in sizes.items()]

        def at_times(times: slice) -> Array:
            blocks = [self._steps(array, times) for array in arrays if array.shape[1]]
            return blocks[0] if len(blocks) == 1 else np.concatenate(blocks, axis=1)

        whole = Stored(lambda: [at_times(slice(None))], digits_of(arrays[0].kind), _FILL)
        is_divisible = not any(array.is_packed_across for array in arrays)
        return whole._replace(at_times=at_times) if is_divisible else whole

    def _history(self, name: str, *shape: int) -> NamedArray:
        array = self.mesh.array(name, 1 + len(shape))
        if array.shape[1:] != shape or array.shape[0] > len(self.times):
            raise self.mesh.damage(name)
        return array

    def _steps(self, array: NamedArray, times: slice) -> Array:
        values = array.part(times)
        # In HDF5, an array ends at the last step that was written to it.
        if missing := len(self.times[times]) - len(values):
            return np.concatenate([values, np.full((missing, *array.shape[1:]), np.nan)])
        return values

    def _sheet(self, places: Places) -> Sheet:
        return Sheet(places, self.times, self._time_digits)

    def _names(self, name: str) -> list[str]:
        if name not in self.arrays:
            return []
        array = self.mesh.array(name, 2, "S")
        self.source.check_count(array.shape[0], self.source.options.limits.columns, "variables")
        texts = (row.tobytes().partition(b"\0")[0] for row in array.load())
        return [text.decode(errors="replace").strip() or "unnamed" for text in texts]


def _field(name: str, sheet: Sheet, values: Stored) -> Field:
    return Field(Variable(name, ((name,),), sheet.places.kind), sheet, values)


def _marked(values: Array) -> Array:
    with np.errstate(all="ignore"):
        unwritten = values == _FILL
    return np.where(unwritten, np.nan, values) if unwritten.any() else values
