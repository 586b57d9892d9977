"""Sampled Beame–Luby (Bercea, Goyal, Harris, Srinivasan 2014), for hypergraphs of any dimension.

The Beame–Luby algorithm (BL) is only quick when the edges are small. A sparse random sample of the vertices
is unlikely to hold a whole large edge, so SBL runs BL on one sample after another. A round fails if its
sample does hold a large edge (event B), or if BL takes too long on it (event C).
"""

import warnings

from algorithms.instances.interop import as_hypergraph
from algorithms.solvers.contract import Algorithm, Outcome, Request
from algorithms.solvers.sbl.attempts import Attempts, Failure
from algorithms.solvers.sbl.parameters import Parameters
from algorithms.solvers.sbl.rehearsal import warm_up
from algorithms.solvers.sbl.sampling import Rest


def sample_and_solve(rest: Rest, run: Attempts, parameters: Parameters) -> None:
    """Colour every live vertex of `rest` blue or red, or raise `Failure`."""
    d = run.plan.d
    small = rest.edges.dimension <= d
    while not small and run.plan.worth_sampling(rest.live):  # at least 1/p² vertices are live
        # 1. Sample each live vertex with probability p. H' is the sample with the edges wholly inside it.
        sample = rest.sample(run.sample_key)
        # 2. If H' has an edge larger than d, fail.
        if sample.edges.dimension > d and parameters.on_failure != "continue":
            raise Failure(sample)
        # 3. Run BL on H'. Its set is blue and joins; the rest of the sample is red and out.
        blue = run.call(run.inner, sample)
        rest.colour(sample, blue)
        # 4. Delete the edges with a red vertex; delete the blue vertices from the others.
        rest.delete(sample)

    # BL takes a small input whole. What sampling leaves goes to KUW, or to the greedy algorithm.
    last = rest.everything()
    method = run.inner if small else parameters.tail
    rest.colour(last, run.call(method, last))


def sbl(request: Request, parameters: Parameters) -> Outcome:
    """Run SBL, and try again after each failure until it succeeds or gives up."""
    run = Attempts(request, parameters)
    while not run.gave_up:
        try:
            sample_and_solve(run.rest, run, parameters)
            break
        except Failure as failure:
            run.recover(failure)  # start over, redraw the sample, or give up
    if run.plan.warning:
        warnings.warn(run.plan.warning, stacklevel=1)
    return run.outcome()


ALGORITHM = Algorithm(
    sbl,
    Parameters,
    as_hypergraph,
    warm_up=warm_up,
    # The paper's own d is not an integer.
    run_columns={"p": float, "d": float, "r": float, "sampled": bool, "premise_held": bool},
    round_columns={
        **dict.fromkeys(("marked", "redraw", "sample_edges", "sample_dimension", "inner_rounds"), int),
        **dict.fromkeys(("event_a", "event_b", "event_c", "sample_fallback"), bool),
        "bound_b": float,
    },
)
