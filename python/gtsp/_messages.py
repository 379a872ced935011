"""The library's messages, which speak of the command line's flags, in the terms of Python's keywords."""

import re
import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager


class GtspWarning(UserWarning):
    """Something that the caller may not have meant, or a route that is not proved optimal."""


_SWITCHES = "directed|undirected|unit-costs|largest-component|every-edge|visit-once|no-doubling|plain|open"
_NAMED = (
    "weight|from|to|lat|lon|x|y|axes|name|absent|separator|header|decimal|sheet|encoding|format|required|coordinates"
    "|oneway|snap|join|profile"
)
_WORDS = "edges|matrix|points|none|street|junction|car|bike|foot|all|lines"
_VALUE = rf"`[^`]*`|\d+(?:,\d+)*\b|[.,](?![\w`])|(?:{_WORDS})\b"

_PHRASES = {
    "those flags": "those keywords",
    "this file is read as": "the data is read as",
    "the file marks them": "the data marks them",
}

# What the data says stands in quotes, and is left alone.
_FLAG = re.compile(
    rf"""`[^`]*`|"[^"]*"|(?<![\w-])--(?:
        (?P<switch>{_SWITCHES})\b
        |(?P<named>{_NAMED}|view|start|end)\b(?:(?P<colon>:)|[ ](?P<value>{_VALUE})(?P<more>[ ](?=--))?)?
    )""",
    re.VERBOSE,
)


def _as_keyword(flag: re.Match[str]) -> str:
    if flag["switch"]:
        return flag["switch"].replace("-", "_") + "=True"
    if not flag["named"]:
        return flag[0]
    keyword, value = flag["named"].replace("from", "from_"), flag["value"]
    if flag["colon"]:
        return f"{keyword}:"
    if value is None:
        return f"{keyword}="
    literal = value if keyword in ("absent", "header", "join") and value.isdigit() else repr(value.strip("`"))
    return f"{keyword}={literal}" + ("," + flag["more"] if flag["more"] else "")


def reworded(message: str) -> str:
    """`message` with each flag as its keyword: `--x 2 --y 3` becomes `x='2', y='3'`."""
    for phrase, reworded_phrase in _PHRASES.items():
        message = message.replace(phrase, reworded_phrase)
    return _FLAG.sub(_as_keyword, message)


@contextmanager
def rewording() -> Iterator[None]:
    """Rewords a ValueError of the library."""
    try:
        yield
    except ValueError as error:
        error.args = (reworded(str(error)),)
        raise


def warn(messages: Iterable[str]) -> None:
    """Issues each message as a warning about the line that has called this package."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    for message in messages:
        warnings.warn(reworded(message), GtspWarning, stacklevel=level)
