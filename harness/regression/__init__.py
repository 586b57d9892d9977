"""The regression check, which compares seeded runs with a committed baseline. See docs/regression.md.

`cases.py` lists the project's own cases, and `studies.py` those of a user's study. Both kinds are then run by
`measuring.py`, and held against the file of `baseline.py` by `comparing.py`. `checking.py` prints the result.
"""
