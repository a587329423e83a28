"""Every analysis on telomeres, satellites, homopolymers and gaps, at one size and at ten times it.

Cost should follow input plus output. The last column divides the growth in time by the growth in those, so it
is about 1 or less unless there is a cliff. `plot --maxmatch` has one: it finds every match, but its picture
does not grow.
"""

import random
from dataclasses import dataclass
from pathlib import Path

from bench import Bench, Table

LETTERS = 30_000  # of the repetitive region, at the smaller size
FLANK = 2_000
GROWTH = 10


def bases(rng: random.Random, count: int) -> str:
    return "".join(rng.choices("ACGT", k=count))


@dataclass
class Region:
    """A unit repeated end to end, with that share of its letters drawn again."""

    name: str
    unit: str
    noise: float = 0.0

    def letters(self, rng: random.Random, length: int) -> str:
        pure = (self.unit * (length // len(self.unit) + 1))[:length]
        return "".join(rng.choice("ACGT") if rng.random() < self.noise else letter for letter in pure)


REGIONS = [
    Region("telomere", "TTAGGG", 0.0133),
    Region("satellite", bases(random.Random(171), 171), 0.02),
    Region("homopolymer with rare changes", "T", 0.001),
    Region("exact tandem repeat", "CAG"),
    Region("palindromic repeat", "AT", 0.001),
    Region("homopolymer", "A"),
    Region("gap", "N"),
]

# In these commands A, B and C stand for the genomes' files. B's region is the longest and C's is short.
# ONE and BOTH are stored indexes of A, of one strand and of both.
INDEXES = {"ONE": [], "BOTH": ["--both-strands"]}
LINEAR = [
    "repeats A B",
    "repeats -b --min-genomes 2 A B",
    "repeats --max-per-genome 2 A B",
    "repeats --per-genome A B",
    "repeats --kind supermaximal A B",
    "repeats --kind unique A B",
    "repeats --kind absent -L 100 A B",
    "repeat-match -t A",
    "mums A B C",
    "mums C A B",
    "mums -k 2 A B C",
    "mums -k 2 -f 3 A B C",
    "mums -f 0 -F 10 A B",
    "mummer -mum -b A B",
    "mummer -mum -b C B",
    "mummer -mumreference -b B A",
    "mummer -maxmatch -b --max-occurrences 10 A B",
    "mummer -mum -b ONE B",
    "mummer -mum -b BOTH B",
    "mummer -maxmatch -b --max-occurrences 10 BOTH B",
    "smems -p 1 A B",
    "smems -p 1 BOTH B",
    "smems C B",
    "ms A B",
    "ms ONE B",
    "ms --lengths C B",
    "plot A B",
    "plot A B C",
    "graph A B",
]
# These list pairs, whose number grows with the square of the region, so they get a tenth of it.
QUADRATIC = [
    "repeats --pairs A B",
    "repeats --pairs -b A B",
    "repeat-match A",
    "mummer -maxmatch -b A B",
    "mummer -maxmatch -b C B",
    "plot --maxmatch A B",
]
# These list each occurrence of each nested repeat, which comes to gigabytes unless they get a hundredth.
OCCURRENCES = ["repeats --bed A", "mums -f 0 A B"]


def write_inputs(bench: Bench, region: Region, letters: int) -> dict[str, Path]:
    """Three genomes with the same flanks, and between them a region of their own, and indexes."""
    rng = random.Random(1)
    left, right = bases(rng, FLANK), bases(rng, FLANK)
    files = {}
    for name, length in {"A": letters, "B": letters * 5 // 4, "C": 100}.items():
        files[name] = bench.scratch / f"{region.name.replace(' ', '-')}-{letters}-{name}.fa"
        if not files[name].exists():
            own = random.Random(name)
            files[name].write_text(f">{name}\n{left}{region.letters(own, length)}{right}\n")
    for name, flags in INDEXES.items():
        files[name] = files["A"].with_suffix(f".{name}.rlcst")
        if not files[name].exists():
            bench.run(bench.rlcst, "build", *flags, "-o", files[name], files["A"])
    return files


def measure(bench: Bench, command: str, files: dict[str, Path]) -> tuple[float, float, int, int]:
    """Seconds, peak MB, bytes of output, and bytes of input and output together."""
    name, *words = command.split()
    done = bench.run(bench.rlcst, name, "--threads", 1, *(files.get(word, word) for word in words))
    output = done.output.stat().st_size
    done.output.unlink()
    # An index counts as the letters that it holds, since its file hardly grows with a tandem repeat.
    sources = ["A" if word in INDEXES else word for word in words if word in files]
    inputs = sum(files[source].stat().st_size for source in sources)
    return done.seconds, done.peak_mb, output, inputs + output


def run(bench: Bench) -> list[Table]:
    columns = ["command", "letters", "s", "MB", "output bytes"]
    columns += [f"{column} at {GROWTH}×" for column in columns[2:]] + ["excess growth"]
    tables = []
    for region in REGIONS:
        table = Table(region.name, columns)
        for commands, part in ((LINEAR, 1), (QUADRATIC, 10), (OCCURRENCES, 100)):
            letters = LETTERS // part
            genomes = [write_inputs(bench, region, size) for size in (letters, letters * GROWTH)]
            for command in commands:
                small, large = (measure(bench, command, files) for files in genomes)
                excess = large[0] / small[0] / (large[3] / small[3])
                table.add(f"`{command}`", letters, *small[:3], *large[:3], excess)
        tables.append(table)
    return tables
