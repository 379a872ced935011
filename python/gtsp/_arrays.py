"""Square arrays, nested lists, SciPy's sparse matrices, and points."""

import reprlib
import sys
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gtsp import _checks
from gtsp._data import Data, Labelled, Numbered, names_of, text_of
from gtsp._messages import warn
from gtsp._native import Values

# The library's limits, which are needed here before anything of that size is made.
_MAX_MATRIX_NODES = 20_000
_MAX_NODES = 30_000_000

REPEATED_INDEX = "the index repeats, so the points are counted from 0 instead; reset_index(drop=True) confirms that"


@dataclass
class GraphFields:
    """What `Values.graph` reads; see python/src/values.rs."""

    names: list[str]
    ends: bytes
    is_directed: bool
    costs: tuple[bytes, bool]
    unit: str | None = None
    marks: Sequence[str] = ()
    one_way: Sequence[str] = ()
    positions: bytes = b""
    crs: str = ""
    degrees: bytes = b""
    course_points: bytes = b""
    course_lengths: Sequence[int] = ()


def is_none(value: object) -> bool:
    """pandas' nullable types hold `pd.NA` in place of None."""
    return value is None or value is getattr(sys.modules.get("pandas"), "NA", None)


def floats(values: Any, place: Callable[[int], str], none: float | None = None) -> NDArray[Any]:
    """A flat list or array as floats. `place` words where an item is, and `none` is what None stands for."""
    try:
        array = np.asarray(values)
    except ValueError:
        array = np.empty(0, dtype=object)
    if array.ndim == 1 and array.dtype.kind in "biuf":
        return array if array.dtype == np.float32 else array.astype(np.float64, copy=False)
    converted = np.empty(len(values))
    for index, value in enumerate(values.tolist() if isinstance(values, np.ndarray) else values):
        try:
            if isinstance(value, complex) or array.dtype.kind in "mM":
                raise TypeError
            converted[index] = none if none is not None and is_none(value) else float(value)
        except (TypeError, ValueError, OverflowError):
            raise ValueError(f"{place(index)}: {reprlib.repr(value)} is not a number") from None
    return converted


def packed(costs: NDArray[Any]) -> tuple[bytes, bool]:
    return costs.tobytes(), costs.dtype == np.float32


def _table(keyword: str, rows: Any, wanted: str) -> NDArray[Any]:
    """An array of two dimensions, of any type."""
    if isinstance(rows, Sequence):
        for index, row in enumerate(rows):
            if isinstance(row, str | bytes | Mapping) or not hasattr(row, "__len__") or not hasattr(row, "__getitem__"):
                raise ValueError(f"{keyword} must be {wanted}, but row {index} is {reprlib.repr(row)}")
            if len(row) != len(rows[0]):
                raise ValueError(f"{keyword}: row {index} has {len(row)} entries, but row 0 has {len(rows[0])}")
    try:
        array = np.asarray(rows)
    except ValueError:
        array = np.asarray(rows, dtype=object)
    if array.dtype.kind in "SUc" and isinstance(rows, Sequence):
        # One odd entry has turned all others to its type.
        array = np.asarray(rows, dtype=object)
    if array.ndim != 2 or array.size == 0:
        raise ValueError(f"{keyword} must be {wanted}, but its shape is {array.shape}")
    return array


def of_matrix(rows: Any, labels: Sequence[Hashable] | None = None) -> Data:
    array = _table("data", rows, "a square matrix")
    count, width = array.shape
    if width != count:
        hint = "; for points call solve_points, and for a list of edges give a DataFrame" if width in (2, 3) else ""
        raise ValueError(f"data must be a square matrix, but it has {count} rows and {width} columns{hint}")
    if count in (2, 3) and isinstance(rows, Sequence) and _may_be_edges(rows):
        raise ValueError(
            "data: the rows could be edges, or those of a matrix; for edges give "
            f"pd.DataFrame(data, columns={['from', 'to', 'cost'][:count]}), and for a matrix np.array(data)"
        )
    if count > _MAX_MATRIX_NODES:
        raise ValueError(f"data: {count} rows are over the limit of {_MAX_MATRIX_NODES}")
    costs = floats(array.reshape(-1), lambda index: f"data: row {index // count}, column {index % count}", np.inf)
    if isinstance(rows, np.ma.MaskedArray):
        costs = np.where(np.ma.getmaskarray(rows).reshape(-1), np.inf, costs).astype(costs.dtype)
    if labels is None:
        return Numbered(("data", Values.matrix(_numbers(count), packed(costs))))
    names = names_of(labels)
    return Labelled(("data", Values.matrix(list(names.values()), packed(costs))), names)


