"""Arrays, nested lists, sparse matrices and points, against the command line."""

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import gtsp

TRIANGLE = [[0, 2, 9], [2, 0, 3], [9, 3, 0]]


@pytest.mark.parametrize("is_symmetric", [True, False])
@pytest.mark.parametrize("style", ["whole", "cents", "floats", "gaps"])
def test_a_matrix_agrees_with_the_command_line(is_symmetric, style, command_line, tmp_path):
    rng = np.random.default_rng(5)
    costs = rng.uniform(1, 100, (25, 25)).round({"whole": 0, "cents": 2}.get(style, 15))
    costs[rng.random(costs.shape) < (style == "gaps") * 0.4] = np.inf
    costs = np.minimum(costs, costs.T) if is_symmetric else costs
    np.fill_diagonal(costs, 0)
    (tmp_path / "matrix").write_text("".join(",".join(map(repr, row)) + "\n" for row in costs.tolist()))
    for flags, keywords in (([], {}), (["--visit-once", "--open"], {"visit_once": True, "open": True})):
        expected = command_line(tmp_path / "matrix", *flags)
        for data in (costs, np.asfortranarray(costs), costs.tolist(), pd.DataFrame(costs)):
            result = gtsp.solve(data, **keywords)
            assert (result.cost, result.resolution) == (expected["cost"], expected["resolution"])
            assert (result.directed, sorted(result.order)) == (not is_symmetric, list(range(25)))
            assert sum(costs[edge] for edge in result.edges) == pytest.approx(result.unrounded_cost, rel=1e-12)


@pytest.mark.parametrize("kind", ["i1", "u2", ">i4", "i8", "f2", "f4", ">f8", "g", object, str])
def test_every_type_of_number_is_read(kind):
    result = gtsp.solve(np.array(TRIANGLE).astype(kind), start=np.int64(1), stops=np.array([0, 2]))
    assert (result.cost, result.walk[0], type(result.cost), type(result.walk[0])) == (10, 1, int, int)


def test_single_precision_adds_no_noise():
    assert gtsp.solve(np.array(TRIANGLE, dtype=np.float32) / 10).legs == [0.2, 0.3, 0.3, 0.2]


def test_there_are_several_ways_to_say_no_edge():
    def without_edge(value):
        return [[0, 5, value], [5, 0, 6], [value, 6, 0]]

    ways = [(without_edge(value), {}) for value in (np.inf, None)]
    ways += [(without_edge(value), {"absent": value}) for value in (-1, 0, np.nan)]
    ways += [(np.ma.masked_equal(without_edge(1), 1), {})]
    ways += [(np.array(without_edge(0.1), "f4"), {"absent": 0.1}), (sparse.csr_array(without_edge(-1)), {"absent": -1})]
    assert [gtsp.solve(data, **keywords).cost for data, keywords in ways] == [22] * 8
    assert gtsp.solve(without_edge(0), weight=None).cost == 4
    assert gtsp.solve(without_edge(0), absent="none").cost == 10
    for unexplained in (without_edge(0), np.sign(without_edge(0))):
        with pytest.raises(ValueError, match="absent=0 for zero as no edge"):
            gtsp.solve(unexplained)


@pytest.mark.parametrize("keywords", [{}, {"absent": pd.NA}])
def test_the_missing_value_of_pandas_is_no_edge(keywords):
    rows = [[0, 5, pd.NA], [5, 0, 6], [pd.NA, 6, 0]]
    frames = [pd.DataFrame(rows, dtype=kind) for kind in (object, "Int64", "Float64")]
    stored = sparse.csr_array([[0, 5, 0], [5, 0, 6], [0, 6, 0]])
    for data in (rows, np.array(rows), *frames, stored):
        assert gtsp.solve(data, **keywords).cost == 22


@pytest.mark.parametrize("form", [tuple, list])
def test_three_edges_are_not_taken_for_a_matrix(form):
    edges = [form(edge) for edge in [(0, 1, 5), (1, 2, 3), (2, 1, 4)]]
    for data in (edges, tuple(edges), [form((f"n{u}", f"n{v}", cost)) for u, v, cost in edges]):
        with pytest.raises(
            ValueError, match=r"pd.DataFrame\(data, columns=\['from', 'to', 'cost'\]\).*np.array\(data\)"
        ):
            gtsp.solve(data)
    assert gtsp.solve(pd.DataFrame(edges, columns=["from", "to", "cost"]), undirected=True).cost == 16
    assert gtsp.solve(np.array(edges)).cost == 6
    assert gtsp.solve([form(row) for row in TRIANGLE]).cost == 10


