"""NetworkX graphs, against the command line and brute force."""

import itertools
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import gtsp

CLASSES = [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]

PROBLEMS = [
    ({}, ""),
    ({"open": True}, "--open"),
    ({"start": 3, "end": 7}, "--start 3 --end 7"),
    ({"start": 3, "open": True, "stops": [1, 5, 8]}, "--start 3 --open --stops {stops}"),
    ({"visit_once": True}, "--visit-once"),
    ({"no_doubling": True, "undirected": True}, "--no-doubling --undirected"),
    ({"every_edge": True}, "--every-edge"),
    ({"every_edge": True, "undirected": True, "end": 2}, "--every-edge --undirected --end 2"),
    ({"required": "plough", "stops": [1, 5, 8]}, "--required plough --stops {stops}"),
    ({"required_edges": [(0, 1), (5, 6)]}, "--required-edges {pairs}"),
    ({"weight": None}, "--unit-costs"),
]


@pytest.mark.filterwarnings("ignore:with undirected=True")
@pytest.mark.parametrize("kind", CLASSES)
@pytest.mark.parametrize(("keywords", "flags"), PROBLEMS)
def test_every_class_and_problem_agrees_with_the_command_line(
    kind, keywords, flags, random_graph, command_line, tmp_path
):
    (tmp_path / "stops").write_text("1\n5\n8\n")
    (tmp_path / "pairs").write_text("0 1\n5 6\n")
    for seed in range(3):
        graph = random_graph(kind, seed)
        nx.write_graphml(graph, tmp_path / "graph")
        words = flags.format(stops=tmp_path / "stops", pairs=tmp_path / "pairs").split()
        expected, result = command_line(tmp_path / "graph", *words), gtsp.solve(graph, **keywords)
        assert (result.status, result.cost, result.lower_bound) == ("optimal", expected["cost"], expected["cost"])
        assert [list(map(str, nodes)) for nodes in (result.walk, result.order)] == [expected["walk"], expected["order"]]

        assert [set(edge[:2]) for edge in result.edges] == [set(leg) for leg in itertools.pairwise(result.walk)]
        assert all(len(edge) == 2 + graph.is_multigraph() for edge in result.edges)
        costs = [graph.edges[edge]["weight"] if keywords.get("weight", "weight") else 1 for edge in result.edges]
        assert costs == result.legs
        assert sum(result.legs) == pytest.approx(result.cost)
        if "undirected" not in keywords:
            assert [edge[:2] for edge in result.edges] == list(itertools.pairwise(result.walk))


@pytest.mark.parametrize("kind", CLASSES)
def test_the_optimum_is_that_of_brute_force(kind, random_graph):
    for seed in range(10):
        graph, stops = random_graph(kind, seed), [0, 2, 3, 7, 9, 10]
        distance = dict(nx.all_pairs_dijkstra_path_length(graph))
        tours = ([0, *order, 0] for order in itertools.permutations(stops[1:]))
        best = min(sum(distance[u][v] for u, v in itertools.pairwise(tour)) for tour in tours)
        result = gtsp.solve(graph, stops)
        assert result.cost == pytest.approx(best)
        assert sorted(result.order) == stops


def test_any_hashable_is_a_node_and_comes_back_itself():
    class Twin:
        def __repr__(self):
            return "twin"

    for nodes in (
        [(0, 1), frozenset("a"), 1, "1", "", " ", "a\nb", 2.5, b"x", "#N/A"],
        ["\ud800", 1.0, 2.0],
        [Twin(), Twin(), Twin()],
    ):
        result = gtsp.solve(nx.cycle_graph(nodes), start=nodes[1], stops=set(nodes))
        assert result.cost == len(nodes)
        assert result.walk[0] is result.walk[-1] is nodes[1]
        assert set(map(id, result.order)) == set(map(id, nodes))
        assert result.to_text("svg").count("<svg") == 1


