"""Every use of Hydra's internals: its parser, its loader of configs, and its plug-ins.

Hydra's public interface runs a whole program, and composes every job from scratch. We need its parts instead.
No other module imports them, so this is the one file to read when Hydra changes.
"""

import os
import re
import sys
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache, lru_cache
from importlib.resources import files
from pathlib import Path
from typing import Any

from hydra import version
from hydra._internal.callbacks import Callbacks
from hydra._internal.config_loader_impl import ConfigLoaderImpl
from hydra._internal.config_repository import ConfigRepository
from hydra._internal.grammar import grammar_functions
from hydra._internal.hydra import Hydra
from hydra._internal.utils import create_config_search_path
from hydra.core.config_search_path import SearchPathQuery
from hydra.core.hydra_config import HydraConfig
from hydra.core.override_parser import types as grammar
from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.overrides_visitor import HydraOverrideVisitor
from hydra.core.plugins import Plugins
from hydra.errors import ConfigCompositionException, HydraException
from hydra.plugins.config_source import ConfigResult, ConfigSource
from hydra.plugins.launcher import Launcher
from hydra.plugins.sweeper import Sweeper
from hydra.types import HydraContext, RunMode
from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import ConfigAttributeError, ConfigKeyError, OmegaConfBaseException

from harness import CONF_DIR
from harness.config.arguments import Arguments, key_of
from harness.config.errors import BadKeyError, UnknownKeyError, locating_errors_in
from harness.config.hydra_values import first_line, translating_errors
from harness.config.job import ENV_KEY, GROUPS, JOB_KEYS, SWEEP_KEYS
from harness.config.limits import check_depth, check_sweep_size, measure_override_depth
from harness.config.overrides import Assignment, Interval, NumberRange, Override
from harness.config.study_file import StudyFile, is_study, read_study_file
from harness.config.yaml_files import check_yaml, read_limited_bytes, translating_yaml_errors
from mis_support.errors import InputError, suggest_names

SEARCH_PATH_KEY = "hydra.searchpath"
KEPT_COMPOSITIONS = 32  # A composed config is large, so only the latest are kept.
SHOWN_CHARACTERS = 200  # An error repeats at most this much of an override.


