"""rlcst plot: what the pictures show, read back from the SVG."""

import random
import re
import unittest
from xml.etree import ElementTree

from harness import CommandTest, random_dna, reverse_complement


def parse(svg):
    return ElementTree.fromstring(svg.encode("latin-1"))


def texts(root):
    return [element.text for element in root.findall(".//{*}text")]


def dot_lines(root, strand, width, height):
    """The lines of a dot plot as (x0, y0, x1, y1), on axes of that many units, rounded to whole ones."""
    frame = {key: int(value) for key, value in root.find("*[@class='frame']").items() if value.isdigit()}
    paths = "".join(path.get("d") for path in root.findall(f"*[@class='{strand}']"))

    def point(x, y):
        return (round((x - frame["x"]) * width / frame["width"]),
                round((frame["y"] + frame["height"] - y) * height / frame["height"]))
    lines = [[int(number) for number in line] for line in re.findall(r"M(\d+) (\d+)l(\d+) (-?\d+)", paths)]
    return sorted(point(x, y) + point(x + across, y + down) for x, y, across, down in lines)


def ribbons(root, strand):
    """How many ribbons there are below each genome."""
    return [len(group) for group in root.findall(f"*[@class='{strand}']")]


def paf(query, reference, start, target, length, strand="+", total=1000):
    fields = (query, total, start, start + length, strand, reference, total, target, target + length,
              length, length, 255)
    return "\t".join(map(str, fields)) + "\n"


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
