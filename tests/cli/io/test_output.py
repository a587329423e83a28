"""Where output goes, and what is left when writing fails or the command is stopped."""

import bz2
import gzip
import lzma
import os
import pty
import random
import resource
import shutil
import signal
import subprocess
import unittest

from harness import RLCST, TIME_LIMIT, CommandTest, fasta, random_dna, similar_genomes

RECORDS = similar_genomes(1, 3, 3000, 5)


def limit_file_size():
    resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500))


class OutputTest(CommandTest):
    def setUp(self):
        super().setUp()
        self.index = self.build(RECORDS)

    def test_a_file_is_replaced_through_its_link_and_keeps_its_permissions(self):
        (self.folder / self.write("real", "old")).chmod(0o640)
        (self.folder / "link").symlink_to("real")
        self.assertEqual(self.rlcst("extract", self.index, "-o", "link"), "")
        self.assertEqual(self.read("real"), fasta(RECORDS))
        self.assertEqual((self.folder / "real").stat().st_mode & 0o777, 0o640)
        self.assertEqual(self.files(), ["index.fa", "index.rlcst", "link", "real"])

    def test_the_missing_target_of_a_chain_of_links_is_written(self):
        (self.folder / "in").mkdir()
        (self.folder / "link").symlink_to("in/next")
        (self.folder / "in/next").symlink_to("real")
        for words, expected in [(["extract", self.index], fasta(RECORDS)),
                                (["build", "index.fa"], self.read(self.index))]:
            self.rlcst(*words, "-o", "link")
            self.assertEqual(self.read("in/real"), expected)
            (self.folder / "in/real").unlink()
        self.assert_fails(["mums", self.index, "-o", "link", "--lengths", "in/real"], "two outputs")
        (self.folder / "loop").symlink_to("loop")
        self.assert_fails(["stats", self.index, "-o", "loop"], "loop", "Too many levels")

    def test_a_name_for_a_descriptor_is_written_where_that_stands(self):
        (self.folder / "link").symlink_to("/dev/stdout")
        for name in ("/dev/stdout", "/dev/fd/1", "link"):
            self.assertEqual(self.rlcst("build", "index.fa", "-o", name), self.read(self.index))
            self.run_program("sh", "-c", f'(echo a; "$0" build index.fa -o {name}; echo b) > out', RLCST)
            self.assertEqual(self.read("out"), f"a\n{self.read(self.index)}b\n")

    def test_the_name_chooses_the_compression(self):
        records = {"long": random_dna(random.Random(2), 1000) * 1100}
        index = self.build(records)
        for name, unpack in [("x.gz", gzip.decompress), ("x.xz", lzma.decompress), ("x.bz2", bz2.decompress)]:
            self.rlcst("extract", index, "-o", name)
            self.assertEqual(unpack((self.folder / name).read_bytes()).decode(), fasta(records))
            self.rlcst("locate", index, "-p", "N", "-o", f"empty{name}")
            self.assertEqual(unpack((self.folder / f"empty{name}").read_bytes()).decode(),
                             self.rlcst("locate", index, "-p", "N"))
        self.rlcst("extract", index, "-o", "x.zst")
        for name, start in [("x.gz", "\x1f\x8b\x08\x04"), ("x.zst", "\x28\xb5\x2f\xfd")]:
            self.assertEqual(self.read(name)[:4], start)
            self.rlcst("build", "-o", "again", name)
            self.assertEqual(self.read("again"), self.read(index))
        self.assert_fails(["extract", index, "-o", "y.gz"], "y.gz: cannot write", preexec_fn=limit_file_size)

    @unittest.skipUnless(os.geteuid() == 0, "only root can give files away")
    def test_owners_are_kept_and_what_cannot_be_replaced_is_refused_before_the_work(self):
        os.chown(self.folder / self.write("out", "old"), 1234, 5678)
        self.rlcst("stats", self.index, "-o", "out")
        about = (self.folder / "out").stat()
        self.assertEqual((about.st_uid, about.st_gid), (1234, 5678))
        shutil.copy(RLCST, self.folder / "rlcst")
        (self.folder / "out").chmod(0o666)
        for mode, cause in [(0o1777, "sticky folder"), (0o755, "Permission denied")]:
            self.folder.chmod(mode)
            done = self.run_program("./rlcst", "build", "-o", "out", "missing.fa", user=4321, status=1)
            self.assertIn(cause, done.stderr)

    def answer_after(self, change):
        """The status, the answer and the messages for a query that comes after the index has changed."""
        shutil.copy(self.folder / self.index, self.folder / "open")
        os.utime(self.folder / "open", (1, 1))
        with self.start_rlcst("tree", "open", stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
            child.stdin.write(b"root\n")
            child.stdout.readline()
            change(self.folder / "open")
            answer, messages = child.communicate(b"label g2:2001-2030\n", TIME_LIMIT)
        return child.returncode, answer.decode(), messages.decode()

    def test_an_index_that_is_overwritten_while_open_gives_no_further_answer(self):
        def fill_in_place(path):
            with open(path, "r+b") as file:
                file.seek(100)
                file.write(b"\xff" * (path.stat().st_size - 100))

        small = self.build({"a": "AC"}, name="small")
        large = self.build(similar_genomes(2, 3, 9000, 5), name="large")
        for change in (lambda path: shutil.copy(self.folder / small, path),
                       lambda path: shutil.copy(self.folder / large, path),
                       lambda path: os.truncate(path, 0), fill_in_place):
            status, answer, messages = self.answer_after(change)
            self.assertEqual((status, answer), (1, ""))
            self.assertIn("open: the index was overwritten while it was open", messages)

    def test_an_index_that_is_replaced_or_removed_while_open_still_answers(self):
        self.write("other.fa", {"a": "AC"})
        for change in (os.unlink, lambda path: self.rlcst("build", "-o", path, "other.fa")):
            status, answer, _ = self.answer_after(change)
            self.assertEqual((status, answer[:30]), (0, RECORDS["g2"][2000:2030]))

    def test_a_failure_leaves_the_earlier_file(self):
        self.write("out", "old")
        self.assert_fails(["extract", self.index, "g0", "missing", "-o", "out"], "missing")
        self.assert_fails(
            ["extract", self.index, "-o", "out"], "out: cannot write", preexec_fn=limit_file_size
        )
        self.assert_fails(["build", "index.fa", "-o", "out"], "out", preexec_fn=limit_file_size)
        self.assertEqual(self.read("out"), "old")

    def test_an_output_that_cannot_be_made_is_named(self):
        for command in (["stats", self.index], ["build", "index.fa"]):
            self.assert_fails([*command, "-o", "nowhere/out"], "nowhere/out", "No such file")
            self.assert_fails([*command, "-o", "."], "Is a directory")

    def test_a_full_disk_is_an_error(self):
        with open("/dev/full", "wb") as full:
            self.assert_fails(["stats", self.index], "standard output", "No space left", stdout=full)
            self.assert_fails(["--help"], "No space left", stdout=full)

    def test_a_closed_standard_output_is_an_error(self):
        self.assert_fails(["stats", self.index], "standard output", preexec_fn=lambda: os.close(1))

    def test_a_closed_pipe_ends_quietly(self):
        reading, writing = os.pipe()
        os.close(reading)
        self.addCleanup(os.close, writing)
        self.assertEqual(self.run_rlcst("extract", self.index, stdout=writing).stderr, "")

    def test_a_pipe_is_written_directly(self):
        os.mkfifo(self.folder / "pipe")
        reading = os.open(self.folder / "pipe", os.O_RDONLY | os.O_NONBLOCK)
        self.addCleanup(os.close, reading)
        self.rlcst("extract", self.index, "g1:1-9", "-o", "pipe")
        self.assertEqual(os.read(reading, 100).decode(), f">g1:1-9\n{RECORDS['g1'][:9]}\n")
        self.assertTrue((self.folder / "pipe").is_fifo())

    def test_an_output_that_is_also_an_input_is_refused_under_any_name(self):
        os.link(self.folder / self.index, self.folder / "twin")
        self.write("list", "index.fa\n")
        self.write("regions", "g0\n")
        before = {name: self.read(name) for name in self.files()}
        for words in [
            ["stats", self.index, "-o", "./twin"],
            ["extract", self.index, "-r", "regions", "-o", "regions"],
            ["build", "index.fa", "-o", "index.fa"],
            ["build", "--list", "list", "-o", "list"],
            ["build", "--text", "regions", "-o", "regions"],
            ["tree", "--list", "list", "-o", "index.fa", "--dot"],
        ]:
            self.assert_fails(words, "both an input and the output")
        with open(self.folder / self.index, "ab") as appended:
            self.assert_fails(["stats", self.index], "both an input and the output", stdout=appended)
        self.assertEqual({name: self.read(name) for name in self.files()}, before)

    def test_a_signal_leaves_no_unfinished_file(self):
        before = self.files()
        for number in (signal.SIGINT, signal.SIGTERM):
            with self.start_rlcst("tree", self.index, "-o", "out", stderr=subprocess.PIPE) as child:
                child.stdin.write(b"root\nmistake\n")
                self.assertIn(b"line 2", child.stderr.readline())
                child.send_signal(number)
                self.assertEqual(child.wait(TIME_LIMIT), -number)
            self.assertEqual(self.files(), before)

    def test_names_are_escaped_for_a_terminal_and_in_messages_but_not_in_a_pipe(self):
        index = self.build({"x\x1b[2J\xff": "ACGT"}, name="odd")
        self.assertEqual(self.rlcst("extract", index), ">x\x1b[2J\xff\nACGT\n")
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        self.addCleanup(os.close, terminal)
        self.run_rlcst("extract", index, stdout=terminal)
        with open(screen, "rb", closefd=False) as shown:
            self.assertEqual(shown.readline(), b">x\\x1b[2J\\xff\r\n")
        self.assert_fails(["extract", index, "y\x1b[2J"], "y\\x1b[2J")


if __name__ == "__main__":
    unittest.main()
