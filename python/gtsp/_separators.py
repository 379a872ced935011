"""Separators that are Python functions."""

import operator
import reprlib
from collections.abc import Callable, Iterable
from dataclasses import KW_ONLY, dataclass
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import NDArray

from gtsp import _checks

Nodes = Iterable[SupportsIndex]


@dataclass(frozen=True, eq=False)
class Point:
    """A solution of the LP, held as the edges that it uses.

    Its nodes are numbered from 0, and are those of the graph that is being searched, which reductions have made
    smaller. In `root_bound`, and with `plain=True` on a connected graph, they are the data's own, in their order.
    """

    stops: NDArray[np.bool_]
    """For each node, whether a route must visit it."""
    edges: NDArray[np.intp]
    """One row `(u, v)` for each edge that is used."""
    y: NDArray[np.float64]
    """How much each of them is walked once, from 0 to 1."""
    z: NDArray[np.float64]
    """How much each is walked twice."""
    costs: NDArray[np.int64]
    """The cost of walking each once, in the solver's whole units."""
    depth: int
    """The number of branchings above this subproblem."""
    round: int
    """How many points of this subproblem were separated before this one."""
    seed: int
    """The only source of randomness with which a solve stays repeatable."""
    degrees_are_fixed: bool
    """Whether the routes are the Hamiltonian cycles, so that a cut needs to hold only for those."""
    is_directed: bool
    """Whether this is a tour with directed costs, in which each place is split into two nodes."""

    @property
    def node_count(self) -> int:
        """With the nodes that no edge of the point touches."""
        return len(self.stops)

    @property
    def x(self) -> NDArray[np.float64]:
        """`y + 2 z` for each edge."""
        return self.y + 2 * self.z

    def boundary(self, nodes: Nodes) -> NDArray[np.bool_]:
        """For each edge, whether just one of its ends is among `nodes`. So `x[boundary(S)].sum()` is `x(δ(S))`."""
        inside = np.zeros(self.node_count, dtype=bool)
        inside[list(_nodes(nodes))] = True
        return np.not_equal(inside[self.edges[:, 0]], inside[self.edges[:, 1]])


def _whole(value: SupportsIndex, what: str, least: int = -(2**28)) -> int:
    if isinstance(value, bool | np.bool_) or not hasattr(value, "__index__"):
        raise _checks.refusal(what, "a whole number", value)
    return _checks.whole(what, operator.index(value), least, 2**28)


def _nodes(nodes: Nodes) -> tuple[int, ...]:
    return tuple(_whole(node, "a node of a cut", 0) for node in _checks.listed("a set", "a collection of nodes", nodes))


def _terms(keyword: str, terms: object, form: str) -> list[list[Any]]:
    """Each must have the items that `form` shows."""
    listed = [_checks.listed(f"each of {keyword}", form, term) for term in _checks.listed(keyword, "a list", terms)]
    for term in listed:
        if len(term) != len(form.split(",")):
            raise _checks.refusal(f"each of {keyword}", form, tuple(term))
    return listed


def _weights(*weights: SupportsIndex) -> tuple[int, ...]:
    return tuple(_whole(weight, "a coefficient") for weight in weights)


