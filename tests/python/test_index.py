"""Building, opening and searching, against naive searches and against the command's files."""

import gzip
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from hypothesis import given, strategies

import naive
import rlcst
from samples import GENOMES, collections, command, dna, random_dna, reverse_complement, write_fasta

KINDS = strategies.sampled_from(["tree", "runs", "lz", "cdawg", "fm"])


def contents(index: rlcst.Index) -> bytes:
    index.save("saved.rlcst")
    return Path("saved.rlcst").read_bytes()


@given(
    collections,
    strategies.lists(dna.map(lambda word: word[:4]), max_size=4),
    KINDS,
    strategies.integers(0, 1),
)
def test_hits_are_the_naive_ones(
    records: dict[str, str], patterns: list[str], kind: Any, mismatches: int
) -> None:
    index = rlcst.build(records, kind=kind)
    want = sorted(
        (name, name, start, start + len(pattern), strand, differing, number)
        for number, pattern in enumerate(patterns)
        for strand, word in (("+", pattern), ("-", reverse_complement(pattern)))
        for name, start, differing in naive.places(records, word, mismatches)
    )
    assert sorted(map(tuple, index.locate(patterns, mismatches=mismatches, both_strands=True))) == want
    exact = [naive.places(records, pattern) for pattern in patterns]
    assert index.count(patterns).tolist() == [index.count(each) for each in patterns] == list(map(len, exact))
    assert np.diff(index.find(patterns)).ravel().tolist() == list(map(len, exact))
    assert index.count_per_genome(patterns).tolist() == [
        [sum(place[0] == name for place in found) for name in records] for found in exact
    ]
    for pattern, found in zip(patterns, exact, strict=True):
        assert sorted(index.positions(pattern)) == [index.position(name, start) for name, start, _ in found]


def test_many_hits_come_whole_and_named(index: rlcst.Index) -> None:
    patterns = {f"p{number}": word for number, word in enumerate("ACGT" * 3)}
    hits = sorted((hit.query, hit.record, hit.start) for hit in index.locate(patterns))
    assert hits == sorted(
        (name, *place[:2]) for name, word in patterns.items() for place in naive.places(GENOMES, word)
    )
    words = [random_dna(seed, 6) for seed in range(3000)]
    assert index.count(np.array(words)).tolist() == [index.count(word.encode()) for word in words]


def test_degenerate_and_circular_patterns() -> None:
    index = rlcst.build({"a": "CATATAG"})
    assert index.count("ATR", degenerate=True) == 2 and index.count("ATR") == 0
    assert [(hit.start, hit.end) for hit in index.locate("AGCA", circular=True)] == [(5, 9)]


def test_records_and_genomes_keep_names_and_letters() -> None:
    letters = "ACgtNNACGTACGTACGTAA"
    index = rlcst.build({"é": {"x": letters, "y": "GG"}, "b": b"TTA"})
    assert list(index.genomes) == [("é", 22), ("b", 3)] and list(map(index.genomes.__contains__, "éx")) == [
        1,
        0,
    ]
    assert index.records["y"] == index.records[-2] == index.records[1:2][0] == ("y", 2, "é", 20, "y")
    assert (
        index.extract("x") == letters
        and index.extract(0, 2, 6) == "gtNN"
        and index.extract("b", 1, 99) == "TA"
    )
    assert index.extract(*index.region("x:3-5")) == "gtN" and index.extract("x", 5, 2) == ""
    assert index.extract_text(1, 99) == "CGT" and index.segment(5) == (1, 5, 19)
    assert (
        index.place(6, 2) == ("x", "é", 7, "+")
        and index.place(3, 2) is None
        and index.position("x", 4) is None
    )
    long = random_dna(3, 300_000)
    assert rlcst.build({"long": long}, kind="fm").extract("long", 5) == long[5:]


