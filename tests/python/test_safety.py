"""Misuse raises, work can be stopped, and an index can be shared by threads and processes."""

import _thread
import copy
import multiprocessing
import os
import pickle
import signal
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
import pytest

import rlcst
from samples import BASE, GENOMES, random_dna


def uses_of_a_number(index: rlcst.Index) -> list[Callable[[Any], object]]:
    tree, node = index.tree, index.tree.root.children[-1]
    return [
        tree.leaf,
        tree.lf,
        tree.lf_inverse,
        tree.bwt,
        tree.psv,
        tree.nsv,
        tree.sa.__getitem__,
        node.letter,
        node.suffix_link_times,
        node.ancestor_at_string_depth,
        node.ancestor_at_tree_depth,
        index.segment,
        index.place,
        index.phi,
        index.plcp,
        index.extract,
        index.fingerprints,
        index.records.__getitem__,
        index.repeats,
        index.mums,
        index.markers,
        index.frequent_strings,
        lambda n: tree.node(0, n),
        lambda n: tree.lce(0, n),
        lambda n: tree.rmq(0, n),
        lambda n: tree.isa[[0, n]],
        lambda n: tree.parent_batch([[0, n]]),
        lambda n: tree.lca_batch([node], [[n, 1]]),
        lambda n: index.extract("g1", n),
        lambda n: index.extract("g1", 0, n),
        lambda n: index.extract_text(0, n),
        lambda n: index.count("A", mismatches=n),
        lambda n: index.smems("A", max_places=n),
        lambda n: index.verify(threads=n),
    ]


@pytest.mark.parametrize("number", [-(2**70), -(2**63), -(10**6), 2**63, 2**64 - 1, 2**64, 2**70])
def test_negative_and_huge_integers_raise(index: rlcst.Index, number: int) -> None:
    for use in uses_of_a_number(index):
        with pytest.raises((IndexError, ValueError)):
            use(number)


def test_values_of_other_types_raise(index: rlcst.Index) -> None:
    tree: Any = index.tree
    for use in [*uses_of_a_number(index), tree.locus, tree.root.child, tree.walk, index.count, rlcst.build]:
        with pytest.raises(TypeError):
            use(1.5)
    for made in (rlcst.Node, rlcst.Walk, rlcst.Tree, rlcst.Array, rlcst.Fingerprints, rlcst.Index):
        for arguments in ((), (None,), (None, None)):
            with pytest.raises(TypeError):
                made(*arguments)
    with pytest.raises(ValueError, match="equally long"):
        tree.weiner_link_batch([tree.root], "AC")
    with pytest.raises(ValueError, match="no node"):
        tree.node(1, index.length)


def test_the_largest_options_are_no_limit(index: rlcst.Index) -> None:
    most = 2**63 - 1
    assert not [*index.repeats(most), *index.mums(most), *index.matches(BASE, min_length=most)]
    assert not [*index.screen(BASE, length=most), *index.markers("g1", length=most)]
    assert list(index.smems(BASE, max_places=most, threads=2**32 - 1)) == list(
        index.smems(BASE, max_places=8)
    )
    assert index.count("ACG", max_hits=most, core_length=most, core_offset=most) == index.count("ACG")


def test_whatever_outlives_its_closed_index_raises() -> None:
    index = rlcst.build(GENOMES, bidirectional=True)
    tree, node, cursor, prints = index.tree, index.tree.root, index.cursor("A"), index.fingerprints(3)
    walk, started, waiting, uses = (
        tree.walk(),
        index.locate(["A"] * 99),
        index.repeats(),
        uses_of_a_number(index),
    )
    assert cursor and next(walk) == node and next(started)
    index.close()
    index.close()
    attempts: list[Callable[[], object]] = [
        walk.__next__,
        walk.skip,
        started.__next__,
        waiting.columns,
        cursor.positions,
        index.verify,
        lambda: index.count("A"),
        lambda: tree.sa[:],
        lambda: tree.lca(node, node),
        lambda: prints.of_text(0, 1),
        lambda: pickle.dumps(index),
        lambda: rlcst.build(index),
    ]
    for attempt in attempts:
        with pytest.raises(ValueError, match="closed"):
            attempt()
    for use in uses:
        with pytest.raises(ValueError, match="closed"):
            use(2)
    for name in ("parent", "children", "label", "leaf_count", "suffix_link", "string_depth"):
        with pytest.raises(ValueError, match="closed"):
            getattr(node, name)


def test_an_argument_may_close_the_index_while_it_is_read() -> None:
    index = rlcst.build(GENOMES)

    class Closing:
        def __index__(self) -> int:
            index.close()
            return 1

    with pytest.raises(ValueError, match="closed"):
        index.tree.leaf(Closing())


