"""rlcst fsm-lite beside the real one, from which it may differ only at N and at the ends of records."""

import random
import unittest

from brute_genomes import draft_genomes
from harness import CommandTest, mutate, random_dna, require_programs, reverse_complement


class PeerTest(CommandTest):
    def both(self, genomes, *flags):
        """Our lines and the peer's, as sets."""
        rows = [f"{name}\t{self.write(f'{name}.fa', contigs)}\n" for name, contigs in genomes.items()]
        words = ["fsm-lite", "-l", self.write("list", "".join(rows)), "-t", "scratch", *flags]
        return set(self.rlcst(*words).splitlines()), set(self.run_program(*words).stdout.splitlines())

    def test_the_lines_are_the_same_if_no_two_records_end_alike(self):
        rng = random.Random(1)
        repeat = random_dna(rng, 150)
        core = f"{random_dna(rng, 900)}{repeat}ACGTACGTTAACGTACGT{reverse_complement(repeat)}"
        core += "A" * 30 + repeat
        genomes = {f"g{i}": {f"c{i}": random_dna(rng, 30) + mutate(rng, core, 8) + random_dna(rng, 30)}
                   for i in range(6)}
        for flags in ([], ["-s", 2, "-S", 4], ["-m", 12, "-M", 31, "-s", 1],
                      ["-f", 2, "-M", 20, "-S", 5, "-s", 1],
                      ["--min", 21, "--max", 21, "--freq", 3, "--minsupp", 3, "--maxsupp", 6, "--verbose"]):
            ours, theirs = self.both(genomes, *flags)
            self.assertEqual(ours, theirs, flags)
            self.assertGreater(len(ours), 5)

    def test_drafts_differ_only_in_strings_with_n_or_at_an_end(self):
        genomes = draft_genomes(2, 8, 3000, 10)
        ours, theirs = self.both(genomes, "-M", 40)
        pieces = [strand for contigs in genomes.values() for contig in contigs.values()
                  for piece in contig.upper().split("N") for strand in (piece, reverse_complement(piece))]
        for string in (line.split()[0] for line in ours ^ theirs):
            self.assertTrue("N" in string or any(piece.endswith(string) or piece.startswith(string)
                                                 for piece in pieces), string)
        self.assertGreater(len(ours & theirs), 2000)


if __name__ == "__main__":
    require_programs("fsm-lite")
    unittest.main()
