"""The compact directed acyclic word graph of an index of the kind "cdawg"."""

from typing import SupportsIndex

from rlcst._arguments import Letters, below
from rlcst._binding import Handle
from rlcst._values import Arc, GraphNode


class Cdawg:
    """The suffix tree with equal subtrees merged.

    Nodes are numbers. The first is the source, the last is the sink, and the others are the maximal repeats.
    """

    def __init__(self, handle: Handle) -> None:
        self._handle = handle
        self.node_count, self.arc_count = handle.cdawg_size()

    def node(self, node: SupportsIndex) -> GraphNode:
        """What is known of a node."""
        return GraphNode(*self._handle.cdawg_node(below("a node", node, self.node_count)))

    def label(self, node: SupportsIndex) -> str:
        """A node's letters. The sink's end at the first terminator."""
        length, _, position, _ = self.node(node)
        return self._handle.extract_text(position, length)

    def arcs(self, node: SupportsIndex) -> list[Arc]:
        """The arcs that leave a node, in the order of their letters, terminators first."""
        return [Arc(*self._handle.cdawg_arc(node, nth)) for nth in range(self.node(node).degree)]

    def locus(self, pattern: Letters) -> tuple[int, int] | None:
        """The node that a pattern leads to and where it starts in that node's label, or None."""
        return self._handle.cdawg_locus(pattern)
