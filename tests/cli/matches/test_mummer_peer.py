"""rlcst mummer beside MUMmer 3: the same output, which MUMmer's other programs read."""

import gzip
import random
import unittest
from pathlib import Path

from harness import CommandTest, mutate, random_dna, require_programs, reverse_complement

GENOMES = Path("/usr/share/doc/ragout/examples")


def blocks(output):
    """Each header with its sorted matches, since those that start together may come in any order."""
    return [sorted(block.split("\n  ")) for block in output.rstrip("\n").split("\n>")]


def first_letters(path, records, length):
    """The start of the first records of a genome."""
    with gzip.open(GENOMES / path, "rt") as file:
        entries = [entry.split("\n", 1) for entry in file.read().split(">")[1:records + 1]]
    return {header.split()[0]: lines.replace("\n", "")[:length] for header, lines in entries}


class PeerTest(CommandTest):
    def assert_same(self, flags, *files):
        ours = self.rlcst("mummer", *flags.split(), *files)
        theirs = self.run_program("mummer", *flags.split(), *files).stdout
        self.assertGreater(len(theirs.splitlines()), theirs.count(">") + 3, flags)
        if "-maxmatch" in flags:
            self.assertEqual(blocks(ours), blocks(theirs), flags)
        else:
            self.assertEqual(ours, theirs, flags)

    def write_relatives(self, reference_records):
        rng = random.Random(reference_records)
        ancestor = random_dna(rng, 900) + "N" * 30 + random_dna(rng, 200, "ACGTacgtRYKMSWBDHVN")
        ancestor += ancestor[100:300] + random_dna(rng, 400)
        references = {"r" * (1 + 4 * i): mutate(rng, ancestor, 25) for i in range(reference_records)}
        self.write("r.fa", references)
        self.write("a.fa", {"same": mutate(rng, ancestor, 30), "twice": ancestor[:500] * 2})
        self.write("b.fa", {"inverted": reverse_complement(mutate(rng, ancestor, 30)), "other": "ACGT"})

    def test_every_flag_gives_the_same_output(self):
        for records in (1, 3):
            self.write_relatives(records)
            for kind in ("", "-mum", "-mumreference", "-mumcand", "-maxmatch"):
                for flags in ("", "-b -l 8", "-r -c -s", "-b -c -n -F -L -l 12"):
                    self.assert_same(f"{kind} {flags}", "r.fa", "a.fa", "b.fa")

    @unittest.skipUnless(GENOMES.is_dir(), "ragout-examples is not installed")
    def test_real_genomes_of_several_records_give_the_same_output(self):
        self.write("r.fa", first_letters("V.Cholerae/references/O395.fasta.gz", 2, 100_000))
        self.write("a.fa", first_letters("V.Cholerae/references/O1_biovar.fasta.gz", 2, 100_000))
        self.write("b.fa", first_letters("V.Cholerae/h1_contigs.fasta.gz", 40, 5_000))
        for flags in ("-mum -b -c", "-maxmatch -b -n -l 16"):
            self.assert_same(flags, "r.fa", "a.fa", "b.fa")

    def test_mummerplot_and_mgaps_read_the_output(self):
        self.write_relatives(1)
        self.rlcst("mummer", "-mum", "-b", "-c", "-o", "ours.mums", "r.fa", "a.fa", "b.fa")
        self.run_program("mummerplot", "--postscript", "-p", "dots", "ours.mums")
        lines = self.read("dots.fplot") + self.read("dots.rplot")
        matches = [line for line in self.read("ours.mums").splitlines() if not line.startswith(">")]
        self.assertEqual(lines.count(" 100\n"), 2 * len(matches))
        clusters = self.run_program("mgaps", "-C", "-l", 100, stdin=self.read("ours.mums")).stdout
        self.assertRegex(clusters, r"> same\n( +\d+ +\d+ +\d+ .*\n){5}")


if __name__ == "__main__":
    require_programs("mummer", "mummerplot", "mgaps")
    unittest.main()
