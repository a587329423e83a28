# The same profile as config.yaml, for Snakemake 8 and later, which read this file instead.
# It needs the Python package snakemake-executor-plugin-cluster-sync.
executor: cluster-sync
cluster-sync-submit-cmd: >-
  sbatch --wait --job-name=rlcst-{rule} --output=slurm-%j.log
  --cpus-per-task={threads} --mem={resources.mem_mb}M --time={resources.runtime}
default-resources:
  - runtime=720
jobs: 100
retries: 1
latency-wait: 60
keep-going: true
rerun-incomplete: true
