"""`solve` and `solve_points`."""

from collections.abc import Callable, Hashable, Iterable
from typing import Any, Literal

from gtsp import _arrays, _checks, _native, _reading, _tables
from gtsp._checks import Path
from gtsp._messages import GtspWarning, warn
from gtsp._result import Progress, Result, result_of
from gtsp._running import run
from gtsp._search import WRITTEN_FILES, Search
from gtsp._separators import Separator, SeparatorFunction


def solve(
    data: Any,
    stops: Iterable[Hashable] | Path | None = None,
    start: Hashable = None,
    end: Hashable = None,
    weight: Hashable = "weight",
    time_limit: float | None = None,
    *,
    open: bool = False,
    visit_once: bool = False,
    no_doubling: bool = False,
    every_edge: bool = False,
    required: Hashable = None,
    required_edges: Iterable[Any] | Path | None = None,
    directed: bool = False,
    undirected: bool = False,
    largest_component: bool = False,
    unit_costs: bool = False,
    coordinates: Any = None,
    snap: Literal["street", "junction"] | None = None,
    join: float | None = None,
    profile: Literal["car", "bike", "foot", "all", "lines"] | None = None,
    gap: float = 0,
    memory_limit: float | str | None = None,
    threads: int | None = None,
    seed: int | None = 0,
    initial_route: Iterable[Hashable] | Result | Path | None = None,
    progress: Callable[[Progress], object] | None = None,
    output: Path | Iterable[Path] | None = None,
    proof: Path | None = None,
    trace: Path | None = None,
    timeline: Path | None = None,
    checkpoint: Path | None = None,
    checkpoint_every: float | None = None,
    resume: Path | None = None,
    cuts: Iterable[str] | None = None,
    separators: Iterable[Separator | SeparatorFunction] | None = None,
    branch: Literal["auto", "y", "degree"] = "auto",
    view: Literal["auto", "graph", "paths"] = "auto",
    plain: bool = False,
    no_heuristics: bool = False,
    audit: Iterable[Hashable] | Result | Path | None = None,
    from_: Hashable = None,
    to: Hashable = None,
    lat: Hashable = None,
    lon: Hashable = None,
    x: Hashable = None,
    y: Hashable = None,
    axes: str | Iterable[Hashable] | None = None,
    name: Hashable = None,
    oneway: Hashable = None,
    absent: float | str | None = None,
    format: str | None = None,
    separator: str | None = None,
    header: int | None = None,
    decimal: Literal[".", ","] | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
) -> Result:
    """Finds the cheapest route through the stops, and proves it optimal unless a limit comes first.

    The keywords are the flags of `gtsp solve`. The GIL is released.

    Args:
        data: A NetworkX graph, a square array or nested list, a SciPy sparse matrix, a pandas DataFrame of edges,
            costs or points, or the path of a file. In a matrix, rows are origins, and inf or None is no edge.
        stops: The nodes to visit; by default all. A DataFrame or a file may also hold positions near streets.
        start: The first node.
        end: The last node, if the route is not to come back.
        weight: The edge attribute or column that holds the costs, or None for a cost of 1 each. Where there is no
            "weight", OSMnx's "length" is taken.
        time_limit: Seconds, with the reading. The result then has the best route so far, and a lower bound.
        open: End anywhere.
        visit_once: Visit every node exactly once: the classic TSP. By default nodes and edges may repeat.
        no_doubling: Walk no edge twice.
        every_edge: Walk every edge. Nodes are then stops only if they are given as such.
        required: Likewise walk the edges that have a true value in this attribute or column.
        required_edges: Likewise walk these edges `(u, v)`, or `(u, v, key)` of a multigraph.
        directed: Take each row of a table as a one-way arc.
        undirected: Ignore directions, and take the cheaper one of each pair.
        largest_component: Keep only the part with the most stops in which every node can reach every other.
        unit_costs: Give every edge the cost 1.
        coordinates: Positions for pictures and maps: a mapping from nodes to `(x, y)`, an array, a DataFrame or a path.
        snap: Where a stop that is a position goes. By default that is the nearest point of a street, which becomes a
            node under the stop's name.
        join: In GeoJSON, the end of a line meets any line within this many metres; by default 0.5.
        profile: Who travels on GeoJSON lines that have a `highway`.
        gap: Stop once the lower bound is within this many percent of the route's cost.
        memory_limit: Stop when the whole process takes this many megabytes, or a size such as "1.5G".
        threads: By default one for each core.
        seed: The same seed and threads give the same route.
        initial_route: A walk to start from, an earlier result, or the path of a route.
        progress: Called with a `Progress` up to ten times a second. It may raise StopIteration for the result so far.
        output: Files to write, as `Result.write` does.
        proof: Where to write a proof, for `gtsp.verify` or the program gtsp-check.
        trace: Where to record the search as JSON Lines.
        timeline: Where to record a timeline that Perfetto opens.
        checkpoint: Where to save the search, every `checkpoint_every` seconds and at the end. The same call then goes
            on from it, and any other file of that name is refused.
        resume: A checkpoint to go on from, which is only read.
        cuts: The built-in families of cuts to separate, such as "subtour"; by default the solver's choice.
        separators: Functions from a `Point` to a list of `Cut`. An exception in one ends the solve, and is raised here.
        branch: What to branch on.
        view: Solve on the graph's own edges, or on shortest paths between the stops.
        plain: Use the method of Carr and Simonetti alone, on the graph as given.
        no_heuristics: Take routes only from the LP and from `initial_route`.
        audit: An optimal route. The solve fails at the first step that excludes it, which tests a separator.
        from_, to, lat, lon, x, y, name, oneway: The columns of a table that hold these, where guessing fails.
        axes: The two or three columns of a point's coordinates.
        absent: A value that stands for no edge, or "none" to say that zero is a cost.
        format: What the data holds, such as "edges", "matrix" or "points".
        separator, header, decimal, sheet, encoding: How a file is written: the character between cells, the line of the
            headings, the decimal mark, the sheet of a workbook, and the encoding.

    Returns:
        The result, also if there is no route or a limit is reached; its `status` tells.

    Raises:
        ValueError: For bad input, with the place and the cause.
        OSError: If a file could not be written at the end. The others are, and the result is its attribute `result`.
        KeyboardInterrupt: On Ctrl-C, once the files are written. Its `result` is the best route so far.
    """
    keywords = dict(locals())
    search = Search(keywords)
    outputs = (
        [] if output is None else [output] if _checks.is_path(output) else _checks.listed("output", "paths", output)
    )
    files = [*((key, keywords[key]) for key in WRITTEN_FILES), *(("output", path) for path in outputs)]
    inputs = ("data", "stops", "coordinates", "required_edges", "initial_route", "audit", "resume")
    _checks.files_apart(files, {key: keywords[key] for key in inputs})

    reading = _reading.read(data, keywords)
    targets, search = [_checks.path("output", path) for path in outputs], search.after(reading)
    for target in targets:
        reading.loaded.check_output(reading.problem, target)
    return run(reading.loaded.solve, reading.problem, search, lambda solution: _conclude(reading, solution, targets))


