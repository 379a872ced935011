"""`traveling_salesman_problem`, against NetworkX's."""

import pickle
import random

import networkx as nx
import numpy as np
import pytest

import gtsp

theirs = nx.approximation.traveling_salesman_problem


@pytest.mark.parametrize("cycle", [True, False])
@pytest.mark.parametrize("nodes", [None, {1, 4, 6, 9}])
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_the_route_has_the_same_form_and_is_no_costlier(kind, nodes, cycle, random_graph):
    for seed in range(5):
        graph = random_graph(kind, seed)
        ours = gtsp.traveling_salesman_problem(graph, "weight", nodes, cycle)
        other = theirs(graph, "weight", nodes, cycle, method=nx.approximation.greedy_tsp)
        assert isinstance(ours, list)
        assert (ours[0] == ours[-1]) == cycle
        assert set(nodes or graph) <= set(ours)
        assert nx.path_weight(graph, ours, "weight") <= nx.path_weight(graph, other, "weight") + 1e-9


def test_a_missing_weight_is_1():
    graph = nx.cycle_graph(4)
    graph.edges[0, 3].update(weight=3.5, length=1)
    nx.set_edge_attributes(graph, 50, "length")
    assert gtsp.traveling_salesman_problem(graph) == [0, 1, 2, 3, 2, 1, 0]
    assert len(gtsp.traveling_salesman_problem(graph, weight="other")) == 5
    assert len(gtsp.traveling_salesman_problem(graph, weight=None)) == 5
    assert len(gtsp.traveling_salesman_problem(graph, weight=lambda u, v, _: None if u + v == 1 else 2)) == 7
    graph.edges[0, 3]["weight"], graph.edges[0, 1]["weight"] = 1, None
    assert gtsp.traveling_salesman_problem(graph) == [0, 3, 2, 1, 2, 3, 0]


def test_a_call_that_is_meant_for_a_method_still_works():
    graph, method = nx.cycle_graph("abcde"), nx.approximation.simulated_annealing_tsp
    walk = gtsp.traveling_salesman_problem(graph, nodes="ab", method=method, init_cycle="greedy", source="b", seed=None)
    assert walk == ["b", "a", "b"]
    with pytest.raises(TypeError, match="timelimit"):
        gtsp.traveling_salesman_problem(graph, method=method, timelimit=1)
    assert gtsp.traveling_salesman_problem(graph, nodes=["d", "b"]) == list("dcbcd")


@pytest.mark.parametrize("seed", [3, np.random.default_rng(3), np.random.RandomState(3), random.Random(3)])
def test_a_seed_may_be_a_generator(seed):
    graph = nx.cycle_graph(4, nx.DiGraph)
    assert gtsp.traveling_salesman_problem(graph, seed=seed) == [0, 1, 2, 3, 0]


def test_a_method_may_take_any_keyword():
    def method(graph, weight, **keywords):
        return nx.approximation.threshold_accepting_tsp(graph, "greedy", weight, **keywords)

    graph = nx.cycle_graph(4)
    for function in (theirs, gtsp.traveling_salesman_problem):
        assert len(function(graph, method=method, threshold=2, seed=np.random.default_rng(3))) == 5
        assert len(function(graph, tree=nx.path_graph(4))) == 5
    assert gtsp.traveling_salesman_problem(graph, method=method, threshold=2, start=2)[0] == 2


def test_a_source_does_not_pin_an_open_route():
    graph = nx.path_graph(5)
    method = nx.approximation.simulated_annealing_tsp
    for function in (theirs, gtsp.traveling_salesman_problem):
        walk = function(graph, cycle=False, method=method, init_cycle=[1, 2, 3, 4, 0, 1], source=1, seed=1)
        assert sorted(walk) == [0, 1, 2, 3, 4]
    assert gtsp.traveling_salesman_problem(graph, cycle=False, start=1) == [1, 0, 1, 2, 3, 4]


def test_no_route_is_the_error_of_networkx():
    for function in (theirs, gtsp.traveling_salesman_problem):
        with pytest.raises(nx.NetworkXError) as caught:
            function(nx.DiGraph([(0, 1), (1, 2)]))
        # As it comes from a pool of processes.
        assert isinstance(pickle.loads(pickle.dumps(caught.value)), nx.NetworkXError)
        assert "guess" not in str(caught.value)


def test_a_limit_draws_a_warning():
    graph = nx.random_regular_graph(5, 400, seed=1)
    nx.set_edge_attributes(graph, {(u, v): 1 + (u * v) % 97 for u, v in graph.edges}, "weight")
    with pytest.warns(gtsp.GtspWarning, match=r"not proved optimal \(time-limit\)") as caught:
        walk = gtsp.traveling_salesman_problem(graph, time_limit=0)
    assert (set(walk), caught[0].filename) == (set(graph), __file__)
