"""The records that the package returns. Coordinates count from 0, and ranges are half-open.

Records and genomes appear by name. A strand is "+" or "-", and a start is always the leftmost letter on the
forward strand. A query is its name if it has one, and otherwise its number.
"""

# A field named `count` hides the tuple's method of that name, which is of no use here.
# mypy: disable-error-code="assignment"

from typing import NamedTuple


class Genome(NamedTuple):
    """A genome, whose length is that of all its records."""

    name: str
    length: int


class Record(NamedTuple):
    """A record. It starts at `offset` in its genome, and had the name `word` in its own file."""

    name: str
    length: int
    genome: str
    offset: int
    word: str


class Sequence(NamedTuple):
    """A record as it was read from a file."""

    name: str
    letters: str


class Section(NamedTuple):
    """A section of the index file, with its size in bytes."""

    name: str
    size: int
    form: str | None


class Segment(NamedTuple):
    """A stretch of the text, from its first letter to its terminator at `end`."""

    number: int
    start: int
    end: int


class Region(NamedTuple):
    """Some letters of a record."""

    record: str
    start: int
    end: int


class Place(NamedTuple):
    """Where a string occurs."""

    record: str
    genome: str
    start: int
    strand: str


class Share(NamedTuple):
    """How often a genome has a string."""

    genome: str
    count: int


class Hit(NamedTuple):
    """A place where a pattern matches."""

    record: str
    genome: str
    start: int
    end: int
    strand: str
    mismatches: int
    query: int | str


class Match(NamedTuple):
    """A maximal match between a query and a record."""

    query: int | str
    query_start: int
    length: int
    record: str
    genome: str
    start: int
    strand: str


class Smem(NamedTuple):
    """A super-maximal exact match: letters of a query that occur `count` times, some of them at `places`."""

    query: int | str
    start: int
    end: int
    count: int
    places: tuple[Place, ...]


class MatchingStatistic(NamedTuple):
    """The longest match that starts at a letter of a query. Without a place, `record` is None."""

    query: int | str
    query_start: int
    length: int
    record: str | None
    genome: str | None
    start: int
    strand: str


class Repeat(NamedTuple):
    """A string with one of its places, which an absent word lacks. The last three come only on request."""

    length: int
    count: int
    record: str | None
    genome: str | None
    start: int
    letters: str | None
    occurrences: tuple[Place, ...] | None
    genome_counts: tuple[Share, ...] | None


class Pair(NamedTuple):
    """A maximal pair. The first copy is on the forward strand, and `strand` is that of the other."""

    length: int
    record: str | None
    genome: str | None
    start: int
    other_record: str | None
    other_genome: str | None
    other_start: int
    strand: str
    letters: str | None


class Mum(NamedTuple):
    """A multi-MUM or multi-MEM, with its occurrences in the order of the genomes."""

    length: int
    count: int
    occurrences: tuple[Place, ...]


class Screened(NamedTuple):
    """A genome has `found` of a query's `total` l-mers."""

    query: int | str
    genome: str
    found: int
    total: int


class Amplicon(NamedTuple):
    """A PCR product with its primers. It is on "+" if the forward primer comes first."""

    record: str
    genome: str
    start: int
    end: int
    strand: str
    name: int | str
    mismatches: int
    forward_mismatches: int
    reverse_mismatches: int


class FrequentString(NamedTuple):
    """A string as fsm-lite lists it, with its occurrences on both strands of each genome."""

    letters: str
    genome_counts: tuple[Share, ...]


class GraphNode(NamedTuple):
    """A node of the CDAWG: its label's length, occurrences and one text position, and its number of arcs."""

    length: int
    count: int
    position: int
    degree: int


class Arc(NamedTuple):
    """An arc of the CDAWG. The label of its origin stands at `offset` in that of its target."""

    target: int
    offset: int
    position: int
    length: int
    letter: str
