# Runs jobs side by side on this machine, through joblib. Install it with: pip install '.[joblib]'
defaults:
  - joblib

n_jobs: -1  # The number of processes. With -1, there are as many as fit if each gets `threads` cores.
batch_size: 1
