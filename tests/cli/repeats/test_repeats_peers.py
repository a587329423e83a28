"""rlcst repeat-match against MUMmer's, and the BED of repeats and mums through bedtools."""

import gzip
import random
import unittest
from collections import defaultdict
from pathlib import Path

from brute_repeats import random_collection, write_genomes
from harness import CommandTest, random_dna, require_programs, reverse_complement, table

EXAMPLES = Path("/usr/share/doc/ragout/examples")


class RepeatMatch(CommandTest):
    def compare(self, name, *flags, ours=None):
        expected = self.run_program("repeat-match", *flags, name).stdout.splitlines()
        lines = self.rlcst("repeat-match", *flags, ours or name).splitlines()
        self.assertEqual(lines[:2], expected[:2])
        self.assertEqual(sorted(lines[2:]), sorted(expected[2:]), flags)
        return len(lines) - 2

    def test_random_sequences_with_every_flag(self):
        for seed, letters in enumerate("ACGT AT ACGTN acgtACGT ACGTRYKMSWBDHVN ACGU ACGTX".split()):
            rng = random.Random(seed)
            unit = random_dna(rng, 25, letters)
            pieces = [unit, unit * 2, unit[:11], reverse_complement(unit), "N" * 9,
                      random_dna(rng, 200, letters)]
            self.write("in.fa", {"a": "C" + "".join(rng.sample(pieces, len(pieces))) + "C"})
            self.assertGreater(self.compare("in.fa"), 0)
            for flags in ([], ["-f"], ["-t"], ["-f", "-t"]):
                self.assertGreater(self.compare("in.fa", "-n", 3, *flags), 0)

    def test_matches_at_both_ends_and_a_palindrome(self):
        self.write("in.fa", {"a": "ACCGTTGA" + "CCGAATTCCC" + "TCAACGGT" + "G" + "ACCGTTGA"})
        self.assertGreaterEqual(self.compare("in.fa", "-n", 6), 4)

    def test_pairs_inside_a_terminal_inverted_repeat_are_those_of_the_exhaustive_search(self):
        """MUMmer's suffix tree loses the reverse strand's suffixes that the forward strand also has."""
        self.write("in.fa", {"a": "GGAATTCGACCCACTCGAATTCC"})
        exhaustive = self.run_program("repeat-match", "-E", "-n", 4, "in.fa").stdout.splitlines()
        self.assertCountEqual(self.rlcst("repeat-match", "-n", 4, "in.fa").splitlines()[1:], exhaustive[1:])

    def test_only_the_first_record_is_searched_and_that_is_said(self):
        index = self.build({"a": "ACGGTNNNNCAacggtNNNN", "b": "ACGGTACGGT"})
        for source in ("index.fa", index):
            self.assertGreater(self.compare("index.fa", "-n", 4, ours=source), 0)
            self.assertIn("first record", self.run_rlcst("repeat-match", source).stderr)

    @unittest.skipUnless(EXAMPLES.is_dir(), "needs Debian's ragout-examples")
    def test_a_real_genome_of_two_chromosomes_cut_short(self):
        with gzip.open(sorted(EXAMPLES.glob("V.Cholerae/references/*.fasta.gz"))[0], "rt") as file:
            records = file.read().split(">")[1:]
        self.assertGreater(len(records), 1)
        starts = ["".join(record.split("\n")[1:])[:200_000] for record in records]
        self.write("in.fa", {f"chr{i}": letters for i, letters in enumerate(starts)})
        self.assertGreater(self.compare("in.fa", "-n", 16), 20)


class Bedtools(CommandTest):
    def test_the_occurrences_of_one_name_spell_one_string(self):
        genomes = random_collection(3)
        files = write_genomes(self, genomes)
        self.write("all.fa", {name: text for genome in genomes for name, text in genome.items() if text})
        for words in (["repeats", "-b"], ["mums"], ["mums", "-k", 2, "-f", 0]):
            self.rlcst(*words, "-l", 4, "--bed", "-o", "out.bed", *files)
            spelt = table(self.run_program("bedtools", "getfasta", "-fi", "all.fa", "-bed", "out.bed",
                                           "-s", "-tab", "-nameOnly").stdout)
            strings = defaultdict(set)
            for name, string in spelt:
                strings[name.split("(")[0]].add(string)
            self.assertEqual(len(spelt), len(table(self.read("out.bed"))))
            self.assertEqual({len(each) for each in strings.values()}, {1})

    def test_pairs_are_bedpe(self):
        files = write_genomes(self, random_collection(3))
        self.rlcst("repeats", "-b", "-l", 6, "--pairs", "--bed", "-o", "out.bedpe", *files)
        names = {row[6] for row in table(self.read("out.bedpe"))}
        joined = self.run_program("bedtools", "pairtopair", "-a", "out.bedpe", "-b", "out.bedpe").stdout
        self.assertGreater(len(names), 3)
        self.assertEqual({row[6] for row in table(joined)}, names)


if __name__ == "__main__":
    require_programs("repeat-match", "bedtools")
    unittest.main()
