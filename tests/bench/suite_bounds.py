"""Search, extraction and fingerprints on the inputs that are worst for them, beside an ordinary collection.

Each input aims at one way in which rlcst falls short of a theorem (docs/theory.md). Queries use one thread,
and are timed in CPU time.
"""

import random
from collections.abc import Callable
from functools import partial
from pathlib import Path

from bench import Bench, Table
from suite_search import best_timings, draw, nanoseconds, time_task_on_cpu

LETTERS = 4_000_000  # about as many are in each input
PATTERN_LENGTH, PATTERNS = 5_000, 100
STAIRS = [100, 150]  # on either side of the letters that a jump through the text must gain to be repeated


def bases(rng: random.Random, count: int) -> str:
    return "".join(rng.choices("ACGT", k=count))


def mutated(rng: random.Random, letters: str, changes: int) -> str:
    for at in rng.sample(range(len(letters)), changes):
        letters = letters[:at] + rng.choice("ACGT".replace(letters[at], "")) + letters[at + 1:]
    return letters


def fibonacci(_: random.Random) -> list[str]:
    """The grammar is as high as it can be, and hardly has packed letters."""
    shorter, word = "C", "A"
    while len(word) < LETTERS:
        shorter, word = word, word + shorter
    return [word[:LETTERS]]


def thue_morse(_: random.Random) -> list[str]:
    """Like the Fibonacci word, but no copy overlaps its source."""
    word = "A"
    while len(word) < LETTERS:
        word += word.translate(str.maketrans("AC", "CA"))
    return [word[:LETTERS]]


def lineage(rng: random.Random) -> list[str]:
    """Each genome is the one before with a change, so LZ77's copies nest once for each genome."""
    genomes = [bases(rng, 2 * PATTERN_LENGTH)]
    while len(genomes) * len(genomes[0]) < LETTERS:
        genomes.append(mutated(rng, genomes[-1], 1))
    return genomes


def crowded(rng: random.Random) -> list[str]:
    """Copies of a satellite with many changes. Its short phrases share a few buckets of the directory."""
    units = [bases(rng, 171)]
    while len(units) < 600:
        units.append(mutated(rng, rng.choice(units), 8))
    satellite = "".join(units)
    return [satellite] * (LETTERS // len(satellite))


def short_copies(rng: random.Random) -> list[str]:
    """Words in random order, each barely long enough to be a pointer of the grammar. The text is there
    four times, or it would repeat too little to get a grammar."""
    words = [bases(rng, 40) for _ in range(256)]
    return ["".join(rng.choices(words, k=LETTERS // 160))] * 4


def staircase(pattern: str, stair: int) -> list[str]:
    """Ever longer suffixes of a pattern. A tag after each sets its row, so that the middle row of a search is
    always the suffix that ends first, and every jump gets only one stair further."""
    lengths = range(len(pattern) % stair or stair, len(pattern) + 1, stair)
    tags = [f"{row:08b}".translate(str.maketrans("01", "AC")) for row in range(len(lengths))]
    return [pattern[-length:] + tags.pop(len(tags) // 2) for length in lengths]


TEXTS: dict[str, Callable[[random.Random], list[str]]] = {
    "Fibonacci word": fibonacci,
    "Thue-Morse word": thue_morse,
    "one lineage": lineage,
    "crowded phrases": crowded,
    "short copies": short_copies,
}
KINDS = ["tree", "runs", "lz"]


def build(bench: Bench, name: str, records: list[str]) -> list[Path]:
    fasta = bench.scratch / f"{name.replace(' ', '-')}.fa"
    fasta.write_text("".join(f">{number}\n{letters}\n" for number, letters in enumerate(records)))
    indexes = [fasta.with_suffix(f".{kind}.rlcst") for kind in KINDS]
    for kind, index in zip(KINDS, indexes):
        if not index.exists():
            bench.run(bench.rlcst, "build", "--kind", kind, "-o", index, fasta)
    return indexes


def add_row(bench: Bench, name: str, indexes: list[Path], patterns: Path | None, table: Table) -> None:
    tree, runs, lz = indexes
    patterns = patterns or draw(bench, tree, PATTERN_LENGTH, PATTERNS)
    timers = [partial(time_task_on_cpu, bench, index, "count", patterns) for index in (tree, runs)]
    counts = nanoseconds(bench, f"{name}: count", best_timings(timers, 3), PATTERN_LENGTH * PATTERNS)
    tasks = [(tree, "letters"), (tree, "pieces"), (tree, "fingerprints"), (lz, "letters"), (lz, "pieces")]
    timings = best_timings([partial(time_task_on_cpu, bench, *task) for task in tasks], 3)
    table.add(name, *counts, *(timing.seconds * 1e9 / timing.total for timing in timings if timing))


def run(bench: Bench) -> list[Table]:
    table = Table(
        "Hard inputs: ns for each letter, or for a fingerprint",
        ["input", "count", "count, `runs`", "extract 1", "extract 1,000", "fingerprint"]
        + ["extract 1, `lz`", "extract 1,000, `lz`"],
    )
    for collection in bench.collections("haplo100"):
        indexes = [bench.index(collection, f"--kind={kind}") for kind in KINDS]
        add_row(bench, collection.name, indexes, None, table)
    for name, make in TEXTS.items():
        add_row(bench, name, build(bench, name, make(random.Random(1))), None, table)
    rng = random.Random(1)
    climbed = [bases(rng, PATTERN_LENGTH) for _ in range(PATTERNS)]
    patterns = bench.scratch / "staircases.patterns"
    patterns.write_text(f"# number={PATTERNS} length={PATTERN_LENGTH}\n{''.join(climbed)}")
    for stair in STAIRS:
        name = f"stairs of {stair}"
        records = [record for pattern in climbed for record in staircase(pattern, stair)]
        add_row(bench, name, build(bench, name, records), patterns, table)
    return [table]
