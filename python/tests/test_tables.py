"""pandas tables and paths, against the command line."""

import io
import json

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
    with pytest.raises(ValueError, match="could be in any of `length`, `time`; choose with weight="):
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
    for data, labels in (
        (frame, [30, 10, 20]),
        (frame.reset_index(drop=True), [0, 1, 2]),
        (frame.set_axis([7, 7, 7]), [0, 1, 2]),
        (frame.assign(id=[3, 2, 1]), [3, 2, 1]),
        (frame.set_axis(["p", "q", "r"]), ["p", "q", "r"]),
    ):
        for stops in (labels[1:], pd.DataFrame({"node": labels[1:]})):
            result = gtsp.solve(data, start=labels[0], open=True, stops=stops)
            assert (result.cost, result.walk) == (2, labels)
            assert json.loads(result.to_text("json"))["walk"] == list(map(str, labels))
    assert gtsp.solve_points(pd.DataFrame([(0, 0, 0), (2, 3, 6)], index=["a", "b"]), open=True).cost == 7


def test_positions_go_by_the_index_too():
    places = pd.DataFrame({"x": [30, 20, 10, 0], "y": 0}, index=[3, 2, 1, 0])
    result = gtsp.solve(nx.path_graph(4), coordinates=places, stops=pd.DataFrame({"x": [1, 29], "y": 0}), start=2)
    assert (result.walk[0], result.cost, sorted(result.order)) == (2, 6, [0, 1, 2])


def test_a_first_row_that_has_become_the_labels_draws_a_warning():
    frame = pd.read_csv(io.StringIO("a,b,5\nb,c,6\nc,d,7\n"))
    with pytest.warns(gtsp.GtspWarning) as caught:
        gtsp.solve(frame)
    assert "read it with header=None" in str(caught[0].message)


def test_the_nodes_of_a_file_are_its_names(samples, command_line):
    result = gtsp.solve(samples / "scatter.tsp", visit_once=True, start=5)
    assert (result.cost, result.walk[0]) == (command_line(samples / "scatter.tsp", "--visit-once")["cost"], "5")
