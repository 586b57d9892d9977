"""Figures, drawn from the store alone.

A figure is made in two steps. First its numbers and options are collected in a `Chart` (chart.py): by
general.py for the arguments of `plot`, and by builtin/ for the fixed figures. Then `draw` (drawing.py) turns
the chart into a seaborn grid. Only the second step loads Matplotlib and seaborn, so saving.py can skip both
for a figure that has not changed.
"""

from harness.figures.plotting import plot

__all__ = ["plot"]
