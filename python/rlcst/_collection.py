"""What an index of any kind has: its file, its genomes and records, and their letters."""

import operator
import os
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, Generic, Self, SupportsIndex, TypeAlias, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

from rlcst._arguments import (
    ALPHABETS,
    Integers,
    Path,
    below,
    choice,
    decode_letters,
    encode,
    natural,
    objects,
)
from rlcst._binding import Call, Handle
from rlcst._calls import Columns, Progress, numbers, run
from rlcst._errors import UnsupportedError
from rlcst._values import Genome, Place, Record, Region, Section, Segment

Entry = TypeVar("Entry", Genome, Record)
RecordKey: TypeAlias = str | SupportsIndex | Record
GenomeKey: TypeAlias = str | SupportsIndex | Genome

STRANDS = objects("+-")
BRIEF_LETTERS = 100_000


class Catalog(Sequence[Entry], Generic[Entry]):
    """The genomes or the records of an index, in order. One can be looked up by its name too."""

    def __init__(
        self,
        entry: type[Entry],
        count: int,
        fields: Callable[[int], Any],
        find: Callable[[bytes], int | None],
    ) -> None:
        self._entry: type[Entry] = entry
        self._count, self._fields, self._find = count, fields, find

    def __len__(self) -> int:
        return self._count

    @overload
    def __getitem__(self, key: str | SupportsIndex) -> Entry: ...

    @overload
    def __getitem__(self, key: slice) -> list[Entry]: ...

    def __getitem__(self, key: str | SupportsIndex | slice) -> Entry | list[Entry]:
        if isinstance(key, slice):
            return [self[number] for number in range(self._count)[key]]
        number = self.number(key) if isinstance(key, str) else range(self._count)[key]
        return self._entry(*self._fields(number))

    def __contains__(self, key: object) -> bool:
        return self._find(encode(key)) is not None if isinstance(key, str) else super().__contains__(key)

    def __repr__(self) -> str:
        return f"<{self._count} {self._entry.__name__.lower()}s>"

    def number(self, key: str | SupportsIndex | Entry) -> int:
        """The number of an entry, of a name or of a number. KeyError or IndexError if there is none."""
        if isinstance(key, self._entry):
            key = key.name
        if not isinstance(key, str):
            return below("the number", key, self._count)  # type: ignore[arg-type]
        if (number := self._find(encode(key))) is None:
            raise KeyError(key)
        return number


