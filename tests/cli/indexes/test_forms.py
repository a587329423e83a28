"""A tree is small on any input."""

import random
import unittest

from harness import CommandTest, mutate, random_dna, table

PARTS = ["bwt", "sa", "isa", "lcp", "text"]


class Forms(CommandTest):
    def stats(self, records, *flags):
        self.write("in.fa", "".join(f">{name}\n{letters}\n" for name, letters in records.items()))
        done = self.run_rlcst("build", "-o", "x", *flags, "in.fa")
        self.assertNotIn("warning", done.stderr)
        self.rlcst("verify", "x")
        stats = dict(table(self.rlcst("stats", "x")))
        return float(stats["bits_per_symbol"]), [stats[f"part_form.{part}"] for part in PARTS]

    def test_one_genome_is_packed_and_sampled(self):
        genome = {"one": random_dna(random.Random(1), 150_000)}
        bits, forms = self.stats(genome)
        self.assertEqual(forms, ["packed", "samples", "samples", "packed", "packed"])
        self.assertLess(bits, 13)
        bits, forms = self.stats(genome, "--speed=1")
        self.assertEqual(forms[-1], "implied")
        self.assertLess(bits, 9.5)
        self.assertEqual(self.rlcst("extract", "x", "one:1001-1050").split()[1], genome["one"][1000:1050])

    def test_proteins_and_bytes_take_a_few_times_their_entropy(self):
        rng = random.Random(2)
        proteins = {f"p{i}": "".join(rng.choices("ACDEFGHIKLMNPQRSTVWY", k=300)) for i in range(300)}
        self.assertLess(self.stats(proteins)[0], 21)
        (self.folder / "bytes").write_bytes(rng.randbytes(100_000))
        self.rlcst("build", "--text", "-o", "x", "bytes")
        self.rlcst("verify", "x")
        self.assertLess(float(dict(table(self.rlcst("stats", "x")))["bits_per_symbol"]), 27)

    def test_many_genomes_get_grammars_and_speed_moves_the_choice(self):
        rng = random.Random(3)
        ancestor = random_dna(rng, 3000)
        genomes = {f"g{i}": mutate(rng, ancestor, 2) for i in range(150)}
        bits, forms = self.stats(genomes)
        self.assertEqual(forms, ["runs", "grammar", "thinned_grammar", "grammar", "grammar"])
        fewer, forms = self.stats(genomes, "--speed=1")
        self.assertEqual(forms[1:3], ["samples", "samples"])
        self.assertLess(fewer, bits)
        few = {f"g{i}": mutate(rng, ancestor, 15) for i in range(10)}
        self.assertEqual(self.stats(few)[1][1], "samples")
        self.assertEqual(self.stats(few, "--speed=9")[1][1], "grammar")


if __name__ == "__main__":
    unittest.main()
