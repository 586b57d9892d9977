"""Every module of a released `harness` that has since moved or been split, and where its names are now.

Each value lists the modules that hold the old module's names. An entry `old=module:new` is a renamed name.
"""

MOVED_MODULES = {
    "harness.commands.study": "harness.commands.run_study",
    "harness.config.loading": (
        "harness.config.hydra_adapter harness.config.hydra_values"
        " Loader=harness.config.hydra_adapter:HydraAdapter"
    ),
    "harness.config.settings": (
        "harness.config.sweep_options Settings=harness.config.sweep_options:SweepOptions"
    ),
    "harness.benchmark.plan": "harness.benchmark.suites Source=harness.benchmark.suites:Recipe",
    "harness.figures.bl": "harness.figures.builtin.bl",
    "harness.figures.catalog": "harness.figures.builtin.catalog",
    "harness.figures.controls": "harness.figures.builtin.controls",
    "harness.figures.cost": "harness.figures.builtin.cost",
    "harness.figures.decay": "harness.figures.builtin.decay",
    "harness.figures.events": "harness.figures.builtin.events",
    "harness.figures.growth": "harness.figures.builtin.growth",
    "harness.figures.luby": "harness.figures.builtin.luby",
    "harness.figures.sbl": "harness.figures.builtin.sbl",
    "harness.figures.sizes": "harness.figures.builtin.sizes",
    "harness.figures.speedup": "harness.figures.builtin.speedup",
    "harness.figures.theorem": "harness.figures.builtin.theorem",
    "harness.figures.lemmas": "harness.figures.builtin.bl",
    "harness.worker.messages": "harness.worker.protocol Job=harness.worker.protocol:PlannedJob",
    "harness.worker.sources": "harness.worker.code",
    "harness.analysis.claims": "harness.theory.contract CLAIMS=harness.analysis.released:CLAIMS",
    "harness.analysis.claims.bl": "harness.theory.bl",
    "harness.analysis.claims.claim": (
        "harness.theory.contract"
        " unless=harness.theory.contract:require"
        " frequency=harness.theory.contract:count_event"
    ),
    "harness.analysis.claims.luby": "harness.theory.luby",
    "harness.analysis.claims.sbl": "harness.theory.sbl",
    "harness.analysis.study": (
        "harness.analysis.results"
        " Study=harness.analysis.results:Results"
        " load_study=harness.analysis.results:load_results"
    ),
}
