"""pandas tables, which the library judges as it does a CSV file."""

import itertools
import numbers
import re
import reprlib
from collections.abc import Hashable, Mapping, Sequence
from functools import cached_property
from typing import Any, cast

import numpy as np

from gtsp import _checks
from gtsp._arrays import REPEATED_INDEX, floats, packed
from gtsp._data import Data, names_of, no_node, spelt, text_of
from gtsp._messages import warn
from gtsp._native import Loaded, Values

# With what pandas adds to a heading that repeats.
_NUMBER = re.compile(r"-?\d+(\.\d+){0,2}")

_BY_TEXT = (str, numbers.Number)


class TableData(Data):
    """A DataFrame. Its labels are the cells that name the nodes or, for points without such, its index.

    Strings and numbers go by their text, as in a file. Other objects go by equality, as the nodes of a graph do.
    """

    def __init__(self, keyword: str, frame: Any, known: Mapping[Hashable, str]) -> None:
        """`known` has the names of the data that this table goes with, if it has stops, positions or required edges."""
        columns = _index_columns(frame) + _own_columns(frame)
        self._labels, self._columns = [label for label, _ in columns], [column for _, column in columns]
        self._has_headings = self._labels != list(range(len(columns)))

        objects = dict.fromkeys(itertools.chain.from_iterable(map(_objects, (frame.index, *self._columns))))
        taken = [name for label, name in known.items() if not isinstance(label, _BY_TEXT)] if objects else []
        self._known = {**known, **names_of([it for it in objects if it not in known], taken=taken)}

        self._has_repeated_index = not frame.index.is_unique
        rows = range(len(frame)) if self._has_repeated_index else frame.index.tolist()
        self._is_numbered = self._has_repeated_index or frame.index.dtype.kind in "iu"
        self._row_names = (
            dict(zip(rows, map(str, rows), strict=True)) if self._is_numbered else names_of(rows, self._texts)
        )
        # The index of positions names nodes, and may name one twice.
        row_names = self._texts(frame.index.tolist()) if keyword == "coordinates" else list(self._row_names.values())
        headings = [_heading(label) for label in self._labels if self._has_headings]
        values = Values.table(headings, [self._cells(column) for column in self._columns], row_names)
        super().__init__((keyword, values), self._known)

    @cached_property
    def _known_names(self) -> set[str]:
        return set(self._known.values())

    def _texts(self, cells: Sequence[object]) -> list[str]:
        if not self._known:
            return spelt(cells)
        known = list(map(self._known.get, _as_keys(cells)))
        if None not in known:
            return cast(list[str], known)
        others = iter(spelt([cell for cell, name in zip(cells, known, strict=True) if name is None]))
        return [name or next(others) for name in known]

    def _cells(self, column: Any) -> tuple[bytes, bool] | bytes | list[str]:
        """Numbers are printed by the compiled part, which is many times quicker."""
        kind = column.dtype.kind if isinstance(column.dtype, np.dtype) else None
        if kind == "f":
            return packed(floats(column.to_numpy(), str))
        if kind == "i":
            return bytes(column.to_numpy(dtype=np.int64).tobytes())
        texts = self._texts(column.tolist())
        for row in np.flatnonzero(column.isna()):
            texts[row] = ""
        return texts

    def column(self, label: Hashable) -> str | None:
        """What the library calls the column with this label, if there is one."""
        if label not in self._labels:
            return None
        return _heading(label) if self._has_headings else str(self._labels.index(label) + 1)

    def check_reading(self, loaded: Loaded, is_told: bool) -> None:
        """Looks for the slips that a table can have only as a DataFrame. `is_told` if its format was given."""
        if loaded.format == "matrix" and not self._has_headings:
            raise ValueError("data: if this is a matrix, give format='matrix'; if not, give its columns labels")
        numeric = [label for label in self._labels if isinstance(label, str) and _NUMBER.fullmatch(label)]
        if not is_told and numeric and (loaded.format != "matrix" or len(numeric) == len(self._labels)):
            advice = "if the first row has become the labels, read it with header=None; if not, give format="
            raise ValueError(f"data: a column is labelled with the number {numeric[0]!r}; {advice}")

    def name(self, keyword: str, label: object) -> str:
        if not _checks.is_hashable(label):
            raise no_node(keyword, label)
        name = (None if self._is_numbered else self._row_names.get(label)) or self._texts([label])[0]
        if not isinstance(label, _BY_TEXT) and label not in self._known and name in self._known_names:
            raise no_node(keyword, label, "; another object prints alike")
        return name

    def labels(self, loaded: Loaded) -> Mapping[str, Hashable]:
        if loaded.format != "matrix":
            return self.labels_in(loaded.name_columns)
        return self.labels_in([0]) if len(self._columns) > len(loaded.names) else {}

    def labels_in(self, places: Sequence[int]) -> dict[str, Hashable]:
        """The label of each name that is taken from these columns, or from the index if there are none."""
        if not places:
            if self._has_repeated_index:
                warn([REPEATED_INDEX])
            return {name: label for label, name in self._row_names.items()}
        # A whole number is preferred to the float that a gap in its column has made of it.
        columns = sorted((self._columns[place] for place in places), key=lambda column: column.dtype.kind == "f")
        cells = list(itertools.chain.from_iterable(map(_scalars, columns)))
        try:
            distinct = list(dict.fromkeys(cells))
        except TypeError:
            culprit = next(cell for cell in cells if not _checks.is_hashable(cell))
            raise _checks.refusal(f"{self.source[0]}: a node", "hashable, as a tuple is", culprit) from None
        labels: dict[str, Hashable] = {}
        firsts = list(map(labels.setdefault, self._texts(distinct), distinct))
        if len(labels) < len(distinct):
            first, other = next(pair for pair in zip(firsts, distinct, strict=True) if pair[0] is not pair[1])
            warn([f"{self.source[0]}: {first!r} and {other!r} are read as one node, as they would be in a file"])
        return labels


