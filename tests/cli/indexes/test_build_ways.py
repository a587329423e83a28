"""However an index is built it has the same bytes, and a build keeps within its memory limit."""

import random
import re
import shutil
import unittest

from harness import RLCST, SANITIZED, CommandTest, fasta, mutate, random_dna, similar_genomes


def long_records():
    """Enough letters for several batches of the parser, with gaps, a tandem repeat and tiny records."""
    rng = random.Random(1)
    unit = random_dna(rng, 6000)
    variants = [mutate(rng, unit, 3) for _ in range(8)] + ["N" * 50, "CAG" * 700, "A" * 3000]
    records = {f"long{i}": "".join(rng.choices(variants, k=200)) for i in range(2)}
    return records | {f"tiny{i}": random_dna(rng, 1 + i) for i in range(12)}


class SameBytes(CommandTest):
    def test_every_front_end_and_thread_count_writes_the_same_index(self):
        expected = self.read(self.build(long_records(), "--front-end=sort", "-t2"))
        for flags in (["-t1"], ["-t2", "--front-end=parse"], ["-t5", "--max-memory=1G"]):
            self.rlcst("build", "-o", "other", *flags, "index.fa")
            self.assertTrue(self.read("other") == expected, flags)

    def test_both_strands_from_a_pipe_give_the_same_index_with_each_front_end(self):
        text = fasta(similar_genomes(2, 20, 3000, 5))
        for method in ("sort", "parse"):
            flags = ["--both-strands", "--bidirectional", f"--front-end={method}"]
            self.rlcst("build", "-o", method, *flags, "-", stdin=text)
        self.assertTrue(self.read("sort") == self.read("parse"))


class MemoryLimit(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("genomes.fa", similar_genomes(3, 4, 200_000, 200))

    def amount_named(self, limit):
        """The megabytes that a refusal asks for."""
        words = ["build", "-o", "index", "--max-memory", limit, "genomes.fa"]
        return int(re.search(r"needs about (\d+)M", self.assert_fails(words, "needs about"))[1])

    def test_the_amount_that_the_first_refusal_names_is_enough(self):
        self.rlcst("build", "-o", "index", "--max-memory", f"{self.amount_named('1M')}M", "genomes.fa")

    @unittest.skipIf(SANITIZED or not shutil.which("time"), "needs GNU time and an ordinary allocator")
    def test_the_peak_stays_within_the_least_limit_that_is_accepted(self):
        limit = self.amount_named(f"{self.amount_named('1M') * 2 // 3}M")
        build = [RLCST, "build", "-t3", "-o", "index", "--max-memory", f"{limit}M", "genomes.fa"]
        self.run_program("time", "-f", "%M", "-o", "peak", *build)
        self.assertLessEqual(int(self.read("peak")), limit * 1024)


if __name__ == "__main__":
    unittest.main()