def _conclude(reading: _reading.Reading, solution: _native.Solution, targets: list[str]) -> Result:
    """Writes every file that can be written. Warnings come last, as the caller may have made them exceptions."""
    result = result_of(reading, solution)
    warnings = solution.warnings
    failures = solution.write_failures
    for target in targets:
        if not solution.is_to_be_written(target):
            warnings.append(f"{target} is not written, as there is no route")
            continue
        try:
            solution.write(target)
        except OSError as error:
            failures.append(str(error))
    try:
        if failures:
            raise OSError("; ".join(failures))
        warn(warnings)
    except (OSError, GtspWarning) as error:
        error.result = result  # type: ignore[union-attr]
        raise
    return result


def solve_points(xy: Any = None, *, lat: Any = None, lon: Any = None, **keywords: Any) -> Result:
    """Like `solve`, for points with straight-line distances, or places with great-circle distances in metres.

    Args:
        xy: Rows of two or three coordinates, a mapping from labels to such, or a DataFrame.
        lat: In place of `xy`, the latitudes in degrees; the index of a Series gives the labels. With a DataFrame, the
            label of that column.
        lon: Likewise the longitudes.
        **keywords: Those of `solve`.
    """
    is_frame = _reading.is_from("pandas", "DataFrame", xy)
    names_columns = lat is not None or lon is not None or "x" in keywords
    if is_frame and not names_columns and _tables.is_bare_points(xy):
        return solve(_arrays.of_points(xy.to_numpy(), _arrays.point_labels(xy.index)), **keywords)
    if is_frame or _checks.is_path(xy):
        keywords.setdefault("format", "points")
        return solve(xy, lat=lat, lon=lon, **keywords)
    if (xy is None) != (lat is not None) or (lat is None) != (lon is None):
        raise ValueError("give either the points, or both lat= and lon=")
    return solve(_arrays.of_degrees(lat, lon) if xy is None else _arrays.of_points(xy), **keywords)
