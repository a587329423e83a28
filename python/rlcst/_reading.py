"""Reading sequence files, and the forms in which queries can be given."""

import os
from collections.abc import Iterable, Mapping
from operator import length_hint
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from rlcst._arguments import Integers, Letters, Path, choice, decode_letters, is_letters, named, objects
from rlcst._binding import Call
from rlcst._calls import Chunk, Progress, Results, Table, numbers, reporter
from rlcst._values import Sequence

Many: TypeAlias = Mapping[str, Letters] | Iterable[Letters] | Iterable[tuple[str, Letters]] | os.PathLike[str]
Queries: TypeAlias = Letters | Many

# Up to here a search takes at most some milliseconds, so it need not have a thread of its own.
BRIEF_QUERIES, BRIEF_LETTERS = 64, 10_000


def read(
    path: Path,
    *,
    content: Literal["sequences", "patterns", "lines", "bytes"] = "sequences",
    strip_gaps: bool = False,
) -> Results[Sequence]:
    """The records of a FASTA, FASTQ, SAM, BAM or CRAM file, which may be compressed.

    With `content` "patterns" it may also be a table of patterns, with "lines" each line is a record, and with
    "bytes" the whole file is one. `strip_gaps` drops the "-" and "." of an alignment.
    """

    def decode(chunk: Chunk) -> Table:
        names, letters, at = [], [], 0
        for name_length, length in numbers(chunk.rows, 2).T.tolist():
            middle = at + name_length
            names.append(chunk.letters[at:middle].decode("utf-8", "surrogateescape"))
            at = middle + length
            letters.append(decode_letters(chunk.letters[middle:at]))
        return {"name": objects(names), "letters": objects(letters)}

    if path != "-":
        os.stat(path)  # A missing file should raise here, and not at the first record.
    kind = choice("content", content, ("sequences", "patterns", "lines", "bytes"))
    call = Call("read", None, False, path=os.fsencode(path), content=kind, strip_gaps=strip_gaps)
    return Results(Sequence, call, decode)


class QueryList:
    """Queries in any of their forms, as a list with the means to name them in results."""

    def __init__(self, queries: Any, progress: Progress = None) -> None:
        if isinstance(queries, os.PathLike):
            queries = read(queries, content="patterns")
        elif not is_letters(queries) and hasattr(queries, "__bytes__"):
            queries = bytes(queries)  # such as Biopython's Seq, which would iterate as single letters
        self.single = is_letters(queries) or isinstance(queries, Sequence)
        names, self.letters = named([queries] if self.single else queries)
        self.names = None if names is None else objects(names)
        self._report = reporter(progress)

    def is_brief(self) -> bool:
        return len(self.letters) <= BRIEF_QUERIES and sum(map(length_hint, self.letters)) <= BRIEF_LETTERS

    def column(self, query: Integers) -> NDArray[Any]:
        """The column `query`. It also tells the progress of an analysis that has no report of its own."""
        if self._report and len(query):
            self._report("matching", int(query[-1]) + 1, len(self.letters))
        return np.asarray(query) if self.names is None else self.names[query]
