"""Help, options, suggestions, manual pages and completion: what all commands have in common."""

import re
import unittest
from pathlib import Path

from harness import RLCST, SOURCE, CommandTest

MANUAL = Path(RLCST).parent / "manual"
RECORDS = {"a": "GATTACAGATTA", "b": "CCGATTACA"}


class UsageTest(CommandTest):
    def commands(self):
        listing = self.rlcst("--help").split("Commands:\n")[1].split("\n\n")[0]
        names = re.findall(r"^  (\S+)", listing, re.MULTILINE)
        self.assertLessEqual({"build", "stats", "verify", "extract", "tree"}, set(names))
        return names

    def test_each_command_has_help_with_an_example_and_a_page_with_the_same_options(self):
        for name in self.commands():
            text = self.rlcst(name, "--help")
            self.assertRegex(text, rf"Examples:\n(.*\n)*.*rlcst {name} ")
            page = self.run_program("groff", "-man", "-ww", "-Tascii", "-P-cbou", MANUAL / f"rlcst-{name}.1")
            self.assertEqual(page.stderr, "")
            for forms in re.findall(r"^ {2,6}(-\S+(?:, -\S+)?)", text.split("\nOptions:\n")[1], re.MULTILINE):
                self.assertIn(forms, page.stdout)

    def test_help_groups_the_commands_names_the_strands_and_sets_rare_options_apart(self):
        self.assertRegex(self.rlcst("--help"), r"\n Compare the genomes\n  mummer ")
        for name in set(self.commands()) - {"stats", "verify"}:
            self.assertIn("\nStrands: ", self.rlcst(name, "--help"), name)
        everyday, rare = self.rlcst("count", "--help").split("Rarely needed:")
        self.assertIn("--mismatches", everyday)
        self.assertIn("--front-end", rare)

    def test_the_documentation_names_each_command(self):
        page = (SOURCE / "docs" / "commands.md").read_text()
        for name in self.commands():
            self.assertIn(f"`rlcst {name} ", page)

    def test_the_other_pages_format_without_warnings(self):
        for page in [MANUAL / "rlcst.1", SOURCE / "docs/man/rlcst.3", SOURCE / "docs/man/rlcst.5"]:
            self.assertEqual(self.run_program("groff", "-man", "-ww", "-z", page).stderr, "")

    def test_help_is_the_same_however_it_is_asked_for(self):
        text = self.rlcst("help", "extract")
        self.assertIn("(default 60)", text)
        self.assertEqual(self.rlcst("extract", "-h"), text)
        self.assertEqual(self.rlcst("extract", "-n", "7", "--nonsense", "--help"), text)

    def test_no_command_is_bad_usage(self):
        done = self.run_rlcst(status=2)
        self.assertEqual((done.stdout, done.stderr), ("", self.rlcst("--help")))

    def test_version(self):
        self.assertRegex(self.rlcst("--version"), r"^rlcst \d+\.\d+\.\d+\n$")

    def test_mistakes_get_a_suggestion(self):
        for words, meant in [
            (["biuld"], "build"),
            (["stat"], "stats"),
            (["--verison"], "--version"),
            (["build", "--both-strand"], "--both-strands"),
            (["stats", "-json"], "--json"),
            (["build", "--memory=2G"], "--max-memory"),
            (["build", "-output", "x"], "--output"),
            (["repeats", "-length", "5"], "--min-length"),
            (["mummer", "-qthreads", "2"], "--threads"),
            (["mummer", "--maxmach"], "-maxmatch"),
        ]:
            self.assert_fails(words, f"did you mean '{meant}'?", status=2)
        self.assertNotIn("did you mean", self.assert_fails(["xylophone"], "xylophone", status=2))

    def test_bad_usage_names_the_option_and_the_cause(self):
        self.write("a.fa", RECORDS)
        for flags, mention in [
            (["-t", "0"], "--threads takes"),
            (["-t", "-1"], "'-1'"),
            (["-t2x"], "'2x'"),
            (["--speed", "10"], "from 1 to 9"),
            (["--speed=" + "9" * 30], "from 1 to 9"),
            (["--kind", "oak"], "tree, runs, lz, cdawg or fm"),
            (["--kind"], "needs a value"),
            (["--max-memory", "2X"], "a size"),
            (["--max-memory", "-1G"], "a size"),
            (["--text=yes"], "takes no value"),
            (["--text", "--literal"], "cannot be combined"),
            (["--list", "x", "--list", "y"], "only once"),
            (["-Z"], "unknown option '-Z'"),
            (["--kind", "fm", "--speed", "3"], "only to --kind tree"),
        ]:
            self.assert_fails(["build", "-o", "x", "a.fa", *flags], mention, "rlcst build --help", status=2)
        self.assert_fails(["build", "a.fa"], "-o INDEX", status=2)
        self.assert_fails(["build", "-o", "x"], "too few", status=2)
        self.assert_fails(["stats", "x", "y"], "unexpected argument 'y'", status=2)

    def test_standard_input_serves_only_one_input(self):
        for words in ("extract - -r -", "count - -", "mummer - -", "build -o x --list - -",
                      "plot - --query -"):
            self.assert_fails(words.split(), "only one input", status=2)

    def test_each_analysis_that_builds_obeys_a_limit_on_memory(self):
        self.write("a.fa", RECORDS)
        for words in ("repeats", "repeat-match", "mums", "graph", "tree --dot", "mummer a.fa", "ms a.fa"):
            self.assert_fails([*words.split(), "a.fa", "--max-memory", "1M"], "the limit is 1M")

    def test_every_spelling_of_an_option_means_the_same(self):
        index = self.build(RECORDS)
        for words in [
            ["-i", "-n", "4", index, "b"],
            [index, "b", "-in4"],
            [index, "-in", "4", "--", "b"],
            ["--length=4", index, "--reverse-complement", "b"],
            ["--length", "4", "-i", index, "b"],
        ]:
            self.assertEqual(self.rlcst("extract", *words), ">b/rc\nTGTA\nATCG\nG\n")

    def test_b_is_short_for_both_strands_in_a_build_too(self):
        self.assertIn("both_strands\ttrue\n", self.rlcst("stats", self.build(RECORDS, "-b")))

    def test_two_dashes_end_the_options(self):
        self.rlcst("build", "-o", "x", "--", self.write("--help", RECORDS))
        self.assertIn("records\t2\n", self.rlcst("stats", "x"))

    def complete(self, *words):
        script = 'source "$0"; COMP_WORDS=(rlcst "$@") COMP_CWORD=$#; _rlcst; echo "${COMPREPLY[@]}"'
        return self.run_program("bash", "-c", script, MANUAL / "rlcst.bash", *words).stdout.split()

    def test_completion_offers_commands_options_and_choices(self):
        self.assertEqual(self.complete("ver"), ["verify"])
        self.assertEqual(self.complete("build", "--b"), ["--bidirectional", "--both-strands"])
        self.assertEqual(self.complete("build", "--kind", "c"), ["cdawg"])
        self.assertEqual(self.complete("build", "--kind", "=", "r"), ["runs"])
        self.assertEqual(self.complete("mummer", "--p") + self.complete("mummer", "-maxm"),
                         ["--paf", "-maxmatch"])
        self.assertEqual(self.complete("stats", "some-file"), [])


if __name__ == "__main__":
    unittest.main()
