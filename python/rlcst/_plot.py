"""Pictures as SVG, which a notebook shows by itself."""

import pathlib
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Literal, TypedDict, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rlcst._arguments import Integers, Path, choice, encode, encode_all, encode_path
from rlcst._binding import Call
from rlcst._calls import Progress, run
from rlcst._matching import Matching
from rlcst._reading import Queries, QueryList
from rlcst._repeats import Repeats


class PageOptions(TypedDict, total=False):
    """What every picture takes."""

    title: str
    width: int
    """In pixels, from 400 to 10,000."""


class PlotOptions(PageOptions, total=False):
    """How matches are drawn. docs/plots.md has examples."""

    style: Literal["auto", "dot", "synteny"]
    """By default a dot plot for two genomes, and a synteny plot for more."""
    genomes: Iterable[str]
    """The genomes to show, in order. The first is the reference."""
    region: str
    """Zoom to "record:first-last" of the reference, counted from 1, and to what matches it."""
    arrange: Literal["none", "others", "all"]
    """Order and flip the other genomes' records along the reference, or its own too if it is a draft."""
    record_names: bool
    """Name every record that has room."""


@dataclass(frozen=True)
class Plot:
    """A picture."""

    svg: str = field(repr=False)

    def _repr_svg_(self) -> str:
        return self.svg

    def save(self, path: str | pathlib.PurePath) -> None:
        """Write the picture as an SVG file."""
        pathlib.Path(path).write_text(self.svg, encoding="utf-8")


def draw(options: PageOptions, **contents: Any) -> Plot:
    for name in options.keys() - PlotOptions.__optional_keys__:
        raise TypeError(f"unexpected keyword argument {name!r}")
    given: dict[str, Any] = dict(options)
    given["style"] = choice("style", given.get("style"), ("auto", "dot", "synteny"))
    given["arrangement"] = choice("arrange", given.pop("arrange", None), ("none", "others", "all"))
    given["genomes"] = encode_all(given.get("genomes"))
    given |= {name: encode(given[name]) for name in ("title", "region") if name in given}
    return Plot(run(Call("plot", None, False, **given, **contents)).letters.decode())


def plot_file(path: Path, lengths: Path | None = None, **options: Unpack[PlotOptions]) -> Plot:
    """A plot of a file from `mummer -c`, PAF, a matrix, or .mums or .bumbl with their `lengths`."""
    return draw(options, matches_path=encode_path(path), lengths_path=encode_path(lengths))


def heat_map(
    values: ArrayLike, rows: Iterable[str], genomes: Iterable[str], **options: Unpack[PageOptions]
) -> Plot:
    """A heat map of counts or fractions, with a row for each name in `rows` and a column for each genome."""
    matrix, row_names, names = np.ascontiguousarray(values, np.float64), list(rows), list(genomes)
    if matrix.shape != (len(row_names), len(names)):
        raise ValueError(
            f"{len(row_names)} rows and {len(names)} genomes do not fit the shape {matrix.shape}"
        )
    return draw(options, values=matrix, row_names=encode_all(row_names), genome_labels=encode_all(names))


class Plots(Matching, Repeats):
    """The part of rlcst.Index that draws."""

    def plot(
        self,
        min_length: int = 20,
        *,
        min_genomes: int = 0,
        threads: int = 0,
        progress: Progress = None,
        **options: Unpack[PlotOptions],
    ) -> Plot:
        """A synteny plot of the genomes' multi-MUMs, or a dot plot if two genomes are shown.

        The matches are found among all genomes, whichever are shown. `min_genomes` allows partial ones.
        """
        tables = self.mums(min_length, min_genomes=min_genomes, threads=threads, progress=progress).tables()
        found = tables["occurrences"]
        places = np.column_stack([self._numbers(found["record"]), found["start"], found["strand"] == "-"])
        records = [(self.genomes.number(record.genome), record.length) for record in self.records]
        return draw(
            options,
            genome_labels=encode_all(self._genome_names),
            record_labels=encode_all(self._record_names[0][:-1]),
            records=np.array(records, np.int64),
            matches=np.column_stack([tables["results"]["length"], tables["results"]["count"]]),
            places=places,
        )

    def dot_plot(
        self,
        queries: Queries,
        min_length: int = 20,
        *,
        kind: Literal["mumreference", "mum", "maxmatch"] = "mumreference",
        threads: int = 0,
        **options: Unpack[PlotOptions],
    ) -> Plot:
        """A dot plot of the maximal matches between all records and the queries, on both strands of DNA."""
        given = QueryList(queries)
        strand: Literal["both", "+"] = "both" if self.alphabet == "dna" else "+"
        found = self.matches(
            given.letters, min_length=min_length, kind=kind, strand=strand, threads=threads
        ).columns()
        place = [self._numbers(found["record"]), found["start"], found["strand"] == "-"]
        query = [found["query"] + len(self.records), found["query_start"], np.zeros_like(found["query"])]
        names = map(str, range(len(given.letters)) if given.names is None else given.names)
        records = [(0, record.length) for record in self.records] + [(1, len(each)) for each in given.letters]
        reference = self.genomes[0].name if len(self.genomes) == 1 else "reference"
        return draw(
            options,
            genome_labels=encode_all([reference, "query"]),
            record_labels=encode_all([*self._record_names[0][:-1], *names]),
            records=np.array(records, np.int64),
            matches=np.column_stack([found["length"], np.full_like(found["length"], 2)]),
            places=np.column_stack([*place, *query]),
        )

    def _numbers(self, names: NDArray[Any]) -> Integers:
        number = {name: i for i, name in enumerate(self._record_names[0])}
        return np.fromiter(map(number.__getitem__, names), np.int64, len(names))
