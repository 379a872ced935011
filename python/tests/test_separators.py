"""Separators that are Python functions."""

import json
import subprocess
import threading

import networkx as nx
import numpy as np
import pytest

import gtsp

POINTS = np.random.default_rng(3).random((40, 2)) * 100
COSTS = np.linalg.norm(POINTS[:, None] - POINTS, axis=2).round()


def min_cuts(point):
    support = nx.empty_graph(point.node_count)
    support.add_weighted_edges_from((u, v, x) for (u, v), x in zip(point.edges.tolist(), point.x, strict=True))
    if not nx.is_connected(support):
        return [gtsp.Cut.subtour(part) for part in nx.connected_components(support)]
    value, (side, _) = nx.stoer_wagner(support)
    assert point.x[point.boundary(side)].sum() == pytest.approx(value)
    return [gtsp.Cut.subtour(side)]


def half_z(point):
    for u, v in point.edges[point.z > 0]:
        yield gtsp.Cut.linear(sets=[([u], 1, 2), ([v], 1, 2)], edges=[(u, v, 0, -2)], rhs=4)


def parity(point):
    for node in range(point.node_count):
        at_node = np.flatnonzero(point.boundary([node]))
        by_value = at_node[np.argsort(-point.y[at_node])]
        for count in range(1, len(by_value) + 1, 2):
            yield gtsp.Cut.parity([node], edges=point.edges[by_value[:count]])


def test_the_root_bound_is_that_of_the_built_in_families(samples, programs):
    town = samples / "three-paths.edges"
    for functions, families in (
        ([], []),
        ([min_cuts], ["subtour"]),
        ([min_cuts, half_z, parity], ["subtour", "half-z", "parity"]),
    ):
        ours, built_in = gtsp.root_bound(town, functions, cuts=[]), gtsp.root_bound(town, cuts=families)
        assert (ours.value, ours.stop_reason) == (pytest.approx(built_in.value), None)
    assert {family["name"] for family in ours.stats["separators"]} >= {"min_cuts", "half_z", "parity"}
    words = [programs / "gtsp", "bound", town, "--cuts", "subtour,half-z,parity", "--json"]
    assert ours.value == pytest.approx(json.loads(subprocess.check_output(words))["lower_bound"])
    assert gtsp.root_bound(town, cuts=[]).value < ours.value


def test_a_separator_runs_in_a_solve_on_the_callers_thread():
    seen = []

    def watched(point):
        seen.append((threading.get_ident(), point.depth, point.degrees_are_fixed, len(point.costs) == len(point.edges)))
        return min_cuts(point)

    best = gtsp.solve(COSTS, visit_once=True)
    separator = gtsp.Separator(watched, name="mine", every_nth_depth=0)
    result = gtsp.solve(COSTS, visit_once=True, cuts=[], separators=[separator], audit=best, no_heuristics=True)
    assert (result.cost, set(seen)) == (best.cost, {(threading.get_ident(), 0, True, True)})
    assert next(family for family in result.stats["separators"] if family["name"] == "mine")["applied"] > 0


@pytest.mark.parametrize("run", [gtsp.solve, gtsp.root_bound])
@pytest.mark.parametrize("error", [ValueError("--weight is mine"), KeyboardInterrupt(), SystemExit(3), StopIteration()])
def test_an_exception_ends_the_solve_and_reaches_the_caller(run, error):
    calls, arguments = [], error.args

    def failing(point):
        calls.append(point)
        raise error

    with pytest.raises(type(error)) as caught:
        run(COSTS, separators=[failing, failing], threads=2)
    assert (caught.value, error.args, len(calls), caught.traceback[-1].name) == (error, arguments, 1, "failing")


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: [gtsp.Cut.subtour([0, 40])], "with node 40, but the point's nodes are 0 to 39"),
        (lambda: [gtsp.Cut.subtour([-1])], "a node of a cut must be a whole number from 0"),
        (lambda: [gtsp.Cut.subtour(np.ones(40, dtype=bool))], "a node of a cut must be a whole number, not True"),
        (lambda: [gtsp.Cut.linear(edges=[(0, 1, 0.5, 0)], rhs=1)], "a coefficient must be a whole number, not 0.5"),
        (lambda: [gtsp.Cut.linear(edges=[(0, 99, 1, 0)], rhs=1)], "an edge that does not join two"),
        (lambda: [gtsp.Cut.linear(sets=[([0], 1, 2)], rhs=9)], "that a valid route violates"),
        (lambda: [gtsp.Cut.parity([0], edges=[(0, 1), (0, 2)])], "an even number of teeth"),
        (lambda: [gtsp.Cut.parity([0], dominoes=[([0, 1], [1])])], "halves overlap"),
        (lambda: [gtsp.Cut.linear(edges=[(0, 1, 1)], rhs=1)], r"each of edges must be \(u, v, a, b\), not"),
        (lambda: [[0, 1]], "must give a list of gtsp.Cut, but gave"),
    ],
)
def test_a_faulty_cut_is_refused(make, cause):
    with pytest.raises(ValueError, match=cause):
        gtsp.solve(COSTS, separators=[lambda _: make()])


def test_a_separator_may_solve_too():
    costs = []
    gtsp.solve(COSTS, separators=[lambda _: costs.append(gtsp.solve([[0, 1], [1, 0]]).cost)])
    assert set(costs) == {2}
