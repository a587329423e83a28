"""A build keeps its memory budget by way of temporary files, and gives the same index as without one."""

import os
import random
import resource
import shutil
import signal
import time
import unittest

from harness import SANITIZED, CommandTest, similar_genomes

FLOOR = 24
SMALL = ["--max-memory", f"{FLOOR}M", "--tmp-dir", "scratch"]


def limit_files(size):
    """Makes a write past `size` bytes fail, as on a full disk."""

    def limit():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))

    return limit


class Budget(CommandTest):
    """The collection has 0.4 M runs, whose grammars take several times what the least budget leaves."""

    def setUp(self):
        super().setUp()
        self.write("genomes.fa", similar_genomes(3, 16, 350_000, 900))
        self.scratch = self.folder / "scratch"
        self.scratch.mkdir()

    def check_kind(self, *flags, source="genomes.fa"):
        self.rlcst("build", "-o", "free", "-t1", *flags, source)
        words = ["build", "-o", "tight", "-t3", *flags, *SMALL, source]
        if SANITIZED or not shutil.which("time"):
            self.rlcst(*words)
        else:
            self.assertLessEqual(self.peak_kilobytes(*words), FLOOR * 1024)
        self.assertTrue(self.read("free") == self.read("tight"))
        self.assertEqual(os.listdir(self.scratch), [])

    def test_a_tree_of_grammars_is_the_same_within_the_least_budget(self):
        self.check_kind("--speed=9")
        self.rlcst("verify", "tight")

    def test_the_kind_runs_is_the_same_within_the_least_budget(self):
        self.check_kind("--kind=runs")

    def test_the_kind_fm_is_the_same_within_the_least_budget(self):
        self.check_kind("--kind=fm")

    def test_a_text_that_is_too_large_to_sort_in_memory_is_the_same_within_the_least_budget(self):
        if SANITIZED:
            self.skipTest("slow under a sanitizer, where the unit tests sort on disk")
        self.write("noise", random.Random(1).randbytes(12 << 20))
        self.check_kind("--kind=fm", "--text", source="noise")

    def test_many_threads_keep_a_budget_that_the_parse_only_just_fits(self):
        if SANITIZED or not shutil.which("time"):
            self.skipTest("the peak cannot be measured")
        self.write("larger.fa", similar_genomes(3, 12, 2_000_000, 2000))
        words = ["build", "-o", "index", "--kind=runs", "-t64", "--max-memory=64M", "larger.fa"]
        self.assertLessEqual(self.peak_kilobytes(*words), 64 * 1024)

    def test_a_budget_below_the_floor_or_a_missing_folder_is_refused_before_any_input_is_read(self):
        os.mkfifo(self.folder / "never_written.fa")
        words = ["build", "-o", "index", "never_written.fa"]
        self.assert_fails([*words, "--max-memory", f"{FLOOR - 1}M"], f"needs about {FLOOR}M")
        self.assert_fails([*words, "--tmp-dir", "absent"], "absent", "No such file")

    def test_a_peak_above_the_budget_gets_a_warning_and_one_within_it_none(self):
        if SANITIZED:
            self.skipTest("a sanitizer takes memory of its own")
        self.write("noise", random.Random(1).randbytes(2 << 20))
        words = ["build", "-o", "index", *SMALL, "--text", "noise"]
        self.assertNotIn("--max-memory", self.run_rlcst(*words, "--kind=fm").stderr)
        self.assertIn("above --max-memory", self.run_rlcst(*words, "--kind=lz").stderr)

    def test_a_full_disk_names_the_place_and_the_space_and_leaves_the_old_index(self):
        self.write("index", "the old one")
        words = ["build", "-o", "index", "--kind=fm", "genomes.fa"]
        for flags, place in ((SMALL, "scratch: "), ([], "index: ")):
            self.assert_fails([*words, *flags], place, "at least", preexec_fn=limit_files(1 << 20))
            self.assertEqual(self.read("index"), "the old one")
            self.assertEqual(self.files(), ["genomes.fa", "index", "scratch"])

    def test_nothing_outlives_a_build_that_is_killed(self):
        build = self.start_rlcst("build", "-o", "index", *SMALL, "genomes.fa")
        while build.poll() is None and not self.has_file_in_scratch(build.pid):
            time.sleep(0.005)
        build.kill()
        build.communicate()
        self.assertEqual(build.returncode, -signal.SIGKILL)
        self.assertEqual(self.files() + os.listdir(self.scratch), ["genomes.fa", "scratch"])

    def test_temporary_files_lie_beside_the_output_by_default(self):
        words = ["build", "-o", "scratch/index", "--max-memory", f"{FLOOR}M", "--kind=fm", "genomes.fa"]
        self.rlcst(*words, env={**os.environ, "TMPDIR": "absent"})
        self.assert_fails(words, "scratch: ", "at least", preexec_fn=limit_files(1 << 20))

    def has_file_in_scratch(self, process):
        try:
            links = [f"/proc/{process}/fd/{name}" for name in os.listdir(f"/proc/{process}/fd")]
            return any("/scratch/" in os.readlink(link) and os.stat(link).st_size for link in links)
        except FileNotFoundError:
            return False


if __name__ == "__main__":
    unittest.main()
