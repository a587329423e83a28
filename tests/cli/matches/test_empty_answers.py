"""An analysis that finds nothing says the likely cause on standard error."""

import random
import unittest

from harness import CommandTest, random_dna, reverse_complement

ONE, OTHER, THIRD = (random_dna(random.Random(seed), 600) for seed in (1, 2, 3))
PROTEIN = random_dna(random.Random(4), 80, "ACDEFGHIKLMNPQRSTVWY")


class EmptyAnswers(CommandTest):
    def messages(self, command, *genomes):
        files = [self.write(f"{name}.fa", {name: letters}) for name, letters in zip("abcd", genomes)]
        return self.run_rlcst(*command.split(), *files).stderr

    def assert_says(self, commands, genomes, *mentions):
        for command in commands:
            message = self.messages(command, *genomes)
            self.assertLessEqual(message.count("warning"), 1, message)
            for mention in mentions:
                self.assertIn(mention, message, command)

    def test_protein_against_dna(self):
        self.assert_says(["smems", "ms", "mummer", "plot"], [ONE, PROTEIN], "like protein", "index is DNA")
        self.assert_says(["smems", "ms", "mummer", "plot"], [PROTEIN, ONE], "like DNA", "index is protein")

    def test_the_other_strand(self):
        mirrored = [ONE, reverse_complement(ONE)]
        self.assert_says(["mummer", "mummer -maxmatch -n"], mirrored, "strand", "-b")
        self.assert_says(["mummer -r"], [ONE, ONE], "strand", "-b")
        self.assert_says(["smems --forward-only", "ms --forward-only"], mirrored, "reverse strand")
        self.assert_says(["mums -r"], mirrored, "'b'", "other strand", "-r")
        self.assert_says(["repeats", "repeat-match -f"], ["N".join(mirrored)], "forward strand")

    def test_iupac_codes(self):
        degenerate = "R".join(ONE[at:at + 9] for at in range(0, 200, 10))
        self.assert_says(["smems", "mummer -n", "plot"], [ONE, degenerate], "IUPAC")
        self.assert_says(["ms"], [ONE, "NNRYN"], "IUPAC")

    def test_short_or_unrelated_queries(self):
        self.assert_says(["smems", "mummer", "plot"], [ONE, ONE[:15]], "shorter", "-l")
        self.assert_says(["smems", "mummer", "plot", "mums"], [ONE, OTHER], "nothing with", "-l")

    def test_matches_that_are_not_unique(self):
        self.assert_says(["mummer", "mummer -mum", "plot"], [ONE + "N" + ONE, ONE], "not unique", "-maxmatch")
        self.assert_says(["mums"], [ONE + "N" + ONE, ONE], "-f")

    def test_the_genome_that_shares_nothing_is_named_wherever_it_stands(self):
        for place, name in enumerate("abc"):
            genomes = [ONE, ONE]
            genomes.insert(place, OTHER)
            self.assert_says(["mums", "mums -f 2", "plot"], genomes, f"'{name}' shares nothing", "-k -1")
        self.assert_says(["mums"], [ONE, OTHER, ONE, THIRD], "genomes 'b', 'd' share nothing", "-k -2")

    def test_more_genomes_than_there_are(self):
        self.assert_says(["repeats --min-genomes 3"], [ONE, ONE], "only 2", "--genome-per")

    def test_an_answer_needs_no_warning(self):
        for command in ("smems", "ms", "mummer", "plot", "mums", "repeats"):
            for letters in (ONE, PROTEIN):
                self.assertEqual(self.messages(f"{command} -q", letters, letters), "", command)


if __name__ == "__main__":
    unittest.main()
