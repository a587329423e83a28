#!/usr/bin/env python3
"""Runs rlcst beside each peer on PATH, checks that their answers agree, and writes the tables and a chart."""

import argparse
import importlib
import platform
import sys
import tempfile
from pathlib import Path

from bench import Bench

HERE = Path(__file__).resolve().parent
SUITES = sorted(path.stem.removeprefix("suite_") for path in HERE.glob("suite_*.py"))


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "suites", nargs="*", metavar="SUITE", help=f"any of {', '.join(SUITES)} (default: all)"
    )
    parser.add_argument(
        "--build", type=Path, default=HERE.parent.parent / "build", help="CMake's build folder"
    )
    parser.add_argument(
        "--baseline",
        type=Path,
        metavar="BUILD",
        help="the build folder of another version of rlcst, which the suites tree and build show as a peer",
    )
    parser.add_argument(
        "--data",
        type=Path,
        default=Path("data"),
        help="holds a folder of FASTA files for each collection; haplo100, haplo1k, haplo5k, saureus "
        "and saureus1 are made if they are not there, but sars2, rsv and pneumo are not",
    )
    parser.add_argument(
        "--collection",
        action="append",
        default=[],
        metavar="NAME",
        help="use this collection instead of each suite's own; may be repeated",
    )
    parser.add_argument("--out", type=Path, help="where the results go (default: BUILD/benchmark)")
    parser.add_argument("--scratch", type=Path, help="keep indexes and texts here, and reuse those that are")
    parser.add_argument("--seconds", type=float, default=0.15, help="the length of each timed loop")
    parser.add_argument(
        "--fsm-lite-genomes",
        type=int,
        default=20,
        metavar="N",
        help="how many genomes the real fsm-lite gets in the suite markers; 20 of pneumo take a quarter hour",
    )
    arguments = parser.parse_args()
    if unknown := set(arguments.suites) - set(SUITES):
        parser.error(f"no suite {', '.join(sorted(unknown))}")
    if not (arguments.build / "rlcst").exists():
        parser.error(f"{arguments.build} holds no rlcst: run tests/run.sh first, or give --build")
    for program in ("rlcst", "tests/bench/bench_tree"):
        if arguments.baseline and not (arguments.baseline / program).exists():
            parser.error(f"{arguments.baseline} holds no {program}: build that version with its tests")
    return arguments


def warn_of_assertions(build: Path | None) -> None:
    if build and "RLCST_ASSERT:BOOL=ON" in (build / "CMakeCache.txt").read_text():
        print(f"warning: {build} is slowed by assertions: build with -DRLCST_ASSERT=OFF", file=sys.stderr)


def processor() -> str:
    models = [
        line for line in Path("/proc/cpuinfo").read_text().splitlines() if line.startswith("model name")
    ]
    return f"{len(models)} × {models[0].partition(': ')[2]}" if models else platform.machine()


def main() -> None:
    arguments = parse_arguments()
    warn_of_assertions(arguments.build)
    warn_of_assertions(arguments.baseline)
    out = (arguments.out or arguments.build / "benchmark").resolve()
    out.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as temporary:
        scratch = (arguments.scratch or Path(temporary)).resolve()
        scratch.mkdir(parents=True, exist_ok=True)
        bench = Bench(
            arguments.build.resolve(),
            arguments.data.resolve(),
            scratch,
            out,
            arguments.collection,
            arguments.seconds,
            arguments.baseline and arguments.baseline.resolve(),
            arguments.fsm_lite_genomes,
        )
        for suite in arguments.suites or SUITES:
            tables = importlib.import_module(f"suite_{suite}").run(bench)
            page = "\n".join([f"## {suite}, on {processor()}\n", *(table.markdown() for table in tables)])
            (out / f"{suite}.md").write_text(page)
            print(page, flush=True)
    if bench.disagreements:
        sys.exit("\n".join(["answers differ:", *bench.disagreements]))


if __name__ == "__main__":
    main()
