"""rlcst repeats against brute force, and on the cases that other tools have got wrong."""

import random
import unittest

from brute_repeats import Substrings, random_collection, write_genomes
from harness import CommandTest, random_dna, reverse_complement, similar_genomes, table

KINDS = ("maximal", "supermaximal", "unique", "absent")

# Each filter as a test of a string's length and its counts in the genomes.
FILTERS = {
    "--min-length": lambda limit, length, counts: length >= limit,
    "--max-length": lambda limit, length, counts: length <= limit,
    "--min-count": lambda limit, length, counts: sum(counts) >= limit,
    "--max-count": lambda limit, length, counts: sum(counts) <= limit,
    "--min-genomes": lambda limit, length, counts: sum(map(bool, counts)) >= limit,
    "--max-genomes": lambda limit, length, counts: sum(map(bool, counts)) <= limit,
    "--max-per-genome": lambda limit, length, counts: max(counts) <= limit,
}


def as_row(*fields):
    return [str(field) for field in fields]


def wanted(truth, kind, limits):
    return [word for word in truth.of_kind(kind)
            if all(FILTERS[flag](limit, len(word), truth.per_genome(word)) for flag, limit in limits.items())]


class AgainstBruteForce(CommandTest):
    def cases(self, seeds):
        """Collections on one strand and on two in turn, every third from a stored index of one strand."""
        for seed in seeds:
            genomes = random_collection(seed)
            inputs = write_genomes(self, genomes)
            if seed % 3 == 0:
                self.rlcst("build", "-o", "index.rlcst", *inputs)
                inputs = ["index.rlcst"]
            yield Substrings(genomes, seed % 2), inputs + ["-b"] * (seed % 2)

    def find(self, inputs, kind, limits, *flags):
        words = [word for flag in limits.items() for word in flag]
        return table(self.rlcst("repeats", "--kind", kind, "-s", *words, *flags, *inputs))

    def check_table(self, truth, inputs, kind, limits, per_genome=True):
        rows = self.find(inputs, kind, limits, *["--per-genome"] * per_genome)
        expected = sorted({truth.canonical(word) for word in wanted(truth, kind, limits)})
        self.assertEqual(sorted(truth.canonical(row[4]) for row in rows), expected, (kind, limits))
        for length, count, record, start, word, *counts in rows:
            self.assertEqual((int(length), int(count)), (len(word), truth.count(word)))
            self.assertEqual(list(map(int, counts)), truth.per_genome(word) if per_genome else [])
            places = [(at.name, str(at.start)) for at in truth.places.get(word, ()) if at.strand == "+"]
            self.assertIn((record, start), places or [(".", ".")])
        return len(rows)

    def test_within_a_genome_the_others_do_not_count(self):
        for truth, inputs in self.cases(range(4)):
            for kind in KINDS:
                rows = self.find(inputs, kind, {"-l": 2}, "--each-genome")
                for number, records in enumerate(truth.genomes):
                    alone = Substrings([records], truth.both_strands)
                    own = [row for row in rows if row[5] == f"g{number}"]
                    expected = {alone.canonical(word) for word in wanted(alone, kind, {"--min-length": 2})}
                    self.assertEqual(sorted(alone.canonical(row[4]) for row in own), sorted(expected))
                    for _, count, record, start, word, _ in own:
                        self.assertEqual(int(count), alone.count(word))
                        places = [(at.name, str(at.start)) for at in alone.places.get(word, ())]
                        self.assertIn((record, start), places or [(".", ".")])
                self.assertEqual(self.find(inputs, kind, {"-l": 2}, "--genome", f"g{number}"), own)

    def test_a_genome_s_pairs_and_occurrences_are_those_of_its_own_file(self):
        for truth, inputs in self.cases(range(2)):
            for flag in ("--pairs", "--bed"):
                alone = self.find(["g1.fa"] + ["-b"] * truth.both_strands, "maximal", {"-l": 3}, flag)
                self.assertTrue(alone)
                self.assertEqual(self.find(inputs, "maximal", {"-l": 3}, flag, "--genome", "g1"),
                                 [row + ["g1"] for row in alone])
        self.assert_fails(["repeats", "--genome", "g0", "--genome", "other", *inputs], "no genome 'other'")
        self.assert_fails(["repeats", "--each-genome", "--min-genomes", 2, *inputs], "within one", status=2)

    def test_every_kind(self):
        for truth, inputs in self.cases(range(12)):
            for kind in KINDS:
                self.assertGreater(self.check_table(truth, inputs, kind, {"--min-length": 1}), 0)

    def test_every_kind_of_literal_input(self):
        for seed in range(2):
            genomes = random_collection(seed, "ACDEFGHIKLMNPQ")
            inputs = write_genomes(self, genomes) + ["--literal"]
            for kind in KINDS:
                self.check_table(Substrings(genomes, False, dna=False), inputs, kind, {"--min-length": 1})

    def test_limits_on_length(self):
        for truth, inputs in self.cases(range(20, 22)):
            for kind in KINDS:
                for least, most in ((1, 1), (2, 2), (3, 4), (5, 99)):
                    self.check_table(truth, inputs, kind, {"--min-length": least, "--max-length": most})

    def test_limits_on_counts_and_genomes(self):
        rng = random.Random(1)
        for truth, inputs in self.cases(range(30, 36)):
            for flag in list(FILTERS)[2:]:
                limits = {"--min-length": rng.randrange(1, 4), flag: rng.randrange(1, 5)}
                self.check_table(truth, inputs, "maximal", limits, per_genome=rng.random() < 0.3)
            limits = {"--min-length": 2, "--min-genomes": 2, "--max-per-genome": 2, "--max-count": 5}
            self.check_table(truth, inputs, rng.choice(KINDS[:2]), limits)

    def test_bed_has_every_occurrence_in_the_order_of_the_table(self):
        for truth, inputs in self.cases(range(40, 44)):
            for kind in KINDS[:3]:
                name = "unique" if kind == "unique" else "repeat"
                words = [row[4] for row in self.find(inputs, kind, {"--min-length": 2})]
                expected = [as_row(at.name, at.start, at.start + len(word), f"{name}{i}", 0, at.strand, word)
                            for i, word in enumerate(words, 1) for at in truth.places[word]]
                self.assertEqual(self.find(inputs, kind, {"--min-length": 2}, "--bed"), expected)

    def test_pairs(self):
        for truth, inputs in self.cases(range(50, 58)):
            for kind, limits in (("maximal", {"--min-length": 1}), ("supermaximal", {"--min-length": 1}),
                                 ("maximal", {"--min-length": 4, "--min-genomes": 2, "--max-count": 4})):
                expected = [as_row(len(word), a.name, a.start, b.name, b.start, b.strand, word)
                            for word in wanted(truth, kind, limits) for a, b in truth.pairs(word)]
                self.assertEqual(sorted(self.find(inputs, kind, limits, "--pairs")), sorted(expected))


