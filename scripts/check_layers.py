#!/usr/bin/env python3
"""Checks that the source depends on itself in one direction only, as docs/architecture.md says it does.

The table under "## Folders" there has a row for each folder that holds C files. Its last cell names the
folders that those files may include, each with its sub-folders. A folder may always include itself and the
public headers. No folders and no modules (x.c with x.h) may form a circle, by includes or by symbols.
"""

import argparse
import os
import re
import subprocess
import sys
from collections import defaultdict, deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

SOURCE_FOLDERS = ["support", "rlbwt", "grammar", "cst", "apps"]
PUBLIC_HEADERS = Path("include/rlcst")
TABLE_PAGE = Path("docs/architecture.md")

Table = dict[Path, list[Path]]


@dataclass(frozen=True)
class Use:
    """One file needs another: it includes it, or else its object file takes symbols from it."""

    user: Path
    used: Path
    symbols: tuple[str, ...] = ()

    def __str__(self) -> str:
        if self.symbols:
            return f"{self.user} uses {', '.join(self.symbols)} of {self.used}"
        return f"{self.user} includes {self.used}"


Graph = dict[str, dict[str, list[Use]]]


def read_table() -> Table:
    section = re.search(r"^## Folders\n(.*?)(?=^## |\Z)", TABLE_PAGE.read_text(), re.MULTILINE | re.DOTALL)
    if not section:
        sys.exit(f'{TABLE_PAGE} has no heading "## Folders"')
    rows = re.findall(r"^\| *`([^`]+)` *\|.*\|(.*)\| *$", section[1], re.MULTILINE)
    return {Path(folder): [Path(name) for name in re.findall(r"`([^`]+)`", cell)] for folder, cell in rows}


def includes(source: Path) -> Iterator[Use]:
    """The project's own files that a source includes, found as the compiler finds them."""
    for bracket, name in re.findall(r'^\s*#\s*include\s*(["<])([^">]+)', source.read_text(), re.MULTILINE):
        places = [source.parent / name, Path(name)] if bracket == '"' else [Path(name)]
        if found := next(filter(Path.is_file, places), None):
            yield Use(source, Path(os.path.normpath(found)))


def object_file(source: Path, build: Path) -> Path | None:
    """The newest, since a source that has changed its target leaves an old one behind."""
    return max(build.glob(f"CMakeFiles/*.dir/{source}.o"), key=os.path.getmtime, default=None)


def symbols(path: Path, which: str) -> list[str]:
    listing = subprocess.check_output(["nm", "--portability", "--extern-only", which, path], text=True)
    return [line.split()[0] for line in listing.splitlines()]


def symbol_uses(objects: dict[Path, Path]) -> Iterator[Use]:
    defined = {source: set(symbols(path, "--defined-only")) for source, path in objects.items()}
    for user, path in objects.items():
        needed = set(symbols(path, "--undefined-only"))
        for used, offered in defined.items():
            if taken := needed & offered:
                yield Use(user, used, tuple(sorted(taken)))


def folder_faults(table: Table, sources: list[Path]) -> Iterator[str]:
    for folder in sorted({source.parent for source in sources}):
        if folder not in table:
            yield f"{folder}/ has no row in {TABLE_PAGE}"
        if not (folder / "README.md").is_file():
            yield f"{folder}/ has no README.md"
    for folder in sorted(set(table).union(*table.values())):
        if not folder.is_dir():
            yield f"{TABLE_PAGE} names {folder}/, which is not a folder"


def forbidden_includes(table: Table, uses: list[Use]) -> Iterator[str]:
    for use in uses:
        folder = use.user.parent
        if folder in table and use.used.parent != folder:
            if not any(map(use.used.is_relative_to, [PUBLIC_HEADERS, *table[folder]])):
                yield f"{use}, which the row of {folder}/ in {TABLE_PAGE} does not allow"


def shortest_circle(graph: Graph, start: str) -> list[str]:
    """The nodes of a shortest way from start back to it, or none."""
    paths, seen = deque([[start]]), {start}
    while paths:
        path = paths.popleft()
        for node in graph.get(path[-1], {}):
            if node == start:
                return path
            if node not in seen:
                seen.add(node)
                paths.append([*path, node])
    return []


def circles(what: str, node_of: Callable[[Path], str], uses: list[Use]) -> Iterator[str]:
    """Every node that lies on a circle is shown on one, with the uses behind each step."""
    graph: Graph = defaultdict(lambda: defaultdict(list))
    for use in uses:
        if node_of(use.user) != node_of(use.used):
            graph[node_of(use.user)][node_of(use.used)].append(use)
    shown: set[str] = set()
    for start in sorted(graph):
        if start not in shown and (circle := shortest_circle(graph, start)):
            shown.update(circle)
            closed = [*circle, start]
            steps = [f"    {use}" for user, used in zip(closed, closed[1:]) for use in graph[user][used]]
            yield "\n".join([f"a circle of {what}: {' -> '.join(closed)}", *steps])


def faults(build: Path | None) -> Iterator[str]:
    table = read_table()
    sources = sorted(path for folder in SOURCE_FOLDERS for path in Path(folder).rglob("*.[ch]"))
    uses = [use for source in sources for use in includes(source)]
    yield from folder_faults(table, sources)
    yield from forbidden_includes(table, uses)
    if build:
        objects = {source: object_file(source, build) for source in sources if source.suffix == ".c"}
        yield from (f"{source} has no object file in {build}" for source in objects if not objects[source])
        uses += symbol_uses({source: path for source, path in objects.items() if path})
    yield from circles("folders", lambda path: f"{path.parent}/", uses)
    yield from circles("modules", lambda path: str(path.with_suffix("")), uses)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", nargs="?", type=Path, help="a finished build, to check symbols too")
    parser.add_argument("--source", type=Path, default=Path(__file__).parent.parent, help="the tree to check")
    arguments = parser.parse_args()
    build = arguments.build and arguments.build.resolve()
    os.chdir(arguments.source)
    if found := list(faults(build)):
        sys.exit("\n".join(found))


if __name__ == "__main__":
    main()
