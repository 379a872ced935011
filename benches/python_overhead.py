"""Measures what a call of `gtsp.solve` takes beyond the solve itself, for docs/performance.md."""

import statistics
import time
from collections.abc import Iterator

import networkx as nx
import numpy as np
from shapely import LineString

import gtsp

RANDOM = np.random.default_rng(0)


def matrices() -> Iterator[tuple[str, object]]:
    points = RANDOM.random((2000, 2)) * 1000
    distances = np.linalg.norm(points[:, None] - points, axis=2)
    yield "2,000 rows, whole numbers", distances.round().astype(int)
    yield "2,000 rows, floats", distances
    yield "2,000 rows, floats, asymmetric", distances * RANDOM.uniform(1, 1.2, distances.shape)
    yield "2,000 rows, floats, nested lists", distances.tolist()


def graphs() -> Iterator[tuple[str, object]]:
    grid = nx.grid_2d_graph(225, 225)
    nx.set_edge_attributes(grid, {edge: RANDOM.uniform(1, 100) for edge in grid.edges}, "weight")
    yield "100,800 edges, NetworkX", grid
    yield "100,800 edges, DataFrame of numbers", nx.to_pandas_edgelist(nx.convert_node_labels_to_integers(grid))
    yield "100,800 edges, DataFrame of strings", nx.to_pandas_edgelist(nx.relabel_nodes(grid, str))
    yield "100,800 edges, DataFrame of tuples", nx.to_pandas_edgelist(grid)
    yield "100,800 edges, SciPy", nx.to_scipy_sparse_array(grid)
    streets = nx.MultiDiGraph(crs="epsg:4326")
    for ends in nx.grid_2d_graph(159, 159).to_directed().edges:
        (u, v), course = (1000 * x + y for x, y in ends), np.linspace(*ends, 3) / 1000
        streets.add_node(u, x=course[0, 0], y=course[0, 1])
        streets.add_edge(u, v, osmid=u, length=RANDOM.uniform(50, 150), geometry=LineString(course))
    yield "100,488 arcs with courses, as from OSMnx", streets


def overhead(data: object) -> float:
    started = time.perf_counter()
    result = gtsp.solve(data, time_limit=1)
    return time.perf_counter() - started - result.seconds


for kind in (matrices, graphs):
    for title, data in kind():
        print(f"| {title} | {statistics.median(overhead(data) for _ in range(5)):.2f} |")
