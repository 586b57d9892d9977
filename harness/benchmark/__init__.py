"""The benchmark, which times our solvers, generator and readers against other people's.

`suites.py` reads what to time, `tasks.py` does one timed piece of work, and `racing.py` lets the contenders
take turns. `tables.py` and `figure.py` show the results. docs/performance.md has the latest ones.
"""
