"""Describes our backend to NetworkX, which adds the description to its docstrings.

Every `import networkx` loads this file. So it imports nothing, and lies outside our packages, which would
load Numba.
"""


def backend_info() -> dict[str, object]:
    """Return the description. pyproject.toml names this function as the entry point."""
    differences = (
        "The greedy set of a random order, computed in parallel.\n"
        "A node with a self-loop is never in the set, and a graph without nodes gives [].\n"
        "A seed gives another set than it does in NetworkX, and the list is sorted."
    )
    return {
        "backend_name": "mis_harness",
        "project": "mis-harness",
        "package": "algorithms",
        "short_summary": "Parallel maximal independent sets, compiled with Numba.",
        "functions": {"maximal_independent_set": {"additional_docs": differences}},
    }
