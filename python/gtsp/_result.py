"""What a solve reports, while it runs and when it ends."""

import json
import reprlib
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Literal

from gtsp import _checks
from gtsp._native import Solution
from gtsp._reading import Reading

# A longer walk would put many megabytes into a notebook.
_MAX_SHOWN_NODES = 50_000


def in_input_units(costs: list[int], decimals: int) -> list[float]:
    """Whole numbers where the input's are."""
    units = 10**decimals
    return [cost / units for cost in costs] if decimals else list(costs)


@dataclass(frozen=True)
class Progress:
    """The state of a running solve."""

    seconds: float
    nodes: int
    """The subproblems solved."""
    open_nodes: int
    """Those that wait."""
    lower_bound: float
    cost: float | None
    """That of the best route so far."""


@dataclass(frozen=True, repr=False)
class Result:
    """A route and what is proved about it, in the caller's own labels and units. A notebook shows its picture."""

    status: Literal["optimal", "feasible", "infeasible", "unknown"]
    """After a limit it is "feasible" if there is a route, and "unknown" if not."""
    cost: float | None
    """None without a route."""
    lower_bound: float | None
    """No route costs less. None if there is no route at all."""
    gap: float | None
    """The most, in percent of the cost, that a better route could save."""
    stop_reason: str | None
    """The limit that came before the proof, such as "time-limit"."""
    walk: list[Any]
    """Every node along the route. A closed route ends with its first node again."""
    order: list[Any]
    """The stops, each once, in the order in which the route first reaches them."""
    edges: list[tuple[Any, ...]]
    """The edge of each leg of the walk, as `(u, v)`, or as `(u, v, key)` in a multigraph.

    An arc that `undirected=True` lets the walk take backwards is given as the graph has it. A leg to or from a
    stop within a street has the key None.
    """
    legs: list[float]
    """The cost of each leg."""
    serves: list[bool]
    """With required edges, whether each leg is the first along one."""
    service_cost: float | None
    """With required edges, what those legs cost."""
    deadhead_cost: float | None
    """And what the others do."""
    resolution: float | None
    """If the costs had too many digits, the step that they were rounded to. The proof is for the rounded costs."""
    unrounded_cost: float | None
    """The route's cost before any rounding."""
    closed: bool
    directed: bool
    """Whether any direction counts."""
    cut_off: list[Any]
    """The stops that no route can visit along with the rest."""
    explanation: str | None
    """If the status is "infeasible", why, and what to try."""
    description: str
    """How the data was read."""
    warnings: list[str]
    """All that the reading and the solve have warned of."""
    resumed: bool
    """Whether the solve went on from a checkpoint."""
    seconds: float
    """The time of the solve, without the reading."""
    stats: dict[str, Any]
    """Where the work went, as in the JSON result."""

    # `result_of` sets it. It is no field, so that `dataclasses.asdict` works.
    _solution: ClassVar[Solution | None] = None

    def write(self, path: _checks.Path) -> None:
        """Writes a .json, .csv, .tour, .sol, .svg, .geojson or .gpx file, as `gtsp solve --output` does.

        An older file is replaced atomically. The last two formats need latitudes and longitudes. A result whose
        status is "unknown" replaces no file.
        """
        target, solution = _checks.path("path", path), self._solved()
        if not solution.is_to_be_written(target):
            raise ValueError(f"there is no route to write, so {target} is left as it is")
        solution.write(target)

    def to_text(self, format: str) -> str:
        """What `write` would put in a file whose extension is `format`, such as "csv"."""
        extension, solution = _checks.text("format", format).removeprefix("."), self._solved()
        return solution.render(extension)

    def _solved(self) -> Solution:
        if self._solution is None:
            raise ValueError("a result that has been pickled or copied has lost its instance, and cannot be written")
        return self._solution

    def _repr_svg_(self) -> str | None:
        return self.to_text("svg") if self._solution and 0 < len(self.walk) <= _MAX_SHOWN_NODES else None

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_solution": None}

    def __repr__(self) -> str:
        shown = ("status", "cost", "lower_bound", "stop_reason", "explanation")
        words = [f"{key}={getattr(self, key)!r}" for key in shown if getattr(self, key) is not None]
        return f"Result({', '.join(words)}, walk={reprlib.repr(self.walk)})"


def result_of(reading: Reading, solution: Solution) -> Result:
    fields, labels = json.loads(solution.render("json")), reading.labels
    decimals, why_infeasible = reading.loaded.decimals, solution.why_infeasible

    def nodes(names: Sequence[str]) -> list[Any]:
        return list(map(labels.get, names, names))

    walk = nodes(fields["walk"])
    plain = "status cost lower_bound gap stop_reason resolution unrounded_cost closed directed resumed seconds stats"
    result = Result(
        **{key: fields[key] for key in plain.split()},
        walk=walk,
        order=list(map(reading.stop_labels.get, fields["order"], nodes(fields["order"]))),
        edges=reading.data.edges(walk, solution.input_edges, reading.problem.no_doubling),
        legs=in_input_units(solution.legs, decimals),
        serves=fields.get("serves", []),
        service_cost=fields.get("service_cost"),
        deadhead_cost=fields.get("deadhead_cost"),
        cut_off=nodes(fields["cut_off"]),
        explanation=why_infeasible,
        warnings=fields["warnings"],
        description=reading.loaded.description,
    )
    object.__setattr__(result, "_solution", solution)
    return result
