"""Nodes, arrays, walks and batches against a naive suffix tree."""

import random

import numpy as np
from hypothesis import given, strategies

import naive
import rlcst
from samples import GENOMES, collections, dna


def rows(node: rlcst.Node | naive.Node | None) -> tuple[int, int]:
    return (node.lo, node.hi) if node else (0, 0)


def pairs(nodes: list[rlcst.Node | None]) -> list[list[int]]:
    return [list(rows(node)) for node in nodes]


@given(collections)
def test_every_node_has_the_naive_neighbours_and_label(records: dict[str, str]) -> None:
    tree, plain = rlcst.build(records).tree, naive.Tree(records.values())
    for want in plain.root.preorder():
        node, above = tree.node(want.lo, want.hi), want.ancestors()
        later = [each for each in want.parent.children if each.lo >= want.hi] if want.parent else []
        assert rows(node.parent) == rows(want.parent)
        assert list(map(rows, node.children)) == list(map(rows, want.children))
        assert rows(node.first_child) == rows(next(iter(want.children), None))
        assert rows(node.next_sibling) == rows(next(iter(later), None))
        assert (node.label, node.string_depth) == (naive.spell(want.path), len(want.path))
        assert "".join(map(node.letter, range(node.string_depth))) == node.label
        assert (node.tree_depth, node.leaf_count) == (len(above) - 1, want.hi - want.lo)
        assert (node.is_leaf, node.is_root) == (not want.children, not want.parent)
        assert node.position == plain.sa[want.lo]
        assert node.is_left_maximal == (len({plain.text[at - 1] for at in plain.sa[want.lo : want.hi]}) > 1)
        assert rows(node.suffix_link) == rows(plain.locus(want.path[1:]) if want.parent else None)
        assert rows(node.suffix_link_times(2)) == rows(plain.locus(want.path[2:]) if want.path[1:] else None)
        for depth, ancestor in enumerate(above):
            assert rows(node.ancestor_at_tree_depth(depth)) == rows(ancestor)
            assert rows(node.ancestor_at_string_depth(len(ancestor.path))) == rows(ancestor)
        for letter in "ACGT":
            assert rows(node.child(letter)) == rows(plain.locus((*want.path, ord(letter))))
            assert rows(node.weiner_link(letter)) == rows(plain.locus((ord(letter), *want.path)))
            assert rows(tree.locus(node.label + letter)) == rows(
                plain.locus(tuple(map(ord, node.label + letter)))
            )


@given(collections, strategies.data())
def test_operations_on_two_nodes_or_rows_equal_the_naive_ones(
    records: dict[str, str], data: strategies.DataObject
) -> None:
    tree, plain = rlcst.build(records).tree, naive.Tree(records.values())
    one, other = (data.draw(strategies.sampled_from(list(plain.root.preorder()))) for _ in range(2))
    ours, theirs = tree.node(*rows(one)), tree.node(*rows(other))
    assert rows(tree.lca(ours, theirs)) == rows(
        [each for each in one.ancestors() if each in other.ancestors()][-1]
    )
    assert ours.is_ancestor_of(theirs) == (one in other.ancestors())
    assert (ours == theirs) == (one is other) == (len({ours, theirs}) == 1)
    row, lcp = one.lo, plain.lcp
    smaller = [each for each, value in enumerate(lcp) if value < lcp[row]]
    assert (
        tree.psv(row) == tree.psv_below(row, lcp[row]) == max((i for i in smaller if i < row), default=None)
    )
    assert (
        tree.nsv(row) == tree.nsv_below(row, lcp[row]) == min((i for i in smaller if i > row), default=None)
    )
    assert tree.rmq(*rows(one)) == tree.rmq_nth(*rows(one), 0) == min(range(*rows(one)), key=lcp.__getitem__)
    assert tree.lf(row) == plain.isa[plain.sa[row] - 1] and tree.lf_inverse(tree.lf(row)) == row
    assert tree.bwt(row) == naive.spell([plain.text[plain.sa[row] - 1]])
    assert tree.lce(row, other.lo) == naive.shared(plain.suffixes[row][:-1], plain.suffixes[other.lo])
    bwt = [plain.text[at - 1] for at in plain.sa]
    assert tree.run_starts().tolist() == [i for i in range(len(bwt)) if i == 0 or bwt[i] != bwt[i - 1]]


