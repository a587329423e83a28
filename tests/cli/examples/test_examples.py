"""The programs in examples/ against brute force."""

import os
import random
import unittest
from collections import Counter
from itertools import permutations
from pathlib import Path

from harness import RLCST, CommandTest, mutate, random_dna, similar_genomes, table

GENOMES = {**similar_genomes(9, 4, 150, 6), "gapped": "ACGTNNACGTTTTTTT"}


def pieces(letters, length):
    return [
        letters[at:at + length]
        for at in range(len(letters) - length + 1)
        if "N" not in letters[at:at + length]
    ]


class ExamplesTest(CommandTest):
    def example(self, name, *words):
        return table(self.run_program(Path(RLCST).parent / "examples" / name, *words).stdout)

    def test_longest_common_substring(self):
        index = self.build(GENOMES)
        for wanted in (2, 3, 4, 5):
            common = [
                piece
                for length in range(1, 151)
                for piece, count in Counter(
                    each for letters in GENOMES.values() for each in set(pieces(letters, length))
                ).items()
                if count >= wanted
            ]
            [[length, string]] = self.example("longest_common_substring", index, *[wanted][: wanted < 5])
            self.assertEqual((int(length), len(string)), (len(common[-1]),) * 2)
            self.assertIn(string, common)

    def test_matching_statistics(self):
        queries = {"near": mutate(random.Random(1), GENOMES["g1"], 5), "end": GENOMES["g2"][-9:] + "ANacgu"}
        text, expected = " ".join(GENOMES.values()).replace("N", " "), []
        for name, query in queries.items():
            query = query.upper().replace("U", "T")
            lengths = [
                max(end - start for end in range(start, len(query) + 1) if query[start:end] in text)
                for start in range(len(query))
            ]
            expected.append([name, " ".join(map(str, lengths))])
        self.assertEqual(
            self.example("matching_statistics", self.build(GENOMES), self.write("q.fa", queries)), expected
        )

    def test_kmer_spectrum(self):
        index = self.build(GENOMES)
        for k in (1, 4, 21, 500):
            kmers = Counter(piece for letters in GENOMES.values() for piece in pieces(letters, k))
            self.assertEqual(
                [tuple(map(int, row)) for row in self.example("kmer_spectrum", index, k)],
                sorted(Counter(kmers.values()).items()),
            )

    def test_lowest_common_ancestor(self):
        index = self.build(GENOMES)
        for start, length in [(0, 2), (30, 3), (90, 6)]:
            other = GENOMES["g1"].rindex(GENOMES["g0"][start:start + length])
            label = os.path.commonprefix([GENOMES["g0"][start:], GENOMES["g1"][other:]])
            count = sum(pieces(letters, len(label)).count(label) for letters in GENOMES.values())
            answer = self.example("lowest_common_ancestor", index, f"g0:{start + 1}", f"g1:{other + 1}")
            self.assertEqual(answer, [[str(len(label)), str(count), label]])

    def test_suffix_prefix_overlaps(self):
        rng = random.Random(2)
        genome = random_dna(rng, 80, "AC")
        reads = {f"r{number}": genome[rng.randrange(70):][: rng.randrange(8, 25)] for number in range(25)}
        reads.update({"twin": reads["r0"], "gapped": reads["r1"] + "NTT", "starts-with-n": "N" + reads["r2"]})
        expected = []
        for first, second in permutations(reads, 2):
            lengths = [
                length
                for length in range(3, len(reads[second]) + 1)
                if reads[first].endswith(reads[second][:length]) and "N" not in reads[second][:length]
            ]
            expected += [[first, second, str(length)] for length in lengths[-1:]]
        self.assertGreater(len(expected), 100)
        for flags in ([], ["--both-strands"]):
            self.assertCountEqual(
                self.example("suffix_prefix_overlaps", self.build(reads, *flags), 3), expected
            )


if __name__ == "__main__":
    unittest.main()
