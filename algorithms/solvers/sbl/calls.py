"""The algorithms that SBL can call on a sample, behind one signature."""

from typing import NamedTuple

import numpy as np

from algorithms.instances.interop import UnsuitableInstance
from algorithms.live.hypergraph import LiveHypergraph
from algorithms.primitives.jit import Array
from algorithms.recording.columns import BL_MAX_DIMENSION
from algorithms.recording.cost import Cost, cost_of_rounds, sequential_cost
from algorithms.recording.log import hypergraph_widths
from algorithms.solvers.bl.bl import BATCH, Run
from algorithms.solvers.bl.statistics import bl_cost
from algorithms.solvers.custom.functions import Function
from algorithms.solvers.greedy.greedy import greedy_set
from algorithms.solvers.kuw.kuw import take_prefixes
from algorithms.solvers.permutation import join_all_but_the_last
from algorithms.solvers.sbl.own_solver import call_own_solver
from algorithms.solvers.sbl.parameters import Parameters
from algorithms.solvers.sbl.sampling import Sample


class Call(NamedTuple):
    """What became of a sample.

    Attributes:
        blue: The sample's set, as places in the sample. It is None if the call failed.
        rounds: The rounds that the call adds to SBL's depth.
        cost: The call's work and span, if they were asked for.
        event_c: Whether the call took more than `bl_max_rounds`. It is None where that does not apply.
        fallback: Whether KUW stood in for BL. It is None unless BL was asked for.
        cost_is_known: This is false if a user's function did not report its work and span.
    """

    blue: Array | None = None
    rounds: int = 0
    cost: Cost = Cost()
    event_c: bool | None = None
    fallback: bool | None = None
    cost_is_known: bool = True


def solve_sample(
    method: str | Function, sample: Sample, key: int, parameters: Parameters, costed: bool
) -> Call:
    """Solve the sample with `bl`, `kuw`, `permutation`, `greedy` or a user's function.

    `key` is the source of the call's random numbers, and `costed` says whether to count work and span.
    """
    if callable(method):
        return _call_users_function(method, sample, key, parameters)
    if method == "bl":
        return _call_bl(sample, key, parameters, costed)

    edges, count = sample.edges, len(sample.vertices)
    if method == "greedy":
        blue = greedy_set(edges, np.arange(count, dtype=np.uint32))
        return Call(blue, count, sequential_cost(count, len(edges.pins.ids) + sample.singletons))

    decided_in = np.empty(count, np.int64) if costed else None
    if method == "kuw":  # KUW draws its order from the vertices' ids in the whole instance.
        blue, rounds = take_prefixes(edges, sample.vertices, key, decided_in)
    else:
        blue, rounds = join_all_but_the_last(LiveHypergraph(edges, decided_in), key)
    if decided_in is None:
        return Call(blue, rounds)
    widths = hypergraph_widths(edges.pins, decided_in, blue, rounds)
    return Call(blue, rounds, cost_of_rounds(widths[1:]))


def _call_bl(sample: Sample, key: int, parameters: Parameters, costed: bool) -> Call:
    run = _start_bl(sample, key, parameters.boost)
    if run is None:
        return solve_sample("kuw", sample, key, parameters, costed)._replace(fallback=True)

    cost = Cost()
    while costed and run.at.live:
        cost += bl_cost(run.advance(BATCH), parameters.round_limit())
    blue, rounds = run.finish()
    return _hold_to_budget(Call(blue, rounds, cost, event_c=False, fallback=False), parameters)


def _start_bl(sample: Sample, key: int, boost: float) -> Run | None:
    """Set up BL on the sample. Return None if its edges are too large, or overlap in too many ways."""
    if sample.edges.dimension > BL_MAX_DIMENSION:
        return None
    try:
        return Run(sample.edges, key, boost)
    except UnsuitableInstance:
        return None


def _call_users_function(function: Function, sample: Sample, key: int, parameters: Parameters) -> Call:
    blue, rounds, cost = call_own_solver(function, sample, key)
    call = Call(blue, rounds, cost or Cost(), event_c=False, cost_is_known=cost is not None)
    return _hold_to_budget(call, parameters)


def _hold_to_budget(call: Call, parameters: Parameters) -> Call:
    """Note event C if the call took too long. It then fails, unless `on_failure` is `continue`."""
    budget = parameters.bl_max_rounds
    if budget is None or call.rounds <= budget:
        return call
    if parameters.on_failure == "continue":
        return call._replace(event_c=True)
    return call._replace(blue=None, rounds=int(budget), event_c=True)