@pytest.mark.parametrize("kind", ["coo", "csr", "csc", "lil", "dok", "bsr", "dia"])
@pytest.mark.parametrize("suffix", ["array", "matrix"])
def test_a_sparse_matrix_has_only_its_stored_entries(kind, suffix):
    dense = np.roll(np.diag([1.5, 2, 3, 4, 5, 6]), 1, axis=1)
    make = getattr(sparse, f"{kind}_{suffix}")
    assert gtsp.solve(make(dense)).walk == [0, 1, 2, 3, 4, 5, 0]
    both_ways = gtsp.solve(make(dense + dense.T), stops=[0, 2])
    assert (both_ways.cost, both_ways.directed) == (7, False)


def test_stored_zeros_duplicates_and_triangles():
    entries = sparse.coo_array(([0, 1, 2, 4], ([0, 1, 1, 2], [1, 2, 2, 0])), shape=(3, 3))
    assert (gtsp.solve(entries).legs, entries.nnz) == ([0, 3, 4], 4)
    for triangle in (sparse.triu, sparse.tril):
        with pytest.raises(ValueError, match=r"undirected=True .* directed=True"):
            gtsp.solve(triangle(np.array(TRIANGLE)))
    assert gtsp.solve(sparse.triu(np.array(TRIANGLE)), undirected=True).cost == 10
    assert gtsp.solve(sparse.triu(np.array(TRIANGLE)), directed=True, open=True).walk == [0, 1, 2]


def test_a_sparse_matrix_stays_sparse():
    count = 300_000
    ring = sparse.coo_array((np.ones(count), (np.arange(count), np.roll(np.arange(count), 1))))
    assert gtsp.solve(ring + ring.T, stops=[0, 9]).cost == 18


def test_points_agree_with_the_command_line(command_line, tmp_path):
    points = np.random.default_rng(2).uniform(40, 41, (30, 2))
    for header, keywords in (("x,y", {"xy": points}), ("lat,lon", {"lat": points[:, 0], "lon": points[:, 1].tolist()})):
        np.savetxt(tmp_path / "points", points, delimiter=",", header=header, comments="")
        expected, result = (
            command_line(tmp_path / "points", "--visit-once", *(["--axes=x,y"] if "xy" in keywords else [])),
            gtsp.solve_points(visit_once=True, **keywords),
        )
        assert (result.cost, result.walk) == (expected["cost"], [int(name) - 1 for name in expected["walk"]])
    assert "<trkpt" in result.to_text("gpx")


def test_points_keep_their_labels():
    assert gtsp.solve_points([(0, 0, 0), (2, 3, 6)]).cost == 14
    result = gtsp.solve_points({"a": (0, 0), ("b", 1): (3, 4), 7: (3, 0)}, start=7, end="a")
    assert (result.cost, result.walk) == (9, [7, ("b", 1), "a"])
    places = pd.DataFrame({"north": [0, 0], "east": [0, 1]}, index=["here", "there"])
    for result in (
        gtsp.solve_points(lat=places.north, lon=places.east),
        gtsp.solve_points(lat=places.north.to_dict(), lon=places.east.to_dict()),
        gtsp.solve_points(places, lat="north", lon="east"),
    ):
        assert (round(result.cost), result.order) == (222390, ["here", "there"])


def test_coordinates_only_draw():
    pictures = [gtsp.solve(TRIANGLE, coordinates=[(0, 0), (1, y), (2, 0)]) for y in (1, 5)]
    assert pictures[0].cost == pictures[1].cost == 10
    assert pictures[0].to_text("svg") != pictures[1].to_text("svg")
    assert gtsp.solve(TRIANGLE, coordinates={2: (2, 0), 0: (0, 0), 1: (1, 5)}).to_text("svg") == pictures[1].to_text(
        "svg"
    )
