"""SAM, BAM and CRAM against samtools fasta, and the search for a CRAM file's reference."""

import gzip
import os
import random
import socket
import unittest

from harness import CommandTest, fasta, mutate, random_dna, require_programs


def sam_line(name, flag, letters, reference="*", position=0):
    cigar = f"{len(letters)}M" if position else "*"
    return f"{name}\t{flag}\t{reference}\t{position}\t0\t{cigar}\t*\t0\t0\t{letters}\t*\n"


class AlignmentTest(CommandTest):
    def setUp(self):
        super().setUp()
        rng = random.Random(3)
        self.reference = {"one": random_dna(rng, 300), "two": random_dna(rng, 300, "ACGTacgt")}
        self.write("ref.fa", self.reference)
        self.header = "".join(f"@SQ\tSN:{name}\tLN:300\n" for name in self.reference)
        self.lines = ""
        for number, flag in enumerate([0, 16, 65, 145, 64, 128, 193, 256, 2064, 512] * 2):
            name, start = "one" if number < 10 else "two", 10 * number
            letters = mutate(rng, self.reference[name][start:start + 50].upper(), 2)
            self.lines += sam_line(f"r{number}", flag, letters, name, start + 1)
        self.lines += sam_line("none", 4, "*") + sam_line("unmapped", 4, "GATTNACA")
        self.write("reads.sam", self.header + self.lines)
        # samtools 1.16 leaves out a read without letters, as we do, and 1.21 writes an empty record.
        self.expected = self.run_program("samtools", "fasta", "reads.sam").stdout.replace(">none\n\n", "")

    def convert(self, name, *options):
        self.run_program("samtools", "view", "-T", "ref.fa", "-o", name, *options, "reads.sam")
        return name

    def reads(self, name, **options):
        self.rlcst("build", "-o", "out.rlcst", name, **options)
        return self.rlcst("extract", "-n0", "out.rlcst")

    def refuses(self, name, *mentions, **options):
        return self.assert_fails(["build", "-o", "new.rlcst", name], *mentions, **options)

    def test_every_form_gives_the_reads_of_samtools_from_a_file_or_a_pipe(self):
        text = self.header + self.lines
        names = ["reads.sam", self.write("bare.sam", self.lines),
                 self.write("z", gzip.compress(text.encode())),
                 self.write("windows.sam", f"@CO\tnote\n{text}\n".replace("\n", "\r\n").encode("utf-16")),
                 self.convert("reads.bam"), self.convert("reads.cram")]
        names += [self.convert(f"{number}.cram", "-O", f"cram,{option}")
                  for number, option in enumerate(["version=2.1", "version=3.1", "multi_seq_per_slice=1"])]
        for name in names:
            self.assertEqual(self.reads(name), self.expected, name)
            self.assertEqual(self.reads("-", stdin=self.read(name)), self.expected, name)
        warnings = self.run_rlcst("count", "out.rlcst", "reads.cram").stderr
        self.assertIn("passed over 4 secondary", warnings)
        self.assertIn("passed over 1 alignments that have '*'", warnings)

    def test_bases_that_are_only_in_the_reference_are_an_error(self):
        self.write("reads.sam", self.header + sam_line("r", 0, "====T===", "one", 5))
        self.refuses("reads.sam", "reads.sam: line 3: read 'r' has '='")
        self.refuses(self.convert("reads.bam"), "reads.bam: record 1: read 'r' has '='")

    def test_a_faulty_line_is_named(self):
        self.refuses(self.write("cut.sam", self.header + self.lines[:80]), "cut.sam: line 4: not a SAM")

    def test_a_cram_file_that_is_cut_anywhere_is_refused(self):
        whole = self.read(self.convert("reads.cram"))
        marker = len(whole) - 38
        for size in [*range(30, marker, 97), marker - 1, marker, marker + 1, len(whole) - 1]:
            self.refuses("-", "truncated", stdin=whole[:size])

    def test_a_reference_is_not_needed_if_the_file_holds_all_bases(self):
        names = [self.convert(f"{option}.cram", "-O", f"cram,{option}=1")
                 for option in ("embed_ref", "no_ref")]
        (self.folder / "ref.fa").unlink()
        for name in names:
            self.assertEqual(self.reads(name), self.expected)

    def test_a_reference_that_has_changed_is_refused(self):
        names = [self.convert(f"{many}.cram", "-O", f"cram,multi_seq_per_slice={many}") for many in (0, 1)]
        self.write("ref.fa", {"one": self.reference["one"], "two": self.reference["one"]})
        for name in names:
            self.refuses(name, name, "reference", "ref.fa")

    def test_a_reference_is_looked_for_beside_the_file_and_never_on_a_server(self):
        self.convert("reads.cram")
        header = self.run_program("samtools", "view", "-H", "reads.cram").stdout
        with socket.create_server(("127.0.0.1", 0)) as server:
            url = f"http://127.0.0.1:{server.getsockname()[1]}"
            self.write("header", header.replace(f"UR:{self.folder.resolve()}/ref.fa", f"UR:{url}/moved.fa"))
            self.write("far.cram", self.run_program("samtools", "reheader", "header", "reads.cram").stdout)
            tempted = {"env": {**os.environ, "REF_PATH": f"{url}/%s", "REF_CACHE": "", "no_proxy": "*"}}
            self.refuses("far.cram", "far.cram: record 1", "never downloaded", "at moved.fa", **tempted)
            self.write("moved.fa", {"one": self.reference["one"]})
            self.run_rlcst("build", "-o", "new.rlcst", "far.cram", status=1, **tempted)
            (self.folder / "moved.fa.fai").unlink()
            self.write("moved.fa", fasta(self.reference, 70))
            self.assertEqual(self.reads("far.cram", **tempted), self.expected)
            ticket = '{"htsget": {"format": "CRAM", "urls": [{"url": "%s/reads.cram"}]}}' % url
            self.refuses(self.write("ticket.cram", ticket), "JSON", **tempted)
            server.setblocking(False)
            self.assertRaises(BlockingIOError, server.accept)


if __name__ == "__main__":
    require_programs("samtools")
    unittest.main()
