"""Reads what a command line asks for: which study, which grids of jobs, and how they are to be run."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from hydra.types import RunMode
from omegaconf import DictConfig

from harness.config.arguments import Arguments, key_of
from harness.config.errors import BadKeyError
from harness.config.grids import Grid, make_study_grids
from harness.config.hydra_adapter import HydraAdapter
from harness.config.hydra_keys import check_hydra_keys
from harness.config.hydra_values import as_dict, check_interpolated_size, translating_errors
from harness.config.job import ENV_KEY, SWEEP_KEYS, JobConfig
from harness.config.overrides import COMMAND_LINE, Override
from harness.config.study_file import StudyFile, add_study_folder_to_import_path, is_study, read_study_file
from mis_support.errors import InputError

# `-m` sweeps these keys, unless the user has set them.
DEFAULT_SWEEP = {"seed": "range(5)", "threads": "1,2"}


@dataclass(frozen=True)
class SweepRequest:
    """A command line with its study, parsed but not yet expanded into jobs.

    Attributes:
        hydra: The adapter that knows the command line's config folders.
        study: The study, if the command line names one.
        grids: The overrides. There is always at least one grid.
        config: The composed config of the first job. It also has the keys that hold for the whole sweep.
        is_sweep: Whether `-m`, a study or the config asks for a sweep, and not for a single job.
    """

    hydra: HydraAdapter
    study: StudyFile | None
    grids: list[Grid]
    config: DictConfig
    is_sweep: bool

    @property
    def is_search(self) -> bool:
        """Whether a sweeper such as Optuna's chooses the jobs as it goes."""
        return _is_search(self.config)

    @property
    def has_launcher(self) -> bool:
        """Whether a launcher such as joblib's or submitit's is to run the jobs."""
        return _has_launcher(self.config)

    @cached_property
    def varying_keys(self) -> set[str]:
        """The keys whose values can differ from job to job."""
        keys: set[str] = set()
        for grid in self.grids:
            keys.update(override.key for override in grid.overrides if override.is_sweep)
            keys.update(override.key for entry in grid.entries for override in entry.overrides)
        return keys


def read_request(arguments: Arguments, study: StudyFile | None = None) -> SweepRequest:
    """Parse a command line, together with the study that it runs, if there is one.

    The command line can also name its study itself, as `+experiment=NAME`.
    """
    hydra = HydraAdapter(arguments)
    study, command_line = _take_named_study(hydra, arguments.overrides, study)
    add_study_folder_to_import_path(study)
    if study is None:
        grids = [Grid([hydra.parse(text, COMMAND_LINE) for text in command_line])]
    else:
        grids = make_study_grids(study, command_line, hydra)

    with grids[0].locating_errors():
        config = _compose_first_job(hydra, grids[0])
        # A config can have a sweep of its own, which is only known now that the config is composed.
        configs_sweep = _parse_sweeper_params(hydra, config)
        if configs_sweep:
            grids = [replace(grid, shared=[*configs_sweep, *grid.shared]) for grid in grids]
            config = _compose_first_job(hydra, grids[0])

        has_own_sweep = bool(study or configs_sweep or _is_search(config))
        is_sweep = arguments.multirun or has_own_sweep or _has_launcher(config)
        if is_sweep and config.hydra.mode == RunMode.RUN:
            raise InputError("--run and hydra.mode=RUN ask for one job, and this is a sweep: leave them out")
        if arguments.multirun and not has_own_sweep:
            grids = [replace(grids[0], shared=_make_default_sweep(hydra, config))]
        check_hydra_keys(hydra, config, grids[0].overrides)
    return SweepRequest(hydra, study, grids, config, is_sweep or config.hydra.mode == RunMode.MULTIRUN)


def _take_named_study(
    hydra: HydraAdapter, command_line: Sequence[str], study: StudyFile | None
) -> tuple[StudyFile | None, list[str]]:
    """Read the study that a word such as `+experiment=NAME` chooses. Return it with the other words."""
    other_words = []
    for text in command_line:
        path = None
        if text.startswith(("+", "experiment=")):
            name = text.partition("=")[2].strip("'\"")
            path = hydra.find_config(f"{key_of(text)}/{name}", command_line)
        if path is None or not is_study(path):
            other_words.append(text)
        elif study is None:
            study = read_study_file(path)
        else:
            raise InputError(f"{text} is a study, and so is {study.path}: run one at a time")
    return study, other_words


def _compose_first_job(hydra: HydraAdapter, grid: Grid) -> DictConfig:
    for override in grid.overrides:
        is_for_hydra = override.is_for_hydra and not override.key.startswith(ENV_KEY)
        if override.is_sweep and (is_for_hydra or override.key in (*SWEEP_KEYS, "experiment")):
            raise BadKeyError(override.key, f"{override.key} cannot be swept: give it one value")
    config = hydra.compose(grid.first_job())
    values = as_dict(config)
    check_interpolated_size(values)
    for kind in ("launcher", "sweeper"):
        plugin = values["hydra"].get(kind)
        if not isinstance(plugin, dict) or not isinstance(plugin.get("_target_"), str):
            raise InputError(f"no {kind} is chosen: choose one with hydra/{kind}=NAME, or keep the default")
    return config


def _parse_sweeper_params(hydra: HydraAdapter, config: DictConfig) -> list[Override]:
    with translating_errors():
        params = config.hydra.sweeper.get("params") or {}
        texts = [f"{key}={value}" for key, value in params.items()]
    return [hydra.parse(text, "hydra.sweeper.params") for text in texts]


def _make_default_sweep(hydra: HydraAdapter, config: DictConfig) -> list[Override]:
    """Make the overrides that `-m` adds. A key that the user's own config has changed is left alone."""
    values = as_dict(config)
    return [
        hydra.parse(f"{key}={sweep}", "-m")
        for key, sweep in DEFAULT_SWEEP.items()
        if values.get(key) == getattr(JobConfig, key)
    ]


def _is_search(config: DictConfig) -> bool:
    return not config.hydra.sweeper._target_.endswith("BasicSweeper")


def _has_launcher(config: DictConfig) -> bool:
    return not config.hydra.launcher._target_.endswith("BasicLauncher")
