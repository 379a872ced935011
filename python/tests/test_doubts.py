"""Data that could be meant in several ways, and stops along streets."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import gtsp

ADJACENCY = np.array([[0, 4, 0, 9], [4, 0, 5, 0], [0, 5, 0, 7], [9, 0, 7, 0]]) * 10


def test_many_zeros_are_asked_about():
    with pytest.raises(ValueError, match="absent=0 for zero as no edge, or absent='none'"):
        gtsp.solve(ADJACENCY)
    assert gtsp.solve(ADJACENCY, absent=0).cost == 250
    assert gtsp.solve(ADJACENCY, absent="none").cost == 80


def test_a_third_coordinate_is_asked_about():
    table = pd.DataFrame({"p": [0.5, 0.5], "q": [0.5, 3.5], "r": [0.5, 4.5]})
    with pytest.raises(ValueError, match="axes="):
        gtsp.solve(table)
    assert gtsp.solve(table, axes=["p", "q", "r"]).cost == 10


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiGraph])
def test_a_stop_within_a_street_is_a_node_of_the_walk(kind):
    graph = kind(crs="EPSG:4269")
    graph.add_nodes_from((node, {"x": 8 + node / 1000, "y": 0}) for node in range(3))
    graph.add_edges_from([(0, 1), (1, 2)], length=100)
    stops = pd.DataFrame({"name": ["Yard", "Farm"], "lat": [0, 0.0001], "lon": [8, 8.0014]})
    result = gtsp.solve(graph, stops)
    assert (result.cost, result.walk, result.order) == (280, [0, 1, "Farm", 1, 0], ["Yard", "Farm"])
    assert result.edges[:2] == ([(0, 1, 0), (1, "Farm", None)] if graph.is_multigraph() else [(0, 1), (1, "Farm")])
    assert gtsp.solve(graph, stops, snap="junction").walk == [0, 1, 0]


def test_the_result_has_the_warnings():
    with pytest.warns(gtsp.GtspWarning, match="pikkus"):
        result = gtsp.solve(pd.DataFrame({"from": ["a"], "to": ["b"], "pikkus": [2]}))
    assert len(result.warnings) == 1
    assert "weight= confirms" in result.warnings[0]


def test_a_frame_is_read_as_its_file_is(tmp_path):
    frame = pd.DataFrame({"from": [1, 2, 3], "to": [2, 3, 1], "km": [1.234, 2.5, 4], "oneway": ["ja", None, "-1"]})
    frame.to_csv(tmp_path / "roads.csv", index=False)
    frame.to_json(tmp_path / "roads.json", orient="records")
    results = [gtsp.solve(data, every_edge=True) for data in (frame, tmp_path / "roads.csv", tmp_path / "roads.json")]
    assert [result.status for result in results] == ["infeasible"] * 3
    frame["oneway"] = ["ja", None, "1"]
    frame.to_csv(tmp_path / "roads.csv", index=False)
    assert gtsp.solve(frame).legs == gtsp.solve(tmp_path / "roads.csv").legs == [1.234, 2.5, 4]


def test_a_required_edge_that_is_closed_is_refused():
    graph = nx.Graph([(0, 1, {"weight": 1, "sweep": True}), (1, 2, {"weight": np.inf, "sweep": True})])
    with pytest.raises(ValueError, match="from `1` to `2`: this edge is required, but closed"):
        gtsp.solve(graph, required="sweep")


def test_the_costs_of_a_graph_are_chosen_as_in_a_file():
    assert gtsp.solve(nx.Graph([(0, 1, {"distance": 3, "lanes": 2})])).cost == 6
    with pytest.raises(ValueError, match="weight='length' for those costs, or weight='time'"):
        gtsp.solve(nx.Graph([(0, 1, {"length": 3, "time": 2})]))
    assert gtsp.solve(nx.Graph([(0, 1, {"length": 3, "time": 2, "osmid": 7})])).cost == 6
