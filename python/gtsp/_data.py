"""The caller's data as the library takes it, with the way between the caller's labels and the library's names."""

import itertools
import numbers
import re
import reprlib
import unicodedata
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any, TypeAlias

import numpy as np

from gtsp._native import Loaded, Values

Edge: TypeAlias = tuple[Any, ...]

# A path, and the content if it is no file. The path is then the keyword, which names it in messages.
Source: TypeAlias = tuple[str, Values | None]

# Control characters, and the surrogates that Python's strings may hold and the library's may not.
_UNWRITABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff]")


def text_of(value: object) -> str:
    """A label or a cell as a file would have it, so that equal strings and equal numbers have one text."""
    if isinstance(value, float | np.floating):
        # As the compiled part prints it: a column of whole numbers turns to floats when one is missing.
        return np.format_float_positional(value, trim="-")
    if isinstance(value, Decimal) and value.is_finite():
        whole, _, fraction = f"{value:f}".partition(".")
        return f"{whole}.{fraction.rstrip('0')}".removesuffix(".")
    # A member of an enumeration may be one of these, and print its own name.
    if isinstance(value, str):
        return str.__str__(value)
    return str(int(value)) if isinstance(value, int) and not isinstance(value, bool) else str(value)


def spelt(labels: Sequence[object]) -> list[str]:
    """The text of each as the library's readers would leave it: composed, on one line, and trimmed."""
    texts = list(map(str if set(map(type, labels)) <= {int, str, tuple} else text_of, labels))
    if not ((joined := "".join(texts)).isascii() and joined.isprintable()):
        texts = [_UNWRITABLE.sub(" ", unicodedata.normalize("NFC", text)) for text in texts]
    return list(map(str.strip, texts))


class Data:
    """Data whose labels are known by their text, such as a file. Results give that text."""

    def __init__(self, source: Source, names: Mapping[Hashable, str] | None = None) -> None:
        self.source = source
        self.names = names or {}
        """The library's name for each label that is known by equality, and not by its text."""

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
        return {name: int(name) for name in loaded.names if name.isdecimal()}


class Labelled(Data):
    """Data whose nodes are any hashable objects."""

    def name(self, keyword: str, label: object) -> str:
        try:
            return self.names[label]
        except (KeyError, TypeError):
            # Perhaps a number that was given as text, or the other way round.
            similar = [known for known in self.names if str(known) == str(label)]
            hint = f"; did you mean {similar[0]!r}?" if similar else ""
            raise no_node(keyword, label, hint) from None

    def labels(self, loaded: Loaded) -> Mapping[str, Hashable]:
        return {name: label for label, name in self.names.items()}


def no_node(keyword: str, label: object, hint: str = "") -> ValueError:
    return ValueError(f"{keyword}: {reprlib.repr(label)} is not a node{hint}")


def names_of(
    labels: Sequence[Hashable], spell: Callable[[Sequence[object]], list[str]] = spelt, taken: Iterable[str] = ()
) -> dict[Hashable, str]:
    """A name for each label. Equal labels share one, and others that print alike get a count, as in `Aldi (2)`."""
    names, used = dict(zip(labels, spell(labels), strict=True)), {"", *taken}
    texts, counts = set(names.values()), Counter[str]()
    if len(texts) == len(names) and used.isdisjoint(texts):
        return names
    # A column of numbers reaches the library as their text, so numbers keep that.
    for label in sorted(names, key=lambda label: not isinstance(label, numbers.Number)):
        name = text = names[label]
        while name in used or (name != text and name in texts):
            counts[text] += 1
            name = f"{text} ({counts[text] + 1})".strip()
        names[label] = name
        used.add(name)
    return names
