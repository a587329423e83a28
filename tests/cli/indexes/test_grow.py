"""Indexes as input to build. The answer is always the file that a build from the original files gives."""

import itertools
import os
import random
import shutil
import signal
import subprocess
import unittest

from harness import SOURCE, CommandTest, fasta, random_dna, similar_genomes, table

GOLDEN = SOURCE / "tests" / "golden"
LETTERS = list(similar_genomes(16, 8, 400, 5).values())
PROTEIN = random_dna(random.Random(1), 200, "ACDEFGHIKLMNPQRSTVWY")
KINDS = ["tree", "runs", "lz", "cdawg", "fm"]


def untidy(letters):
    """With all that folding takes out."""
    return letters[:50] + "NNNNRY" + letters[50:120].lower() + letters[120:].replace("T", "U", 3) + "n"


class GrowTest(CommandTest):
    def genomes(self, **words):
        """Writes NAME.fa for each argument, with those records, and returns the files' names."""
        return [self.write(f"{name}.fa", {word: untidy(LETTERS[(i + j) % 8]) for j, word in enumerate(own)})
                for i, (name, own) in enumerate(words.items())]

    def index(self, name, *words):
        self.rlcst("build", "-o", name, *words)
        return name

    def assert_same(self, words, originals):
        self.index("made", *words)
        self.index("fresh", *originals)
        self.assertEqual(self.rlcst("stats", "--records", "made"), self.rlcst("stats", "--records", "fresh"))
        self.assertTrue(self.read("made") == self.read("fresh"), f"{words} differs from {originals}")

    def genome_names(self, index):
        return list(dict.fromkeys(row[2] for row in table(self.rlcst("stats", "--records", index))))

    def test_any_kind_grows_and_becomes_any_other(self):
        files = self.genomes(a=["a1", "a2"], b=["b1"], c=["c1", "c2"])
        for kind, other in zip(KINDS, KINDS[1:] + KINDS):
            old = self.index("old", "--kind", kind, *files[:2])
            self.assert_same([old, files[2]], ["--kind", kind, *files])
            self.assert_same([files[2], old, "--kind", other], ["--kind", other, files[2], *files[:2]])

    def test_long_records_and_many_short_ones_come_through_on_any_threads(self):
        long = (LETTERS[0] + "N") * 1500
        files = [self.write("a.fa", {f"r{i}": LETTERS[1][:i % 40] for i in range(1100)}),
                 self.write("b.fa", {"dropped": long}), self.write("c.fa", {"x": long, "y": long[7:] * 2})]
        old = self.index("old", "--kind", "runs", *files)
        for threads in (1, 3):
            self.assert_same([old, "-t", threads, "--exclude", self.write("names", "b")],
                             ["--kind", "runs", *files[::2]])

    def test_options_follow_the_first_index_unless_given(self):
        files = self.genomes(a=["a1"], b=["b1"], c=["c1"], d=["d1"])
        second = self.index("second", "--kind", "fm", *files[2:])
        for flags in (["-b"], ["--speed", "9"], ["--kind", "runs", "--bidirectional"]):
            self.assert_same([self.index("old", *flags, *files[:2]), second], [*flags, *files])
        old = self.index("old", "-b", "--speed", "1", "--bidirectional", *files[:2])
        self.assert_same([old, "--kind", "tree", "--one-strand", "--speed", "4"], files[:2])
        self.assert_same([old, "--literal", "--kind", "runs"], ["--literal", "--kind", "runs", *files[:2]])
        self.assert_same([self.index("old", "--literal", *files[:2]), files[2]], ["--literal", *files[:3]])
        self.assert_fails(["build", "-o", "x", second, "--speed", "2"], "second", "--speed", status=2)

    def test_raw_bytes_grow_and_other_indexes_stay_bytes_under_text(self):
        files = [self.write(name, bytes(random.Random(name).choices(range(256), k=99))) for name in "abc"]
        old = self.index("old", "--text", *files[:2])
        self.assert_same([old, files[2]], ["--text", *files])
        self.assert_same([old, files[2], "--text"], ["--text", *files])
        dna = self.build({"r": LETTERS[0]})
        for name in (dna, self.write("cut", self.read(old)[:-70])):
            self.assertEqual(self.rlcst("extract", "--raw", self.index("x", "--text", name)), self.read(name))
        self.assert_fails(["build", "--text", "-o", dna, dna], "both an input and the output")
        self.assert_fails(["build", "-o", "y", old, dna], "mixed alphabets")

    def test_names_that_come_to_collide_or_no_longer_do(self):
        files = self.genomes(**{"a": ["chr", "p"], "b b": ["x#y"], "c#1": ["chr"], "d": ["x#y", "q"]})
        for size in (2, 3):
            for part in itertools.combinations(files, size):
                rest = [name for name in files if name not in part]
                self.assert_same([self.index("old", *part), *rest], [*part, *rest])
                self.write("names", "\n".join(name[:-3] for name in part))
                self.assert_same([self.index("all", *files), "--only", "names"], part)

    def test_names_that_only_look_qualified_are_kept(self):
        files = self.genomes(a=["a#chr"], b=["b#chr"], c=["chr"])
        self.assert_same([self.index("old", *files[:2]), files[2]], files)

    def test_files_of_the_first_release_are_upgraded(self):
        for old in sorted((GOLDEN / "v1").iterdir()):
            kind, *more = old.stem.split("-")
            self.assert_same([old], ["--kind", kind, *(f"--{flag}" for flag in more), GOLDEN / "input.fa"])

    def test_the_names_tell_whether_the_first_release_qualified_them(self):
        """It made these two indexes of kind runs from the same files."""
        extra = self.write("extra.fa", {"chr": LETTERS[5]})
        for name, records in [("collide", ["chr", "chr"]), ("pansn", ["a#1#chr", "b#1#chr"])]:
            files = [self.write(f"{genome}.fa", {word: "GATTACA"}) for genome, word in zip("ab", records)]
            self.assert_same([GOLDEN / "names" / f"{name}.rlcst", extra], ["--kind", "runs", *files, extra])

    def test_genomes_within_one_file_survive(self):
        pansn = {"s#1#x": LETTERS[0], "t#1#x": LETTERS[1], "s#1#y": LETTERS[2]}
        old, more = self.build(pansn), self.write("more.fa", {"u#1#x": LETTERS[3], "u#2#x": LETTERS[4]})
        self.assert_same([old], ["index.fa"])
        self.assert_same([old, more, "--genome-per", "pansn"], ["index.fa", more, "--genome-per", "pansn"])
        self.assertIn("--genome-per", self.run_rlcst("build", "-o", "x", old, more).stderr)
        self.assertEqual(self.genome_names("x"), ["s#1", "t#1", "more"])

    def test_records_as_genomes_keep_their_files_prefix(self):
        flags = ["--genome-per", "record"]
        files = self.genomes(a=["chr", "p"], b=["chr"], c=["chr", "q"])
        self.assert_same([self.index("old", *flags, *files[:2]), files[2], *flags], [*flags, *files])
        self.assert_same(["old"], [*flags, *files[:2]])
        self.assert_same(["old", "--exclude", self.write("names", "b#chr")], [*flags, files[0]])
        single = self.index("single", files[0])
        self.assert_fails(["build", "-o", "x", single, files[1], *flags], "genome 'chr' is already")

    def test_mates_survive(self):
        files = [self.write(f"{name}.fq", f"@{read}\n{LETTERS[0]}\n+\n{'I' * len(LETTERS[0])}\n" * 2)
                 for name, read in [("a", "r"), ("b", "s"), ("c", "r")]]
        self.assert_same([self.index("old", *files[:2]), files[2]], files)

    def test_selection_applies_to_every_input(self):
        files = self.genomes(a=["x"], b=["y"], c=["z"], d=["w"])
        old = self.index("old", *files[:2])
        self.write("names", '\ufeff# dropped\r\n"a"\r\n\r\nc\tretracted\r\n'.encode("utf-16-le"))
        self.assert_same([old, *files[2:], "--exclude", "names"], files[1::2])
        self.assert_same([*files, "--only", "names"], files[::2])
        self.assert_same([old, "--exclude", self.write("none", "")], files[:2])
        self.write("many.fa", {"a": LETTERS[0], "b": LETTERS[1], "c": LETTERS[2]})
        self.write("two.fa", {"a": LETTERS[0], "c": LETTERS[2]})
        self.assert_same(["many.fa", "--only", "names"], ["two.fa"])

    def test_a_file_replaces_the_genome_that_is_excluded(self):
        files = self.genomes(a=["x"], b=["y"])
        old = self.index("old", *files)
        self.write("a.fa", {"better": LETTERS[6]})
        self.assert_same([old, "a.fa", "--exclude", self.write("names", "a")], files[::-1])

    def test_mistakes_are_found_before_any_letters_are_read(self):
        files = self.genomes(a=["x"], b=["y"])
        old, protein = self.index("old", *files), self.build({"p": PROTEIN}, name="protein")
        damaged = bytearray((self.folder / old).read_bytes())
        damaged[damaged.index(b"sa\0") + 40] ^= 1
        self.write("damaged", bytes(damaged))
        self.write("names", "a\ntypo\n")
        self.write("both", "a\nb\n")
        before = self.read(old)
        # Reading this pipe, which has no writer, would never end.
        os.mkfifo(self.folder / "endless")
        for words, mention in [([old, "b.fa"], "b.fa: genome 'b' is already in old"),
                               ([old, old], "genome 'a' is already in old"),
                               ([old, protein], "protein.rlcst: mixed alphabets"),
                               ([old, "protein.fa"], "protein.fa: mixed alphabets"),
                               ([protein, "a.fa"], "a.fa: mixed alphabets"),
                               ([old, "--exclude", "names"], "'typo' in --exclude"),
                               ([old, "--only", "names"], "'typo' in --only"),
                               ([old, "--only", "both", "--exclude", "both"], "no genome is left"),
                               (["damaged"], "damaged: damaged index"),
                               ([old, "absent.fa"], "absent.fa")]:
            self.assert_fails(["build", "-o", old, "endless", *words], mention)
        self.assert_fails(["build", "-o", old, old, "-"], "DNA is mixed with protein",
                          stdin=fasta({"p": PROTEIN}))
        self.assertEqual(self.read(old), before)

    def test_an_update_in_place_leaves_the_old_index_or_the_whole_new_one(self):
        files = self.genomes(a=["x"], b=["y"], c=["z"])
        before = self.read(self.index("old", *files[:2]))
        listing = self.files()
        with self.start_rlcst("build", "-o", "old", "old", "-") as build:
            build.stdin.write(fasta({"long": LETTERS[0] * 1000}).encode())
            build.send_signal(signal.SIGKILL)
        self.assertEqual((self.read("old"), self.files()), (before, listing))
        self.index("old", "old", files[2])
        self.assertTrue(self.read("old") == self.read(self.index("fresh", *files)))

    def test_an_update_does_not_undo_another_that_finished_first(self):
        files = self.genomes(a=["x"], b=["y"], c=["z"])
        self.index("old", *files[:2])
        with self.start_rlcst("build", "-o", "old", "old", "-", stderr=subprocess.PIPE) as slow:
            # More than a pipe holds, so the build has begun when this returns.
            slow.stdin.write(fasta({"long": LETTERS[0] * 400}).encode())
            self.index("old", "old", files[2])
            self.assertIn(b"old: was replaced by another program", slow.communicate()[1])
        self.assertEqual((slow.returncode, self.genome_names("old")), (1, ["a", "b", "c"]))

    def test_genomes_come_back_alone_or_each_in_its_file(self):
        files = self.genomes(**{"a": ["chr", "p"], "b b": ["chr"], "c": ["q"]})
        old = self.index("old", *files)
        self.assertEqual(self.rlcst("extract", old, "--genome", "c", "--genome", "a"),
                         (self.read("c.fa").replace(">", ">c#") + self.read("a.fa").replace(">", ">a#")))
        self.rlcst("extract", old, "--split", "back")
        self.assertEqual({name: self.read(f"back/{name}") for name in os.listdir(self.folder / "back")},
                         {name: self.read(name) for name in files})
        self.assert_fails(["extract", old, "--split", "."], "a.fa: exists")
        self.assert_fails(["extract", old, "--genome", "z"], "no genome 'z'")
        self.assert_fails(["extract", old, "--genome", "a", "a#p"], "regions", status=2)
        shutil.rmtree(self.folder / "back")
        odd = self.build({"../up": "ACGT", "x": "CC"})
        self.rlcst("extract", odd, "--split", "back", "--genome", "../up")
        self.assertEqual(os.listdir(self.folder / "back"), ["%2E.%2Fup.fa"])


if __name__ == "__main__":
    unittest.main()