class HydraAdapter:
    """Parses overrides, and composes configs from conf/ and from the folders that the command line adds."""

    def __init__(self, arguments: Arguments) -> None:
        version.setbase("1.3")
        search_path = create_config_search_path(str(CONF_DIR))
        if arguments.config_dir:
            if not os.path.isdir(arguments.config_dir):
                raise InputError(f"--config-dir {arguments.config_dir} is not a folder")
            folder = f"file://{os.path.abspath(arguments.config_dir)}"
            search_path.prepend("command-line", folder, SearchPathQuery(provider="schema"))

        self.arguments = arguments
        self._loader = ConfigLoaderImpl(search_path)
        self._loader.repository = _Repository(search_path)
        self._hydra = Hydra("harness", self._loader)
        self._parser = _create_parser()
        self._noted_files: set[Path] = set()
        self.compose = lru_cache(KEPT_COMPOSITIONS)(self._compose)
        self._find_sources = cache(self._search_for_sources)

    def parse(self, text: str, origin: str) -> Override:
        """Parse one `KEY=VALUE`, which was written at `origin`."""
        shown = text if len(text) <= SHOWN_CHARACTERS else f"{text[:SHOWN_CHARACTERS]}…"
        try:
            check_depth(measure_override_depth(text))
            parsed = self._parser.parse_override(_add_implied_prefix(text))
            parsed.config_loader = self._loader  # A `glob` lists the choices of a group with it.
            values = _convert_values(parsed)
        except (HydraException, ValueError) as error:
            raise InputError(f"cannot read {shown!r}: {_explain_parse_error(error, shown)}") from None
        key, left_side = parsed.key_or_group, parsed.get_key_element()
        return Override(text, origin, key, left_side, values, parsed.is_sweep_override())

    def find_config(self, name: str, lines: Sequence[str]) -> Path | None:
        """Find the file that Hydra reads for a config, such as `algo/kuw`, on a command line of these lines.

        If that file hides a different one of the same name, the user gets a note.
        """
        search_path_lines = tuple(line for line in lines if key_of(line) == SEARCH_PATH_KEY)
        paths = _find_files(self._find_sources(search_path_lines), name)
        if not paths:
            return None
        for hidden in paths[1:]:
            if hidden not in self._noted_files and hidden.read_bytes() != paths[0].read_bytes():
                print(f"note: {hidden} is not read, since {paths[0]} comes first: rename it", file=sys.stderr)
            self._noted_files.add(hidden)
        return paths[0]

    def _search_for_sources(self, search_path_lines: tuple[str, ...]) -> list[ConfigSource]:
        """List the folders and packages in which Hydra looks for configs."""
        # Hydra only warns of a folder that is missing. We refuse it below.
        with _translating_loader_errors(), warnings.catch_warnings(action="ignore"):
            _, repository = self._loader._parse_overrides_and_create_caching_repo(
                self.arguments.config_name, list(search_path_lines)
            )
        sources = repository.get_sources()
        for source in sources:
            if not source.available():
                message = f"{SEARCH_PATH_KEY}: {source.path} is no folder or package of configs"
                raise BadKeyError(SEARCH_PATH_KEY, message)
        return sources

    def _compose(self, assignments: tuple[Assignment, ...]) -> DictConfig:
        """Put these values over the defaults. This takes about a tenth of a second."""
        name = self.arguments.config_name
        lines = [assignment.line for assignment in assignments]
        primary_file = self.find_config(name, lines)
        if primary_file is None:
            raise InputError(f"--config-name {name}: no such config; add its folder with --config-dir")
        if is_study(primary_file):
            raise InputError(f"--config-name {name} is a study: use python -m harness study {primary_file}")
        for assignment in assignments:
            self._check_assignment(assignment, lines)

        with _translating_loader_errors():
            try:
                config = self._loader.load_configuration(name, lines, RunMode.RUN)
            except ConfigCompositionException as error:
                unknown_key = _find_unknown_key(error, assignments)
                if unknown_key is None:
                    raise
                raise UnknownKeyError(unknown_key) from None
            except KeyError as error:
                key = "hydra.job.env_copy"
                raise BadKeyError(key, f"{key}: the variable {error} is not set") from None
        if name != "config" and not {*GROUPS, "out"} <= config.keys():
            raise InputError(
                f"{primary_file} lacks the harness's keys: begin it with defaults: [config, _self_]"
            )
        return config

    def _check_assignment(self, assignment: Assignment, lines: list[str]) -> None:
        """Catch the mistakes for which Hydra has no helpful message."""
        key, value = assignment.key, assignment.value
        top_key, dot, _ = key.partition(".")
        if dot and top_key in (*JOB_KEYS, *SWEEP_KEYS):
            raise UnknownKeyError(key)

        chooses_file = key in (*GROUPS, "experiment") and not assignment.is_deletion
        if chooses_file and not isinstance(value, list) and not self.find_config(f"{key}/{value}", lines):
            choices = self._list_choices(key, str(value), lines)
            raise BadKeyError(key, f"{key}={value!r} is not allowed: {suggest_names(value, choices)}")

    def _list_choices(self, group: str, given: str, lines: list[str]) -> list[str]:
        """List the choices of a group. If the given name lies in a subfolder, list those of that folder."""
        folder, slash, _ = given.rpartition("/")
        in_folder = self._loader.get_group_options(
            f"{group}/{folder}", config_name=self.arguments.config_name, overrides=lines
        )
        if in_folder:
            return [f"{folder}{slash}{choice}" for choice in in_folder]
        return self._loader.get_group_options(group)

    def compose_defaults(self) -> DictConfig:
        """Compose the project's config with nothing changed."""
        return self._loader.load_configuration("config", [], RunMode.RUN)

    def show(self, assignments: Sequence[Assignment]) -> None:
        """Print what `--cfg` or `--info` asks for."""
        flags = self.arguments
        lines = [assignment.line for assignment in assignments]
        with translating_errors():
            if flags.cfg:
                self._hydra.show_cfg(flags.config_name, lines, flags.cfg, flags.package, flags.resolve)
            else:
                self._hydra.show_info(str(flags.info), flags.config_name, lines)

    def create_launcher(self, task: Callable[[DictConfig], Any], config: DictConfig) -> Launcher:
        """Set up the launcher that `config` chooses. It calls `task` for each thing that it launches."""
        context = HydraContext(self._loader, Callbacks())
        with translating_errors():
            return Plugins.instance().instantiate_launcher(context, task, config)

    def create_sweeper(self, task: Callable[[DictConfig], Any], config: DictConfig) -> Sweeper:
        """Set up the sweeper that `config` chooses. It calls `task` for each point that it tries."""
        context = HydraContext(self._loader, Callbacks())
        with translating_errors():
            return Plugins.instance().instantiate_sweeper(
                hydra_context=context, task_function=task, config=config
            )


