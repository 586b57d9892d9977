"""The greedy algorithm, for graphs and hypergraphs.

It visits the vertices one by one, and lets each join the set unless that would complete an edge. In index
order, this gives the lexicographically first maximal independent set.
"""

from dataclasses import dataclass

import numpy as np

from algorithms.instances.graphs import Graph
from algorithms.live.edges import Edges, edge_sizes, fewest_missing
from algorithms.live.power import PowerTooLarge
from algorithms.primitives.bits import add, elements, empty_set, full_set, has
from algorithms.primitives.checks import check_choice
from algorithms.primitives.jit import Array, kernel
from algorithms.primitives.machine import prefetch
from algorithms.primitives.rows import Rows, prefetch_long_rows, row
from algorithms.recording.cost import sequential_cost
from algorithms.solvers.contract import Algorithm, Outcome, Request
from algorithms.solvers.greedy.index_order import first_set, visit
from algorithms.solvers.greedy.min_degree import min_degree_set
from algorithms.solvers.orders import ORDERS, has_fixed_order, is_index_order, vertex_order

BATCH = 1 << 14  # The rows of this many vertices are fetched together.


@dataclass(frozen=True)
class Parameters:
    """The keys of the greedy algorithm.

    Attributes:
        order: `index` visits the vertices by id, `random` at random, and `degree` by ascending degree.
            `min_degree` always takes a vertex of least degree among those that are left.
    """

    order: str = "index"

    def __post_init__(self) -> None:
        check_choice("order", self.order, (*ORDERS, "min_degree"))


def greedy(request: Request, parameters: Parameters) -> Outcome:
    """Run the greedy algorithm."""
    outcome = Outcome(_find_set(request, parameters.order))
    if request.log:
        try:
            request.log.add_cost(sequential_cost(request.instance.n, _sum_edge_sizes(request)))
        except PowerTooLarge:
            outcome.notes = ("work and span are unknown: the power of the graph is too large to count",)
    return outcome


def _find_set(request: Request, order: str) -> Array:
    instance = request.instance
    if order == "min_degree":
        return min_degree_set(instance, request.levels)
    if request.power:
        return request.power.greedy_set(vertex_order(request, order))
    if not isinstance(instance, Graph):
        return greedy_set(Edges.of(instance), vertex_order(request, order))
    if is_index_order(request, order):
        return elements(first_set(instance.adjacency))
    free = full_set(instance.n)
    _visit_graph(instance.adjacency, free, np.empty(BATCH, np.uint32), vertex_order(request, order))
    return elements(free)


def _sum_edge_sizes(request: Request) -> int:
    if request.power:
        return int(request.power.count_degrees().sum())
    if isinstance(request.instance, Graph):
        return 2 * request.instance.m
    return len(request.instance.pins.ids)


def greedy_set(edges: Edges, order: Array) -> Array:
    """Return the greedy set of a hypergraph for an order of its vertices, as ascending ids."""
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
def _visit_graph(adjacency: Rows, free: Array, batch: Array, order: Array) -> None:
    """Visit the vertices in order.

    A vertex is free while no neighbour has joined. So those that are free at the end are the set.
    """
    for start in range(0, len(order), BATCH):
        count = 0
        for v in order[start : start + BATCH]:
            # A vertex that is not free is overwritten by the next, which saves an unpredictable branch.
            batch[count] = v
            count += has(free, v)
        visit(adjacency, free, batch[:count], False)


def _needs_no_degrees(parameters: Parameters) -> bool:
    return parameters.order in ("index", "random")


ALGORITHM = Algorithm(
    greedy,
    Parameters,
    is_deterministic=has_fixed_order,
    takes_priority=True,
    searches_power=_needs_no_degrees,
)
