"""Compiles the later half of SBL's kernels on a second core, while the first generates the instance."""

import numpy as np

from algorithms.primitives.jit import compile_ahead
from algorithms.primitives.parallel import CORES
from algorithms.recording.departures import count_hyperedges, count_vertices
from algorithms.recording.edge_sizes import follow_edge_sizes
from algorithms.solvers.bl import bl
from algorithms.solvers.kuw.kuw import take_prefixes
from algorithms.solvers.sbl.parameters import Parameters


def rehearse() -> None:
    """Call the kernels that a run needs from its first sample on: BL's, KUW's and those of the statistics."""
    bl.rehearse()
    edges = bl.make_one_edge()
    decided_in = np.empty(edges.n, np.int64)
    members, rounds = take_prefixes(edges, np.arange(edges.n, dtype=np.uint32), 0, decided_in)
    vertices = count_vertices(decided_in, members, rounds + 1)
    count_hyperedges(edges.pins, vertices)
    follow_edge_sizes(edges.pins, vertices, edges.dimension)


def warm_up(parameters: Parameters) -> None:
    """Start compiling, unless the kernels are in the cache. The run waits for it at its first call of BL."""
    if CORES > 1 and parameters.inner == "bl":
        compile_ahead(rehearse, package="algorithms.solvers.bl")