class ByHand(CommandTest):
    def repeats(self, records, *flags):
        return sorted(table(self.rlcst("repeats", *flags, self.write("in.fa", records))))

    def test_columns_and_the_default_length(self):
        unit = random_dna(random.Random(1), 20)
        self.write("in.fa", {"x": f"A{unit}AN{unit[1:]}", "y": f"CC{unit}C"})
        self.assertEqual(self.rlcst("repeats", "in.fa"), "#length\tcount\trecord\tstart\n20\t2\tx\t1\n")
        self.assertEqual(self.rlcst("repeats", "-l", 21, "-s", "--per-genome", "in.fa"),
                         "#length\tcount\trecord\tstart\tstring\tx\ty\n")
        self.assertEqual(self.rlcst("repeats", "--pairs", "in.fa"),
                         "#length\trecord1\tstart1\trecord2\tstart2\tstrand\n20\tx\t1\ty\t2\t+\n")
        self.assertEqual(self.rlcst("repeats", "--pairs", "--bed", "in.fa"),
                         "x\t1\t21\ty\t2\t22\tpair1\t0\t+\t+\n")

    def test_no_repeat_runs_past_the_end_of_a_record_or_an_n(self):
        rows = self.repeats({"a": "GATTC", "b": "CAGG", "c": "GATTCNCAGG"}, "-l", 3, "-s")
        self.assertEqual([row[4] for row in rows], ["CAGG", "GATTC"])

    def test_a_palindrome_is_one_repeat_with_an_occurrence_on_each_strand(self):
        rows = self.repeats({"a": "CCGAATTCCC"}, "-l", 6, "-b", "--bed")
        self.assertEqual(rows, [["a", "2", "8", "repeat1", "0", strand] for strand in "+-"])

    def test_a_missing_base_is_an_absent_word(self):
        self.assertEqual(self.repeats({"a": "AACC"}, "--kind", "absent", "-l", 1, "-L", 1),
                         [["1", "0", ".", ".", base] for base in "GT"])

    def test_unique_substrings_and_absent_words_have_no_least_length_by_default(self):
        for flags, words in ((["unique"], "AG C GA"), (["unique", "-l", 2], "AG GA"),
                             (["absent", "-L", 2], "AA CC CG CT GC GG GT TC TG")):
            rows = self.repeats({"a": "GATTACATTAG"}, "-s", "--kind", *flags)
            self.assertEqual(sorted(row[4] for row in rows), words.split())

    def test_raw_bytes_stay_on_their_line(self):
        self.write("raw", b"1a\tb\n\x002a\tb\n\x003")
        rows = table(self.rlcst("repeats", "--text", "-l", 4, "-s", "raw"))
        self.assertEqual(rows, [["5", "2", "raw", "1", r"a\x09b\x0a\x00"]])

    def test_output_is_the_same_for_any_threads_and_any_index(self):
        records = similar_genomes(1, 4, 4000, 60)
        records["g3"] = reverse_complement(records["g3"])
        self.write("in.fa", records)
        sources = [[self.build(records, "--both-strands", name="both"), "-t", 3],
                   [self.build(records, "--kind", "runs", name="runs"), "-b", "-t", 2]]
        for flags in (["-l", 1, "--bed", "--max-count", 9], ["--pairs", "-l", 10],
                      ["--kind", "absent", "-l", 1]):
            expected = self.rlcst("repeats", *flags, "-b", "-t", 1, "in.fa")
            self.assertGreater(expected.count("\n"), 200)
            for source in sources:
                self.assertTrue(self.rlcst("repeats", *flags, *source) == expected, (flags, source))

    def test_contradictions_are_bad_usage_before_any_input_is_read(self):
        for flags, mention in ((["--kind", "absent", "--bed"], "no occurrences"),
                               (["--kind", "unique", "--pairs"], "no pairs"),
                               (["--pairs", "--per-genome"], "--per-genome"),
                               (["--kind", "unique", "--min-count", 2], "do not apply"),
                               (["-L", 10], "least length, 20"),
                               (["--min-count", 3, "--max-count", 2], "least count"),
                               (["-l", 0], "-l")):
            self.assert_fails(["repeats", *flags, "-o", "out", "missing.fa"], mention, status=2)

    def test_protein_has_no_second_strand(self):
        index = self.build({"p": "MKVLEEFPQRSW" * 3}, "--literal")
        self.assert_fails(["repeats", "-b", index], "no second strand")


if __name__ == "__main__":
    unittest.main()
