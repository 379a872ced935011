"""pandas tables, which the library judges as it does a CSV file."""

import itertools
import re
import unicodedata
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np

from gtsp._arrays import floats, packed
from gtsp._data import Data, names_of, text_of
from gtsp._messages import warn
from gtsp._native import Loaded, Values

# With what pandas adds to a heading that repeats.
_NUMBER = re.compile(r"-?\d+(\.\d+){0,2}")


class TableData(Data):
    """A DataFrame. Its labels are the cells that name the nodes or, for points without such, its index."""

    def __init__(self, keyword: str, frame: Any) -> None:
        columns = _index_columns(frame) + _own_columns(frame)
        self._labels, self._columns = [label for label, _ in columns], [column for _, column in columns]
        self._has_headings = self._labels != list(range(len(columns)))
        self._row_names = names_of(row_labels(frame))
        headings = [_heading(label) for label in self._labels if self._has_headings]
        cells = [_cells(column) for column in self._columns]
        super().__init__((keyword, Values.table(headings, cells, list(self._row_names.values()))))

    def column(self, label: Hashable) -> str | None:
        """What the library calls the column with this label, if there is one."""
        if label not in self._labels:
            return None
        return _heading(label) if self._has_headings else str(self._labels.index(label) + 1)

    def check_reading(self, loaded: Loaded) -> None:
        """Looks for the slips that a table can have only as a DataFrame."""
        if loaded.format == "matrix" and not self._has_headings:
            raise ValueError("data: if this is a matrix, give format='matrix'; if not, give its columns labels")
        numbers = [label for label in self._labels if isinstance(label, str) and _NUMBER.fullmatch(label)]
        if numbers and (loaded.format != "matrix" or len(numbers) == len(self._labels)):
            advice = "if the first row of the data has become the labels, read it with header=None"
            warn([f"data: a column is labelled with the number {numbers[0]!r}; {advice}"])

    def name(self, keyword: str, label: object) -> str:
        return _name(label)

    def labels(self, loaded: Loaded) -> Mapping[str, Hashable]:
        return self.labels_in(loaded.name_columns) if loaded.format != "matrix" else {}

    def labels_in(self, places: Sequence[int]) -> dict[str, Hashable]:
        """The label of each name that is taken from these columns, or from the index if there are none."""
        if not places:
            return {name: label for label, name in self._row_names.items()}
        # A whole number is preferred to the float that a gap in its column has made of it.
        columns = sorted((self._columns[place] for place in places), key=lambda column: column.dtype.kind == "f")
        labels = dict.fromkeys(itertools.chain.from_iterable(column.tolist() for column in columns))
        return {_name(label): label for label in labels}


def row_labels(frame: Any) -> list[Hashable]:
    """The index, or the rows' places if it repeats."""
    return list(frame.index.tolist() if frame.index.is_unique else range(len(frame)))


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


def _cells(column: Any) -> tuple[bytes, bool] | bytes | list[str]:
    """Numbers are printed by the compiled part, which is many times quicker."""
    kind = column.dtype.kind if isinstance(column.dtype, np.dtype) else None
    if kind == "f":
        return packed(floats(column.to_numpy(), str))
    if kind == "i":
        return bytes(column.to_numpy(dtype=np.int64).tobytes())
    values = zip(column.tolist(), column.isna().tolist(), strict=True)
    return [value if isinstance(value, str) else "" if is_missing else text_of(value) for value, is_missing in values]


def _name(label: object) -> str:
    """The name that the library makes of a cell."""
    cell = text_of(label)
    if cell.isascii() and cell.isprintable():
        return cell.strip()
    spaced = (" " if unicodedata.category(letter) == "Cc" else letter for letter in unicodedata.normalize("NFC", cell))
    return "".join(spaced).strip()


def is_bare_points(frame: Any) -> bool:
    """Whether it is just an array of two or three numbers a row."""
    return frame.columns.tolist() in ([0, 1], [0, 1, 2]) and all(dtype.kind in "iuf" for dtype in frame.dtypes)


def as_matrix(frame: Any, is_sure: bool) -> tuple[Any, list[Hashable]] | None:
    """The costs and labels of a square frame that is a matrix.

    Its columns have the labels of its rows, in any order and perhaps as text. Or they have numbers, and only one of
    the two has labels at all.
    """
    count, rows, columns = len(frame), frame.index.tolist(), frame.columns.tolist()
    if count != len(columns) or count == 0 or not (frame.index.is_unique and frame.columns.is_unique):
        return None
    costs, plain = frame.to_numpy(), list(range(count))
    places = {text_of(label): place for place, label in enumerate(columns)}
    if places.keys() == {text_of(label) for label in rows}:
        order = [places[text_of(label)] for label in rows]
        costs = costs if order == plain else costs[:, order]
        if rows != plain:
            return costs, rows
    elif plain not in (rows, columns) or not all(isinstance(label, int) for label in columns):
        return None
    # A few edges or points have numbered rows and columns too.
    if count <= 4 and not is_sure and len({text_of(cost) for cost in costs.diagonal().tolist()}) > 1:
        return None
    return costs, rows if rows != plain or places.keys() == set(map(str, plain)) else columns
