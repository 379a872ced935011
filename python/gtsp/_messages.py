"""Warnings."""

import sys
import warnings
from collections.abc import Iterable


class GtspWarning(UserWarning):
    """Something that the caller may not have meant, or a route that is not proved optimal."""


def warn(messages: Iterable[str]) -> None:
    """Issues each message as a warning about the line that has called this package."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    for message in messages:
        warnings.warn(message, GtspWarning, stacklevel=level)
