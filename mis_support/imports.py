"""Finds the import statements in Python source, without running it.

The kernel cache uses this to learn which files a kernel depends on, and the harness uses it to learn which
files a run depends on. The cache does so for dozens of files whenever `algorithms` is imported, so this
module matches patterns, which is many times quicker than parsing. The price is that a line of a docstring
that looks like an import counts as one. That errs on the safe side, since it only adds a dependency.
"""

import re
from importlib.util import decode_source, resolve_name

_STATEMENT = re.compile(
    r"""
    [\n;:] [ \t]*                                    # A statement starts a line, or follows ; or :
    (?: from \b [ \t]* (?P<module> [\w.]+ ) [ \t]* )?
    \b import \b [ \t]*
    (?P<names>
        \( (?: [^)\#] | \# [^\n]* \n )* \)           # Names in parentheses may have comments between them.
        | [\w.,*\ \t]+
    )
    """,
    re.VERBOSE,
)
_COMMENT = re.compile(r"#.*")


def scan_imports(source: str | bytes, package: str) -> list[str]:
    """List the absolute dotted name of everything that some Python source imports, in functions too.

    `from a import b` gives both `a` and `a.b`, because only the files on disk can tell whether `b` is a
    module. Bytes that are not text, such as a compiled extension, import nothing.

    Args:
        source: The content of the file.
        package: The package that holds the file, from which its relative imports start.

    >>> scan_imports("import os\\nfrom .rows import row", "algorithms.primitives")
    ['os', 'algorithms.primitives.rows', 'algorithms.primitives.rows.row']
    """
    try:
        text = source if isinstance(source, str) else decode_source(source)
    except (SyntaxError, ValueError):
        return []
    joined_lines = text.removeprefix("\ufeff").replace("\\\n", " ")

    imported: list[str] = []
    for statement in _STATEMENT.finditer(f"\n{joined_lines}"):
        names = _split_names(statement["names"])
        if statement["module"] is None:
            imported += names
            continue
        try:
            module = resolve_name(statement["module"], package)
        except ImportError:  # A relative import that leads out of the package finds nothing.
            continue
        imported.append(module)
        imported += [f"{module}.{name}" for name in names]
    return imported


def _split_names(text: str) -> list[str]:
    """Turn `(a, b as c)` into the names a and b."""
    listing = _COMMENT.sub("", text).strip("()")
    names = [entry.split()[0] for entry in listing.split(",") if entry.strip()]
    # This leaves out `*`, and most of the prose that happens to follow the word "import".
    return [name for name in names if all(part.isidentifier() for part in name.split("."))]
