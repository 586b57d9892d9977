"""Names of the first release that today's modules lack, or that now take other arguments.

Only the old module paths in paths.py lead here. A solver that a user modelled on that release's `ghaffari.py`
or `permutation.py` needs these names.
"""

from collections.abc import Iterator

from algorithms.instances.graphs import Graph, Hypergraph
from algorithms.live import graph, hypergraph
from algorithms.live.edges import Edges
from algorithms.primitives.jit import kernel
from algorithms.primitives.parallel import Team
from algorithms.solvers.contract import Job, Outcome

round_kernel = kernel
graph_from_networkx = Graph.from_networkx
graph_from_scipy = Graph.from_scipy
hypergraph_from_scipy = Hypergraph.from_scipy


class _KeepsJob:
    """In that release, a live graph kept its job, took its key from it, and made the outcome itself."""

    job: Job

    def rounds(self, key: int | None = None) -> Iterator[tuple[Team, int]]:
        if key is None:
            key = self.job.key
        return super().rounds(key)  # type: ignore[misc, no-any-return]

    def outcome(self) -> Outcome:
        return Outcome(*self.finish())  # type: ignore[attr-defined]


class LiveGraph(_KeepsJob, graph.LiveGraph):
    def __init__(self, job: Job, *, marks: bool) -> None:
        super().__init__(job.instance, job.log, marks=marks)
        self.job = job


class LiveHypergraph(_KeepsJob, hypergraph.LiveHypergraph):
    def __init__(self, job: Job) -> None:
        super().__init__(Edges.of(job.instance), job.decided_in)
        self.job = job
