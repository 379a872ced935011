"""pandas tables and paths, against the command line."""

import dataclasses
import enum
import functools
import io
import json
import warnings
from decimal import Decimal

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import gtsp


@pytest.mark.parametrize("name", ["town.csv", "town-one-way.csv", "town-customers.csv"])
def test_a_table_is_read_as_its_file_is(name, samples, command_line):
    expected = command_line(samples / name)
    for data in (samples / name, str(samples / name), pd.read_csv(samples / name)):
        result = gtsp.solve(data)
        assert (result.cost, result.walk, result.order) == (expected["cost"], expected["walk"], expected["order"])


def test_the_files_beside_a_graph_may_be_tables_or_lists(samples, command_line, tmp_path):
    town, stops, nodes, required = (samples / f"town{end}" for end in (".csv", ".stops", "-nodes.csv", ".required"))
    picture = tmp_path / "route.svg"
    expected = command_line(town, "--stops", stops, "--coordinates", nodes, "--required-edges", required, "-o", picture)
    names = stops.read_text().split()
    pairs = pd.read_csv(required).to_numpy()
    tables = (pd.DataFrame({"node": names}), pd.read_csv(nodes), pd.DataFrame(pairs, columns=["from", "to"]))
    for given in ((stops, nodes, required), tables, (pd.Series(names), nodes, pairs)):
        result = gtsp.solve(town, **dict(zip(("stops", "coordinates", "required_edges"), given, strict=True)))
        assert (result.cost, result.serves) == (expected["cost"], expected["serves"])
        assert result.to_text("svg") == picture.read_text()


def test_labels_keep_their_types():
    frame = pd.DataFrame(
        {"source": [10, 20, 30], "target": [20, 30, 10], "weight": [10.0, 20.0, 30.0]}, index=[7, 3, 9]
    )
    for data in (frame, frame.astype("Int64"), frame.astype({"target": float}), frame.set_index(["source", "target"])):
        result = gtsp.solve(data, start=20, stops=[30])
        assert (result.cost, result.walk, type(result.walk[0])) == (40, [20, 30, 20], int)
    odd = pd.DataFrame({"from": ["007", " a ", "#b", "e\u0301"], "to": [" a ", "#b", "e\u0301", "007"], "km": 1.234})
    result = gtsp.solve(odd.astype({"from": "category", "km": np.float32}), start=" a ")
    assert (result.cost, result.walk[0], set(result.order)) == (4.936, " a ", set(odd["from"]))


def test_columns_go_by_their_labels():
    rows = [("a", "b", 5, 1.5), ("b", "c", 6, 2.5)]
    assert gtsp.solve(pd.DataFrame(rows).iloc[:, :3]).cost == 22
    assert gtsp.solve(pd.DataFrame(rows), from_=0, to=1, weight=3).cost == 8
    assert gtsp.solve(pd.DataFrame(rows, columns=["u", "v", "length", "weight"])).cost == 8
    with pytest.raises(ValueError, match="could be in any of `length`, `time`; give weight="):
        gtsp.solve(pd.DataFrame(rows, columns=["u", "v", "length", "time"]))
    assert gtsp.solve(pd.DataFrame([(0, 1, 5), (1, 2, 6), (2, 0, 20)])).cost == 22
    arcs = pd.DataFrame(rows, columns=["p", "q", "length", "time"])
    assert gtsp.solve(arcs, from_="q", to="p", weight="time", directed=True, open=True).walk == ["c", "b", "a"]


def test_a_labelled_matrix_may_have_its_columns_in_any_order():
    frame = pd.DataFrame([[0, 1, 9], [9, 0, 2], [3, 9, 0]], index=[5, 6, 7], columns=["5", "6", "7"])
    for data in (frame, frame[["7", "5", "6"]], frame.astype("Float64")):
        assert gtsp.solve(data, start=6).walk == [6, 7, 5, 6]


@pytest.mark.parametrize(
    ("labelled", "labels"),
    [
        (lambda costs: pd.DataFrame(costs), [0, 1, 2]),
        (lambda costs: pd.DataFrame(costs, index=[30, 10, 20]), [30, 10, 20]),
        (lambda costs: pd.DataFrame(costs, columns=[30, 10, 20]), [30, 10, 20]),
        (lambda costs: pd.DataFrame(costs * (1 - np.eye(3)), columns=list("abc")), ["a", "b", "c"]),
    ],
)
def test_a_matrix_has_the_labels_of_whichever_side_has_any(labelled, labels):
    result = gtsp.solve(labelled(np.array([[99, 1, 2], [1, 99, 4], [2, 4, 99]])), stops=labels[1:])
    assert (result.cost, result.order) == (6, labels[1:])


