"""From the data and the keywords that describe it to an instance of the library."""

import sys
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from gtsp import _arrays, _checks, _tables
from gtsp._data import Data, Edge, Labelled, Numbered, Source, text_of
from gtsp._graphs import GraphData, Wanted
from gtsp._messages import warn
from gtsp._native import Loaded, Values
from gtsp._tables import TableData

_SWITCHES = ("directed", "undirected", "largest_component", "unit_costs", "every_edge")
_PROBLEM_SWITCHES = ("visit_once", "no_doubling", "open")
_COLUMNS = ("from_", "to", "lat", "lon", "x", "y", "name", "oneway")
_TEXTS = ("format", "absent", "sheet", "encoding", "snap", "profile")

KEYWORDS = frozenset(
    (
        *("stops", "start", "end", "weight", "coordinates", "required", "required_edges"),
        *("separator", "header", "decimal", "join", "axes"),
        *_SWITCHES,
        *_PROBLEM_SWITCHES,
        *_COLUMNS,
        *_TEXTS,
    )
)


@dataclass(frozen=True)
class Problem:
    """What `ProblemFields` in python/src/search.rs reads."""

    visit_once: bool
    no_doubling: bool
    start: str | None
    end: str | None
    open: bool


@dataclass(frozen=True)
class Reading:
    data: Data
    loaded: Loaded
    problem: Problem
    labels: Mapping[str, Hashable]
    """The label of each node's name, unless it is the name itself."""
    stop_labels: Mapping[str, Hashable]
    """If the stops have names of their own, likewise the label of each."""


def is_from(module: str, kind: str, value: object) -> bool:
    """An optional package has been imported already if one of its objects is here."""
    return isinstance(value, getattr(sys.modules.get(module), kind, ()))


def read(given: object, keywords: Mapping[str, Any]) -> Reading:
    """`given` is the caller's data, or what has been made of it already. `keywords` may be any of `KEYWORDS`."""
    switches = {key: _checks.switch(key, keywords.get(key)) for key in _SWITCHES + _PROBLEM_SWITCHES}
    options = _options(keywords, switches)
    keywords = {**keywords, "required_edges": _with_keys(given, keywords.get("required_edges"))}
    pairs, keyed_edges = _listed_edges(given, keywords["required_edges"])
    data = _data(given, keywords, options, keyed_edges)
    companions = {
        key: _file_or_table(key, keywords.get(key), data) for key in ("stops", "coordinates", "required_edges")
    }
    _name_columns(options, keywords, [it for it in (data, *companions.values()) if isinstance(it, TableData)])
    if keyed_edges:
        # They are marked as those of `required` are.
        options["required"] = options["required"] or "required_edges"
    stops = companions["stops"] or _listed_stops(data, keywords.get("stops"))
    coordinates = companions["coordinates"] or _listed_coordinates(data, keywords.get("coordinates"))
    required_edges = companions["required_edges"] or _listed_pairs(data, pairs)

    sources = [it.source if it else None for it in (stops, coordinates, required_edges)]
    texts = {key: str(value) for key, value in options.items() if value is not None and value is not False}
    loaded = Loaded(data.source, sources[0], sources[1], sources[2], texts)
    if isinstance(data, TableData):
        data.check_reading(loaded, is_told=any(options[key] for key in ("format", "from_", "lat", "x")))
    warn(loaded.warnings)
    name_columns = [] if loaded.stop_name_column is None else [loaded.stop_name_column]
    known = stops.labels_in(name_columns) if isinstance(stops, TableData) and loaded.stop_names else {}
    stop_labels = {name: known.get(name, name) for name in loaded.stop_names}
    start, end = (_end(data, stop_labels, key, keywords.get(key)) for key in ("start", "end"))
    problem = Problem(switches["visit_once"], switches["no_doubling"], start, end, switches["open"])
    return Reading(data, loaded, problem, data.labels(loaded), stop_labels)


