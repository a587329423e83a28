"""Count, locate, mismatches and extraction beside Move-r and br-index, on one thread.

The peers are taken from PATH: move-r-build, move-r-count and move-r-locate; bri-build and bri-seedex. Each
time is the best of a few processes, every one of which meets its patterns for the first time. The programs
that are compared take turns.
"""

import re
import shutil
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from bench import Bench, Run, Table, take_turns
from genomes import Collection

TURNS = 5
LETTERS = 3_200_000  # in each set of patterns to count
LENGTHS = [32, 100, 1_000, 10_000, 100_000]
LOCATED = {8: 1_000, 32: 10_000}  # patterns of each length
SEEDS, SEED_LENGTH, SEED_CORE, SEED_MISMATCHES = 1_000, 32, 10, 2
MOST_BR_INDEX_SYMBOLS = 200_000_000  # its build takes 16 bytes a symbol


@dataclass(order=True)
class Timing:
    seconds: float
    total: int  # occurrences, or letters extracted


Timer = Callable[[], Timing]


def best_timings(timers: Sequence[Timer | None], turns: int = TURNS) -> list[Timing | None]:
    """The best of each; None stands for an absent peer."""
    timings = take_turns({timer: timer for timer in timers if timer}, turns)
    return [min(timings[timer]) if timer else None for timer in timers]


def draw(bench: Bench, index: Path, length: int, count: int) -> Path:
    """Random substrings of the collection, in the format that the peers read."""
    return bench.run(bench.build / "tests/bench/bench_search", index, "draw", length, count).output


def timing_of(done: Run, prefix: str = "") -> Timing:
    facts = done.facts()
    return Timing(float(facts[f"{prefix}seconds"]), int(facts[f"{prefix}total"]))


def time_task(bench: Bench, index: Path, *task: str | Path | int) -> Timing:
    """A task of bench_search, in an index of any kind."""
    return timing_of(bench.run(bench.build / "tests/bench/bench_search", index, *task))


def time_task_on_cpu(bench: Bench, index: Path, *task: str | Path | int) -> Timing:
    """In CPU time, which other load disturbs less. It suits the figures that have no peer beside them."""
    facts = bench.run(bench.build / "tests/bench/bench_search", index, *task).facts()
    return Timing(float(facts["cpu_seconds"]), int(facts["total"]))


def move_r_index(bench: Bench, collection: Collection) -> Path | None:
    path = bench.scratch / f"{collection.name}.move-r"
    builder = bench.program("move-r-build")
    if builder and not path.exists():
        copy = shutil.copy(collection.text(), bench.scratch / "move-r-input")  # which the builder rewrites
        # Its default construction needs Big-BWT, and without it writes an index that finds nothing.
        bench.run(builder, "-c", "sa", "-p", 1, "-o", path.with_suffix(""), copy)
        Path(copy).unlink()
    return path if builder else None


def time_move_r(bench: Bench, index: Path, task: str, patterns: Path) -> Timing:
    report = bench.scratch / "move-r.results"
    report.write_text("")
    bench.run(f"move-r-{task}", "-m", report, "text", index, patterns)
    facts = dict(re.findall(r"(\w+)=(\S+)", report.read_text()))
    return Timing(int(facts[f"time_{task}"]) / 1e9, int(facts["num_occurrences"]))


def br_index(bench: Bench, collection: Collection) -> Path | None:
    path = bench.scratch / f"{collection.name}.bri"
    builder = bench.program("bri-build")
    if not builder or collection.text().stat().st_size > MOST_BR_INDEX_SYMBOLS:
        return None
    if not path.exists():
        bench.run(builder, "-divsufsort", "-o", path.with_suffix(""), collection.text())
    return path


def time_br_index(bench: Bench, index: Path, patterns: Path) -> Timing:
    left = (SEED_LENGTH - SEED_CORE) // 2
    text = bench.run("bri-seedex", "-m", SEED_MISMATCHES, index, patterns, left, SEED_CORE).text()
    microseconds = re.findall(r"Total time\s*: (\d+) microseconds", text)[0]
    return Timing(int(microseconds) / 1e6, int(re.findall(r"occt = (\d+)", text)[0]))


