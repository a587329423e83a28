"""rlcst mums against brute force, and on the cases that other tools have got wrong."""

import random
import unittest
from itertools import accumulate

from brute_repeats import Substrings, random_collection, write_genomes
from harness import CommandTest, random_dna, reverse_complement, similar_genomes, table

LEFT, MIDDLE, RIGHT = (random_dna(random.Random(seed), 30) for seed in (1, 2, 3))


def matches(truth, length, genomes, per_genome=1, total=0):
    """The lists of occurrences, in alphabetical order of their strings."""
    for word in sorted(truth.of_kind("maximal")):
        counts, places = truth.per_genome(word), truth.places[word]
        enough = len(word) >= length and sum(map(bool, counts)) >= genomes
        if enough and max(counts) <= (per_genome or 999) and sum(counts) <= (total or 999):
            if places[0].strand == "+":
                yield len(word), places


def offset(truth, place):
    records = truth.genomes[place.genome]
    return dict(zip(records, accumulate(map(len, records.values()), initial=0)))[place.name] + place.start


def mums_row(truth, length, places):
    slots = [{place.genome: place for place in places}.get(genome) for genome in range(len(truth.genomes))]
    return [str(length), ",".join(str(offset(truth, at)) if at else "" for at in slots),
            ",".join(at.strand if at else "" for at in slots)]


def mems_row(truth, length, places):
    columns = zip(*((offset(truth, at), at.genome, at.strand) for at in places))
    return [str(length)] + [",".join(map(str, column)) for column in columns]


class AgainstBruteForce(CommandTest):
    def cases(self, seeds):
        """From files and from stored indexes of one strand and of two; every fourth forward only."""
        for seed in seeds:
            genomes = random_collection(seed)
            inputs = write_genomes(self, genomes)
            if seed % 3:
                self.rlcst("build", "-o", "index.rlcst", *["--both-strands"] * (seed % 3 - 1), *inputs)
                inputs = ["index.rlcst"]
            forward = seed % 4 == 0
            yield Substrings(genomes, not forward), inputs + ["-r"] * forward

    def test_strict_mums_in_alphabetical_order(self):
        found = 0
        for truth, inputs in self.cases(range(24)):
            for length in (1, 6):
                expected = [mums_row(truth, *each) for each in matches(truth, length, len(truth.genomes))]
                self.assertEqual(table(self.rlcst("mums", "-l", length, *inputs)), expected, truth.genomes)
                found += len(expected)
        self.assertGreater(found, 100)

    def test_partial_mums(self):
        for truth, inputs in self.cases(range(30, 42)):
            count = len(truth.genomes)
            for flag, genomes in ((2, 2), (2 - count, 2), (-1, count - 1))[:count]:
                expected = [mums_row(truth, *each) for each in matches(truth, 3, genomes)]
                self.assertCountEqual(table(self.rlcst("mums", "-l", 3, "-k", flag, *inputs)), expected)

    def test_mems(self):
        for truth, inputs in self.cases(range(50, 58)):
            count = len(truth.genomes)
            for genomes, per_genome, total in ((count, 2, 0), (2, 0, 0), (2, 3, 4), (count, 0, count)):
                expected = [mems_row(truth, *each) for each in matches(truth, 2, genomes, per_genome, total)]
                output = self.rlcst("mums", "-l", 2, "-k", genomes, "-f", per_genome, "-F", total, *inputs)
                self.assertCountEqual(table(output), expected)

    def test_bed_has_the_coordinates_of_records(self):
        for truth, inputs in self.cases(range(60, 66)):
            expected = [[at.name, str(at.start), str(at.start + length), f"mum{number}", "0", at.strand]
                        for number, (length, places) in enumerate(matches(truth, 3, len(truth.genomes)), 1)
                        for at in places]
            self.assertEqual(table(self.rlcst("mums", "-l", 3, "--bed", *inputs)), expected)

    def test_proteins_have_one_strand(self):
        genomes = random_collection(1, "ACDEFGHIKLMNPQ")
        truth, inputs = Substrings(genomes, False, dna=False), write_genomes(self, genomes)
        for count in (len(genomes), 2):
            expected = [mums_row(truth, *each) for each in matches(truth, 2, count)]
            output = self.rlcst("mums", "-l", 2, "-k", count, "--literal", *inputs)
            self.assertCountEqual(table(output), expected)


