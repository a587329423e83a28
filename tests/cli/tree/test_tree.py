"""rlcst tree against a suffix tree made from sorted suffixes."""

import os
import random
import subprocess
import unittest
from xml.etree import ElementTree

from harness import CommandTest, reverse_complement, similar_genomes

RECORDS = similar_genomes(7, 3, 30, 2)


class NaiveTree:
    """A node is its label. The terminator of record i is chr(i)."""

    def __init__(self, records):
        self.text = "".join(letters + chr(number) for number, letters in enumerate(records.values()))
        self.places, suffixes = [], []
        for number, (name, letters) in enumerate(records.items()):
            self.places += [f"{name}:{at + 1}" for at in range(len(letters))] + ["none"]
            suffixes += [letters[at:] + chr(number) for at in range(len(letters) + 1)]
        self.sa = sorted(range(len(suffixes)), key=suffixes.__getitem__)
        self.leaves = [suffixes[position] for position in self.sa]
        shared = [os.path.commonprefix(pair) for pair in zip(self.leaves, self.leaves[1:])]
        self.lcp = [0] + [len(label) for label in shared]
        self.nodes = sorted({*self.leaves, *shared})

    def rows(self, label):
        return [row for row, leaf in enumerate(self.leaves) if leaf.startswith(label)]

    def locus(self, pattern):
        return next((node for node in self.nodes if node.startswith(pattern)), None)

    def ancestors(self, label):
        return [node for node in self.nodes if label.startswith(node)]

    def children(self, label):
        return [node for node in self.nodes if self.ancestors(node)[-2:-1] == [label]]

    def interval(self, label):
        return "[{},{})".format(self.rows(label)[0], self.rows(label)[-1] + 1)

    def answer(self, label):
        return "none" if label is None else f"{self.interval(label)}\t{len(label)}\t{len(self.rows(label))}"


def shown(letters):
    return "".join(letter if letter.isalpha() else "$" for letter in letters)


def listed(items):
    return "\t".join(map(str, items)) or "none"


def first(items):
    return next(iter(items), None)


def node_queries(tree, label, other):
    node, rows, above = tree.interval(label), tree.rows(label), tree.ancestors(label)
    below = [each for each in tree.nodes if each.startswith(label)]
    siblings = tree.children(above[-2]) if label else []
    nodes = {
        f"node {node}": label,
        f"parent {node}": first(above[-2:-1]),
        f"first-child {node}": first(tree.children(label)),
        f"next-sibling {node}": first(each for each in siblings if each > label),
        f"child {node} g": None if len(rows) == 1 else tree.locus(label + "G"),
        f"slink {node}": label[1:] if label else None,
        f"slink {node} 3": label[3:] if len(label) >= 3 else None,
        f"wlink {node} A": tree.locus("A" + label),
        f"lca {node} {tree.interval(other)}": os.path.commonprefix([label, other]),
        f"ancestor-at-depth {node} 2": first(each for each in above if len(each) >= 2),
        f"ancestor-at-tree-depth {node} 2": first(above[2:]),
    }
    before = {tree.text[tree.sa[row] - 1] for row in rows}
    least = [row for row in rows if tree.lcp[row] == min(tree.lcp[each] for each in rows)]
    return {
        **{query: tree.answer(answer) for query, answer in nodes.items()},
        f"depth {node}": len(label),
        f"tree-depth {node}": len(above) - 1,
        f"count {node}": len(rows),
        f"position {node}": tree.sa[rows[0]],
        f"locate {node} 4": listed(tree.places[tree.sa[row]] for row in rows[:4]),
        f"label {node}": shown(label),
        f"label {node} 2": shown(label[:2]),
        f"letter {node} 1": shown(label[1:2]) or None,
        f"is-leaf {node}": len(rows) == 1,
        f"is-ancestor {node} {tree.interval(other)}": other.startswith(label),
        f"is-left-maximal {node}": len(before) > 1,
        f"children {node}": listed(map(tree.interval, tree.children(label))),
        f"preorder {node} 9": listed(map(tree.interval, below[:9])),
        f"postorder {node}": listed(map(tree.interval, sorted(below, key=lambda each: each + "~"))),
        f"rmq {node}": least[0],
        f"rmq {node} 1": first(least[1:]),
    }


