"""Lets a user's own function solve SBL's samples, as in `inner=my_module.my_solver`."""

from typing import NamedTuple

import numpy as np

from algorithms.instances.graphs import Hypergraph
from algorithms.instances.witnesses import find_witness
from algorithms.primitives.jit import Array
from algorithms.primitives.parallel import finish, team, using_numba_threads
from algorithms.recording.cost import Cost
from algorithms.solvers.custom.functions import Function, read_answer, read_count
from algorithms.solvers.sbl.sampling import Sample
from mis_support.errors import InputError


class OwnAnswer(NamedTuple):
    """The verified answer of a user's function for one sample."""

    blue: Array  # This is its set, as places in the sample.
    rounds: int
    cost: Cost | None  # This is None if the function did not report its work and span.


def call_own_solver(function: Function, sample: Sample, key: int) -> OwnAnswer:
    """Give the sample to the user's function as a hypergraph, and verify the answer."""
    if len(sample.vertices) == 0:
        return OwnAnswer(np.empty(0, np.int64), 0, Cost())

    # Our threads may be looking ahead at the next sample, and the function may need them for its own work.
    finish(team(1))
    hypergraph = _build_hypergraph(sample)
    with using_numba_threads():
        returned = function(hypergraph, key % 2**32)
    answer = read_answer(returned, hypergraph.n, "the inner solver")
    _verify(hypergraph, answer.in_set)

    if answer.inner_rounds is not None:
        rounds = answer.inner_rounds
    elif answer.rounds is not None:
        rounds = answer.rounds
    else:  # A function without rounds counts as sequential, as a greedy tail does.
        rounds = hypergraph.n
    work, span = read_count(returned, "work"), read_count(returned, "span")
    cost = None if work is None or span is None else Cost(work, span)
    return OwnAnswer(np.flatnonzero(answer.in_set), rounds, cost)


def _build_hypergraph(sample: Sample) -> Hypergraph:
    """Build H' with its one-vertex edges. Its labels are the vertices' ids in the whole instance."""
    offsets, pins = sample.edges.pins
    singletons = sample.edges.excluded
    offsets = np.concatenate([offsets, len(pins) + np.arange(1, len(singletons) + 1)])
    pins = np.concatenate([pins, singletons])
    return Hypergraph(len(sample.vertices), offsets, pins, labels=sample.vertices.copy())


def _verify(hypergraph: Hypergraph, in_set: Array) -> None:
    witness = find_witness(hypergraph, in_set)
    if witness is None:
        return
    if witness.edge is None:
        fault = f"not maximal: the sample's vertex {witness.vertex} can be added"
    else:
        fault = f"not independent: it holds the sample's whole edge {{{', '.join(map(str, witness.edge))}}}"
    raise InputError(f"the inner solver's set for a sample of {hypergraph.n:,} vertices is {fault}")
