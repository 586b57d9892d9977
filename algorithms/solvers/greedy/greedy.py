"""The greedy algorithm: visit the vertices in an order, and let each join unless it would
complete an edge. In index order this gives the lexicographically first MIS.
"""

from dataclasses import dataclass

import numpy as np

from algorithms.instances.graphs import Graph
from algorithms.live.edges import Edges, edge_sizes, fewest_missing
from algorithms.primitives.bits import add, elements, empty_set, full_set, has
from algorithms.primitives.checks import check_choice
from algorithms.primitives.jit import Array, kernel
from algorithms.primitives.machine import prefetch
from algorithms.primitives.rows import Rows, prefetch_long_rows, row
from algorithms.recording.cost import sequential_cost
from algorithms.solvers.contract import Algorithm, Job, Outcome
from algorithms.solvers.greedy.index_order import first_set, visit
from algorithms.solvers.orders import ORDERS, has_fixed_order, vertex_order

BATCH = 1 << 14  # vertices whose rows are fetched together


@dataclass(frozen=True)
class Parameters:
    """order: `index`, `random`, or `degree` (ascending, ties by id)."""

    order: str = "index"

    def __post_init__(self) -> None:
        check_choice("order", self.order, ORDERS)


def greedy(job: Job, parameters: Parameters) -> Outcome:
    instance = job.instance
    if job.log:
        sizes = 2 * instance.m if isinstance(instance, Graph) else len(instance.pins.ids)
        job.log.add_cost(sequential_cost(instance.n, sizes))
    if not isinstance(instance, Graph):
        return Outcome(greedy_set(Edges.of(instance), vertex_order(job, parameters.order)))
    if parameters.order == "index":
        return Outcome(elements(first_set(instance.adjacency)))
    free, order = full_set(instance.n), vertex_order(job, parameters.order)
    _visit_in_order(instance.adjacency, free, np.empty(BATCH, np.uint32), order)
    return Outcome(elements(free))


def greedy_set(edges: Edges, order: Array) -> Array:
    """The greedy set of a hypergraph."""
    members = empty_set(edges.n)
    if len(edges.excluded):
        order = order[~np.isin(order, edges.excluded, kind="table")]
    _visit_hypergraph(edges.incidence, edge_sizes(edges), order, members)
    return elements(members)


@kernel
def _visit_hypergraph(incidence: Rows, missing: Array, order: Array, members: Array) -> None:
    """`missing` counts each edge's vertices that have not joined."""
    for i, v in enumerate(order):
        prefetch_long_rows(incidence, order, i)
        for edge in row(incidence, order[min(i + 2, len(order) - 1)]):
            prefetch(missing, edge)
        if fewest_missing(missing, row(incidence, v)) > 1:
            add(members, v)
            for edge in row(incidence, v):
                missing[edge] -= 1


@kernel
def _visit_in_order(adjacency: Rows, free: Array, batch: Array, order: Array) -> None:
    """A vertex is free while no neighbour has joined, so those free at the end are the set."""
    for start in range(0, len(order), BATCH):
        count = 0
        for v in order[start : start + BATCH]:
            batch[count] = v
            count += has(free, v)
        visit(adjacency, free, batch[:count], False)


ALGORITHM = Algorithm(greedy, Parameters, is_deterministic=has_fixed_order)
