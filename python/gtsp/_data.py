"""The caller's data as the library takes it, with the way between the caller's labels and the library's names."""

import itertools
import re
import reprlib
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, TypeAlias

from gtsp._native import Loaded, Values

Edge: TypeAlias = tuple[Any, ...]

# A path, and the content if it is no file. The path is then the keyword, which names it in messages.
Source: TypeAlias = tuple[str, Values | None]

# Python's strings may hold these, and the library's may not.
_SURROGATE = re.compile("[\ud800-\udfff]")


def text_of(value: object) -> str:
    """A label or a cell as a file would have it. A column of whole numbers turns to floats when one is missing."""
    return str(int(value)) if isinstance(value, float) and value.is_integer() and abs(value) < 2**53 else str(value)


class Data:
    """Data whose labels are known by their text, such as a file. Results give that text."""

    def __init__(self, source: Source) -> None:
        self.source = source

    def name(self, keyword: str, label: object) -> str:
        """The library's name for a label that was given in `keyword`."""
        return text_of(label)

    def labels(self, loaded: Loaded) -> Mapping[str, Hashable]:
        """The label of each name, unless it is the name itself."""
        return {}

    def edges(self, walk: Sequence[Hashable], input_edges: Sequence[int], is_trail: bool) -> list[Edge]:
        """The edge of each leg. `input_edges` has their places in the data if edges are required."""
        return list(itertools.pairwise(walk))


class Numbered(Data):
    """Data whose nodes are 0, 1, 2 and so on."""

    def labels(self, loaded: Loaded) -> Mapping[str, Hashable]:
        return {name: int(name) for name in loaded.names}


class Labelled(Data):
    """Data whose nodes are any hashable objects."""

    def __init__(self, source: Source, names: Mapping[Hashable, str]) -> None:
        super().__init__(source)
        self._names = names

    def name(self, keyword: str, label: object) -> str:
        try:
            return self._names[label]
        except (KeyError, TypeError):
            # Perhaps a number that was given as text, or the other way round.
            similar = [known for known in self._names if str(known) == str(label)]
            hint = f"; did you mean {similar[0]!r}?" if similar else ""
            raise ValueError(f"{keyword}: {reprlib.repr(label)} is not a node{hint}") from None

    def labels(self, loaded: Loaded) -> Mapping[str, Hashable]:
        return {name: label for label, name in self._names.items()}


def names_of(labels: Sequence[Hashable]) -> dict[Hashable, str]:
    """A name for each of these different labels: its text, or more if that fails to part two, such as 1 and "1"."""
    for spell in (text_of if any(isinstance(label, float) for label in labels) else str, ascii):
        names = list(map(spell, labels))
        distinct = set(names)
        if len(distinct) == len(names) and "" not in distinct and not _SURROGATE.search("".join(names)):
            break
    else:
        names = [f"{name} ({number})" for number, name in enumerate(names)]
    return dict(zip(labels, names, strict=True))
