"""Keeps a copy of the user's code in the store, so that a run can be understood after that code is edited."""

from collections.abc import Mapping
from pathlib import Path

from mis_support.atomic import replacing


def code_folder(store: Path, code_version: str) -> Path:
    """Give the folder that holds the user's modules of the runs with this `code_version`."""
    return store / "code" / code_version


def save_user_code(store: Path, code_version: str, files: Mapping[str, bytes]) -> None:
    """Write those of the files that the store lacks. `files` has each one's content by its relative path."""
    for relative_path, content in files.items():
        path = code_folder(store, code_version) / relative_path
        if not path.exists():
            path.parent.mkdir(parents=True, exist_ok=True)
            with replacing(path) as draft:
                draft.write_bytes(content)
