"""rlcst screen, against sets of l-mers."""

import random
import unittest
from fractions import Fraction
from itertools import product

import brute_genomes as brute
from harness import CommandTest, measures_memory, mutate, random_dna, similar_genomes, table


def lines_of(answers, fraction):
    return [
        [query, genome, str(found), str(total)]
        for query, (total, counts) in answers.items()
        for genome, found in counts.items()
        if found and found >= Fraction(fraction) * total
    ]


def queries_from(rng, genomes, count):
    queries = {
        "short": "ACG",
        "gap": "N" * 200,
        "foreign": random_dna(rng, 300),
        "tail": "t" * 300,
        "period": "CAG" * 60,
    }
    for number in range(count):
        piece = brute.draw(rng, genomes, rng.choice((40, 128, 158, 159, 400, 3000)))
        piece += rng.choice(("", "", brute.draw(rng, genomes, 60)))
        queries[f"q{number}"] = mutate(rng, piece, rng.choice((0, 1, 4)), "ACGTacgtN")
    return queries


class Screen(CommandTest):
    def test_counts_are_those_of_sets_for_any_length_and_strands(self):
        for seed, count, length, changes, sizes in (
            (1, 3, 1500, 20, (1, 4, 7, 31, 140)),
            (2, 12, 900, 6, (6, 13, 31)),
            (3, 100, 300, 1, (9, 24)),
        ):
            genomes = brute.draft_genomes(seed, count, length, changes)
            queries = queries_from(random.Random(seed), genomes, 20)
            self.write("queries.fa", queries)
            expected = {size: brute.screen(genomes, queries, size) for size in sizes}
            for flags in ((), ("--both-strands",)):
                index = brute.build(self, genomes, *flags)
                for size, fraction in product(sizes, ("0", "0.8", "1")):
                    with self.subTest(seed=seed, flags=flags, size=size, fraction=fraction):
                        got = self.rlcst(
                            "screen", "-l", size, "--min-fraction", fraction, index, "queries.fa"
                        )
                        self.assertEqual(table(got), lines_of(expected[size], fraction))

    def test_long_queries_and_many_reads_are_alike_on_any_threads(self):
        rng = random.Random(4)
        genomes = {name: {name: letters} for name, letters in similar_genomes(4, 3, 4000, 12).items()}
        queries = {f"r{i}": mutate(rng, brute.draw(rng, genomes, 60), i % 2) for i in range(1500)}
        queries["long"] = "".join(brute.draw(rng, genomes, 2000) for _ in range(140))
        self.write("queries.fa", queries)
        self.write("all.fa", {name: contigs[name] for name, contigs in genomes.items()})
        expected = lines_of(brute.screen(genomes, queries, 31), "0.8")
        self.assertIn("long", expected[-1])
        for threads, source in ((1, brute.build(self, genomes)), (5, "all.fa")):
            self.assertEqual(table(self.rlcst("screen", "-t", threads, source, "queries.fa")), expected)

    def test_a_genome_of_thousands_of_contigs(self):
        rng = random.Random(5)
        whole = random_dna(rng, 3000)
        genomes = {
            "draft": {f"c{at}": whole[at : at + 20 + at % 9] for at in range(2900)},
            "whole": {"w": whole},
        }
        queries = {"q": whole[500:1500]}
        got = self.rlcst(
            "screen", "-l", 27, "--min-fraction", 0, brute.build(self, genomes), self.write("q.fa", queries)
        )
        self.assertEqual(table(got), lines_of(brute.screen(genomes, queries, 27), 0))

    def test_a_fraction_is_met_exactly(self):
        letters = random_dna(random.Random(6), 119)
        index, queries = self.build({"g": letters[:26]}), self.write("q.fa", {"q": letters})
        self.assertEqual(
            self.rlcst("screen", "-l", 20, "--min-fraction", "0.07", index, queries), "q\tg\t7\t100\n"
        )
        self.assertEqual(self.rlcst("screen", "-l", 20, "--min-fraction", "0.0701", index, queries), "")

    def test_summary_and_matrix_have_a_line_for_every_query(self):
        index = self.build({"a": "AACCAGT", "b": "CTGGTTC", "c": "GGGGGG"})
        words = (
            "screen",
            "-l",
            4,
            index,
            self.write("q.fa", {"x": "GAACCA", "y": "AACCAG", "n": "NNNNNN", "s": "AC"}),
        )
        done = self.run_rlcst(*words, "--summary")
        self.assertEqual(done.stdout, "x\tb\t3\t3\t1\ny\ta\t3\t3\t2\nn\t*\t0\t0\t0\ns\t*\t0\t0\t0\n")
        self.assertIn("2 of the queries had no 4 bases in a row", done.stderr)
        self.assertEqual(
            self.rlcst(*words, "--matrix"),
            "#name\ta\tb\tc\nx\t0.6667\t1\t0\ny\t1\t1\t0\nn\t0\t0\t0\ns\t0\t0\t0\n",
        )
        self.assertEqual(
            table(self.rlcst(*words, "--matrix", "--min-fraction", 0.7))[0], ["x", "0", "1", "0"]
        )

    def test_what_cannot_be_screened_is_refused(self):
        queries = self.write("q.fa", {"q": "ACGTACGT"})
        index = self.build({"a": "ACGTACGT"})
        for fraction in ("80", "-0.1", "nan", "0.5x", ""):
            self.assert_fails(("screen", "--min-fraction", fraction, index, queries), "from 0 to 1", status=2)
        self.assert_fails(("screen", "--summary", "--matrix", index, queries), "cannot be combined", status=2)
        self.assert_fails(("screen", "--max-memory", "1M", index, queries), "memory")
        self.assert_fails(("screen", self.build({"a": "ACGT"}, "--kind", "fm"), queries), "--kind tree")
        self.assert_fails(("screen", self.build({"a": "MKLVEEFFPP"}), queries), "index.rlcst", "not of DNA")

    @measures_memory
    def test_memory_follows_neither_the_reads_nor_their_occurrences(self):
        letters = random_dna(random.Random(7), 150)
        index = self.build({"a": "A" * 2_000_000, "b": letters})
        few, many, crowded = (
            self.peak_kilobytes("screen", "-t", 1, index, self.write("reads.fa", f">r\n{read}\n" * count))
            for read, count in ((letters[::-1], 25_000), (letters[::-1], 75_000), ("A" * 150, 1))
        )
        self.assertLess(many, few + 2000)
        self.assertLess(crowded, few)


if __name__ == "__main__":
    unittest.main()
