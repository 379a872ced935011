"""Checks of single keywords. Each refusal is a ValueError that names the keyword."""

import errno
import io
import math
import numbers
import os
import reprlib
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias, TypeGuard

Path: TypeAlias = str | os.PathLike[str]


class MissingFileError(FileNotFoundError, ValueError):
    """A file to read is not there, which is bad input too."""


def refusal(keyword: str, wanted: str, value: object) -> ValueError:
    return ValueError(f"{keyword} must be {wanted}, not {reprlib.repr(value)}")


def amount(keyword: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, numbers.Real) or not value >= 0:  # type: ignore[operator]
        raise refusal(keyword, "a number, 0 or more", value)
    try:
        return float(value)
    except OverflowError:
        return math.inf


def whole(keyword: str, value: object, least: int, most: int) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral) or not least <= int(value) <= most:
        raise refusal(keyword, f"a whole number from {least} to {most}", value)
    return int(value)


def text(keyword: str, value: object) -> str:
    if not isinstance(value, str):
        raise refusal(keyword, "a string", value)
    return value


def switch(keyword: str, value: object) -> bool:
    if not isinstance(value, numbers.Integral | None) and type(value).__name__ not in ("bool", "bool_"):
        raise refusal(keyword, "True or False", value)
    return bool(value)


def listed(keyword: str, wanted: str, value: object) -> list[Any]:
    """The items of a collection. Those of an array or a column become Python's own numbers."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, str | bytes | io.IOBase) or not isinstance(value, Iterable):
        raise refusal(keyword, wanted, value)
    return list(value)


def is_hashable(value: object) -> bool:
    try:
        hash(value)
    except TypeError:
        return False
    return True


def is_path(value: object) -> TypeGuard[Path]:
    return isinstance(value, str | os.PathLike)


def path(keyword: str, value: object) -> str:
    if not is_path(value):
        raise refusal(keyword, "a path", value)
    return os.fsdecode(value)


def existing_path(keyword: str, value: object) -> str:
    """The path of a file to read. It never stands for standard input, as `-` does on the command line."""
    found = path(keyword, value)
    if not os.path.exists(found):
        hint = " (for one node, give a list)" if keyword == "stops" else ""
        raise MissingFileError(errno.ENOENT, f"{keyword}: there is no such file{hint}", found)
    return os.path.join(os.curdir, found) if found == "-" else found


def files_apart(written: Iterable[tuple[str, object]], read: Mapping[str, object]) -> None:
    """Refuses to write a file that has another use. A route or a checkpoint may replace its earlier self."""
    successors = {("initial_route", "output"), ("resume", "checkpoint")}
    uses = [(keyword, os.fsdecode(value)) for keyword, value in read.items() if is_path(value)]
    for keyword, value in written:
        if value is None:
            continue
        target = path(keyword, value)
        for other, known in uses:
            if _is_same_file(known, target) and (other, keyword) not in successors:
                raise ValueError(f"{keyword}: {target} is also given as {other}, and would be overwritten")
        uses.append((keyword, target))


def _is_same_file(first: str, second: str) -> bool:
    if os.path.exists(first) and os.path.exists(second):
        return os.path.isfile(first) and os.path.samefile(first, second)
    return os.path.realpath(first) == os.path.realpath(second)
