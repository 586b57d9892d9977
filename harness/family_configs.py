"""Writes conf/graph/NAME.yaml for every family. Run it as `python -m harness.family_configs`.

A family states its defaults once, in the signature of its function. Hydra needs them in a YAML file, so
they are copied there by this script. It keeps the comments, which are written by hand.
"""

import re
from pathlib import Path

import yaml

from generators import catalog
from harness import CONF_DIR

_COMMENT_AFTER_A_KEY = re.compile(r"^(\w+):[^#\n]*(#.*)$", re.MULTILINE)


def config_path(name: str) -> Path:
    """Give the path of a family's YAML file."""
    return CONF_DIR / "graph" / f"{name}.yaml"


def render_config(name: str) -> str:
    """Give the text that a family's YAML file should have."""
    path = config_path(name)
    old_text = path.read_text("utf-8") if path.exists() else ""
    comments = dict(_COMMENT_AFTER_A_KEY.findall(old_text))

    family = catalog.lookup(name)
    values = {"name": name, **family.defaults()}
    if family.random:
        values["seed"] = "${seed}"

    lines = [line for line in old_text.splitlines() if line.startswith("#")]
    for key, value in values.items():
        line = yaml.safe_dump({key: value}).strip()
        lines.append(f"{line}  {comments[key]}" if key in comments else line)
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    for family_name in catalog.names():
        config_path(family_name).write_text(render_config(family_name), "utf-8")
