"""Maximal matches beside MUMmer 3 and 4, SMEMs beside ropebwt3 and Movi, and a plot of many matches."""

import random
from pathlib import Path

from bench import Bench, Run, Table
from genomes import Collection

THREADS = 2
REPEATS = 3
READS = 100_000
READ_LENGTH = 150
ERROR_RATE = 0.01
PEER_GENOMES = 100  # of pneumo, since the peers take long to index all of it
MOVI_TABLE_LETTERS = 12
COMPLEMENT = bytes.maketrans(b"ACGT", b"TGCA")

# Forward and reverse matches between the first two genomes, as both MUMmers count them.
KNOWN_COUNTS = {("saureus", "-mum"): (12_329, 735), ("saureus", "-maxmatch"): (18_120, 3_777)}

KINDS = ["-mum", "-maxmatch"]

# MUMmer 4.0.1 aborts with its sparse suffix array (-k 3), so that is not tried.
MUMMER_PEERS = [["mummer"], ["mummer4"], ["mummer4", "-qthreads", str(THREADS)]]

Match = tuple[str, ...]


def matches_of(run: Run) -> list[Match]:
    """Each match after its query and strand, sorted."""
    matches: list[Match] = []
    header: Match = ()
    for words in map(str.split, run.text().splitlines()):
        if words[0] == ">":
            header = (words[1], "-" if "Reverse" in words[2:] else "+")
        else:
            matches.append((*header, *words))
    return sorted(matches)


def compare_mummers(bench: Bench, collection: Collection, kind: str, table: Table) -> None:
    words: list[str | Path] = [kind, "-b", "-c", *collection.files[:2]]
    ours = bench.best(REPEATS, bench.rlcst, "mummer", "-t", THREADS, *words)
    runs = {"rlcst": ours}
    for name, *flags in MUMMER_PEERS:
        if peer := bench.program(name):
            runs[" ".join([name, *flags])] = bench.best(REPEATS, peer, *flags, *words)
    expected = matches_of(ours)
    for name, run in runs.items():
        matches = matches_of(run)
        counts = tuple(sum(match[1] == strand for match in matches) for strand in "+-")
        what = f"{name} {kind} on {collection.name}"
        bench.agree(what, expected, matches)
        if (collection.name, kind) in KNOWN_COUNTS and collection.is_known:
            bench.agree(f"counts of {what}", counts, KNOWN_COUNTS[collection.name, kind])
        table.add(collection.name, kind, name, run.seconds, run.seconds / ours.seconds, run.peak_mb, *counts)