def _options(keywords: Mapping[str, Any], switches: Mapping[str, bool]) -> dict[str, Any]:
    """The options of reading, by their keywords. The columns are named later."""
    given = {key for key, value in keywords.items() if not _arrays.is_none(value) and switches.get(key, True)}
    conflicts = [("visit_once", "no_doubling"), ("open", "end"), ("directed", "undirected")]
    for first, second in [*conflicts, ("every_edge", "required"), ("every_edge", "required_edges")]:
        if first in given and second in given:
            raise ValueError(f"{first} and {second} cannot both be given")
    options: dict[str, Any] = {key: text_of(keywords[key]) if key in given else None for key in _TEXTS}
    options |= {key: switches[key] for key in _SWITCHES}
    weight = keywords.get("weight", "weight")
    for keyword in ("weight", "required", *_COLUMNS):
        if callable(keywords.get(keyword)) or not _checks.is_hashable(keywords.get(keyword)):
            raise _checks.refusal(keyword, "the name of an attribute or a column", keywords[keyword])
    options["unit_costs"] |= weight is None
    options["weight"] = None if weight in (None, "weight") else text_of(weight)
    separator, decimal = keywords.get("separator"), keywords.get("decimal")
    if separator is not None and not (isinstance(separator, str) and len(separator) == 1):
        raise _checks.refusal("separator", "the one character between cells (cuts go in separators=)", separator)
    if decimal not in (None, ".", ","):
        raise _checks.refusal("decimal", '"." or ","', decimal)
    header = _checks.whole("header", keywords["header"], 0, 2**31) if "header" in given else None
    required = text_of(keywords["required"]) if "required" in given else None
    options["join"] = _checks.amount("join", keywords["join"]) if "join" in given else None
    return options | {"separator": separator, "decimal": decimal, "header": header, "required": required}


def _data(given: Any, keywords: Mapping[str, Any], options: dict[str, Any], keyed_edges: Sequence[Edge]) -> Data:
    """Takes out of `options` what it has seen to itself."""
    if isinstance(given, Data):
        return given
    if _checks.is_path(given):
        return Data((_checks.existing_path("data", given), None))
    if is_from("networkx", "Graph", given):
        if options["directed"] and not given.is_directed():
            raise ValueError(
                "directed=True needs a DiGraph or a MultiDiGraph, as the edges of this graph have no order"
            )
        weight = None if options["unit_costs"] else keywords.get("weight", "weight")
        has_required = options["every_edge"] or any(
            keywords.get(key) is not None for key in ("required", "required_edges")
        )
        if not options["unit_costs"]:
            options["weight"] = None
        wanted = Wanted(weight, None, keywords.get("required"), keyed_edges, has_required, options["undirected"])
        return GraphData(given, wanted)
    if is_from("pandas", "DataFrame", given):
        names_columns = options["weight"] or options["required"] or keywords.get("from_") is not None
        may_be_matrix = options["format"] in (None, "matrix") and not names_columns
        matrix = _tables.as_matrix(given, is_sure=options["format"] == "matrix") if may_be_matrix else None
        if matrix:
            return _arrays.of_matrix(*matrix)
        return TableData("data", given, {})
    for keyword in ("weight", "required", "format"):
        if options[keyword] not in (None, "matrix"):
            raise ValueError(f"{keyword}= applies to graphs, tables and files, and data is a matrix")
    if is_from("scipy.sparse", "sparray", given) or is_from("scipy.sparse", "spmatrix", given):
        absent, options["absent"] = keywords.get("absent"), None
        return _arrays.of_sparse(given, options["directed"], options["undirected"], absent)
    if isinstance(given, bytes) or not (isinstance(given, Sequence) or hasattr(given, "__array__")):
        raise _checks.refusal("data", "a NetworkX graph, a square matrix, a DataFrame or a path", given)
    return _arrays.of_matrix(given)


