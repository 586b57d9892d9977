"""Describes instances briefly, as text for a terminal and as HTML for a notebook.

Labels may come from anybody's file, so the HTML always escapes them.
"""

from collections.abc import Iterable, Mapping
from html import escape
from typing import Any

import numpy as np

from algorithms.primitives.jit import Array

# A preview shows fewer items than this, so a caller need only prepare this many.
PREVIEWED = 12


def preview(items: Iterable[Any], width: int = 32) -> str:
    """Show the start of a list on one line of about `width` characters.

    >>> preview(range(100, 999)), preview(["a", "b"])
    ('[100, 101, 102, 103, 104, 105, ...]', "['a', 'b']")
    """
    shown: list[str] = []
    for item in items:
        text = " ".join(repr(item).splitlines())
        if len(text) > width:
            text = f"{text[: width - 3]}..."
        would_fit = len(", ".join([*shown, text])) <= width
        if len(shown) == PREVIEWED - 1 or not would_fit:
            return f"[{', '.join(shown)}, ...]"
        shown.append(text)
    return f"[{', '.join(shown)}]"


def has_names(instance: Any) -> bool:
    """Tell whether the instance's vertices have labels other than the default ones, which are their ids."""
    has_default_labels = isinstance(instance.labels, range) and instance.labels == range(instance.n)
    return not has_default_labels


def html_table(title: str, facts: Mapping[str, object]) -> str:
    """Make an HTML table with a row for each fact whose value is not None."""
    cell = 'style="text-align: left; white-space: pre-wrap"'
    rows = "".join(
        f"<tr><th {cell}>{escape(name)}</th><td {cell}>{escape(str(value))}</td></tr>"
        for name, value in facts.items()
        if value is not None
    )
    # These classes keep MathJax from reading a label's dollar signs.
    return (
        f'<table class="tex2jax_ignore mathjax_ignore"><thead><tr><th {cell} colspan="2">{escape(title)}</th>'
        f"</tr></thead><tbody>{rows}</tbody></table>"
    )


def _describe_row_lengths(offsets: Array) -> str | None:
    lengths = np.diff(offsets)
    if not len(lengths):
        return None
    shortest, longest = lengths.min(), lengths.max()
    if shortest == longest:
        return f"{shortest:,}"
    return f"{shortest:,} to {longest:,}, mean {lengths.mean():,.2f}"


def instance_html(instance: Any) -> str:
    """Make the HTML table of a `Graph` or `Hypergraph`, with its sizes, first labels and notes."""
    facts: dict[str, object] = {}
    is_graph = hasattr(instance, "adjacency")
    if is_graph:
        facts["degrees"] = _describe_row_lengths(instance.adjacency.offsets)
    else:
        facts["degrees"] = _describe_row_lengths(instance.incidence.offsets)
        facts["edge sizes"] = _describe_row_lengths(instance.pins.offsets)
    if has_names(instance):
        first_labels = instance.labels_of(np.arange(min(instance.n, PREVIEWED)))
        facts["labels"] = preview(first_labels, width=60)
    if instance.notes:
        facts["notes"] = "\n".join(instance.notes)
    return html_table(f"{type(instance).__name__}: {instance.n:,} vertices, {instance.m:,} edges", facts)
