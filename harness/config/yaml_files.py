"""Reads a user's YAML file, and refuses one that is too large before anything is built from it."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import yaml

from harness.config.limits import MAX_CHARACTERS, ExpandedSize, check_depth
from mis_support.errors import InputError


def read_limited_bytes(path: Path) -> bytes:
    """Read a config file. Raise `InputError` if it cannot be read, or is far too long to be a config."""
    try:
        with path.open("rb") as file:
            content = file.read(MAX_CHARACTERS + 1)
    except OSError as error:
        raise InputError(error.strerror) from None
    if len(content) > MAX_CHARACTERS:
        raise InputError(f"the file has over {MAX_CHARACTERS:,} bytes, which is too long for a config")
    return content


def check_yaml(content: bytes) -> None:
    """Raise `InputError` unless this is YAML that stays within the limits when its aliases are written out.

    The parser's events are counted as they come, so that no nested or repeated value is ever built.
    """
    anchored: dict[str | None, ExpandedSize] = {}
    # These are the lists and mappings that have begun and not yet ended, each with its anchor.
    open_values: list[tuple[str | None, ExpandedSize]] = []
    with translating_yaml_errors():
        for event in yaml.parse(content, yaml.BaseLoader):
            if isinstance(event, yaml.CollectionStartEvent):
                open_values.append((event.anchor, ExpandedSize()))
                check_depth(len(open_values))
                continue
            if isinstance(event, yaml.CollectionEndEvent):
                anchor, size = open_values.pop()
            elif isinstance(event, yaml.ScalarEvent):
                anchor, size = event.anchor, ExpandedSize(characters=len(event.value))
            elif isinstance(event, yaml.AliasEvent):
                if event.anchor not in anchored:
                    raise InputError(f"the alias *{event.anchor} must come after the value that it names")
                anchor, size = None, anchored[event.anchor]
            else:
                continue
            anchored[anchor] = size
            if open_values:
                _, parent = open_values[-1]
                parent.add(size)


def read_yaml_as_text(path: Path) -> Any:
    """Read a YAML file into dicts, lists and strings.

    YAML's usual reading does not suit names that users choose. It would turn the name `no` into False, and
    would silently drop the first of two equal names.
    """
    content = read_limited_bytes(path)
    check_yaml(content)
    with translating_yaml_errors():
        root = yaml.compose(content, yaml.BaseLoader)
    return "" if root is None else _convert_node(root)


def _convert_node(node: yaml.Node) -> Any:
    if isinstance(node, yaml.SequenceNode):
        return [_convert_node(item) for item in node.value]
    if not isinstance(node, yaml.MappingNode):
        return node.value

    mapping: dict[str, Any] = {}
    for key_node, value_node in node.value:
        name = _convert_node(key_node)
        line = key_node.start_mark.line + 1
        if not isinstance(name, str) or not name.strip():
            raise InputError(f"line {line}: a name must be text; put it in quotes")
        if name in mapping:
            raise InputError(f"line {line}: {name} is there twice")
        mapping[name] = _convert_node(value_node)
    inherited = expect_mapping(mapping.pop("<<", ""), "<<: *anchor")
    return inherited | mapping


def expect_mapping(value: Any, example: str) -> dict[str, Any]:
    """Return the value if it is a mapping, and {} if it is empty. Otherwise show the user the example."""
    if not value:
        return {}
    if not isinstance(value, dict):
        raise InputError(f"{str(value)[:60]!r} is not allowed: write {example}")
    return value


@contextmanager
def translating_yaml_errors() -> Iterator[None]:
    """Turn the errors of the YAML library into an `InputError` of one line."""
    try:
        yield
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise InputError(f"line {line} is not YAML: {error.problem}") from None
    except yaml.YAMLError as error:
        raise InputError(f"this is not YAML: {str(error).splitlines()[0]}") from None