def test_points_are_labelled_by_their_names_or_else_by_the_index():
    frame = pd.DataFrame({"demand": [2, 0, 1], "x": [1, 2, 3], "y": [0, 0, 0]}, index=[30, 10, 20])
    pairs = [("a", 1), ("a", 2), ("b", 1)]
    for data, labels in (
        (frame, [30, 10, 20]),
        (frame.reset_index(drop=True), [0, 1, 2]),
        (frame.assign(is_open=[True, False, True]), [30, 10, 20]),
        (frame.assign(kind=["shop", "shop", "home"]).reset_index(drop=True), [0, 1, 2]),
        (frame.assign(kind=["shop", "shop", "home"], who=["Al", "Bo", "Cy"]), ["Al", "Bo", "Cy"]),
        (frame.set_axis(pd.MultiIndex.from_tuples(pairs, names=["district", "lot"])), pairs),
        (frame.assign(id=[3, 2, 1]), [3, 2, 1]),
        (frame.set_axis(["p", "q", "r"]), ["p", "q", "r"]),
    ):
        for stops in (labels[1:], pd.DataFrame({"node": labels[1:]})):
            result = gtsp.solve(data, start=labels[0], open=True, stops=stops)
            assert (result.cost, result.walk) == (2, labels)
            assert json.loads(result.to_text("json"))["walk"] == list(map(str, labels))
    assert gtsp.solve_points(pd.DataFrame([(0, 0, 0), (2, 3, 6)], index=["a", "b"]), open=True).cost == 7


def test_names_or_an_index_that_repeat_give_way_with_a_warning():
    frame = pd.DataFrame({"x": [0, 3, 43], "y": 0})
    repeating = frame.set_axis([2, 1, 2])
    calls = [
        ("some names in `name` repeat", lambda **keywords: gtsp.solve(frame.assign(name=list("aab")), **keywords)),
        ("the index repeats", lambda **keywords: gtsp.solve(repeating, **keywords)),
        ("the index repeats", lambda **keywords: gtsp.solve_points(repeating.set_axis([0, 1], axis=1), **keywords)),
        ("the index repeats", lambda **keywords: gtsp.solve_points(lat=repeating.x, lon=repeating.y, **keywords)),
    ]
    for words, call in calls:
        with pytest.warns(gtsp.GtspWarning, match=words):
            result = call(stops=[1, 2])
        assert result.walk == [1, 2, 1]
        assert result.cost >= 80


def test_a_name_that_repeats_far_down_a_table_is_seen():
    frame = pd.DataFrame({"x": range(3000), "y": 0, "who": [f"p{row % 2999}" for row in range(3000)]})
    assert gtsp.solve(frame, stops=[0, 5]).walk == [0, 5, 0]


def test_positions_go_by_the_index_too():
    places = pd.DataFrame({"x": [30, 20, 10, 0], "y": 0}, index=[3, 2, 1, 0])
    stops = pd.DataFrame({"x": [1, 29], "y": 0})
    for given, near in ((places, stops), (places.assign(kind="shop"), stops.assign(is_open=True))):
        result = gtsp.solve(nx.path_graph(4), coordinates=given, stops=near, start=2, snap="junction")
        assert (result.walk[0], result.cost, sorted(result.order)) == (2, 6, [0, 1, 2])
    lettered = places.set_axis(list("abcd")).assign(next=list("bcda"))
    result = gtsp.solve(nx.path_graph("abcd"), coordinates=lettered, stops=stops[:1], start="c", snap="junction")
    assert set(result.walk) == {"c", "d"}
    in_order = gtsp.solve(nx.path_graph("abcd"), coordinates=places.to_numpy())
    by_label = gtsp.solve(nx.path_graph("abcd"), coordinates=dict(zip("abcd", places.to_numpy(), strict=True)))
    assert in_order.to_text("svg") == by_label.to_text("svg")


@dataclasses.dataclass(frozen=True)
class Shop:
    number: int
    name: str

    def __str__(self):
        return self.name


SHOPS = [Shop(1, "Depot"), Shop(2, "Mart"), Shop(3, "Mart (2)"), Shop(4, "Mart")]


def test_objects_that_print_alike_are_different_nodes():
    graph = nx.path_graph(SHOPS)
    nx.set_edge_attributes(graph, dict(zip(graph.edges, [1, 2, 40], strict=True)), "weight")
    for data in (graph, nx.to_pandas_edgelist(graph), nx.to_pandas_adjacency(graph, nonedge=np.inf)):
        solve = functools.partial(gtsp.solve, data, undirected=True)
        assert solve(start=SHOPS[3], open=True).walk == SHOPS[::-1]
        assert solve(stops=pd.DataFrame({"shop": [SHOPS[3], SHOPS[2]]})).cost == 80
        assert solve(required_edges=pd.DataFrame({"p": [SHOPS[3]], "q": [SHOPS[2]]})).cost == 80
        with pytest.raises(ValueError, match="not a node"):
            solve(stops=pd.DataFrame({"shop": [SHOPS[0], Shop(9, "Mart")]}))
        with pytest.raises(ValueError, match="not a node"):
            solve(start=Shop(9, "Mart"))


