"""Says in one line how a file was read."""

from algorithms.instances.graphs import Graph, Instance
from generators.files.catalog import FORMATS
from generators.files.formats.plan import Plan
from generators.files.io.errors import escape

MAX_IGNORED_COLUMNS = 12


def _count(number: int, singular: str, plural: str) -> str:
    return f"{number:,} {singular if number == 1 else plural}"


def _describe_columns(plan: Plan) -> str:
    def name(index: int) -> str:
        has_name = index < len(plan.names) and plan.names[index]
        return plan.names[index] if has_name else str(index + 1)

    first, second = plan.column_indices
    text = f"from columns {name(first)} and {name(second)}"
    ignored = [name(index) for index in range(plan.width) if index not in (first, second)]
    if len(ignored) > MAX_IGNORED_COLUMNS:
        ignored[MAX_IGNORED_COLUMNS:] = [f"and {len(ignored) - MAX_IGNORED_COLUMNS} more"]
    if ignored:
        text += f" (ignoring {', '.join(ignored)})"
    return text


def describe_reading(file_name: str, plan: Plan, instance: Instance) -> str:
    """Name the format, the columns that were used and ignored, any other overrides, and the counts."""
    parts = [f"read {file_name} as {FORMATS[plan.format].title}"]
    if plan.columns is not None:
        parts.append(_describe_columns(plan))
    if plan.skip:
        parts.append(f"skipping {_count(plan.skip, 'line', 'lines')} at the top")
    if plan.where is not None:
        parts.append(f"where {plan.where}")
    if plan.vertices is not None:
        parts.append(f"with the vertices of {plan.vertices}")
    noun = "edge" if isinstance(instance, Graph) else "hyperedge"
    counts = f"{_count(instance.n, 'vertex', 'vertices')}, {_count(instance.m, noun, noun + 's')}"
    return escape(f"{', '.join(parts)}: {counts}")
