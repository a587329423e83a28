"""examples/demo.sh on given files and on its simulated collection."""

import os
import random
import re
import unittest

from harness import RLCST, SOURCE, CommandTest, random_dna


class DemoTest(CommandTest):
    def demo(self, *files, **options):
        """Where packages can be neither found nor fetched."""
        for name in ("apt-get", "sudo"):
            (self.folder / self.write(name, "#!/bin/sh\nexit 100\n")).chmod(0o755)
        environment = {
            **os.environ,
            "RLCST": RLCST,
            "RLCST_DEMO": "results",
            "RLCST_DEMO_GENOMES": "nowhere",
            "PATH": f"{self.folder}:{os.environ['PATH']}",
        }
        return self.run_program(SOURCE / "examples/demo.sh", *files, env=environment, **options)

    def test_it_finds_the_one_stretch_that_two_genomes_share(self):
        rng = random.Random(14)
        shared = random_dna(rng, 75)
        files = [
            self.write(f"strain {end}.fa", {"chr": random_dna(rng, 99) + end + shared + end}) for end in "AC"
        ]
        printed = self.demo(*files).stdout
        self.assertRegex(printed, r"\n75\t2\tstrain_[AC]#chr\t100\n")
        self.assertIn("\n75\t100,100\t+,+\n", printed)
        self.assertIn("with string depth 75 and 2 leaves", printed)

    def test_drafts_are_arranged_for_the_picture(self):
        rng = random.Random(15)
        left, right = random_dna(rng, 300), random_dna(rng, 300)
        files = [self.write("a.fa", {"a": left + right}), self.write("b.fa", {"b1": right, "b2": left})]
        self.assertIn("rlcst plot -q --arrange-all", self.demo(*files).stderr)

    def test_one_genome_without_repeats_is_no_failure(self):
        printed = self.demo(self.write("a.fa", {"a": "GATTACA"})).stdout
        self.assertIn("take two genomes", printed)
        self.assertIn("No string of 20 letters", printed)

    def test_a_missing_file_is_named(self):
        self.assertIn("missing.fa", self.demo("missing.fa", status=1).stderr)

    def test_without_the_package_it_simulates_and_says_so(self):
        done = self.demo()
        printed = done.stdout
        self.assertNotIn("warning", done.stderr)
        self.assertEqual(re.findall(r"(has|lacks) it", printed), ["has"] * 3 + ["lacks"] * 2)
        self.assertIn("<svg", self.read("results/synteny.svg"))
        self.assertIn("SIMULATED", printed)
        self.assertIn("genomes\t5\n", printed)
        longest = re.search(r"#length.*\n(\d+)\t", printed).group(1)
        self.assertIn(f"with string depth {longest} ", printed)


if __name__ == "__main__":
    unittest.main()
