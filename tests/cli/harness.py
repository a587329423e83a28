"""What the command tests share: running rlcst in a scratch folder, and making small seeded inputs."""

import os
import random
import shutil
import signal
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
RLCST = os.path.abspath(os.environ.get("RLCST", SOURCE / "build" / "rlcst"))
SANITIZED = bool(os.environ.get("RLCST_SANITIZE"))
SKIP_STATUS = 77
TIME_LIMIT = 300


def random_dna(rng, length, letters="ACGT"):
    return "".join(rng.choices(letters, k=length))


def mutate(rng, sequence, changes, letters="ACGT"):
    """A copy with that many substitutions, insertions and deletions."""
    copy = list(sequence)
    for _ in range(changes):
        at = rng.randrange(len(copy))
        copy[at:at + rng.choice((1, 1, 1, 0, 2))] = rng.choice(letters)
    return "".join(copy)


def similar_genomes(seed, count, length, changes):
    """A dict of names g0, g1, ... to mutated copies of one random sequence."""
    rng = random.Random(seed)
    ancestor = random_dna(rng, length)
    return {f"g{i}": mutate(rng, ancestor, changes) for i in range(count)}


def reverse_complement(sequence):
    return sequence.translate(str.maketrans("ACGTacgt", "TGCAtgca"))[::-1]


def fasta(records, width=60):
    """The FASTA text of a dict of names to sequences."""
    lines = []
    for name, sequence in records.items():
        lines += [f">{name}"] + [sequence[at:at + width] for at in range(0, len(sequence), width)]
    return "".join(line + "\n" for line in lines)


def table(text):
    """The tab-separated rows of an output, without its header lines."""
    return [line.split("\t") for line in text.splitlines() if not line.startswith("#")]


def skip_file_unless(condition, reason):
    """Ends the whole script as skipped."""
    if not condition:
        print(f"skipped: {reason}")
        sys.exit(SKIP_STATUS)


def require_programs(*names):
    for name in names:
        skip_file_unless(shutil.which(name), f"{name} is not on PATH")


measures_memory = unittest.skipIf(SANITIZED or not shutil.which("time"),
                                  "needs GNU time and the plain allocator")


class CommandTest(unittest.TestCase):
    """Each test has an empty folder, self.folder, in which programs run, so file names can be relative.
    Text is Latin-1 both ways, which lets a str hold any byte."""

    maxDiff = 2000

    def setUp(self):
        scratch = tempfile.TemporaryDirectory(prefix="rlcst-test-")
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def write(self, name, content):
        """Writes bytes, a str, or a dict of records as FASTA, and returns the name."""
        if isinstance(content, dict):
            content = fasta(content)
        (self.folder / name).write_bytes(content if isinstance(content, bytes) else content.encode("latin-1"))
        return name

    def read(self, name):
        return (self.folder / name).read_bytes().decode("latin-1")

    def files(self):
        """The sorted names in the folder, hidden ones included."""
        return sorted(os.listdir(self.folder))

    def run_program(self, *words, stdin="", status=0, **options):
        """Runs any program, checks its exit status unless that is None, and returns the CompletedProcess."""
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "cwd": self.folder, **options}
        data = stdin if isinstance(stdin, bytes) else stdin.encode("latin-1")
        done = subprocess.run([str(word) for word in words], input=data, timeout=TIME_LIMIT, **options)
        done.stdout = (done.stdout or b"").decode("latin-1")
        done.stderr = (done.stderr or b"").decode("latin-1")
        # A sanitizer ends the program with status 1, which many tests expect for another reason.
        self.assertNotRegex(done.stderr, r"\w+Sanitizer|runtime error:")
        if status is not None:
            self.assertEqual(done.returncode, status, f"{words}\n{done.stderr}")
        return done

    def run_rlcst(self, *words, **options):
        return self.run_program(RLCST, *words, **options)

    def start_rlcst(self, *words, **options):
        """A Popen with an unbuffered pipe to its input. Ctrl-C reaches it even if the tests ignore that."""
        return subprocess.Popen([RLCST, *words], cwd=self.folder, stdin=subprocess.PIPE, bufsize=0,
                                preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL), **options)

    def rlcst(self, *words, **options):
        """The standard output of a run that must succeed."""
        return self.run_rlcst(*words, **options).stdout

    def peak_kilobytes(self, *words):
        """Measured by GNU time, as a child of this process would start from this one's peak."""
        self.run_program("time", "-f", "%M", "-o", "peak", RLCST, *words, stdout=subprocess.DEVNULL)
        return int(self.read("peak"))

    def build(self, records, *flags, name="index"):
        """Writes the records to NAME.fa, indexes them, and returns the index's file name."""
        self.rlcst("build", "-o", f"{name}.rlcst", *flags, self.write(f"{name}.fa", records))
        return f"{name}.rlcst"

    def assert_fails(self, words, *mentions, status=1, **options):
        """The run ends with that status, its message has each mention, and it leaves no new file."""
        before = self.files()
        message = self.run_rlcst(*words, status=status, **options).stderr
        for mention in mentions:
            self.assertIn(mention, message)
        self.assertEqual(self.files(), before)
        return message
