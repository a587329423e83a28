"""The suffix tree's arrays, walks and batches. Its single operations are in the extension module."""

from collections.abc import Iterable, Iterator
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from rlcst import _binding
from rlcst._arguments import Integers, Letters, choice, integers
from rlcst._binding import Call, Handle, Node, Walk, batch
from rlcst._calls import Columns, gather

Nodes: TypeAlias = ArrayLike | Iterable[Node]
Order: TypeAlias = Literal["preorder", "postorder", "children"]

ORDERS = ("preorder", "postorder", "children")
CELLS_AT_ONCE = 1 << 14


class Array(_binding.Array):
    """SA, ISA or LCP. An integer gives an int, and a slice, many integers or a mask an int64 array."""

    def __init__(self, handle: Handle, name: str) -> None:
        self._handle, self._name, self._range = handle, name, f"{name}_range"

    def __iter__(self) -> Iterator[int]:
        for start in range(0, len(self), CELLS_AT_ONCE):
            yield from self[start : start + CELLS_AT_ONCE].tolist()

    def __reversed__(self) -> Iterator[int]:
        for end in range(len(self), 0, -CELLS_AT_ONCE):
            yield from reversed(self[max(end - CELLS_AT_ONCE, 0) : end].tolist())

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        if copy is False:
            raise ValueError("a compressed array cannot be viewed without a copy")
        return np.asarray(self[:], dtype)

    def __repr__(self) -> str:
        return f"<rlcst.Array {self._name}>"

    def _select(self, key: Any) -> Integers:
        if isinstance(key, tuple):
            raise IndexError("the array has one dimension: give several cells as a list")
        if not isinstance(key, slice):
            return self._pick(np.asarray(key))
        cells = range(len(self))[key]
        if cells.step != 1 and len(cells) > 1:
            return self._pick(np.arange(cells.start, cells.stop, cells.step))
        values = np.empty(len(cells), np.int64)
        batch(self._handle, self._range, cells.start, values, b"", b"")
        return values

    def _pick(self, key: NDArray[Any]) -> Integers:
        if key.dtype == bool and key.shape != (len(self),):
            raise IndexError(f"a mask must have {len(self)} cells")
        cells = integers(np.flatnonzero(key) if key.dtype == bool else key)
        values = np.empty(cells.shape, np.int64)
        try:
            batch(self._handle, self._name, 0, values, cells, b"")
        except IndexError:
            # Negative cells are rare, so they are looked for only after they have been refused.
            batch(self._handle, self._name, 0, values, np.where(cells < 0, cells + len(self), cells), b"")
        return values


