"""Index files of every released format version still open and give the answers of a plain scan."""

import unittest

from harness import SOURCE, CommandTest, table

GOLDEN = SOURCE / "tests" / "golden"
NAMES = ["cdawg", "fm", "lz", "runs", "runs-bidirectional", "tree", "tree-bidirectional"]
INDEXES = [folder / f"{name}.rlcst" for folder in sorted(GOLDEN.glob("v*")) for name in NAMES]
INDEXES += [GOLDEN / "forms" / f"tree-{name}.rlcst" for name in ("thinned", "packed", "implied")]
INDEXES += [GOLDEN / "forms" / f"lz-{name}.rlcst" for name in ("sparse", "full", "bidirectional")]


def read_fasta(text):
    entries = (entry.split("\n", 1) for entry in text.split(">")[1:])
    return {name: lines.replace("\n", "") for name, lines in entries}


RECORDS = read_fasta((GOLDEN / "input.fa").read_text())


def windows(length):
    """(record, start, letters) for every stretch of that length which holds only A, C, G and T."""
    for name, sequence in RECORDS.items():
        for start in range(len(sequence) - length + 1):
            letters = sequence[start:start + length].upper()
            if set(letters) <= set("ACGT"):
                yield name, start, letters


def scan(patterns, mismatches):
    return sorted((name, start, pattern) for pattern in patterns
                  for name, start, letters in windows(len(pattern))
                  if sum(a != b for a, b in zip(pattern, letters)) <= mismatches)


class GoldenFiles(CommandTest):
    def test_the_current_format_version_has_its_files(self):
        version = int.from_bytes((self.folder / self.build(RECORDS)).read_bytes()[8:12], "little")
        self.assertIn(GOLDEN / f"v{version}" / "tree.rlcst", INDEXES)

    def test_every_form_has_a_file(self):
        forms = {(key, value) for index in INDEXES for key, value in table(self.rlcst("stats", index))
                 if key.startswith("part_form.")}
        self.assertEqual(len(forms), 2 + 2 + 2 + 3 + 2 + 3)  # bwt, reversed, sa, isa, lcp and text

    def test_each_file_verifies_and_gives_back_the_input(self):
        for index in INDEXES:
            with self.subTest(index):
                self.rlcst("verify", index)
                self.assertEqual(dict(table(self.rlcst("stats", index)))["kind"], index.stem.split("-")[0])
                self.assertEqual(read_fasta(self.rlcst("extract", index)), RECORDS)

    def test_each_file_locates_as_a_scan_does(self):
        patterns = sorted({letters for length in (2, 7, 40)
                           for _, start, letters in windows(length) if start % 5 == 0})
        self.write("patterns.txt", "\n".join(patterns))
        for mismatches in (0, 1):
            expected = scan(patterns, mismatches)
            for index in INDEXES:
                with self.subTest(index, mismatches=mismatches):
                    hits = table(self.rlcst("locate", "-k", mismatches, index, "patterns.txt"))
                    self.assertEqual(sorted((hit[0], int(hit[1]), hit[3]) for hit in hits), expected)


if __name__ == "__main__":
    unittest.main()