def test_every_form_of_input_gives_the_file_of_the_command(folder: Path) -> None:
    command("build", "-o", "want.rlcst", "g1.fa", "g2.fa", "g3.fa")
    want = Path("want.rlcst").read_bytes()
    Path("g3.fa.gz").write_bytes(gzip.compress(Path("g3.fa").read_bytes()))
    first = rlcst.build(["g1.fa", Path("g2.fa")])
    assert contents(rlcst.build(iter(["g1.fa", "g2.fa", "g3.fa.gz"]))) == want
    assert (
        contents(rlcst.build([first, "g3.fa"]))
        == contents(rlcst.build([first, {"g3": GENOMES["g3"]}]))
        == want
    )
    assert contents(rlcst.build("all.rlcst", exclude="g4")) == want
    assert contents(rlcst.build(GENOMES, only=["g1", "g2", "g3"])) == want
    assert contents(rlcst.build(record for n in "123" for record in rlcst.read(f"g{n}.fa"))) == want
    assert contents(rlcst.from_bytes(want)) == contents(rlcst.open("want.rlcst", mmap=True)) == want
    rlcst.build(
        ["g1.fa", "g2.fa", "g3.fa"], output="direct.rlcst", tmp_dir=folder, max_memory=1 << 30
    ).verify()
    assert Path("direct.rlcst").read_bytes() == want
    assert [genome.name for genome in rlcst.build({"mine": Path("g1.fa")}).genomes] == ["mine"]


def test_options_follow_an_index_unless_they_are_given() -> None:
    first = rlcst.build({"a": "CATATAG"}, kind="runs", both_strands=True)
    grown, changed = (
        rlcst.build([first, {"b": "TTATAC"}]),
        rlcst.build(first, kind="tree", both_strands=False),
    )
    assert (grown.kind, grown.both_strands, changed.kind, changed.both_strands) == (
        "runs",
        True,
        "tree",
        False,
    )


def test_records_are_read_in_the_alphabet_of_the_index_that_they_join(folder: Path) -> None:
    rlcst.build({"a": "MKVLE"}, kind="runs").save("protein.rlcst")
    grown = rlcst.build([{"b": "ACGT"}, "protein.rlcst"])
    assert (grown.alphabet, grown.kind, grown.count(["CG", "KV"]).tolist()) == ("literal", "runs", [1, 1])


def test_the_variants_of_lz_are_those_of_the_command(folder: Path) -> None:
    command("build", "--kind=lz", "--lz-variant=full", "--lz-skip=0", "-o", "want.rlcst", "all.rlcst")
    index = rlcst.build(GENOMES, kind="lz", lz_variant="full", lz_skip=0)
    assert contents(index) == Path("want.rlcst").read_bytes()
    assert (index.lz_variant, index.lz_skip, rlcst.open("all.rlcst").lz_variant) == ("full", 0, None)


def test_haplotypes_come_from_a_vcf_file(folder: Path) -> None:
    write_fasta("ref.fa", {"c": "ACGTACGT"})
    Path("calls.vcf").write_text(
        "##fileformat=VCFv4.2\n##contig=<ID=c,length=8>\n"
        '##FORMAT=<ID=GT,Number=1,Type=String,Description="">\n'
        "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\ts\tt\nc\t2\t.\tC\tT\t.\t.\t.\tGT\t0|1\t1|1\n"
    )
    index = rlcst.build(reference="ref.fa", vcf="calls.vcf", samples="s", regions="c:1-4")
    assert [genome.name for genome in index.genomes] == ["s#1", "s#2"]
    assert [index.extract(record) for record in index.records] == ["ACGT", "ATGT"]


def test_facts_are_those_of_the_command(folder: Path, index: rlcst.Index) -> None:
    stats = {line[0]: line[1] for line in command("stats", "--measures", "all.rlcst")}
    assert {name: int(stats[name]) for name in index.measures()} == index.measures()
    assert (index.length, index.run_count, index.kind) == (
        int(stats["symbols"]),
        int(stats["runs"]),
        stats["kind"],
    )
    assert (
        0 < sum(section.size for section in index.sections) < index.size == Path("all.rlcst").stat().st_size
    )


