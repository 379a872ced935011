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