def _scalars(column: Any) -> list[Any]:
    """Python's own numbers, but for those of 32 bits, which would print more digits as such."""
    return list(column.to_numpy()) if column.dtype == np.float32 else list(column.tolist())


def _objects(column: Any) -> list[Hashable]:
    """The cells that could be labels, and are neither strings nor numbers."""
    if column.dtype.kind in "biuf":
        return []
    distinct = dict.fromkeys(_as_keys(column.tolist()))
    kinds = {kind for kind in set(map(type, distinct)) if not issubclass(kind, _BY_TEXT)}
    return [cell for cell in distinct if type(cell) in kinds and cell is not None]


def _as_keys(cells: Sequence[object]) -> Sequence[Hashable]:
    """With None for each cell that has no hash, and for each truth value, lest True name the node 1."""
    if _checks.is_hashable(tuple(cells)) and bool not in map(type, cells):
        return cells
    return [cell if _checks.is_hashable(cell) and not isinstance(cell, bool) else None for cell in cells]


def _heading(label: Hashable) -> str:
    """A bare number would be taken for a column's place, counted from 1."""
    return label if isinstance(label, str) else f"column {label}"


def _index_columns(frame: Any) -> list[tuple[Hashable, Any]]:
    """The levels of the index that have a name."""
    levels = [(level, name) for level, name in enumerate(frame.index.names) if name not in (None, *frame.columns)]
    return [(name, frame.index.get_level_values(level).to_series()) for level, name in levels]


def _own_columns(frame: Any) -> list[tuple[Hashable, Any]]:
    """The points of a GeoDataFrame become two columns, in place of any that repeat them. Other shapes are left out."""
    columns = [(label, frame.iloc[:, place]) for place, label in enumerate(frame.columns.tolist())]
    shapes = [column for _, column in columns if column.dtype.name == "geometry"]
    columns = [(label, column) for label, column in columns if column.dtype.name != "geometry"]
    if not shapes or not (shapes[0].geom_type == "Point").all() or {"lat", "lon"} <= set(frame.columns):
        return columns
    axes = ("lon", "lat") if shapes[0].crs and shapes[0].crs.is_geographic else ("x", "y")
    others = [(label, column) for label, column in columns if label not in ("x", "y")]
    return [*others, (axes[0], shapes[0].x), (axes[1], shapes[0].y)]


def is_bare_points(frame: Any) -> bool:
    """Whether it is just an array of two or three numbers a row."""
    return frame.columns.tolist() in ([0, 1], [0, 1, 2]) and all(dtype.kind in "iuf" for dtype in frame.dtypes)


def as_matrix(frame: Any, is_sure: bool) -> tuple[Any, list[Hashable]] | None:
    """The costs and labels of a square frame that is a matrix.

    Its columns have the labels of its rows, in any order and perhaps as text. Or they have numbers, and only one of
    the two has labels at all.
    """
    count = len(frame)
    if count != len(frame.columns) or count == 0:
        return None
    if not (frame.index.is_unique and frame.columns.is_unique):
        if frame.index.equals(frame.columns):
            repeated = frame.index[frame.index.duplicated()].tolist()[0]
            raise ValueError(f"data: several rows and columns have the label {reprlib.repr(repeated)}")
        return None
    rows, columns = frame.index.tolist(), frame.columns.tolist()
    costs, plain, order = frame.to_numpy(), list(range(count)), _places(rows, columns)
    if order:
        costs = costs if order == plain else costs[:, order]
        if rows != plain:
            return costs, rows
    elif plain not in (rows, columns) or not all(isinstance(label, int) for label in columns):
        return None
    # A few edges or points have numbered rows and columns too.
    if count <= 4 and not is_sure and len({text_of(cost) for cost in costs.diagonal().tolist()}) > 1:
        return None
    return costs, rows if rows != plain or order else columns


def _places(rows: Sequence[Hashable], columns: Sequence[Hashable]) -> list[int] | None:
    """The place among `columns` of each of `rows`: of an equal label, or else of one with the same text."""
    for wanted, found in ((rows, columns), (list(map(text_of, rows)), list(map(text_of, columns)))):
        places = {label: place for place, label in enumerate(found)}
        if len(places) == len(found) and places.keys() == set(wanted):
            return [places[label] for label in wanted]
    return None
