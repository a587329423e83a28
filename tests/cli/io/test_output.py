"""Where output goes, and what is left when writing fails or the command is stopped."""

import os
import pty
import resource
import signal
import subprocess
import unittest

from harness import TIME_LIMIT, CommandTest, fasta, similar_genomes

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
