"""rlcst smems and rlcst ms."""

import random
import shutil
import unittest

from harness import CommandTest, fasta, measures_memory, mutate, reverse_complement, similar_genomes, table

RECORDS = {"a": "CCATGGTTCA", "b": "TGGTTAG"}


def sample_reads(genomes, count, length):
    rng = random.Random(count)
    reads = {}
    for number in range(count):
        genome = rng.choice(list(genomes.values()))
        start = rng.randrange(len(genome) - length)
        read = mutate(rng, genome[start:start + length], 2)
        reads[f"read{number}"] = reverse_complement(read) if number % 2 else read
    return reads


class ReadsTest(CommandTest):
    def test_smems_have_counts_and_positions_on_both_strands(self):
        self.write("reads.fa", {"r": "TGGTTNCTAACC", "none": "NNN"})
        for flags in ((), ("--both-strands",)):
            index = self.build(RECORDS, *flags)
            self.assertEqual(self.rlcst("smems", "-l", 5, index, "reads.fa"), "r\t0\t5\t2\nr\t6\t12\t1\n")
            rows = table(self.rlcst("smems", "-l", 5, "--positions", 9, index, "reads.fa"))
            self.assertEqual([row[3:5] + sorted(row[5:]) for row in rows],
                             [["2", "2", "a:+:3", "b:+:0"], ["1", "1", "b:-:1"]])
        self.assertEqual(self.rlcst("smems", "-l", 5, "--forward-only", "index.fa", "reads.fa"),
                         "r\t0\t5\t2\n")
        self.assert_fails(["smems", "--forward-only", index, "reads.fa"], "both strands")

    def test_matching_statistics_give_a_place_for_each_letter(self):
        index = self.build(RECORDS)
        self.write("reads.fa", {"empty": "", "r": "GTTCAN", "s": "CTAAC", "last": ""})
        rows = [" ".join(row) for row in table(self.rlcst("ms", index, "reads.fa"))]
        self.assertEqual(rows[:2] + rows[5:8],
                         ["r 0 5 a 5 +", "r 1 4 a 6 +", "r 5 0 . . .", "s 0 5 b 2 -", "s 1 4 b 2 -"])
        self.assertEqual(self.rlcst("ms", "--lengths", index, "reads.fa"),
                         "empty\t\nr\t5,4,3,2,1,0\ns\t5,4,3,2,1\nlast\t\n")
        self.assertIn("s\t1,2,1,1,1\n", self.rlcst("ms", "--lengths", "--forward-only", index, "reads.fa"))

    @unittest.skipUnless(shutil.which("samtools"), "samtools is not on PATH")
    def test_fasta_fastq_and_bam_give_the_same_answers(self):
        genomes = similar_genomes(1, 4, 1500, 10)
        index, reads = self.build(genomes), sample_reads(genomes, 30, 100)
        self.write("reads.fa", reads)
        entries = (f"@{name}\n{read}\n+\n{'I' * len(read)}\n" for name, read in reads.items())
        self.write("reads.fq", "".join(entries))
        self.run_program("samtools", "import", "-o", "reads.bam", "reads.fq")
        for words in (["smems", "--positions", 2], ["ms"]):
            expected = self.rlcst(*words, index, "reads.fa")
            self.assertEqual({row[0] for row in table(expected)}, set(reads))
            for name in ("reads.fq", "reads.bam"):
                self.assertEqual(self.rlcst(*words, index, name), expected)

    def test_threads_and_batches_change_nothing_even_before_a_fault(self):
        genomes = similar_genomes(2, 3, 3000, 10)
        index = self.build(genomes)
        # Long names fill several batches with little to match.
        block = fasta({name + "x" * 900: read for name, read in sample_reads(genomes, 100, 60).items()})
        self.write("reads.fa", block * 180)
        expected = self.rlcst("smems", index, "-", stdin=block) * 180
        for threads in (1, 4):
            self.assertTrue(self.rlcst("smems", "-t", threads, index, "reads.fa") == expected)
        self.write("broken.fq", "@a\nACGT\n+\nI\n")
        runs = [self.run_rlcst("smems", "-t", threads, index, "reads.fa", "broken.fq", status=1)
                for threads in (1, 4)]
        self.assertTrue(runs[0].stdout == runs[1].stdout)
        self.assertIn("broken.fq", runs[1].stderr)

    @measures_memory
    def test_memory_grows_with_neither_the_reads_nor_the_output(self):
        genomes = similar_genomes(3, 2, 2000, 5)
        index = self.build(genomes)
        self.write("reads.fa", fasta(sample_reads(genomes, 500, 40)) * 100)
        few, many = (self.peak_kilobytes("smems", "-t1", index, *["reads.fa"] * copies) for copies in (2, 10))
        self.assertLess(many, few + 3000)
        self.write("satellite.fa", {"s": "".join(f"ACGGTCATTGCA{'ACGT'[i % 4]}N" for i in range(1300))})
        words = ["mummer", "-maxmatch", "-n", "-t1", "satellite.fa", "satellite.fa"]
        small, large = (self.peak_kilobytes(*words, "-l", length) for length in (13, 12))
        self.assertLess(large, small + 3000)


if __name__ == "__main__":
    unittest.main()
