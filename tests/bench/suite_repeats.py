"""Repeats and multi-MUMs from FASTA, beside repeat-match, GenomeTools and Mumemto, and from an index."""

from collections import Counter
from pathlib import Path

from bench import Bench, Run, Table
from genomes import Collection

THREADS = 2

# Maximal repeats of any length and of 20 or more, counted on plain suffix and LCP arrays.
KNOWN_REPEATS = {
    "saureus": (2_548_399, 97_442),
    "sars2": (1_512_217, 1_457_529),
    "haplo100": (623_360, 51_619),
}
KNOWN_MUMS = {"saureus": 26_391, "haplo100": 4_557}


def results(run: Run) -> list[str]:
    return [line for line in run.text().splitlines() if not line.startswith("#")]


def add_row(table: Table, job: str, found: int, ours: Run, peer: str, theirs: list[Run]) -> None:
    """A peer may take several processes, one after the other, and none if it is absent."""
    seconds = sum(run.seconds for run in theirs)
    peak = max((run.peak_mb for run in theirs), default=0.0)
    beside = (peer, seconds, peak, seconds / ours.seconds) if theirs else (None,) * 4
    table.add(job, found, ours.seconds, ours.peak_mb, *beside)


def repeat_match(bench: Bench, table: Table, collection: Collection) -> None:
    peer, genome = bench.program("repeat-match"), collection.files[0]
    for flags in (["-f", "-n", "20"], ["-n", "20"]):
        job = f"repeat-match {' '.join(flags)}, first genome of {collection.name}"
        ours = bench.best(2, bench.rlcst, "repeat-match", "--threads", THREADS, *flags, genome)
        theirs = [bench.run(peer, *flags, genome)] if peer else []
        for run in theirs:
            bench.agree(job, sorted(results(ours)), sorted(results(run)))
        add_row(table, job, len(results(ours)) - 2, ours, "MUMmer", theirs)


def maximal_pairs(bench: Bench, table: Table, collection: Collection) -> None:
    job = f"maximal pairs, {collection.name}"
    ours = bench.best(2, bench.rlcst, "repeats", "--pairs", "-t", THREADS, *collection.files)
    theirs = []
    if gt := bench.program("gt"):
        tables = ["-dna", "-tis", "-suf", "-lcp", "-ssp", "-indexname", "pairs"]
        theirs.append(bench.run(gt, "suffixerator", *tables, "-db", *collection.files))
        theirs.append(bench.run(gt, "repfind", "-f", "-l", 20, "-ii", "pairs"))
        our_pairs = Counter((row[0], row[2], row[4]) for row in map(str.split, results(ours)))
        their_pairs = Counter((row[0], row[2], row[6]) for row in map(str.split, results(theirs[1])))
        bench.agree(job, our_pairs, their_pairs)
    add_row(table, job, len(results(ours)), ours, "GenomeTools", theirs)


def away_from_ends(mums: list[str], lengths: Path) -> set[str]:
    """Mumemto can run a match through the end of a genome, so those that touch one are not compared."""
    totals = [int(row[2]) for row in map(str.split, lengths.read_text().splitlines()) if row[1] == "*"]

    def is_inside(line: str) -> bool:
        length, offsets, _ = line.split("\t")
        starts = map(int, offsets.split(","))
        return all(0 < start < total - int(length) for start, total in zip(starts, totals))

    return set(filter(is_inside, mums))


def is_plain(collection: Collection) -> bool:
    """Mumemto joins contigs and lets N match N. The latter cannot matter if some genome has no N."""
    plain = [not letters.translate(None, b"ACGTacgt") for _, letters in collection.records()]
    return any(plain) and len(plain) == len(collection.files)


def multi_mums(bench: Bench, table: Table, collection: Collection) -> None:
    job, lengths = f"multi-MUMs, {collection.name}", bench.scratch / "rlcst.lengths"
    ours = bench.best(2, bench.rlcst, "mums", "-t", THREADS, "--lengths", lengths, *collection.files)
    mums = results(ours)
    theirs = []
    if mumemto := bench.program("mumemto"):
        theirs.append(bench.run(mumemto, "-o", bench.scratch / "mumemto", *collection.files))
    if collection.name in KNOWN_MUMS and collection.is_known:
        bench.agree(job, len(mums), KNOWN_MUMS[collection.name])
    if theirs and is_plain(collection):
        their_mums = (bench.scratch / "mumemto.mums").read_text().splitlines()
        bench.agree(job, away_from_ends(mums, lengths), away_from_ends(their_mums, lengths))
    add_row(table, job, len(mums), ours, "Mumemto", theirs)


def from_index(bench: Bench, table: Table, collection: Collection) -> None:
    index = bench.index(collection)
    cells: list[int | float] = []
    for case, length in enumerate((1, 20)):
        run = bench.best(2, bench.rlcst, "repeats", "-t", 1, "-l", length, index)
        count = len(results(run))
        if collection.is_known:
            bench.agree(f"repeats of {collection.name}", count, KNOWN_REPEATS[collection.name][case])
        cells += [count, run.seconds * 1e6 / max(count, 1)]
    mums = bench.run(bench.rlcst, "mums", "-t", THREADS, index)
    if collection.name in KNOWN_MUMS and collection.is_known:
        bench.agree(
            f"multi-MUMs of indexed {collection.name}", len(results(mums)), KNOWN_MUMS[collection.name]
        )
    table.add(collection.name, *cells, len(results(mums)), mums.seconds)


def mums_by_strands(bench: Bench, table: Table, collection: Collection) -> None:
    indexes = bench.index(collection), bench.index(collection, "-b")
    one, both = (bench.run(bench.rlcst, "mums", "-t", 1, index) for index in indexes)
    bench.agree(f"multi-MUMs of {collection.name} from one strand and from both", results(one), results(both))
    table.add(collection.name, len(results(one)), one.seconds, both.seconds)


def run(bench: Bench) -> list[Table]:
    whole = Table(
        f"From FASTA, whole process, rlcst on {THREADS} threads",
        ["job", "results", "rlcst s", "rlcst MB", "peer", "peer s", "peer MB", "times faster"],
    )
    for collection in bench.collections("saureus"):
        repeat_match(bench, whole, collection)
        maximal_pairs(bench, whole, collection)
    for collection in bench.collections("saureus", "haplo100"):
        multi_mums(bench, whole, collection)
    stored = Table(
        f"From a default index, whole process: maximal repeats on 1 thread, multi-MUMs on {THREADS}",
        ["collection", "repeats", "µs each", "of 20 or more", "µs each", "multi-MUMs", "s"],
    )
    for collection in bench.collections("saureus", "sars2", "haplo100", "haplo1k"):
        from_index(bench, stored, collection)
    strands = Table(
        "Strict multi-MUMs from a stored tree, whole process on 1 thread",
        ["collection", "multi-MUMs", "one strand, s", "both strands, s"],
    )
    for collection in bench.collections("sars2", "haplo100", "pneumo"):
        mums_by_strands(bench, strands, collection)
    return [whole, stored, strands]
