"""Seeded inputs, and the command whose answers the package must share."""

import os
import random
import subprocess
from pathlib import Path

from hypothesis import strategies

SOURCE = Path(__file__).resolve().parents[2]


def random_dna(seed: int, length: int) -> str:
    return "".join(random.Random(seed).choices("ACGT", k=length))


def mutated(seed: int, letters: str, changes: int) -> str:
    rng, result = random.Random(seed), list(letters)
    for place in rng.sample(range(len(result)), changes):
        result[place] = rng.choice("ACGT".replace(result[place], ""))
    return "".join(result)


def reverse_complement(letters: str) -> str:
    return letters[::-1].translate(str.maketrans("ACGT", "TGCA"))


def write_fasta(path: str, records: dict[str, str]) -> None:
    Path(path).write_text("".join(f">{name}\n{letters}\n" for name, letters in records.items()))


def command(*words: str) -> list[list[str]]:
    """The fields of each line that `rlcst` prints, without its headers."""
    done = subprocess.run(
        [os.environ.get("RLCST", "rlcst"), *words], stdout=subprocess.PIPE, text=True, check=True
    )
    return [line.split() for line in done.stdout.splitlines() if not line.startswith("#")]


BASE = random_dna(1, 3000)
GENOMES = {f"g{number}": mutated(number, BASE, 15) for number in range(1, 5)}

dna = strategies.text("ACGT", min_size=1, max_size=12)
collections = strategies.lists(
    dna | strategies.text("AC", min_size=1, max_size=20), min_size=1, max_size=4
).map(lambda records: {f"r{number}": letters for number, letters in enumerate(records)})
