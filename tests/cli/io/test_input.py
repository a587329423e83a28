"""Files as people have them, through the command: forms, genomes, lists, pipes, BAM and refusals."""

import bz2
import gzip
import lzma
import random
import resource
import socket
import struct
import unittest
import zlib

from harness import RLCST, SANITIZED, CommandTest, fasta, random_dna, similar_genomes, table

RECORDS = {"chr1": "ACGTNNacgtRYACGU" * 9, "chr2": "GATTACA" * 20}


def bgzf(data, block=3000):
    """The blocks of a BGZF file, the end marker last."""
    blocks = []
    for piece in [data[at:at + block] for at in range(0, len(data), block)] + [b""]:
        deflated = zlib.compress(piece)[2:-4]
        blocks.append(b"\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0" + struct.pack("<H", len(deflated) + 25)
                      + deflated + struct.pack("<II", zlib.crc32(piece), len(piece)))
    return blocks


def bam_record(name, flag, letters):
    codes = ["=ACMGRSVTWYHKDBN".index(letter) for letter in letters] + [0]
    body = (struct.pack("<iiBBHHHiiii", -1, -1, len(name) + 1, 0, 4680, 0, flag | 4, len(letters), -1, -1, 0)
            + name.encode() + b"\0" + bytes(high << 4 | low for high, low in zip(codes[::2], codes[1::2]))
            + b"\xff" * len(letters))
    return struct.pack("<i", len(body)) + body


BAM_HEADER = b"BAM\x01" + struct.pack("<ii", 0, 0)


def little_memory():
    resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
    if not SANITIZED:
        resource.setrlimit(resource.RLIMIT_AS, (400 << 20, 400 << 20))


class InputTest(CommandTest):
    def extracted(self, *words, **options):
        """What a build from these arguments holds, as FASTA."""
        self.rlcst("build", "-o", "out.rlcst", *words, **options)
        return self.rlcst("extract", "out.rlcst")

    def genome_count(self, *words):
        self.extracted(*words)
        return int(dict(row[:2] for row in table(self.rlcst("stats", "out.rlcst")))["genomes"])

    def refuses(self, words, *mentions, **options):
        self.assert_fails(["build", "-o", "new.rlcst", *words], *mentions, **options)


class Forms(InputTest):
    def test_every_form_gives_the_same_index_from_a_file_or_a_pipe(self):
        text = fasta(RECORDS)
        plain = text.encode()
        windows = text.replace("\n", "\r\n").encode("utf-16")
        forms = [plain, windows, gzip.compress(plain), bz2.compress(plain),
                 b"".join(bgzf(plain, 50)), lzma.compress(text.encode("utf-8-sig"), preset=0),
                 "".join(f"@{name}\n{seq}\n+\n{'I' * len(seq)}\n" for name, seq in RECORDS.items()).encode()]
        self.assertEqual(self.extracted(self.write("clean.fa", plain)), text)
        clean = self.read("out.rlcst")
        for form in forms:
            for source in (self.write("a name.txt.gz", form), "-"):
                self.rlcst("build", "-o", "out.rlcst", source, stdin=form)
                self.assertEqual(self.read("out.rlcst"), clean)

    def test_text_is_one_record_of_raw_bytes(self):
        packed = gzip.compress(b">a\r\nAC\r\n")
        self.extracted("--text", self.write("my notes.txt", b"\xff\xfe>a b\r\n"), self.write("b.gz", packed))
        found = table(self.rlcst("locate", "out.rlcst", "-p", ">a b"))
        self.assertEqual([row[:3] for row in found], [["my_notes", "2", "6"]])
        symbols = dict(row[:2] for row in table(self.rlcst("stats", "out.rlcst")))["symbols"]
        self.assertEqual(int(symbols), 8 + len(packed) + 2)

    def test_bam_gives_each_read_once_as_it_was_sequenced(self):
        reads = [("a", 0, "ACGTN"), ("b", 16, "AACG"), ("b", 256, "AACG"), ("p", 65, "GG"), ("p", 129, "TTT")]
        text, reference = b"@CO\t" + b"x" * 5000 + b"\n", struct.pack("<i4si", 4, b"chr", 1000)
        header = b"BAM\x01" + struct.pack("<i", len(text)) + text + struct.pack("<i", 2) + 2 * reference
        data = b"".join(bgzf(header + b"".join(bam_record(*read) for read in reads), 40))
        expected = fasta({"a": "ACGTN", "b": "CGTT", "p/1": "GG", "p/2": "TTT"})
        self.assertEqual(self.extracted("-", stdin=data), expected)
        done = self.run_rlcst("build", "-o", "out.rlcst", self.write("reads.bam", data))
        self.assertIn("reads.bam: passed over 1 secondary", done.stderr)

    def test_threads_change_neither_the_index_nor_the_warnings(self):
        genomes = similar_genomes(1, 9, 3000, 5)
        files = [self.write(f"{name}.fa", gzip.compress(fasta({"chr": letters, "none": ""}).encode()))
                 for name, letters in genomes.items()]
        # One that expands too much to be read ahead, and one of many blocks.
        files.insert(3, self.write("poly.fa", gzip.compress(fasta({"poly": "N" * 200000 + "A"}).encode())))
        files.append(self.write("blocks.fa", b"".join(bgzf(fasta(genomes).encode(), 200))))
        for chosen in (files, files[-1:]):
            results = []
            for threads in (1, 4):
                done = self.run_rlcst("build", "-t", threads, "-o", "out.rlcst", *chosen)
                warnings = [line for line in done.stderr.splitlines() if "is empty" in line]
                results.append((self.read("out.rlcst"), warnings))
            self.assertEqual(results[0], results[1])
            self.assertEqual(len(warnings), 9 if chosen == files else 0)
        self.assertEqual(self.rlcst("extract", "out.rlcst"), fasta(genomes))


