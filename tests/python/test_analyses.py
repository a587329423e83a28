"""Each analysis against its definition or the command, and its columns against its iterator."""

from collections import Counter
from collections.abc import Callable
from itertools import islice
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import pytest
from hypothesis import given

import naive
import rlcst
from samples import BASE, GENOMES, collections, command, dna, mutated, reverse_complement, write_fasta

QUERIES = {"q": mutated(7, BASE[:900], 9), "back": reverse_complement(BASE[1000:1400])}
PRIMERS = {"p": (BASE[100:120], reverse_complement(BASE[400:420]))}
ANALYSES: dict[str, Callable[[rlcst.Index], rlcst.Results[Any]]] = {
    "locate": lambda index: index.locate(["A", "C", "G"]),
    "matches": lambda index: index.matches(QUERIES, kind="maxmatch", min_length=8, strand="both"),
    "smems": lambda index: index.smems(QUERIES, max_places=2),
    "matching_statistics": lambda index: index.matching_statistics([BASE, "N", BASE]),
    "repeats": lambda index: index.repeats(4, letters=True, occurrences=True, genome_counts=True),
    "absent": lambda index: index.repeats(1, kind="absent", max_length=6),
    "pairs": lambda index: index.repeat_pairs(12),
    "mums": lambda index: index.mums(),
    "screen": lambda index: index.screen(QUERIES, min_fraction=0),
    "amplicons": lambda index: index.amplicons(PRIMERS, mismatches=2),
    "markers": lambda index: index.markers("g1"),
    "frequent_strings": lambda index: index.frequent_strings(9, 12),
}


def as_text(rows: Any) -> list[list[str]]:
    return [[str(field) for field in row] for row in rows]


def spelled(records: dict[str, str], place: Any, length: int) -> str:
    letters = records[place.record][place.start : place.start + length]
    return letters if place.strand == "+" else reverse_complement(letters)


@pytest.mark.parametrize("name", ANALYSES)
@pytest.mark.parametrize("taken", [0, 2])
def test_columns_hold_what_the_iterator_has_not_given(index: rlcst.Index, name: str, taken: int) -> None:
    every, results = list(ANALYSES[name](index)), ANALYSES[name](index)
    assert len(every) > 2 and list(islice(results, taken)) == every[:taken]
    columns = results.columns()
    for field in every[0]._fields:
        column = columns[field].tolist() if field in columns else [None] * (len(every) - taken)
        assert column == [getattr(row, field) for row in every[taken:]]
    assert list(results) == [] and [len(column) for column in results.columns().values()] == [0] * len(
        columns
    )


def test_columns_and_tables_make_data_frames(index: rlcst.Index) -> None:
    pandas = pytest.importorskip("pandas")
    assert pandas.DataFrame(index.locate("ACG").columns()).equals(pandas.DataFrame(index.locate("ACG")))
    starts = pandas.DataFrame(index.mums().tables()["occurrences"]).pivot(
        index="result", columns="genome", values="start"
    )
    assert starts.to_numpy().tolist() == [[place.start for place in mum.occurrences] for mum in index.mums()]


@given(collections)
def test_repeats_and_their_pairs_are_the_naive_ones(records: dict[str, str]) -> None:
    index = rlcst.build(records)
    found = list(index.repeats(1, letters=True, occurrences=True, genome_counts=True))
    assert {repeat.letters: repeat.count for repeat in found} == naive.maximal_repeats(records)
    for repeat in found:
        want = naive.places(records, str(repeat.letters))
        assert [(place.record, place.start, 0) for place in repeat.occurrences or ()] == want
        assert dict(repeat.genome_counts or ()) == Counter(name for name, _, _ in want)
    for pair in index.repeat_pairs(1, letters=True, both_strands=True):
        other = rlcst.Place(str(pair.other_record), "", pair.other_start, pair.strand)
        assert (
            spelled(records, pair._replace(strand="+"), pair.length)
            == spelled(records, other, pair.length)
            == pair.letters
        )
    present = naive.substrings(records.values())
    longer = {word + letter for word in present for letter in "ACGT"} - present
    absent = {word.letters for word in index.repeats(2, kind="absent")}
    assert absent == {word for word in longer if word[1:] in present}


@given(collections, dna)
def test_matching_statistics_and_smems_are_the_naive_ones(records: dict[str, str], query: str) -> None:
    index = rlcst.build(records)
    present = naive.substrings([*records.values(), *map(reverse_complement, records.values())])
    lengths = [
        sum(query[at:end] in present for end in range(at + 1, len(query) + 1)) for at in range(len(query))
    ]
    found = list(index.matching_statistics(query))
    assert [each.length for each in found] == lengths
    for at, each in enumerate(found):
        assert (spelled(records, each, each.length) if each.record else "") == query[at : at + each.length]
    want = [
        (at, at + length)
        for at, length in enumerate(lengths)
        if length and (at == 0 or lengths[at - 1] <= length)
    ]
    smems = list(index.smems(query, min_length=1, max_places=1000))
    assert [(smem.start, smem.end) for smem in smems] == want
    for smem in smems:
        letters = query[smem.start : smem.end]
        assert [spelled(records, place, len(letters)) for place in smem.places] == [letters] * smem.count


