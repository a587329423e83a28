"""Growing an index, and building from VCF, each beside a build from FASTA that must give the same bytes.

The last hundredth of a collection's genomes, and at least one, is added to an index of the rest. ropebwt3
adds them to its BWT of the rest. The collection `panel1k` is a VCF file of 1,000 simulated haplotypes of
1 Mbp.
"""

import filecmp
import random
from collections.abc import Iterator
from pathlib import Path

from bench import Bench, Run, Table
from genomes import BLOCK_LENGTH, DIVERGENCE, HAPLOTYPE_LENGTH, Collection

PANEL, PANEL_HAPLOTYPES = "panel1k", 1000
SPACING = 8  # between sites, so that no variants overlap

Variant = tuple[int, str, str]  # position from 0, REF and ALT


def build(bench: Bench, index: str, *inputs: str | Path) -> Run:
    return bench.run(bench.rlcst, "build", "-t2", "-o", index, *inputs)


def check_same(bench: Bench, what: str) -> None:
    same = filecmp.cmp(bench.scratch / "made.rlcst", bench.scratch / "fresh.rlcst", shallow=False)
    bench.agree(f"{what}: the same index as from FASTA", same, True)


def add_with_ropebwt(bench: Bench, ropebwt: Path, old: Collection, new: Collection) -> Run:
    bench.run(ropebwt, "build", "-R", "-t2", "-do", "old.fmd", old.fasta())
    return bench.run(ropebwt, "build", "-R", "-t2", "-i", "old.fmd", "-do", "grown.fmd", new.fasta())


def measure_adding(bench: Bench, collection: Collection, table: Table) -> None:
    kept = len(collection.files) - max(len(collection.files) // 100, 1)
    old = Collection(f"{collection.name}-old", collection.files[:kept], bench.scratch)
    new = Collection(f"{collection.name}-new", collection.files[kept:], bench.scratch)
    build(bench, "old.rlcst", "--genome-per=file", "--list", old.file_list())
    runs = {
        "rlcst -t2, from all files": build(bench, "fresh.rlcst", "--list", collection.file_list()),
        "rlcst -t2, from the old index": build(bench, "made.rlcst", "old.rlcst", *new.files),
    }
    check_same(bench, collection.name)
    if ropebwt := bench.program("ropebwt3"):
        runs["ropebwt3 -R -t2 -i (BWT only)"] = add_with_ropebwt(bench, ropebwt, old, new)
    add_rows(table, f"{collection.name}: {len(new.files)} onto {kept}", runs)


def add_rows(table: Table, job: str, runs: dict[str, Run]) -> None:
    first = next(iter(runs.values()))
    for name, done in runs.items():
        table.add(job, name, done.seconds, done.seconds / first.seconds, done.peak_mb)


def random_variant(reference: str, position: int, rng: random.Random) -> Variant:
    """A substitution or, one time in ten, a short insertion or deletion."""
    letter = reference[position]
    if rng.randrange(10):
        return position, letter, rng.choice("ACGT".replace(letter, ""))
    if rng.randrange(2):
        return position, reference[position : position + rng.randint(2, SPACING - 1)], letter
    return position, letter, letter + "".join(rng.choices("ACGT", k=rng.randint(1, 6)))


def simulated_variants(reference: str, rng: random.Random) -> list[list[Variant]]:
    """Each haplotype's variants, inherited in blocks as in genomes.simulated_haplotypes."""
    free = list(range(0, len(reference), SPACING))
    rng.shuffle(free)
    blocks: list[list[list[Variant]]] = [[[] for _ in range(0, len(reference), BLOCK_LENGTH)]]
    for number in range(1, PANEL_HAPLOTYPES + 1):
        own = [list(rng.choice(blocks)[block]) for block in range(len(blocks[0]))]
        for _ in range(round(DIVERGENCE * len(reference) / number) + 1):
            position = free.pop()
            own[position // BLOCK_LENGTH].append(random_variant(reference, position, rng))
        blocks.append(own)
    return [sorted(variant for block in own for variant in block) for own in blocks[1:]]


def spell(reference: str, variants: list[Variant]) -> Iterator[str]:
    done = 0
    for position, ref, alt in variants:
        yield reference[done:position] + alt
        done = position + len(ref)
    yield reference[done:]


def write_panel(folder: Path) -> None:
    rng = random.Random(1)
    reference = "".join(rng.choices("ACGT", k=HAPLOTYPE_LENGTH))
    (folder / "reference.fa").write_text(f">chr1\n{reference}\n")
    haplotypes = simulated_variants(reference, rng)
    calls: dict[Variant, bytearray] = {}
    with (folder / "panel.fa").open("w") as out:
        for number, variants in enumerate(haplotypes):
            out.writelines([f">S{number // 2}#{number % 2 + 1}#chr1\n", *spell(reference, variants), "\n"])
            for variant in variants:
                if variant not in calls:
                    calls[variant] = bytearray(b"\t0|0" * (len(haplotypes) // 2))
                calls[variant][2 * number + 1] = ord("1")
    with (folder / "panel.vcf").open("w") as out:
        out.write("##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT")
        out.writelines([*(f"\tS{sample}" for sample in range(len(haplotypes) // 2)), "\n"])
        for (position, ref, alt), genotypes in sorted(calls.items()):
            out.write(f"chr1\t{position + 1}\t.\t{ref}\t{alt}\t.\t.\t.\tGT{genotypes.decode()}\n")


def measure_panel(bench: Bench, table: Table) -> None:
    write_panel(bench.scratch)
    runs = {
        "rlcst -t2, from FASTA": build(bench, "fresh.rlcst", "panel.fa"),
        "rlcst -t2, from VCF": build(bench, "made.rlcst", "--reference=reference.fa", "--vcf=panel.vcf"),
    }
    check_same(bench, PANEL)
    add_rows(table, PANEL, runs)


def run(bench: Bench) -> list[Table]:
    table = Table("Growing", ["input", "program", "seconds", "times the first", "peak MB"])
    for name in bench.chosen or ["saureus", PANEL]:
        if name == PANEL:
            measure_panel(bench, table)
        elif (collection := bench.collection(name)) and len(collection.files) > 1:
            measure_adding(bench, collection, table)
    return [table]
