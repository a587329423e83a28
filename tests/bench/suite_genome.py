"""One simulated genome in 24 records, with repeats, satellites and gaps: a full tree within a budget in
proportion to its length, the check of that tree, and the MUMs of a mutated copy of its last record.

`--collection genomeN` sets the length to N Mbp. genome3100 has over 2^31 runs and gets 12G, and needs about
25 GB in the scratch folder.
"""

import re

from bench import Bench, Table

HUMAN_MBP = 3100
HUMAN_BUDGET_MB = 12 << 10
COPIED_RECORD = 24
LEAST_COVERED = 0.9  # of the copy, by its MUMs; the rest are satellites, duplications and gaps


def measure(bench: Bench, mbp: int, table: Table) -> None:
    programs = bench.build / "tests" / "bench"
    genome = bench.run(programs / "bench_genome", mbp * 10**6).output
    copy = bench.run(programs / "bench_genome", mbp * 10**6, COPIED_RECORD).output
    index = bench.scratch / f"genome{mbp}.rlcst"
    budget = HUMAN_BUDGET_MB * mbp // HUMAN_MBP
    limits = [f"--max-memory={budget}M", f"--tmp-dir={bench.scratch}"]
    build = bench.run(bench.rlcst, "build", "-t2", *limits, "-o", index, genome)
    bench.agree(f"genome{mbp}: peak within {budget}M", build.peak_mb * 1e6 <= budget << 20, True)
    stats = bench.run(bench.rlcst, "stats", index).facts()
    checked = bench.run(programs / "bench_check", index, genome).facts()
    mums = bench.run(bench.rlcst, "mummer", "-t2", "-mum", "-l", 50, index, copy)
    # A MUM of the copy with its own record starts at the same place in both.
    own = re.findall(rf"chr{COPIED_RECORD} +(\d+) +\1 +(\d+)", mums.text())
    letters = sum(map(len, copy.read_bytes().splitlines()[1:]))
    covered = sum(int(length) for _, length in own) / letters
    bench.agree(f"genome{mbp}: MUMs cover the copy", LEAST_COVERED < covered < 1, True)
    symbols = int(stats["symbols"])
    sizes = (symbols, int(stats["runs"]), 8 * int(stats["bytes"]) / symbols, f"{budget}M")
    table.add(*sizes, build.seconds, build.peak_mb, int(checked["rows_past_2^31"]), len(own), mums.seconds)


def run(bench: Bench) -> list[Table]:
    costs = ["build seconds", "peak MB", "rows checked past 2^31", "MUMs", "mummer seconds"]
    table = Table("One simulated genome", ["n", "r", "bits per symbol", "budget", *costs])
    for name in bench.chosen or ["genome50"]:
        if length := re.fullmatch(r"genome(\d+)", name):
            measure(bench, int(length[1]), table)
    return [table]
