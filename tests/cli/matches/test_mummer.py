"""rlcst mummer: its layout, on answers worked out on paper, and the faults that users of MUMmer have met."""

import random
import unittest

from harness import CommandTest, fasta, random_dna, reverse_complement, similar_genomes, table

WORD = "ACCGTTAGCATGGA"


class MummerTest(CommandTest):
    def mummer(self, reference, query, *flags):
        files = self.write("r.fa", reference), self.write("q.fa", query)
        return self.rlcst("mummer", "-l", 10, *flags, *files)

    def lines(self, reference, query, *flags):
        return [" ".join(line.split()) for line in self.mummer(reference, query, *flags).splitlines()]

    def test_the_layout_is_that_of_mummer(self):
        query = {"q": "C" + WORD, "none": "A"}
        self.assertEqual(self.mummer({"r": "TT" + WORD}, query),
                         "> q\n       3         2        14\n> none\n")
        self.assertEqual(self.mummer({"r": "TT" + WORD, "other": "G"}, query, "-b", "-s", "-L"),
                         "> q  Len = 15\n  r             3         2        14\naccgttagcatgga\n"
                         "> q Reverse  Len = 15\n> none  Len = 1\n> none Reverse  Len = 1\n")
        self.assertEqual(self.mummer({"r": WORD}, {"q": WORD}, "-F"),
                         "> q\n  r         1         1        14\n")

    def test_c_moves_a_reverse_match_to_the_forward_strand(self):
        reference, query = {"r": "GG" + WORD}, {"q": "GGGGG" + reverse_complement(WORD) + "A"}
        self.assertEqual(self.lines(reference, query, "-r", "-s"), ["> q Reverse", "3 2 14", WORD.lower()])
        self.assertEqual(self.lines(reference, query, "-r", "-c"), ["> q Reverse", "3 19 14"])
        self.assertEqual(table(self.mummer(reference, query, "-b", "--paf")),
                         ["q 20 5 19 - r 16 2 16 14 14 255 cg:Z:14=".split()])

    def test_a_match_ends_with_its_record_and_is_found_in_the_first_and_the_last(self):
        other = "TTGACCATTCAGCC"
        self.assertEqual(self.lines({"first": WORD, "last": other}, {"q": WORD + other}, "-maxmatch"),
                         ["> q", "first 1 1 14", "last 1 15 14"])
        self.assertEqual(self.lines({"r": WORD + other}, {"a": WORD, "b": other}),
                         ["> a", "1 1 14", "> b", "15 1 14"])

    def test_a_match_does_not_run_from_one_strand_into_the_other(self):
        index = self.build({"r": WORD}, "--both-strands")
        self.write("q.fa", {"q": WORD + reverse_complement(WORD)})
        output = self.rlcst("mummer", "-b", "-l", 10, index, "q.fa")
        self.assertEqual(output.split(), "> q 1 1 14 > q Reverse 1 1 14".split())

    def test_a_palindrome_is_unique_on_each_strand(self):
        self.assertEqual(self.lines({"r": "CACGAATTCGTC"}, {"q": "TTACGAATTCGTT"}, "-mum", "-b", "-c"),
                         ["> q", "2 3 10", "> q Reverse", "2 12 10"])

    def test_a_match_may_be_unique_on_one_strand_and_repeated_on_the_other(self):
        query = {"q": WORD + "T" + reverse_complement(WORD) + "T" + reverse_complement(WORD)}
        self.assertEqual(self.lines({"r": WORD}, query, "-mum", "-b"), ["> q", "1 1 14", "> q Reverse"])
        self.assertEqual(self.lines({"r": WORD}, query, "-mumcand", "-r"),
                         ["> q Reverse", "1 1 14", "1 16 14"])

    def test_n_matches_n_unless_asked_not_to(self):
        records = {"s": WORD + "NNR" + WORD[:5]}
        self.assertEqual(self.lines(records, records), ["> s", "1 1 22"])
        self.assertEqual(self.lines(records, records, "-n"), ["> s", "1 1 14"])

    def test_n_in_one_record_leaves_the_matches_of_another(self):
        for flags in ((), ("-n",)):
            for before in ("NNNNN", "GNNGNG", "GGG"):
                self.assertEqual(self.lines({"a": before, "b": "T" + WORD}, {"p": before, "q": WORD}, *flags),
                                 ["> p", "> q", "b 2 1 14"])

    def test_rna_matches_as_dna_does(self):
        reference, query = WORD + "N", WORD + "N" + reverse_complement(WORD)
        expected = ["> q", "1 1 15", "> q Reverse", "1 1 15"]
        for r, q in ("TT", "TU", "UT", "UU"):
            self.assertEqual(self.lines({"r": reference.replace("T", r)}, {"q": query.replace("T", q)}, "-b"),
                             expected)

    def test_a_dna_index_implies_n_and_says_so(self):
        genomes = similar_genomes(1, 3, 2000, 20)
        genomes["g1"] = genomes["g1"][:900] + "NNNN" + genomes["g1"][900:]
        index = self.build(genomes)
        done = self.run_rlcst("mummer", "-maxmatch", "-b", index, "index.fa")
        self.assertIn("-n is implied", done.stderr)
        self.assertEqual(done.stdout, self.rlcst("mummer", "-maxmatch", "-b", "-n", "index.fa", "index.fa"))
        self.assertNotEqual(done.stdout, self.rlcst("mummer", "-maxmatch", "-b", "index.fa", "index.fa"))

    def test_the_cap_tames_a_satellite_and_says_when_it_is_hit(self):
        rng = random.Random(2)
        unit = random_dna(rng, 30)
        self.write("r.fa", {"r": "".join(unit + random_dna(rng, 12) for _ in range(300))})
        self.write("q.fa", {"q": "N" + unit + "N"})
        capped = self.run_rlcst("mummer", "-maxmatch", "--max-occurrences", 299, "r.fa", "q.fa")
        self.assertEqual(capped.stdout, "> q\n")
        self.assertIn("--max-occurrences 299 was hit: it left out matches at 1 query position", capped.stderr)
        free = self.run_rlcst("mummer", "-maxmatch", "--max-occurrences", 300, "r.fa", "q.fa")
        self.assertEqual((len(free.stdout.splitlines()), free.stderr), (301, ""))

    def test_a_tandem_repeat_just_short_of_the_least_length_gives_nothing(self):
        query = {"q": "CAG" * 100_000}
        self.assertEqual(self.lines({"r": "CAG" * 33_000}, query, "-maxmatch", "-l", 99_001), ["> q"])

    def test_several_query_files_and_standard_input_follow_each_other(self):
        self.write("r.fa", {"r": WORD})
        self.write("a.fq", f"@a\n{WORD}\n+\n{'I' * len(WORD)}\n")
        output = self.rlcst("mummer", "-l", 14, "r.fa", "a.fq", "-", stdin=fasta({"empty": "", "b": WORD}))
        self.assertEqual(output.split(), "> a 1 1 14 > empty > b 1 1 14".split())

    def test_the_flags_of_mummer_4_and_their_abbreviations_are_taken(self):
        query = {"q": WORD + "T" + WORD}
        expected = self.mummer({"r": WORD + "C" + WORD}, query, "-maxmatch")
        self.assertEqual(len(expected.splitlines()), 5)
        for flags in ("-maxm", "--maxmat", "-maxmatch -k 3 -threads 2", "-maxm -kme 2 -max-chunk 9",
                      "-maxmatch -kmer 8 -skip 2 -suflink 0 -child 1"):
            done = self.run_rlcst("mummer", "-l", 10, *flags.split(), "r.fa", "q.fa")
            self.assertEqual((done.stdout, done.stderr), (expected, ""))
        for flag in ("-load", "-save"):
            done = self.run_rlcst("mummer", "-l", 10, "-maxmatch", flag, "stored", "r.fa", "q.fa")
            self.assertEqual(done.stdout, expected)
            self.assertIn("rlcst build", done.stderr)
        self.assert_fails(["mummer", "-max", "r.fa", "q.fa"], "-maxmatch", status=2)

    def test_flags_that_contradict_each_other_are_bad_usage(self):
        self.write("r.fa", {"r": WORD})
        for flags in ("-c", "-b -r", "-mum -maxmatch", "-l 0", "--max-occurrences 3", "--paf -s",
                      "-n --literal"):
            self.assert_fails(["mummer", *flags.split(), "r.fa", "r.fa"], flags.split()[0], status=2)

    def test_bad_files_are_named(self):
        self.write("r.fa", {"r": WORD})
        self.assert_fails(["mummer", "-o", "out", "r.fa", "absent.fa"], "absent.fa")
        self.assert_fails(["mummer", "-o", "out", "r.fa", self.write("q.fq", "@a\nACGT\n+\nII\n")], "q.fq")
        literal = self.build({"r": WORD}, "--literal")
        self.assert_fails(["mummer", "-n", literal, "r.fa"], literal, "--dna")


if __name__ == "__main__":
    unittest.main()
