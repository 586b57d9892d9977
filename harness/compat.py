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
