"""rlcst markers against brute force."""

import random
import re
import unittest

from brute_genomes import draft_genomes
from brute_markers import group_counts, markers
from harness import CommandTest, random_dna, table


class MarkersTest(CommandTest):
    def write_genomes(self, genomes):
        return [self.write(f"{name}.fa", contigs) for name, contigs in genomes.items()]

    def names(self, file, names):
        return self.write(file, "".join(f"{name}\n" for name in names))

    def test_markers_are_those_of_brute_force(self):
        found = 0
        for seed in range(12):
            rng = random.Random(seed)
            genomes = draft_genomes(seed, 8, 900, 8)
            inputs = self.write_genomes(genomes)
            if seed % 3:
                self.rlcst("build", "-o", "all.rlcst", *["-b"] * (seed % 3 - 1), *inputs)
                inputs = ["all.rlcst"]
            names = rng.sample(list(genomes), 8)
            targets, others = names[:rng.randint(1, 4)], names[4:rng.randint(5, 8)]
            length, on = rng.choice((6, 11, 31, 150)), rng.choice(names[:5])
            limits = (rng.randint(1, len(targets)), rng.randrange(3), rng.choice((0, length + 9)))
            usual = group_counts(genomes, length, targets, names[len(targets):], names[0])
            for flags, expected in [
                    ([], markers(usual, length, len(targets))),
                    (["--others", self.names("others", others), "--on", on, "--min-targets", limits[0],
                      "--max-others", limits[1], "--min-length", limits[2]],
                     markers(group_counts(genomes, length, targets, others, on), length, *limits))]:
                self.names("targets", targets)
                output = self.rlcst("markers", "-l", length, "--targets", "targets", *flags, *inputs)
                self.assertEqual(table(output), expected, (seed, flags))
                found += len(expected)
        self.assertGreater(found, 50)

    def test_a_long_marker_crosses_windows_and_threads_and_stops_at_gaps(self):
        rng = random.Random(1)
        core, island = random_dna(rng, 500), random_dna(rng, 300_000)
        left, right = island[:200_000].lower(), island[200_000:]
        first = {"a1": f"{core}N{left}N{right}", "empty": "", "a2": island[:31]}
        inputs = self.write_genomes({"a": first, "b": {"b": island}, "c": {"c": core}})
        flags = ["--targets", self.names("targets", "aba"), "-t", 3, *inputs]
        self.assertEqual(self.rlcst("markers", *flags), "a1\t501\t200501\na1\t200502\t300502\na2\t0\t31\n")
        self.assertEqual(self.rlcst("markers", "--fasta", "--min-length", 100_000, *flags),
                         f">a1:502-200501\n{left}\n>a1:200503-300502\n{right}\n")

    def test_the_advice_is_the_strictest_threshold_that_finds_something(self):
        advised = set()
        for seed in range(18):
            genomes = draft_genomes(seed, 8, 500, 10)
            self.rlcst("build", "-o", "all.rlcst", *self.write_genomes(genomes))
            names = random.Random(seed).sample(list(genomes), 8)
            given = {"min_targets": 1 + seed % 4, "max_others": seed % 2, "min_length": 25 + 30 * (seed % 3)}
            done = self.run_rlcst("markers", "-l", 15, "--targets", self.names("targets", names[:4]),
                                  "all.rlcst",
                                  *[f"--{key.replace('_', '-')}={value}" for key, value in given.items()])
            if done.stdout:
                self.assertNotIn("no marker", done.stderr)
                continue
            advice = {key.replace("-", "_"): int(value)
                      for key, value in re.findall(r"--(\S+) (\d+)", done.stderr)}
            counts = group_counts(genomes, 15, names[:4], names[4:], names[0])
            for key, values in [("min_targets", range(4, 0, -1)), ("max_others", range(5)),
                                ("min_length", range(85, 14, -1))]:
                working = (value for value in values if markers(counts, 15, **{**given, key: value}))
                self.assertEqual(advice.get(key), next(working, None), (seed, done.stderr))
            self.assertEqual("no value of --min-targets" in done.stderr, "min_targets" not in advice)
            advised |= advice.keys()
        self.assertEqual(len(advised), 3)

    def test_mistakes_are_named(self):
        long = "GCF_000006885.1_ASM688v1_genomic_trimmed"
        index = self.build({"north": "ACGTTGCA", "south": "ACGTTGCC", long: "AAGTTGCC"})
        words = ["markers", index, "--targets"]
        self.assert_fails(words[:2], "--targets", status=2)
        self.assert_fails([*words, "absent"], "absent")
        self.assert_fails([*words, self.write("blank", "\n")], "blank: names no genome")
        self.assert_fails([*words, self.names("typo", ["north", "suoth"])], "typo: ", "mean 'south'?")
        self.assert_fails([*words, self.names("typo", [long.replace(".1", ".2")])], f"mean '{long}'?")
        self.assert_fails([*words, self.names("typo", ["q"])], "'q'", "the first is 'north'")
        words.append(self.write("targets", "\xef\xbb\xbfnorth\r\n\r\nsouth"))
        self.assert_fails([*words, "--on", "nort"], "--on", "mean 'north'?")
        self.assert_fails([*words, "--others", self.names("others", ["south"])], "'south' is both", status=2)
        self.assert_fails([*words, "--min-targets", 3], "only 2", status=2)
        self.assert_fails([*words, "-o", "targets"], "targets: is both an input and the output")
        words[1] = self.build({"north": "MKVLEEFIPQ", "south": "MKVLEEFIPE"}, name="protein")
        self.assert_fails(words, "protein.rlcst", "DNA")


if __name__ == "__main__":
    unittest.main()
