"""The index as a whole: opening it, and sending it to another process."""

import os
import pathlib
import tempfile
from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple

from rlcst._arguments import Path
from rlcst._binding import Call, Handle
from rlcst._calls import run
from rlcst._cdawg import Cdawg
from rlcst._errors import Error
from rlcst._genomes import Genomes
from rlcst._plot import Plots
from rlcst._search import Searches
from rlcst._tree import Tree

OPEN_COPY = 1


class Origin(NamedTuple):
    """The file that an index is also in, and the marks by which a change of it would show."""

    path: bytes
    stamp: tuple[int, int, int]
    mmap: bool

    @staticmethod
    def of(path: Path, mmap: bool) -> "Origin":
        status = os.stat(os.fspath(path))
        return Origin(
            os.path.realpath(os.fsencode(path)), (status.st_ino, status.st_size, status.st_mtime_ns), mmap
        )

    def is_intact(self) -> bool:
        return os.path.isfile(self.path) and self == Origin.of(self.path, self.mmap)


class Index(Searches, Plots, Genomes):
    """An index of a collection of genomes, from rlcst.open or rlcst.build.

    It never changes, so threads can share it. It can also be pickled: as its path if it was opened from a
    file that is still as it was, and otherwise as its bytes.
    """

    def __init__(self, handle: Handle, origin: Origin | None = None) -> None:
        super().__init__(handle)
        self._origin = origin

    @property
    def tree(self) -> Tree:
        """The suffix tree, which only the kind "tree" has."""
        self._require_kind("tree")
        return self._tree

    @property
    def cdawg(self) -> Cdawg:
        """The word graph, which only the kind "cdawg" has."""
        self._require_kind("cdawg")
        return Cdawg(self._handle)

    @cached_property
    def _tree(self) -> Tree:
        return Tree(self._handle)

    def _file(self, spare: pathlib.Path) -> bytes:
        """A file that holds the index: its own, or else `spare`, to which it is saved."""
        if self._origin and self._origin.is_intact() and not self.closed:
            return self._origin.path
        self.save(spare)
        return os.fsencode(spare)

    def __reduce__(self) -> tuple[Callable[[Any], "Index"], tuple[Any]]:
        if self._origin and self._origin.is_intact() and not self.closed:
            return reopen, (self._origin,)
        with tempfile.TemporaryDirectory() as folder:
            spare = pathlib.Path(folder, "index")
            self.save(spare)
            return from_bytes, (spare.read_bytes(),)


def open(path: Path, *, mmap: bool = False, threads: int = 0) -> Index:
    """Read an index file and check it.

    With `mmap` the file is mapped, so that processes share one copy in memory. Nothing may then overwrite it
    in place while it is open, which would kill the process; saving another index under its name is safe.
    """
    origin = Origin.of(path, mmap)
    call = Call("open", None, False, path=os.fsencode(path), flags=0 if mmap else OPEN_COPY, threads=threads)
    return Index(run(call).handle(), origin)


def from_bytes(contents: bytes | bytearray | memoryview) -> Index:
    """Open a copy of the contents of an index file."""
    return Index(run(Call("open", None, False, contents=[contents])).handle())


def reopen(origin: Origin) -> Index:
    index = open(origin.path, mmap=origin.mmap)
    if not origin.is_intact():
        raise Error(f"{os.fsdecode(origin.path)} has changed since the index was pickled")
    return index
