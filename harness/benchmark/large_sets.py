"""Measures what `greedy order=min_degree` costs, and how large its sets are.

These are not ratios of two times, so they have tables of their own in the benchmark.
"""

import importlib
import sys
import tracemalloc
from importlib.metadata import version
from importlib.util import find_spec
from statistics import median
from typing import cast

import numpy as np

from algorithms import Graph, verify
from harness.analysis.text import number_text
from harness.benchmark.suites import Keys, make_recipe
from harness.benchmark.tables import write_table
from harness.benchmark.tasks import SEED, WrongResult, build, run_checked

TITLE = "Large sets"
MIN_DEGREE = {"order": "min_degree"}

# These solvers are compared by the sizes of their sets. Each is an algorithm's name with its parameters.
SOLVERS: dict[str, tuple[str, Keys]] = {
    "NetworkX": ("networkx", {}),
    "random order": ("greedy", {"order": "random"}),
    "order=degree": ("greedy", {"order": "degree"}),
    "order=min_degree": ("greedy", MIN_DEGREE),
}

# This package wraps local searches for maximum independent sets. It is used only if it is installed.
SEARCH_PACKAGE = "chszlablib"
SEARCHES = {"KaMIS OnlineMIS": "online_mis", "CHILS": "chils"}


def measure_large_sets(bench: Keys) -> str:
    """Measure both tables, and return them as a section of Markdown. `bench` is the benchmark's config."""
    print(TITLE, file=sys.stderr, flush=True)
    paragraphs = [
        f"### {TITLE}",
        "The cost of `greedy order=min_degree`, on one thread. The aim is 10 million edges a second."
        " The memory is the most that is allocated at once, besides the graph.",
        _measure_costs(bench),
        *_measure_sizes(bench["large_sets"]),
    ]
    return "\n\n".join(paragraphs)


def _measure_costs(bench: Keys) -> str:
    rows = []
    for name, keys in bench["large_sets"]["cost_on"].items():
        for n in (max(keys["n"] // 10, 32), keys["n"]):
            graph = _build_star(n) if keys["name"] == "star" else _build_graph(keys | {"n": n})
            rows.append([name, f"{graph.n:,}", f"{graph.m:,}", *_measure_cost(graph, bench["slow_runs"])])
    header = ["graph", "n", "m", "median in ms", "million edges a second", "bytes for each vertex or edge"]
    return write_table(header, rows, text_columns=1)


def _measure_cost(graph: Graph, runs: int) -> list[str]:
    seconds = median(run_checked(graph, "greedy", MIN_DEGREE, threads=1).result.seconds for _ in range(runs))
    tracemalloc.start()
    try:
        run_checked(graph, "greedy", MIN_DEGREE, threads=1)
        _, peak_bytes = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    values = (1000 * seconds, graph.m / seconds / 1e6, peak_bytes / (graph.n + graph.m))
    return [number_text(value) for value in values]


def _measure_sizes(config: Keys) -> list[str]:
    seconds = config["search_seconds"]
    can_search = find_spec(SEARCH_PACKAGE) is not None
    rows = []
    for name, keys in config["sizes_on"].items():
        graph = _build_graph(keys)
        sizes = {
            solver: len(run_checked(graph, algo, parameters, threads=1).result.ids)
            for solver, (algo, parameters) in SOLVERS.items()
        }
        row = [name, f"{graph.n:,}", *(f"{size:,}" for size in sizes.values())]
        if can_search:
            searched = [_search(graph, function, seconds) for function in SEARCHES.values()]
            row += [f"{size:,}" for size in searched]
            row.append(f"{sizes['order=min_degree'] / max(searched):.1%}")
        rows.append(row)

    header = ["graph", "n", *SOLVERS]
    text = "The sizes of the sets, from one seed. "
    if can_search:
        header += [*SEARCHES, "min_degree ÷ the better search"]
        text += (
            f"The two local searches are from {SEARCH_PACKAGE} {version(SEARCH_PACKAGE)}, and had {seconds} s"
            " each. Their sets need not be maximum either. The aim for `min_degree` is 95% of their size."
        )
    else:
        text += f"The local searches are left out, since `pip install {SEARCH_PACKAGE}` has not been run."
    return [text, write_table(header, rows, text_columns=1)]


def _search(graph: Graph, function: str, seconds: float) -> int:
    """Run one of the local searches, check that its set is independent, and return the size."""
    package = importlib.import_module(SEARCH_PACKAGE)
    converted = package.Graph.from_csr(*graph.adjacency)
    found = getattr(package.IndependenceProblems, function)(converted, time_limit=seconds, seed=SEED)
    verdict = verify(graph, found.vertices)
    if verdict.edge is not None:
        raise WrongResult(f"the set of {function} is {verdict}")
    return len(np.unique(found.vertices))


def _build_graph(keys: Keys) -> Graph:
    return cast(Graph, build(make_recipe(**keys)))


def _build_star(n: int) -> Graph:
    return Graph(n, np.zeros(n - 1, np.int32), np.arange(1, n))
