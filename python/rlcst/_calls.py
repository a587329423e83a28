"""Runs the library's long calls, and turns their results into an iterator or into columns.

A call works on a thread of its own and hands over chunks of numbers. An analysis says how a chunk becomes
named columns, and everything else is shared: laziness, progress, warnings, Ctrl-C, and records from columns.
"""

import itertools
import operator
import sys
import traceback
import warnings
from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from functools import partial
from typing import Any, Generic, NamedTuple, Self, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from rlcst._arguments import Integers, decode_letters, objects
from rlcst._binding import Call, Handle
from rlcst._errors import InputWarning

Row = TypeVar("Row", bound=tuple[Any, ...])
Report: TypeAlias = Callable[[str, int, int], object]
Progress: TypeAlias = bool | Report | None
Columns: TypeAlias = dict[str, NDArray[Any]]


def numbers(lane: bytes, width: int) -> Integers:
    """The columns of a lane, to be unpacked."""
    return np.frombuffer(lane, np.int64).reshape(-1, width).T


class Chunk(NamedTuple):
    """Some whole results. The last chunk of a call may be empty, and has the index that the call made."""

    rows: bytes
    items: bytes
    letters: bytes
    summary: bytes
    made: Handle | None

    def handle(self) -> Handle:
        assert self.made is not None
        return self.made

    def strings(self, lengths: Integers) -> NDArray[Any]:
        letters, ends = decode_letters(self.letters), np.cumsum(lengths).tolist()
        return objects(letters[start:end] for start, end in itertools.pairwise([0, *ends]))


def print_progress(stage: str, done: int, total: int) -> None:
    amount = f"{done / total:.0%}" if total else f"{done:,}"
    print(f"\r{stage}: {amount}".ljust(60), end="", file=sys.stderr, flush=True)


def reporter(progress: Progress) -> Report | None:
    if callable(progress):
        return progress
    if progress is not None and not isinstance(progress, bool):
        raise TypeError("progress must be True, False or a function of (stage, done, total)")
    return print_progress if progress else None


def own_frames() -> int:
    """How far up the stack the package's caller is, whose line a warning should name."""
    frames = (frame for frame, _ in traceback.walk_stack(sys._getframe()))
    return len(list(itertools.takewhile(lambda frame: frame.f_globals.get("__package__") == "rlcst", frames)))


def chunks(call: Call, report: Report | None = None) -> Generator[Chunk, None, None]:
    """Each `take` returns within a moment, and between two of them Python handles signals."""
    try:
        ended, summary = False, b""
        while not ended:
            rows, items, letters, more, notes, progress, ended = call.take()
            summary += more
            for note in notes.split(b"\0")[:-1]:
                warnings.warn(note.decode(errors="replace"), InputWarning, stacklevel=own_frames())
            if progress and report:
                report(*progress)
            if rows or letters:
                yield Chunk(rows, items, letters, b"", None)
        yield Chunk(b"", b"", b"", summary, call.outcome())
    finally:
        call.stop()
        if report is print_progress:
            print(file=sys.stderr)


def run(call: Call, progress: Progress = None) -> Chunk:
    """All the results of a call as one chunk."""
    with closing(chunks(call, reporter(progress))) as stream:
        rows, items, letters, summaries, made = zip(*stream, strict=True)
    return Chunk(b"".join(rows), b"".join(items), b"".join(letters), summaries[-1], made[-1])


def gather(call: Call, width: int = 1, progress: Progress = None) -> Integers:
    """All the rows of a call, in an array that the caller may change."""
    rows = bytearray()
    with closing(chunks(call, reporter(progress))) as stream:
        for chunk in stream:
            rows += chunk.rows
    array = np.frombuffer(rows, np.int64)
    return array if width == 1 else array.reshape(-1, width)


