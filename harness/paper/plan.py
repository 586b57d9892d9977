"""Lists the experiments of conf/experiment, their figures, and which of those the paper has by default."""

from functools import partial
from typing import NamedTuple

from harness.figures.builtin import (
    bl,
    controls,
    cost,
    decay,
    events,
    growth,
    luby,
    sbl,
    sizes,
    speedup,
    theorem,
)
from harness.figures.chart import ChartMaker

_FEW = "seed=range(3)"
_SMALL = "graph.n=256,1024,4096"

# Each experiment, with the overrides that make it quick.
EXPERIMENTS = {
    "sbl_binding_edges": [_FEW, "graph.n=4096", "graph.small_edges=1024", "graph.large_edges=64,1024"],
    "sbl_idle_edges": [_FEW, "graph.n=4096,16384"],
    "covered_pairs": ["trials=5", "graph.n=64,128,256"],
    "layer_count": [_FEW, "graph.n=512", "graph.layers=4,8,16"],
    "luby_rounds": ["seed=range(5)"],
    "luby_staircase": [_FEW, "graph.layers=3,6"],
    "broken_luby": ["seed=range(10)", "graph.n=1024"],
    "bl_sunflowers": [_FEW, "graph.n=4096", "graph.petals=64"],
    "graph_growth": [_FEW, _SMALL],
    "cube_growth": [_FEW, "graph.dim=8,10,12"],
    "graph_work": [_FEW, _SMALL, "graph=erdos_renyi"],
    "bl_inside": [_FEW, "graph.n=256"],
    "bl_lemmas": [_FEW, "graph.n=64", "graph.dimension=4"],
    "bl_dimension": [_FEW, "graph.n=256", "graph.dimension=2,4,6"],
    "bl_boost": [_FEW, "graph.n=1024", "graph.dimension=3", "algo.boost=1,4,16"],
    "sbl_alpha": [_FEW, "graph.n=4096", "algo.alpha=0.15,0.25,0.35"],
    "sbl_beta": [_FEW, "graph.n=4096", "graph.beta=0.3,0.5,0.7"],
    "sbl_literal": [_FEW, "graph.n=16384", "graph.m=3,16384"],
    "sbl_map": [_FEW, "shape=pairs", "graph.n=4096,16384"],
    "sbl_map_random": [_FEW, "method=KUW,SBL", "graph.n=1024,4096"],
    "sbl_shape": [_FEW, "graph.n=4096", "graph.small_edges=64,4096"],
    "sbl_p": [_FEW, "method=SBL,KUW", "graph.n=4096"],
    "sbl_d": [_FEW, "method=SBL", "graph.n=1024", "algo.p=0.125", "algo.d=4,8,12"],
    "sbl_boost": [_FEW, "method=SBL", "graph=hyper_mixed", "graph.n=4096", "algo.boost=1,8,64"],
    "brent": [_FEW, "case=hyper_mixed", "graph.n=4096"],
    "event_a": ["trials=30", "algo.alpha=0.1,0.2,0.3"],
    "event_b": ["seed=range(5)", "trials=1", "algo.alpha=0.2", "algo.d=2,3,4,6"],
    "event_c": ["seed=range(5)", "trials=1", "algo.alpha=0.2", "algo.bl_max_rounds=4,16,64"],
    "graph_families": [_FEW, _SMALL, "graph=erdos_renyi,cycle"],
    "structured_families": [_FEW, _SMALL, "graph=hyper_sunflower"],
    "family_cube": ["seed=0", "trials=3", "graph.dim=6,8,10"],
    "family_complete": ["trials=3", "graph.n=8,16,32"],
    "family_progressions": ["trials=3", "graph.n=32,64,128"],
    "permutation_progressions": ["trials=10", "graph.n=32,64,128,256"],
    "family_bounded_dim": [_SMALL],
    "family_random": [_FEW, _SMALL],
    "family_bounded_edges": [_FEW, _SMALL],
    "family_layers": [_FEW, "graph.n=64,128,256"],
    "controls": [_FEW, "trials=2", "case=progressions,progressions_controls", "graph.n=64,256"],
    "layers": [_FEW, "graph.n=64,256"],
    "sizes_greedy": ["seed=range(5)", "graph.n=16384"],
    "sizes_others": ["seed=range(5)", "graph.n=16384", "algo=kuw,luby"],
    "speedup_graphs": [_FEW, "graph.n=262144", "algo=luby,luby_priority"],
    "speedup_hypergraphs": [_FEW, "graph=hyper_random", "graph.n=32768", "algo=permutation,sbl"],
}
# These run afresh each time, on as many threads as the machine has cores.
TIMED = ("speedup_graphs", "speedup_hypergraphs")
# This experiment has a planted mistake. Its verdicts are kept apart, and one of them must be "violated".
BROKEN = "broken_luby"

