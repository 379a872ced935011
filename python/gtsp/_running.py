"""Serves a search while it runs on threads of its own.

Separators and the progress callback run here, on the caller's thread, so their exceptions and Ctrl-C arise where the
caller can get them. python/src/running.rs says why this loop is not compiled.
"""

import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from typing import TypeVar

from gtsp._native import Running
from gtsp._reading import Problem
from gtsp._search import Search

Finished = TypeVar("Finished")
Concluded = TypeVar("Concluded")

# The least time between two calls of the progress callback.
_PROGRESS_SECONDS = 0.1

# Job schedulers send one signal twice in a row, which must not cost the files.
_REPEAT_GRACE_SECONDS = 1


def run(
    start: "Callable[[Problem, Search], Running[Finished]]",
    problem: Problem,
    search: Search,
    conclude: Callable[[Finished], Concluded],
) -> Concluded:
    """`conclude` makes the result and writes its files. It does so after an exception too, which gets a `result`."""
    running = start(problem, search)
    with closing(running), _putting_off_termination(running, search):
        try:
            _serve(running, search)
            _report(running, search)
        except BaseException as error:
            _rescue(running, conclude, error)
            raise
        finished = running.finish()
        try:
            return conclude(finished)
        except KeyboardInterrupt as error:
            _attach(lambda: conclude(finished), error)
            raise


def _rescue(running: "Running[Finished]", conclude: Callable[[Finished], object], error: BaseException) -> None:
    running.stop()
    # A second Ctrl-C ends this wait, and the search then ends unseen.
    while not running.is_done:
        running.next_point()
    _attach(lambda: conclude(running.finish()), error)


def _attach(result: Callable[[], object], error: BaseException) -> None:
    """Sets `error.result`. A further failure must not take the place of `error`, so it becomes its context."""
    try:
        found = result()
    except Exception as failure:
        found = getattr(failure, "result", None)
        failure.__context__, error.__context__ = error.__context__, failure
    # An exception of the caller's may have its own use for the name.
    if not hasattr(error, "result"):
        with suppress(AttributeError):
            error.result = found  # type: ignore[attr-defined]


@contextmanager
def _putting_off_termination(running: "Running[Finished]", search: Search) -> Iterator[None]:
    """SIGTERM, SIGHUP and SIGXCPU stop the search, and end the process only once its files are written."""
    if not search.writes_files or threading.current_thread() is not threading.main_thread():
        yield
        return
    known = (getattr(signal, name) for name in ("SIGTERM", "SIGHUP", "SIGXCPU") if hasattr(signal, name))
    deadly = [number for number in known if signal.getsignal(number) == signal.SIG_DFL]
    received: dict[int, float] = {}

    def restore() -> None:
        for number in deadly:
            signal.signal(number, signal.SIG_DFL)
        for number in received:
            signal.raise_signal(number)

    def stop(number: int, _frame: object) -> None:
        running.stop()
        first = received.setdefault(number, time.monotonic())
        if number == signal.SIGTERM and time.monotonic() > first + _REPEAT_GRACE_SECONDS:
            restore()

    for number in deadly:
        signal.signal(number, stop)
    try:
        yield
    finally:
        restore()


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