def nanoseconds(bench: Bench, what: str, timings: list[Timing | None], units: int) -> list[float | None]:
    """For each unit of work. The totals must agree."""
    totals = [timing.total for timing in timings if timing]
    bench.agree(what, min(totals), max(totals))
    return [timing.seconds * 1e9 / units if timing else None for timing in timings]


def add_counts(bench: Bench, collection: Collection, move_r: Path | None, table: Table) -> None:
    tree, runs = bench.index(collection), bench.index(collection, "--kind=runs")
    longest = max(
        len(letters) for _, letters in Collection("", collection.files[:1], bench.scratch).records()
    )
    for length in (length for length in LENGTHS if 3 * length < longest):
        patterns = draw(bench, tree, length, LETTERS // length)
        ours = [
            partial(time_task, bench, index, task, patterns)
            for index in (tree, runs)
            for task in ("count", "batch")
        ]
        timings = best_timings(
            [*ours, partial(time_move_r, bench, move_r, "count", patterns) if move_r else None]
        )
        table.add(collection.name, length, *nanoseconds(bench, f"{collection.name}: count", timings, LETTERS))


def add_locates(bench: Bench, collection: Collection, move_r: Path | None, table: Table) -> None:
    tree, runs = bench.index(collection), bench.index(collection, "--kind=runs")
    for length, count in LOCATED.items():
        patterns = draw(bench, tree, length, count)
        ours = [partial(time_task, bench, index, "locate", patterns) for index in (tree, runs)]
        timings = best_timings(
            [*ours, partial(time_move_r, bench, move_r, "locate", patterns) if move_r else None]
        )
        total = next(timing.total for timing in timings if timing)
        table.add(
            collection.name,
            length,
            total // count,
            *nanoseconds(bench, f"{collection.name}: locate", timings, total),
        )


def add_mismatches(bench: Bench, collection: Collection, table: Table) -> None:
    plain = bench.index(collection)
    tree = bench.index(collection, "--bidirectional")
    indexes = [tree, bench.index(collection, "--kind=runs", "--bidirectional"), plain]
    patterns = draw(bench, plain, SEED_LENGTH, SEEDS)
    peer = br_index(bench, collection)
    for mismatches, core in ((SEED_MISMATCHES, SEED_CORE), (1, 0), (2, 0), (3, 0)):
        ours = [partial(time_task, bench, index, "hits", patterns, mismatches, core) for index in indexes]
        timings = best_timings(
            [*ours, partial(time_br_index, bench, peer, patterns) if peer and core else None]
        )
        microseconds = nanoseconds(bench, f"{collection.name}: mismatches", timings, SEEDS * 1000)
        table.add(collection.name, mismatches, core, *microseconds)


def add_sizes(bench: Bench, collection: Collection, move_r: Path | None, table: Table) -> None:
    tree, runs = bench.index(collection), bench.index(collection, "--kind=runs")
    paths = [tree, runs, bench.index(collection, "--kind=runs", "--bidirectional"), move_r]
    extracted = best_timings([partial(time_task, bench, index, "extract") for index in (tree, runs)])
    table.add(
        collection.name,
        *(path.stat().st_size / 1e6 if path else None for path in paths),
        *(timing.total / timing.seconds / 1e6 for timing in extracted if timing),
    )


def run(bench: Bench) -> list[Table]:
    counts = Table(
        "Count: ns per pattern letter",
        ["collection", "m", "tree", "tree, batch", "runs", "runs, batch", "Move-r"],
    )
    locates = Table(
        "Locate: ns per occurrence", ["collection", "m", "occurrences per pattern", "tree", "runs", "Move-r"]
    )
    mismatches = Table(
        f"Locate with mismatches, m = {SEED_LENGTH}: µs per pattern",
        ["collection", "k", "exact core", "tree, bidirectional", "runs, bidirectional", "tree", "br-index"],
    )
    sizes = Table(
        "Size in MB, and whole records extracted in MB/s",
        ["collection", "tree", "runs", "runs, bidirectional", "Move-r", "extract, tree", "extract, runs"],
    )
    for collection in bench.collections("haplo100", "haplo1k"):
        move_r = move_r_index(bench, collection)
        add_counts(bench, collection, move_r, counts)
        add_locates(bench, collection, move_r, locates)
        add_mismatches(bench, collection, mismatches)
        add_sizes(bench, collection, move_r, sizes)
    return [counts, locates, mismatches, sizes]
