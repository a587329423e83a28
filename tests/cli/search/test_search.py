"""rlcst count and rlcst locate, against a scan of the records."""

import random
import unittest

from harness import RLCST, CommandTest, random_dna, reverse_complement, similar_genomes, table

RECORDS = {"one": "ccGAATTCaaNNNNACGTTT", "two": "TTTTGAATTG"}


def scan(records, name, pattern, budget):
    """The BED rows of both strands, for upper-case DNA."""
    for record, letters in records.items():
        for start in range(len(letters) - len(pattern) + 1):
            for strand, wanted in (("+", pattern), ("-", reverse_complement(pattern))):
                differences = sum(map(str.__ne__, wanted, letters[start:start + len(pattern)]))
                if differences <= budget:
                    yield [record, str(start), str(start + len(pattern)), name, str(differences), strand]


class Search(CommandTest):
    def test_every_kind_lists_the_same_hits_in_the_same_order(self):
        records = similar_genomes(1, 4, 300, 8)
        patterns = {f"p{i}": records[f"g{i % 4}"][20 * i:20 * i + 6 + i] for i in range(12)}
        self.write("patterns.fa", patterns)
        hits = [row for name, pattern in patterns.items() for row in scan(records, name, pattern, 2)]
        counts = [[name, str(sum(row[3] == name for row in hits))] for name in patterns]
        builds = [[f"--kind={kind}"] for kind in ("tree", "runs", "lz", "cdawg", "fm")]
        for flags in builds + [["--bidirectional"], ["--kind=runs", "--bidirectional", "--both-strands"]]:
            with self.subTest(flags):
                index = self.build(records, *flags)
                words = [index, "patterns.fa", "-k", 2] + ([] if "--both-strands" in flags else ["-b"])
                self.assertEqual(table(self.rlcst("locate", *words)), hits)
                self.assertEqual(table(self.rlcst("count", *words)), counts)

    def test_output_is_in_input_order_whatever_the_threads(self):
        rng = random.Random(2)
        letters = random_dna(rng, 3000)
        index = self.build({"r": letters})
        patterns = [random_dna(rng, rng.randint(3, 7)) for _ in range(2000)]
        self.write("patterns.txt", "\n".join(patterns))
        bed = self.rlcst("locate", index, "patterns.txt", "-t", 1)
        self.assertEqual(self.rlcst("locate", index, "patterns.txt", "-t", 3), bed)
        counts = table(self.rlcst("count", index, "patterns.txt", "-t", 3))
        self.assertEqual([name for name, _ in counts], patterns)
        names = [name for name, count in counts for _ in range(int(count))]
        self.assertEqual([row[3] for row in table(bed)], names)

    def test_a_pattern_with_more_hits_than_are_sorted_at_once_loses_none(self):
        length = 2**20 + 5
        bed = self.rlcst("locate", self.build({"r": "A" * length}), "-p", "A")
        self.assertEqual(len(set(bed.splitlines())), length)
        self.assertEqual(bed.count("\n"), length)

    def test_odd_patterns_have_their_documented_results(self):
        patterns = {"gaauuc": 1, "": 0, "AANNNNAC": 0, "AAAC": 0, "TTTTT": 0, "A" * 99: 0, "*": 0, "TT": 7}
        words = [word for pattern in patterns for word in ("-p", pattern)]
        self.assertEqual(self.rlcst("count", self.build(RECORDS), *words),
                         "".join(f"{pattern}\t{count}\n" for pattern, count in patterns.items()))

    def test_a_palindrome_is_reported_once_for_each_strand(self):
        self.assertEqual(self.rlcst("locate", self.build(RECORDS), "-b", "-p", "GAATTC"),
                         "one\t2\t8\tGAATTC\t0\t+\none\t2\t8\tGAATTC\t0\t-\n")

    def test_n_in_a_pattern_is_a_mismatch_and_n_in_a_record_is_never_covered(self):
        self.assertEqual(self.rlcst("locate", self.build(RECORDS), "-k", 1, "-p", "GAANTC", "-p", "TTCAAG"),
                         "one\t2\t8\tGAANTC\t1\t+\n")

    def test_iupac_codes_stand_for_their_bases_but_never_for_an_n_of_a_record(self):
        self.assertEqual(self.rlcst("count", self.build(RECORDS), "-d", "-p", "gaattS", "-p", "AANNNNAC",
                                    "-p", "N" * 10, "-p", "GAXTTC"),
                         "gaattS\t2\nAANNNNAC\t0\nNNNNNNNNNN\t2\nGAXTTC\t0\n")
        self.assert_fails(["count", self.build({"p": "MKLVEEFFPPQQ"}), "-d", "-p", "KL"], "not of DNA")

    def test_a_circular_hit_ends_past_its_record_and_goes_round_once(self):
        index = self.build({"ring": "ACG", "open": "CGTTAN"})
        self.assertEqual(self.rlcst("locate", index, "--circular", "-b", "-p", "GTC", "-p", "CGACG",
                                    "-p", "GACGA"),
                         "ring\t2\t5\tGTC\t0\t-\nring\t1\t6\tCGACG\t0\t+\n")

    def test_a_sequence_file_gives_what_its_index_gives(self):
        index = self.build(RECORDS)
        for command in ("count", "locate"):
            for flags in ([], ["-b", "-k", 1], ["-d"], ["--circular"]):
                words = ["-p", "GAATT", "-p", "TTYC", "-p", "TTGTT", *flags]
                self.assertEqual(self.rlcst(command, "index.fa", *words), self.rlcst(command, index, *words))

    def test_a_pipe_may_hold_sequences_or_an_index(self):
        for source in (self.build(RECORDS), "index.fa"):
            for script in ('cat "$1" | "$0" count - -p GAATT', '"$0" count - -p GAATT < "$1"',
                           '"$0" count <(cat "$1") -p GAATT'):
                self.assertEqual(self.run_program("bash", "-c", script, RLCST, source).stdout,
                                 self.rlcst("count", "index.rlcst", "-p", "GAATT"))

    def test_strip_gaps_applies_to_the_patterns_and_to_a_sequence_file(self):
        self.write("patterns.fa", {"p": "GA-ATT"})
        for searched in (self.build({"r": "GAATTC"}), self.write("aligned.fa", {"r": "GAA--TTC"})):
            self.assertEqual(self.rlcst("count", searched, "patterns.fa", "--strip-gaps"), "p\t1\n")

    def test_max_keeps_the_hits_with_the_fewest_mismatches(self):
        self.assertEqual(self.rlcst("locate", self.build(RECORDS), "-k", 1, "--max", 1, "-p", "GAATTG"),
                         "two\t4\t10\tGAATTG\t0\t+\n")

    def test_the_core_takes_no_mismatch(self):
        words = ["count", self.build(RECORDS, "--bidirectional"), "-k", 1, "-p", "GAATTG", "--core", 2]
        self.assertEqual(self.rlcst(*words), "GAATTG\t2\n")
        self.assertEqual(self.rlcst(*words, "--core-start", 4), "GAATTG\t1\n")

    def test_patterns_come_from_options_and_then_from_fastq_on_standard_input(self):
        reads = "@read extra\nGAATT\n+\nIIIII\n"
        self.assertEqual(self.rlcst("count", self.build(RECORDS), "-", "-p", "ACG", stdin=reads),
                         "ACG\t1\nread\t2\n")

    def test_a_text_index_keeps_case_and_blanks(self):
        self.rlcst("build", "--text", "-o", "text.rlcst", self.write("text", b"to be\0or not To be\xff"))
        self.assertEqual(self.rlcst("count", "text.rlcst", "-", stdin=b"to be\no be\ne\xff\n"),
                         "to be\t1\no be\t2\ne\xff\t1\n")
        self.assert_fails(["count", "text.rlcst", "-b", "-p", "be"], "text.rlcst", "strand")

    def test_a_tab_or_line_end_in_a_pattern_stays_within_the_column_of_names(self):
        self.rlcst("build", "--text", "-o", "text.rlcst", self.write("text", "a\tb\nc"))
        self.assertEqual(self.rlcst("locate", "text.rlcst", "-p", "b\nc", "-", stdin="a\tb\n"),
                         "text\t2\t5\tb\\x0ac\t0\t+\ntext\t0\t3\ta\\x09b\t0\t+\n")

    def test_a_pattern_in_place_of_the_file_gets_a_hint(self):
        index = self.build(RECORDS)
        self.assert_fails(["count", index, "GATTACA"], "GATTACA: cannot open", "with -p")
        self.assertNotIn("-p", self.assert_fails(["count", index, "absent.fa"]))

    def test_bad_usage_is_refused_before_the_index_is_read(self):
        self.assert_fails(["locate", "absent", "-p", "ACGT", "-k", 11], "10", status=2)
        self.assert_fails(["locate", "absent", "-p", "ACGT", "--max", 0], "at least 1", status=2)
        self.assert_fails(["count", "absent"], "-p", status=2)
        self.assert_fails(["count", "absent", "-p", "A", "--core-start", 1], "--core", status=2)

    def test_a_bad_pattern_file_is_named_and_leaves_no_output(self):
        index = self.build(RECORDS)
        self.assert_fails(["locate", index, "absent.fa", "-o", "hits.bed"], "absent.fa")
        self.write("cut.fq", "@a\nACG\n+\nIII\n@b\nACG\n+\nI")
        self.assert_fails(["locate", index, "cut.fq", "-o", "hits.bed"], "cut.fq", "line")

    def test_a_command_that_needs_the_tree_says_how_to_build_one(self):
        self.assert_fails(["tree", self.build(RECORDS, "--kind=runs")], "--kind tree")

    def test_only_tree_and_runs_can_be_bidirectional(self):
        words = ["build", "-o", "out", "--kind=fm", "--bidirectional", self.write("in.fa", RECORDS)]
        self.assert_fails(words, "bidirectional", status=2)


if __name__ == "__main__":
    unittest.main()
