"""Runs the blocks of the README and the docs that are marked `sh test` or `c test`, and checks their links.

A page's blocks run in order in one folder, which holds genomes/g1.fa to g5.fa and reads.fq. Each genome is
one record named chr. A `text test` block is what the block before it must print.
"""

import os
import random
import re
import shutil
import unittest
from pathlib import Path

from harness import RLCST, SOURCE, CommandTest, mutate, similar_genomes

BUILD = Path(RLCST).parent
SANITIZERS = os.environ.get("RLCST_SANITIZE")
PACKAGED = Path("/usr/share/doc/ragout/examples")
PAGES = [*SOURCE.glob("*.md"), *sorted((SOURCE / "docs").rglob("*.md"))]


def marked_blocks(page):
    return re.findall(r"^```(sh|c|text) test\n(.*?)^```$", page.read_text(), re.MULTILINE | re.DOTALL)


class DocumentsTest(CommandTest):
    def lay_out_inputs(self):
        shutil.rmtree(self.folder)
        (self.folder / "genomes").mkdir(parents=True)
        genomes, rng = list(similar_genomes(10, 5, 5000, 10).values()), random.Random(11)
        for number, letters in enumerate(genomes, 1):
            self.write(f"genomes/g{number}.fa", {"chr": letters})
        reads = [mutate(rng, rng.choice(genomes)[rng.randrange(4800):][:100], 1) for _ in range(10)]
        self.write(
            "reads.fq", "".join(f"@r{i}\n{read}\n+\n{'I' * len(read)}\n" for i, read in enumerate(reads))
        )

    def run_block(self, language, code):
        if language == "sh":
            environment = {**os.environ, "PATH": f"{BUILD}{os.pathsep}{os.environ['PATH']}"}
            return self.run_program("bash", "-euo", "pipefail", "-c", code, env=environment).stdout
        flags = [
            "-std=c11",
            "-Wall",
            "-Wextra",
            "-Werror",
            *([f"-fsanitize={SANITIZERS}"] if SANITIZERS else []),
        ]
        linking = [f"-I{SOURCE}/include", f"-L{BUILD}", "-lrlcst", f"-Wl,-rpath,{BUILD}"]
        self.run_program(os.environ.get("CC", "cc"), *flags, self.write("program.c", code), *linking)
        return self.run_program("./a.out").stdout

    def test_the_marked_blocks_run_and_print_what_is_shown(self):
        for page in filter(marked_blocks, PAGES):
            with self.subTest(page=page.name):
                if str(PACKAGED) in page.read_text() and (SANITIZERS or not PACKAGED.exists()):
                    self.skipTest("whole genomes need the package ragout-examples, and no sanitizer")
                self.lay_out_inputs()
                printed = None
                for language, code in marked_blocks(page):
                    if language == "text":
                        self.assertEqual(printed.encode("latin-1").decode().split(), code.split())
                    else:
                        printed = self.run_block(language, code)

    def test_the_pages_for_newcomers_have_marked_blocks(self):
        for name in ("README.md", "docs/tutorial.md", "docs/cookbook.md",  "docs/library.md"):
            self.assertTrue(marked_blocks(SOURCE / name), name)

    def test_links_lead_to_files(self):
        links = [
            (page, link) for page in PAGES for link in re.findall(r"\]\(([\w./-]+)[#)]", page.read_text())
        ]
        self.assertEqual(
            [f"{page.name}: {link}" for page, link in links if not (page.parent / link).exists()], []
        )


if __name__ == "__main__":
    unittest.main()
