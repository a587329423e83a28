"""The analyses on telomeres, satellites and gaps: their answers against brute force, and their memory."""

import random
import re
import unittest

from harness import CommandTest, measures_memory, random_dna, reverse_complement, table

UNITS = ("A", "N", "AT", "CAG", "TTAGGG", "ACGGTCATTGC")


def satellite(rng, unit, length, noise=0.0):
    pure = (unit * length)[:length]
    return "".join(rng.choice("ACGT") if rng.random() < noise else letter for letter in pure)


def flanked(rng, *regions):
    return "".join(random_dna(rng, rng.randrange(12)) + region for region in (*regions, ""))


def occurrences(text, word):
    return len(re.findall(f"(?={word})", text))


def maximal_matches(reference, query, least):
    """(reference start, query start, length), from the runs of equal letters on each diagonal."""
    for shift in range(1 - len(query), len(reference)):
        r, q = max(shift, 0), max(-shift, 0)
        equal = "".join("=" if a == b else " " for a, b in zip(reference[r:], query[q:]))
        for run in re.finditer(f"={{{least},}}", equal):
            yield r + run.start(), q + run.start(), len(run[0])


def numbers(output):
    """The lines of numbers in MUMmer's layouts."""
    return [tuple(map(int, line.split())) for line in output.splitlines() if line.split()[0].isdigit()]


class Answers(CommandTest):
    def pairs_of_genomes(self):
        """The query's repeat is longer than the reference's, on either strand."""
        for seed, unit in enumerate(UNITS * 2):
            rng, noise = random.Random(seed), 0.02 * (seed >= len(UNITS))
            short, long = (satellite(rng, unit, length, noise) for length in (rng.randrange(25, 90), 170))
            reference, query = flanked(rng, short), flanked(rng, long, reverse_complement(long[:99]), short)
            self.write("r.fa", {"r": reference})
            self.write("q.fa", {"q": query})
            yield reference, query

    def test_each_kind_of_match(self):
        for reference, query in self.pairs_of_genomes():
            both_strands = self.build({"r": reference}, "--both-strands")
            sources = ["r.fa"] if "N" in reference else ["r.fa", both_strands]
            for flags, strand in (([], query), (["-r"], reverse_complement(query))):
                found = {(r + 1, q + 1, length): strand[q:q + length]
                         for r, q, length in maximal_matches(reference, strand, 12)}
                rare = [match for match, word in found.items() if occurrences(reference, word) == 1]
                unique = [match for match in rare if occurrences(strand, found[match]) == 1]
                for kind, expected in (("-maxmatch", found), ("-mumreference", rare), ("-mum", unique)):
                    for source in sources:
                        output = self.rlcst("mummer", kind, *flags, "-l", 12, source, "q.fa")
                        self.assertEqual(sorted(numbers(output)), sorted(expected))

    def test_smems_and_matching_statistics(self):
        for reference, query in self.pairs_of_genomes():
            text = f"{reference} {reverse_complement(reference)}".replace("N", " ")
            lengths = [max(size for size in range(len(query) - at + 1) if query[at:at + size] in text)
                       for at in range(len(query))]
            self.assertEqual(self.rlcst("ms", "--dna", "--lengths", "r.fa", "q.fa"),
                             f"q\t{','.join(map(str, lengths))}\n")
            expected = [["q", str(at), str(at + size), str(occurrences(text, query[at:at + size]))]
                        for at, size in enumerate(lengths)
                        if size >= 9 and (at == 0 or lengths[at - 1] <= size)]
            self.assertEqual(table(self.rlcst("smems", "--dna", "-l", 9, "r.fa", "q.fa")), expected)

    def test_a_homopolymer_has_one_match_on_each_diagonal(self):
        """Long enough for starts of matches, and candidates for MUMs, to be dropped on the way."""
        self.write("r.fa", {"r": "A" * 15_000})
        self.write("q.fa", {"q": "A" * 40_000})
        expected = [(r + 1, 1, 15_000 - r) for r in range(1, 15_000 - 19)]
        expected += [(1, q + 1, min(15_000, 40_000 - q)) for q in range(40_000 - 19)]
        found = numbers(self.rlcst("mummer", "-maxmatch", "r.fa", "q.fa"))
        self.assertTrue(sorted(found) == sorted(expected))
        word = random_dna(random.Random(1), 30)
        self.write("r.fa", {"r": word + "R" + "A" * 50 + "R" + "CT" * 30})
        self.write("q.fa", {"q": "CT" * 30_000 + "Y" + word + "Y" + "A" * 40_000})
        self.assertEqual(numbers(self.rlcst("mummer", "-mum", "r.fa", "q.fa")), [(1, 60_002, 30)])

    def test_tandem_pairs_are_those_of_all_pairs_that_touch_in_the_same_order(self):
        for seed, unit in enumerate(UNITS * 2):
            rng, least = random.Random(seed), (1, 4, 20)[seed % 3]
            letters = flanked(rng, satellite(rng, unit, 500, 0.01 * (seed % 4)), satellite(rng, unit, 40))
            self.write("in.fa", {"s": letters})
            found = numbers(self.rlcst("repeat-match", "-t", "-n", least, "in.fa"))
            self.assertEqual(sorted(found), sorted((q + 1, r + 1, length) for r, q, length
                                                   in maximal_matches(letters, letters, least)
                                                   if 0 < r - q <= length))
            pairs = numbers(self.rlcst("repeat-match", "-f", "-n", least, "in.fa"))
            self.assertEqual(found, [pair for pair in pairs if pair[1] - pair[0] <= pair[2]])

    def test_counts_in_each_genome_of_nested_repeats(self):
        rng = random.Random(5)
        genomes = {name: satellite(rng, "T", length, 0.004) for name, length in (("a", 1500), ("b", 700))}
        files = [self.write(f"{name}.fa", {name: letters}) for name, letters in genomes.items()]
        rows = table(self.rlcst("repeats", "-s", "--per-genome", *files))
        self.assertGreater(len(rows), 200)
        for *_, word, in_a, in_b in rows:
            self.assertEqual([int(in_a), int(in_b)], [occurrences(text, word) for text in genomes.values()])
        for flags, keeps in ((["--min-genomes", 2], min), (["--max-genomes", 1], lambda *counts: 0 in counts),
                             (["--max-per-genome", 99], lambda *counts: max(counts) <= 99)):
            self.assertEqual(table(self.rlcst("repeats", "-s", *flags, *files)),
                             [row[:-2] for row in rows if keeps(int(row[-2]), int(row[-1]))])


