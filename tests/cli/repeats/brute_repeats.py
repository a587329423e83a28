"""Repeats, words and pairs straight from their definitions, by listing every substring of a tiny collection.

A collection is a list of genomes, each a dict of record names to letters.
"""

import random
import re
from collections import Counter, defaultdict, namedtuple
from itertools import combinations

from harness import mutate, random_dna, reverse_complement

# `before` and `after` are the neighbouring letters, or None at a segment's end.
Occurrence = namedtuple("Occurrence", "genome record start strand name before after")


def random_collection(seed, letters="ACGT"):
    """Two to four genomes that share an ancestor, with inversions, duplications, N, and contig breaks."""
    rng = random.Random(seed)
    ancestor = random_dna(rng, rng.randrange(20, 50), letters[:2] if seed % 5 == 4 else letters)
    genomes = []
    for genome in range(rng.randrange(2, 5)):
        text = mutate(rng, ancestor, rng.randrange(4), letters + "N")
        for _ in range(rng.randrange(3)):
            start, end = sorted(rng.choices(range(len(text) + 1), k=2))
            piece = text[start:end]
            mirror = reverse_complement(piece)
            changed = rng.choice((mirror, mirror, piece + piece[:9], piece + mirror[:5]))
            text = text[:start] + changed + text[end:]
        cuts = [0] + sorted(rng.choices(range(len(text) + 1), k=rng.randrange(3))) + [len(text)]
        genomes.append({f"g{genome}c{i}": text[cuts[i]:cuts[i + 1]] for i in range(len(cuts) - 1)})
    return genomes


def write_genomes(test, genomes):
    return [test.write(f"g{number}.fa", records) for number, records in enumerate(genomes)]


class Substrings:
    """Every substring of a collection, with its occurrences in order."""

    def __init__(self, genomes, both_strands, dna=True):
        self.genomes, self.both_strands = genomes, both_strands
        self.places = defaultdict(list)
        records = [(g, name, text) for g, genome in enumerate(genomes) for name, text in genome.items()]
        for record, (genome, name, text) in enumerate(records):
            for segment in re.finditer("[ACGT]+" if dna else ".+", text.upper()):
                self.add(genome, record, name, segment, "+")
                if both_strands:
                    self.add(genome, record, name, segment, "-")
        for places in self.places.values():
            places.sort(key=lambda place: place[:4])
        self.alphabet = "ACGT" if dna else [word for word in self.places if len(word) == 1]

    def add(self, genome, record, name, segment, strand):
        text = segment[0] if strand == "+" else reverse_complement(segment[0])
        for i, j in combinations(range(len(text) + 1), 2):
            start = segment.start() + i if strand == "+" else segment.end() - j
            before, after = text[i - 1] if i else None, text[j:j + 1] or None
            self.places[text[i:j]].append(Occurrence(genome, record, start, strand, name, before, after))

    def count(self, word):
        return len(self.places.get(word, ())) if word else float("inf")

    def canonical(self, word):
        return min(word, reverse_complement(word)) if self.both_strands else word

    def per_genome(self, word):
        counts = Counter(place.genome for place in self.places.get(word, ()))
        return [counts[genome] for genome in range(len(self.genomes))]

    def most_extended(self, word):
        return max(self.count(longer) for c in self.alphabet for longer in (c + word, word + c))

    def is_minimal(self, word, count):
        return self.count(word) == count and min(self.count(word[1:]), self.count(word[:-1])) > count

    def of_kind(self, kind):
        """On both strands, a string and its reverse complement are both listed."""
        repeated = [word for word, places in self.places.items() if len(places) > 1]
        if kind == "maximal":
            return [word for word in repeated if self.most_extended(word) < self.count(word)]
        if kind == "supermaximal":
            return [word for word in repeated if self.most_extended(word) < 2]
        if kind == "unique":
            return [word for word in self.places if self.is_minimal(word, 1)]
        longer = (word + c for word in ["", *self.places] for c in self.alphabet)
        return [word for word in longer if self.is_minimal(word, 0)]

    def pairs(self, word):
        """The maximal pairs of a string, of those that are mirror images the one that starts with '+'."""
        for one, other in combinations(self.places[word], 2):
            left = one.before is None or one.before != other.before
            right = one.after is None or one.after != other.after
            if left and right and one.strand == "+":
                yield one, other
