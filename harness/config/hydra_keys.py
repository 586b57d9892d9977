"""Checks Hydra's own keys. Each one either has its effect, or is refused with advice on what to use."""

from collections.abc import Sequence

from omegaconf import DictConfig

from harness.config.arguments import OUT_KEYS
from harness.config.errors import BadKeyError
from harness.config.hydra_adapter import HydraAdapter
from harness.config.hydra_values import as_dict
from harness.config.job import ENV_KEY, flatten
from harness.config.overrides import Override

# These keys, and those under them, have the effect that a user of Hydra expects.
WORKING = (
    *OUT_KEYS,
    ENV_KEY,
    "hydra.job.env_copy",
    "hydra.job.name",
    "hydra.job.config",
    "hydra.mode",
    "hydra.searchpath",
    "hydra.sweeper.params",
)
# Hydra fills these in as it composes or launches.
FILLED_IN = (
    "hydra.runtime",
    "hydra.overrides",
    *(f"hydra.job.{name}" for name in ("id", "num", "config_name", "override_dirname")),
)
_LOGGING = "the harness logs nothing, so print from your own code, or set up logging there"
_TASKS = "every task would make the same runs, so leave it at 1 and use threads"
_PROCESSES = "Hydra's joblib launcher always uses processes, so leave it out"
# The advice for a key that would have no effect. The first name that the key lies under counts.
ADVICE = {
    "hydra.launcher.nodes": _TASKS,
    "hydra.launcher.tasks_per_node": _TASKS,
    **dict.fromkeys(
        ("hydra.launcher.backend", "hydra.launcher.prefer", "hydra.launcher.require"), _PROCESSES
    ),
    "hydra.launcher": "first choose hydra/launcher=parallel or hydra/launcher=slurm",
    "hydra.sweeper.max_batch_size": "use jobs_per_task, or the launcher's n_jobs or array_parallelism",
    "hydra.sweeper": "first choose hydra/sweeper=hardest",
    "hydra.sweep.subdir": "all jobs write one store, so use out, and tell them apart by its columns",
    "hydra.job.chdir": "jobs run in the working directory and write one store, so use out",
    "hydra.output_subdir": "each row has its job in the columns config and command, and --cfg job shows it",
    "hydra.callbacks": "call harness.study.run_study or harness.sweep.run_configs, with your code around it",
    **dict.fromkeys(("hydra.verbose", "hydra.job_logging", "hydra.hydra_logging"), _LOGGING),
    **dict.fromkeys(("hydra.help", "hydra.hydra_help"), "use --help"),
    **dict.fromkeys(FILLED_IN, "Hydra fills it in, so leave it out"),
    "hydra": "--cfg hydra shows Hydra's keys",
}
# These values are accepted, because they ask for what the harness does anyway.
HARMLESS = {
    "hydra.job.chdir": False,
    "hydra.launcher.nodes": 1,
    "hydra.launcher.tasks_per_node": 1,
    "hydra.launcher.backend": "loky",
    "hydra.launcher.prefer": "processes",
    **{f"hydra.{log}_logging.disable_existing_loggers": True for log in ("job", "hydra")},
    **{f"hydra.{log}_logging.root.level": "ERROR" for log in ("job", "hydra")},
}


def check_hydra_keys(hydra: HydraAdapter, config: DictConfig, overrides: Sequence[Override]) -> None:
    """Raise `InputError` for a key of Hydra's that would do nothing, whether it is typed or in a config."""
    typed_keys = [override.key for override in overrides if override.key.startswith("hydra")]
    if not typed_keys and not hydra.arguments.config_dir:
        return

    values = flatten(as_dict(config.hydra), "hydra.")
    defaults = flatten(as_dict(hydra.compose_defaults().hydra), "hydra.")
    changed_keys = [
        key for key, value in values.items() if value not in (defaults.get(key), HARMLESS.get(key), None)
    ]
    suspects = [key for key in typed_keys if _lies_under(key, FILLED_IN)]
    suspects += [key for key in changed_keys if not _lies_under(key, (*FILLED_IN, *WORKING))]

    for key in suspects:
        name = next(name for name in ADVICE if _lies_under(key, [name]))
        # If the user has chosen a launcher or a sweeper, that plug-in takes its own keys.
        belongs_to_a_plugin = f"{name}._target_" in changed_keys
        if not belongs_to_a_plugin:
            is_broad_name = name in ("hydra", "hydra.launcher", "hydra.sweeper", *FILLED_IN)
            shown = key if is_broad_name else name
            raise BadKeyError(shown, f"{shown} would have no effect here: {ADVICE[name]}")


def _lies_under(key: str, names: Sequence[str]) -> bool:
    """Tell whether the key is one of these names, or is nested in one."""
    return any(f"{key}.".startswith(f"{name}.") for name in names)
