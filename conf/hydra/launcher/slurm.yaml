# Runs jobs as Slurm job arrays, through submitit. Install it with: pip install '.[slurm]'
# Every node must see the store. docs/clusters.md has the details.
defaults:
  - submitit_slurm

cpus_per_task: null  # With null, a task gets as many cores as its jobs have `threads`.
timeout_min: 60  # The time limit for one task with all its jobs.
signal_delay_s: 0  # submitit ends a task this long before its limit. We need no warning to store runs.
mem_gb: null
partition: null
account: null
array_parallelism: 256  # How many tasks of one array may run at once.
