"""The analyses that match queries against the tree. docs/matches.md and docs/genomes.md define them."""

from collections.abc import Callable
from typing import Any, Literal

from rlcst._arguments import choice
from rlcst._binding import Call
from rlcst._calls import Chunk, Lists, Progress, Results, Table, numbers
from rlcst._collection import Collection
from rlcst._reading import Queries, QueryList
from rlcst._values import Match, MatchingStatistic, Place, Screened, Smem


class Matching(Collection):
    """The part of rlcst.Index that takes queries.

    Queries are one string, several, a mapping from names to strings, or a pathlib.Path of a sequence file.
    """

    def matches(
        self,
        queries: Queries,
        *,
        min_length: int = 20,
        kind: Literal["mumreference", "mum", "maxmatch"] = "mumreference",
        strand: Literal["+", "-", "both"] = "+",
        max_occurrences: int = 0,
        threads: int = 0,
        max_memory: int = 0,
        progress: Progress = None,
    ) -> Results[Match]:
        """The maximal matches of the queries, as MUMmer defines them.

        They are unique in the index ("mumreference"), unique in the query too ("mum"), or any ("maxmatch").
        `max_occurrences` leaves out the last kind's matches whose letters occur more often than that, and
        the summary's "capped" is then the number of query positions at which it did.
        """
        choice("strand", strand, ("+", "-", "both"))
        given = QueryList(queries, progress)
        call = self._match(
            "matches",
            given,
            min_length=min_length,
            kind=choice("kind", kind, ("mumreference", "mum", "maxmatch")),
            forward=strand != "-",
            reverse=strand != "+",
            max_occurrences=max_occurrences,
            threads=threads,
            max_memory=max_memory,
        )
        return Results(
            Match,
            call,
            self._match_decoder(given),
            handle=self._handle,
            summarize=lambda summary: {"capped": numbers(summary, 1).item()},
        )

    def matching_statistics(
        self,
        queries: Queries,
        *,
        forward_only: bool = False,
        lengths_only: bool = False,
        threads: int = 0,
        max_memory: int = 0,
        progress: Progress = None,
    ) -> Results[MatchingStatistic]:
        """For each letter of each query, the longest match that starts there, on either strand of DNA."""
        given = QueryList(queries, progress)
        call = self._match(
            "ms",
            given,
            forward_only=forward_only,
            lengths_only=lengths_only,
            threads=threads,
            max_memory=max_memory,
        )
        return Results(MatchingStatistic, call, self._match_decoder(given), handle=self._handle)

    def smems(
        self,
        queries: Queries,
        *,
        min_length: int = 19,
        max_places: int = 0,
        forward_only: bool = False,
        threads: int = 0,
        max_memory: int = 0,
        progress: Progress = None,
    ) -> Results[Smem]:
        """The super-maximal exact matches of the queries, each with up to `max_places` of its places."""
        given = QueryList(queries, progress)

        def decode(chunk: Chunk) -> Table:
            query, start, end, count, listed = numbers(chunk.rows, 5)
            places = Lists(Place, listed, self._places(*numbers(chunk.items, 3)))
            return {
                "query": given.column(query),
                "start": start,
                "end": end,
                "count": count,
                "places": places,
            }

        call = self._match(
            "smems",
            given,
            min_length=min_length,
            max_places=max_places,
            forward_only=forward_only,
            threads=threads,
            max_memory=max_memory,
        )
        return Results(Smem, call, decode, handle=self._handle)

    def screen(
        self,
        queries: Queries,
        *,
        length: int = 31,
        min_fraction: float = 0.8,
        threads: int = 0,
        max_memory: int = 0,
        progress: Progress = None,
    ) -> Results[Screened]:
        """For each query, the genomes that have at least that fraction of its l-mers of that length."""
        given = QueryList(queries)

        def decode(chunk: Chunk) -> Table:
            query, genome, found, total = numbers(chunk.rows, 4)
            return {
                "query": given.column(query),
                "genome": self._genome_names[genome],
                "found": found,
                "total": total,
            }

        call = self._match(
            "screen", given, length=length, min_fraction=min_fraction, threads=threads, max_memory=max_memory
        )
        return Results(Screened, call, decode, handle=self._handle, progress=progress)

    def _match(self, routine: str, given: QueryList, **options: Any) -> Call:
        self._require_kind("tree")
        return Call(routine, self._handle, given.is_brief(), queries=given.letters, **options)

    def _match_decoder(self, given: QueryList) -> Callable[[Chunk], Table]:
        def decode(chunk: Chunk) -> Table:
            query, start, length, *place = numbers(chunk.rows, 6)
            return {
                "query": given.column(query),
                "query_start": start,
                "length": length,
                **self._places(*place),
            }

        return decode