class Memory(CommandTest):
    def write_satellites(self, unit, length, noise):
        rng = random.Random(6)
        return [self.write(f"{name}.fa", {name: satellite(rng, unit, length, noise)}) for name in "ab"]

    @measures_memory
    def test_a_gap_costs_no_more_than_its_letters(self):
        flank = random_dna(random.Random(7), 2000)
        self.write("r.fa", {"r": flank[:500] + "N" * 100 + flank[500:]})
        for gap in (1, 3):
            self.write(f"{gap}.fa", {"q": flank[:900] + "N" * gap * 1_000_000 + flank[900:]})
        small, large = (self.peak_kilobytes("mummer", "-mum", "-t", 1, "r.fa", f"{gap}.fa") for gap in (1, 3))
        self.assertLess(large - small, 2000 * 5)

    @measures_memory
    def test_a_plot_of_a_million_matches_keeps_within_the_limit(self):
        files = self.write_satellites("TTAGGG", 20_000, 0.0133)
        self.assertLess(self.peak_kilobytes("plot", "--maxmatch", "--max-memory", "40M", *files), 40 * 1024)

    def test_a_limit_that_is_too_low_is_refused_with_one_that_gives_the_same_answer(self):
        files = self.write_satellites("TTAGGG", 20_000, 0.0133)
        self.rlcst("build", "-o", "ab.rlcst", *files)
        self.rlcst("build", "-o", "ab.cdawg", "--kind", "cdawg", *files)
        for command in ("smems ab.rlcst b.fa", "ms ab.rlcst b.fa", "mummer -mum -b ab.rlcst b.fa",
                        "plot ab.rlcst b.fa", "repeats ab.rlcst", "mums -r ab.rlcst", "graph ab.cdawg"):
            message = self.assert_fails([*command.split(), "--max-memory", "1K"], "needs about")
            limit = re.search(r"needs about (\d+M)", message)[1]
            limited = self.rlcst(*command.split(), "--max-memory", limit)
            self.assertTrue(limited == self.rlcst(*command.split()), command)


if __name__ == "__main__":
    unittest.main()
