"""Keeps the module paths of release 0.1.0 importable, for programs and for pickles that name them."""


def _moved(old: str, new: str, names: str) -> dict[str, str]:
    return {f"{old}.{name}": f"{new}.{name}" for name in names.split()}


def _under(package: str, table: dict[str, str]) -> dict[str, str]:
    return {f"{package}.{old}": " ".join(f"{package}.{n}" for n in new.split()) for old, new in table.items()}


# Each old module, and the modules that now hold its names. The first that has a name counts.
RELEASED_PATHS = _under(
    "algorithms",
    {
        **dict.fromkeys(("core", "engine"), ""),
        **_moved("core", "primitives", "checks grouping machine random rows scan targets"),
        **_moved("core", "instances", "adjacency_text canonical labels"),
        "core.instances": "instances.graphs",
        "core.interop": "instances.interop instances.foreign released.names",
        "core.jit": "primitives.jit released.names",
        "core.parallel": "primitives.parallel primitives.parallel.teams",
        **_moved("engine", "primitives", "bits lanes"),
        **_moved("engine", "recording", "columns graph_statistics log"),
        **_moved("engine", "live", "compress marking"),
        **_moved("engine", "solvers.bl", "degrees records shared_sets small_hypergraph"),
        "engine.bl_detail": "solvers.bl.detail",
        "engine.bl_statistics": "solvers.bl.statistics",
        "engine.contract": "solvers.contract instances.interop",
        "engine.hyper": "live.edges",
        "engine.index_order": "solvers.greedy.index_order",
        "engine.limits": "recording.columns",
        "engine.live_graph": "released.names live.graph",
        "engine.live_hypergraph": "released.names live.hypergraph",
        "engine.orders": "solvers.orders",
        "engine.sampling": "solvers.sbl.sampling",
        "engine.sbl_parameters": "solvers.sbl.parameters",
        "engine.sbl_run": "solvers.sbl.attempts",
        "engine.sbl_statistics": "solvers.sbl.statistics",
        **{name: f"solvers.{name}.{name}" for name in ("bl", "custom", "greedy", "kuw", "sbl")},
        **{name: f"solvers.{name}" for name in ("ghaffari", "greedy_parallel", "luby", "luby_priority")},
        **{name: f"solvers.{name}" for name in ("peers", "permutation")},
        **_moved("peers", "solvers.peers", "adapter external networkit networkx pyamg"),
    },
)
