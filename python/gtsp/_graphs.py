"""NetworkX graphs of all four classes, with the attributes that OSMnx gives them."""

import datetime
import itertools
import numbers
import reprlib
import sys
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, cast

import numpy as np

from gtsp._arrays import GraphFields, floats, packed
from gtsp._data import Edge, Labelled, names_of, spelt, text_of
from gtsp._messages import warn
from gtsp._native import Values, choose_costs

Attributes = Mapping[Any, Any]


@dataclass(frozen=True)
class Wanted:
    """What is to be read of a graph."""

    weight: Hashable
    """None gives every edge the cost 1."""
    missing_weight: float | None = None
    """The cost of an edge without `weight`. None refuses it."""
    required: Hashable = None
    keyed_edges: Sequence[Edge] = ()
    """Required edges of a multigraph, as `(u, v, key)`."""
    has_required: bool = False
    undirected: bool = False
    draws: bool = True


class GraphData(Labelled):
    """A copy of what is needed, so that the graph may change afterwards."""

    def __init__(self, graph: Any, wanted: Wanted) -> None:
        self._nodes = list(graph)
        if not self._nodes:
            raise ValueError("data: the graph has no nodes")
        self._index = {node: index for index, node in enumerate(self._nodes)}
        self._is_multigraph, self._is_directed = graph.is_multigraph(), graph.is_directed()
        self._obeys_directions = self._is_directed and not wanted.undirected
        attributes = self._list_edges(graph)

        weight = _weight_of(attributes, wanted)
        self._costs = np.ones(len(attributes)) if weight is None else self._read_costs(attributes, weight, wanted)
        names, ends = names_of(self._nodes), np.array([self._tails, self._heads], dtype=np.uint32).T
        fields = GraphFields(list(names.values()), ends.tobytes(), self._is_directed, packed(self._costs))
        if "crs" in graph.graph and attributes and "osmid" in attributes[0]:
            fields.unit = {"length": "m", "travel_time": "s"}.get(str(weight))
        if wanted.has_required:
            fields.marks = self._read_marks(attributes, wanted)
            fields.one_way = [text_of(edge.get("oneway", "")) for edge in attributes]
        if wanted.draws:
            _add_drawing(fields, graph, attributes)
        super().__init__(("data", Values.graph(fields)), names)

    def _list_edges(self, graph: Any) -> list[Attributes]:
        """Keeps their ends and keys in the order of `graph.edges`, which would take several times as long."""
        flatten, adjacency = itertools.chain.from_iterable, dict(graph.adjacency())
        neighbours = [adjacency[node] for node in self._nodes]
        self._tails = np.repeat(np.arange(len(neighbours)), list(map(len, neighbours)))
        self._heads = np.fromiter(map(self._index.__getitem__, flatten(neighbours)), dtype=np.int64)
        # An undirected edge is among the neighbours of both its ends.
        is_first = (self._tails <= self._heads) | self._is_directed
        self._tails, self._heads = self._tails[is_first], self._heads[is_first]
        found = list(itertools.compress(flatten(it.values() for it in neighbours), is_first.tolist()))
        self._keys: list[Hashable] = list(flatten(found)) if self._is_multigraph else []
        if not self._is_multigraph:
            return found
        counts = list(map(len, found))
        self._tails, self._heads = np.repeat(self._tails, counts), np.repeat(self._heads, counts)
        return list(flatten(parallel.values() for parallel in found))

    def _edge(self, index: int, backwards: bool = False) -> Edge:
        ends = (self._nodes[self._tails[index]], self._nodes[self._heads[index]])[:: -1 if backwards else 1]
        return (*ends, self._keys[index]) if self._is_multigraph else ends

    def _read_costs(self, attributes: list[Attributes], weight: Hashable, wanted: Wanted) -> Any:
        if wanted.missing_weight is not None:
            costs = [edge.get(weight, wanted.missing_weight) for edge in attributes]
        elif len(costs := [edge[weight] for edge in attributes if weight in edge]) < len(attributes):
            lacking = self._edge(next(index for index, edge in enumerate(attributes) if weight not in edge))
            raise ValueError(f"data: the edge {reprlib.repr(lacking)} has no {weight!r}, but others do")
        # NetworkX, whose rule for a missing weight is then asked for, hides an edge that costs None.
        none = None if wanted.missing_weight is None else np.inf
        return floats(costs, lambda index: f"data: the {weight!r} of the edge {reprlib.repr(self._edge(index))}", none)

    def _read_marks(self, attributes: list[Attributes], wanted: Wanted) -> list[str]:
        if wanted.required is not None and not any(wanted.required in edge for edge in attributes):
            raise ValueError(f"required={wanted.required!r} is none of the edge attributes {_titles(attributes)}")
        marks = [text_of(edge.get(wanted.required, "")) for edge in attributes]
        if not wanted.keyed_edges:
            return marks
        ways = [False] if self._is_directed else [False, True]
        places = {self._edge(index, way): index for index in range(len(marks)) for way in ways}
        for edge in wanted.keyed_edges:
            try:
                marks[places[edge]] = "true"
            except (KeyError, TypeError):
                raise ValueError(f"required_edges: {reprlib.repr(edge)} is not an edge") from None
        return marks

    def edges(self, walk: Sequence[Hashable], input_edges: Sequence[int], is_trail: bool) -> list[Edge]:
        ends = super().edges(walk, input_edges, is_trail)
        ignores_directions = self._is_directed and not self._obeys_directions
        if not walk or not (self._is_multigraph or ignores_directions):
            return ends
        # A stop within a street is no node of the graph, and the legs beside it are no edges.
        path = np.array([self._index.get(node, -1) for node in walk], dtype=np.int64)
        whole = np.flatnonzero(np.minimum(path[:-1], path[1:]) >= 0)
        tails, heads = path[whole], path[whole + 1]
        taken = np.array(input_edges)[whole].tolist() if input_edges else self._cheapest_edges(tails, heads, is_trail)
        edges: list[Edge] = [(u, v, None) for u, v in ends] if self._keys else ends
        is_backwards = ignores_directions & (self._tails[taken] != tails)
        for leg, index, backwards in zip(whole.tolist(), taken, is_backwards.tolist(), strict=True):
            u, v = ends[leg][:: -1 if backwards else 1]
            edges[leg] = (u, v, self._keys[index]) if self._keys else (u, v)
        return edges

    def _cheapest_edges(self, tails: Any, heads: Any, is_trail: bool) -> list[int]:
        """For each leg, the cheapest edge that leads its way; on a trail, of those that are not taken yet."""
        count = len(self._nodes)

        def pairs(tails: Any, heads: Any) -> Any:
            if self._obeys_directions:
                return tails * count + heads
            return np.minimum(tails, heads) * count + np.maximum(tails, heads)

        listed = pairs(self._tails, self._heads)
        order = np.lexsort([self._costs, listed])
        places = np.searchsorted(listed[order], pairs(tails, heads)).tolist()
        if is_trail:
            counters = {place: itertools.count(place) for place in places}
            places = [next(counters[place]) for place in places]
        return list(order[places].tolist())


