"""The bound of the root's LP, and the check of a proof."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from gtsp import _checks, _reading
from gtsp._running import run
from gtsp._search import Search
from gtsp._separators import Separator, SeparatorFunction


@dataclass(frozen=True)
class RootBound:
    """The optimum of a linear relaxation."""

    value: float
    """In the data's units, as the LP solver gave it. After a limit, the bound that was proved by then."""
    stop_reason: str | None
    """The limit that came first, if one did."""
    stats: dict[str, Any]
    """The LP solves, and each family's calls, time and cuts."""


def root_bound(
    data: Any,
    separators: Iterable[Separator | SeparatorFunction] | None = None,
    *,
    cuts: Iterable[str] | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    seed: int | None = 0,
    **keywords: Any,
) -> RootBound:
    """Cuts the LP of a closed route on an undirected graph until no family finds a cut, with no reduction or branching.

    Args:
        data: As for `solve`.
        separators: The caller's own families.
        cuts: The built-in ones. By default the four of Carr and Simonetti; `[]` leaves only the degree rows.
        **keywords: Those of `solve` that describe the data and the problem, such as `stops` and `visit_once`.
    """
    _check_keywords("root_bound", keywords)
    search = Search(
        {"separators": separators, "cuts": cuts, "time_limit": time_limit, "threads": threads, "seed": seed}
    )
    reading = _reading.read(data, keywords)
    return run(reading.loaded.root_bound, reading.problem, search.after(reading), _root_bound_of)


def _root_bound_of(finished: tuple[float, str | None, str]) -> RootBound:
    value, stop_reason, stats = finished
    return RootBound(value, stop_reason, json.loads(stats))


@dataclass(frozen=True)
class Verdict:
    """What a proof shows."""

    status: Literal["optimal", "bounded", "infeasible"]
    """It is "bounded" if the proof has no route that meets its bound, as after a limit."""
    cost: float | None
    """That of its route, if it has one."""
    lower_bound: float | None
    """No route costs less. None if there is no route at all."""


def verify(data: Any, proof: _checks.Path, **keywords: Any) -> Verdict:
    """Checks a proof with the code of gtsp-check, and that it is about this data and problem.

    Args:
        data: As for `solve`.
        proof: The file that `solve(..., proof=...)` has written.
        **keywords: Those of `solve` that describe the data and the problem.

    Raises:
        ValueError: If the proof has a fault, or is about something else.
    """
    _check_keywords("verify", keywords)
    path, reading = _checks.existing_path("proof", proof), _reading.read(data, keywords)
    status, cost, bound = reading.loaded.verify(reading.problem, path)
    return Verdict(status, json.loads(cost or "null"), json.loads(bound or "null"))


def _check_keywords(function: str, given: Mapping[str, object]) -> None:
    if unknown := given.keys() - _reading.KEYWORDS:
        raise TypeError(f"{function}() got an unexpected keyword argument {min(unknown)!r}")
