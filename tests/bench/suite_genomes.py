"""Screening reads beside COBS and beside smems, and PCR beside seqkit amplicon."""

import random
from functools import partial
from pathlib import Path

from bench import Bench, Run, Table, take_turns
from genomes import Collection
from suite_matches import COMPLEMENT, ERROR_RATE, READ_LENGTH, READS, first_genomes, simulate_reads

TURNS = 2
PAIRS = 100
PEER_PAIRS, PEER_GENOMES = 2, 10  # seqkit would take hours on all, so its time is scaled from these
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
        "rlcst screen, both strands": [bench.rlcst, "screen", "-t", 1, bench.index(collection, "-b"), reads],
        "rlcst screen, one read": [bench.rlcst, "screen", "-t", 1, index, one_read],
    }
    if peer := bench.program("cobs"):
        theirs = cobs_index(bench, peer, collection)
        commands["cobs query"] = [peer, "query", "-T", 1, "-i", theirs, "-f", reads]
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
            strands = product, product.translate(COMPLEMENT)[::-1]
            primers = [bytearray(strand[:PRIMER_LENGTH]) for strand in strands]
            for primer in primers:
                for at in rng.sample(range(PRIMER_LENGTH), 2):
                    primer[at] = rng.choice(CODES[primer[at]])
            rows.append(b"p%d\t%s\t%s\n" % (len(rows), primers[0], primers[1]))
    return rows


def compare_seqkit(bench: Bench, collection: Collection, table: Table) -> None:
    rows, primers, few = primer_rows(collection), bench.scratch / "primers.tsv", bench.scratch / "few.tsv"
    primers.write_bytes(b"".join(rows))
    few.write_bytes(b"".join(rows[:PEER_PAIRS]))
    peer, index = bench.program("seqkit"), bench.index(collection)
    for budget in (0, 1):
        ours = bench.best(TURNS, bench.rlcst, "amplicons", "-t", 1, "-k", budget, index, primers)
        products = {tuple(line.split("\t")[:4]) for line in ours.text().splitlines()}
        scaled = None
        if peer:
            # With mismatches it takes codes for plain letters, and so finds only some of the products.
            files = collection.files[:PEER_GENOMES]
            theirs = bench.run(peer, "amplicon", "-j", 1, "-m", budget, "--bed", "-p", few, *files)
            scaled = theirs.seconds * PAIRS / PEER_PAIRS * len(collection.files) / len(files)
            found = {tuple(line.split("\t")[:4]) for line in theirs.text().splitlines()}
            short = {product for product in found if int(product[2]) - int(product[1]) <= 5000}
            bench.agree(f"products of seqkit alone, -k {budget}", short - products, set())
        ratio = scaled and scaled / ours.seconds
        table.add(collection.name, budget, len(products), ours.seconds, scaled, ratio)


def run(bench: Bench) -> list[Table]:
    reads = Table(
        f"{READS:,} reads of {READ_LENGTH} bases with {ERROR_RATE:.0%} errors; one thread, opening included",
        ["collection", "program", "s", "× the first", "peak MB"],
    )
    pcr = Table(
        f"{PAIRS} pairs of primers, on one thread, opening included; "
        f"seqkit is scaled from {PEER_PAIRS} pairs in {PEER_GENOMES} genomes",
        ["collection", "-k", "products", "rlcst s", "seqkit s", "× rlcst"],
    )
    for collection in bench.collections("pneumo"):
        compare_cobs(bench, first_genomes(bench, collection), reads)
        compare_smems(bench, collection, reads)
        compare_seqkit(bench, collection, pcr)
    return [reads, pcr]
