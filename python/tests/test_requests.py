"""What is asked for is done or refused, and limits hold on awkward graphs."""

import networkx as nx
import pytest

import gtsp

RING = nx.cycle_graph(9, nx.DiGraph)


def idle(_):
    return []


@pytest.mark.parametrize(
    ("graph", "keywords", "cause"),
    [
        (RING, {"separators": [idle], "every_edge": True}, "separator .* required edges"),
        (RING, {"separators": [idle], "view": "graph"}, "separator .* the graph view"),
        (nx.petersen_graph(), {"cuts": ["zero-half"], "plain": True}, "zero-half .* the plain method"),
        (nx.petersen_graph(), {"view": "paths", "every_edge": True}, "paths view .* required edges"),
        (nx.cycle_graph(10_001), {"view": "paths"}, "paths view .* over 10000 stops"),
    ],
)
def test_what_cannot_be_done_is_refused(graph, keywords, cause):
    with pytest.raises(ValueError, match=cause):
        gtsp.solve(graph, **keywords)


def test_zero_half_cuts_are_separated_on_a_road_network(samples):
    result = gtsp.solve(samples / "town.csv", cuts=["subtour", "zero-half"])
    assert result.cost == gtsp.solve(samples / "town.csv").cost
    assert any(family["name"] == "zero-half" and family["calls"] for family in result.stats["separators"])
    with pytest.raises(ValueError, match="zero-half"):
        gtsp.root_bound(samples / "town.csv", cuts=["zero-half"])


def test_a_one_way_star_is_proved_at_any_size():
    for leaves in (24_999, 25_001):
        star = nx.DiGraph(nx.star_graph(leaves))
        nx.set_edge_attributes(star, {(u, v): 1 + (3 * u + v) % 100 for u, v in star.edges}, "weight")
        assert gtsp.solve(star, time_limit=60).lower_bound == star.size("weight")


def test_a_limit_ends_the_solve_of_a_windy_wheel():
    wheel = nx.DiGraph()
    for node in range(1, 8001):
        wheel.add_weighted_edges_from(
            [(0, node, node * 37 % 101), (node, 0, node * 53 % 97), (node, node % 8000 + 1, 70)]
        )
    result = gtsp.solve(wheel, every_edge=True, time_limit=0.5)
    assert (result.status, result.stop_reason) == ("feasible", "time-limit")
