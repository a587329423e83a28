"""Building an index. The library takes either files or records in memory, so a mixture goes through files."""

import os
import pathlib
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, suppress
from itertools import groupby
from typing import Any, Literal, NamedTuple, TypeAlias

from rlcst._arguments import ALPHABETS, Letters, Names, Path, choice, encode, encode_all, encode_path
from rlcst._binding import Call
from rlcst._calls import Progress, run
from rlcst._errors import FormatError
from rlcst._index import Index, Origin, open

Genomes: TypeAlias = Mapping[str, Letters | Mapping[str, Letters] | os.PathLike[str]]
Input: TypeAlias = Path | Index | Genomes | tuple[str, Letters]

KINDS = ("tree", "runs", "lz", "cdawg", "fm")


class InMemory(NamedTuple):
    genome: bytes | None
    name: bytes
    letters: Letters


class OnDisk(NamedTuple):
    genome: bytes | None
    path: bytes


def sources(inputs: Any) -> Iterator[InMemory | OnDisk | Index]:
    single = isinstance(inputs, (str, bytes, os.PathLike, Index, Mapping))
    for each in [inputs] if single else inputs:
        if isinstance(each, Index):
            yield each
        elif isinstance(each, Mapping):
            for name, value in each.items():
                yield from genome_sources(encode(name), value)
        elif isinstance(each, tuple):
            name, letters = each
            yield InMemory(None, encode(name), letters)
        else:
            yield OnDisk(None, os.fsencode(each))


def genome_sources(genome: bytes, value: Any) -> Iterator[InMemory | OnDisk]:
    if isinstance(value, os.PathLike):
        yield OnDisk(genome, os.fsencode(value))
    elif isinstance(value, Mapping):
        yield from (InMemory(genome, encode(name), letters) for name, letters in value.items())
    else:
        yield InMemory(genome, genome, value)


def build_records(records: list[Any], progress: Progress, options: dict[str, Any]) -> Index:
    genomes, names, letters = zip(*records, strict=True)
    call = Call("build", None, False, genomes=genomes, names=names, letters=list(letters), **options)
    return Index(run(call, progress).handle())


def first_index(given: list[Any]) -> Index | None:
    for each in given:
        if isinstance(each, Index):
            return each
        if isinstance(each, OnDisk) and os.path.isfile(each.path):
            with suppress(FormatError):
                return open(each.path, mmap=True)
    return None


def following(index: Index | None, options: dict[str, Any]) -> dict[str, Any]:
    """The options for records that will be merged with an index, and so must be read as its own were."""
    if index is None:
        return options
    own = {"kind": KINDS.index(index.kind), "both_strands": index.both_strands}
    own["alphabet"] = options["alphabet"] or ALPHABETS.index(index.alphabet)
    return own | {
        name: options[name] for name in ("genome_per", "strip_gaps", "threads", "max_memory", "tmp_dir")
    }


def as_files(given: list[Any], folder: pathlib.Path, options: dict[str, Any]) -> Iterator[OnDisk]:
    """Records in memory are indexed by themselves first, since an index stands for its genomes."""
    for number, (source, group) in enumerate(groupby(given, type)):
        if source is OnDisk:
            yield from group
            continue
        indexes = list(group)
        if source is InMemory:
            indexes = [build_records(indexes, None, following(first_index(given), options))]
        for nth, index in enumerate(indexes):
            yield OnDisk(None, index._file(folder / f"input-{number}-{nth}"))


def build(
    inputs: Input | Iterable[Input] = (),
    *,
    kind: Literal["tree", "runs", "lz", "cdawg", "fm"] | None = None,
    both_strands: bool | None = None,
    bidirectional: bool = False,
    alphabet: Literal["auto", "dna", "literal", "bytes"] = "auto",
    genome_per: Literal["auto", "file", "record", "pansn"] = "auto",
    speed: int = 0,
    lz_variant: Literal["auto", "light", "full", "bidirectional"] = "auto",
    lz_skip: int | None = None,
    strip_gaps: bool = False,
    only: Names | None = None,
    exclude: Names | None = None,
    reference: Path | None = None,
    vcf: Path | None = None,
    samples: Names | None = None,
    regions: Names | None = None,
    output: Path | None = None,
    front_end: Literal["auto", "sort", "parse"] = "auto",
    threads: int = 0,
    max_memory: int = 0,
    tmp_dir: Path | None = None,
    progress: Progress = None,
) -> Index:
    """Build an index, with the options of `rlcst build`.

    An input is the path of a sequence file or of an index, an open Index, a (name, letters) pair, or a
    mapping from the names of genomes. A mapping's value is letters, a mapping from records' names to letters,
    or a pathlib.Path. When genomes are added to an index, the options that are not given follow it. Otherwise
    the result is a tree of the forward strand.

    `only` and `exclude` name genomes to keep or to leave out. `reference` and `vcf` add the haplotypes of
    `samples` in `regions`. With `output` the index is written to that file as it is made and then mapped, so
    it may be larger than memory.
    """
    options = {
        "kind": choice("kind", kind, KINDS),
        "both_strands": both_strands,
        "bidirectional": bidirectional,
        "alphabet": choice("alphabet", alphabet, ALPHABETS),
        "genome_per": choice("genome_per", genome_per, ("auto", "file", "record", "pansn")),
        "speed": speed,
        "lz_variant": choice("lz_variant", lz_variant, ("auto", "light", "full", "bidirectional")),
        "lz_skip": lz_skip,
        "lz_skip_given": lz_skip is not None,
        "strip_gaps": strip_gaps,
        "front_end": choice("front_end", front_end, ("auto", "sort", "parse")),
        "threads": threads,
        "max_memory": max_memory,
        "tmp_dir": encode_path(tmp_dir),
    }
    for_files = {
        "only": encode_all(only),
        "exclude": encode_all(exclude),
        "reference": encode_path(reference),
        "vcf": encode_path(vcf),
        "samples": encode_all(samples),
        "regions": encode_all(regions),
    }
    given, final = list(sources(inputs)), options | {"output": encode_path(output)}
    if not given and vcf is None:
        raise ValueError("there is nothing to index")
    if set(map(type, given)) == {InMemory} and all(value is None for value in for_files.values()):
        index = build_records(given, progress, final)
    else:
        with ExitStack() as stack:
            files = [each for each in given if isinstance(each, OnDisk)]
            if len(files) < len(given):
                folder = tempfile.TemporaryDirectory(dir=None if tmp_dir is None else os.fsdecode(tmp_dir))
                files = list(as_files(given, pathlib.Path(stack.enter_context(folder)), options))
            call = Call(
                "build",
                None,
                False,
                genomes=[each.genome for each in files],
                paths=[each.path for each in files],
                kind_given=kind is not None,
                strands_given=both_strands is not None,
                **for_files,
                **final,
            )
            index = Index(run(call, progress).handle())
    index._origin = None if output is None else Origin.of(output, True)
    return index
