"""The analyses of what repeats within the collection. docs/repeats.md defines them."""

from typing import Literal, TypedDict, Unpack

import numpy as np

from rlcst._arguments import Letters, choice
from rlcst._binding import Call
from rlcst._calls import Chunk, Lists, Progress, Results, Table, numbers
from rlcst._collection import STRANDS, Collection
from rlcst._values import Genome, Mum, Pair, Place, Repeat, Share

KINDS = ("maximal", "supermaximal", "unique", "absent")


class RepeatOptions(TypedDict, total=False):
    """Which repeats are wanted. Limits include their ends, and 0 is no limit."""

    max_length: int
    min_count: int
    max_count: int
    min_genomes: int
    max_genomes: int
    max_per_genome: int
    both_strands: bool
    """Count occurrences on both strands, and report a string and its reverse complement as one."""
    threads: int
    max_memory: int


class Repeats(Collection):
    """The part of rlcst.Index that finds repeats. An index without a suitable tree first builds one."""

    def repeats(
        self,
        min_length: int = 20,
        *,
        kind: Literal["maximal", "supermaximal", "unique", "absent"] = "maximal",
        letters: bool = False,
        occurrences: bool = False,
        genome_counts: bool = False,
        genome: str | int | Genome | None = None,
        progress: Progress = None,
        **options: Unpack[RepeatOptions],
    ) -> Results[Repeat]:
        """The maximal or supermaximal repeats, the minimal unique substrings or the minimal absent words.

        `letters`, `occurrences` and `genome_counts` fill those fields. See RepeatOptions for the limits.
        With a `genome`, the search is within that one, as if there were no other.
        """

        def decode(chunk: Chunk) -> Table:
            rows = numbers(chunk.rows, 7 + (len(self.genomes) if genome_counts else 0))
            length, count, record, start, reverse, spelled, listed = rows[:7]
            table: Table = {"length": length, "count": count, **self._places(record, start, reverse)}
            if letters or kind == "absent":
                table["letters"] = chunk.strings(spelled)
            if occurrences:
                table["occurrences"] = Lists(Place, listed, self._places(*numbers(chunk.items, 3)))
            if genome_counts:
                matrix = rows[7:].T
                shares = {"genome": self._genome_names[matrix.nonzero()[1]], "count": matrix[matrix != 0]}
                table["genome_counts"] = Lists(Share, np.count_nonzero(matrix, axis=1), shares)
            return table

        call = Call(
            "repeats",
            self._handle,
            False,
            kind=choice("kind", kind, KINDS),
            min_length=min_length,
            genome=None if genome is None else self.genomes.number(genome),
            with_letters=letters,
            with_occurrences=occurrences,
            with_genome_counts=genome_counts,
            **options,
        )
        return Results(Repeat, call, decode, handle=self._handle, progress=progress)

    def repeat_pairs(
        self,
        min_length: int = 20,
        *,
        kind: Literal["maximal", "supermaximal"] = "maximal",
        letters: bool = False,
        genome: str | int | Genome | None = None,
        progress: Progress = None,
        **options: Unpack[RepeatOptions],
    ) -> Results[Pair]:
        """The maximal pairs of the repeats that `repeats` would give."""

        def decode(chunk: Chunk) -> Table:
            rows = numbers(chunk.rows, 8)
            first, other = self._places(*rows[1:4]), self._places(*rows[4:7])
            table: Table = {"length": rows[0], **first, "strand": other.pop("strand")}
            table |= {f"other_{name}": column for name, column in other.items()}
            return table | ({"letters": chunk.strings(rows[7])} if letters else {})

        call = Call(
            "pairs",
            self._handle,
            False,
            kind=choice("kind", kind, KINDS[:2]),
            min_length=min_length,
            genome=None if genome is None else self.genomes.number(genome),
            with_letters=letters,
            **options,
        )
        return Results(Pair, call, decode, handle=self._handle, progress=progress)

    def mums(
        self,
        min_length: int = 20,
        *,
        min_genomes: int = 0,
        max_per_genome: int = 1,
        max_count: int = 0,
        forward_only: bool = False,
        threads: int = 0,
        max_memory: int = 0,
        progress: Progress = None,
    ) -> Results[Mum]:
        """The multi-MUMs: maximal matches that occur exactly once in each genome, counting both strands.

        `min_genomes` allows partial ones, and a `max_per_genome` above 1, or 0 for no limit, gives MEMs.
        """

        def decode(chunk: Chunk) -> Table:
            length, count = numbers(chunk.rows, 2)
            places = self._places(*numbers(chunk.items, 3))
            return {"length": length, "count": count, "occurrences": Lists(Place, count, places)}

        call = Call(
            "mums",
            self._handle,
            False,
            min_length=min_length,
            min_genomes=min_genomes,
            max_per_genome=max_per_genome,
            max_count=max_count,
            forward_only=forward_only,
            threads=threads,
            max_memory=max_memory,
        )
        return Results(Mum, call, decode, handle=self._handle, progress=progress)


def repeat_match(
    letters: Letters,
    min_length: int = 20,
    *,
    forward_only: bool = False,
    tandem_only: bool = False,
    threads: int = 0,
    max_memory: int = 0,
    progress: Progress = None,
) -> Results[Pair]:
    """The maximal pairs of one sequence, as MUMmer's repeat-match defines them. They name no record."""

    def decode(chunk: Chunk) -> Table:
        length, _, start, _, _, other_start, reverse, _ = numbers(chunk.rows, 8)
        return {"length": length, "start": start, "other_start": other_start, "strand": STRANDS[reverse]}

    call = Call(
        "repeat_match",
        None,
        False,
        letters=[letters],
        min_length=min_length,
        forward_only=forward_only,
        tandem_only=tandem_only,
        threads=threads,
        max_memory=max_memory,
    )
    return Results(Pair, call, decode, progress=progress)
