#!/usr/bin/env python3
"""For each k, the longest string that at least k genomes share (Hui, 1992): shared_substrings.py FASTA..."""

import sys

import rlcst

index = rlcst.build(sys.argv[1:])
longest: dict[int, rlcst.Node] = {}
finished: list[int] = []  # a set of genomes, as bits, for each node whose parent is still to come
for node in index.tree.postorder():
    place = index.place(node.position) if node.is_leaf else None
    genomes = 1 << index.genomes.number(place.genome) if place else 0
    for _ in node.children:
        genomes |= finished.pop()
    finished.append(genomes)
    for k in range(2, genomes.bit_count() + 1):
        if k not in longest or node.string_depth > longest[k].string_depth:
            longest[k] = node
for k, node in sorted(longest.items()):
    print(k, node.string_depth, node.label)
