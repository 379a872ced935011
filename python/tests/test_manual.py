"""The examples of the docs run, and the stubs fit the compiled part."""

import doctest
import inspect
import re
import shutil
import subprocess
import sys

import networkx as nx
import pytest

import gtsp


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_examples_run(page, samples, tmp_path, monkeypatch):
    shutil.copytree(samples, tmp_path / "instances")
    monkeypatch.chdir(tmp_path)
    # OSMnx would download its graph.
    monkeypatch.setattr("osmnx.graph_from_place", lambda *_, **__: small_town())
    monkeypatch.setattr("matplotlib.pyplot.show", lambda: None)
    examples, names = re.findall(r"```python\n(.*?)```", (samples.parent / page).read_text(), re.DOTALL), {}
    for example in examples:
        exec(example, names)
    assert names["result"].status == "optimal"


def small_town():
    town = nx.MultiDiGraph(nx.convert_node_labels_to_integers(nx.grid_2d_graph(8, 8)), crs="epsg:4326")
    for node, attributes in town.nodes(data=True):
        attributes.update(x=node // 8 / 1000, y=node % 8 / 1000)
    nx.set_edge_attributes(town, 111.2, "length")
    return town


def test_the_docstrings_are_right_and_whole():
    assert doctest.testmod(gtsp) == (0, 3)
    assert all(getattr(gtsp, name).__doc__ for name in gtsp.__all__)
    assert [
        key for key in inspect.signature(gtsp.solve).parameters if not re.search(rf"\b{key}\b", gtsp.solve.__doc__)
    ] == []


def test_the_stubs_fit(tmp_path):
    words = [sys.executable, "-m", "mypy.stubtest", "gtsp._native"]
    run = subprocess.run(words, capture_output=True, text=True, cwd=tmp_path, check=False)
    assert run.returncode == 0, run.stdout
