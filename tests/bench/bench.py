"""What the benchmark's suites share: programs, collections, measured runs, checks and tables."""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TypeVar

from genomes import Collection, find_collection

Name = TypeVar("Name")
Result = TypeVar("Result")


@dataclass
class Run:
    """A finished process."""

    seconds: float
    peak_mb: float
    output: Path
    errors: str

    def text(self) -> str:
        return self.output.read_text(errors="replace")

    def facts(self) -> dict[str, str]:
        """The `key<TAB>value` lines of its output."""
        return {
            key: value
            for key, tab, value in (line.partition("\t") for line in self.text().splitlines())
            if tab
        }


def take_turns(programs: Mapping[Name, Callable[[], Result]], turns: int) -> dict[Name, list[Result]]:
    """Each program's results from that many turns. The machine can be slow for minutes on end, so programs
    that are compared run in rotation, which also keeps the runs of each one far apart."""
    results: dict[Name, list[Result]] = {name: [] for name in programs}
    for _ in range(turns):
        for name, program in programs.items():
            results[name].append(program())
    return results


def figure(value: str | int | float | None) -> str:
    """Counts in full, measurements to three digits."""
    if isinstance(value, float):
        return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
    return f"{value:,}" if isinstance(value, int) else value or ""


@dataclass
class Table:
    title: str
    columns: list[str]
    rows: list[list[str]] = field(default_factory=list)

    def add(self, *cells: str | int | float | None) -> None:
        self.rows.append([figure(cell) for cell in cells])

    def markdown(self) -> str:
        lines = [
            f"| {' | '.join(cells)} |" for cells in (self.columns, ["---"] * len(self.columns), *self.rows)
        ]
        return "\n".join([f"### {self.title}", "", *lines, ""])


@dataclass
class Bench:
    build: Path  # CMake's build folder
    data: Path  # a folder for each collection
    scratch: Path  # removed at the end, unless the user named it
    out: Path
    chosen: list[str]  # the collections asked for; none means each suite's own
    seconds: float  # for one timed loop
    baseline_build: Path | None  # the build folder of another version of rlcst
    fsm_lite_genomes: int = 20  # how many of a collection the real fsm-lite gets
    disagreements: list[str] = field(default_factory=list)

    @property
    def rlcst(self) -> Path:
        return self.build / "rlcst"

    @property
    def baseline(self) -> "Bench | None":
        """The same benchmark with the other version's programs, and a scratch folder for its own indexes."""
        if not self.baseline_build:
            return None
        scratch = self.scratch / "baseline"
        scratch.mkdir(exist_ok=True)
        return replace(self, build=self.baseline_build, scratch=scratch, baseline_build=None)

    def program(self, name: str) -> Path | None:
        """One of this folder's programs, or else a peer on PATH; None, with a notice, if it is absent."""
        found = shutil.which(name, path=self.build / "tests" / "bench") or shutil.which(name)
        if not found:
            print(f"skipped: {name} is not built or not on PATH", file=sys.stderr)
        return Path(found) if found else None

    def collection(self, name: str) -> Collection | None:
        """None, with a notice, if it is neither in the data folder nor one that can be made."""
        found = find_collection(name, self.data, self.scratch)
        if not found:
            print(f"skipped: no collection {name} in {self.data}", file=sys.stderr)
        return found

    def collections(self, *usual: str) -> Iterator[Collection]:
        """The user's choice, or else the usual ones."""
        return filter(None, map(self.collection, self.chosen or usual))

    def run(
        self, *command: str | Path | int | float, stdin: Path | None = None, env: dict[str, str] | None = None
    ) -> Run:
        """Runs in the scratch folder, with the output in a file there. A failure ends the benchmark."""
        words = [str(word) for word in command]
        print("running:", " ".join(words)[:200], file=sys.stderr)
        with (
            open(stdin or os.devnull, "rb") as source,
            tempfile.NamedTemporaryFile(dir=self.scratch, prefix="output-", delete=False) as output,
            tempfile.NamedTemporaryFile(dir=self.scratch, mode="r") as usage,
        ):
            start = time.perf_counter()
            done = subprocess.run(
                ["time", "-f", "%M", "-o", usage.name, *words],
                stdin=source,
                stdout=output,
                stderr=subprocess.PIPE,
                cwd=self.scratch,
                env=os.environ | (env or {}),
                check=False,
            )
            seconds = time.perf_counter() - start
            errors = done.stderr.decode(errors="replace")
            if done.returncode:
                sys.exit(f"{words[0]} failed with status {done.returncode}:\n{errors[-2000:]}")
            return Run(seconds, int(usage.read()) * 1024 / 1e6, Path(output.name), errors)

    def best(self, times: int, *command: str | Path | int | float, stdin: Path | None = None) -> Run:
        """The fastest of several runs."""
        return min((self.run(*command, stdin=stdin) for _ in range(times)), key=lambda run: run.seconds)

    def index(self, collection: Collection, *flags: str) -> Path:
        """An rlcst index, built once for each set of flags."""
        path = self.scratch / ("".join([collection.name, *flags]) + ".rlcst")
        if not path.exists():
            self.run(self.rlcst, "build", *flags, "-o", path, "--list", collection.file_list())
        return path

    def agree(self, what: str, ours: object, theirs: object) -> bool:
        """Records a difference between two answers, which makes the benchmark fail at its end."""
        if ours != theirs:
            self.disagreements.append(f"{what}: {str(ours)[:200]} against {str(theirs)[:200]}")
        return ours == theirs
