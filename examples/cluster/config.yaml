# The settings of the workflow, with their defaults. Give yours with --configfile; see docs/cluster.md.

genomes: genomes.txt  # a file that names one genome file on each line
queries: {}           # names for query files, as in {primers: primers.fa, reads: reads.fq.gz}
analyses: [count, locate, ms, mummer]  # of each query; mums and repeats may be added, and merge the shards
results: results      # the folder for indexes and answers

memory_mb: 8000          # of each job; a shard that cannot be built in this much is halved until it can
genomes_per_shard: 500   # at most
threads: 4               # of each job

merge_shards: false      # also make results/whole.rlcst, one tree of all genomes
whole_memory_mb: 32000   # of the jobs that make and analyse that tree

alphabet: dna         # or literal; stated, so that all shards agree
both_strands: true
mismatches: 0         # for count and locate
min_length: 20        # for mummer, mums and repeats

rlcst: rlcst          # the command