# The default paper has these figures, which docs/findings.md uses, and runs only their experiments.
DEFAULT_FIGURES = (
    "live_edges",
    "luby_on_staircases",
    "broken_luby",
    "permutation_on_covered_pairs",
    "permutation_on_layers",
    "permutation_by_layer_count",
    "sbl_with_idle_edges",
    "sbl_with_binding_edges",
    "sbl_without_binding_edges",
    "blocked_by_large_edges",
    "sbl_event_b",
    "bl_delta_on_sunflowers",
    "bl_potential_on_sunflowers",
)


class PaperFigure(NamedTuple):
    """A figure, the experiments that it is drawn from, and its file name if that is not the function's."""

    draw: ChartMaker
    experiments: tuple[str, ...]
    name: str | None = None


_GRAPH_ALGORITHMS = ("graph_growth", "cube_growth")
_ON_GRAPHS = ("graph_families", "family_cube")
_ON_RANDOM = ("family_random", "family_bounded_edges", "family_bounded_dim")
_ON_PROGRESSIONS = ("family_progressions", "permutation_progressions")
_ON_STRUCTURED = ("structured_families", "family_complete", *_ON_PROGRESSIONS, "family_layers")
# The table of growth laws covers those of these experiments that were run.
AGAINST_N = (*_GRAPH_ALGORITHMS, *_ON_GRAPHS, *_ON_RANDOM, *_ON_STRUCTURED, "layers", "covered_pairs")

# These figures come on top of the experiments' own `plots`.
FIGURES = (
    PaperFigure(decay.live_edges, ("luby_rounds",)),
    PaperFigure(decay.live_vertices, ("luby_rounds",)),
    PaperFigure(luby.luby_good, ("luby_rounds",)),
    PaperFigure(luby.luby_claims, ("luby_rounds",)),
    PaperFigure(luby.luby_on_staircases, ("luby_staircase",)),
    PaperFigure(growth.rounds_against_n, _GRAPH_ALGORITHMS, "rounds_of_graph_algorithms"),
    PaperFigure(growth.work, ("graph_work",)),
    PaperFigure(growth.rounds_against_n, _ON_GRAPHS, "rounds_on_graph_families"),
    PaperFigure(growth.rounds_against_n, _ON_RANDOM + _ON_STRUCTURED, "rounds_on_hypergraph_families"),
    PaperFigure(controls.against_controls, ("controls",)),
    PaperFigure(bl.bl_degrees, ("bl_inside",)),
    PaperFigure(bl.bl_migration, ("bl_inside",)),
    PaperFigure(bl.bl_potential, ("bl_inside",)),
    PaperFigure(bl.bl_potential, ("bl_sunflowers",), "bl_potential_on_sunflowers"),
    PaperFigure(bl.bl_marked_sets, ("bl_lemmas",)),
    PaperFigure(sbl.sbl_sampling, ("sbl_alpha",)),
    PaperFigure(events.sbl_event_a, ("event_a",)),
    PaperFigure(events.sbl_event_b, ("event_b",)),
    PaperFigure(events.sbl_event_c, ("event_c",)),
    PaperFigure(sbl.sbl_depth, (*_ON_RANDOM, "sbl_alpha", "sbl_beta")),
    PaperFigure(cost.sbl_over_kuw, ("sbl_map",)),
    PaperFigure(cost.sbl_over_kuw, ("sbl_map_random",), "sbl_over_kuw_on_hyper_random"),
    PaperFigure(partial(cost.sbl_over_kuw, key="graph.small_edges"), ("sbl_shape",), "sbl_over_kuw_by_shape"),
    PaperFigure(cost.brent, ("brent",)),
    PaperFigure(theorem.sbl_theorem, ("sbl_literal",)),
    PaperFigure(sizes.set_sizes, ("sizes_greedy", "sizes_others")),
    PaperFigure(speedup.speedup, TIMED),
)