class Lists(NamedTuple):
    """A column in which result i has a list of counts[i] items. The items have columns of their own."""

    item: Any
    counts: Integers
    columns: Columns

    def tuples(self) -> list[tuple[Any, ...]]:
        items = records(self.item, dict(self.columns))
        return [tuple(itertools.islice(items, count)) for count in self.counts.tolist()]

    def after(self, skipped: int) -> "Lists":
        first = self.counts[:skipped].sum()
        rest = {name: column[first:] for name, column in self.columns.items()}
        return Lists(self.item, self.counts[skipped:], rest)


Table: TypeAlias = dict[str, NDArray[Any] | Lists]


def records(row: Any, table: Table) -> Iterator[Any]:
    """The table's rows as named tuples. A field without a column is None."""
    lists = {
        name: each.tuples() if isinstance(each, Lists) else each.tolist() for name, each in table.items()
    }
    fields = (lists.get(name, itertools.repeat(None)) for name in row._fields)
    return map(partial(tuple.__new__, row), zip(*fields, strict=False))


def joined(parts: list[Any]) -> Any:
    """Several arrays, Lists or tables as one."""
    first = parts[0]
    if isinstance(first, dict):
        return {name: joined([part[name] for part in parts]) for name in first}
    if isinstance(first, Lists):
        return Lists(
            first.item, joined([part.counts for part in parts]), joined([part.columns for part in parts])
        )
    return np.concatenate(parts)


class Results(Generic[Row]):
    """A lazy iterator over the results of an analysis, which can also give them as columns.

    The work starts with the first result that is asked for, and keeps only a little ahead. It stops when the
    iterator is closed or dropped.
    """

    summary: dict[str, Any]
    """What some analyses say about the whole call. It is empty until the last result has been taken."""

    def __init__(
        self,
        row: type[Row],
        call: Call,
        decode: Callable[[Chunk], Table],
        *,
        handle: Handle | None = None,
        progress: Progress = None,
        summarize: Callable[[bytes], dict[str, Any]] | None = None,
    ) -> None:
        self._row: Any = row
        self._decode, self._handle, self._summarize = decode, handle, summarize
        self._chunks = chunks(call, reporter(progress))
        self._table: Table = {}
        self._count = 0
        self._pending: Iterator[Row] = iter(())
        self.summary = {}

    def __iter__(self) -> Self:
        return self

    def __next__(self) -> Row:
        self._check_open()
        while (result := next(self._pending, None)) is None:
            self._table = self._table_of(next(self._chunks))
            results = list(records(self._row, self._table))
            self._count, self._pending = len(results), iter(results)
        return result

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Stop the work, and drop the results that have not been taken."""
        self._chunks.close()
        self._table, self._pending = {}, iter(())

    def columns(self) -> Columns:
        """The remaining results as a NumPy array for each field, ready for pandas.DataFrame."""
        rest = self._rest().items()
        return {name: objects(each.tuples()) if isinstance(each, Lists) else each for name, each in rest}

    def tables(self) -> dict[str, Columns]:
        """Like `columns`, but a field that holds lists becomes a table of its own, with a row for each item.

        The other fields are the table "results". An item's column "result" is its row in that table.
        """
        tables: dict[str, Columns] = {"results": {}}
        for name, each in self._rest().items():
            if isinstance(each, Lists):
                tables[name] = {"result": np.repeat(np.arange(len(each.counts)), each.counts), **each.columns}
            else:
                tables["results"][name] = each
        return tables

    def _check_open(self) -> None:
        if self._handle and self._handle.closed:
            self.close()
            raise ValueError("the index is closed")

    def _table_of(self, chunk: Chunk) -> Table:
        self._check_open()
        if chunk.summary and self._summarize:
            self.summary = self._summarize(chunk.summary)
        return self._decode(chunk)

    def _rest(self) -> Table:
        with closing(self):
            taken = self._count - operator.length_hint(self._pending)
            untaken = {
                name: each.after(taken) if isinstance(each, Lists) else each[taken:]
                for name, each in self._table.items()
            }
            first = untaken or self._table_of(Chunk(b"", b"", b"", b"", None))
            table: Table = joined([first, *map(self._table_of, self._chunks)])
        return {name: table[name] for name in self._row._fields if name in table}