class Genomes(InputTest):
    def test_one_file_has_a_genome_per_record_or_per_pansn_prefix(self):
        pansn = self.write("p.fa", {"s#1#x": "AC", "s#2#x": "AG", "s#1#y": "AT"})
        self.assertEqual(self.genome_count(pansn), 2)
        self.assertEqual(self.genome_count(pansn, "--genome-per", "file"), 1)
        self.assertEqual(self.genome_count(pansn, "--genome-per", "record"), 3)
        self.assertEqual(self.genome_count(self.write("q.fa", {"s#1#a": "AC", "s#1#b": "AG", "c": "A"})), 3)
        self.assertEqual(self.genome_count(pansn, "q.fa"), 2)

    def test_a_region_without_its_prefix_is_answered_with_the_whole_name(self):
        self.extracted(self.write("a.fa", RECORDS), self.write("b.fa", RECORDS))
        for region in ("chr2", "chr2:5-9"):
            self.assert_fails(["extract", "out.rlcst", region], "did you mean 'a#chr2'?")
        self.assertNotIn("did you", self.run_rlcst("extract", "out.rlcst", "chr", status=1).stderr)

    def test_files_of_one_name_in_two_folders_stay_apart(self):
        for folder in "ab":
            (self.folder / folder).mkdir()
        files = self.write("a/contigs.fa", {"c": "AC"}), self.write("b/contigs.fasta", {"c": "GT"})
        self.assertEqual(self.extracted(*files), fasta({"contigs#c": "AC", "contigs_2#c": "GT"}))

    def test_mates_of_one_name_get_their_numbers(self):
        def fastq(*headers):
            return "".join(f"@{header}\n{'ACGT'[:size]}\n+\n{'I' * size}\n"
                           for size, header in enumerate(headers, 1))

        for headers, names in [
            (["a 1", "a 2", "b 2", "b 1"], ["a/1", "a/2", "b/2", "b/1"]),
            (["a", "a", "b", "c 1 length=4"], ["a/1", "a/2", "b", "c"]),
            (["a 1:N:0:AC", "b 1:Y:0:AC", "a 2:N:0:AC", "b 2:Y:0:AC"], ["a/1", "b/1", "a/2", "b/2"]),
        ]:
            expected = fasta(dict(zip(names, ["A", "AC", "ACG", "ACGT"])))
            self.assertEqual(self.extracted(self.write("r.fq", fastq(*headers))), expected)
        self.assertEqual(self.run_rlcst("build", "-o", "x", "r.fq").stderr.count("a pair of mates"), 1)
        self.assertIn(">r#b/2\n", self.extracted("-t", 2, "r.fq", self.write("s.fq", fastq("a", "a"))))
        for text in (fastq("a", "a", "a"), fastq("a 1", "a 1"), fastq("a", "b", "a"), fastq("a", "a", "a/1"),
                     ">contig 1\nAC\n>contig 2\nAC\n"):
            self.refuses([self.write("r.fq", text)], "duplicate record name")


