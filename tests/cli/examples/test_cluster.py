"""The Snakemake workflow in examples/cluster against one index of all genomes."""

import json
import os
import random
import sys
import unittest

from harness import (
    RLCST,
    SANITIZED,
    SOURCE,
    CommandTest,
    fasta,
    mutate,
    require_programs,
    reverse_complement,
    similar_genomes,
    skip_file_unless,
)

WORKFLOW = SOURCE / "examples" / "cluster"
GENOMES = list(similar_genomes(12, 5, 600, 6).values())

# rlcst with room for only two genomes. It fails if its arguments hold the text of the file "fault".
SMALL_MACHINE = f"""#!/bin/bash
echo "$*" >> calls
[[ -f fault && " $* " == *"$(cat fault)"* ]] && exit 1
[[ $1 == build && $* != *whole* ]] || exec "{RLCST}" "$@"
list=$(cat)
(($(wc -l <<< "$list") <= 2)) || set -- "$@" --max-memory 1K
exec "{RLCST}" "$@" <<< "$list"
"""

# The stand-in for SLURM: a job runs at once, and its state is kept for sacct. Snakemake 7 submits a
# script, and the executor plugin of later versions a command line.
SLURM = {
    "sbatch": """#!/bin/bash
echo "$*" >> submitted
job=${@: -1}
[[ $job == --wrap=* ]] || exec bash "$job"
SLURM_JOB_ID=$$ bash -c "${job#--wrap=}" >&2 && state=COMPLETED || state=FAILED
echo "$$|$state" >> states
echo $$
""",
    "srun": '#!/bin/bash\nwhile [[ $1 == -* ]]; do shift; done\nexec "$@"\n',
    "sacct": '#!/bin/bash\n[[ $* != *JobIdRaw* ]] || cat states\n',
    "sinfo": "#!/bin/bash\necho 'PARTITION main*'\n",
    "scontrol": "#!/bin/bash\n",
}


def blocks(text):
    """mummer's output, without the order among matches that start together in the query."""
    return [
        (header, [line.split()[2] for line in lines], sorted(lines))
        for header, *lines in map(str.splitlines, text.split(">")[1:])
    ]


