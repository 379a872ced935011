"""Each refusal is a ValueError with the place and the cause, and speaks of no flag."""

import io
import re
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import gtsp

PAIR = [[0, 1], [1, 0]]
EDGES = pd.DataFrame({"from": ["a", "b"], "to": ["b", "c"], "km": [1.0, 2.0]})


def graph_with(cost):
    return nx.Graph([("a", "b", {"weight": 1}), ("b", "c", {"weight": cost})])


CASES = [
    (42, {}, "data must be a NetworkX graph, a square matrix, a DataFrame or a path, not 42"),
    ({"a": {"b": 1}}, {}, "data must be a NetworkX graph"),
    ([], {}, "data must be a square matrix, but its shape is (0,)"),
    ([1, 2], {}, "row 0 is 1"),
    (np.zeros((2, 2, 2)), {}, "its shape is (2, 2, 2)"),
    (np.ones((5, 2)), {}, "5 rows and 2 columns; for points call solve_points"),
    (np.broadcast_to(1.0, (10**6, 10**6)), {}, "1000000 rows are over the limit of 20000"),
    ([[0, 1], [1]], {}, "data: row 1 has 1 entries, but row 0 has 2"),
    ([[0, 1], [-1, 0]], {}, "data: row 1, column 0: the cost `-1` is negative"),
    ([[0, np.nan], [1, 0]], {}, "data: row 0, column 1: the cost `NaN` is not a finite"),
    ([[0, -np.inf], [1, 0]], {}, "data: row 0, column 1: the cost `-inf` is not a finite"),
    ([[0, 1], [1e15, 0]], {}, "row 1, column 0: the cost `1000000000000000` is over the limit"),
    ([[0, 10**400], [1, 0]], {}, "row 0, column 1"),
    ([[0, 1], ["far", 0]], {}, "data: row 1, column 0: 'far' is not a number"),
    ([[0, 1j], [1, 0]], {}, "data: row 0, column 1: 1j is not a number"),
    ([[0, [1, 2]], [1, 0]], {}, "row 0, column 1: [1, 2] is not a number"),
    (sparse.csr_array((2, 3)), {}, "its shape is (2, 3)"),
    (sparse.coo_array((10**9, 10**9)), {}, "1 to 30000000 rows"),
    (sparse.csr_array([[0, -2], [1, 0]]), {}, "the edge from `0` to `1`: the cost `-2` is negative"),
    (nx.Graph(), {}, "data: the graph has no nodes"),
    (graph_with(-0.5), {}, "data: the edge from `b` to `c`: the cost `-0.5` is negative"),
    (graph_with(np.nan), {}, "the edge from `b` to `c`: the cost `NaN` is not"),
    (graph_with(None), {}, "the 'weight' of the edge ('b', 'c'): None is not a number"),
    (graph_with([1, 2]), {}, "the 'weight' of the edge ('b', 'c'): [1, 2] is not a number"),
    (graph_with(1), {"weight": "wieght"}, "no edge has 'wieght', but they have 'weight'"),
    (graph_with(1), {"weight": len}, "weight must be the name of an attribute or a column"),
    (graph_with(1), {"stops": ["a", "z"]}, "stops: 'z' is not a node"),
    (graph_with(1), {"stops": [["a"]]}, "stops: ['a'] is not a node"),
    (graph_with(1), {"stops": []}, "stops: the list names no node"),
    (graph_with(1), {"stops": 3}, "stops must be a collection of nodes"),
    (graph_with(1), {"required": "plough"}, "required='plough' is none of the edge attributes 'weight'"),
    (graph_with(2), {"required": "weight"}, "the edge from `b` to `c`: required= takes yes or no"),
    (graph_with(1), {"required_edges": [("a", "c")]}, "required_edges: no edge joins `a` and `c`"),
    (graph_with(1), {"required_edges": [("a", "b", 0)]}, "required_edges must be a collection of (u, v), not"),
    (graph_with(1), {"required_edges": []}, "required_edges must be a collection of (u, v), not []"),
    (graph_with(1), {"directed": True}, "directed=True needs a DiGraph"),
    (graph_with(1), {"initial_route": ["a", "c"]}, 'step 1 goes from "a" to "c", but no edge joins them'),
    (graph_with(1), {"visit_once": True, "stops": ["a"]}, "needs every node to be a stop"),
    (nx.MultiGraph([(0, 1)]), {"required_edges": [(0, 1, 5)]}, "required_edges: (0, 1, 5) is not an edge"),
    (nx.path_graph(3), {"start": "1"}, "start: '1' is not a node; did you mean 1?"),
    (nx.path_graph(3), {"stops": np.array([True, False, True])}, "and not True or False for each"),
    (nx.path_graph(3), {"stops": pd.DataFrame({"visit": [True, False, True]})}, "row 0: `True` is not a node"),
    (nx.cycle_graph(3, nx.DiGraph), {"initial_route": [0, 2, 1]}, "directions ignored, give undirected=True"),
    (EDGES.assign(km=[1, np.nan]), {}, "data: row 1: the cost is missing"),
    (EDGES.assign(to=["b", None]), {}, "data: row 1: a node name is missing"),
    (EDGES.assign(km=[-1, 2]), {}, "data: row 0: the cost `-1` is negative"),
    (EDGES, {"stops": pd.DataFrame({"node": ["a", "b", "z"]})}, "stops: row 2: `z` is not a node"),
    (EDGES, {"required_edges": pd.DataFrame({"u": ["a", "a"], "v": ["b", "c"]})}, "required_edges: row 1: no edge"),
    (EDGES, {"required": ["km"]}, "required must be the name of an attribute or a column"),
    (EDGES, {"stops": {"a": True, "b": False}}, "and not True or False for each"),
    (EDGES, {"stops": pd.DataFrame({"who": ["a"], "load": [2]})}, "head one `node`, or choose it with name="),
    (EDGES.assign(to=[["b"], ["c"]]), {}, "data: a node must be hashable, as a tuple is, not ['b']"),
    (pd.DataFrame(np.ones((3, 3)), index=[7, 7, 8], columns=[7, 7, 8]), {}, "rows and columns have the label 7"),
    (nx.Graph([(0, 1, {"time": pd.Timedelta(minutes=5)})]), {}, "the 'time' of the edge (0, 1): Timedelta"),
    (nx.Graph([(0, 1, {"distance": "5 km"})]), {}, "'5 km' is not a number"),
    (graph_with(1), {"coordinates": [(0, 0)]}, "coordinates: there are 1 rows for 3 nodes"),
    (PAIR, {"output": io.StringIO()}, "output must be paths"),
    (PAIR, {"coordinates": pd.DataFrame({"node": [8, 9], "x": [0, 5], "y": 0})}, "no row names a node: `8`"),
    (PAIR, {"coordinates": pd.DataFrame({"x": [0, 5, 7], "y": 0}, index=[1, 0, 0])}, "`0` is given two positions"),
    (pd.DataFrame({"who": list("aab"), "x": [0, 5, 7], "y": 0}), {"name": "who"}, "some names in `who` repeat"),
    (pd.DataFrame({"u": [0, 1], "v": [1, 2], "km": 1}), {"start": True}, "there is no node True for start="),
    (EDGES.iloc[:0], {}, "data: the table has no rows"),
    (EDGES, {"weight": "miles"}, "weight='miles'"),
    (EDGES[["from", "to"]], {}, "with unit_costs=True each edge costs 1"),
    (EDGES, {"start": "A"}, "there is no node A for start=; did you mean a?"),
    (pd.DataFrame({"town": ["a", "b"]}), {}, "with from_=, to= and weight=, or lat= and lon="),
    ("absent.csv", {}, "data: there is no such file"),
    (".", {}, ".: cannot be read"),
    (PAIR, {"stops": "depot"}, "stops: there is no such file (for one node, give a list)"),
    (PAIR, {"stops": [2]}, "stops: `2` is not a node"),
    (PAIR, {"end": -1}, "there is no node -1 for end="),
    (PAIR, {"start": [0]}, "start must be one node"),
    (PAIR, {"weight": "km"}, "weight= applies to graphs, tables and files"),
    (PAIR, {"end": 1, "open": True}, "open and end cannot both be given"),
    (PAIR, {"visit_once": "no"}, "visit_once must be True or False, not 'no'"),
    (PAIR, {"time_limit": -1}, "time_limit must be a number, 0 or more, not -1"),
    (PAIR, {"time_limit": np.nan}, "time_limit must be a number"),
    (PAIR, {"gap": np.inf}, "the gap must be a percentage"),
    (PAIR, {"threads": 0}, "threads must be a whole number from 1 to 1024, not 0"),
    (PAIR, {"seed": -1}, "seed must be a whole number"),
    (PAIR, {"memory_limit": 2**32}, "memory_limit must be a number of megabytes"),
    (PAIR, {"memory_limit": "lots"}, "memory_limit: expected a size"),
    (PAIR, {"cuts": ["combs"]}, 'cuts: "combs" is none of "subtour"'),
    (PAIR, {"view": "nice"}, 'view: "nice" is none of'),
    (PAIR, {"separator": len}, "cuts go in separators="),
    (PAIR, {"separators": [3]}, "each of separators must be a function"),
    (PAIR, {"progress": True}, "progress must be a function"),
    (PAIR, {"output": "route.png"}, "the extension chooses the format"),
    (PAIR, {"output": "route.gpx"}, "a map needs latitudes"),
    (PAIR, {"proof": "missing/proof"}, "cannot write missing/proof"),
    (PAIR, {"trace": "missing/trace"}, "missing/trace"),
    (PAIR, {"proof": "same", "trace": "same"}, "trace: same is also given as proof"),
]


