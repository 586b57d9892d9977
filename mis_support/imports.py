"""Finds what a source file imports, without running it."""

import ast
from collections.abc import Iterator
from importlib.util import resolve_name


def scan_imports(source: str | bytes, package: str) -> list[str]:
    """List the absolute dotted name of everything that some Python source imports, in functions too.

    `from a import b` gives both `a` and `a.b`, because only the files on disk can tell whether `b` is a
    module. Source that is not valid Python, such as a compiled extension, imports nothing.

    Args:
        source: The content of the file.
        package: The package that holds the file, from which its relative imports start.

    >>> scan_imports("import os\\nfrom .rows import row", "algorithms.primitives")
    ['os', 'algorithms.primitives.rows', 'algorithms.primitives.rows.row']
    """
    try:
        statements = ast.parse(source).body
    except (SyntaxError, ValueError):
        return []
    return list(_imported_names(statements, package))


def _imported_names(statements: list[ast.stmt], package: str) -> Iterator[str]:
    for statement in statements:
        if isinstance(statement, ast.Import):
            yield from (alias.name for alias in statement.names)
        elif isinstance(statement, ast.ImportFrom):
            try:
                parent = resolve_name("." * statement.level + (statement.module or ""), package)
            except ImportError:  # A relative import that leads out of the package finds nothing.
                continue
            yield parent
            yield from (f"{parent}.{alias.name}" for alias in statement.names)
        # An import is a statement, so it is enough to follow blocks. That is much quicker than `ast.walk`.
        for block in ("body", "orelse", "finalbody", "handlers", "cases"):
            yield from _imported_names(getattr(statement, block, []), package)
