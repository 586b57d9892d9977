# Searches with Optuna for the values that give the most rounds. Install it with: pip install '.[search]'
defaults:
  - optuna

direction: maximize
n_trials: 40  # How many points the search tries.
n_jobs: 1
max_failure_rate: 1.0  # The search goes on even if the family refuses some points.
sampler:
  seed: 0
