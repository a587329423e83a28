"""The jobs that work on shards. A shard is a folder of one index, or of several if one did not fit.

For each index NNNNNN.rlcst, numbered by its first genome, NNNNNN.records lists each record's name in that
index, its name in its own file, and its genome.
"""

from __future__ import annotations

import argparse
import codecs
import re
import shutil
import subprocess
import sys
from pathlib import Path

# What is left of a job's memory once this script has its own.
BUILD_SHARE = 0.9


def read_genome_list(path: Path) -> list[str]:
    """One path a line, looked for from the working folder and then from the list's own."""
    data = path.read_bytes()
    text = data.decode(
        "utf-16" if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8-sig"
    )
    names = [line.strip().strip('"') for line in text.splitlines()]
    names = [name for name in names if name and not name.startswith("#")]
    if not names:
        sys.exit(f"{path}: lists no genome")
    return [name if Path(name).exists() else str(path.parent / name) for name in names]


def read_table(*command: str | Path) -> list[list[bytes]]:
    return [line.split(b"\t") for line in subprocess.check_output(command).splitlines()]


def list_records(rlcst: str, index: Path, first_file: str) -> None:
    """An index puts "genome#" before all names if two of its own files share one. That is undone here."""
    rows = read_table(rlcst, "stats", "--records", index)[1:]
    prefixed = all(name.startswith(re.sub(rb"\s", b"_", genome) + b"#") for name, _, genome in rows)
    # Names may have come that way. As patterns, a file's records show their own.
    prefixed = prefixed and read_table(rlcst, "count", index, first_file)[0][0] != rows[0][0]
    with index.with_suffix(".records").open("wb") as out:
        for name, _, genome in rows:
            out.write(b"\t".join([name, name[len(genome) + 1:] if prefixed else name, genome]) + b"\n")


def build(rlcst: str, flags: list[str], folder: Path, genomes: list[str], first: int) -> None:
    """Halves the list for as long as rlcst says that it needs more memory than it may take."""
    index = folder / f"{first:06d}.rlcst"
    command = [rlcst, "build", *flags, "--genome-per", "file", "--list", "-", "-o", str(index)]
    done = subprocess.run(command, input="\n".join(genomes).encode(), stderr=subprocess.PIPE)
    if done.returncode == 1 and len(genomes) > 1 and re.search(rb"error: .* of memory", done.stderr):
        print(f"{index}: {len(genomes)} genomes do not fit in memory; halving them", file=sys.stderr)
        half = len(genomes) // 2
        build(rlcst, flags, folder, genomes[:half], first)
        build(rlcst, flags, folder, genomes[half:], first + half)
        return
    sys.stderr.buffer.write(done.stderr)
    done.check_returncode()
    list_records(rlcst, index, genomes[0])


def first_genome(index: Path) -> int:
    return int(index.stem)


def join(rlcst: str, flags: list[str], whole: Path, shards: list[Path]) -> None:
    """The list goes through a pipe, since thousands of paths may not fit in a command line."""
    indexes = sorted((index for shard in shards for index in shard.glob("*.rlcst")), key=first_genome)
    command = [rlcst, "build", *flags, "--kind", "tree", "--list", "-", "-o", str(whole)]
    subprocess.run(command, input="\n".join(map(str, indexes)).encode(), check=True)


def ask(rlcst: str, flags: list[str], folder: Path, shard: Path, analysis: str, query: Path) -> None:
    """Hits come with their counts, which say where each pattern's hits end."""
    for index in shard.glob("*.rlcst"):
        shutil.copy(index.with_suffix(".records"), folder)
        for name in ["count", "locate"] if analysis == "locate" else [analysis]:
            subprocess.check_call([rlcst, name, *flags, "-o", folder / f"{index.stem}.{name}", index, query])


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rlcst", default="rlcst")
    parser.add_argument("--flags", type=str.split, default=[])
    jobs = parser.add_subparsers(dest="job", required=True)
    building, asking = jobs.add_parser("build"), jobs.add_parser("ask")
    for name, kind in [("folder", Path), ("list", Path), ("first", int), ("count", int), ("memory_mb", int)]:
        building.add_argument(name, type=kind)
    for name, kind in [("folder", Path), ("shard", Path), ("analysis", str), ("query", Path)]:
        asking.add_argument(name, type=kind)
    joining = jobs.add_parser("join")
    joining.add_argument("whole", type=Path)
    joining.add_argument("memory_mb", type=int)
    joining.add_argument("shards", type=Path, nargs="+")
    return parser.parse_args()


def main() -> None:
    given = parse_arguments()
    flags = given.flags
    if "memory_mb" in given:
        flags = [*flags, f"--max-memory={given.memory_mb * BUILD_SHARE:.1f}M"]
    if "folder" in given:
        given.folder.mkdir(parents=True, exist_ok=True)
    try:
        if given.job == "build":
            genomes = read_genome_list(given.list)[given.first:][:given.count]
            build(given.rlcst, flags, given.folder, genomes, given.first)
        elif given.job == "join":
            join(given.rlcst, flags, given.whole, given.shards)
        else:
            ask(given.rlcst, flags, given.folder, given.shard, given.analysis, given.query)
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
