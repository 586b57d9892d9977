"""The fixed figures of reports and of the paper. No other part of `harness.figures` names an algorithm.

Each figure is a function that takes the loaded results and returns a `Chart`, or None if the runs do not
support it. To add a figure to every report, write such a function and list it in catalog.py.
"""
