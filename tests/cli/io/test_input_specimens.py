"""Public FASTA and FASTQ test files, read as their manifest says and as samtools reads them. They are
no part of the project: the folder is $RLCST_SPECIMENS, or shared/specimens beside the source tree."""

import os
import shutil
import unittest
from pathlib import Path

from harness import SOURCE, CommandTest, require_programs, skip_file_unless, table

SPECIMENS = Path(os.environ.get("RLCST_SPECIMENS", SOURCE.parent / "shared" / "specimens"))

# Deliberate departures from the manifest (docs/input.md): a part of the refusal, or None for no refusal.
DEPARTURES = {
    "formatspecimens/FASTA/f003.fasta": None,
    "biopython/aster_pearson.pro": "a header that starts with '>' or '@' must come first",
}


def specimens():
    """Each file's path, and None if it is to be read or else a part of the message that refuses it."""
    for name, verdict, *_ in table((SPECIMENS / "MANIFEST.tsv").read_text()):
        yield SPECIMENS / name, DEPARTURES.get(name, ": line " if verdict == "invalid" else None)


def records_of(text):
    """The names and lengths in clean FASTA."""
    records = (part.split("\n") for part in f"\n{text}".split("\n>")[1:])
    return [(name, sum(map(len, lines))) for name, *lines in records]


class Specimens(CommandTest):
    def samtools_records(self, path):
        """Names and lengths, or None if samtools cannot index the file."""
        shutil.copyfile(path, self.folder / "copy")
        if self.run_program("samtools", "faidx", "copy", status=None).returncode != 0:
            return None
        return [(row[0], int(row[1])) for row in table(self.read("copy.fai"))]

    def test_each_is_read_or_refused_as_the_manifest_says(self):
        query_index = self.build({"a": "ACGT"})
        compared = 0
        for path, refusal in specimens():
            with self.subTest(path.name):
                built = self.run_rlcst("build", "-t", 1, "-o", "out.rlcst", path, status=None)
                if refusal is not None:
                    self.assertEqual(built.returncode, 1)
                    self.assertIn(str(path), built.stderr)
                    self.assertIn(refusal, built.stderr)
                elif "duplicate record name" in built.stderr:
                    names = [row[0] for row in table(self.rlcst("count", query_index, path))]
                    self.assertLess(len(set(names)), len(names))
                    if built.returncode == 0:
                        indexed = [name for name, _ in records_of(self.rlcst("extract", "out.rlcst"))]
                        self.assertEqual(indexed, [f"{name}/{1 + at % 2}" for at, name in enumerate(names)])
                else:
                    self.assertEqual(built.returncode, 0, built.stderr)
                    expected = self.samtools_records(path)
                    if expected is not None:
                        self.assertEqual(records_of(self.rlcst("extract", "out.rlcst")), expected)
                        compared += 1
        self.assertGreater(compared, 50)


if __name__ == "__main__":
    skip_file_unless((SPECIMENS / "MANIFEST.tsv").is_file(), f"there are no specimens in {SPECIMENS}")
    require_programs("samtools")
    unittest.main()
