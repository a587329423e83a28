"""Screening reads beside COBS and beside smems, and PCR beside seqkit amplicon."""

import random
from functools import partial
from pathlib import Path

from bench import Bench, Run, Table, take_turns
from genomes import Collection
from suite_matches import COMPLEMENT, ERROR_RATE, READ_LENGTH, READS, simulate_reads

TURNS = 2
COBS_GENOMES = 100
PAIRS = 100
PEER_PAIRS = 2  # seqkit reads all the files for each pair, so a few are timed
PRIMER_LENGTH = 20
CODES = {ord("A"): b"RMW", ord("C"): b"YMS", ord("G"): b"RKS", ord("T"): b"YKW"}

Command = list[str | Path | int]


def fastest(bench: Bench, commands: dict[str, Command]) -> dict[str, Run]:
    turns = take_turns({name: partial(bench.run, *words) for name, words in commands.items()}, TURNS)
    return {name: min(runs, key=lambda run: run.seconds) for name, runs in turns.items()}


def add_runs(table: Table, collection: Collection, runs: dict[str, Run]) -> None:
    first = next(iter(runs.values()))
    for name, run in runs.items():
        table.add(collection.name, name, run.seconds, run.seconds / first.seconds, run.peak_mb)


def cobs_index(bench: Bench, peer: Path, collection: Collection) -> Path:
    index, folder = (bench.scratch / f"{collection.name}.{end}" for end in ("cobs_classic", "documents"))
    if not index.exists():
        folder.mkdir(exist_ok=True)
        for path in collection.files:
            (folder / path.name).unlink(missing_ok=True)
            (folder / path.name).symlink_to(path)
        bench.run(peer, "classic-construct", "--clobber", folder, index)
    return index


def cobs_pairs(run: Run) -> set[tuple[str, str]]:
    pairs, read = set(), ""
    for line in run.text().splitlines():
        name = line.partition("\t")[0]
        if name.startswith("*"):
            read = name[1:]
        else:
            pairs.add((read, name))
    return pairs


def compare_cobs(bench: Bench, collection: Collection, table: Table) -> None:
    reads, index = simulate_reads(bench, collection), bench.index(collection)
    one_read = bench.scratch / "one-read.fa"
    one_read.write_bytes(b">r\n" + b"ACGGT" * (READ_LENGTH // 5) + b"\n")
    commands: dict[str, Command] = {
        "rlcst screen": [bench.rlcst, "screen", "-t", 1, index, reads],
        "rlcst screen, one read": [bench.rlcst, "screen", "-t", 1, index, one_read],
    }
    if peer := bench.program("cobs"):
        commands["cobs query"] = [peer, "query", "-T", 1, "-i", cobs_index(bench, peer, collection), "-f", reads]
    runs = fastest(bench, commands)
    add_runs(table, collection, runs)
    if peer:
        # A Bloom filter errs only one way. COBS counts a read's N in its total, so such reads are left out.
        rows = (line.split("\t") for line in runs["rlcst screen"].text().splitlines())
        ours = {(read, genome) for read, genome, _, total in rows if int(total) == READ_LENGTH - 30}
        bench.agree(f"what COBS misses on {collection.name}", ours - cobs_pairs(runs["cobs query"]), set())


def compare_smems(bench: Bench, collection: Collection, table: Table) -> None:
    rest: Command = ["-t", 1, bench.index(collection), simulate_reads(bench, collection)]
    commands = {
        f"rlcst {name}": [bench.rlcst, *name.split(), *rest]
        for name in ("smems", "screen --summary", "screen --summary --min-fraction 0")
    }
    add_runs(table, collection, fastest(bench, commands))


def primer_rows(collection: Collection) -> list[bytes]:
    """Around products of 200 to 1,500 bases in the first genome, with two codes in each primer."""
    rng = random.Random(1)
    first = Collection(collection.name, collection.files[:1], collection.scratch)
    sources = [letters.upper() for _, letters in first.records() if len(letters) > 2000]
    rows: list[bytes] = []
    while len(rows) < PAIRS:
        source = rng.choice(sources)
        start = rng.randrange(len(source) - 1500)
        product = source[start : start + rng.randint(200, 1500)]
        if set(product) <= set(CODES):
            primers = [bytearray(strand[:PRIMER_LENGTH]) for strand in (product, product.translate(COMPLEMENT)[::-1])]
            for primer in primers:
                for at in rng.sample(range(PRIMER_LENGTH), 2):
                    primer[at] = rng.choice(CODES[primer[at]])
            rows.append(b"p%d\t%s\t%s\n" % (len(rows), *primers))
    return rows


def compare_seqkit(bench: Bench, collection: Collection, table: Table) -> None:
    rows, primers, few = primer_rows(collection), bench.scratch / "primers.tsv", bench.scratch / "few.tsv"
    primers.write_bytes(b"".join(rows))
    few.write_bytes(b"".join(rows[:PEER_PAIRS]))
    peer = bench.program("seqkit")
    for budget in (0, 1):
        ours = bench.best(TURNS, bench.rlcst, "amplicons", "-t", 1, "-k", budget, bench.index(collection), primers)
        products = {tuple(line.split("\t")[:4]) for line in ours.text().splitlines()}
        scaled = None
        if peer:
            # It takes no degenerate primer together with mismatches, so there the codes merely count as such.
            theirs = bench.run(peer, "amplicon", "-j", 1, "-m", budget, "--bed", "-p", few, *collection.files)
            scaled = theirs.seconds * PAIRS / PEER_PAIRS
            found = {tuple(line.split("\t")[:4]) for line in theirs.text().splitlines()}
            short = {product for product in found if int(product[2]) - int(product[1]) <= 5000}
            bench.agree(f"products of seqkit alone, -k {budget}", short - products, set())
        table.add(collection.name, budget, len(products), ours.seconds, scaled, scaled and scaled / ours.seconds)


def run(bench: Bench) -> list[Table]:
    reads = Table(
        f"{READS:,} reads of {READ_LENGTH} bases with {ERROR_RATE:.0%} errors, on one thread, opening included",
        ["collection", "program", "s", "× the first", "peak MB"],
    )
    pcr = Table(
        f"{PAIRS} pairs of primers, on one thread, opening included; seqkit is scaled from {PEER_PAIRS} pairs",
        ["collection", "-k", "products", "rlcst s", "seqkit s", "× rlcst"],
    )
    for collection in bench.collections("pneumo"):
        files = collection.files[:COBS_GENOMES]
        compare_cobs(bench, Collection(f"{collection.name}-{len(files)}", files, bench.scratch), reads)
        compare_smems(bench, collection, reads)
        compare_seqkit(bench, collection, pcr)
    return [reads, pcr]