def row_queries(tree, row, other):
    size, position = len(tree.sa), tree.sa[row]
    earlier, later = range(row - 1, -1, -1), range(row + 1, size)
    return {
        f"leaf {row}": tree.answer(tree.leaves[row]),
        f"sa {row}": position,
        f"isa {position} 3": listed(tree.sa.index(each) for each in range(position, min(position + 3, size))),
        f"lcp {row} 300": listed(tree.lcp[row:]),
        f"psv {row}": first(each for each in earlier if tree.lcp[each] < tree.lcp[row]),
        f"nsv {row}": first(each for each in later if tree.lcp[each] < tree.lcp[row]),
        f"psv {row} 2": first(each for each in earlier if tree.lcp[each] < 2),
        f"nsv {row} 2": first(each for each in later if tree.lcp[each] < 2),
        f"lf {row}": tree.sa.index((position - 1) % size),
        f"lf-inverse {row}": tree.sa.index((position + 1) % size),
        f"bwt {row}": shown(tree.text[position - 1]),
        f"lce {position} {tree.sa[other]}": len(
            os.path.commonprefix([tree.leaves[row][:-1], tree.leaves[other]])
        ),
        f"place {position}": tree.places[position],
    }


class TreeTest(CommandTest):
    def assert_answers(self, expected, *inputs):
        answers = self.rlcst("tree", *inputs, stdin="\n".join(expected)).splitlines()
        self.assertEqual(len(answers), len(expected))
        for (query, wanted), answer in zip(expected.items(), answers):
            self.assertEqual(answer, wanted if isinstance(wanted, str) else str(wanted).lower(), query)

    def test_every_query_equals_the_naive_tree_on_an_index_and_on_the_fly(self):
        tree, rng, index = NaiveTree(RECORDS), random.Random(8), self.build(RECORDS)
        expected = {"root": tree.answer("")}
        for label in tree.nodes[::4]:
            expected.update(node_queries(tree, label, rng.choice(tree.nodes)))
        for row in range(0, len(tree.sa), 2):
            expected.update(row_queries(tree, row, rng.randrange(len(tree.sa))))
        known = {line.split()[0] for line in self.rlcst("tree", index, "-e", "help").splitlines()}
        self.assertEqual({query.split()[0] for query in expected}, known)
        self.assert_answers(expected, index)
        self.assert_answers(expected, "index.fa")

    def test_each_way_to_name_a_node(self):
        tree, letters = NaiveTree(RECORDS), RECORDS["g1"]
        locus = tree.locus(letters[4:8])
        self.assert_answers(
            {
                "depth .": 0,
                "node g1:5": tree.answer(letters[4:] + "\1"),
                "node g1:5-8": tree.answer(locus),
                f"\t NODE  {letters[4:8].lower()} \r": tree.answer(locus),
                f'node "\\x{ord(letters[4]):x}{letters[5:8]}"': tree.answer(locus),
                "label .": shown(locus),
                "isa g1:5": tree.sa.index(tree.places.index("g1:5")),
                "node " + "T" * 40: None,
                "parent none": None,
                "count N": 0,
                "label none": None,
                "children none": None,
            },
            self.build(RECORDS),
        )

    def test_places_on_the_reverse_strand(self):
        self.write("a.fa", {"a": "AACGTTTGA"})
        self.assert_answers(
            {
                "locate CAAA": "a:8/rc",
                "label a:8/rc": reverse_complement("AACGTTTG") + "$",
                "label a:5-8/rc 4": "CAAA",
            },
            "--both-strands",
            "a.fa",
        )

    def test_every_form_of_a_range_names_its_node_and_not_a_leaf(self):
        queries = "count a:2-4\ncount a:2..4\ncount a:2\u20134\ncount a:2\n".encode()
        self.assertEqual(self.rlcst("tree", self.build({"a": "GATTACATT"}), stdin=queries), "2\n2\n2\n1\n")

    def test_a_bad_query_gets_its_line_and_a_message(self):
        index = self.build({"a": "GATTACANGATTA"})
        for query, mention in [
            ("parnet A", "did you mean 'parent'?"),
            ("lca A", "too few"),
            ("root A", "too many"),
            ("sa 99", "out of range"),
            ("sa -1", "not a whole number"),
            ("depth b:1", "b"),
            ("depth a:14", "past the end"),
            ("depth a:8", "not indexed"),
            ("depth 3", "not a node"),
            ("depth [0,3)", "not a node"),
            ("depth [3,2)", "not an interval"),
            ('depth "A', "not closed"),
            ("child A AC", "not one letter"),
            ("depth a:1/rc", "--both-strands"),
        ]:
            done = self.run_rlcst("tree", index, stdin=f"# comment\n\n{query}\ncount A\n", status=1)
            self.assertEqual(done.stdout, "error\n5\n")
            self.assertIn("standard input: line 3: ", done.stderr)
            self.assertIn(mention, done.stderr)

    def test_a_query_past_the_limit_is_refused(self):
        self.write("queries", b"count " + b"A" * (16 << 20))
        self.assert_fails(["tree", self.build(RECORDS), "-f", "queries"], "queries", "line 1")

    def test_answers_come_while_the_pipe_is_open(self):
        with self.start_rlcst("tree", self.build({"a": "GATTACA"}), stdout=subprocess.PIPE) as child:
            for letter, count in [(b"A", b"3\n"), (b"T", b"2\n")]:
                child.stdin.write(b"count " + letter + b"\n")
                self.assertEqual(child.stdout.readline(), count)

    def test_input_that_cannot_serve_is_explained(self):
        self.assert_fails(
            ["tree", self.build(RECORDS, "--kind", "runs")], "kind 'runs'", "rlcst build --kind tree"
        )
        self.assert_fails(["tree", "--literal", self.build(RECORDS)], "--literal", status=2)
        self.assert_fails(["tree", "index.rlcst", "index.fa"], "index.rlcst: is an index")
        self.assert_fails(["tree", "-"], "standard input", status=2)

    def draw(self, *words):
        """The texts of the nodes and of the edges, as Graphviz shows them."""
        svg = self.run_program("dot", "-Tsvg", stdin=self.rlcst("tree", "--dot", *words)).stdout
        picture = ElementTree.fromstring(svg.encode("latin-1"))
        return [
            sorted(
                " ".join(text.text for text in group.findall("{*}text"))
                for group in picture.findall(f".//{{*}}g[@class='{kind}']")
            )
            for kind in ("node", "edge")
        ]

    def test_a_drawing_shows_the_subtree_and_any_name(self):
        nodes, edges = self.draw(self.write("a.fa", {'q"\\n&lt;\xff': "GATTACA"}), "--node", "T")
        self.assertEqual(nodes, ["T [6,8) depth 1", 'q"\\n&lt;\\xff:3', 'q"\\n&lt;\\xff:4'])
        self.assertEqual(edges, ["ACA$", "TACA$"])

    def test_a_drawing_stays_small(self):
        index = self.build({f"r{number}": letters for number, letters in enumerate([*RECORDS.values()] * 20)})
        nodes, edges = self.draw(index, "--max-nodes", "12")
        self.assertIn("[0,60) 60 leaves", nodes)
        self.assertTrue(8 < len(nodes) == len(edges) + 1 <= 12)


if __name__ == "__main__":
    unittest.main()