def _may_be_edges(rows: Sequence[Any]) -> bool:
    """A matrix has one value along its diagonal. Tuples are the usual form of edges, so theirs must be a blank."""
    diagonal = {text_of(list(row)[index]) for index, row in enumerate(rows)}
    is_blank = diagonal <= {"0", "inf", "nan", "None", "<NA>"}
    return not is_blank and (len(diagonal) > 1 or isinstance(rows[0], tuple))


def of_sparse(matrix: Any, directed: bool, undirected: bool, absent: Any) -> Data:
    """Each stored entry is an arc, a stored zero too, as in `scipy.sparse.csgraph`."""
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1] or not 1 <= matrix.shape[0] <= _MAX_NODES:
        raise ValueError(f"data must be a square matrix of 1 to {_MAX_NODES} rows, but its shape is {matrix.shape}")
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()
    if matrix.format in ("bsr", "dia"):
        # These fill their blocks and diagonals up with zeros.
        entries.eliminate_zeros()
    kept = entries.row != entries.col
    rows, columns = entries.row[kept], entries.col[kept]
    costs = floats(entries.data[kept], lambda index: f"data: row {rows[index]}, column {columns[index]}")
    if not is_none(absent):
        [absent] = floats([absent], lambda _: "absent").astype(costs.dtype)
        costs = np.where(np.isnan(costs) if np.isnan(absent) else costs == absent, np.inf, costs).astype(costs.dtype)
    ends = np.column_stack([rows, columns]).astype(np.uint32)[costs != np.inf]
    is_triangle = len(ends) > 0 and not directed and bool((rows < columns).all() or (rows > columns).all())
    if is_triangle and not undirected:
        raise ValueError(
            "data: one triangle of the matrix is empty; "
            "give undirected=True if each entry is a two-way edge, or directed=True if it leads one way"
        )
    fields = GraphFields(_numbers(matrix.shape[0]), ends.tobytes(), not is_triangle, packed(costs[costs != np.inf]))
    return Numbered(("data", Values.graph(fields)))


def _numbers(count: int) -> list[str]:
    return [str(node) for node in range(count)]


def positions(keyword: str, rows: Any) -> NDArray[Any]:
    """Rows of two or three coordinates, as rows of three."""
    wanted = "rows of 2 or 3 coordinates"
    if np.ma.is_masked(rows):
        raise ValueError(f"{keyword}: row {np.argwhere(rows.mask)[0, 0]} is masked")
    array = _table(keyword, rows, wanted)
    count, width = array.shape
    if width not in (2, 3):
        raise ValueError(f"{keyword} must be {wanted}, but its shape is {array.shape}")
    points = np.zeros((count, 3))
    points[:, :width] = floats(array.reshape(-1), lambda index: f"{keyword}: row {index // width}").reshape(-1, width)
    return points


def of_points(points: Any, labels: Sequence[Hashable] | None = None) -> Data:
    """An array of positions in a plane or in space, or a mapping from labels to those."""
    if not isinstance(points, Mapping):
        return _with_labels(positions("points", points), labels, is_geographic=False)
    return _with_labels(positions("points", list(points.values())), list(points), is_geographic=False)


def of_degrees(lat: Any, lon: Any) -> Data:
    """The labels are the keys of two mappings, or the index of a pandas Series if no entry of that repeats."""
    if isinstance(lat, Mapping) or isinstance(lon, Mapping):
        if not (isinstance(lat, Mapping) and isinstance(lon, Mapping) and lat.keys() == lon.keys()):
            raise ValueError("lat and lon must have the same keys")
        points = positions("lat and lon", [(lon[label], lat[label]) for label in lat])
        return _with_labels(points, list(lat), is_geographic=True)
    latitudes, longitudes = _degrees("lat", lat), _degrees("lon", lon)
    if len(latitudes) != len(longitudes):
        raise ValueError(f"lat has {len(latitudes)} entries, but lon has {len(longitudes)}")
    indices = [column.index for column in (lat, lon) if hasattr(column, "iloc")]
    if len(indices) == 2 and not indices[0].equals(indices[1]):
        raise ValueError("lat and lon must have the same index")
    points = np.column_stack([longitudes, latitudes, np.zeros(len(latitudes))])
    return _with_labels(points, point_labels(indices[0]) if indices else None, is_geographic=True)


def point_labels(index: Any) -> list[Hashable] | None:
    """The entries of a pandas index, unless they repeat."""
    if not index.is_unique:
        warn([REPEATED_INDEX])
        return None
    return list(index.tolist())


def _degrees(keyword: str, values: Any) -> NDArray[Any]:
    return floats(_checks.listed(keyword, "a list of degrees", values), lambda index: f"{keyword}: entry {index}")


def _with_labels(points: NDArray[Any], labels: Sequence[Hashable] | None, is_geographic: bool) -> Data:
    if labels is None:
        return Numbered(("points", Values.points([], points.tobytes(), is_geographic)))
    names = names_of(labels)
    return Labelled(("points", Values.points(list(names.values()), points.tobytes(), is_geographic)), names)