@dataclass(frozen=True)
class Cut:
    """An inequality with whole coefficients, made by `subtour`, `linear` or `parity`.

    It must hold for every closed walk through the stops that takes no edge more than twice. An invalid cut can make
    "optimal" false; the solver tests each only against the routes that it knows.
    """

    sets: tuple[tuple[Any, ...], ...] = ()
    edges: tuple[tuple[int, ...], ...] = ()
    rhs: int = 0
    handle: tuple[int, ...] | None = None
    dominoes: tuple[tuple[tuple[int, ...], ...], ...] = ()

    @staticmethod
    def subtour(nodes: Nodes) -> "Cut":
        """`x(δ(nodes)) >= 2`, which is valid if there is a stop among `nodes` and one outside."""
        return Cut.linear(sets=[(nodes, 1, 2)], rhs=2)

    @staticmethod
    def linear(
        *,
        sets: Iterable[tuple[Nodes, int, int]] = (),
        edges: Iterable[tuple[SupportsIndex, SupportsIndex, int, int]] = (),
        rhs: int,
    ) -> "Cut":
        """The sum of some terms is at least `rhs`.

        Each of `sets` is `(S, a, b)`, and adds `a y + b z` for every edge with just one end in `S`. Each of `edges` is
        `(u, v, a, b)`, and adds that for one edge. To count `x`, take `a = 1` and `b = 2`.
        """
        return Cut(
            sets=tuple((_nodes(nodes), *_weights(a, b)) for nodes, a, b in _terms("sets", sets, "(S, a, b)")),
            edges=tuple(_nodes([u, v]) + _weights(a, b) for u, v, a, b in _terms("edges", edges, "(u, v, a, b)")),
            rhs=_whole(rhs, "rhs"),
        )

    @staticmethod
    def parity(
        handle: Nodes,
        *,
        edges: Iterable[tuple[SupportsIndex, SupportsIndex]] = (),
        dominoes: Iterable[tuple[Nodes, Nodes]] = (),
    ) -> "Cut":
        """The blossom, comb or domino-parity cut with this handle and an odd number of teeth.

        A tooth is one of `edges`, or a pair of disjoint sets such that each of them and the rest has a stop.
        """
        return Cut(
            handle=_nodes(handle),
            edges=tuple((*_nodes([u, v]), 0, 0) for u, v in _terms("edges", edges, "(u, v)")),
            dominoes=tuple((_nodes(a), _nodes(b)) for a, b in _terms("dominoes", dominoes, "(A, B)")),
        )


SeparatorFunction = Callable[[Point], Iterable[Cut] | None]


@dataclass(frozen=True)
class Separator:
    """A function from a point to cuts, with a name and a schedule. A bare function runs in every round.

    Cuts that the point does not violate are dropped. The function runs on the thread that has called `solve`.
    """

    function: SeparatorFunction
    _: KW_ONLY
    name: str | None = None
    """Its name in statistics and traces; by default the function's."""
    every_nth_depth: int = 1
    """It runs only at the depths 0, n, 2n and so on. 0 means the root alone."""
    every_nth_round: int = 1
    """Likewise for the rounds of a subproblem."""
    priority: int = 0
    """Cuts of a higher priority enter the LP first. Below 0 it runs only when no other family finds a cut."""


class SeparatorFields:
    """What the struct of this name in python/src/separator.rs reads."""

    def __init__(self, given: object) -> None:
        if not (isinstance(given, Separator) and callable(given.function)) and not callable(given):
            raise _checks.refusal("each of separators", "a function or a gtsp.Separator", given)
        separator = given if isinstance(given, Separator) else Separator(given)
        self._function = separator.function
        self.name = str(separator.name or getattr(self._function, "__name__", type(self._function).__name__))
        self.every_nth_depth = _checks.whole("every_nth_depth", separator.every_nth_depth, 0, 2**31)
        self.every_nth_round = _checks.whole("every_nth_round", separator.every_nth_round, 0, 2**31)
        self.priority = _checks.whole("priority", separator.priority, -(2**31), 2**31 - 1)

    def separate(self, fields: dict[str, Any]) -> list[Cut]:
        types = {"stops": np.bool_, "edges": np.intp, "y": np.float64, "z": np.float64, "costs": np.int64}
        fields |= {key: np.array(fields[key], dtype=kind) for key, kind in types.items()}
        found = self._function(Point(**fields | {"edges": fields["edges"].reshape(-1, 2)}))
        cuts = [] if found is None else list(found) if isinstance(found, Iterable) else [found]
        for cut in cuts:
            if not isinstance(cut, Cut):
                raise ValueError(
                    f"the separator {self.name!r} must give a list of gtsp.Cut, but gave {reprlib.repr(cut)}"
                )
        return cuts
