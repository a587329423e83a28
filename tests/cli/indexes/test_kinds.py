"""rlcst graph, rlcst stats --measures, the variants of lz, and the advice on kinds."""

import json
import random
import re
import shutil
import unittest

from harness import CommandTest, random_dna, similar_genomes, table

KINDS = ["tree", "runs", "lz", "cdawg", "fm"]

# Worked out on paper. Its maximal repeats are A and ACA, and its parse is A, C, ACA, T, A, $.
WORD = {"w": "ACACATA"}
WORD_GFA = """\
H VN:Z:1.0
S 0 * LN:i:0 oc:i:8
S 1 A LN:i:1 oc:i:4 rn:Z:w rs:i:6 st:A:+
S 2 ACA LN:i:3 oc:i:2 rn:Z:w rs:i:0 st:A:+
S 3 * LN:i:8 oc:i:1
L 0 + 3 + 7I0M of:i:7 ln:i:1 la:Z:$
L 0 + 1 + 0M of:i:0 ln:i:1 la:Z:A
L 0 + 2 + 1I0M of:i:1 ln:i:2 la:Z:CA
L 0 + 3 + 5I0M of:i:5 ln:i:3 la:Z:TA$
L 1 + 3 + 6I1M of:i:6 ln:i:1 la:Z:$
L 1 + 2 + 1M of:i:0 ln:i:2 la:Z:CA
L 1 + 3 + 4I1M of:i:4 ln:i:3 la:Z:TA$
L 2 + 3 + 3M of:i:0 ln:i:5 la:Z:CATA$
L 2 + 3 + 2I3M of:i:2 ln:i:3 la:Z:TA$
""".replace(" ", "\t")


def tags(fields):
    return {field[:2]: field[5:] for field in fields if re.match(r"\w\w:[iZA]:", field)}


class Graph(CommandTest):
    def test_a_small_graph_is_the_one_on_paper_from_an_index_or_from_sequences(self):
        self.assertEqual(self.rlcst("graph", self.build(WORD, "--kind", "cdawg")), WORD_GFA)
        self.assertEqual(self.rlcst("graph", "index.fa"), WORD_GFA)

    def test_the_paths_spell_every_suffix(self):
        genomes = similar_genomes(1, 3, 90, 3)
        lines = table(self.rlcst("graph", self.write("in.fa", genomes)))
        arcs = [(line[1], line[3], tags(line)["la"]) for line in lines if line[0] == "L"]
        spelled, pending = [], [("0", "")]
        while pending:
            node, letters = pending.pop()
            further = [(target, letters + label) for source, target, label in arcs if source == node]
            pending += further
            spelled += [] if further else [letters]
        suffixes = [text[start:] + "$" for text in genomes.values() for start in range(len(text) + 1)]
        self.assertEqual(sorted(spelled), sorted(suffixes))

    def test_limits_keep_the_long_and_frequent_repeats_and_their_places(self):
        genomes = similar_genomes(2, 5, 300, 4)
        self.write("in.fa", genomes)
        whole = table(self.rlcst("graph", "in.fa"))
        part = table(self.rlcst("graph", "-l", 20, "--min-count", 3, "in.fa"))
        kept = {line[1] for line in whole
                if line[0] == "S" and int(tags(line)["LN"]) >= 20 and int(tags(line)["oc"]) >= 3}
        self.assertGreater(len(kept), 5)
        self.assertEqual(part[1:], [line for line in whole[1:] if line[1] in kept and line[3] in kept
                                    or line[0] == "S" and line[1] in kept])
        for line in part[1:len(kept) + 1]:
            self.assertTrue(genomes[tags(line)["rn"]].startswith(line[2], int(tags(line)["rs"])))

    def test_long_labels_are_cut(self):
        text = self.rlcst("graph", "--max-label", 2, self.write("in.fa", WORD))
        self.assertIn("S\t2\t*\tLN:i:3\t", text)
        self.assertIn("ln:i:5\tla:Z:CA...$\n", text)

    def test_any_bytes_stay_text_in_both_formats(self):
        self.write("bytes", '"\\\n\t\0\xff{' * 3)
        for line in table(self.rlcst("graph", "--text", "bytes"))[1:]:
            self.assertRegex("\t".join(line), r"^(S\t\d+\t\*|L(\t\d+\t\+){2}\t\w+)(\t\w\w:[iZA]:[ -~]+)+$")
        picture = self.rlcst("graph", "--format", "dot", "--text", "bytes")
        self.assertEqual(picture.count(" -> "), self.rlcst("graph", "--text", "bytes").count("\nL\t"))
        if shutil.which("dot"):
            self.assertEqual(self.run_program("dot", "-Tsvg", stdin=picture).stderr, "")

    def test_names_in_gfa_are_ascii(self):
        text = self.rlcst("graph", self.write("in.fa", {"caf\xc3\xa9": "ACACATA"}))
        self.assertTrue(text.isascii())
        self.assertIn("\trn:Z:caf\\xc3\\xa9\t", text)

    def test_another_kind_is_refused_with_advice(self):
        self.assert_fails(["graph", self.build(WORD)], "index.rlcst", "'tree'", "--kind cdawg")