@pytest.mark.parametrize(("data", "keywords", "cause"), CASES, ids=[cause for *_, cause in CASES])
def test_bad_data_and_keywords(data, keywords, cause, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(ValueError, match=re.escape(cause)) as caught:
        gtsp.solve(data, **keywords)
    assert "--" not in str(caught.value)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({}, "give either the points, or both lat= and lon="),
        ({"lat": [1]}, "give either"),
        ({"xy": np.ones((3, 4))}, "points must be rows of 2 or 3 coordinates, but its shape is (3, 4)"),
        ({"xy": [(0, 0), (1, np.nan)]}, "points: point 1: a coordinate is not a finite number"),
        ({"xy": [(0, 0), (1, None)]}, "points: row 1: None is not a number"),
        ({"xy": [(0, 0), (1, 1e200)]}, "points: the points span"),
        ({"lat": [0, 95], "lon": [0, 0]}, "point 1: latitude 95 and longitude 0 are not on the globe"),
        ({"lat": [0, 1], "lon": [0]}, "lat has 2 entries, but lon has 1"),
        ({"xy": np.ma.masked_equal([(0, 0), (1, 9)], 9)}, "points: row 1 is masked"),
        ({"lat": [], "lon": []}, "there must be 1 to"),
    ],
)
def test_bad_points(keywords, cause):
    with pytest.raises(ValueError, match=re.escape(cause)):
        gtsp.solve_points(**keywords)


