"""A street network as OSMnx loads it."""

import json

import matplotlib
import networkx as nx
import osmnx as ox
import pandas as pd
import pytest
from shapely import LineString

import gtsp

matplotlib.use("agg")


@pytest.fixture
def saved(samples, tmp_path):
    """The sample town, saved by OSMnx, with a bend in every street."""
    graph, ids = nx.MultiDiGraph(crs="epsg:4326", simplified=True), {}
    for number, street in enumerate(json.loads((samples / "town-streets.geojson").read_text())["features"]):
        first, *_, last = map(tuple, street["geometry"]["coordinates"])
        for x, y in (first, last):
            graph.add_node(ids.setdefault((x, y), 10**10 + len(ids)), x=x, y=y, street_count=3)
        course = [first, ((first[0] + last[0]) / 2 + 1e-5, (first[1] + last[1]) / 2), last]
        length, oneway = float(ox.distance.great_circle(*first[::-1], *last[::-1])), number % 9 == 0
        for points in [course] if oneway else [course, course[::-1]]:
            attributes = {"osmid": number, "length": length, "oneway": oneway, "geometry": LineString(points)}
            graph.add_edge(ids[points[0]], ids[points[-1]], highway="residential", **attributes)
    ox.save_graphml(ox.truncate.largest_component(graph, strongly=True), tmp_path / "town.graphml")
    return tmp_path / "town.graphml"


def test_a_graph_goes_to_a_route_that_osmnx_plots(saved, command_line):
    graph = ox.load_graphml(saved)
    result = gtsp.solve(graph, stops=list(graph)[::7])
    assert ox.routing.route_to_gdf(graph, result.walk).index.tolist() == result.edges
    assert sum(graph.edges[edge]["length"] for edge in result.edges) == pytest.approx(result.unrounded_cost, rel=1e-12)
    _, axes = ox.plot_graph_route(graph, result.walk, show=False, close=True)
    assert len(axes.lines[0].get_xdata()) > len(result.walk)
    assert gtsp.solve(graph).cost == command_line(saved)["cost"]


@pytest.mark.parametrize("flag", [[], ["--every-edge"]])
@pytest.mark.parametrize("projects", [False, True])
def test_every_output_is_that_of_the_command_line(saved, command_line, tmp_path, flag, projects):
    if projects:
        ox.save_graphml(ox.project_graph(ox.project_graph(ox.load_graphml(saved)), to_latlong=True), saved)
    result = gtsp.solve(ox.load_graphml(saved), every_edge=bool(flag))
    for extension in ("csv", "tour", "sol", "svg", "geojson", "gpx"):
        ours, theirs = tmp_path / f"ours.{extension}", tmp_path / f"theirs.{extension}"
        result.write(ours)
        command_line(saved, *flag, "--output", theirs)
        assert ours.read_text() == theirs.read_text() == result.to_text(extension)
    assert result._repr_svg_() == result.to_text("svg")


def test_a_projected_graph_gives_a_picture_but_no_map(saved, tmp_path):
    graph = ox.project_graph(ox.load_graphml(saved))
    assert "<svg" in gtsp.solve(graph).to_text("svg")
    with pytest.raises(ValueError, match="to_latlong=True"):
        gtsp.solve(graph, output=tmp_path / "route.gpx")


def test_customers_go_to_the_nearest_junctions(saved, samples, command_line):
    customers = pd.read_csv(samples / "town-customers.csv")
    expected = command_line(saved, "--stops", samples / "town-customers.csv")
    result = gtsp.solve(ox.load_graphml(saved), stops=customers)
    assert (result.cost, result.order) == (expected["cost"], expected["order"])
    unnamed = customers.drop(columns="name").set_axis(range(100, 100 + len(customers)))
    result = gtsp.solve(ox.load_graphml(saved), stops=unnamed, start=103)
    assert (result.cost, result.order[0], sorted(result.order)) == (expected["cost"], 103, unnamed.index.tolist())


def test_the_tables_of_a_graph_are_data_too(saved):
    graph = ox.load_graphml(saved)
    nodes, edges = ox.graph_to_gdfs(graph)
    result = gtsp.solve(edges, weight="length", directed=True, stops=nodes.index[::7], coordinates=nodes)
    assert result.cost == gtsp.solve(graph, stops=nodes.index[::7]).cost
    assert nx.is_path(graph, result.walk)
    assert set(gtsp.solve_points(nodes[["geometry"]].head(9)).order) == set(nodes.index[:9])
