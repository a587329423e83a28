"""rlcst extract against samtools faidx."""

import random
import unittest

from harness import CommandTest, fasta, random_dna, require_programs


class ExtractTest(CommandTest):
    def setUp(self):
        super().setUp()
        rng = random.Random(4)
        self.records = {
            "masked": random_dna(rng, 600, "ACGT" * 6 + "acgtUuNnRYKMBDHVSW"),
            "HLA:01": random_dna(rng, 120),
        }
        self.index = self.build(self.records)

    def assert_as_samtools(self, *words):
        expected = self.run_program("samtools", "faidx", "index.fa", *words).stdout
        done = self.run_rlcst("extract", self.index, *words)
        self.assertEqual(done.stdout, expected)
        return done

    def test_regions_are_those_of_samtools(self):
        rng = random.Random(5)
        regions = ["masked", "masked:590", "masked:61-120", "HLA:01", "HLA:01:5-9", "{HLA:01}:7-"]
        regions += ["masked:{}-{}".format(*sorted(rng.sample(range(1, 601), 2))) for _ in range(30)]
        for flags in ([], ["-i"], ["-n", "7"]):
            self.assertEqual(self.assert_as_samtools(*flags, *regions).stderr, "")

    def test_a_region_past_the_end_is_cut_with_a_warning(self):
        for region in ("masked:595-1,000", "masked:700-800"):
            self.assertIn(f"warning: {region}", self.assert_as_samtools(region).stderr)

    def test_a_record_longer_than_a_block_keeps_its_lines_on_both_strands(self):
        self.build({"long": random_dna(random.Random(6), 997) * 280})
        self.assert_as_samtools("long:2")
        self.assert_as_samtools("-i", "long")

    def test_without_a_region_every_record_comes_back(self):
        self.assertEqual(self.rlcst("extract", self.index), fasta(self.records))
        self.assertEqual(self.rlcst("extract", self.index, "-n0"), fasta(self.records, 1000))
        records = {"a": "AC", "empty": "", "b": "NN"}
        self.assertEqual(self.rlcst("extract", self.build(records)), fasta(records))

    def test_raw_gives_back_a_file_of_any_bytes(self):
        self.rlcst("build", "--text", "-o", "x", self.write("bytes", bytes(range(256)) * 2))
        self.assertEqual(self.rlcst("extract", "--raw", "x"), self.read("bytes"))

    def test_regions_may_come_from_a_spreadsheet(self):
        self.write("regions", b'\xef\xbb\xbf"masked:1-0,020",\r\n\r\n HLA:01 \r\n')
        self.assertEqual(
            self.rlcst("extract", self.index, "-r", "regions"),
            self.rlcst("extract", self.index, "masked:1-0,020", "HLA:01"),
        )

    def test_bed_counts_from_zero_however_it_was_saved(self):
        expected = self.run_program("samtools", "faidx", "index.fa", "masked:5-12", "HLA:01:1-120").stdout
        for text in [
            "masked\t4\t12\nHLA:01\t0\t120\tx\t0\t-\n",
            'browser position masked\ntrack name="a, b"\n# note\nmasked 4  12 x\nHLA:01 0 120\n',
            'sep=;\r\nchrom;chromStart;chromEnd\r\n"masked";"4";"12"\r\n;;\r\nHLA:01;0;120;\r\n',
        ]:
            self.assertEqual(self.rlcst("extract", self.index, "-r", self.write("bed", text)), expected)
        for line, cause in [("absent\t1\t5", "no record"), ("masked\t5\t1", "ends before"),
                            ("masked\t5", "an end")]:
            self.assert_fails(["extract", self.index, "-r", self.write("bed", line)], "bed: line 1", cause)

    def test_the_hits_of_locate_give_back_the_pattern_on_their_strands(self):
        index = self.build({"a": "TTGACCTAGCTTTGCTAGGTCTT"})
        hits = self.rlcst("locate", "-b", index, "-p", "GACCTAGC")
        found = self.rlcst("extract", index, "--strand", "-r", "-", stdin=hits)
        self.assertEqual(found, ">a:3-10\nGACCTAGC\n>a:14-21/rc\nGACCTAGC\n")

    def test_a_bad_region_is_bad_data(self):
        self.assert_fails(["extract", self.index, "absent:1-5"], self.index, "absent")
        self.assert_fails(
            ["extract", self.index, "-r", self.write("regions", "masked\nmasked:9-x\n")],
            "regions: line 2",
            "masked:9-x",
        )


if __name__ == "__main__":
    require_programs("samtools")
    unittest.main()
