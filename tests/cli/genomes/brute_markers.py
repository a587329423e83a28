"""Frequent strings, unitigs and markers, worked out from tables of all substrings."""

import re
from collections import Counter, defaultdict

from harness import reverse_complement


def segments(genomes):
    """The (genome, letters) of each stretch of bases, on both strands."""
    return [(genome, strand) for genome, contigs in genomes.items() for contig in contigs.values()
            for bases in re.findall("[ACGT]+", contig.upper())
            for strand in (bases, reverse_complement(bases))]


def occurrences(genomes, length):
    """For each string of that length, the (genome, letter before, letter after) of its occurrences. The end
    of a segment is an object that equals no other."""
    found = defaultdict(list)
    for genome, text in segments(genomes):
        padded = [object(), *text, object()]
        for at in range(len(text) - length + 1):
            found[text[at:at + length]].append((genome, padded[at], padded[at + length + 1]))
    return found


def join_unitigs(kmers):
    """The same table for the maximal chains of k-mers that always occur together."""
    following = {}
    for kmer, places in kmers.items():
        afters = {after for _, _, after in places}
        if len(afters) == 1 and len(kmers[kmer[1:] + min(afters)]) == len(places):
            following[kmer] = kmer[1:] + min(afters)
    unitigs = {}
    for first in kmers.keys() - following.values():
        letters, kmer = first, first
        while kmer := following.get(kmer):
            letters += kmer[-1]
        unitigs[letters] = kmers[first]
    return unitigs


def frequent_lines(genomes, shortest, longest, min_count=1, min_genomes=2, max_genomes=None, unitigs=False):
    """The sorted lines of fsm-lite."""
    strings = {string: places for string, places in occurrences(genomes, longest).items() if len(places) > 1}
    if unitigs:
        strings = join_unitigs(strings)
    for length in range(shortest, longest):
        strings.update({string: places for string, places in occurrences(genomes, length).items()
                        if all(len({place[side] for place in places}) > 1 for side in (1, 2))})
    lines = []
    for string, places in strings.items():
        counts = Counter(genome for genome, _, _ in places)
        cells = [f"{genome}:{counts[genome]}" for genome in genomes if counts[genome] >= min_count]
        if (string >= reverse_complement(string) and len(cells) >= min_genomes
                and len(counts) <= (max_genomes or len(genomes))):
            lines.append(f"{string} | {' '.join(cells)}")
    return sorted(lines)


def group_counts(genomes, length, targets, others, on):
    """For each record of one genome, how many targets and how many others have the l-mer at each place."""
    holders = defaultdict(set)
    for lmer, places in occurrences(genomes, length).items():
        holders[lmer] = {genome for genome, _, _ in places}
    groups = set(targets), set(others)
    return {record: [[len(holders[contig[at:at + length].upper()] & group) for group in groups]
                     for at in range(len(contig) - length + 1)] for record, contig in genomes[on].items()}


def markers(counts, length, min_targets, max_others=0, min_length=0):
    """The rows of BED."""
    rows = []
    for record, pairs in counts.items():
        marks = "".join(" x"[targets >= min_targets and others <= max_others] for targets, others in pairs)
        rows += [[record, str(run.start()), str(run.end() + length - 1)] for run in re.finditer("x+", marks)
                 if len(run[0]) + length - 1 >= min_length]
    return rows
