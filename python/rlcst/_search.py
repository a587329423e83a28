"""Counting and locating patterns in an index of any kind."""

from dataclasses import dataclass, field
from typing import Any, SupportsIndex, TypedDict, Unpack, overload

import numpy as np

from rlcst._arguments import Integers, Letters
from rlcst._binding import Call, Fingerprints, Handle
from rlcst._calls import Chunk, Progress, Results, Table, gather, numbers
from rlcst._collection import Collection
from rlcst._reading import BRIEF_LETTERS, Many, Queries, QueryList
from rlcst._values import Hit


class HitOptions(TypedDict, total=False):
    """What counts as a hit. By default it is an exact match on the strands that the index holds."""

    mismatches: int
    """At most so many letters may differ, up to 10."""
    both_strands: bool
    """Also search for the reverse complement."""
    degenerate: bool
    """An IUPAC code in a pattern stands for its bases."""
    circular: bool
    """A hit may run over its record's end into its start."""
    core_length: int
    """So many letters must match exactly, from `core_offset` on or else in the middle."""
    core_offset: int | None
    max_hits: int
    """At most so many for each pattern, those with the fewest mismatches."""


@dataclass(frozen=True)
class Cursor:
    """A pattern that occurs, which can grow on either side. Extending it gives a new cursor."""

    _handle: Handle = field(repr=False)
    lo: int
    hi: int
    reversed_row: int
    length: int

    @property
    def count(self) -> int:
        """How often the pattern occurs."""
        return self.hi - self.lo

    def left(self, letters: Letters) -> "Cursor | None":
        """The pattern with those letters before it, or None if that does not occur."""
        return self._extend(letters, False)

    def right(self, letters: Letters) -> "Cursor | None":
        """The pattern with those letters after it, or None if that does not occur."""
        return self._extend(letters, True)

    def positions(self) -> Integers:
        """The pattern's text positions, in no particular order."""
        fields = np.array([self.lo, self.hi, self.reversed_row, self.length], np.int64)
        return gather(Call("positions", self._handle, True, rows=fields))

    def _extend(self, letters: Letters, right: bool) -> "Cursor | None":
        found = self._handle.cursor_extend(letters, self.lo, self.hi, self.reversed_row, self.length, right)
        return None if found is None else Cursor(self._handle, *found)


class Searches(Collection):
    """The part of rlcst.Index that searches for patterns."""

    @overload
    def count(  # type: ignore[overload-overlap]
        self, patterns: Letters, **options: Unpack[HitOptions]
    ) -> int: ...

    @overload
    def count(
        self, patterns: Many, *, progress: Progress = None, **options: Unpack[HitOptions]
    ) -> Integers: ...

    def count(
        self, patterns: Any, *, progress: Progress = None, **options: Unpack[HitOptions]
    ) -> int | Integers:
        """The number of hits of a pattern, or an array of them for several. HitOptions has the options."""
        if type(patterns) is str and not options and len(patterns) <= BRIEF_LETTERS:
            return self._handle.count(patterns)
        queries = QueryList(patterns)
        counts = gather(self._search("count", queries, options), progress=progress)
        return int(counts[0]) if queries.single else counts

    def locate(
        self, patterns: Queries, *, progress: Progress = None, **options: Unpack[HitOptions]
    ) -> Results[Hit]:
        """The hits of one pattern or of several, pattern after pattern. HitOptions has the options."""
        queries = QueryList(patterns)

        def decode(chunk: Chunk) -> Table:
            record, start, reverse, length, mismatches, query = numbers(chunk.rows, 6)
            rest = {"end": start + length, "mismatches": mismatches, "query": queries.column(query)}
            return {**self._places(record, start, reverse), **rest}

        return Results(
            Hit, self._search("locate", queries, options), decode, handle=self._handle, progress=progress
        )

    def count_per_genome(self, patterns: Queries, **options: Unpack[HitOptions]) -> Integers:
        """A pattern's hits in each genome. Several patterns give a matrix, with a row for each."""
        queries = QueryList(patterns)
        query, genome, count = gather(self._search("tally", queries, options), 3).T
        matrix = np.zeros((len(queries.letters), len(self.genomes)), np.int64)
        matrix[query, genome] = count
        return matrix[0] if queries.single else matrix

    def find(self, patterns: Queries) -> Integers:
        """The rows [lo, hi) whose suffixes start with a pattern, or (0, 0). Several give a pair for each."""
        queries = QueryList(patterns)
        rows = gather(self._search("find", queries, {}), 2)
        return rows[0] if queries.single else rows

    def positions(self, pattern: Letters) -> Integers:
        """The text positions of a pattern, in no particular order."""
        return gather(Call("positions", self._handle, True, patterns=[pattern]))

    def cursor(self, pattern: Letters = "") -> Cursor | None:
        """A cursor on a pattern, or None if that does not occur. The index must be bidirectional."""
        return Cursor(self._handle, *self._handle.cursor_start()).left(pattern)

    def toehold(self, pattern: Letters) -> int | None:
        """The text position in the last of the pattern's rows, or None if it does not occur."""
        return self._with_neighbours().toehold(pattern)

    def phi(self, position: SupportsIndex) -> int | None:
        """The text position of the suffix one row earlier, or None in the first row."""
        return self._with_neighbours().phi(self._position(position))

    def phi_inverse(self, position: SupportsIndex) -> int | None:
        """The text position of the suffix one row later, or None in the last row."""
        return self._with_neighbours().phi_inverse(self._position(position))

    def plcp(self, position: SupportsIndex) -> int:
        """How many letters the suffix at a text position shares with the one a row earlier."""
        return self._with_neighbours().plcp(self._position(position))

    def fingerprints(self, base: SupportsIndex) -> Fingerprints:
        """Prepare Karp-Rabin fingerprints for a base from 2 to 2**61 - 3, which should be drawn at random."""
        return Fingerprints(self._handle, base)

    def _search(self, routine: str, queries: QueryList, options: HitOptions) -> Call:
        exact = not options.get("mismatches") and not options.get("degenerate")
        brief = exact and queries.is_brief() and (routine != "tally" or self.length <= BRIEF_LETTERS)
        return Call(routine, self._handle, brief, patterns=queries.letters, **options)

    def _with_neighbours(self) -> Handle:
        self._require_kind("tree", "runs")
        return self._handle
