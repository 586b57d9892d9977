"""Makes the plan for a file. The strongest kind of evidence that the file offers decides its format."""

from collections.abc import Callable
from dataclasses import replace

from generators.files.formats.conditions import find_column, parse_condition
from generators.files.formats.plan import Plan
from generators.files.guessing import counted, edges, first_line, lists, marks, matrices
from generators.files.guessing.encodings import decode_as_guessed
from generators.files.guessing.foreign import refuse_other_formats
from generators.files.guessing.overrides import Overrides
from generators.files.guessing.prose import refuse_other_text
from generators.files.guessing.sample import Sample
from generators.files.guessing.sheets import guess_sheet, is_own_table
from generators.files.text.document import Document

# The formats whose rows have columns to choose from, and those that may have a header row.
TABLES = ("edgelist", "csv", "tsv", "parquet", "memberships")
WITH_HEADER = (*TABLES, "hyperedges", "adjlist", "edge_index", "matrix", "hitting", "incidence")

_FORMAT_OF_SUFFIX = {
    ".adjlist": "adjlist",
    ".clq": "dimacs",
    ".col": "dimacs",
    ".dimacs": "dimacs",
    ".dot": "dot",
    ".g6": "graph6",
    ".gexf": "gexf",
    ".gml": "gml",
    ".graphml": "graphml",
    ".gv": "dot",
    ".hgr": "hmetis",
    ".hif": "hif",
    ".hmetis": "hmetis",
    ".json": "hif",
    ".lad": "lad",
    ".lgl": "lgl",
    ".metis": "metis",
    ".mtx": "mtx",
    ".patoh": "patoh",
    ".s6": "graph6",
}
_COUNTED: dict[str, Callable[[Sample], bool]] = {
    "metis": counted.is_metis,
    "hmetis": counted.is_hmetis,
    "lad": counted.is_lad,
    "orlib": counted.is_orlib,
}


def _plan_counted_edges(sample: Sample) -> Plan:
    return replace(guess_sheet(sample).plan, format="counted")


# What is left to guess once the format is known. A format that is not listed leaves nothing.
_PLANNERS: dict[str, Callable[[Sample], Plan]] = {
    "adjacency": marks.plan_adjacency,
    "adjlist": lists.plan_adjlist,
    "counted": _plan_counted_edges,
    "csv": edges.plan_edge_list,
    "dimacs": marks.plan_dimacs,
    "edge_index": lists.plan_edge_index,
    "edgelist": edges.plan_edge_list,
    "hitting": matrices.plan_hitting,
    "hmetis": counted.plan_hmetis,
    "hyperedges": lists.plan_hyperedge_list,
    "incidence": matrices.plan_incidence,
    "lad": counted.plan_lad,
    "matrix": matrices.plan_matrix,
    "memberships": lists.plan_memberships,
    "metis": counted.plan_metis,
    "mtx": marks.plan_matrix_market,
    "node_link": marks.plan_node_link,
    "orlib": counted.plan_orlib,
    "parquet": edges.plan_parquet,
    "patoh": counted.plan_patoh,
    "tsv": edges.plan_edge_list,
}


def _plan_format(sample: Sample, format: str) -> Plan:
    return _PLANNERS[format](sample) if format in _PLANNERS else Plan(format)


def _find_format(sample: Sample, tests: dict[str, Callable[[Sample], bool]]) -> str | None:
    for format, test in tests.items():
        if test(sample):
            return format
    return None


def _plan_binary(sample: Sample) -> Plan | None:
    """Plan a file that is no text. The result is None if it is text."""
    named = sample.overrides.format
    if named == "memberships" and marks.is_parquet(sample):
        return lists.plan_memberships_in_parquet(sample)
    if named == "incidence" and marks.is_npz(sample):
        return Plan("incidence", variant="npz")
    format = named or _find_format(sample, marks.BINARY_MARKS)
    return _plan_format(sample, format) if format in marks.BINARY_MARKS else None


def _plan_by_shape(sample: Sample) -> Plan:
    """Plan a file of which nothing is known but the shape of its rows, and what their cells are."""
    has_condition = sample.overrides.where is not None
    if not has_condition and matrices.is_matrix(sample):
        return matrices.plan_matrix(sample)
    sheet = guess_sheet(sample)
    if first_line.is_counted(sample, sheet):
        return _plan_counted_edges(sample)
    if not has_condition and lists.is_adjlist(sample, sheet):
        return lists.plan_mirrored_adjlist(sample, sheet)
    if edges.is_edge_list(sample, sheet):
        return edges.plan_edge_list(sample)
    if lists.is_hyperedge_list(sample, sheet):
        return lists.plan_hyperedge_list(sample)
    lists.refuse_undecided(sample, sheet)


def _plan_text(sample: Sample) -> Plan:
    overrides = sample.overrides
    if overrides.settles_format:
        return _plan_format(sample, overrides.format or "edgelist")
    # Our own files may hold any labels, even ones that look like the mark of another format.
    if is_own_table(sample):
        return edges.plan_edge_list(sample)

    refuse_other_formats(sample)
    format = _find_format(sample, marks.TEXT_MARKS)
    if format:
        return _plan_format(sample, format)
    if not edges.is_announced(sample):
        refuse_other_text(sample)
    if overrides.header:
        return _plan_by_shape(sample)

    # PaToH's header counts the pins too, which outweighs an extension: its files are often named .hgr.
    if counted.is_patoh(sample):
        return counted.plan_patoh(sample)
    format = _FORMAT_OF_SUFFIX.get(sample.document.name.suffix)
    if format:
        return replace(_plan_format(sample, format), basis="extension")
    format = _find_format(sample, _COUNTED)
    if format:
        return _plan_format(sample, format)
    return _plan_by_shape(sample)


def _skip_lines(document: Document, count: int) -> None:
    if count > document.count_lines():
        raise document.error(f"skip={count} is more than the file's {document.count_lines()} lines")
    document.skip_lines(count)


def _check_overrides_apply(document: Document, overrides: Overrides, plan: Plan) -> None:
    """Refuse an argument that the file's format has no use for, which would otherwise be ignored silently."""
    is_binary = plan.encoding is None
    useless = []
    if plan.format not in TABLES:
        useless += [name for name in ("columns", "where") if getattr(overrides, name) is not None]
    if overrides.header and (plan.format not in WITH_HEADER or not plan.names):
        useless.append("header")
    if is_binary and overrides.header is False and plan.header:
        useless.append("header")
    if is_binary and overrides.skip:
        useless.append("skip")
    if useless:
        raise document.error(f"{useless[0]}= does not apply to this file, which has the format {plan.format}")
    if overrides.where is not None and plan.width:
        find_column(document, parse_condition(overrides.where).column, plan.names, plan.width)


def make_plan(document: Document, overrides: Overrides) -> Plan:
    """Guess how to read the document, wherever the user has not said.

    Raises:
        FileError: The file is of no format that we read, or there is too much doubt about how to read it.
    """
    sample = Sample(document, overrides)
    plan = _plan_binary(sample)
    if plan is None:
        decode_as_guessed(document, overrides.encoding)
        _skip_lines(document, overrides.skip or 0)
        plan = _plan_text(sample)
    plan = replace(
        plan,
        encoding=document.encoding,
        skip=max(plan.skip, document.skipped_lines),
        where=overrides.where,
        vertices=overrides.vertices,
        repairs=tuple(document.repairs),
        basis="user" if overrides.settles_format else plan.basis,
        notes=(*document.notes, *plan.notes, *sample.notes),
    )
    _check_overrides_apply(document, overrides, plan)
    return plan
