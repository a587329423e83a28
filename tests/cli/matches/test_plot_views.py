"""rlcst plot: arranging contigs, choosing genomes and zooming, on genomes whose true layout is known."""

import random
import re
import unittest

from harness import CommandTest, random_dna, reverse_complement
from svg_plot import dot_lines, parse, ribbons, texts


def draft(rng, genome, cuts, prefix):
    """The contigs PREFIX0, PREFIX1, ... between the cuts, shuffled and on either strand."""
    ends = [0, *cuts, len(genome)]
    contigs = [(f"{prefix}{i}", genome[ends[i]:ends[i + 1]]) for i in range(len(ends) - 1)]
    rng.shuffle(contigs)
    return {name: rng.choice((str, reverse_complement))(letters) for name, letters in contigs}


def named(root, prefix):
    return [text for text in texts(root) if re.fullmatch(prefix + r"\d+(:.*)?", text)]


class ViewTest(CommandTest):
    def plot(self, *words):
        return parse(self.rlcst("plot", *words))

    def test_shuffled_contigs_return_to_the_diagonal(self):
        for seed in range(4):
            rng = random.Random(seed)
            genome = random_dna(rng, 9000)
            self.write("ref.fa", {"chr1": genome[:5000], "chr2": genome[5000:]})
            foreign = {"c99": random_dna(rng, 1000)}
            self.write("draft.fa", foreign | draft(rng, genome, range(900, 9000, 900), "c"))
            self.rlcst("mummer", "-b", "--paf", "-o", "m.paf", "ref.fa", "draft.fa")
            self.rlcst("mums", "-o", "m.mums", "--lengths", "m.lengths", "ref.fa", "draft.fa")
            for words in ("ref.fa draft.fa", "m.mums", "m.paf --reference ref.fa --query draft.fa"):
                root = self.plot("--arrange", *words.split())
                self.assertEqual(dot_lines(root, "forward", 90, 100), [(0, 0, 90, 90)], words)
                self.assertEqual(dot_lines(root, "inverted", 90, 100), [], words)
                self.assertEqual(named(root, "c"), [f"c{i}" for i in (*range(10), 99)])
                self.assertLessEqual({"flipped", "unplaced"}, set(texts(root)))

    def test_an_inversion_inside_a_contig_stays(self):
        rng = random.Random(5)
        a, b, c = random_dna(rng, 4000), random_dna(rng, 2000), random_dna(rng, 4000)
        self.write("ref.fa", {"chr": a + b + c})
        self.write("draft.fa", {"c": reverse_complement(a + reverse_complement(b) + c)})
        root = self.plot("--arrange", "ref.fa", "draft.fa")
        self.assertEqual(dot_lines(root, "forward", 10, 10), [(0, 0, 4, 4), (6, 6, 10, 10)])
        self.assertEqual(dot_lines(root, "inverted", 10, 10), [(4, 6, 6, 4)])

    def test_drafts_put_each_other_in_order(self):
        for seed in range(4):
            rng = random.Random(seed)
            genome = random_dna(rng, 12000)
            files = [self.write(f"{name}.fa", draft(rng, genome, range(first, 12000, 1500), name))
                     for name, first in (("r", 1500), ("s", 1000), ("t", 2000))]
            root = self.plot("--arrange-all", "--record-names", *files)
            self.assertEqual((ribbons(root, "forward"), ribbons(root, "inverted")), ([1, 1], [0, 0]))
            order = [f"r{i}" for i in range(8)]
            self.assertIn(named(root, "r"), (order, order[::-1]))
            given = re.findall(r">(\w+)", self.read("r.fa"))
            self.assertEqual(named(self.plot("--arrange", "--record-names", *files), "r"), given)

    def test_a_circular_genome_is_opened_once(self):
        rng = random.Random(6)
        genome = random_dna(rng, 8000)
        self.write("r.fa", draft(rng, genome, (2000, 4000, 6000), "r"))
        self.write("s.fa", draft(rng, genome[500:] + genome[:500], (2000, 4000, 6000), "s"))
        lines = dot_lines(self.plot("--arrange-all", "r.fa", "s.fa"), "forward", 16, 16)
        self.assertEqual(sorted(x1 - x0 for x0, _, x1, _ in lines), [1, 15])

    def test_chosen_genomes_give_the_picture_of_a_file_that_has_only_them(self):
        rng = random.Random(7)
        matches = [{name: (str(rng.randrange(9000)), rng.choice("+-")) for name in rng.sample("abcde", count)}
                   for count in rng.choices(range(2, 6), k=60)]

        def write(stem, names):
            self.write(f"{stem}.lengths", "".join(f"{name} 10000\n" for name in names))
            rows = [zip(*(match.get(name, ("", "")) for name in names)) for match in matches]
            lines = ["300\t" + "\t".join(map(",".join, row)) + "\n" for row in rows]
            return self.write(f"{stem}.mums", "".join(lines))
        write("all", "abcde")
        for names in ("ea", "bd", "dae", "edcba"):
            for flags in ([], ["--arrange"], ["--region", f"{names[0]}:2000-7000"]):
                expected = self.rlcst("plot", *flags, write("some", names))
                self.write("rest.txt", "\r\n".join(names[1:]))
                found = self.rlcst("plot", *flags, "--genome", names[0], "--genomes", "rest.txt", "all.mums")
                self.assertEqual(found, expected, (names, flags))

    def test_from_sequences_a_genome_that_is_not_shown_takes_no_match_away(self):
        rng = random.Random(8)
        shared = random_dna(rng, 3000)
        genomes = shared, random_dna(rng, 3000), shared
        files = [self.write(f"{name}.fa", {"chr": letters}) for name, letters in zip("abc", genomes)]
        self.rlcst("build", "-o", "all.rlcst", *files)
        for inputs in (files, ["all.rlcst"]):
            root = self.plot("--genome", "c", "--genome", "a", *inputs)
            self.assertEqual(dot_lines(root, "forward", 30, 30), [(0, 0, 30, 30)])
            self.assert_fails(["plot", "--genome", "a", "--genome", "a", *inputs], "twice", status=2)
            self.assert_fails(["plot", "--genome", "a", "--genome", "x", *inputs], "no genome 'x'", status=2)
            self.assertIn("a#chr:5-900", texts(self.plot("--region", "chr:5-900", *inputs)))
            for quorum in (2, -1):
                root = self.plot("-k", quorum, *inputs)
                self.assertEqual(len(root.findall("*[@class='passing']/*[@class='forward']/*")), 1)

    def test_a_region_shows_its_counterpart_with_an_insertion(self):
        rng = random.Random(9)
        genome = random_dna(rng, 20000)
        self.write("ref.fa", {"r0": random_dna(rng, 700), "r1": genome})
        other = genome[3000:11000] + "N" * 1000 + genome[11000:] + "N" + genome[10500:10520]
        self.write("q.fa", {"q0": random_dna(rng, 900), "q1": other})
        root = self.plot("--region", "r1:10,001-14,000", "ref.fa", "q.fa")
        self.assertEqual(named(root, "[rq]"), ["r1:10001-14000", "q1:7001-12000"])
        self.assertEqual(dot_lines(root, "forward", 40, 50), [(0, 0, 10, 10), (10, 20, 40, 50)])
        self.assertLessEqual({"7.0 kb", "14.0 kb"}, set(texts(root)))
        self.write("q.fa", {"q1": reverse_complement(genome[:13000])})
        root = self.plot("--region", "r1:10,001-14,000", "ref.fa", "q.fa")
        self.assertEqual(named(root, "q"), ["q1:1-3000"])
        self.assertEqual(dot_lines(root, "inverted", 40, 30), [(0, 30, 30, 0)])
        for style in ("dot", "synteny"):
            root = self.plot("--style", style, "--region", "r0", "ref.fa", "q.fa")
            self.assertIn("no matches", texts(root))

    def test_an_ncbi_name_is_shortened_to_its_accession_which_a_region_may_use(self):
        self.write("m.lengths", "a * 90\na gi|12|gb|AE1.1| 90\nb * 90\nb gi|13|other 90\n")
        self.write("m.mums", "90\t0,0\t+,+\n")
        for region in ("AE1.1:5-60", "gi|12|gb|AE1.1|:5-60", "a:5-60"):
            root = self.plot("--region", region, "m.mums")
            self.assertLessEqual({"AE1.1:5-60", "gi|13|other:5-60"}, set(texts(root)))

    def test_a_ribbon_passes_a_genome_only_where_that_has_no_match(self):
        self.write("m.lengths", "a 1000\nb 1000\nc 1000\n")
        root = self.plot(self.write("m.mums", "1000\t0,,0\t+,,+\n750\t0,0,\t+,+,\n"))
        (ribbon,) = root.findall("*[@class='passing']/*[@class='forward']/*")
        bar = root.find("{*}rect[@fill='#424a53']")
        left, right = re.match(r"M(\d+) .*H(\d+)", ribbon.get("d")).groups()
        shares = [round((int(x) - int(bar.get("x"))) / int(bar.get("width")), 2) for x in (left, right)]
        self.assertEqual(shares, [0.75, 1])

    def test_only_drafts_that_are_not_arranged_get_the_hint(self):
        rng = random.Random(10)
        genome = random_dna(rng, 4000)
        self.write("ref.fa", {"chr": genome})
        self.write("draft.fa", draft(rng, genome, range(100, 4000, 100), "c"))
        for words, hinted in (("ref.fa draft.fa", True), ("--arrange ref.fa draft.fa", False),
                              ("ref.fa ref.fa", False)):
            self.assertEqual("--arrange" in str(self.run_rlcst("plot", *words.split()).stderr), hinted, words)

    def test_what_cannot_be_shown_is_refused(self):
        self.write("m.lengths", "".join(f"{name} * 90\n{name} {name}1 90\n" for name in "abc"))
        self.write("m.mums", "50\t0,1,2\t+,+,+\n")
        self.write("m.tsv", "#name\ta\tb\nx\t1\t0\n")
        for words, cause in (("--genome a --genome x m.mums", "no genome 'x'"),
                             ("--genome a --genome a m.mums", "twice"),
                             ("--genome a m.mums", "two genomes or more"),
                             ("--region b1:1-5 m.mums", "first genome shown, 'a'"),
                             ("--region a1:91-99 m.mums", "90 letters"),
                             ("-k 2 m.mums", "file of matches"),
                             ("--arrange m.tsv", "heat map")):
            self.assert_fails(["plot", "-o", "out.svg", *words.split()], cause, status=2)


if __name__ == "__main__":
    unittest.main()