class Collection:
    """The part of rlcst.Index that knows names and coordinates."""

    kind: str
    """One of "tree", "runs", "lz", "cdawg" and "fm"."""
    alphabet: str
    """One of "dna", "literal" and "bytes"."""
    both_strands: bool
    """Whether each record's reverse complement follows it in the text."""
    bidirectional: bool
    """Whether a cursor can extend a pattern on either side."""
    length: int
    """The text's letters and terminators."""
    run_count: int
    """The runs of the BWT."""
    segment_count: int
    """The stretches of the text that end with a terminator."""
    size: int
    """The bytes of the index file."""
    lz_variant: str | None
    """What an index of the kind "lz" was built with, as is `lz_skip`."""
    lz_skip: int
    genomes: Catalog[Genome]
    records: Catalog[Record]

    def __init__(self, handle: Handle) -> None:
        if not isinstance(handle, Handle):
            raise TypeError("an index comes from rlcst.open or rlcst.build")
        self._handle, facts = handle, handle.facts()
        self.kind, self.alphabet = facts["kind"], ALPHABETS[facts["alphabet"]]
        self.both_strands, self.bidirectional = facts["both_strands"], facts["bidirectional"]
        self.length, self.run_count = facts["length"], facts["runs"]
        self.segment_count, self.size = facts["segments"], facts["size"]
        self.lz_variant, self.lz_skip = facts["lz_variant"], facts["lz_skip"]
        self.genomes = Catalog(Genome, facts["genomes"], handle.genome, handle.find_genome)
        self.records = Catalog(Record, facts["records"], handle.record, handle.find_record)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __repr__(self) -> str:
        state = "closed " if self.closed else ""
        return f"<{state}rlcst.Index: {self.kind}, {len(self.genomes)} genomes, {self.length} symbols>"

    def close(self) -> None:
        """Free the index. Any later use of it, of its nodes or of its iterators raises ValueError."""
        self._handle.close()

    @property
    def closed(self) -> bool:
        """Whether `close` has been called."""
        return self._handle.closed

    @property
    def sections(self) -> list[Section]:
        """The sections of the index file."""
        return [Section(*self._handle.section(i)) for i in range(self._handle.facts()["sections"])]

    def save(self, path: Path) -> None:
        """Write the index. `path` then holds either all of it, or what it held before."""
        run(Call("save", self._handle, True, path=os.fsencode(path)))

    def verify(self, *, threads: int = 0) -> None:
        """Check that the parts of the index describe one text, and raise FormatError if they do not."""
        run(Call("verify", self._handle, False, threads=threads))

    def measures(self, *, threads: int = 0, progress: Progress = None) -> dict[str, int]:
        """How much the text repeats, as `rlcst stats --measures` has it. This costs about two builds."""
        found = run(Call("measures", self._handle, False, threads=threads), progress)
        return dict(
            zip(found.letters.decode().split("\0")[:-1], numbers(found.rows, 1)[0].tolist(), strict=True)
        )

    def extract(self, record: RecordKey, start: SupportsIndex = 0, end: SupportsIndex | None = None) -> str:
        """The letters [start, end) of a record, exactly as they came. They stop at the record's end."""
        number = self.records.number(record)
        length = self._handle.record(number)[1]
        first, last = natural("start", start), length if end is None else min(natural("end", end), length)
        call = Call(
            "extract", self._handle, last - first <= BRIEF_LETTERS, record=number, start=first, end=last
        )
        return decode_letters(run(call).letters)

    def region(self, text: str) -> Region:
        """Read a region of samtools, such as "chr1:1,001-2,000". `extract(*region)` gives its letters."""
        record, start, end = self._handle.parse_region(encode(text))
        return Region(self.records[record].name, start, end)

    def extract_text(self, position: SupportsIndex, length: SupportsIndex) -> str:
        """Up to `length` folded letters at a text position, as far as the next terminator."""
        room = self.segment(position).end - operator.index(position)
        return self._handle.extract_text(position, min(natural("length", length), room))

    def segment(self, position: SupportsIndex) -> Segment:
        """The segment that holds a text position."""
        return Segment(*self._handle.segment(self._position(position)))

    def place(self, position: SupportsIndex, length: SupportsIndex = 0) -> Place | None:
        """Where the letters at a text position are in the records; None unless they lie in one segment."""
        found = self._handle.place_of(self._position(position), length)
        if found is None:
            return None
        record = self.records[found[0]]
        return Place(record.name, record.genome, found[1], "+-"[found[2]])

    def position(
        self, record: RecordKey, start: SupportsIndex, length: SupportsIndex = 1, strand: str = "+"
    ) -> int | None:
        """The text position of some letters of a record; None unless they are in the text, in one segment."""
        reverse = choice("strand", strand, ("+", "-")) or 0
        return self._handle.position_of(self.records.number(record), start, reverse, length)

    def _require_kind(self, *kinds: str) -> None:
        if self.closed:
            raise ValueError("the index is closed")
        if self.kind not in kinds:
            raise UnsupportedError(f"this needs an index of kind {' or '.join(kinds)}, not {self.kind}")

    def _position(self, position: SupportsIndex) -> int:
        return below("a position", position, self.length)

    @cached_property
    def _genome_names(self) -> NDArray[Any]:
        return objects(genome.name for genome in self.genomes)

    @cached_property
    def _record_names(self) -> tuple[NDArray[Any], NDArray[Any]]:
        """Each record's name and its genome's. The number -1, which is no record, finds None."""
        names, _, genomes, *_ = zip(*map(self._handle.record, range(len(self.records))), strict=True)
        return objects([*names, None]), objects([*genomes, None])

    def _places(self, record: Integers, start: Integers, reverse: Integers) -> Columns:
        names, genomes = self._record_names
        start = np.where(record < 0, -1, start)
        return {
            "record": names[record],
            "genome": genomes[record],
            "start": start,
            "strand": STRANDS[reverse],
        }
