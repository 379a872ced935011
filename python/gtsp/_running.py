"""Serves a search while it runs on threads of its own.

Separators and the progress callback run here, on the caller's thread, so their exceptions and Ctrl-C arise where the
caller can get them. python/src/running.rs says why this loop is not compiled.
"""

import math
import time
from collections.abc import Callable
from contextlib import closing
from typing import TypeVar

from gtsp._messages import rewording
from gtsp._native import Running
from gtsp._reading import Problem
from gtsp._search import Search

Finished = TypeVar("Finished")

# The least time between two calls of the progress callback.
_PROGRESS_SECONDS = 0.1

# After an exception, a search that has no files to save gets this long to stop, and then ends unseen.
_PATIENCE_SECONDS = 0.5


def run(start: "Callable[[Problem, Search], Running[Finished]]", problem: Problem, search: Search) -> Finished:
    with rewording():
        running = start(problem, search)
    with closing(running):
        try:
            _serve(running, search)
        except BaseException:
            running.stop()
            # A second Ctrl-C ends this wait too.
            deadline = time.monotonic() + (math.inf if search.writes_files else _PATIENCE_SECONDS)
            while not running.is_done and time.monotonic() < deadline:
                running.next_point()
            raise
        with rewording():
            finished = running.finish()
    _report(running, search)
    return finished


def _serve(running: "Running[Finished]", search: Search) -> None:
    next_report = time.monotonic()
    while not running.is_done:
        if asked := running.next_point():
            index, point = asked
            running.answer(search.separators[index].separate(point))
        if time.monotonic() >= next_report:
            _report(running, search)
            next_report = time.monotonic() + _PROGRESS_SECONDS


def _report(running: "Running[Finished]", search: Search) -> None:
    if progress := running.take_progress():
        try:
            search.report(*progress)
        except StopIteration:
            running.stop()