def simulate_reads(bench: Bench, collection: Collection) -> Path:
    """From either strand of about ten genomes, with substitutions."""
    rng = random.Random(1)
    chosen = Collection(collection.name, collection.files[:: len(collection.files) // 10 + 1], bench.scratch)
    sources = [letters.upper() for _, letters in chosen.records() if len(letters) > READ_LENGTH]
    path = bench.scratch / f"{collection.name}.reads.fa"
    with path.open("wb") as file:
        for number in range(READS):
            source = rng.choice(sources)
            start = rng.randrange(len(source) - READ_LENGTH)
            read = bytearray(source[start : start + READ_LENGTH])
            at = -1
            while (at := at + 1 + int(rng.expovariate(ERROR_RATE))) < READ_LENGTH:
                read[at] = rng.choice(b"ACGT".replace(read[at : at + 1], b""))
            file.write(b">r%d\n%s\n" % (number, read.translate(COMPLEMENT)[::-1] if number % 2 else read))
    return path


def first_genomes(bench: Bench, collection: Collection) -> Collection:
    files = collection.files[:PEER_GENOMES]
    return Collection(f"{collection.name}-{len(files)}", files, bench.scratch)


def run_movi(bench: Bench, movi: Path, collection: Collection, reads: Path) -> dict[str, Run]:
    """Movi has no exact matching statistics, only lower bounds of them. It also takes N for A, so its answers
    are not compared."""
    index = bench.scratch / f"{collection.name}.movi"
    table = ["--ftab-k", str(MOVI_TABLE_LETTERS)]
    if not index.exists():
        bench.run(movi, "build", "--separators", "--fasta", collection.fasta(), "--index", index)
        bench.run(movi, "ftab", "--index", index, *table)
    query: list[str | Path | int] = [movi, "query", "--index", index, "--read", reads, "-t", THREADS]
    mems = ["--mem", "--min-mem-length", "19", *table]
    return {
        "movi --mem": bench.best(REPEATS, *query, *mems, "--stdout"),
        "movi --pml": bench.best(REPEATS, *query, "--pml", "--stdout"),
    }


def compare_smems(bench: Bench, collection: Collection, table: Table) -> None:
    reads, index = simulate_reads(bench, collection), bench.index(collection)
    ours = bench.best(REPEATS, bench.rlcst, "smems", "-t", THREADS, index, reads)
    runs = {"rlcst smems": ours}
    if peer := bench.program("ropebwt3"):
        theirs = bench.scratch / f"{collection.name}.fmd"
        if not theirs.exists():
            bench.run(peer, "build", f"-t{THREADS}", "-do", theirs, collection.fasta())
        runs["ropebwt3 mem"] = bench.best(REPEATS, peer, "mem", f"-t{THREADS}", "-l19", theirs, reads)
        bench.agree(f"SMEMs on {collection.name}", ours.text(), runs["ropebwt3 mem"].text())
    if peer := bench.program("movi"):
        runs |= run_movi(bench, peer, collection, reads)
    runs["rlcst smems, the reads 5 times"] = bench.run(
        bench.rlcst, "smems", "-t", THREADS, index, *[reads] * 5
    )
    for name, indexed in {"": index, ", both strands": bench.index(collection, "--both-strands")}.items():
        words: list[str | Path | int] = ["-t", THREADS, indexed, reads]
        runs[f"rlcst ms --lengths{name}"] = bench.best(REPEATS, bench.rlcst, "ms", "--lengths", *words)
    runs["rlcst smems, both strands"] = bench.best(REPEATS, bench.rlcst, "smems", *words)
    for name, run in runs.items():
        table.add(
            collection.name,
            name,
            run.seconds,
            run.seconds / ours.seconds,
            run.peak_mb,
            run.text().count("\n"),
        )


def plot_many_matches(bench: Bench, collection: Collection, table: Table) -> None:
    paf = bench.run(bench.rlcst, "mummer", "-maxmatch", "-b", "-l", 13, "--paf", *collection.files[:2])
    run = bench.run(bench.rlcst, "plot", paf.output)
    table.add(
        collection.name, paf.text().count("\n"), run.seconds, run.peak_mb, run.output.stat().st_size / 1e3
    )


def run(bench: Bench) -> list[Table]:
    pairs = Table(
        f"mummer -b -c on the first two genomes, from FASTA; rlcst on {THREADS} threads",
        ["collection", "kind", "program", "s", "× rlcst", "peak MB", "forward", "reverse"],
    )
    plots = Table(
        "A dot plot of all maximal matches of 13 letters or more, from PAF",
        ["collection", "matches", "s", "peak MB", "SVG kB"],
    )
    for collection in bench.collections("saureus"):
        if len(collection.files) >= 2:
            for kind in KINDS:
                compare_mummers(bench, collection, kind, pairs)
            plot_many_matches(bench, collection, plots)
    reads = Table(
        f"{READS:,} reads of {READ_LENGTH} bases with {ERROR_RATE:.0%} errors, on {THREADS} threads",
        ["collection", "program", "s", "× rlcst smems", "peak MB", "lines"],
    )
    for collection in bench.collections("haplo100"):
        compare_smems(bench, collection, reads)
    for collection in bench.collections("pneumo") if not bench.chosen else ():
        compare_smems(bench, first_genomes(bench, collection), reads)
    return [pairs, reads, plots]