def test_parallel_edges_are_told_apart_by_their_keys():
    graph = nx.MultiGraph()
    graph.add_edges_from([("a", "b", "slow", {"weight": 5}), ("a", "b", "fast", {"weight": 2})])
    assert gtsp.solve(graph).edges == [("a", "b", "fast"), ("b", "a", "fast")]
    for keywords in ({"no_doubling": True}, {"every_edge": True}, {"required_edges": [("b", "a", "slow")]}):
        result = gtsp.solve(graph, **keywords)
        assert (result.cost, sorted(key for *_, key in result.edges)) == (7, ["fast", "slow"])
    table = pd.DataFrame({"u": ["a"], "v": ["b"], "key": ["fast"]})
    assert [gtsp.solve(graph, required_edges=it).cost for it in (table, table.set_index(["u", "v", "key"]))] == [4, 4]
    assert (result.service_cost, result.deadhead_cost, sum(result.serves)) == (5, 2, 1)


def test_the_costs_are_found_or_asked_for():
    graph = nx.path_graph(3)
    assert gtsp.solve(graph).cost == 4
    nx.set_edge_attributes(graph, "2.5", "minutes")
    assert [gtsp.solve(graph, weight=weight).cost for weight in ("weight", "minutes", None)] == [10, 10, 4]
    with pytest.raises(ValueError, match="no edge has 'hours', but they have 'minutes'"):
        gtsp.solve(graph, weight="hours")
    graph.edges[0, 1]["weight"] = 1
    with pytest.raises(ValueError, match=r"the edge \(1, 2\) has no 'weight', but others do"):
        gtsp.solve(graph)


@pytest.mark.parametrize("cost", [0.1, np.float32(0.1), Decimal("0.1"), Fraction(1, 10), "0.1"])
def test_a_tenth_is_a_tenth(cost):
    graph = nx.cycle_graph(3)
    nx.set_edge_attributes(graph, cost, "weight")
    result = gtsp.solve(graph)
    assert (result.cost, result.legs, result.resolution) == (0.3, [0.1] * 3, None)


def test_an_infinite_cost_is_no_edge():
    graph = nx.MultiGraph([(0, 1, {"weight": np.inf}), (0, 1, {"weight": 2}), (1, 2, {"weight": np.inf})])
    assert gtsp.solve(graph, stops=[0, 1]).edges == [(0, 1, 1), (1, 0, 1)]
    assert gtsp.solve(graph).cut_off == [2]


def test_what_is_cut_off_is_named_or_dropped():
    graph = nx.DiGraph([(1, 2), (2, 3), (3, 1), (3, 4)])
    result = gtsp.solve(graph)
    assert (result.status, result.cost, result.walk, result.edges, result.cut_off) == ("infeasible", None, [], [], [4])
    assert "largest_component=True keeps" in result.explanation
    with pytest.warns(gtsp.GtspWarning, match="drops 1 node") as caught:
        assert gtsp.solve(graph, largest_component=True).walk == [1, 2, 3, 1]
    assert caught[0].filename == __file__


def test_one_node_and_views_are_graphs_too():
    assert gtsp.solve(nx.empty_graph(["alone"])).walk == ["alone"]
    grid = nx.grid_2d_graph(6, 6)
    assert gtsp.solve(grid.subgraph((x, y) for x, y in grid if x < 2), stops=None).cost == 12
    assert gtsp.solve(grid, stops=grid.nodes, start=(2, 2)).walk[0] == (2, 2)


def test_a_sparse_graph_stays_sparse():
    result = gtsp.solve(nx.cycle_graph(100_000))
    assert (result.cost, len(result.edges)) == (100_000, 100_000)


def test_a_written_route_is_read_back_whatever_its_labels(tmp_path):
    graph = nx.cycle_graph(["Bern ", "Bern", "\u00e9", "e\u0301", 1, "1", "a\tb", "\ud800"])
    for path in (tmp_path / "route.csv", tmp_path / "route.json"):
        walk = gtsp.solve(graph, output=path).walk
        assert gtsp.solve(graph, initial_route=path, time_limit=0, no_heuristics=True).walk == walk
