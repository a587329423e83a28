"""rlcst locate against seqkit locate, on stretches of real S. aureus genomes."""

import gzip
import random
import unittest
from pathlib import Path

from harness import CommandTest, mutate, require_programs, reverse_complement, skip_file_unless, table

GENOMES = Path("/usr/share/doc/ragout/examples/S.Aureus/references")
STRETCH = 40_000
CODES = {"A": "RWMDHVN", "C": "YSMBHVN", "G": "RSKBDVN", "T": "YWKBDHN", "N": "N"}


def first_letters(path):
    with gzip.open(path, "rt") as file:
        file.readline()
        return file.read(STRETCH).replace("\n", "").upper()


class Seqkit(CommandTest):
    def test_hits_equal_those_of_seqkit_with_and_without_mismatches(self):
        records = {path.name.split(".")[0]: first_letters(path) for path in sorted(GENOMES.glob("*.gz"))}
        rng = random.Random(1)
        patterns = {"palindrome": "AATTGAATTCAATT"}
        for number, length in enumerate([9, 12, 16, 20, 32, 100, 1000] * 3):
            letters = rng.choice(list(records.values()))
            start = rng.randrange(len(letters) - length)
            patterns[f"p{number}"] = letters[start:start + length]
        self.write("patterns.fa", patterns)
        indexes = [self.build(records), self.build(records, "--kind=runs", "--bidirectional", name="runs")]
        for mismatches, both in ((0, False), (0, True), (1, False), (2, True)):
            theirs = self.run_program("seqkit", "locate", "-j", 1, "--bed", "-m", mismatches,
                                      "-f", "patterns.fa", *([] if both else ["-P"]), "index.fa").stdout
            expected = sorted(row[:4] + row[5:] for row in table(theirs))
            self.assertGreater(len(expected), len(patterns))
            for index in indexes:
                ours = self.rlcst("locate", index, "patterns.fa", "-k", mismatches, *(["-b"] if both else []))
                self.assertEqual(sorted(row[:4] + row[5:] for row in table(ours)), expected)

    def test_degenerate_and_circular_hits_equal_those_of_seqkit(self):
        rng = random.Random(2)
        letters = first_letters(min(GENOMES.glob("*.gz")))
        records = {f"c{i}": letters[150 * i:150 * i + rng.choice((7, 15, 150))] for i in range(200)}
        records["gapped"] = "N" + letters[:40] + "NN" + letters[40:80]
        patterns = {}
        for number in range(60):
            twice = 2 * rng.choice(list(records.values()))
            start = max(0, len(twice) // 2 - rng.randrange(20))
            pattern = twice[start:start + rng.randint(8, 24)]
            pattern = reverse_complement(pattern) if number % 2 else pattern
            patterns[f"p{number}"] = "".join(rng.choice(CODES[base]) if rng.random() < 0.2 else base
                                             for base in pattern) + "N" * rng.choice((0, 0, 9))
        self.write("patterns.fa", patterns)
        indexes = [self.build(records, "--kind=lz"), "index.fa"]
        cases = ((["-b"], []), (["--circular"], ["-c", "-P"]), (["--circular", "-b"], ["-c"]))
        for flags, their_flags in cases:
            theirs = self.run_program("seqkit", "locate", "-j", 1, "--bed", "-d", "-f", "patterns.fa",
                                      *their_flags, "index.fa").stdout
            self.assertGreater(len(table(theirs)), 10)
            for index in indexes:
                ours = self.rlcst("locate", index, "patterns.fa", "-d", *flags)
                self.assertEqual(sorted(table(ours)), sorted(table(theirs)))

    def test_circular_hits_with_mismatches_equal_those_of_seqkit(self):
        rng = random.Random(3)
        letters = first_letters(min(GENOMES.glob("*.gz")))
        records = {f"c{i}": letters[100 * i:100 * i + 100] for i in range(30)}
        patterns = {name: mutate(rng, ring[-1 - i % 13:] + ring[:12], i % 3)
                    for i, (name, ring) in enumerate(records.items())}
        patterns.update({f"{name}r": reverse_complement(pattern) for name, pattern in patterns.items()})
        self.write("patterns.fa", patterns)
        index = self.build(records, "--bidirectional")
        theirs = table(self.run_program("seqkit", "locate", "-j", 1, "--bed", "-c", "-m", 2,
                                        "-f", "patterns.fa", "index.fa").stdout)
        ours = table(self.rlcst("locate", index, "patterns.fa", "--circular", "-b", "-k", 2))
        self.assertGreater(len(theirs), 30)
        for row in theirs:
            if int(row[1]) < 0:  # with -m, seqkit puts a reverse hit over the junction one turn earlier
                row[1:3] = (str(int(place) + len(records[row[0]])) for place in row[1:3])
        self.assertEqual(*(sorted(row[:4] + row[5:] for row in rows) for rows in (ours, theirs)))


if __name__ == "__main__":
    require_programs("seqkit")
    skip_file_unless(GENOMES.is_dir(), "ragout-examples is not installed")
    unittest.main()
