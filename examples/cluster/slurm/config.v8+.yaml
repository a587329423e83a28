# The profile for Snakemake 8 and later, which read this file and not config.yaml.
# It needs the Python package snakemake-executor-plugin-slurm.
executor: slurm
default-resources:
  - runtime=720
  # - slurm_account=NAME
  # - slurm_partition=NAME
jobs: 100
retries: 1
latency-wait: 60
keep-going: true
rerun-incomplete: true
