"""However an index is built it has the same bytes."""

import random
import unittest

from harness import CommandTest, fasta, mutate, random_dna, similar_genomes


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


if __name__ == "__main__":
    unittest.main()
