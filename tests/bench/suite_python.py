"""What the Python package adds to the cost of the library's calls, and what a second thread gains.

It needs NumPy, and a build with RLCST_BUILD_PYTHON. Times are CPU time, the best of several turns, and those
of Python include its `for` loop.
"""

import subprocess
import sys
import time
import timeit
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from bench import Bench, Table

COUNT, TURNS = 1 << 16, 15  # bench_calls.c has the same count
SINGLES = {
    "parent": ("node.parent", "node in nodes"),
    "suffix_link": ("node.suffix_link", "node in nodes"),
    "string_depth": ("node.string_depth", "node in nodes"),
    "child": ("node.child('C')", "node in nodes"),
    "weiner_link": ("node.weiner_link('C')", "node in nodes"),
    "lca": ("tree.lca(node, other)", "node, other in zip(nodes, others)"),
    "sa": ("tree.sa[row]", "row in row_list"),
}
BATCHES = {
    "parent_batch": "tree.parent_batch(pairs[:-1])",
    "lca_batch": "tree.lca_batch(pairs[:-1], pairs[1:])",
    "string_depth_batch": "tree.string_depth_batch(pairs[:-1])",
    "sa_batch": "tree.sa[rows]",
    "sa_range": "tree.sa[middle : middle + COUNT]",
    "lcp_range": "tree.lcp[middle : middle + COUNT]",
}


def operands(index: Path) -> dict[str, Any]:
    """The names that the timed code uses. The nodes are the parents of random leaves."""
    import numpy as np

    import rlcst

    tree = rlcst.open(index).tree
    leaves = np.random.default_rng(1).integers(0, len(tree.sa), COUNT + 1)
    pairs = tree.parent_batch(np.column_stack([leaves, leaves + 1]))
    nodes, rows = [tree.node(lo, hi) for lo, hi in pairs.tolist()], pairs[:-1, 0].copy()
    names = {"tree": tree, "pairs": pairs, "nodes": nodes[:-1], "others": nodes[1:], "rows": rows}
    return names | {"row_list": rows.tolist(), "middle": len(tree.sa) // 2, "COUNT": COUNT}


def digest(name: str, names: dict[str, Any]) -> int:
    """The sum that bench_calls prints: of numbers, and of the ends of nodes."""
    if name in BATCHES:
        array = eval(BATCHES[name], names)
        return int((array[:, 1] if array.ndim == 2 else array).sum())
    return sum(getattr(each, "hi", each) or 0 for each in eval("[{} for {}]".format(*SINGLES[name]), names))


def compare(bench: Bench, collection: str, index: Path, names: dict[str, Any]) -> Table:
    table = Table(f"{collection}: ns per item", ["call", "C", "Python", "added ns", "added %"])
    names["pairs"].tofile(bench.scratch / "nodes")
    code = {name: f"for {loop}: {call}" for name, (call, loop) in SINGLES.items()} | BATCHES
    program = [bench.build / "tests/bench/bench_calls", index, bench.scratch / "nodes"]
    with subprocess.Popen(program, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as twin:
        assert twin.stdin and twin.stdout
        for name, statement in code.items():
            timer = timeit.Timer(statement, timer=time.thread_time, globals=names)
            in_c = in_python = float("inf")
            for _ in range(TURNS):
                print(name, file=twin.stdin, flush=True)
                taken, answers = twin.stdout.readline().split()
                in_c, in_python = min(in_c, float(taken)), min(in_python, timer.timeit(1) * 1e9 / COUNT)
            bench.agree(f"{collection}: {name}", digest(name, names), int(answers))
            table.add(name, in_c, in_python, in_python - in_c, 100 * (in_python / in_c - 1))
    return table


def gain_of_two_threads(names: dict[str, Any]) -> float:
    def seconds(threads: int) -> float:
        with ThreadPoolExecutor(threads) as pool:
            start = time.perf_counter()
            list(pool.map(names["tree"].parent_batch, [names["pairs"]] * 8))
            return time.perf_counter() - start

    one, two = map(min, zip(*((seconds(1), seconds(2)) for _ in range(TURNS))))
    return float(one / two)


def run(bench: Bench) -> list[Table]:
    sys.path.insert(0, str(bench.build / "python"))
    tables, threads = [], Table("Batches of parents", ["collection", "throughput of two threads over one"])
    for collection in bench.collections("haplo100"):
        index = bench.index(collection)
        try:
            names = operands(index)
        except ImportError as error:
            print(f"skipped: the Python package does not load: {error}", file=sys.stderr)
            return []
        tables.append(compare(bench, collection.name, index, names))
        threads.add(collection.name, gain_of_two_threads(names))
    return [*tables, threads]
