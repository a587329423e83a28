"""rlcst fsm-lite beside fsm-lite, and both it and markers from a stored index beside building that."""

import resource
from pathlib import Path

from bench import Bench, Table
from genomes import Collection

FIRST_GENOMES = 20
PNEUMO_GENOMES = 616
# On the first 20 genomes of pneumo and on all, as a separate program counted them.
KNOWN_LINES = {FIRST_GENOMES: 5_075_355, PNEUMO_GENOMES: 13_690_673}
LINEAGE = "3"
LONGEST = 100  # the default of -M
COMPLEMENT = bytes.maketrans(b"ACGT", b"TGCA")
COLUMNS = ["job", "lines", "MB written", "s", "CPU s", "peak MB"]

Word = str | Path | int


def add_run(bench: Bench, table: Table, job: str, *command: Word) -> int:
    """Returns the number of lines, which go through a pipe and are not kept."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    run = bench.run("bash", "-o", "pipefail", "-c", '"$@" | wc -lc', "bash", *command)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    lines, size = map(int, run.text().split())
    cpu = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    table.add(job, lines, size / 1e6, run.seconds, cpu, run.peak_mb)
    return lines


def check_lines(bench: Bench, collection: Collection, genomes: int, lines: int) -> None:
    if collection.name == "pneumo" and len(collection.files) == PNEUMO_GENOMES and genomes in KNOWN_LINES:
        bench.agree(f"lines of {genomes} genomes of pneumo", lines, KNOWN_LINES[genomes])


def ends_of(collection: Collection) -> bytes:
    """The letters at each end of a stretch of bases, on both strands, with '$' on the side of the end."""
    pieces = [piece for _, letters in collection.records() for piece in letters.upper().split(b"N") if piece]
    ends = b"".join(b"$%s|%s$" % (piece[:LONGEST], piece[-LONGEST:]) for piece in pieces)
    return ends + ends.translate(COMPLEMENT)[::-1]


def compare_lines(bench: Bench, collection: Collection, ours: Path, theirs: Path) -> None:
    differing = bench.run("sh", "-c", 'LC_ALL=C sort "$@" | uniq -u', "sh", ours, theirs)
    strings = [line.split()[0] for line in differing.output.read_bytes().splitlines()]
    ends = ends_of(collection)
    unexplained = [
        string
        for string in strings
        if b"N" not in string and string + b"$" not in ends and b"$" + string not in ends
    ]
    bench.agree(f"fsm-lite's strings away from N and ends on {collection.name}", unexplained, [])


def from_fasta(bench: Bench, table: Table, collection: Collection, genomes: int, peer: Path | None) -> None:
    first = Collection(f"{collection.name}-{genomes}", collection.files[:genomes], bench.scratch)
    listed = bench.scratch / f"{first.name}.pairs"
    listed.write_text("".join(f"{path.stem} {path}\n" for path in first.files))
    limits = f"-s 2 -S {max(2, genomes * 9 // 10)}"
    flags: list[Word] = ["-l", listed, "-t", "fsm-lite-scratch", *limits.split()]
    ours: list[Word] = [bench.rlcst, "fsm-lite", "--threads", 1, *flags]
    job = f"{limits}, first {genomes} of {collection.name}"
    check_lines(bench, collection, genomes, add_run(bench, table, f"rlcst fsm-lite {job}", *ours))
    if peer:
        theirs = bench.scratch / "fsm-lite.lines"
        keeping = ["bash", "-o", "pipefail", "-c", '"$@" | tee "$0"']
        add_run(bench, table, f"fsm-lite {job}", *keeping, theirs, peer, *flags)
        compare_lines(bench, first, bench.run(*ours).output, theirs)


def targets_of(bench: Bench, collection: Collection) -> Path:
    """A lineage, if a table in the data folder has them in its second column, or else the first genome."""
    traits, path = bench.data / f"{collection.name}.traits.tsv", bench.scratch / "targets.txt"
    rows = [line.split("\t") for line in traits.read_text().splitlines()] if traits.exists() else []
    names = [row[0] for row in rows if row[1] == LINEAGE] or [collection.files[0].stem]
    path.write_text("".join(f"{name}\n" for name in names))
    return path


def from_index(bench: Bench, collection: Collection) -> Table:
    table, index = Table("", COLUMNS), bench.scratch / f"{collection.name}-b.rlcst"
    files, targets = collection.file_list(), targets_of(bench, collection)
    add_run(bench, table, "build -b", bench.rlcst, "build", "-b", "-o", index, "--list", files)
    table.title = f"{collection.name} on all threads, from an index of {index.stat().st_size / 1e6:,.0f} MB"
    genomes = len(collection.files)
    limits = f"-s {max(2, genomes // 100)} -S {genomes - max(1, genomes // 100)}"
    for flags in (limits, f"{limits} -m 31 -M 31 --unitigs"):
        lines = add_run(bench, table, f"fsm-lite {flags}", bench.rlcst, "fsm-lite", *flags.split(), index)
        if flags == limits:
            check_lines(bench, collection, genomes, lines)
    add_run(bench, table, "markers", bench.rlcst, "markers", "--targets", targets, index)
    return table


def run(bench: Bench) -> list[Table]:
    tables, peer = [Table("From FASTA, on one thread", COLUMNS)], bench.program("fsm-lite")
    for collection in bench.collections("pneumo" if (bench.data / "pneumo").exists() else "haplo100"):
        compared, usual = (min(n, len(collection.files)) for n in (bench.fsm_lite_genomes, FIRST_GENOMES))
        for genomes in sorted({compared, usual}):
            from_fasta(bench, tables[0], collection, genomes, peer if genomes == compared else None)
        tables.append(from_index(bench, collection))
    return tables
