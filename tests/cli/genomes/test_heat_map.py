"""rlcst plot on a matrix. The picture is read back, cell by cell."""

import random
import re
import unittest
from itertools import groupby
from xml.etree import ElementTree

from harness import CommandTest


def matrix_text(columns, rows):
    """From a dict of genomes to their values."""
    lines = [["#name", *columns], *([name, *values] for name, values in zip(rows, zip(*columns.values())))]
    return "".join("\t".join(map(str, line)) + "\n" for line in lines)


class Picture:
    def __init__(self, svg):
        self.root = ElementTree.fromstring(svg.encode("latin-1"))

    def group(self, name):
        return self.root.find(f"*[@class='{name}']")

    def texts(self, name, tag="text"):
        return [element.text for element in self.group(name).iterfind(f".//{{*}}{tag}")]

    def shades(self, rows, columns):
        """From 0 to 10, at the middle of each cell."""
        ground, *paths, _ = self.group("cells")
        left, top, width, height = (int(ground.get(key)) for key in ("x", "y", "width", "height"))
        cells = [[0] * columns for _ in range(rows)]
        for shade, path in enumerate(paths, 1):
            for start, y, end in (map(int, run) for run in re.findall(r"M(\d+) (\d+)H(\d+)", path.get("d"))):
                for column in range(
                    round((start - left) * columns / width), round((end - left) * columns / width)
                ):
                    cells[(y - top) * rows // height][column] = shade
        return cells


class HeatMap(CommandTest):
    def draw(self, columns, rows, *flags):
        return Picture(self.rlcst("plot", *flags, "-", stdin=matrix_text(columns, rows)))

    def test_five_genomes_have_their_names_shades_and_values(self):
        columns = {
            "a": (1, 0, 0.5),
            "b<&": (0, 1, 0),
            "c": (1, 0, 0.4),
            "d": (0, 1, 1e-05),
            "e": (0.9999, 0, 0.5),
        }
        shades = {1: 10, 0.9999: 9, 0.5: 5, 0.4: 4, 1e-05: 1, 0: 0}
        picture = self.draw(columns, ("x", "#y", "z"))
        order = picture.texts("genomes")
        self.assertEqual((sorted(order[:3]), sorted(order[3:])), (["a", "c", "e"], ["b<&", "d"]))
        self.assertEqual(picture.texts("rows"), ["x", "#y", "z"])
        self.assertEqual(
            picture.shades(3, 5), [[shades[columns[name][row]] for name in order] for row in range(3)]
        )
        self.assertLessEqual({"0.99", "0.40", "<0.01"}, set(picture.root.itertext()))

    def test_six_hundred_genomes_fall_into_their_lineages(self):
        rng = random.Random(1)
        founders = [[rng.randrange(2) for _ in range(80)] for _ in range(6)]
        columns = {}
        for number in range(600):
            lineage = rng.randrange(6)
            columns[f"{lineage}.{number}"] = [value ^ (rng.random() < 0.02) for value in founders[lineage]]
        picture = self.draw(columns, range(80))
        order = picture.texts("tips", "title")
        self.assertEqual(sorted(order), sorted(columns))
        self.assertEqual(len(list(groupby(name[0] for name in order))), 6)
        self.assertEqual(
            picture.shades(80, 600), [[10 * columns[name][row] for name in order] for row in range(80)]
        )
        self.assertLess(len(picture.texts("genomes")), 70)
        width = re.search(r"all at a width of (\d+)", "".join(picture.root.itertext()))[1]
        self.assertEqual(self.draw(columns, range(80), "--width", width).texts("genomes"), order)

    def test_many_rows_are_grouped_into_a_picture_of_bounded_height(self):
        picture = self.draw({"a": [1, 0] * 3000, "b": [1] * 6000}, range(6000))
        self.assertLess(int(picture.root.get("height")), 1400)
        self.assertEqual(picture.shades(600, 2), [[10, 10]] * 300 + [[10, 0]] * 300)

    def test_what_count_writes_is_drawn_even_if_empty(self):
        index = self.build({"a": "CATATAG", "b": "TTATAC"})
        self.rlcst("count", "--per-genome", "-o", "counts.tsv.gz", index, "-p", "ATA", "-p", "GG")
        self.assertEqual(Picture(self.rlcst("plot", "counts.tsv.gz")).shades(2, 2), [[10, 5], [0, 0]])
        self.assertEqual(self.draw({"only": ()}, ()).texts("genomes"), ["only"])

    def test_a_bad_matrix_is_refused_with_its_line(self):
        for row, cause in (
            ("x\t1", "1 values"),
            ("x\t1\t0\t1", "3 values"),
            ("x\t1\tyes", "'yes' in column 3"),
            ("x\t-1\t0", "'-1'"),
            ("x\t\t1", "column 2"),
            ("x\t1.2.3\t1", "'1.2.3'"),
        ):
            self.assert_fails(
                ("plot", "-o", "m.svg", self.write("m.tsv", f"#name\ta\tb\n{row}\n")), "m.tsv: line 2", cause
            )
        self.assert_fails(
            ("plot", "--style", "dot", self.write("m.tsv", "#name\ta\nx\t1\n")), "heat map", status=2
        )


if __name__ == "__main__":
    unittest.main()