def test_equal_objects_that_print_differently_are_one_node():
    ends = [(0, 0), (0, 1), frozenset([0, 8])]
    again = [(np.int64(0), np.int64(1)), frozenset([8, 0]), (0.0, 0.0)]
    result = gtsp.solve(pd.DataFrame({"from": ends, "to": again, "cost": 1}), undirected=True, start=(0.0, 1))
    assert (result.cost, result.walk[0], set(result.walk)) == (3, (0, 1), set(ends))


def test_text_and_numbers_that_a_file_would_not_part_draw_a_warning():
    with pytest.warns(gtsp.GtspWarning, match="2 and ' 2' are read as one node"):
        assert gtsp.solve(pd.DataFrame({"u": [1, 2], "v": [" 2", "c"], "km": [1, 2]})).cost == 6
    labels = ["1", 1, 2]
    matrix = pd.DataFrame([[0, 1, 50], [1, 0, 2], [50, 2, 0]], index=labels, columns=labels)
    for data in (matrix, matrix.iloc[:, [1, 2, 0]]):
        assert [gtsp.solve(data, stops=pd.DataFrame({"node": [it, 2]})).cost for it in ("1", 1)] == [6, 4]


def test_equal_strings_and_numbers_of_any_type_are_one_node():
    Town, Number = enum.Enum("Town", {"A": "a", "B": "b"}, type=str), enum.Enum("Number", "ONE TWO", type=int)
    for ends, again in (
        (pd.Series(list(Town), dtype=object), ["b", "a"]),
        (pd.Series(list(Number), dtype=object), [2, 1]),
        ([Decimal("1.0"), Decimal("2.50")], [Decimal("2.5"), Decimal("1")]),
        ([1e-7, 2e20], [2e20, 1e-7]),
        (np.float32([0.1, 0.2]), np.float32([0.2, 0.1])),
    ):
        result = gtsp.solve(pd.DataFrame({"from": ends, "to": again, "cost": 3}), start=again[0], directed=True)
        assert (result.cost, result.walk) == (6, [again[0], ends[0], again[0]])
    assert gtsp.solve(nx.path_graph(["(1, 2)", "b"]), stops=pd.DataFrame({"node": [(1, 2)]})).walk == ["(1, 2)"]
    matrix = pd.DataFrame({"city": [1, 2, 3], "1": [0, 4, 5], "2": [4, 0, 6], "3": [5, 6, 0]})
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        assert gtsp.solve(matrix, stops=[2, 3]).walk == [2, 3, 2]


def test_the_labels_of_columns_are_never_nodes():
    path = nx.path_graph("abuv")
    assert gtsp.solve(path, stops=pd.DataFrame({"a": ["u", "v"], "b": "a"}), name="a").cost == 2
    assert gtsp.solve(path, required_edges=pd.DataFrame({"one": ["b"], "other": ["u"]})).cost == 2
    for keyword, text in (("stops", "a\nu\nv\n"), ("required_edges", "a,b\nb,u\n")):
        with pytest.warns(gtsp.GtspWarning, match="name nodes, but are no data"):
            assert gtsp.solve(path, **{keyword: pd.read_csv(io.StringIO(text))}).cost == 2


def test_a_lone_column_of_numbers_needs_a_heading_to_be_taken_in_silence():
    stops = pd.DataFrame({"demand": [1, 2]}, index=[5, 7])
    with pytest.warns(gtsp.GtspWarning, match="the stops are the numbers in `demand`"):
        assert gtsp.solve(nx.path_graph(8), stops=stops).order == [1, 2]
    assert gtsp.solve(nx.path_graph(8), stops=stops, name="demand").order == [1, 2]


def test_a_first_row_that_may_have_become_the_labels_is_asked_about():
    frame = pd.read_csv(io.StringIO("a,b,5\nb,c,6\nc,d,7\n"))
    with pytest.raises(ValueError, match="read it with header=None; if not, give format="):
        gtsp.solve(frame)
    assert gtsp.solve(frame, format="edges", weight="5").cost == 26


def test_the_nodes_of_a_file_are_its_names(samples, command_line):
    result = gtsp.solve(samples / "scatter.tsp", visit_once=True, start=5)
    assert (result.cost, result.walk[0]) == (command_line(samples / "scatter.tsp", "--visit-once")["cost"], "5")
