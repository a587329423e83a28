"""The analyses of what sets genomes apart. docs/genomes.md and docs/markers.md define them."""

from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np

from rlcst._arguments import Integers, Letters, is_letters, objects
from rlcst._binding import Call
from rlcst._calls import Chunk, Lists, Progress, Results, Table, numbers
from rlcst._collection import Collection, GenomeKey
from rlcst._values import Amplicon, FrequentString, Genome, Region, Share

Primers: TypeAlias = (
    Mapping[str, tuple[Letters, Letters]]
    | tuple[Letters, Letters]
    | Iterable[tuple[Letters, Letters] | tuple[str, Letters, Letters]]
)


def primer_rows(primers: Any) -> list[tuple[int | str, Letters, Letters]]:
    """Each pair with its name, or else with its number."""
    rows = (
        [(name, *pair) for name, pair in primers.items()] if isinstance(primers, Mapping) else list(primers)
    )
    if rows and is_letters(rows[0]):
        rows = [tuple(rows)]
    if any(len(row) not in (2, 3) or is_letters(row) for row in rows):
        raise ValueError("primers come as (forward, reverse) or as (name, forward, reverse)")
    return [(row[0] if len(row) == 3 else number, row[-2], row[-1]) for number, row in enumerate(rows)]


class Genomes(Collection):
    """The part of rlcst.Index that compares genomes. It looks at both strands of DNA."""

    def amplicons(
        self,
        primers: Primers,
        *,
        mismatches: int = 0,
        max_length: int = 5000,
        exact_end: int = 0,
        circular: bool = False,
        threads: int = 0,
        max_memory: int = 0,
        progress: Progress = None,
    ) -> Results[Amplicon]:
        """The products of PCR with a pair of primers, with several, or with a mapping from names to pairs.

        Primers run from 5' to 3', and may hold IUPAC codes. Each may have `mismatches`, but none in the last
        `exact_end` bases. The summary has columns on how many genomes give "none", "one" or "several".
        """
        pairs = primer_rows(primers)
        names = objects(name for name, _, _ in pairs)

        def decode(chunk: Chunk) -> Table:
            pair, record, start, reverse, end, in_forward, in_reverse = numbers(chunk.rows, 7)
            return {
                **self._places(record, start, reverse),
                "end": end,
                "name": names[pair],
                "mismatches": in_forward + in_reverse,
                "forward_mismatches": in_forward,
                "reverse_mismatches": in_reverse,
            }

        def summarize(summary: bytes) -> dict[str, Any]:
            none, one, several = numbers(summary, 3)
            return {"name": names, "none": none, "one": one, "several": several}

        call = Call(
            "amplicons",
            self._handle,
            False,
            primers=[primer for _, *pair in pairs for primer in pair],
            mismatches=mismatches,
            max_length=max_length,
            exact_end=exact_end,
            circular=circular,
            threads=threads,
            max_memory=max_memory,
        )
        return Results(Amplicon, call, decode, handle=self._handle, progress=progress, summarize=summarize)

    def markers(
        self,
        targets: GenomeKey | Iterable[GenomeKey],
        others: GenomeKey | Iterable[GenomeKey] | None = None,
        *,
        length: int = 31,
        min_targets: int = 0,
        max_others: int = 0,
        min_length: int = 0,
        on: GenomeKey | None = None,
        threads: int = 0,
        max_memory: int = 0,
        progress: Progress = None,
    ) -> Results[Region]:
        """The maximal runs of specific l-mers on the first target, or on the genome `on`.

        An l-mer is specific if at least `min_targets` targets have it, by default all, and at most
        `max_others` of the others, which by default are the rest. The summary has the strictest value of
        each threshold that would give a marker, or None.
        """

        def decode(chunk: Chunk) -> Table:
            record, start, end = numbers(chunk.rows, 3)
            return {"record": self._record_names[0][record], "start": start, "end": end}

        def summarize(summary: bytes) -> dict[str, Any]:
            limits = (None if limit < 0 else limit for limit in numbers(summary, 1)[0].tolist())
            return dict(zip(("min_targets", "max_others", "min_length"), limits, strict=True))

        self._require_kind("tree")
        call = Call(
            "markers",
            self._handle,
            False,
            targets=self._group(targets),
            others=None if others is None else self._group(others),
            length=length,
            min_targets=min_targets,
            max_others=max_others,
            min_length=min_length,
            on=None if on is None else self.genomes.number(on),
            threads=threads,
            max_memory=max_memory,
        )
        return Results(Region, call, decode, handle=self._handle, progress=progress, summarize=summarize)

    def frequent_strings(
        self,
        min_length: int = 9,
        max_length: int = 100,
        *,
        min_count: int = 1,
        min_genomes: int = 2,
        max_genomes: int | None = None,
        unitigs: bool = False,
        threads: int = 0,
        max_memory: int = 0,
        progress: Progress = None,
    ) -> Results[FrequentString]:
        """The strings of `rlcst fsm-lite`, whose flags -m, -M, -f, -s and -S these options are."""

        def decode(chunk: Chunk) -> Table:
            length, listed = numbers(chunk.rows, 2)
            genome, count = numbers(chunk.items, 2)
            shares = Lists(Share, listed, {"genome": self._genome_names[genome], "count": count})
            return {"letters": chunk.strings(length), "genome_counts": shares}

        call = Call(
            "frequent",
            self._handle,
            False,
            min_length=min_length,
            max_length=max_length,
            min_count=min_count,
            min_genomes=min_genomes,
            max_genomes=max_genomes,
            unitigs=unitigs,
            threads=threads,
            max_memory=max_memory,
        )
        return Results(FrequentString, call, decode, handle=self._handle, progress=progress)

    def _group(self, genomes: Any) -> Integers:
        one = isinstance(genomes, (str, Genome)) or not isinstance(genomes, Iterable)
        return np.array([self.genomes.number(each) for each in ([genomes] if one else genomes)], np.int64)