@contextmanager
def resolving(config: DictConfig) -> Iterator[None]:
    """Let interpolations such as `${hydra:runtime.cwd}` read from this config, and translate their errors."""
    holder = HydraConfig.instance()
    before = holder.cfg
    holder.cfg = config  # type: ignore[assignment]
    try:
        with translating_errors():
            yield
    finally:
        holder.cfg = before


# Parsing


def _add_implied_prefix(text: str) -> str:
    """Add the `+` or `++` that Hydra needs for a key that the config may not have yet."""
    if text.startswith("experiment="):
        return f"+{text}"
    # The algorithm or family checks its own keys later, and can then say which ones it has.
    if key_of(text).startswith(("algo.", "graph.", f"{ENV_KEY}.")) and not text.startswith("~"):
        return f"++{text.lstrip('+')}"
    return text


def _explain_parse_error(error: Exception, text: str) -> str:
    if not isinstance(error, HydraException):
        return first_line(error)
    cause = error.__cause__
    if isinstance(cause, ValueError | TypeError | ArithmeticError | HydraException):
        return first_line(cause)  # A function such as `range` refused its arguments.
    key, _, value = text.partition("=")
    if re.fullmatch(r"[+~\w./]+", key, re.ASCII) and value and not re.search("['\"]", value):
        return f"if the value is text, put it in quotes, as \"{key}='{value}'\""
    return "use KEY=VALUE, and put text with unusual characters in quotes, as \"KEY='VALUE'\""


def _convert_values(parsed: grammar.Override) -> list[Any] | NumberRange | Interval:
    value = parsed.value()
    if isinstance(value, grammar.RangeSweep):
        return _convert_range(value)
    if isinstance(value, grammar.IntervalSweep):
        if value.start is None or value.end is None or not abs(value.end - value.start) < float("inf"):
            raise InputError("an interval needs finite numbers")
        return Interval(value.start, value.end)
    if parsed.is_sweep_override():
        return [_convert_element(element) for element in parsed.sweep_iterator()]
    return [_convert_element(value)]


def _convert_range(sweep: grammar.RangeSweep) -> NumberRange:
    return NumberRange(sweep.start or 0, sweep.stop or 0, sweep.step, sweep.shuffle)


def _convert_element(element: Any) -> Any:
    if isinstance(element, grammar.Sweep | grammar.Glob):
        raise InputError("a sweep such as range(…) must be the whole value, and not one item of it")
    if isinstance(element, grammar.QuotedString):
        return element.text
    if isinstance(element, list):
        return [_convert_element(item) for item in element]
    if isinstance(element, dict):
        return {key: _convert_element(item) for key, item in element.items()}
    return element


def _create_parser() -> OverridesParser:
    """Create Hydra's parser, with two of its faults mended."""
    parser = OverridesParser.create()
    parser.functions.functions["sort"] = _sort
    if not __debug__:
        _mend_optimized_parser()
    return parser


