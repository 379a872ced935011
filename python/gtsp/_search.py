"""The keywords that steer a search."""

import time
from collections.abc import Callable, Mapping
from typing import Any

from gtsp import _checks
from gtsp._reading import Reading
from gtsp._result import Progress, Result, in_input_units
from gtsp._separators import SeparatorFields

WRITTEN_FILES = ("proof", "trace", "timeline", "checkpoint")

# A number above this many megabytes is surely meant as bytes.
_MAX_MEGABYTES = 2**24


class Search:
    """What the struct of this name in python/src/search.rs reads. It checks the keywords before any data is read."""

    def __init__(self, keywords: Mapping[str, Any]) -> None:
        self._started, self._keywords = time.monotonic(), keywords

        def optional(keyword: str, check: Callable[..., Any], *limits: int) -> Any:
            value = keywords.get(keyword)
            return None if value is None else check(keyword, value, *limits)

        self.time_limit: float | None = optional("time_limit", _checks.amount)
        self.gap: float = optional("gap", _checks.amount) or 0
        self.threads: int | None = optional("threads", _checks.whole, 1, 1024)
        self.seed: int = optional("seed", _checks.whole, 0, 2**64 - 1) or 0
        self.cuts: list[str] | None = optional("cuts", _families)
        self.separators: list[SeparatorFields] = optional("separators", _separators) or []
        self.branch: str = optional("branch", _checks.text) or "auto"
        self.view: str = optional("view", _checks.text) or "auto"
        self.plain = _checks.switch("plain", keywords.get("plain"))
        self.no_heuristics = _checks.switch("no_heuristics", keywords.get("no_heuristics"))
        self.proof, self.trace, self.timeline, self.checkpoint = (optional(key, _checks.path) for key in WRITTEN_FILES)
        self.checkpoint_every: float | None = optional("checkpoint_every", _checks.amount)
        self.resume: str | None = optional("resume", _checks.existing_path)
        self.memory_limit: str | None = optional("memory_limit", _size)
        self.initial_route: list[str] | str | None = None
        self.audit: list[str] | str | None = None
        self.writes_files = any(keywords.get(key) is not None for key in (*WRITTEN_FILES, "output"))
        self.is_observed, self._decimals = keywords.get("progress") is not None, 0
        if self.plain and self.view != "auto":
            raise ValueError("plain and view cannot both be given")
        if self.checkpoint_every is not None and self.checkpoint is None:
            raise ValueError("checkpoint_every needs a checkpoint")
        if self.is_observed and not callable(keywords["progress"]):
            raise _checks.refusal("progress", "a function, such as print", keywords["progress"])

    def after(self, reading: Reading) -> "Search":
        """Adds what needs the data, and takes the time that reading it has taken off the limit."""
        self.initial_route, self.audit = (self._route(keyword, reading) for keyword in ("initial_route", "audit"))
        self._decimals = reading.loaded.decimals
        if self.time_limit is not None:
            self.time_limit = max(0, self.time_limit - (time.monotonic() - self._started))
        return self

    def report(self, seconds: float, nodes: int, open_nodes: int, bound: int, cost: int | None) -> None:
        """Calls the progress callback."""
        lower_bound, best = in_input_units([bound, cost or 0], self._decimals)
        self._keywords["progress"](Progress(seconds, nodes, open_nodes, lower_bound, None if cost is None else best))

    def _route(self, keyword: str, reading: Reading) -> list[str] | str | None:
        route = self._keywords.get(keyword)
        if route is None:
            return None
        if _checks.is_path(route):
            return _checks.existing_path(keyword, route)
        walk = route.walk if isinstance(route, Result) else _checks.listed(keyword, "a walk, a Result or a path", route)
        return [reading.data.name(keyword, label) for label in walk]


def _families(keyword: str, names: object) -> list[str]:
    listed = names.split(",") if isinstance(names, str) else _checks.listed(keyword, "a list of names", names)
    return [_checks.text(f"each of {keyword}", name).strip().replace("_", "-") for name in listed]


def _separators(keyword: str, given: object) -> list[SeparatorFields]:
    return [SeparatorFields(separator) for separator in _checks.listed(keyword, "a list of functions", given)]


def _size(keyword: str, size: object) -> str:
    if not isinstance(size, str) and _checks.amount(keyword, size) > _MAX_MEGABYTES:
        raise _checks.refusal(keyword, 'a number of megabytes, or a size such as "1.5G"', size)
    return str(size)