class Measures(CommandTest):
    def test_every_kind_gives_the_measures_on_paper(self):
        # The BWT is AT$CCAAA, and that of the reversed text ACCT$AAA.
        expected = {"runs": 5, "reversed_runs": 5, "lz_phrases": 6, "maximal_repeats": 2, "cdawg_arcs": 9}
        for kind in KINDS:
            with self.subTest(kind):
                index = self.build(WORD, "--kind", kind)
                lines = table(self.rlcst("stats", "--measures", index))
                self.assertEqual(len(lines), len(dict(lines)))
                self.assertEqual({key: int(dict(lines)[key]) for key in expected}, expected)
                facts = json.loads(self.rlcst("stats", "--measures", "--json", index))
                self.assertEqual({key: facts[key] for key in expected}, expected)
                self.assertGreater(facts["grammar_size"], 0)
                self.assertNotIn("lz_phrases", self.rlcst("stats", index))


class LzVariants(CommandTest):
    def setUp(self):
        super().setUp()
        self.genomes = similar_genomes(3, 6, 2000, 20)
        self.write("in.fa", self.genomes)

    def made(self, name, *words):
        self.rlcst("build", "-o", name, *words)
        facts = dict(table(self.rlcst("stats", name)))
        return facts["kind"], facts.get("lz_variant"), facts.get("lz_skip")

    def test_each_variant_gives_the_hits_of_a_tree(self):
        last = list(self.genomes.values())[-1]
        self.write("patterns.txt", "\n".join(last[at:at + 6 + at % 90] for at in range(0, 1900, 37)))
        flags = ["-b", "-k", 1, "--circular"]
        expected = self.rlcst("locate", *flags, "in.fa", "patterns.txt")
        for variant in ("light", "full", "bidirectional"):
            for skip in ([], ["--lz-skip", 0]):
                with self.subTest(variant, skip=skip):
                    self.assertEqual(self.made("index", "--kind=lz", "--lz-variant", variant, *skip, "in.fa"),
                                     ("lz", variant, "0" if skip else "32"))
                    self.assertEqual(self.rlcst("locate", *flags, "index", "patterns.txt"), expected)

    def test_variant_and_skip_follow_the_first_index_unless_they_are_given(self):
        self.made("old", "--kind=lz", "--lz-variant=full", "--lz-skip=0", "in.fa")
        self.assertEqual(self.made("new", "old"), ("lz", "full", "0"))
        self.assertEqual((self.folder / "new").read_bytes(), (self.folder / "old").read_bytes())
        self.assertEqual(self.made("new", "--kind=lz", "--lz-skip=9", "old"), ("lz", "full", "9"))
        self.assertEqual(self.made("new", "--lz-variant=light", "old"), ("lz", "light", "0"))
        self.assertEqual(self.made("new", "--kind=runs", "old"), ("runs", None, None))

    def test_another_kind_refuses_the_options(self):
        self.made("tree", "in.fa")
        for words in (["--lz-skip=0", "in.fa"], ["--lz-variant=light", "--kind=fm", "in.fa"],
                      ["--lz-variant=full", "tree"]):
            with self.subTest(words):
                self.assert_fails(["build", "-o", "index", *words], "only to --kind lz", status=2)


class Advice(CommandTest):
    def warnings(self, *words):
        return [line for line in self.run_rlcst(*words).stderr.splitlines() if "--kind" in line]

    def test_a_kind_that_suits_the_input_badly_gets_one_warning(self):
        self.write("random.fa", {"r": random_dna(random.Random(1), 140000)})
        self.write("copies.fa", similar_genomes(1, 280, 500, 0))
        # Three runs, but a maximal repeat of every length.
        self.write("poly-a.fa", {"a": "A" * 140000})
        for kind, name, better in [("runs", "random.fa", ["fm"]), ("fm", "random.fa", []),
                                   ("fm", "copies.fa", ["lz"]), ("tree", "copies.fa", []),
                                   ("cdawg", "poly-a.fa", ["runs"]), ("cdawg", "copies.fa", [])]:
            with self.subTest(kind=kind, input=name):
                warnings = self.warnings("build", "--kind", kind, "-o", "index", name)
                self.assertEqual([re.search(r"--kind (\w+)", line)[1] for line in warnings], better)
        self.assertEqual(self.warnings("tree", "-e", "depth root", "random.fa"), [])


if __name__ == "__main__":
    unittest.main()
