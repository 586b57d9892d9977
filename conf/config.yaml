# The defaults of every job. `python -m harness --help` quotes the comment above each key.
defaults:
  - _self_
  - algo: sbl
  - graph: erdos_renyi
  - override hydra/hydra_logging: none
  - override hydra/job_logging: none

# Fixes the algorithm's random choices. It also fixes the instance, unless graph.seed is set.
seed: 0
# How many threads the algorithm uses. The set that it finds does not depend on this.
threads: 1
# How many runs a job makes on its instance, each with random choices of its own.
trials: 1
# Whether to record statistics for each round.
stats: true
# The seconds allowed for building the instance, and for each run. Compiling does not count.
timeout: null
# Whether to write each set to OUT/sets/RUN_ID.txt.
keep_sets: false

# The folder of the store, into which all results go.
out: results/sweep
# Whether to repeat runs that the store already has.
force: false
# Whether to write OUT/report.html. By default a sweep does, and a single job does not.
report: null
# How many jobs a launcher runs in one task; see docs/clusters.md.
jobs_per_task: null

hydra:
  output_subdir: null
  job:
    name: mis-${now:%Y%m%d-%H%M%S-%f}  # Slurm finds the job arrays of one sweep by this name.
  run:
    dir: ${out}
  sweep:
    dir: ${out}
    subdir: .