class Lists(InputTest):
    def genomes(self, text, *flags):
        self.extracted("--list", self.write("list", text), *flags)
        return [row[0] for row in table(self.rlcst("stats", "--genomes", "out.rlcst"))]

    def test_a_list_may_have_names_titles_and_a_heading(self):
        self.write("a.fa", RECORDS)
        self.write("b c.fa", {"x": "ACGT"})
        self.write("a.gff", "")
        for text in [
            "S1 a.fa\nS2  b c.fa\n",
            "a.fa S1\nb c.fa\tS2\n",
            "sample path\nS1 a.fa\nS2 b c.fa\n",
            "Genomes of 12/3, batch 2\n\nIsolate\tAssembly file\nS1\ta.fa\nS2\tb c.fa\n",
            "Year;Strain ID;FASTA;GFF\n2020;S1;a.fa;a.gff\n2021;S2;b c.fa;\n",
        ]:
            self.assertEqual(self.genomes(text), ["a", "b c"], text)
            self.assertEqual(self.genomes(text, "--named"), ["S1", "S2"], text)
        self.assertEqual(self.genomes("S1 a.fa\n", "--named"), ["S1"])
        self.assertEqual(self.genomes("S1 a.fa\n", "--named", "b c.fa"), ["b c", "S1"])
        self.refuses(["--named", "--list", self.write("list", "S1 a.fa\nb c.fa\n")], "line 2", "no name")
        self.refuses(["--named", "a.fa"], "--named needs --list", status=2)

    def test_a_missing_file_is_never_taken_for_a_name_or_a_title(self):
        self.write("a.fa", RECORDS)
        for first in ("genome_1", "genome,gone.fa", "S1 gone.fa", "gone.fa\npath",
                      "gone.fa a.fa", "data/genome"):
            self.refuses(["--list", self.write("list", f"{first}\na.fa\n")], "list: line 1")

    def test_a_list_may_come_from_a_spreadsheet(self):
        (self.folder / "in").mkdir()
        for number, name in enumerate(("a, b.fa", "c;d.fa", "in/e.fa", "in/f.fa")):
            self.write(name, {f"r{number}": "ACGT"})
        rows = 'sep=,\r\n# note\r\nSample,Path\r\nin,"a, b.fa",\r\n,,\r\nc;d.fa\r\n in\\e.fa\xa0\t\r\nf.fa'
        self.assertEqual(self.extracted("--list", self.write("in/list.csv", rows.encode("utf-16"))),
                         fasta({f"r{number}": "ACGT" for number in range(4)}))

    def test_a_list_may_be_longer_than_the_limit_on_open_files(self):
        rng = random.Random(2)
        records = {f"r{number}": random_dna(rng, 12) for number in range(1200)}
        paths = "".join(self.write(f"{name}.fa", {name: letters}) + "\n" for name, letters in records.items())

        def few_descriptors():
            resource.setrlimit(resource.RLIMIT_NOFILE, (8, 8))

        found = self.extracted("-t", 16, "--list", self.write("list", paths), preexec_fn=few_descriptors)
        self.assertEqual(found, fasta(records))

    def test_a_faulty_list_is_refused_with_its_line(self):
        self.write("a.fa", RECORDS)
        self.refuses(["--list", self.write("list", "a.fa\n\nb.fa\n")], "list: line 3", "b.fa")
        self.refuses(["--list", self.write("list", "a.fa\ta.fa\n")], "list: line 1", "several files")
        self.refuses(["--list", self.write("list", "a.fa\npath\n")], "list: line 2", "cannot find 'path'")
        self.refuses(["--list", self.write("list", "\n")], "list", "empty")


