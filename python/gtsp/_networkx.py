"""A stand-in for NetworkX's `traveling_salesman_problem`."""

import inspect
from collections.abc import Callable, Hashable, Iterable
from numbers import Integral
from typing import Any

from gtsp import _checks
from gtsp._graphs import GraphData, Wanted
from gtsp._messages import warn
from gtsp._reading import is_from
from gtsp._solve import solve


def traveling_salesman_problem(
    G: Any,
    weight: Hashable = "weight",
    nodes: Iterable[Hashable] | None = None,
    cycle: bool = True,
    method: Callable[..., Any] | None = None,
    **keywords: Any,
) -> list[Any]:
    """Returns what `networkx.approximation.traveling_salesman_problem` does, but an optimal route.

    If a limit stops it short of a proof, it issues a `GtspWarning` and returns the best route so far.

    Args:
        G: A NetworkX graph of any class.
        weight: The edge attribute that holds the costs. An edge without it costs 1. Or a function of `(u, v, data)`.
        nodes: The nodes to visit; by default all.
        cycle: Whether to come back to the first node. If not, the cheapest path is found.
        method: Ignored, as are the keywords that are meant for it, but for `source`, which is the first node of a
            cycle.
        **keywords: Those of `gtsp.solve`, such as `time_limit`.

    Returns:
        The nodes along the route, each joined to the next by an edge of `G`.

    Raises:
        networkx.NetworkXError: If there is no route, or a limit came before one was found. It is a ValueError too.
    """
    if not is_from("networkx", "Graph", G):
        raise _checks.refusal("G", "a NetworkX graph", G)
    keywords = _for_solve(keywords, method, cycle)
    if callable(weight):
        G, weight = _weighed(G, weight), "weight"
    data = GraphData(G, Wanted(weight, missing_weight=1, undirected=bool(keywords.get("undirected")), draws=False))
    # A string is a collection of nodes here, and no path.
    stops = (
        nodes if nodes is None else list(nodes) if isinstance(nodes, str) else _checks.listed("nodes", "nodes", nodes)
    )
    for stop in stops or ():
        data.name("nodes", stop)
    if stops and cycle and not {"end", "largest_component"} & keywords.keys():
        keywords.setdefault("start", stops[0])
    result = solve(data, **{"stops": stops, "open": not cycle and keywords.get("end") is None, **keywords})
    if not result.walk:
        raise _no_route(result.explanation or f"no route was found before the {result.stop_reason}")
    if result.status != "optimal":
        known = f"it costs {result.cost}, and none costs less than {result.lower_bound}"
        warn([f"the route is not proved optimal ({result.stop_reason}): {known}"])
    return result.walk


def _for_solve(keywords: dict[str, Any], method: Callable[..., Any] | None, cycle: bool) -> dict[str, Any]:
    """Without the keywords that only NetworkX would take."""
    parameters = inspect.signature(method).parameters.values() if callable(method) else ()
    # The default methods take `tree`, `source` and `seed`.
    theirs = {"backend", "tree", "source", *(parameter.name for parameter in parameters)}
    # NetworkX adds `**backend_kwargs` to its own functions, which refuse unknown keywords all the same.
    if any(it.kind is it.VAR_KEYWORD and it.name != "backend_kwargs" for it in parameters):
        theirs |= keywords.keys() - inspect.signature(solve).parameters.keys()
    if not isinstance(keywords.get("seed"), Integral):
        # A generator of random numbers, which an optimal route can do without.
        theirs.add("seed")
    ours = {key: value for key, value in keywords.items() if key not in theirs and value is not None}
    # NetworkX cuts a path from the cycle at its longest leg, wherever the cycle began.
    if cycle and keywords.get("source") is not None:
        ours["start"] = keywords["source"]
    if any(ours.get(key, False) is not False for key in ("every_edge", "required", "required_edges")):
        raise ValueError("for required edges, call gtsp.solve")
    return ours


def _weighed(graph: Any, weight: Callable[..., Any]) -> Any:
    """As in NetworkX's shortest paths, `weight` sees all parallel edges at once, and None hides them."""
    import networkx

    weighed = networkx.DiGraph() if graph.is_directed() else networkx.Graph()
    weighed.add_nodes_from(graph)
    costs = ((u, v, weight(u, v, found)) for u, neighbours in graph.adjacency() for v, found in neighbours.items())
    weighed.add_weighted_edges_from(edge for edge in costs if edge[2] is not None)
    return weighed


def _no_route(message: str) -> Exception:
    import networkx

    # The class is made only now, as NetworkX is optional. So a pickle, as from another process, has to make it anew.
    members = {"__reduce__": lambda _: (_no_route, (message,))}
    error: Exception = type("NoRouteError", (networkx.NetworkXError, ValueError), members)(message)
    return error