def _name_columns(options: dict[str, Any], keywords: Mapping[str, Any], tables: Sequence[TableData]) -> None:
    """A column goes by its label in a DataFrame, and otherwise by its heading or its number from 1."""

    def named(column: Hashable) -> str:
        return next(filter(None, (table.column(column) for table in tables)), text_of(column))

    for keyword in (*_COLUMNS, *(key for key in ("weight", "required") if options[key] is not None)):
        column = keywords.get(keyword)
        options[keyword] = None if column is None else named(column)
    axes = keywords.get("axes")
    if axes is not None and not isinstance(axes, str):
        axes = ",".join(map(named, _checks.listed("axes", "two or three columns", axes)))
    options["axes"] = axes


def _file_or_table(keyword: str, given: object, data: Data) -> Data | None:
    if _checks.is_path(given):
        return Data((_checks.existing_path(keyword, given), None))
    return TableData(keyword, given, data.names) if is_from("pandas", "DataFrame", given) else None


def _listed_stops(data: Data, stops: object) -> Data | None:
    if stops is None:
        return None
    labels = _checks.listed("stops", "a collection of nodes, a DataFrame or a path", stops)
    marks = list(stops.values()) if isinstance(stops, dict) else labels
    if marks and all(isinstance(mark, bool) for mark in marks) and (len(marks) > 2 or not isinstance(stops, list)):
        raise ValueError("stops must list the nodes themselves, and not True or False for each")
    return Data(("stops", Values.names([data.name("stops", label) for label in labels])))


def _listed_coordinates(data: Data, given: Any) -> Data | None:
    if given is None:
        return None
    if isinstance(given, Mapping):
        names, given = [data.name("coordinates", label) for label in given], list(given.values())
    elif isinstance(data, Labelled):
        names = list(data.names.values())
    elif isinstance(data, Numbered):
        names = []
    else:
        raise _checks.refusal("coordinates", "a mapping from nodes to positions, a DataFrame or a path", given)
    positions = _arrays.positions("coordinates", given)
    if names and len(names) != len(positions):
        raise ValueError(f"coordinates: there are {len(positions)} rows for {len(names)} nodes")
    source: Source = ("coordinates", Values.points(names, positions.tobytes(), False))
    return Data(source)


def _with_keys(data: Any, edges: Any) -> object:
    """A table of a multigraph's edges with their keys, as OSMnx makes one, becomes a list of `(u, v, key)`."""
    if is_from("pandas", "DataFrame", edges) and is_from("networkx", "MultiGraph", data):
        table = edges.reset_index() if "key" in edges.index.names else edges
        for u, v in (("u", "v"), ("source", "target"), ("from", "to")):
            if {u, v, "key"} <= set(table.columns):
                return list(zip(table[u].tolist(), table[v].tolist(), table["key"].tolist(), strict=True))
    return edges


def _listed_edges(data: Any, given: object) -> tuple[list[Edge], list[Edge]]:
    """The required edges that are given as `(u, v)`, and those of a multigraph that are given as `(u, v, key)`."""
    if given is None or _checks.is_path(given) or is_from("pandas", "DataFrame", given):
        return [], []
    takes_keys = is_from("networkx", "Graph", data) and data.is_multigraph()
    wanted = "a collection of (u, v) or (u, v, key)" if takes_keys else "a collection of (u, v)"
    edges = [
        tuple(_checks.listed("required_edges", wanted, edge))
        for edge in _checks.listed("required_edges", wanted, given)
    ]
    for edge in edges or [()]:
        if len(edge) not in (2, 2 + takes_keys):
            raise _checks.refusal("required_edges", wanted, [edge] if edges else edges)
    return [edge for edge in edges if len(edge) == 2], [edge for edge in edges if len(edge) == 3]


def _listed_pairs(data: Data, pairs: Sequence[Edge]) -> Data | None:
    names = [(data.name("required_edges", u), data.name("required_edges", v)) for u, v in pairs]
    return Data(("required_edges", Values.pairs(names))) if names else None


def _end(data: Data, stop_labels: dict[str, Hashable], keyword: str, label: object) -> str | None:
    """The name of a stop with this label, or else of a node."""
    if label is None:
        return None
    if not _checks.is_hashable(label):
        raise _checks.refusal(keyword, "one node", label)
    return {known: name for name, known in reversed(stop_labels.items())}.get(label) or data.name(keyword, label)
