"""Reads a sweep's command line, and writes values in the syntax of Hydra's overrides.

An *override* is one `KEY=VALUE`. This module treats overrides as text, and so it does not need Hydra.
"""

import argparse
import glob
import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NoReturn

from mis_support.errors import InputError

OUT_KEYS = ("out", "hydra.run.dir", "hydra.sweep.dir")
PATH_KEYS = (*OUT_KEYS, "graph.path", "graph.vertices", "algo.program")
INFO_CHOICES = ("all", "config", "defaults", "defaults-tree", "plugins", "searchpath")
# These flags of Hydra's cannot work here. Each has the advice that the user gets instead.
REFUSED_FLAGS = {
    ("--config-path", "-cp"): "add your folder with --config-dir, and name a config in it with --config-name",
    ("--shell-completion", "-sc"): "Hydra completes only scripts; --help lists every choice and key",
    ("--experimental-rerun",): "use python -m harness replay RUN_ID OUT",
    ("--hydra-help",): "use --help for the keys and flags, and --cfg hydra for Hydra's own",
}
# Hydra reads such a word as text without quotes: it is no number, and not one of Hydra's keywords.
_BARE_WORD = re.compile(r"(?!(?i:true|false|null|inf|nan)\Z)[A-Za-z/][\w./-]*", re.ASCII)


@dataclass(frozen=True)
class Arguments:
    """A command line, split into its overrides and Hydra's flags. Each flag has its name in Hydra."""

    overrides: list[str]
    multirun: bool
    config_dir: str | None
    config_name: str
    cfg: str | None
    package: str | None
    resolve: bool
    info: str | None


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see python -m harness --help")


def _make_parser() -> argparse.ArgumentParser:
    parser = _Parser(add_help=False)
    parser.add_argument("overrides", nargs="*")
    parser.add_argument("-m", "--multirun", action="store_true")
    parser.add_argument("-c", "--cfg", choices=("job", "hydra", "all"))
    parser.add_argument("-p", "--package")
    parser.add_argument("--resolve", action="store_true")
    parser.add_argument("-i", "--info", nargs="?", const="all", choices=INFO_CHOICES)
    parser.add_argument("-cd", "--config-dir")
    parser.add_argument("-cn", "--config-name", default="config")
    parser.add_argument("-r", "--run", action="store_true")
    for spellings in REFUSED_FLAGS:
        parser.add_argument(*spellings, dest=spellings[0], nargs="?", const=True)
    return parser


def parse_arguments(argv: Sequence[str]) -> Arguments:
    """Split a command line into flags, which may stand anywhere, and overrides, whose paths get quotes."""
    parsed = _make_parser().parse_intermixed_args(argv)
    for (flag, *_), advice in REFUSED_FLAGS.items():
        if getattr(parsed, flag) is not None:
            raise InputError(f"{flag} does not work here: {advice}")
    if (parsed.resolve or parsed.package) and not parsed.cfg:
        raise InputError("--resolve and --package only change what --cfg shows: add --cfg job")
    if parsed.cfg and parsed.info:
        raise InputError("--cfg and --info show different things: give one of them")

    overrides = [quote_paths(text) for text in parsed.overrides]
    if parsed.run:
        overrides.append("hydra.mode=RUN")
    return Arguments(
        overrides=overrides,
        multirun=parsed.multirun,
        config_dir=parsed.config_dir,
        config_name=parsed.config_name,
        cfg=parsed.cfg,
        package=parsed.package,
        resolve=parsed.resolve,
        info=parsed.info,
    )


def key_of(override: str) -> str:
    """Return the key that an override sets, adds (with `+`) or deletes (with `~`)."""
    return override.partition("=")[0].lstrip("+~")


def canonical_key(override: str) -> str:
    """Return an override's key in one spelling, for the keys that have several.

    >>> canonical_key("+algo.params.k=3"), canonical_key("hydra.run.dir=here")
    ('algo.k', 'out')
    """
    key = key_of(override)
    if key in OUT_KEYS:
        return "out"
    return re.sub(r"^(algo|graph)\.params\.", r"\1.", key)


def quote_paths(override: str, folder: Path = Path()) -> str:
    """Put quotes around the paths in an override, so that users can type a path as they would for any tool.

    Hydra's grammar allows no spaces, commas or accents outside quotes. An input file that the working
    directory lacks is looked for in `folder`.
    """
    left, _, text = override.partition("=")
    key = key_of(override)
    if key not in PATH_KEYS or text in ("", "null"):
        return override
    if "\0" in text:
        raise InputError(f"{key}: a path cannot hold a null character")
    is_output = key in OUT_KEYS
    other_folder = None if is_output else folder

    # A path that exists is taken whole, whatever characters it has.
    existing = _find_path(text, other_folder)
    if existing is None and is_in_quotes(text):
        existing = _find_path(text[1:-1], other_folder)
    if existing is not None:
        return f"{left}={spell(existing)}"

    if text.startswith(("'", '"', "choice(")):
        return override
    if "${" in text:
        return f"{left}={_add_quotes(os.path.expanduser(text))}"
    names = [text] if is_output else text.split(",")
    paths = [_find_path(name, other_folder) or os.path.expanduser(name) for name in names]
    return f"{left}={','.join(spell(path) for path in paths)}"


def _find_path(name: str, other_folder: Path | None) -> str | None:
    """Find where a path exists or a glob matches: from the working directory, or from the other folder."""
    if not name:
        return None
    candidates = [os.path.expanduser(name)]
    if other_folder is not None:
        candidates.append(os.path.join(other_folder, candidates[0]))
    for candidate in candidates:
        if os.path.lexists(candidate) or glob.glob(candidate, recursive=True):
            return candidate
    return None


def is_in_quotes(text: str) -> bool:
    """Tell whether the text begins and ends with the same kind of quote."""
    return len(text) >= 2 and text[0] == text[-1] and text[0] in "'\""


def spell(text: str) -> str:
    """Write text as the value of an override, so that it arrives exactly as it is.

    >>> print(spell("kuw"), spell("a, é"), spell("12"))
    kuw 'a, é' '12'
    """
    return write_value(escape_interpolations(text))


def escape_interpolations(text: str) -> str:
    """Write text for a config, so that a `${` in it does not refer to another key."""
    return re.sub(r"(\\*)\$\{", r"\1\1\\${", text)


def write_value(value: object) -> str:
    """Write a value in Hydra's syntax. A `${key}` in its text still refers to that key.

    >>> print(write_value([1, "1", None, {"a b": 0.5}]))
    [1,'1',null,{a\\ b:0.5}]
    """
    if value is None:
        return "null"
    if isinstance(value, str):
        return value if _BARE_WORD.fullmatch(value) else _add_quotes(value)
    if isinstance(value, list):
        return "[" + ",".join(write_value(item) for item in value) + "]"
    if isinstance(value, dict):
        pairs = [f"{_write_dict_key(key)}:{write_value(item)}" for key, item in value.items()]
        return "{" + ",".join(pairs) + "}"
    return str(value)


def _write_dict_key(key: object) -> str:
    # Hydra allows no quotes around a dict's key, so each special character gets a backslash.
    if isinstance(key, str):
        return re.sub(r"([\\()\[\]{}:=, \t])", r"\\\1", key)
    return write_value(key)


def _add_quotes(text: str) -> str:
    # Backslashes are special only before a quote, and that includes the closing quote.
    doubled = re.sub(r"(\\+)(?='|\Z)", r"\1\1", text)
    return "'" + doubled.replace("'", "\\'") + "'"
