"""Every kind of index side by side, and the kind fm beside SDSL's csa_wt<wt_huff<>>.

Builds use all cores, and queries one thread, in CPU time unless a peer is beside them.
Patterns are random substrings of the collection.
"""

from functools import partial
from pathlib import Path

from bench import Bench, Run, Table, take_turns
from genomes import Collection
from suite_search import best_timings, draw, nanoseconds, time_task, time_task_on_cpu, timing_of

KINDS = ["tree", "runs", "lz", "cdawg", "fm"]
LZ_VARIANTS = ["light", "bidirectional", "full"]
LZ_COLLECTIONS = ["saureus", "sars2", "haplo100"]
LZ_SKIPS = [0, 32]
LZ_LENGTHS = [12, 1_000]
LENGTH, COUNTED = 32, 10_000
OCCURRENCES = 200_000  # about as many are located for each figure
SHORT_LENGTHS = [2, 4, 8, 12, 16]
SHORT_COLLECTIONS = ["haplo100", "human-c4"]  # one pattern of two letters occurs n / 16 times, so not all
PEER_COLLECTION = "saureus"


def build(bench: Bench, collection: Collection, kind: str) -> tuple[Path, Run]:
    """`kind` may go on with the name of a variant."""
    flags = [f"{flag}={word}" for flag, word in zip(("--kind", "--lz-variant"), kind.split(", "))]
    path = bench.scratch / "".join([collection.name, *flags, ".rlcst"])
    return path, bench.run(bench.rlcst, "build", *flags, "-o", path, "--list", collection.file_list())


def draw_to_locate(bench: Bench, index: Path, length: int) -> tuple[Path, int]:
    """Enough patterns for about OCCURRENCES, and their number."""
    trial = 100
    total = time_task(bench, index, "count", draw(bench, index, length, trial)).total
    count = max(1, min(COUNTED * LENGTH // max(length, LENGTH), OCCURRENCES * trial // total))
    return draw(bench, index, length, count), count


def time_locate(bench: Bench, indexes: list[Path], length: int) -> tuple[int, list[float | None]]:
    """The occurrences of a pattern, and each index's ns for one."""
    patterns, count = draw_to_locate(bench, indexes[0], length)
    timers = [partial(time_task_on_cpu, bench, index, "locate", patterns) for index in indexes]
    timings = best_timings(timers, 2)
    total = next(timing.total for timing in timings if timing)
    return total // count, nanoseconds(bench, f"{indexes[0].name}: locate", timings, total)


def add_kinds(
    bench: Bench, name: str, builds: dict[str, tuple[Path, Run]], symbols: int, table: Table
) -> None:
    indexes = [index for index, _ in builds.values()]
    patterns = draw(bench, indexes[0], LENGTH, COUNTED)
    timings = best_timings([partial(time_task_on_cpu, bench, index, "count", patterns) for index in indexes])
    counts = nanoseconds(bench, f"{name}: count", timings, LENGTH * COUNTED)
    _, locates = time_locate(bench, indexes, LENGTH)
    for kind, (index, built), count, locate in zip(builds, builds.values(), counts, locates):
        size, extracted = index.stat().st_size, time_task_on_cpu(bench, index, "extract")
        speed = extracted.total / extracted.seconds / 1e6
        table.add(
            name, kind, size / 1e6, 8 * size / symbols, built.seconds, built.peak_mb, count, locate, speed
        )


def add_lz_variants(bench: Bench, collection: Collection, table: Table) -> None:
    for skip in LZ_SKIPS:
        flags = [("--kind=lz", f"--lz-variant={variant}", f"--lz-skip={skip}") for variant in LZ_VARIANTS]
        indexes = [bench.index(collection, *own) for own in flags]
        times = [time_locate(bench, indexes, length)[1] for length in LZ_LENGTHS]
        for variant, index, *row in zip(LZ_VARIANTS, indexes, *times):
            table.add(collection.name, skip, variant, index.stat().st_size / 1e6, *row)


def add_sdsl(bench: Bench, collection: Collection, fm: Path, symbols: int, table: Table) -> None:
    sdsl = bench.program("sdsl_fm")
    if not sdsl:
        return
    patterns = draw(bench, fm, LENGTH, COUNTED)
    tasks = ("count", "locate")
    commands: dict[str, list[str | Path]] = {
        task: [bench.build / "tests/bench/bench_search", fm, task] for task in tasks
    }
    commands["SDSL"] = [sdsl, collection.text()]
    runs = take_turns({name: partial(bench.run, *words, patterns) for name, words in commands.items()}, 3)
    columns: list[list[float | None]] = [
        [8 * size / symbols for size in (fm.stat().st_size, int(runs["SDSL"][0].facts()["bytes"]))]
    ]
    for task in tasks:
        own = min(timing_of(done) for done in runs[task])
        peer = min(timing_of(done, f"{task}.") for done in runs["SDSL"])
        units = LENGTH * COUNTED if task == "count" else own.total
        columns.append(nanoseconds(bench, f"{collection.name}: SDSL's {task}", [own, peer], units))
    for name, *row in zip(("fm", "SDSL `csa_wt<wt_huff<>>`"), *columns):
        table.add(collection.name, name, *row)


def run(bench: Bench) -> list[Table]:
    queries = ["count, ns per letter", "locate, ns per occurrence"]
    kinds = Table(
        f"The kinds of index, with patterns of {LENGTH} letters",
        ["collection", "kind", "MB", "bits per symbol", "build, s", "build, MB", *queries, "extract, MB/s"],
    )
    short = Table(
        "Short patterns: ns per located occurrence", ["collection", "m", "occurrences per pattern", *KINDS]
    )
    variants = Table(
        "The variants of lz: ns per located occurrence of a pattern of m letters",
        ["collection", "skip", "variant", "MB", *(f"m = {length:,}" for length in LZ_LENGTHS)],
    )
    peer = Table("The kind fm beside SDSL", ["collection", "index", "bits per symbol", *queries])
    for collection in bench.collections("saureus", "sars2", "haplo100", "haplo1k"):
        others = [f"lz, {variant}" for variant in LZ_VARIANTS[1:] if collection.name in LZ_COLLECTIONS]
        builds = {kind: build(bench, collection, kind) for kind in KINDS + others}
        indexes = [builds[kind][0] for kind in KINDS]
        symbols = int(bench.run(bench.rlcst, "stats", indexes[0]).facts()["symbols"])
        add_kinds(bench, collection.name, builds, symbols, kinds)
        for length in SHORT_LENGTHS if collection.name in SHORT_COLLECTIONS else []:
            occurrences, times = time_locate(bench, indexes, length)
            short.add(collection.name, length, occurrences, *times)
        if others:
            add_lz_variants(bench, collection, variants)
        if collection.name == PEER_COLLECTION:
            add_sdsl(bench, collection, indexes[KINDS.index("fm")], symbols, peer)
    return [table for table in (kinds, short, variants, peer) if table.rows]
