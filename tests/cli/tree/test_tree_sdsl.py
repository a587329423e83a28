"""On one ACGT record the tree is that of SDSL: the benchmark's programs give the same answers on both."""

import random
import unittest
from pathlib import Path

from harness import RLCST, CommandTest, mutate, random_dna, skip_file_unless, table

PROGRAMS = Path(RLCST).parent / "tests" / "bench"
FORM_MIXES = 56


class SdslTest(CommandTest):
    def answers(self, program, *arguments):
        output = self.run_program(PROGRAMS / program, *arguments).stdout
        return {key: value for key, value in table(output) if key.startswith("answers.")}

    def test_every_mix_of_forms_gives_the_intervals_and_depths_of_cst_sct3(self):
        rng = random.Random(7)
        unit = random_dna(rng, 300)
        letters = "".join(mutate(rng, unit, 3) for _ in range(12)) + "CA" * 20
        expected = self.answers("sdsl_tree", "sct3", self.write("one.txt", letters), "0")
        self.assertEqual(len(expected), 11)
        self.assertEqual(self.answers("bench_tree", self.build({"one": letters}), "0"), expected)
        self.write("mix.fa", f">one\n{letters}\n")
        for mix in range(FORM_MIXES):
            with self.subTest(mix):
                self.run_program(PROGRAMS.parent / "write_mix", "mix.fa", str(mix), "mix.rlcst")
                self.assertEqual(self.answers("bench_tree", "mix.rlcst", "0"), expected)


if __name__ == "__main__":
    skip_file_unless((PROGRAMS / "sdsl_tree").exists(), "this build has no sdsl_tree")
    unittest.main()
