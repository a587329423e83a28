"""Runs the blocks of docs/study.md that are marked `sh study`, on small genomes with planted markers."""

import gzip
import os
import random
import re
import unittest

from harness import RLCST, SOURCE, CommandTest, mutate, random_dna, reverse_complement


class StudyTest(CommandTest):
    def lay_out_the_source(self):
        """Of 60 genomes, every fifth is of lineage 3. The first 38 are resistant, the last 4 were not
        measured, and the gene is in 35 resistant ones, 2 susceptible ones and 1 of the rest."""
        rng = random.Random(1)
        core, self.island, self.gene = (random_dna(rng, length) for length in (900, 600, 700))
        for folder in ("isolates", "resistance"):
            (self.folder / "sparc" / folder).mkdir(parents=True)
        rows = ["\t".join(["title"] * 20)]
        for number in range(60):
            name, lineage = f"{number:06}", "3" if number % 5 == 0 else "1"
            contigs = {f"{name}core": mutate(rng, core, 3)}
            if lineage == "3":
                contigs[f"{name}island"] = self.island
            if number < 35 or number in (40, 41, 59):
                contigs[f"{name}gene"] = reverse_complement(self.gene) if number % 2 else self.gene
            self.write(f"sparc/isolates/{name}.fa", contigs)
            penicillin, tetracycline = "RSs"[number % 3], "R" if number < 38 else "S" if number < 56 else "r"
            rows.append("\t".join([name, lineage, *"-" * 11, penicillin, *"-" * 5, tetracycline]))
        self.write("sparc/resistance/res_cat.tsv", "\n".join(rows) + "\n")

    def test_the_steps_find_what_was_planted(self):
        self.lay_out_the_source()
        blocks = re.findall(r"^```sh study\n(.*?)^```$", (SOURCE / "docs/study.md").read_text(), re.M | re.S)
        environment = {**os.environ, "LC_ALL": "C", "PATH": f"{os.path.dirname(RLCST)}:{os.environ['PATH']}"}
        done = self.run_program("bash", "-euo", "pipefail", "-c", "".join(blocks), env=environment)
        self.assertEqual(self.read("lineage.fa"), f">000000island:1-600\n{self.island}\n")
        self.assertIn("no marker was found", done.stderr)
        self.assertEqual(self.read("tetracycline.fa"), f">000000gene:1-700\n{self.gene}\n")
        self.assertEqual(done.stdout.split(), ["35", "R", "2", "S", "1", "r"])
        lines = gzip.decompress((self.folder / "unitigs.gz").read_bytes()).decode().splitlines()
        cells = " ".join(f"{number:06}:1" for number in range(0, 60, 5))
        self.assertIn(f"{max(self.island, reverse_complement(self.island))} | {cells}", lines)
        self.assertEqual(self.read("penicillin.tsv").splitlines()[:4],
                         ["sample\tpenicillin", "000000\t1", "000001\t0", "000003\t1"])


if __name__ == "__main__":
    unittest.main()