def test_a_node_keeps_its_index_alive_and_belongs_to_it_alone(index: rlcst.Index) -> None:
    foreign = rlcst.build(GENOMES).tree.root
    assert (
        foreign.children[-1].label == "T" and foreign != index.tree.root and copy.deepcopy(foreign) == foreign
    )
    tree = index.tree
    uses: list[Callable[[Any], object]] = [tree.walk, tree.root.is_ancestor_of, tree.count_per_genome]
    uses.append(lambda node: tree.lca(tree.root, node))
    for use in uses:
        with pytest.raises(ValueError, match="another tree"):
            use(foreign)


def test_overwriting_the_file_does_not_reach_an_open_index(folder: Path, index: rlcst.Index) -> None:
    opened = rlcst.open("all.rlcst")
    by_path = pickle.dumps(opened)
    rlcst.build({"a": "ACGT"}).save("other.rlcst")
    Path("all.rlcst").write_bytes(Path("other.rlcst").read_bytes())
    assert list(opened.tree.sa) == list(pickle.loads(pickle.dumps(opened)).tree.sa) == list(index.tree.sa)
    with pytest.raises(rlcst.Error, match="changed"):
        pickle.loads(by_path)


def wait_for_threads(most: int) -> None:
    deadline = time.monotonic() + 60
    while len(os.listdir("/proc/self/task")) > most:
        assert time.monotonic() < deadline
        time.sleep(0.01)


def test_a_dropped_iterator_ends_its_threads() -> None:
    """There are billions of these pairs, so the test also ends only if they are lazy."""
    threads, index = len(os.listdir("/proc/self/task")), rlcst.build({"a": random_dna(4, 200_000)})
    for _ in range(3):
        assert next(index.repeat_pairs(1)).length >= 1
    wait_for_threads(threads)


def test_progress_is_reported_and_its_exception_stops_the_work(capsys: pytest.CaptureFixture[str]) -> None:
    threads, seen = len(os.listdir("/proc/self/task")), []
    rlcst.build(GENOMES, progress=lambda *report: seen.append(report))
    assert seen and all(stage and (done <= total or not total) for stage, done, total in seen)
    index = rlcst.build(GENOMES, progress=True)
    assert ": " in capsys.readouterr().err

    def refuse(stage: str, done: int, total: int) -> None:
        raise LookupError(stage)

    with pytest.raises(LookupError):
        rlcst.build({"a": random_dna(5, 1_000_000)}, progress=refuse)
    with pytest.raises(LookupError):
        list(index.smems(BASE, progress=refuse))
    with pytest.raises(ValueError, match="closed"):
        list(index.repeats(progress=lambda *_: index.close()))
    wait_for_threads(threads)


def test_ctrl_c_stops_a_call_that_would_take_hours(index: rlcst.Index) -> None:
    """The timer's thread runs only if the call has released the GIL."""
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job starts with it ignored
    threads = len(os.listdir("/proc/self/task"))
    with pytest.raises(KeyboardInterrupt):
        threading.Timer(0.3, _thread.interrupt_main).start()
        index.count([BASE[:20]] * 1_000_000, mismatches=9)
    wait_for_threads(threads)


def test_threads_share_an_index_until_one_closes_it() -> None:
    index = rlcst.build(GENOMES)
    tree, rows, want, hits = (
        index.tree,
        np.arange(index.length),
        list(index.tree.sa),
        list(index.locate("AC")),
    )
    all_have_worked = threading.Barrier(4, timeout=60)

    def work() -> None:
        for turn in range(sys.maxsize):
            assert tree.sa[rows].tolist() == want and list(index.locate("AC")) == hits
            if turn == 0:
                all_have_worked.wait()

    with ThreadPoolExecutor(3) as pool, index:
        workers = [pool.submit(work) for _ in range(3)]
        all_have_worked.wait()
    assert [str(worker.exception()) for worker in workers] == ["the index is closed"] * 3


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_an_index_goes_to_other_processes(folder: Path, index: rlcst.Index, method: str) -> None:
    opened, patterns = rlcst.open("all.rlcst"), ["ACG", "TT"]
    assert len(pickle.dumps(opened)) < 1000 < len(pickle.dumps(index))
    with multiprocessing.get_context(method).Pool(1) as pool:
        assert (
            pool.map(opened.count, patterns)
            == pool.map(index.count, patterns)
            == index.count(patterns).tolist()
        )


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_started_iterator_raises_after_a_fork_and_goes_on_in_the_parent(index: rlcst.Index) -> None:
    hits = index.locate(["A"] * 20)
    next(hits)

    def go_on() -> None:
        with pytest.raises(RuntimeError, match="fork"):
            list(hits)

    child = multiprocessing.get_context("fork").Process(target=go_on)
    child.start()
    child.join()
    assert child.exitcode == 0 and len(list(hits)) == 20 * index.count("A") - 1
