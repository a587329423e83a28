"""rlcst count --genomes, --per-genome and --presence, against a scan of each genome."""

import random
import unittest

import brute_genomes as brute
from harness import CommandTest, measures_memory, random_dna, table


class Presence(CommandTest):
    def test_every_kind_counts_the_hits_of_each_genome(self):
        rng = random.Random(1)
        genomes = brute.draft_genomes(1, 5, 400, 8)
        plain = {
            f"p{i}": brute.draw(rng, genomes, rng.choice((3, 9, 25))).replace("N", "A") for i in range(8)
        }
        plain["absent"] = random_dna(rng, 30)
        blurred = {name: brute.blur(rng, pattern, 2) for name, pattern in plain.items()}
        searches = [
            ((), plain, [False], 0),
            (("-b", "-k", 1), plain, [False, True], 1),
            (("-b", "-d"), blurred, [False, True], 0),
        ]
        expected = [
            {
                name: [
                    sum(
                        len(brute.sites(contig, pattern, reverse, budget))
                        for contig in contigs.values()
                        for reverse in strands
                    )
                    for contigs in genomes.values()
                ]
                for name, pattern in patterns.items()
            }
            for _, patterns, strands, budget in searches
        ]
        for kind in ("tree", "runs", "lz", "cdawg", "fm"):
            index = brute.build(self, genomes, "--kind", kind)
            for (flags, patterns, _, _), counts in zip(searches, expected):
                with self.subTest(kind=kind, flags=flags):
                    words = ("count", *flags, index, self.write("patterns.fa", patterns))
                    self.assertEqual(
                        table(self.rlcst(*words, "--per-genome")),
                        [[name, *map(str, row)] for name, row in counts.items()],
                    )
                    self.assertEqual(
                        table(self.rlcst(*words, "--genomes")),
                        [[name, str(sum(row)), str(sum(map(bool, row)))] for name, row in counts.items()],
                    )

    def test_presence_is_a_header_and_rows_of_0_and_1(self):
        index = self.build({"a": "CATATAG", "b": "TTATAC", "c": "GGG"})
        for source in (index, "index.fa"):
            for flags in (("--per-genome", "--presence"), ("--presence",)):
                self.assertEqual(
                    self.rlcst("count", *flags, source, "-p", "ATA", "-p", "GG", "-p", "CC"),
                    "#name\ta\tb\tc\nATA\t1\t1\t0\nGG\t0\t0\t1\nCC\t0\t0\t0\n",
                )
        for flag in ("--per-genome", "--presence"):
            self.assert_fails(("count", "--genomes", flag, index, "-p", "A"), "--genomes", flag, status=2)

    def test_a_name_that_pyseer_would_split_gets_a_warning(self):
        index = brute.build(self, {"my strain": {"a": "ACGT"}, "other": {"b": "GG"}})
        done = self.run_rlcst("count", "--presence", index, "-p", "CG")
        self.assertEqual(done.stdout, "#name\tmy strain\tother\nCG\t1\t0\n")
        self.assertIn("pyseer", done.stderr)

    def test_the_records_of_a_genome_may_lie_apart(self):
        index = self.build({"x#1#a": "ACAC", "y#1#a": "ACGG", "x#1#b": "TTAC"})
        self.assertEqual(
            self.rlcst("count", "--per-genome", index, "-p", "AC"), "#name\tx#1\ty#1\nAC\t3\t1\n"
        )

    @measures_memory
    def test_memory_does_not_follow_the_hits(self):
        index = self.build({"a": "A" * 4_000_000, "b": "C"})
        few, many = (self.peak_kilobytes("count", "--per-genome", index, "-p", letter) for letter in "CA")
        self.assertLess(many, few + 2000)


if __name__ == "__main__":
    unittest.main()