@given(collections, strategies.data())
def test_arrays_index_as_numpy_does(records: dict[str, str], data: strategies.DataObject) -> None:
    tree, plain = rlcst.build(records).tree, naive.Tree(records.values())
    cell = strategies.integers(-len(plain.sa), len(plain.sa) - 1)
    cells, part = data.draw(strategies.lists(cell)), data.draw(strategies.slices(len(plain.sa) + 3))
    for array, values in ((tree.sa, plain.sa), (tree.isa, plain.isa), (tree.lcp, plain.lcp)):
        want = np.array(values)
        assert list(array) == np.asarray(array).tolist() == values and len(array) == len(values)
        assert list(reversed(array)) == values[::-1]
        assert array[part].tolist() == values[part] and array[part].dtype == np.int64
        assert array[cells].tolist() == [array[each] for each in cells] == want[cells].tolist()
        assert array[np.array([cells, cells], np.int32).T].tolist() == [[values[i]] * 2 for i in cells]
        assert array[want % 2 == 0].tolist() == want[want % 2 == 0].tolist()
        assert array[np.uint8(1)] == values[1] and type(array[np.int64(0)]) is int


@given(collections)
def test_walks_visit_the_naive_nodes_in_order(records: dict[str, str]) -> None:
    tree, root = rlcst.build(records).tree, naive.Tree(records.values()).root
    assert list(map(rows, tree.postorder())) == list(map(rows, root.postorder()))
    assert list(map(rows, tree.walk(order="children"))) == list(map(rows, root.children))
    assert list(map(rows, tree.preorder(tree.root.children[-1]))) == list(
        map(rows, root.children[-1].preorder())
    )
    want = [(node.lo, node.hi, len(node.path)) for node in root.preorder()]
    assert [(node.lo, node.hi, node.string_depth) for node in tree.preorder()] == want
    assert list(zip(*tree.columns().values(), strict=True)) == want
    assert tree.columns(leaves=False)["lo"].tolist() == [lo for lo, hi, _ in want if hi - lo > 1]
    walk, seen = tree.preorder(), []
    for node in walk:
        seen.append(rows(node))
        if not node.is_root:
            walk.skip()
    assert seen == list(map(rows, [root, *root.children]))


def test_batches_of_several_blocks_equal_the_single_calls(index: rlcst.Index) -> None:
    tree, rng = index.tree, random.Random(2)
    nodes = list(tree.preorder())
    others, letters = rng.sample(nodes, len(nodes)), "".join(rng.choices("ACGTN", k=len(nodes)))
    batch = tree.rows(nodes)
    assert tree.parent_batch(batch).tolist() == pairs([node.parent for node in nodes])
    assert tree.string_depth_batch(batch[::-1]).tolist() == [node.string_depth for node in reversed(nodes)]
    assert tree.lca_batch(batch, others).tolist() == pairs(list(map(tree.lca, nodes, others)))
    assert tree.weiner_link_batch(nodes, letters).tolist() == pairs(
        list(map(rlcst.Node.weiner_link, nodes, letters))
    )
    assert tree.suffix_link_batch(batch).tolist() == pairs([node.suffix_link for node in nodes])
    assert tree.child_batch(batch, letters).tolist() == pairs(list(map(rlcst.Node.child, nodes, letters)))
    assert tree.string_depth_batch(tree.parent_batch([tree.root])).tolist() == [-1]
    assert tree.parent_batch([]).shape == (0, 2)


@given(collections, strategies.lists(dna, max_size=3), strategies.integers(1, 2))
def test_a_backward_search_reaches_the_longest_suffix_that_occurs(
    records: dict[str, str], words: list[str], least: int
) -> None:
    tree = rlcst.build(records).tree
    nodes, left = tree.backward_search_batch(words, min_count=least)
    want = [sum(len(naive.places(records, word[at:])) < least for at in range(len(word))) for word in words]
    assert left.tolist() == want
    assert nodes.tolist() == pairs([tree.locus(word[at:]) for word, at in zip(words, want, strict=True)])


def test_the_genomes_under_a_node_are_those_with_its_label(index: rlcst.Index) -> None:
    nodes = [node for node in index.tree.preorder() if node.string_depth == 5][:10]
    want = [
        [len(naive.places({name: letters}, node.label)) for name, letters in GENOMES.items()]
        for node in nodes
    ]
    inner = [i for i, node in enumerate(nodes) if not node.is_leaf]
    assert index.tree.count_per_genome(nodes)[inner].tolist() == [want[i] for i in inner]
    assert index.tree.count_per_genome(nodes[inner[0]]).tolist() == want[inner[0]]


def test_a_node_may_have_hundreds_of_children_and_any_bytes() -> None:
    tree = rlcst.build({"all": bytes(range(256))}, alphabet="bytes").tree
    children = tree.root.children[1:]
    assert [tree.root.child(bytes([value])) for value in range(256)] == children
    assert [tree.locus(child.label) for child in children] == children