def test_matches_and_mums_spell_the_same_letters_everywhere(folder: Path, index: rlcst.Index) -> None:
    write_fasta("q.fa", QUERIES)
    matches = list(index.matches(Path("q.fa"), kind="maxmatch", strand="both"))
    assert len(matches) == sum(
        line[0] != ">" for line in command("mummer", "-maxmatch", "-b", "all.rlcst", "q.fa")
    )
    for match in matches:
        assert (
            spelled(GENOMES, match, match.length)
            == QUERIES[str(match.query)][match.query_start :][: match.length]
        )
    capped = index.matches(QUERIES, kind="maxmatch", max_occurrences=1)
    assert len(list(capped)) < len(matches) and capped.summary["capped"] > 0
    mums = [(mum.length, ",".join(str(place.start) for place in mum.occurrences)) for mum in index.mums()]
    assert sorted(as_text(mums)) == sorted(line[:2] for line in command("mums", "all.rlcst"))
    assert [pair[:1] + pair[3:4] + pair[6:8] for pair in rlcst.repeat_match("GATTACACGATTACAT", 7)] == [
        (7, 0, 8, "+")
    ]


def test_questions_about_genomes_have_the_answers_of_the_command(folder: Path, index: rlcst.Index) -> None:
    write_fasta("q.fa", QUERIES)
    assert as_text(index.screen(QUERIES, min_fraction=0.5)) == command(
        "screen", "--min-fraction=0.5", "all.rlcst", "q.fa"
    )
    Path("primers").write_text("p\t" + "\t".join(PRIMERS["p"]) + "\n")
    products = index.amplicons(PRIMERS, mismatches=2)
    bed = [(p.record, p.start, p.end, p.name, p.mismatches, p.strand, p.genome) for p in products]
    assert as_text(bed) == command("amplicons", "-k2", "all.rlcst", "primers") and products.summary[
        "one"
    ] == [4]
    Path("targets").write_text("g2\n")
    assert as_text(index.markers("g2", length=21)) == command(
        "markers", "-l21", "--targets=targets", "all.rlcst"
    )
    none = index.markers(["g1", "g2", "g3"], "g4", min_length=3000)
    assert list(none) == [] and 0 < none.summary["min_length"] < 3000
    lines = [
        [each.letters, "|", *(f"{g}:{n}" for g, n in each.genome_counts)]
        for each in index.frequent_strings(9, 30)
    ]
    assert lines == command("fsm-lite", "-m9", "-M30", "all.rlcst")


def test_a_view_is_that_of_the_command(folder: Path, index: rlcst.Index) -> None:
    names = [genome.name for genome in index.genomes][::-1]
    record = next(record.name for record in index.records if record.genome == names[0])
    words = [f"--genome={name}" for name in names] + [f"--region={record}:11-"]
    command("mums", "-k2", "-l12", "-o", "all.mums", "--lengths", "all.lengths", "all.rlcst")
    command("plot", "--arrange-all", *words, "-o", "want.svg", "all.mums")
    got = index.plot(12, min_genomes=2, genomes=names, region=f"{record}:11-", arrange="all")
    assert got.svg == Path("want.svg").read_text() and "no matches" not in got.svg


def test_repeats_within_a_genome_are_those_of_it_alone() -> None:
    index = rlcst.build({"a": "GATTACATTAG", "b": "CATTACCGTCCG"})
    found = {repeat.letters: repeat.count for repeat in index.repeats(1, letters=True, genome="b")}
    assert found == naive.maximal_repeats({"b": "CATTACCGTCCG"})
    (pair,) = index.repeat_pairs(3, genome=1)
    assert (pair.record, pair.start, pair.other_start) == ("b", 5, 9)


def test_plots_are_the_svg_of_the_command(folder: Path, index: rlcst.Index) -> None:
    command("plot", "--title=T", "-o", "want.svg", "all.rlcst")
    index.plot(title="T").save("got.svg")
    assert Path("got.svg").read_text() == Path("want.svg").read_text()
    Path("matrix").write_text("#name\ta\tb\ngene\t1\t0\n")
    assert rlcst.heat_map([[1, 0]], ["gene"], "ab") == rlcst.plot_file("matrix")
    dots = rlcst.build({"ref": BASE}).dot_plot(QUERIES)._repr_svg_()
    assert {"ref", "back"} <= set(" ".join(ElementTree.fromstring(dots).itertext()).split())