class ClusterTest(CommandTest):
    def write_program(self, name, text):
        (self.folder / self.write(name, text)).chmod(0o755)

    def prepare(self, record_names, **settings):
        files = [
            self.write(f"strain {number}.fa", {name: letters, f"plasmid{number}": letters[100:200]})
            for number, (name, letters) in enumerate(zip(record_names, GENOMES))
        ]
        self.write("genomes.txt", "\r\n".join(files))
        rng = random.Random(13)
        reads = {
            "near": mutate(rng, GENOMES[4][50:250], 3),
            "back": reverse_complement(GENOMES[0][90:190]),
            "short": "GATTA",
            "none": "N" * 30,
        }
        self.write("q.fa", fasta(reads) + fasta({"short": GENOMES[1][150:170]}))
        self.write_program("rlcst", SMALL_MACHINE)
        self.write(
            "settings.json",
            json.dumps(
                {
                    "queries": {"q": "q.fa"},
                    "rlcst": "./rlcst",
                    "threads": 1,
                    "genomes_per_shard": 3,
                    **settings,
                }
            ),
        )
        self.rlcst("build", "-o", "whole", "--list", "genomes.txt")

    def snakemake(self, *words, **options):
        environment = {
            **os.environ,
            "PATH": f"{self.folder}:{os.environ['PATH']}",
            "XDG_CACHE_HOME": str(self.folder),
            "PYTHONDONTWRITEBYTECODE": "1",
            "CI": "true",
        }
        return self.run_program(
            "snakemake",
            "-s",
            WORKFLOW / "Snakefile",
            "--configfile",
            "settings.json",
            *words,
            env=environment,
            **options,
        )

    def test_merged_answers_equal_one_index_after_resuming_from_a_failed_job(self):
        # Names collide inside one index and between others, so shards name their records in both ways.
        self.prepare(["chr", "chr", "chr", "chr", "other"], mismatches=1)
        self.write("fault", "000003.locate")
        self.snakemake("--cores", "2", "--keep-going", status=1)
        self.assertFalse((self.folder / "results/q.locate").exists())
        self.assertEqual(
            sorted(index.stem for index in self.folder.glob("results/shards/*/*.rlcst")),
            ["000000", "000001", "000003"],
        )
        os.remove(self.folder / "fault")
        os.remove(self.folder / "calls")
        self.snakemake("--cores", "2")
        self.assertEqual([call.split()[0] for call in self.read("calls").splitlines()], ["count", "locate"])
        for analysis, flags in [("count", ["-bk1"]), ("locate", ["-bk1"]), ("ms", ["--lengths"])]:
            self.assertEqual(
                self.read(f"results/q.{analysis}"), self.rlcst(analysis, *flags, "whole", "q.fa")
            )
        expected = blocks(self.rlcst("mummer", "-maxmatch", "-b", "-c", "whole", "q.fa"))
        self.assertGreater(sum(len(lines) for _, _, lines in expected), 20)
        self.assertEqual(blocks(self.read("results/q.mummer")), expected)

    def test_names_that_only_look_prefixed_are_kept(self):
        self.write(
            "list",
            "\n".join(
                self.write(f"s{number}.fa", {f"s{number}#1#chr": GENOMES[number]}) for number in range(2)
            ),
        )
        self.write("q.fa", {"q": "GAT"})
        shards = [sys.executable, WORKFLOW / "shards.py", "--rlcst", RLCST]
        self.run_program(*shards, "build", "shard", "list", 0, 2, 1000)
        self.run_program(*shards, "ask", "answers", "shard", "locate", "q.fa")
        merged = self.run_program(sys.executable, WORKFLOW / "merge.py", "locate", "answers").stdout
        self.assertEqual({line.split()[0] for line in merged.splitlines()}, {"s0#1#chr", "s1#1#chr"})

    def test_merged_shards_are_the_tree_of_all_genomes(self):
        self.prepare(["chr", "chr", "a", "b", "c"], queries={}, analyses=["mums", "repeats"], min_length=30)
        self.snakemake("--cores", "2")
        self.assertTrue(self.read("results/whole.rlcst") == self.read("whole"))
        for analysis, *flags in [["mums"], ["repeats", "-b"]]:
            expected = self.rlcst(analysis, "-l", 30, *flags, "whole")
            self.assertGreater(expected.count("\n"), 3)
            self.assertEqual(self.read(f"results/whole.{analysis}"), expected)

    def test_the_profile_hands_each_job_and_its_needs_to_sbatch(self):
        usage = self.snakemake("--help").stdout
        plugin = "--executor" in usage
        if plugin and "--slurm-init-seconds" not in usage:
            self.skipTest("Snakemake 8 and later need snakemake-executor-plugin-slurm")
        self.prepare(["a", "b"], queries={}, memory_mb=700, merge_shards=True, whole_memory_mb=900)
        for name, text in SLURM.items():
            self.write_program(name, text)
        hurry = ["--slurm-init-seconds-before-status-checks=1", "--seconds-between-status-checks=1"]
        self.snakemake("--profile", WORKFLOW / "slurm", *(hurry if plugin else []))
        needs = ("-t 720 --mem {} .*--cpus-per-task=1 " if plugin
                 else "--cpus-per-task=1 --mem={}M --time=720 ")
        self.assertRegex(self.read("submitted"), f"build.* {needs.format(700)}")
        self.assertRegex(self.read("submitted"), f"merge_shards.* {needs.format(900)}")
        self.assertTrue(self.read("results/whole.rlcst") == self.read("whole"))


if __name__ == "__main__":
    require_programs("snakemake")
    skip_file_unless(not SANITIZED, "the workflow runs no C code that other tests do not")
    unittest.main()
