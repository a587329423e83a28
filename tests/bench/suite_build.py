"""Construction: time and peak memory beside ropebwt3, PFP-CST, SDSL's cst_sct3 and the --baseline, with each
of rlcst's front ends, and within tight budgets. Every index is checked against its files.

pneumo, and haplo5k, which passes 2^32 symbols, are built only when they are asked for with --collection.
"""

import filecmp
import re
from pathlib import Path

from bench import Bench, Run, Table
from genomes import Collection

MOST_TREE_PEER_SYMBOLS = 200_000_000  # and the most that rlcst is made to sort whole
MOST_ROPEBWT_SYMBOLS = 2_000_000_000  # its default batch takes about 5 bytes a symbol
MOST_REBUILT_SYMBOLS = 2_000_000_000
# Bytes a run, and the least in MiB. pneumo gets 300M, and 64M, within which it is sorted on disk.
BUDGETS = [(33.7, 48), (7.2, 24)]


def build_command(bench: Bench, collection: Collection, index: Path, *flags: str) -> list[str | Path]:
    return [bench.rlcst, "build", "-t2", *flags, "-o", index, "--list", collection.file_list()]


def build_again(bench: Bench, collection: Collection, index: Path, *flags: str) -> Run:
    """Builds in another way, which must give the same bytes."""
    twin = bench.scratch / "twin.rlcst"
    done = bench.run(*build_command(bench, collection, twin, *flags))
    bench.agree(f"{collection.name}: same index with {flags}", filecmp.cmp(index, twin, shallow=False), True)
    return done


def build_within_budget(bench: Bench, collection: Collection, index: Path, limit: int) -> Run:
    done = build_again(bench, collection, index, f"--max-memory={limit}M", f"--tmp-dir={bench.scratch}")
    bench.agree(f"{collection.name}: peak within {limit}M", done.peak_mb * 1e6 <= limit << 20, True)
    return done


def build_ropebwt(bench: Bench, collection: Collection, ropebwt: Path, stats: dict[str, str]) -> Run:
    """It builds only the BWT. It is given one file, since it builds several one by one and merges them."""
    built = bench.scratch / f"{collection.name}.forward.fmd"
    done = bench.run(ropebwt, "build", "-R", "-t2", "-do", built, collection.fasta())
    if stats["segments"] == stats["records"]:  # it keeps N as a letter
        symbols = re.findall(r"(\d+) symbols", bench.run(ropebwt, "stat", built).text())
        bench.agree(f"{collection.name}: symbols in ropebwt3", [stats["symbols"]], symbols)
    return done


def build_baseline(baseline: Bench, collection: Collection, stats: dict[str, str]) -> Run:
    """Another version may store its index in another way, but must find the same text and runs."""
    index = baseline.scratch / f"{collection.name}.rlcst"
    done = baseline.run(*build_command(baseline, collection, index))
    theirs = baseline.run(baseline.rlcst, "stats", index).facts()
    for key in ("symbols", "runs"):
        baseline.agree(f"{collection.name}: {key} in the baseline", stats[key], theirs[key])
    return done


def build_peers(bench: Bench, collection: Collection, stats: dict[str, str]) -> dict[str, Run]:
    peers = {}
    if baseline := bench.baseline:
        peers["baseline -t2"] = build_baseline(baseline, collection, stats)
    if int(stats["symbols"]) <= MOST_ROPEBWT_SYMBOLS and (ropebwt := bench.program("ropebwt3")):
        peers["ropebwt3 -R -t2 (BWT only)"] = build_ropebwt(bench, collection, ropebwt, stats)
    if int(stats["symbols"]) <= MOST_TREE_PEER_SYMBOLS:
        if pfp := bench.program("pfp-cst"):
            peers["PFP-CST"] = bench.run(pfp, collection.text())
        if sdsl := bench.program("sdsl_tree"):
            peers["SDSL cst_sct3"] = bench.run(sdsl, "sct3", collection.text(), -1)
    return peers


def other_ways(bench: Bench, collection: Collection, index: Path, stats: dict[str, str]) -> dict[str, Run]:
    ways = {"rlcst -t1": build_again(bench, collection, index, "-t1")}
    for bytes_per_run, least in BUDGETS:
        limit = max(int(int(stats["runs"]) * bytes_per_run) >> 20, least)
        ways[f"rlcst -t2 --max-memory {limit}M"] = build_within_budget(bench, collection, index, limit)
    if int(stats["symbols"]) <= MOST_TREE_PEER_SYMBOLS:
        ways["rlcst -t2 --front-end sort"] = build_again(bench, collection, index, "--front-end=sort")
    return ways


def run(bench: Bench) -> list[Table]:
    builds = Table("Building", ["collection", "program", "seconds", "times rlcst's", "peak MB"])
    checked = ["records", "rows", "rows_past_2^32", "occurrences"]
    checks = Table(
        "The indexes, and what was checked against their files",
        ["collection", "n", "r", "bits per symbol", *(key.replace("_", " ") for key in checked)],
    )
    for collection in bench.collections("saureus", "haplo100", "haplo1k"):
        index = bench.scratch / f"{collection.name}.rlcst"
        ours = bench.run(*build_command(bench, collection, index))
        stats = bench.run(bench.rlcst, "stats", index).facts()
        symbols = int(stats["symbols"])
        others = other_ways(bench, collection, index, stats) if symbols <= MOST_REBUILT_SYMBOLS else {}
        for name, done in ({"rlcst -t2": ours} | others | build_peers(bench, collection, stats)).items():
            builds.add(collection.name, name, done.seconds, done.seconds / ours.seconds, done.peak_mb)
        facts = bench.run(bench.build / "tests/bench/bench_check", index, *collection.files).facts()
        size = 8 * int(stats["bytes"]) / symbols
        checks.add(collection.name, symbols, int(stats["runs"]), size, *(int(facts[key]) for key in checked))
    return [builds, checks]
