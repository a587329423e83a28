"""The benchmark's collections: folders of FASTA files, one genome each. Some are made if they are absent."""

import gzip
import random
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

Record = tuple[bytes, bytes]

HAPLOTYPES = {"haplo100": 100, "haplo1k": 1000, "haplo5k": 5000}
HAPLOTYPE_LENGTH = 1_000_000
BLOCK_LENGTH = 50_000  # inherited whole from one earlier haplotype
DIVERGENCE = 0.001
# The collections of docs/benchmarks.md whose answers the suites know, by their number of letters.
KNOWN_COLLECTIONS = {"saureus": 25_734_762, "haplo100": 100_000_939, "sars2": 71_162_388}
PACKAGED_SAUREUS = [
    "ragout/examples/S.Aureus/references/*.fasta.gz",
    "sibelia/examples/C-Sibelia/Staphylococcus_aureus/NCTC8325.fasta.gz",
    "sibelia/examples/Sibelia/Staphylococcus_aureus/Staphylococcus.fasta.gz",
]


def read_records(path: Path) -> Iterator[Record]:
    data = path.read_bytes()
    text = gzip.decompress(data) if data.startswith(b"\x1f\x8b") else data
    for entry in text.lstrip()[1:].split(b"\n>"):
        header, *lines = entry.splitlines()
        yield header.split()[0], b"".join(lines)


@dataclass
class Collection:
    name: str
    files: list[Path]
    scratch: Path

    def records(self) -> Iterator[Record]:
        for path in self.files:
            yield from read_records(path)

    @cached_property
    def is_known(self) -> bool:
        """False for another collection of the same name, such as the haplotypes that are simulated here."""
        letters = KNOWN_COLLECTIONS.get(self.name)
        return letters is not None and letters == sum(len(record) for _, record in self.records())

    def _written(self, extension: str, pieces: Iterator[bytes]) -> Path:
        path = self.scratch / f"{self.name}.{extension}"
        if not path.exists():
            with path.open("wb") as file:
                file.writelines(pieces)
        return path

    def file_list(self) -> Path:
        return self._written("list", (bytes(path) + b"\n" for path in self.files))

    def text(self) -> Path:
        """Each record on a line, for peers that index raw bytes."""
        return self._written("txt", (letters.upper() + b"\n" for _, letters in self.records()))

    def fasta(self) -> Path:
        """All records in one file."""
        return self._written("fa", (b">%s\n%s\n" % record for record in self.records()))


def packaged_saureus() -> list[bytes]:
    """The distinct genomes in Debian's ragout-examples and sibelia-examples, by accession."""
    paths = [path for pattern in PACKAGED_SAUREUS for path in Path("/usr/share/doc").glob(pattern)]
    genomes = {name.split(b"|")[3]: letters for path in paths for name, letters in read_records(path)}
    return [genomes[accession] for accession in sorted(genomes)]


def mutated(block: bytes, rng: random.Random) -> bytes:
    """One substitution or, one time in ten, a short insertion or deletion."""
    at = rng.randrange(len(block))
    if rng.randrange(10):
        return block[:at] + bytes([rng.choice(b"ACGT".replace(block[at : at + 1], b""))]) + block[at + 1 :]
    if rng.randrange(2):
        return block[:at] + block[at + rng.randint(1, 6) :]
    return block[:at] + bytes(rng.choices(b"ACGT", k=rng.randint(1, 6))) + block[at:]


def simulated_haplotypes(count: int) -> Iterator[bytes]:
    """Each block is that of a random earlier haplotype. Mutations thin out as 1/k, as in a coalescent."""
    rng = random.Random(1)
    starts = range(0, HAPLOTYPE_LENGTH, BLOCK_LENGTH)
    versions = [[bytes(rng.choices(b"ACGT", k=BLOCK_LENGTH))] for _ in starts]
    for number in range(1, count + 1):
        blocks = [rng.choice(earlier) for earlier in versions]
        for _ in range(round(DIVERGENCE * HAPLOTYPE_LENGTH / number) + 1):
            which = rng.randrange(len(blocks))
            blocks[which] = mutated(blocks[which], rng)
        for earlier, block in zip(versions, blocks):
            earlier[len(earlier) if number > 1 else 0 :] = [block]
        yield b"".join(blocks)


def made_genomes(name: str) -> Iterator[bytes]:
    if name in HAPLOTYPES:
        yield from simulated_haplotypes(HAPLOTYPES[name])
    elif name == "saureus":
        yield from packaged_saureus()
    elif name == "homopolymer":
        yield b"A" * 1_000_000


def find_collection(name: str, data: Path, scratch: Path) -> Collection | None:
    if name == "saureus1" and not (data / name).is_dir():
        whole = find_collection("saureus", data, scratch)
        return whole and Collection(name, whole.files[:1], scratch)
    folder = data / name if (data / name).is_dir() else scratch / name
    if not folder.is_dir():
        folder.mkdir()
        for number, letters in enumerate(made_genomes(name)):
            (folder / f"{number:05d}.fa").write_bytes(b">%s_%d\n%s\n" % (name.encode(), number, letters))
    files = sorted(path for path in folder.iterdir() if path.is_file() and path.suffix != ".fai")
    return Collection(name, files, scratch) if files else None