@given(collections, dna, dna)
def test_cursors_neighbours_and_fingerprints(records: dict[str, str], left: str, right: str) -> None:
    index, plain = rlcst.build(records, bidirectional=True), naive.Tree(records.values())
    word, cursor = left[:2] + right[:2], index.cursor(left[:2])
    cursor = cursor and cursor.right(right[:2])
    want = [at for at in plain.sa if naive.spell(plain.suffixes[at]).startswith(word)]
    assert (sorted(cursor.positions()) if cursor else []) == sorted(want)
    assert index.toehold(word) == (want[-1] if want else None)
    assert [index.phi(at) for at in plain.sa] == [None, *plain.sa[:-1]]
    assert [index.phi_inverse(at) for at in plain.sa] == [*plain.sa[1:], None]
    assert [index.plcp(at) for at in plain.sa] == plain.lcp
    prints, first = index.fingerprints(1000), records["r0"]
    value = sum((ord(letter) + 1) * 1000**power for power, letter in enumerate(reversed(first))) % (2**61 - 1)
    assert prints.of_text(0, len(first)) == prints.of_pattern(first) == value


@given(collections)
def test_the_inner_nodes_of_the_cdawg_are_the_maximal_repeats(records: dict[str, str]) -> None:
    graph = rlcst.build(records, kind="cdawg").cdawg
    inner = range(1, graph.node_count - 1)
    assert {graph.label(node): graph.node(node).count for node in inner} == naive.maximal_repeats(records)
    assert [graph.locus(graph.label(node)) for node in inner] == [(node, 0) for node in inner]
    assert sum(len(graph.arcs(node)) for node in range(graph.node_count)) == graph.arc_count
    assert "".join(arc.letter for arc in graph.arcs(0)) == "".join(sorted(set("".join(records.values()))))


def test_failures_are_the_exceptions_that_python_would_raise(folder: Path, index: rlcst.Index) -> None:
    Path("bad.fa").write_text("no header\n")
    Path("cut.rlcst").write_bytes(Path("all.rlcst").read_bytes()[:-100])
    fm: Any = rlcst.build({"a": "ACGT"}, kind="fm")
    unknown: Any = {"row_names": [b"x"]}
    for exception, words, attempt in [
        (FileNotFoundError, "absent", lambda: rlcst.open("absent")),
        (FileNotFoundError, "absent", lambda: rlcst.build(["g1.fa", "absent"])),
        (FileNotFoundError, "absent", lambda: rlcst.read("absent")),
        (FileNotFoundError, "absent", lambda: index.save("absent/x")),
        (rlcst.FormatError, "g1.fa", lambda: rlcst.open("g1.fa")),
        (rlcst.FormatError, "cut.rlcst", lambda: rlcst.open("cut.rlcst")),
        (rlcst.InputError, "bad.fa", lambda: rlcst.build("bad.fa")),
        (ValueError, "nothing", lambda: rlcst.build({})),
        (ValueError, "ASCII", lambda: index.count("é")),
        (ValueError, "NUL", lambda: index.extract("g1\0")),
        (KeyError, "g9", lambda: index.extract("g9")),
        (TypeError, "mismatch", lambda: fm.count("A", mismatch=1)),
        (TypeError, "row_names", lambda: rlcst.plot_file("g1.fa", **unknown)),
        (rlcst.UnsupportedError, "kind tree", lambda: fm.tree),
        (rlcst.UnsupportedError, "kind tree", lambda: fm.smems("ACGT")),
        (rlcst.UnsupportedError, "bidirectional", lambda: index.cursor()),
    ]:
        with pytest.raises(exception, match=words):
            attempt()  # type: ignore[no-untyped-call]


def test_doubtful_input_gives_a_warning(folder: Path) -> None:
    Path("other").mkdir()
    write_fasta("other/g1.fa", {"x": "ACGT"})
    with pytest.warns(rlcst.InputWarning, match="g1") as caught:
        rlcst.build([{"g1": Path("g1.fa")}, {"g1": Path("other/g1.fa")}])
    assert caught[0].filename == __file__