def _weight_of(attributes: list[Attributes], wanted: Wanted) -> Hashable:
    """The attribute that holds the costs. Where no edge has the default one, it is chosen as in a file."""
    weight = wanted.weight
    if weight is None or wanted.missing_weight is not None or any(weight in edge for edge in attributes):
        return weight
    if weight != "weight" and attributes:
        raise ValueError(f"data: no edge has {weight!r}, but they have {_titles(attributes)}")
    # The first edges nearly always show the attributes.
    for edges in (attributes[:100], attributes):
        keys = list(dict.fromkeys(key for edge in edges for key in edge if key != wanted.required))
        are_amounts = [any(_is_amount(edge.get(key)) for edge in edges) for key in keys]
        if any(are_amounts):
            chosen, warnings = choose_costs(list(zip(spelt(keys), are_amounts, strict=True)))
            warn(warnings)
            return cast(Hashable, keys[chosen])
    return None


def _is_amount(value: object) -> bool:
    """Whether it could be meant as a cost: a number, a duration, or text such as "5" and "5 km"."""
    if isinstance(value, str):
        return value.lstrip(" .")[:1].isdigit()
    return isinstance(value, numbers.Number | datetime.timedelta) and not isinstance(value, bool)


def _titles(attributes: list[Attributes]) -> str:
    titles = dict.fromkeys(key for edge in attributes for key in edge)
    return ", ".join(map(repr, itertools.islice(titles, 20))) or "no attributes"


def _add_drawing(fields: GraphFields, graph: Any, edges: list[Attributes]) -> None:
    """Positions and courses serve only pictures and maps, so those that make no sense are left out."""
    nodes = [node for _, node in graph.nodes(data=True)]
    fields.positions = _positions(nodes, "x", "y") or _packed_positions([node.get("pos") for node in nodes])
    headings = [("lon", "lat"), ("longitude", "latitude"), ("lng", "lat")]
    fields.degrees = next(filter(None, (_positions(nodes, x, y) for x, y in headings if x in nodes[0])), b"")
    fields.crs = str(graph.graph.get("crs", ""))
    shapely = sys.modules.get("shapely")
    if shapely and hasattr(shapely, "get_coordinates") and (fields.positions or fields.degrees):
        lines = np.fromiter((edge.get("geometry") for edge in edges), dtype=object, count=len(edges))
        lines[~shapely.is_geometry(lines)] = None
        fields.course_points = shapely.get_coordinates(lines).tobytes()
        fields.course_lengths = shapely.get_num_coordinates(lines).tolist()


def _positions(nodes: list[Attributes], x: str, y: str) -> bytes:
    if not any(x in node for node in nodes):
        return b""
    try:
        return np.array([[node.get(axis) for node in nodes] for axis in (x, y)], dtype=np.float64).T.tobytes()
    except (TypeError, ValueError, OverflowError):
        return b""


def _packed_positions(positions: list[Any]) -> bytes:
    """From the attribute `pos`, which NetworkX's generators and drawings use."""
    try:
        array = np.array(positions, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        return b""
    return array.tobytes() if array.shape == (len(positions), 2) else b""
