"""Small stores, made in this process so that a test can tamper with a solver."""

from harness.analysis.results import load_results
from harness.analysis.verdicts import judge_claims
from harness.config import JobConfig
from harness.sweep import run_configs
from harness.worker import Runner


def jobs(algo, graph, seeds=5, algo_keys=None, keys=None, **graph_keys):
    return [
        JobConfig(algo, graph, algo_keys or {}, graph_keys, seed=seed, **keys or {}) for seed in range(seeds)
    ]


def stored(folder, configs):
    run_configs(configs, folder, progress=False, command="python -m harness", worker=Runner())
    return folder


def study_of(folder, configs):
    return load_results([stored(folder, configs)])


def claims_of(folder, configs):
    return judge_claims(study_of(folder, configs)).set_index("claim")


def everything(instance, seed):
    """A wrong solver."""
    return range(instance.n)


def crash(instance, seed, text=""):
    raise RuntimeError(text)
