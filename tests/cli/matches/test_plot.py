"""rlcst plot: what the pictures show, read back from the SVG."""

import os
import random
import re
import struct
import unittest

from harness import CommandTest, random_dna, reverse_complement
from svg_plot import dot_lines, parse, ribbons, texts


def paf(query, reference, start, target, length, strand="+", total=1000):
    fields = (query, total, start, start + length, strand, reference, total, target, target + length,
              length, length, 255)
    return "\t".join(map(str, fields)) + "\n"


def bumbl(matches, flags=0xa000):
    """Mumemto's binary file of (length, offsets, strands)."""
    bits = "".join(strands for _, _, strands in matches).translate(str.maketrans("+-", "10"))
    parts = [struct.pack("<HQQ", flags, len(matches[0][1]), len(matches))]
    parts += [struct.pack("<I" if flags & 0x8000 else "<H", length) for length, _, _ in matches]
    parts += [struct.pack("<q", offset) for _, offsets, _ in matches for offset in offsets]
    parts += [bytes([int(bits[at:at + 8].ljust(8, "0"), 2)]) for at in range(0, len(bits), 8)]
    return b"".join(parts)


class PlotTest(CommandTest):
    def plot(self, *words, **options):
        return parse(self.rlcst("plot", *words, **options))

    def write_genomes(self):
        rng = random.Random(1)
        a, b, c = (random_dna(rng, 3000) for _ in range(3))
        self.write("one.fa", {"left": a + b, "right": c})
        self.write("two.fa", {"whole": a + reverse_complement(b) + c})
        self.write("three.fa", {"x": a, "y": reverse_complement(b), "z": c})

    def test_every_source_of_pairwise_matches_gives_the_same_lines(self):
        self.write_genomes()
        self.rlcst("mummer", "-b", "-c", "-s", "-L", "-o", "pair.out", "one.fa", "two.fa")
        self.rlcst("mummer", "-b", "--paf", "-o", "pair.paf", "one.fa", "two.fa")
        self.rlcst("mums", "-o", "pair.mums", "--lengths", "pair.lengths", "one.fa", "two.fa")
        self.rlcst("build", "-o", "one.rlcst", "one.fa")
        for words in ("one.fa two.fa", "one.rlcst two.fa", "pair.out", "pair.paf", "pair.mums",
                      "pair.out --reference one.rlcst --query two.fa"):
            root = self.plot(*words.split())
            self.assertEqual(dot_lines(root, "forward", 90, 90), [(0, 0, 30, 30), (60, 60, 90, 90)], words)
            self.assertEqual(dot_lines(root, "inverted", 90, 90), [(30, 60, 60, 30)], words)
            self.assertLessEqual({"left", "right", "0", "4 kb"}, set(texts(root)), words)
            self.assertEqual([path.get("d").count("M") for path in root.findall("*[@class='borders']")], [1])

    def test_synteny_marks_inversions_between_neighbours(self):
        self.write_genomes()
        files = ["one.fa", "two.fa", "three.fa"]
        self.rlcst("mums", "-o", "all.mums", "--lengths", "all.lengths", *files)
        self.rlcst("build", "-o", "all.rlcst", *files)
        picture = self.rlcst("plot", *files)
        self.assertEqual(self.rlcst("plot", "all.mums"), picture)
        self.assertEqual(self.rlcst("plot", "all.rlcst"), picture)
        root = parse(picture)
        self.assertEqual((ribbons(root, "forward"), ribbons(root, "inverted")), ([2, 1], [1, 0]))
        self.assertLessEqual({"one", "two", "three"}, set(texts(root)))

    def test_partial_mums_and_both_forms_of_lengths_are_read(self):
        self.write("p.mums", "100\t0,,0\t+,,+\n100\t,300,500\t,+,-\n")
        root = self.plot("p.mums")
        self.assertEqual((ribbons(root, "forward"), ribbons(root, "inverted")), ([0], [1]))
        self.assertIn("genome 3", texts(root))
        for lengths in ("/my data/{0}.fa 900\n", "/my data/{0}.fa * 900\n/my data/{0}.fa chr 900\n"):
            self.write("sizes", "".join(lengths.format(name) for name in "abc"))
            root = self.plot("--lengths", "sizes", "p.mums")
            self.assertLessEqual({"a", "b", "c", "800 bp"}, set(texts(root)))

    def test_a_partial_mum_passes_behind_a_genome_that_lacks_it(self):
        rng = random.Random(3)
        shared = random_dna(rng, 3000)
        genomes = random_dna(rng, 500) + shared, random_dna(rng, 3500), shared + random_dna(rng, 500)
        files = [self.write(f"{name}.fa", {name: letters}) for name, letters in zip("abc", genomes)]
        self.rlcst("mums", "-k", 2, "-o", "p.mums", "--lengths", "p.lengths", *files)
        root = self.plot("p.mums")
        self.assertNotIn("no matches", texts(root))
        self.assertLessEqual({"a", "b", "c"}, set(texts(root)))
        (ribbon,) = root.findall("*[@class='passing']/*[@class='forward']/*")
        _, top, _, _, _, _, _, down = map(int, re.findall(r"-?\d+", ribbon.get("d"))[:8])
        bars = sorted(int(bar.get("y")) for bar in root.findall("{*}rect[@fill='#424a53']"))
        self.assertTrue(bars[0] < top < bars[1])
        self.assertEqual(top + down, bars[2])

    def test_every_form_of_mumemto_s_files_gives_the_same_picture(self):
        matches = [(100, (0, -1, 0), "+-+"), (90, (-1, 300, 500), "-+-"), (80, (700, 600, 200), "+-+")]
        for stem in "pq":
            self.write(f"{stem}.lengths", "".join(f"/data/{name}.fa 900\r\n" for name in "abc"))
        self.write("p.mums", "100\t0,,0\t+,,+\n90\t,300,500\t,+,-\n80\t700,600,200\t+,-,+\n")
        picture = self.rlcst("plot", "p.mums")
        lines = [f"{length}\t{','.join(map(str, at))}\t{','.join(signs)}" for length, at, signs in matches]
        for start, end in (("", "\n"), ("", "\t0\n"), ("", "\t-\n"), ("\xef\xbb\xbf", "\t*\tmore\r\n")):
            self.assertEqual(self.rlcst("plot", self.write("q.mums", start + end.join(lines) + end)), picture)
        for flags, blocks in ((0xa000, b""), (0x2000, b""), (0xe000, struct.pack("<QII", 1, 0, 1))):
            self.write("q.bumbl", bumbl(matches, flags) + blocks)
            self.assertEqual(self.rlcst("plot", "q.bumbl"), picture)

    def test_a_damaged_bumbl_file_and_multi_mems_are_refused(self):
        whole = bumbl([(10, (0, 5), "++")] * 2)
        for size in range(18, len(whole), 7):
            self.assert_fails(["plot", self.write("m.bumbl", whole[:size])], "m.bumbl", "cut short")
        self.assert_fails(["plot", self.write("m.bumbl", bumbl([(10, (0, -2), "++")]))], "m.bumbl: match 1")
        self.assert_fails(["plot", self.write("m.mems", "31\t9,50\t0,1\t+,-\n")], "line 1", "multi-MEMs")

    def test_one_file_of_matches_is_plotted_at_a_time(self):
        self.write("r.fa", {"r": "ACGT"})
        for content in ("5\t1,2\t+,+\n", paf("q", "r", 0, 0, 9), "> q\n 1 1 5\n", bumbl([(5, (1, 2), "++")])):
            for other in ("m", "r.fa"):
                self.assert_fails(["plot", other, self.write("m", content)], "one file of matches", status=2)

    def test_matches_on_disk_and_in_memory_give_the_same_picture(self):
        rng = random.Random(4)
        self.write("m.mums", "".join(f"{rng.randrange(20, 90)}\t{rng.randrange(10**6)},{rng.randrange(10**6)}"
                                     f"\t+,{rng.choice('+-')}\n" for _ in range(140_000)))
        on_disk, in_memory = (self.rlcst("plot", "m.mums", env={**os.environ, "TMPDIR": folder})
                              for folder in (".", "absent"))
        self.assertTrue(on_disk == in_memory)
        self.assertEqual(self.files(), ["m.mums"])

    def test_a_diagonal_stands_out_of_any_amount_of_noise_in_a_small_file(self):
        rng, total = random.Random(2), 5_000_000
        noise = [paf("q", "r", *rng.sample(range(total - 20), 2), 20, rng.choice("+-"), total)
                 for _ in range(40_000)]
        diagonal = [paf("q", "r", start, start, 400, "+", total) for start in range(0, total, 500)]
        picture = self.rlcst("plot", "-", stdin="".join(noise + diagonal))
        self.assertLess(len(picture), 200_000)
        self.assertEqual(dot_lines(parse(picture), "forward", 100, 100), [(0, 0, 100, 100)])
        self.assertIn("short matches are shaded by density", picture)

    def test_names_stay_text(self):
        names = ["<script>&\"']]>", "\x01\x1b\xff\xc3", "\xc3\xa9" * 500]
        self.write("m.paf", "".join(paf(name, name, 0, 0, 900) for name in names))
        found = texts(self.plot("--title", "</text><a>", "m.paf"))
        self.assertLessEqual({names[0], "\\x01\\x1b\\xff\\xc3", "</text><a>"}, set(map(str.lower, found)))
        self.assertTrue(any(re.fullmatch("é+…é+", text) for text in found))

    def test_a_file_without_matches_gives_an_empty_plot(self):
        for content in ("", "> q\n> q Reverse\n"):
            self.assertIn("no matches", texts(self.plot(self.write("none", content))))

    def test_a_malformed_file_is_named_with_its_line(self):
        for content, cause in (("> q\n1 2\n", "three or four columns"),
                               ("> q Reverse\n1 5 20\n", "-c"),
                               ("> q\n0 1 20\n", "from 1"),
                               ("> q\n1 1 99999999999999999999\n", "no number"),
                               (paf("q", "r", 0, 0, 9) + "q\t1\n", "12 columns"),
                               ("\n" + paf("q", "r", 995, 0, 9), "within 'q'"),
                               ("\n" + paf("q", "r", 0, 0, 9, "x"), "no strand"),
                               ("5\t1,2\t+,+\n5\t1,2,3\t+,+,+\n", "3 offsets, for 2 genomes"),
                               ("5\t1,2\t+,+\n5\t1,2\t+\n", "an offset and a strand"),
                               ("\nhello\n", "neither")):
            self.assert_fails(["plot", "-o", "out.svg", self.write("bad", content)], "bad: line 2", cause)

    def test_matches_must_fit_the_sequences_that_are_given(self):
        self.write("r.fa", {"r": "ACGT" * 5})
        self.assert_fails(["plot", "--reference", "r.fa", self.write("m", "> q\ns 1 1 5\n")], "no record 's'")
        self.assert_fails(["plot", "--reference", "r.fa", self.write("m", "> q\n 17 1 5\n")], "past the end")
        self.write("m.lengths", "a 10\nb 10\n")
        self.assert_fails(["plot", self.write("m.mums", "5\t0,6\t+,+\n")], "past the end of genome 'b'")

    def test_options_for_another_kind_of_input_are_bad_usage(self):
        self.write_genomes()
        self.write("m.paf", paf("q", "r", 0, 0, 9))
        for words in ("-l 30 m.paf", "--query one.fa one.fa two.fa", "--style dot one.fa two.fa three.fa",
                      "--maxmatch one.fa two.fa three.fa"):
            self.assert_fails(["plot", *words.split()], status=2)

    def test_svg_is_not_written_under_the_name_of_another_format(self):
        self.write("m.paf", paf("q", "r", 0, 0, 9))
        self.assert_fails(["plot", "-o", "dots.PNG", "m.paf"], "dots.PNG", "SVG", status=2)


if __name__ == "__main__":
    unittest.main()
