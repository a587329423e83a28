"""rlcst fsm-lite against brute force."""

import gzip
import random
import unittest

from brute_genomes import draft_genomes
from brute_markers import frequent_lines
from harness import RLCST, CommandTest, measures_memory, random_dna, reverse_complement, similar_genomes


class FsmLiteTest(CommandTest):
    def write_list(self, genomes):
        """The files' names differ from the genomes', which must come from the list."""
        rows = [f"{name} {self.write(f'file{i}.fa', contigs)}\n"
                for i, (name, contigs) in enumerate(genomes.items())]
        return self.write("genomes.list", "".join(rows))

    def index(self, genomes, *flags):
        self.rlcst("build", "-o", "index.rlcst", "--list", self.write_list(genomes), "--named", *flags)
        return "index.rlcst"

    def lines(self, *words):
        return sorted(self.rlcst("fsm-lite", *words).splitlines())

    def test_lines_are_those_of_brute_force(self):
        for seed, (shortest, longest, count, least, most) in enumerate(
                [(9, 30, 1, 2, 7), (1, 12, 1, 1, 4), (15, 15, 1, 1, 7), (3, 20, 2, 2, 6), (1, 1, 1, 1, 7),
                 (2, 8, 3, 4, 7)]):
            genomes = draft_genomes(seed, 7, 400, 5)
            flags = ["-l", self.write_list(genomes), "-m", shortest, "-M", longest, "-f", count, "-s", least,
                     "-S", most]
            for unitigs in (False, True):
                with self.subTest(seed=seed, unitigs=unitigs):
                    expected = frequent_lines(genomes, shortest, longest, count, least, most, unitigs)
                    self.assertGreater(len(expected), 1)
                    self.assertEqual(self.lines(*flags, *["--unitigs"] * unitigs), expected)

    def test_a_case_worked_out_on_paper(self):
        # Both have GATTACA, whose reverse complement is later in the alphabet, and differ on each side of it.
        names = self.write_list({"a": {"a": "CGATTACAC"}, "b": {"b": "GGATTACAG"}})
        self.assertEqual(self.lines("-l", names, "-m", 5), ["TGTAATC | a:1 b:1"])
        self.assertEqual(self.lines("-l", names, "-m", 5, "-M", 6), ["GTAATC | a:1 b:1", "TGTAAT | a:1 b:1"])
        self.assertEqual(self.lines("-l", names, "-m", 5, "-M", 6, "--unitigs"), ["TGTAATC | a:1 b:1"])

    def test_nodes_that_span_many_blocks_of_rows(self):
        genomes = draft_genomes(20, 20, 1000, 3)
        genomes["poly"] = {"poly": "T" * 34_000}
        index = self.index(genomes, "-b")
        for unitigs in (False, True):
            flags = ["-m", 1, "-M", 6, "-s", 1, "-S", 20, *["--unitigs"] * unitigs, index]
            output = self.rlcst("fsm-lite", "--threads", 1, *flags)
            self.assertEqual(self.rlcst("fsm-lite", "--threads", 3, *flags), output)
            self.assertEqual(sorted(output.splitlines()), frequent_lines(genomes, 1, 6, 1, 1, 20, unitigs))
        self.assertEqual(self.lines("-m", 1, "-M", 3, index), frequent_lines(genomes, 1, 3))

    def test_every_index_gives_the_lines_of_the_files(self):
        genomes = draft_genomes(7, 4, 400, 4)
        expected = self.rlcst("fsm-lite", "-l", self.write_list(genomes), "-t", "unused", "-v")
        self.assertEqual(sorted(expected.splitlines()), frequent_lines(genomes, 9, 100))
        self.assertNotIn("unused", self.files())
        for flags in ([], ["-b"], ["-b", "--speed", 1], ["-b", "--kind", "runs"], ["--kind", "fm"]):
            self.assertEqual(self.rlcst("fsm-lite", self.index(genomes, *flags)), expected, flags)
        self.rlcst("fsm-lite", "-o", "lines.gz", "index.rlcst")
        self.assertEqual(gzip.decompress((self.folder / "lines.gz").read_bytes()).decode(), expected)

    def test_each_string_lies_in_one_unitig_with_the_same_genomes(self):
        genomes = draft_genomes(8, 6, 900, 8)
        arm = random_dna(random.Random(80), 60)
        for name in ("g1", "g4"):
            genomes[name][f"{name}hairpin"] = arm + reverse_complement(arm)
        index = self.index(genomes, "-b")
        for k in (12, 31):
            plain = self.lines("-m", k, "-M", k, index)
            joined = self.lines("-m", k, "-M", k, "--unitigs", index)
            spelled = []
            for unitig, cells in (line.split(" | ") for line in joined):
                kmers = [unitig[at:at + k] for at in range(len(unitig) - k + 1)]
                spelled += {f"{max(kmer, reverse_complement(kmer))} | {cells}" for kmer in kmers}
            self.assertEqual(plain, frequent_lines(genomes, k, k))
            self.assertEqual(sorted(spelled), plain)
            self.assertLess(len(joined), len(plain) / 4)
        self.assertIn(f"{arm}{reverse_complement(arm)} | g1:2 g4:2", joined)

    def test_long_names_and_the_greatest_length(self):
        letters = random_dna(random.Random(9), 300)
        names = ["x" * 13, "y" * 14, "z" * 70]
        listed = self.write_list({name: {name: letters} for name in names})
        self.assertEqual(self.lines("--list", listed, "--min", 50, "--max", 2**64 - 1),
                         [f"{max(letters, reverse_complement(letters))} | {':1 '.join(names)}:1"])

    def test_mistakes_are_named(self):
        index = self.build({"a": "ACGTACGTAA", "b": "ACGTACGTAC"})
        self.assert_fails(["fsm-lite"], "-l LIST", status=2)
        self.assert_fails(["fsm-lite", "-M", 5, index], "-m 9 is greater than -M 5", status=2)
        self.assert_fails(["fsm-lite", "-s", 3, "-S", 2, index], "-s 3 is greater than -S 2", status=2)
        self.write("pairs", "a index.fa\nb absent.fa\n")
        self.assert_fails(["fsm-lite", "-l", "pairs"], "pairs", "absent.fa")
        self.assert_fails(["fsm-lite", "--max-memory", "1M", index], "memory")
        protein = self.build({"p": "MKVLEEFIPQ"}, name="protein")
        self.assert_fails(["fsm-lite", protein], protein, "DNA")
        self.assert_fails(["fsm-lite", "protein.fa"], "DNA")

    @measures_memory
    def test_output_is_streamed_within_the_memory_limit(self):
        genomes = {name * 10: letters for name, letters in similar_genomes(10, 100, 20_000, 3).items()}
        words = ["fsm-lite", "--threads", 8, "--max-memory", "48M", self.build(genomes, "-b")]
        self.assertLess(self.peak_kilobytes(*words), 48 << 10)
        written = self.run_program("sh", "-c", '"$@" | wc -c', "sh", RLCST, *words).stdout
        self.assertGreater(int(written), 48 << 20)


if __name__ == "__main__":
    unittest.main()
