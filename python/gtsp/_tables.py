"""pandas tables, which the library judges as it does a CSV file."""

import itertools
import unicodedata
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np

from gtsp._arrays import floats, packed
from gtsp._data import Data, Source, name_among, text_of
from gtsp._native import Loaded, Values


class TableData(Data):
    """A DataFrame. The labels of edges' ends are their cells, and those of points are known only once it is read."""

    def __init__(self, keyword: str, frame: Any) -> None:
        self._keyword, self._index = keyword, frame.index.tolist()
        columns = _index_columns(frame) + _own_columns(frame)
        self._labels = [label for label, _ in columns]
        self._has_headings = self._labels != list(range(len(columns)))
        self._columns = [column for _, column in columns]
        self._point_names: dict[Hashable, str] | None = None
        super().__init__(self.new_source())

    def new_source(self) -> Source:
        """Reading uses a source up."""
        headings = [_heading(label) for label in self._labels if self._has_headings]
        return self._keyword, Values.table(headings, [_cells(column) for column in self._columns])

    def column(self, label: Hashable) -> str | None:
        """What the library calls the column with this label, if there is one."""
        if label not in self._labels:
            return None
        return _heading(label) if self._has_headings else str(self._labels.index(label) + 1)

    def learn_names(self, loaded: Loaded) -> None:
        if loaded.is_points and self._point_names is None:
            labels = self.row_labels(loaded.names, next(iter(loaded.name_columns), None))
            self._point_names = {label: name for name, label in labels.items()} or None

    def name(self, keyword: str, label: object) -> str:
        return name_among(self._point_names, keyword, label) if self._point_names else _tidied(text_of(label))

    def labels(self, loaded: Loaded) -> Mapping[str, Hashable]:
        if loaded.is_points:
            return {name: label for label, name in (self._point_names or {}).items()}
        # A whole number is preferred to the float that a gap in its column has made of it.
        columns = sorted((self._columns[column] for column in loaded.name_columns), key=lambda it: it.dtype.kind == "f")
        labels = dict.fromkeys(itertools.chain.from_iterable(column.tolist() for column in columns))
        return {_tidied(label) if isinstance(label, str) else text_of(label): label for label in labels}

    def row_labels(self, names: Sequence[str], column: int | None) -> dict[str, Hashable]:
        """For one of `names` in each row: its cell in `column` if those all differ, else its index, else its place."""
        cells = self._index if column is None else _values(self._columns[column])
        for labels in (cells, self._index, range(len(self._index))):
            if len(names) == len(labels) == len({text_of(label) for label in labels if label is not None}):
                return dict(zip(names, labels, strict=True))
        return {}


def _heading(label: Hashable) -> str:
    """A bare number would be taken for a column's place, counted from 1."""
    return label if isinstance(label, str) else f"column {label}"


def _index_columns(frame: Any) -> list[tuple[Hashable, Any]]:
    """The levels of the index that have a name. One that holds text names the rows."""
    labels = list(frame.index.names)
    if labels == [None] and frame.index.dtype.kind not in "iuf":
        labels = ["name"]
    wanted = [(level, label) for level, label in enumerate(labels) if label is not None and label not in frame.columns]
    return [(label, frame.index.get_level_values(level).to_series()) for level, label in wanted]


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


def _cells(column: Any) -> tuple[bytes, bool] | bytes | list[str]:
    """Numbers are printed by the compiled part, which is many times quicker."""
    kind = column.dtype.kind if isinstance(column.dtype, np.dtype) else None
    if kind == "f":
        return packed(floats(column.to_numpy(), str))
    if kind == "i":
        return bytes(column.to_numpy(dtype=np.int64).tobytes())
    return [value if isinstance(value, str) else "" if value is None else text_of(value) for value in _values(column)]


def _values(column: Any) -> list[Any]:
    """Python's own values, and None where one is missing."""
    values: list[Any] = column.tolist()
    for row in np.flatnonzero(column.isna()):
        values[row] = None
    return values


def _tidied(cell: str) -> str:
    """The name that the library makes of a cell."""
    if cell.isascii() and cell.isprintable():
        return cell.strip()
    spaced = (" " if unicodedata.category(letter) == "Cc" else letter for letter in unicodedata.normalize("NFC", cell))
    return "".join(spaced).strip()


def as_matrix(frame: Any, is_sure: bool) -> tuple[Any, list[Hashable]] | None:
    """The costs and labels of a frame that has a column for each row, in any order. Their labels may differ in type."""
    if frame.shape[0] != frame.shape[1] or frame.empty:
        return None
    places = {text_of(label): place for place, label in enumerate(frame.columns.tolist())}
    labels = frame.index.tolist()
    if places.keys() != {text_of(label) for label in labels} or len(places) < len(labels):
        return None
    costs, order = frame.to_numpy(), [places[text_of(label)] for label in labels]
    costs = costs if order == sorted(order) else costs[:, order]
    # A few edges or points have numbered rows and columns too.
    could_be_rows = len(labels) <= 4 and labels == list(range(len(labels))) and not is_sure
    is_rows = could_be_rows and any(
        text_of(cost) not in ("0", "inf", "nan", "None") for cost in costs.diagonal().tolist()
    )
    return None if is_rows else (costs, labels)
