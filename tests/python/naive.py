"""A suffix tree made by sorting suffixes, and searches made by trying every place."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import groupby

Symbols = tuple[int, ...]


@dataclass(eq=False)
class Node:
    lo: int
    hi: int
    path: Symbols
    parent: "Node | None"
    children: list["Node"] = field(default_factory=list)

    def preorder(self) -> Iterator["Node"]:
        yield self
        for child in self.children:
            yield from child.preorder()

    def postorder(self) -> Iterator["Node"]:
        for child in self.children:
            yield from child.postorder()
        yield self

    def ancestors(self) -> list["Node"]:
        """From the root down to the node itself."""
        return [*(self.parent.ancestors() if self.parent else []), self]


def shared(one: Symbols, other: Symbols) -> int:
    return next(
        (i for i, (a, b) in enumerate(zip(one, other, strict=False)) if a != b), min(len(one), len(other))
    )


def spell(symbols: Iterable[int]) -> str:
    return "".join(chr(symbol) for symbol in symbols if symbol >= 0)


class Tree:
    """Terminators are negative numbers that grow with their position."""

    def __init__(self, records: Iterable[str]) -> None:
        segments = [(*map(ord, letters), number - 1000) for number, letters in enumerate(records)]
        self.text = [symbol for segment in segments for symbol in segment]
        self.suffixes = [segment[start:] for segment in segments for start in range(len(segment))]
        self.sa = sorted(range(len(self.text)), key=self.suffixes.__getitem__)
        self.isa = sorted(range(len(self.text)), key=self.sa.__getitem__)
        self.rows = sorted(self.suffixes)
        self.lcp = [0, *map(shared, self.rows, self.rows[1:])]
        self.root = self._grow(0, len(self.rows), None)

    def _grow(self, lo: int, hi: int, parent: Node | None) -> Node:
        depth = shared(self.rows[lo], self.rows[hi - 1])
        node = Node(lo, hi, self.rows[lo][:depth], parent)
        if hi - lo > 1:
            for _, group in groupby(range(lo, hi), lambda row: self.rows[row][depth]):
                rows = list(group)
                node.children.append(self._grow(rows[0], rows[-1] + 1, node))
        return node

    def locus(self, prefix: Symbols) -> Node | None:
        return next((node for node in self.root.preorder() if node.path[: len(prefix)] == prefix), None)


def places(records: dict[str, str], pattern: str, mismatches: int = 0) -> list[tuple[str, int, int]]:
    """Each record, start and number of mismatches."""
    return [
        (name, start, differing)
        for name, letters in records.items()
        for start in range(len(letters) - len(pattern) + 1)
        if (differing := sum(map(str.__ne__, pattern, letters[start:]))) <= mismatches
    ]


def substrings(records: Iterable[str]) -> set[str]:
    return {text[start:end] for text in records for end in range(len(text) + 1) for start in range(end)}


def maximal_repeats(records: dict[str, str]) -> dict[str, int]:
    counts = {word: len(places(records, word)) for word in substrings(records.values())}
    return {
        word: count
        for word, count in counts.items()
        if count > 1 and all(counts.get(longer) != count for x in "ACGT" for longer in (x + word, word + x))
    }