class Tree(_binding.Tree):
    """The suffix tree of an index.

    A batch takes nodes as an array with a pair [lo, hi) of rows for each, or as a list of nodes, and gives
    such an array. There (0, 0) is no node, and its string depth is -1.
    """

    sa: Array
    """The text position of the suffix in each row."""
    isa: Array
    """The row of the suffix at each text position."""
    lcp: Array
    """How many letters the suffix in each row shares with the one before."""

    def __init__(self, handle: Handle) -> None:
        self._handle = handle
        self.sa, self.isa, self.lcp = (Array(handle, name) for name in ("sa", "isa", "lcp"))

    def walk(self, node: Node | None = None, order: Order = "preorder") -> Walk:
        """A lazy iterator over a node and all below it, by default over the whole tree."""
        return self._walk(self.root if node is None else node, choice("order", order, ORDERS) or 0)

    def preorder(self, node: Node | None = None) -> Walk:
        """A walk in which a node comes before its children, and which can skip them."""
        return self.walk(node, "preorder")

    def postorder(self, node: Node | None = None) -> Walk:
        """A walk in which a node comes after its children."""
        return self.walk(node, "postorder")

    def columns(self, node: Node | None = None, order: Order = "preorder", *, leaves: bool = True) -> Columns:
        """The nodes of a walk as the columns "lo", "hi" and "string_depth"."""
        lo, hi = self._rows_of(self.root if node is None else node)
        call = Call(
            "walk", self._handle, False, lo=lo, hi=hi, order=choice("order", order, ORDERS), leaves=leaves
        )
        return dict(zip(("lo", "hi", "string_depth"), gather(call, 3).T, strict=True))

    def run_starts(self) -> Integers:
        """The rows at which the runs of the BWT start."""
        return gather(Call("run_starts", self._handle, False))

    def count_per_genome(self, nodes: Node | Nodes) -> Integers:
        """How many of a node's leaves each genome has. A batch gives a matrix, with a row for each node."""
        rows = self.rows([nodes] if isinstance(nodes, Node) else nodes)
        brief = np.diff(rows).sum() <= 1 << 20
        node, genome, count = gather(Call("tally", self._handle, brief, rows=rows), 3).T
        matrix = np.zeros((rows.size // 2, self._handle.facts()["genomes"]), np.int64)
        matrix[node, genome] = count
        return matrix[0] if isinstance(nodes, Node) else matrix

    def rows(self, nodes: Nodes) -> Integers:
        """Nodes as a batch takes them."""
        given: Any = nodes
        if not hasattr(given, "__array__"):
            pairs = [
                (0, 0) if each is None else self._rows_of(each) if isinstance(each, Node) else each
                for each in given
            ]
            given = pairs or np.empty((0, 2), np.int64)
        rows = integers(given)
        if rows.shape[-1:] != (2,):
            raise ValueError(f"nodes must be pairs of rows, not an array of shape {rows.shape}")
        return rows

    def parent_batch(self, nodes: Nodes) -> Integers:
        """The parent of each node."""
        return self._to_nodes("parent", nodes, b"")

    def lca_batch(self, nodes: Nodes, others: Nodes) -> Integers:
        """The lowest common ancestor of each node and its counterpart."""
        return self._to_nodes("lca", nodes, self.rows(others))

    def suffix_link_batch(self, nodes: Nodes) -> Integers:
        """The suffix link of each node."""
        return self._to_nodes("slink", nodes, b"")

    def child_batch(self, nodes: Nodes, letters: Letters | NDArray[np.uint8]) -> Integers:
        """The child of each node by its own letter."""
        return self._to_nodes("child", nodes, _as_bytes(letters))

    def weiner_link_batch(self, nodes: Nodes, letters: Letters | NDArray[np.uint8]) -> Integers:
        """The Weiner link of each node by its own letter."""
        return self._to_nodes("wlink", nodes, _as_bytes(letters))

    def backward_search_batch(
        self, patterns: Iterable[Letters], nodes: Nodes | None = None, *, min_count: int = 1
    ) -> tuple[Integers, Integers]:
        """Follow Weiner links by each pattern's letters, last first, from its node or else from the root.

        A search stops before a step that would leave fewer than `min_count` leaves. This gives the nodes that
        were reached, and how many letters were left. Letters are not folded, so DNA must be in upper case.
        """
        letters = list(patterns)
        rows = np.tile(self._rows_of(self.root), (len(letters), 1)) if nodes is None else self.rows(nodes)
        if rows.shape != (len(letters), 2):
            raise ValueError("there must be one node for each pattern")
        if rows.size and not 0 <= rows.min() <= rows.max() <= len(self.sa):
            raise IndexError(f"the batch has a value out of range for {len(self.sa)} rows")
        found = gather(
            Call("backward", self._handle, False, patterns=letters, rows=rows, min_count=min_count), 3
        )
        return found[:, :2], found[:, 2]

    def string_depth_batch(self, nodes: Nodes) -> Integers:
        """The string depth of each node."""
        rows = self.rows(nodes)
        depths = np.empty(rows.shape[:-1], np.int64)
        batch(self._handle, "string_depth", 0, depths, rows, b"")
        return depths

    def _to_nodes(self, name: str, nodes: Nodes, second: object) -> Integers:
        rows = self.rows(nodes)
        found = np.empty(rows.shape, np.int64)
        batch(self._handle, name, 0, found, rows, second)
        return found


def _as_bytes(letters: Any) -> bytes:
    if isinstance(letters, str):
        return letters.encode("ascii", "surrogateescape")
    return memoryview(letters).tobytes()
