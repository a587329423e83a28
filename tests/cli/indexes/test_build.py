"""rlcst build, and stats and verify on what it writes."""

import json
import os
import pty
import signal
import unittest

from harness import TIME_LIMIT, CommandTest, fasta, similar_genomes, table

RECORDS = similar_genomes(2, 4, 500, 4)


def count_runs(segments):
    """By sorting suffixes, each terminator being a letter of its own that is below all others."""
    text = [
        symbol for number, segment in enumerate(segments) for symbol in (*segment.encode(), number - 1000)
    ]
    bwt = [text[start - 1] for start in sorted(range(len(text)), key=lambda start: text[start:])]
    return 1 + sum(symbol != following for symbol, following in zip(bwt, bwt[1:]))


class BuildTest(CommandTest):
    def stats(self, index, **options):
        return dict(table(self.rlcst("stats", index, **options)))

    def test_stats_and_the_closing_line_describe_the_text(self):
        done = self.run_rlcst("build", "-o", "x", self.write("a.fa", {**RECORDS, "gapped": "ACGTNNAC"}))
        segments = [*RECORDS.values(), "ACGT", "AC"]
        symbols, runs = sum(len(segment) + 1 for segment in segments), count_runs(segments)
        self.assertEqual(done.stdout, "")
        self.assertRegex(
            done.stderr, rf"\Arlcst build: x: n = {symbols}, r = {runs}, .*B .* s, peak memory .*B\n\Z"
        )
        stats, size = self.stats("x"), (self.folder / "x").stat().st_size
        expected = {
            "symbols": symbols,
            "runs": runs,
            "records": 5,
            "genomes": 5,
            "segments": 6,
            "bytes": size,
            "kind": "tree",
            "alphabet": "dna",
            "bits_per_symbol": f"{8 * size / symbols:.4f}",
        }
        self.assertEqual({key: stats[key] for key in expected}, {k: str(v) for k, v in expected.items()})
        parts = {
            key.split(".", 1)[1]: int(value) for key, value in stats.items() if key.startswith("part_bytes.")
        }
        self.assertTrue(size - 200 * len(parts) - 200 < sum(parts.values()) <= size)
        as_json = json.loads(self.rlcst("stats", "--json", "x"))
        self.assertEqual(
            (as_json["symbols"], as_json["both_strands"], as_json["part_bytes"]), (symbols, False, parts)
        )

    def test_each_flag_reaches_the_builder(self):
        for flags, expected in [
            (["--both-strands"], {"both_strands": "true", "symbols": "22"}),
            (["--literal"], {"alphabet": "literal"}),
            (["--text"], {"alphabet": "text"}),
            (["--strip-gaps"], {"segments": "2"}),
            ([], {"segments": "3", "genomes": "2"}),
            (["--genome-per", "file"], {"genomes": "1"}),
            (["--kind=runs"], {"kind": "runs"}),
        ]:
            stats = self.stats(self.build({"a": "ACG-T", "b": "ACGT"}, *flags))
            self.assertEqual({key: stats[key] for key in expected}, expected, flags)
        plain = self.read(self.build(RECORDS))
        self.assertGreater(len(self.read(self.build(RECORDS, "--bidirectional"))), len(plain))
        self.assertNotEqual(
            self.read(self.build(RECORDS, "--speed=1")), self.read(self.build(RECORDS, "--speed=9"))
        )
        self.assert_fails(["build", "-o", "x", "index.fa", "--max-memory", "1K"], "needs")

    def test_the_index_is_the_same_however_it_is_built(self):
        names = [self.write(f"{name}.fa", {name: letters}) for name, letters in RECORDS.items()]
        self.write("list", "\r\n".join(names[1:]))
        self.assertEqual(self.run_rlcst("build", "-q", "-o", "first", *names).stderr, "")
        for words in [
            ["--list", "list", names[0]],
            ["-t1", "--front-end=sort", *names],
            ["-t3", "--front-end=parse", "--max-memory=1.5GiB", *names],
        ]:
            self.rlcst("build", "-o", "other", *words)
            self.assertEqual(self.read("other"), self.read("first"), words)

    def test_bad_input_is_named_and_leaves_no_output(self):
        index = self.build(RECORDS)
        for name in [
            "missing.fa",
            self.write("empty.fa", ""),
            self.write("page.fa", "<html></html>\n"),
            self.write("cut.rlcst", self.read(index)[:-100]),
        ]:
            self.assert_fails(["build", "-o", "x", name], name)
        for name in ["missing", "empty.fa", "."]:
            self.assert_fails(["stats", name], name)
        self.assert_fails(["stats", "index.fa"], "index.fa", "rlcst build")

    def test_a_genome_named_as_the_output_is_kept(self):
        self.assert_fails(["build", "-o", self.write("a.fa", RECORDS), self.write("b.fa", RECORDS)], "a.fa")
        self.assertEqual(self.read("a.fa"), fasta(RECORDS))

    def test_an_index_may_come_through_a_pipe(self):
        index = self.build(similar_genomes(3, 1, 30000, 0))
        self.assertEqual(self.stats("-", stdin=self.read(index)), self.stats(index))
        self.assert_fails(["stats", "-"], "standard input", stdin=self.read(index)[:-100])
        self.assert_fails(["stats", "-"], "standard input", "rlcst build", stdin=fasta(RECORDS))

    def test_verify_tells_a_sound_index_from_a_damaged_one(self):
        index = self.build(RECORDS)
        self.assertIn("ok", self.run_rlcst("verify", index).stderr)
        damaged = bytearray((self.folder / index).read_bytes())
        middle = len(damaged) // 2
        damaged[middle:middle + 200] = bytes(byte ^ 4 for byte in damaged[middle:middle + 200])
        self.assert_fails(["verify", self.write("damaged", bytes(damaged))], "damaged: damaged index")

    def test_names_stay_text_in_json(self):
        index = self.build({'a"\\\x1b': "ACGT", "caf\xc3\xa9": "AC", "b\xff": "A"})
        rows = json.loads(self.rlcst("stats", "--records", "--json", index).encode("latin-1"))
        self.assertEqual(
            [(row["name"], row["length"]) for row in rows], [('a"\\\x1b', 4), ("café", 2), ("b\\xff", 1)]
        )

    def test_records_and_genomes_are_listed(self):
        self.rlcst(
            "build", "-o", "x", self.write("p.fa", {"a": "ACGT", "b": "AC"}), self.write("q.fa", {"c": "A"})
        )
        self.assertEqual(
            table(self.rlcst("stats", "--records", "x")), [["a", "4", "p"], ["b", "2", "p"], ["c", "1", "q"]]
        )
        self.assertEqual(table(self.rlcst("stats", "--genomes", "x")), [["p", "6"], ["q", "1"]])

    def start_build(self, index, **options):
        """A build that has read a megabyte and waits for more."""
        child = self.start_rlcst("build", "-o", index, "-", **options)
        child.stdin.write(b">long\n" + b"GATTACA\n" * 130000)
        return child

    def test_an_interrupted_build_leaves_the_earlier_index(self):
        index = self.build(RECORDS)
        before = self.files(), self.read(index)
        for number in (signal.SIGINT, signal.SIGKILL):
            with self.start_build(index) as child:
                child.send_signal(number)
                self.assertEqual(child.wait(TIME_LIMIT), -number)
            self.assertEqual((self.files(), self.read(index)), before)

    def test_a_terminal_shows_a_bar_that_the_closing_line_replaces(self):
        screen, terminal = pty.openpty()
        with open(screen, "rb") as shown, self.start_build(
            "x", stderr=terminal, env={**os.environ, "TERM": "xterm"}
        ) as child:
            os.close(terminal)
            self.assertRegex(shown.read1(), rb"^\r\d:\d\d  reading")
            child.stdin.close()
            self.assertRegex(shown.readline(), rb"\r\x1b\[Krlcst build: x: n = 910001,")


if __name__ == "__main__":
    unittest.main()
