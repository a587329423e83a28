"""The warnings of count and locate for patterns that have no hit for a likely reason."""

import unittest

from harness import CommandTest

DNA = {"r": "AAGGCATCAGGACCTTAGAA"}
PROTEIN = {"p": "MKLVEEFFPPQQILLEEFFPPQQ"}


class Misses(CommandTest):
    def warnings(self, *words):
        """The lines on standard error, which are as many for count as for locate."""
        counted, located = (self.run_rlcst(name, *words).stderr.splitlines() for name in ("count", "locate"))
        self.assertEqual(len(counted), len(located))
        return counted

    def test_each_likely_reason_is_named(self):
        dna, protein = self.build(DNA), self.build(PROTEIN, name="protein")
        self.write("primers.txt", "GGCATC\n")
        for index, pattern, flags, mention in ((dna, "GGYATC", [], "-d"), (dna, "ggnatc", ["-b"], "-d"),
                                               (dna, "GATGCC", [], "-b"), (dna, "GATRCC", ["-d"], "-b"),
                                               (dna, "CTGATTCC", ["-k", 1], "-b"),
                                               (dna, "MKLVEEF", [], "looks like protein"),
                                               (dna, "MKZLVXEF*", ["-d"], "looks like protein"),
                                               (dna, "5'-GGC ATC-3'", [], "other than bases"),
                                               (dna, "GGCITC", ["-d"], "other than bases"),
                                               (protein, "GATTACA", [], "looks like DNA"),
                                               (dna, "primers.txt", [], "name of a file")):
            with self.subTest(pattern):
                [warning] = self.warnings(index, "-p", pattern, *flags)
                self.assertIn(pattern, warning)
                self.assertIn(mention, warning)

    def test_a_hit_or_a_plain_absence_gets_no_warning(self):
        dna, protein = self.build(DNA), self.build(PROTEIN, name="protein")
        literal = self.build(DNA, "--literal", name="literal")
        self.write("GGCATC", "")
        for words in ([dna, "-p", "GGCATC"], [dna, "-p", "CCCCCC"], [dna, "-p", "CCYCCC", "-d"],
                      [dna, "-p", "GGNATC", "-k", 1], [dna, "-p", ""], [protein, "-p", "GAT"],
                      [protein, "-p", "WWKLMW"], [literal, "-p", "GATTACA"]):
            self.assertEqual(self.warnings(*words), [])

    def test_a_reason_is_given_once_for_its_first_pattern_whatever_the_threads(self):
        patterns = ["GGCATC"] * 700 + ["GATGCC", "GGYATC"] * 700
        self.write("patterns.fa", {f"p{i}": pattern for i, pattern in enumerate(patterns)})
        index = self.build(DNA)
        for threads in (1, 3):
            codes, strand = self.warnings(index, "patterns.fa", "-t", threads)
            self.assertIn("'p701'", codes)
            self.assertIn("'p700'", strand)


if __name__ == "__main__":
    unittest.main()
