"""The sample instances, and the command line to compare with."""

import json
import os
import subprocess
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

ROOT = Path(__file__).parents[2]


@pytest.fixture
def samples():
    return ROOT / "instances"


@pytest.fixture
def programs():
    return ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "release"


@pytest.fixture
def command_line(programs):
    """The JSON result of `gtsp solve` with these arguments."""

    def run(*arguments):
        words = [programs / "gtsp", "solve", "--json", "--quiet", *map(str, arguments)]
        return json.loads(subprocess.run(words, capture_output=True, check=False).stdout)

    return run


@pytest.fixture
def hard_points():
    """Far too many to be proved within a test."""
    return np.random.default_rng(1).random((4000, 2))


@pytest.fixture
def random_graph():
    """A strongly connected graph of a given class, with decimal costs, loops, and perhaps parallel edges."""

    def make(kind, seed, nodes=12, chords=16):
        rng, graph = np.random.default_rng(seed), kind()
        graph.add_nodes_from(range(nodes))
        pairs = [*nx.utils.pairwise(range(nodes), cyclic=True), *rng.integers(nodes, size=(chords, 2)).tolist()]
        for u, v in pairs + pairs[:4]:
            graph.add_edge(u, v, weight=round(float(rng.uniform(1, 20)), 2), plough=bool(rng.random() < 0.3))
        return graph

    return make