class ByHand(CommandTest):
    def mums(self, *genomes, flags=()):
        """The same from files, where only the first genome is indexed, and from a tree of everything."""
        files = write_genomes(self, [{f"g{g}c{i}": text for i, text in enumerate(genome.split())}
                                     for g, genome in enumerate(genomes)])
        self.rlcst("build", "-o", "index.rlcst", *([] if "-r" in flags else ["--both-strands"]), *files)
        output = self.rlcst("mums", *flags, *files)
        self.assertEqual(self.rlcst("mums", *flags, "index.rlcst"), output)
        return sorted(output.replace("\t", " ").splitlines())

    def test_a_match_stops_at_the_end_of_a_contig(self):
        self.assertEqual(self.mums(f"{LEFT} {RIGHT}", LEFT + RIGHT), ["30 0,0 +,+", "30 30,30 +,+"])

    def test_a_match_does_not_run_from_one_strand_into_the_other(self):
        self.assertEqual(self.mums(LEFT, LEFT, reverse_complement(LEFT)), ["30 0,0,0 +,+,-"])

    def test_matches_in_the_first_and_last_records_are_found(self):
        self.assertEqual(self.mums(f"{LEFT} {MIDDLE} {RIGHT}", f"{RIGHT} AC {LEFT}"),
                         ["30 0,32 +,+", "30 60,0 +,+"])

    def test_n_matches_nothing_and_changes_no_other_match(self):
        self.assertEqual(self.mums(f"{LEFT}NN{RIGHT}", f"{'N' * 40} {LEFT}NN{RIGHT}"),
                         ["30 0,40 +,+", "30 32,72 +,+"])

    def test_a_genome_of_n_shares_nothing(self):
        self.assertEqual(self.mums("N" * 30, LEFT, LEFT), [])
        self.assertEqual(self.mums(LEFT, "N" * 30, LEFT), [])
        self.assertEqual(self.mums("N" * 30, LEFT, LEFT, flags=["-k", "-1"]), ["30 ,0,0 ,+,+"])

    def test_a_second_copy_on_the_other_strand_counts_unless_forward_only(self):
        twice = f"{LEFT}N{reverse_complement(LEFT)}"
        for genomes in ((LEFT, twice), (twice, LEFT)):
            self.assertEqual(self.mums(*genomes), [])
            self.assertEqual(self.mums(*genomes, flags=["-r"]), ["30 0,0 +,+"])
        self.assertEqual(self.mums(LEFT, twice, flags=["-f", "2"]), ["30 0,0,31 0,1,1 +,+,-"])

    def test_a_palindrome_is_not_unique(self):
        palindrome = LEFT + reverse_complement(LEFT)
        self.assertEqual(self.mums(palindrome, palindrome), [])
        self.assertEqual(self.mums(palindrome, palindrome, flags=["-f", "2"]),
                         ["60 0,0,0,0 0,0,1,1 +,-,+,-"])

    def test_lengths_list_each_genome_and_then_its_records(self):
        self.write("my strain.fa", {"x": LEFT, "empty": "", "y": "ACGTNN"})
        self.write("other.fa", {"z": LEFT + "A"})
        self.rlcst("mums", "-o", "out.mums", "--lengths", "out.lengths", "my strain.fa", "other.fa")
        self.assertEqual(self.read("out.mums"), "30\t0,0\t+,+\n")
        self.assertEqual(self.read("out.lengths").splitlines(),
                         ["my_strain * 36", "my_strain x 30", "my_strain empty 0", "my_strain y 6",
                          "other * 31", "other z 31"])

    def test_lengths_have_whole_paths_where_mumemto_s_tools_could_open_them(self):
        files = self.write("a.fa", {"x": LEFT}), self.write("b.fa", {"y": LEFT + "A"})
        a, b = (self.folder.resolve() / name for name in files)
        for inputs in (files, ["--list", self.write("list", "a.fa\nb.fa\n")]):
            self.rlcst("mums", "--lengths", "out.lengths", *inputs)
            self.assertEqual(self.read("out.lengths"), f"{a} * 30\n{a} x 30\n{b} * 31\n{b} y 31\n")
        self.write("list", "S1 a.fa\nS2 b.fa\n")
        self.rlcst("mums", "--lengths", "out.lengths", "--named", "--list", "list")
        self.assertEqual(self.read("out.lengths"), "S1 * 30\nS1 x 30\nS2 * 31\nS2 y 31\n")

    def test_the_records_of_a_genome_need_not_be_consecutive(self):
        self.write("in.fa", {"a#1#x": "ACGT", "b#1#x": "TT" + "N" + LEFT, "a#1#y": LEFT})
        for flags, expected in (([], "30\t4,3\t+,+\n"), (["-f", 2], "30\t4,3\t0,1\t+,+\n")):
            self.assertEqual(self.rlcst("mums", *flags, "--lengths", "out.lengths", "in.fa"), expected)
        self.assertEqual(self.read("out.lengths").split("\n")[:4],
                         ["a#1 * 34", "a#1 a#1#x 4", "a#1 a#1#y 30", "b#1 * 33"])

    def test_output_is_the_same_for_any_threads_and_any_index(self):
        records = similar_genomes(2, 5, 5000, 40)
        records["g2"] = records["g2"][:900] + reverse_complement(records["g2"][900:])
        self.write("in.fa", records)
        sources = [[self.build(records, "--both-strands", name="both"), "-t", 3],
                   [self.build(records, "--kind", "runs", name="runs"), "-t", 2], ["in.fa", "-t", 4]]
        for flags in ([], ["-k", 2, "-l", 9]):
            expected = self.rlcst("mums", *flags, "-t", 1, "in.fa")
            self.assertGreater(expected.count("\n"), 50)
            for source in sources:
                self.assertEqual(self.rlcst("mums", *flags, *source), expected)

    def test_impossible_requests_leave_no_files(self):
        self.write("one.fa", {"a": LEFT})
        self.write("two.fa", {"a": LEFT, "b": LEFT})
        outputs = ["mums", "-o", "out.mums", "--lengths", "out.lengths"]
        self.assert_fails([*outputs, "one.fa"], "one.fa", "only one genome")
        for flags, mention in ((["-k", 3], "from 2 to the 2"), (["-k", 1], "from 2"),
                               (["-k", -1], "fewer than two"), (["-k", "most"], "'most'"),
                               (["-F", 1], "1 occurrences")):
            self.assert_fails([*outputs, *flags, "two.fa"], mention, status=2)
        self.assert_fails(["mums", "--lengths", "two.fa", "two.fa"], "two.fa")
        self.assertEqual(self.rlcst("mums", "two.fa"), "30\t0,0\t+,+\n")


if __name__ == "__main__":
    unittest.main()
