"""Every module of a released `harness` that has since moved or been split, and where its names are now.

Each value lists the modules that hold the old module's names. An entry `old=module:new` is a renamed name.
"""

MOVED_MODULES = {
    "harness.analysis.study": (
        "harness.analysis.results"
        " Study=harness.analysis.results:Results"
        " load_study=harness.analysis.results:load_results"
    ),
}