class Refusals(InputTest):
    def test_a_message_names_file_line_and_cause(self):
        good = [self.write(f"good{number}.fa", RECORDS) for number in range(3)]
        blocks = bgzf(fasta(RECORDS).encode())
        examples = [
            (">a\nAC\n>b\nAC\n>a x\nAC\n", "line 5: duplicate record name 'a', first at line 1"),
            (">a\nMELPILKTNAITTILAAVTLCF\n", "line 1: DNA is mixed with protein"),
            ("@a\nACGT\n+\nII\n", "line 4: FASTQ record 'a' has 4 letters but 2 qualities"),
            (b"".join(blocks[:-1]), "line 9: the file is truncated: it lacks the BGZF end-of-file marker"),
            (gzip.compress(b">a\nACGT\n")[:-3], "line 3: the file is truncated"),
            (gzip.compress(gzip.compress(b">a\nACGT\n")), "line 1: not FASTA, FASTQ or BAM"),
            (b"".join(bgzf(BAM_HEADER + bam_record("a", 0, "AC"))[:-1]), "record 2: the file is truncated"),
            (b"".join(bgzf(BAM_HEADER + bam_record("a", 0, "AC")[:-2])), "record 1: the BAM data is"),
            (b"".join(bgzf(BAM_HEADER)), "the file is empty"),
            ("", "the file is empty"),
        ]
        for content, cause in examples:
            self.refuses(["-t", 3, *good[:2], self.write("bad.fa", content), good[2]], f"bad.fa: {cause}")

    def test_what_is_no_readable_file_is_refused(self):
        self.refuses(["missing.fa"], "missing.fa", "No such file")
        self.refuses(["."], "Is a directory", "name the files in it")

    def test_a_name_is_a_local_path_whatever_it_looks_like(self):
        self.write("a.fa", RECORDS)
        self.refuses([f"file://{self.folder}/a.fa"], "only local files")
        self.refuses(["data:,>a%0AACGT"], "No such file")
        with socket.create_server(("127.0.0.1", 0)) as server:
            url = f"http://127.0.0.1:{server.getsockname()[1]}/a.fa"
            self.refuses([url], url, "only local files")
            (self.folder / url).parent.mkdir(parents=True)
            self.assertEqual(self.extracted(self.write(url, RECORDS)), fasta(RECORDS))
            server.setblocking(False)
            self.assertRaises(BlockingIOError, server.accept)

    def test_endless_nonsense_is_refused_in_little_memory(self):
        self.refuses(["/dev/zero"], "binary data", preexec_fn=little_memory)
        script = '(printf ">"; tr "\\0" x </dev/zero) | "$0" build -o new.rlcst -'
        done = self.run_program("sh", "-c", script, RLCST, status=1, preexec_fn=little_memory)
        self.assertIn("standard input: line 1: a name is past the limit of 65535 bytes", done.stderr)

    def test_a_bam_header_is_given_none_of_the_memory_that_it_states(self):
        for sizes in ([2**32 - 2], [0, 2**31 - 1], [0, 1, 2**31 - 2]):
            self.write("bad.bam", b"".join(bgzf(b"BAM\x01" + struct.pack(f"<{len(sizes)}I", *sizes))))
            self.refuses(["bad.bam"], "bad.bam: the BAM data is truncated", preexec_fn=little_memory)

    @unittest.skipIf(SANITIZED, "a sanitizer cannot run under a limit on its address space")
    def test_a_record_or_a_window_that_outgrows_memory_is_named(self):
        record = struct.pack("<iiiBBHHHiiii", 2**30, -1, -1, 2, 0, 0, 0, 4, 0, -1, -1, 0)
        self.write("big.bam", b"".join(bgzf(BAM_HEADER + record)))
        self.refuses(["big.bam"], "big.bam: record 1: out of memory", preexec_fn=little_memory)
        # A window of 2 GiB, and one last block of 5 bytes as they stand.
        self.write("big.zst", b"\x28\xb5\x2f\xfd\0\xa8\x29\0\0>a\nAC")
        self.refuses(["big.zst"], "big.zst: line 1: out of memory for the window", preexec_fn=little_memory)
        self.assertEqual(self.extracted("big.zst"), fasta({"a": "AC"}))


if __name__ == "__main__":
    unittest.main()
