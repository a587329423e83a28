"""Seeded draft genomes, and which of them have what, worked out letter by letter."""

import random
import re

from harness import mutate, random_dna, reverse_complement

BASES = dict(zip("ACGTRYSWKMBDHVN", "A C G T AG CT CG AT GT AC CGT AGT ACT ACG ACGT".split()))


def draft_genomes(seed, count, length, changes):
    """A dict of genomes, each a dict of contigs in either orientation, with repeats, gaps and lower case."""
    rng = random.Random(seed)
    repeat = random_dna(rng, length // 12)
    parts = [
        random_dna(rng, length // 3),
        repeat,
        "A" * 40,
        random_dna(rng, length // 3),
        "CAG" * 15,
        repeat,
        random_dna(rng, length // 6),
        reverse_complement(repeat),
    ]
    lineages, genomes = ["".join(parts)], {}
    for number in range(count):
        whole = mutate(rng, rng.choice(lineages), changes, "ACGT" * 4 + "N")
        lineages.append(whole)
        cuts = [0, *sorted(rng.sample(range(1, len(whole)), rng.randrange(3))), len(whole)]
        contigs = [
            rng.choice((str, str.lower, reverse_complement))(whole[start:end])
            for start, end in zip(cuts, cuts[1:])
        ]
        genomes[f"g{number}"] = {f"g{number}c{i}": contig for i, contig in enumerate(contigs)}
    return genomes


def draw(rng, genomes, length):
    """Up to that many letters from one strand of some contig."""
    contig = rng.choice([contig for contigs in genomes.values() for contig in contigs.values()]).upper()
    start = rng.randrange(max(1, len(contig) - length))
    return rng.choice((str, reverse_complement))(contig[start : start + length])


def blur(rng, pattern, places):
    """Puts IUPAC codes that cover the base in that many places."""
    letters = list(pattern)
    for at in rng.sample(range(len(letters)), min(places, len(letters))):
        letters[at] = rng.choice([code for code, bases in BASES.items() if letters[at] in bases + "N"])
    return "".join(letters)


def sites(contig, pattern, reverse, budget=0, exact_end=0, circular=False):
    """The (start, mismatches) of a degenerate pattern on one strand."""
    wanted = [
        (BASES[code], budget + 1 if i >= len(pattern) - exact_end else 1) for i, code in enumerate(pattern)
    ]
    if reverse:
        wanted = [(reverse_complement(bases), cost) for bases, cost in reversed(wanted)]
    text = contig.upper() * (2 if circular else 1)
    found = []
    for start in range(min(len(contig), len(text) - len(pattern) + 1)):
        missed = 0
        for at, (bases, cost) in enumerate(wanted, start):
            missed += budget + 1 if text[at] == "N" else cost * (text[at] not in bases)
            if missed > budget:
                break
        else:
            found.append((start, missed))
    return found


def lmers(letters, length):
    return [
        part[at : at + length]
        for part in re.findall("[ACGT]+", letters.upper())
        for at in range(len(part) - length + 1)
    ]


def screen(genomes, queries, length):
    """For each query its total, and a dict of what each genome has of it."""
    held = {
        name: {
            lmer
            for contig in contigs.values()
            for strand in (contig, reverse_complement(contig))
            for lmer in lmers(strand, length)
        }
        for name, contigs in genomes.items()
    }
    answers = {}
    for query, letters in queries.items():
        own = lmers(letters, length)
        answers[query] = len(own), {name: sum(lmer in held[name] for lmer in own) for name in genomes}
    return answers


def amplicons(genomes, pairs, max_length, **search):
    """The lines of 'rlcst amplicons -s', as tuples in its order."""
    lines = []
    for name, (forward, reverse) in pairs.items():
        for genome, contigs in genomes.items():
            for record, contig in contigs.items():
                turns = (0, len(contig)) if search.get("circular") else (0,)
                products = []
                for strand, first, second in (("+", forward, reverse), ("-", reverse, forward)):
                    ends = {
                        at + turn + len(second): missed
                        for at, missed in sites(contig, second, True, **search)
                        for turn in turns
                    }
                    lengths = range(len(first) + len(second), min(max_length, len(contig)) + 1)
                    products += [
                        (start, strand, start + length, missed + ends[start + length])
                        for start, missed in sites(contig, first, False, **search)
                        for length in lengths
                        if start + length in ends
                    ]
                for start, strand, end, missed in sorted(products):
                    letters = (contig * 2)[start:end]
                    lines.append(
                        (
                            record,
                            str(start),
                            str(end),
                            name,
                            str(missed),
                            strand,
                            genome,
                            reverse_complement(letters) if strand == "-" else letters,
                        )
                    )
    return lines


def build(test, genomes, *flags):
    """Indexes a file for each genome in the test's folder, and returns the index's name."""
    files = [test.write(f"{name}.fa", contigs) for name, contigs in genomes.items()]
    test.rlcst("build", "-o", "genomes.rlcst", "--genome-per", "file", *flags, *files)
    return "genomes.rlcst"
