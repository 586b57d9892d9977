"""What a contender is timed on: solving, generating, reading or writing. Every result is checked."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import takewhile
from pathlib import Path
from typing import Any, cast

import numpy as np
import pyarrow as pa
from pyarrow import csv

from algorithms.instances.graphs import Graph, Instance
from algorithms.primitives.parallel import using_threads
from algorithms.solvers.peers.adapter import time_call
from algorithms.solvers.peers.networkit import seeded_networkit
from generators import catalog, read, write
from harness.benchmark.suites import Contender, Keys, Recipe
from harness.worker.trial import CheckedResult, run_trial

SEED = 0

# A task is called with the number of the pass, and returns the seconds that it took.
Task = Callable[[int], float]


class WrongResult(ValueError):
    """A contender's result failed its check."""


def build(recipe: Recipe) -> Instance:
    """Build the instance that all the contenders share."""
    return catalog.lookup(recipe.family).build(recipe.parameters, SEED)


def prepare_task(contender: Contender, recipe: Recipe, instance: Instance, folder: Path) -> Task:
    """Make a contender's task ready to be timed. A file that it will read is first written to the folder."""
    task = contender.keys.get("task")
    if "constraint" in contender.keys:
        return _prepare_constrained(contender, instance)
    if task is None:
        if "clock" in contender.keys:
            _time_solving(contender, instance, 0)  # This loads the kernels and starts the threads.
        return partial(_time_solving, contender, instance)
    if task == "write":
        return lambda _: _time_writing(contender, cast(Graph, instance), folder / "written.csv")

    path = folder / ("graph.metis" if task == "metis" else "graph.txt")
    if task != "generate" and not path.exists():
        write(instance, path)
    if contender.code != "networkit":
        # `solve` leaves compiling out of its time, but generating and reading need an untimed first run.
        _time_making(contender, recipe, instance, path)
    return lambda _: _time_making(contender, recipe, instance, path)


def run_checked(
    instance: Instance, algo: str, parameters: Keys, threads: int, **options: Any
) -> CheckedResult:
    """Run a solver, and raise `WrongResult` unless it gave a right set on that many threads."""
    checked = run_trial(instance, algo, parameters, seed=SEED, threads=threads, **options)
    if checked.verdict is None:
        raise WrongResult(f"it gave up: {checked.error}")
    if not checked.verdict:
        raise WrongResult(f"its set is {checked.verdict}")
    if checked.result.threads != threads:
        raise WrongResult(checked.result.notes[-1])  # The last note says why it had fewer threads.
    return checked


def _time_solving(contender: Contender, instance: Instance, trial: int) -> float:
    checked = run_checked(
        instance, contender.code, contender.parameters, contender.keys["threads"], trial=trial
    )
    return checked.cpu_seconds if "clock" in contender.keys else checked.result.seconds


def _prepare_constrained(contender: Contender, instance: Instance) -> Task:
    """Time the whole call of `solve`, with 1% of the vertices included or excluded."""
    # Only an independent set can be included, so the vertices are drawn from one.
    independent = run_checked(instance, "greedy", {"order": "random"}, threads=1).result.ids
    chosen = np.random.default_rng(SEED).permutation(independent)[: math.ceil(instance.n / 100)]
    constraints = {contender.keys["constraint"]: chosen}

    def task(trial: int) -> float:
        threads = contender.keys["threads"]
        checked = run_checked(
            instance, contender.code, contender.parameters, threads, trial=trial, constraints=constraints
        )
        return checked.wall_seconds

    task(0)  # The whole call would include loading the kernels.
    return task


def _time_making(contender: Contender, recipe: Recipe, instance: Instance, path: Path) -> float:
    """Time generating the instance or reading it from its file."""
    task, threads = contender.keys["task"], contender.keys["threads"]
    if contender.code == "networkit":
        with seeded_networkit(SEED, threads) as networkit:
            graph, seconds = time_call(lambda: _make_with_networkit(networkit, task, recipe, path))
        edges = graph.numberOfEdges()
    else:
        with _on_threads(threads):
            made, seconds = time_call(lambda: _make(contender, recipe, instance.n, path))
        edges = made.m

    # Two random graphs' edge counts differ with a standard deviation of at most √(2m).
    tolerance = 6 * math.sqrt(2 * instance.m) if task == "generate" else 0
    if abs(edges - instance.m) > tolerance:
        raise WrongResult(f"its graph has {edges:,} edges, not {instance.m:,}")
    return seconds


def _make(contender: Contender, recipe: Recipe, n: int, path: Path) -> Instance:
    task = contender.keys["task"]
    if task == "generate":
        return build(recipe)
    if contender.code == "pyarrow":
        return _read_with_pyarrow(n, path)
    if task == "columns":
        return read(path, columns=(1, 2))
    return read(path, "edgelist" if task == "named" else "auto")


def _make_with_networkit(networkit: Any, task: str, recipe: Recipe, path: Path) -> Any:
    if task == "generate":
        keys = recipe.parameters
        return networkit.generators.ErdosRenyiGenerator(keys.n, keys.probability()).generate()
    if task == "metis":
        return networkit.graphio.METISGraphReader().read(str(path))
    # This is the quicker of NetworKit's two readers of edge lists.
    return networkit.graphio.SNAPGraphReader(directed=False, remapNodes=False).read(str(path))


def _read_with_pyarrow(n: int, path: Path) -> Graph:
    """Read an edge list. PyArrow is told the delimiter, the comments and n, which ours must find out."""
    with path.open() as lines:
        comments = len(list(takewhile(lambda line: line.startswith("#"), lines)))
    options = csv.ReadOptions(skip_rows=comments, column_names=["source", "target"])
    table = csv.read_csv(path, options, csv.ParseOptions(delimiter=" "))
    return Graph.from_edges(n, np.column_stack([column.to_numpy() for column in table.columns]))


def _time_writing(contender: Contender, graph: Graph, path: Path) -> float:
    """Time writing a CSV file. PyArrow is handed a finished table, while we start from the graph."""
    save: Callable[[], None]
    if contender.code == "pyarrow":
        table = pa.table(list(graph.edge_array().T.copy()), names=["source", "target"])
        save = partial(csv.write_csv, table, path)
    else:
        save = partial(write, graph, path)
    with _on_threads(contender.keys["threads"]):
        _, seconds = time_call(save)

    edges = read(path).m
    path.unlink()
    if edges != graph.m:
        raise WrongResult(f"its file has {edges:,} edges, not {graph.m:,}")
    return seconds


@contextmanager
def _on_threads(threads: int) -> Iterator[None]:
    """Give both our kernels and PyArrow this many threads."""
    before = pa.cpu_count()
    pa.set_cpu_count(threads)
    try:
        with using_threads(threads):
            yield
    finally:
        pa.set_cpu_count(before)