def _sort(*arguments: Any, **named: Any) -> Any:
    """Stand in for Hydra's `sort`, which changes the numbers of a range when it turns that range around."""

    def list_if_range(argument: Any) -> Any:
        if not isinstance(argument, grammar.RangeSweep):
            return argument
        numbers = _convert_range(argument)
        check_sweep_size(jobs=numbers.count, runs=0)
        return grammar.ChoiceSweep(list=list(numbers))

    listed_named = {name: list_if_range(argument) for name, argument in named.items()}
    return grammar_functions.sort(*map(list_if_range, arguments), **listed_named)


def _mend_optimized_parser() -> None:
    """Let Hydra read `range(3)` and `{a: 1}` under `python -O`, which removes all `assert` statements.

    Hydra steps over the `(` and the `:` inside an `assert`. Without it, Hydra takes them for values and
    crashes. So we drop that token first. The class itself is changed, because Hydra's loader and its
    plug-ins make parsers of their own. A parser that already reads its example is left alone.
    """

    def drop_second_token(visit: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
        def visit_without_token(visitor: Any, node: Any) -> Any:
            del node.children[1]
            return visit(visitor, node)

        return visit_without_token

    for method, example in (("visitFunction", "a=range(3)"), ("visitDictKeyValuePair", "a={b:1}")):
        try:
            OverridesParser.create().parse_override(example)
        except AttributeError:
            setattr(HydraOverrideVisitor, method, drop_second_token(getattr(HydraOverrideVisitor, method)))


# Loading


@contextmanager
def _translating_loader_errors() -> Iterator[None]:
    """Translate errors as usual, and also the bare `ValueError` that a bad `defaults` list causes."""
    with translating_errors():
        try:
            yield
        except (InputError, OmegaConfBaseException):
            raise
        except ValueError as error:
            raise InputError(first_line(error)) from None


def _find_unknown_key(error: ConfigCompositionException, assignments: Sequence[Assignment]) -> str | None:
    """Find the key that made composing fail, if the reason is that the config has no such key."""
    cause = error.__cause__
    if not isinstance(cause, ConfigAttributeError | ConfigKeyError):
        return None
    for assignment in assignments:
        if f"{assignment.key}.".startswith(f"{cause.full_key}."):
            return assignment.key
    return None


def _find_files(sources: Sequence[ConfigSource], name: str) -> list[Path]:
    """List the files of a config in the order of the search path. Hydra reads the first."""
    paths = []
    for source in sources:
        if source.scheme() not in ("file", "pkg") or not source.is_config(name):
            continue
        folder = source.path if source.scheme() == "file" else str(files(source.path.replace("/", ".")))
        paths.append(Path(folder, f"{name.removesuffix('.yaml')}.yaml"))
    return paths


class _Repository(ConfigRepository):
    """Hydra's reader of config files, extended by our limits and by study files."""

    def load_config(self, config_path: str) -> ConfigResult | None:
        paths = _find_files(self.sources, config_path)
        if not paths:  # The config is one that Hydra or a plug-in defines in Python.
            return super().load_config(config_path)
        if not config_path.startswith("hydra/") and is_study(paths[0]):
            study = read_study_file(paths[0])
            return ConfigResult("study", str(study.path), _convert_study(study), {"package": "_global_"}, [])
        with locating_errors_in(paths[0]), translating_yaml_errors():
            check_yaml(read_limited_bytes(paths[0]))
            return super().load_config(config_path)


def _convert_study(study: StudyFile) -> DictConfig:
    """Write a study as a config of Hydra's, so that another config can name it in its `defaults`."""
    if study.axes or any(key_of(text).startswith("hydra") for text in study.shared):
        raise InputError(f"{study.path} cannot be part of another config: run it with the study command")
    single_values = []
    sweeper_params = {}
    for text in study.shared:
        may_be_sweep = re.search("[,(]", text)
        if key_of(text) in JOB_KEYS and not may_be_sweep:
            single_values.append(text.lstrip("+"))
        else:
            left_side, _, value = text.partition("=")
            sweeper_params[left_side] = value
    config = OmegaConf.from_dotlist(single_values)
    config.hydra = {"sweeper": {"params": sweeper_params}}
    return config