def test_no_input_is_overwritten(tmp_path):
    data = tmp_path / "edges.csv"
    EDGES.to_csv(data, index=False)
    for keyword in ("output", "proof", "trace", "checkpoint"):
        with pytest.raises(ValueError, match="is also given as data, and would be overwritten"):
            gtsp.solve(data, **{keyword: data})
    assert gtsp.solve(data).cost == 6


def test_what_cannot_be_written_says_why(tmp_path):
    with pytest.raises(ValueError, match="there is no route"):
        gtsp.solve(nx.empty_graph(2)).write(tmp_path / "route.csv")
    with pytest.raises(OSError, match="cannot write"):
        gtsp.solve(PAIR).write(tmp_path / "missing" / "route.csv")
    with pytest.raises(FileNotFoundError):
        gtsp.solve(tmp_path / "absent.csv")


def test_a_choice_is_spelt_as_keywords_and_the_data_stays(tmp_path):
    path = tmp_path / "roads.csv"
    path.write_text("from,to,--x km,time\na,b,1,2\n")
    with pytest.raises(ValueError, match="give weight='--x km' for those costs, or weight='time' for those costs"):
        gtsp.solve(path)
    assert gtsp.solve(path, weight="--x km").cost == 2


def test_the_library_spells_no_flag():
    source = Path(__file__).parents[2] / "src"
    files = [
        path for path in source.rglob("*.rs") if not {"bin", "tests", "workbench"} & set(path.relative_to(source).parts)
    ]
    code = [line for path in files for line in path.read_text().splitlines() if not line.strip().startswith("//")]
    assert len(code) > 10_000
    assert [line for line in code if re.search(r"(?<![\w-])--[a-z]", line)] == []
