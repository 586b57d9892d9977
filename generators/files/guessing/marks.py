"""Recognises the formats that carry a mark of their own: a banner, a keyword or a syntax."""

import re
from collections.abc import Callable

from generators.files.formats import (
    adjacency,
    dimacs,
    dimacs_binary,
    dot,
    gml,
    graph6,
    hyperbench,
    lgl,
    matrix_market,
    node_link,
)
from generators.files.formats.plan import Plan
from generators.files.guessing import lists
from generators.files.guessing.sample import SAMPLE_BYTES, Sample
from generators.files.io.errors import name_formats, quote
from generators.files.io.twins import is_twin_name
from generators.files.text.document import LINE_PREVIEW_BYTES
from generators.files.text.json_text import parse_fields
from generators.files.text.table import NUMBER_COMMENTS

# Printed sets and lists of labels start with the same brackets as JSON, but go on differently.
_JSON_START = re.compile(r'\{\s*(["\'}]|$)|\[\s*([\[{\]]|$)')
_XML_START = re.compile(r"<[?!]|<(\w+:)?(graphml|gexf)\b|<\w+(\s+[\w:]+=[\"']|>\s*<\w+[^>]*>.*</)")
# The last part rules out an edge list of NetworkX whose first vertex is named "graph".
_DOT_START = re.compile(
    (
        rf"{dot.GAP}(strict\b{dot.GAP})?(di)?graph\b{dot.GAP}({dot.QUOTED}|<.*>|[^\s{{\[]*+){dot.GAP}\{{"
        r"(?!['}].*\n[^\n{]*\{)"
    ).encode(),
    re.IGNORECASE,
)
_PAJEK_START = re.compile(r"(?im)^\* ?(vertices\s+\d|network\b.*\n\*)")
_DIMACS_PROBLEM = re.compile(rb"(?i)(?<![^\s])p\s+[a-z]")
# A DIMACS file whose header is damaged or lost is still claimed, so that the error is about that header.
_DAMAGED_DIMACS = re.compile(r"(c\b.*\n)*(p (edge|col|td|tw|ds|hs|htd)\b|(e \d+ \d+(\n|$)){2})")


def is_parquet(sample: Sample) -> bool:
    """Tell whether the bytes are Parquet, even if they have been cut short."""
    raw = sample.document.raw
    return raw.startswith(b"PAR1") and (raw.endswith(b"PAR1") or b"\0" in raw[:4096])


def is_npz(sample: Sample) -> bool:
    """Tell whether the bytes are NumPy's archive. Any other zip archive has been unpacked by now."""
    return sample.document.raw.startswith(b"PK\x03\x04")


def _is_binary_dimacs(sample: Sample) -> bool:
    return dimacs_binary.find_preamble(sample.document.raw) is not None


def _is_matrix_market(sample: Sample) -> bool:
    return matrix_market.find_banner(sample.document) is not None


def _is_json(sample: Sample) -> bool:
    return _JSON_START.match(sample.opening) is not None


def _is_node_link(sample: Sample) -> bool:
    top = parse_fields(sample.document) if _is_json(sample) else {}
    edges = top.get("edges")
    first_edge = edges[0] if isinstance(edges, list) and edges else None
    is_hif = top.keys() & {"incidences", "network-type"} or (
        isinstance(first_edge, dict) and "edge" in first_edge
    )
    has_links = "links" in top or ("nodes" in top and (edges is not None or "adjacency" in top))
    return has_links and not is_hif


def _is_xgi(sample: Sample) -> bool:
    return _is_json(sample) and bool(parse_fields(sample.document).keys() & {"edge-dict", "node-data"})


def _is_gexf(sample: Sample) -> bool:
    return _is_xml(sample) and re.search(r"<(\w+:)?gexf\b", sample.opening) is not None


def _is_xml(sample: Sample) -> bool:
    return _XML_START.match(sample.opening) is not None


def _is_dot(sample: Sample) -> bool:
    return _DOT_START.match(sample.document.data) is not None


def _is_gml(sample: Sample) -> bool:
    return re.search(gml.START, sample.opening) is not None


def _is_pajek(sample: Sample) -> bool:
    return _PAJEK_START.search(sample.opening) is not None


def _is_adjacency(sample: Sample) -> bool:
    header, _ = sample.find_header(adjacency.HEADER, NUMBER_COMMENTS)
    return header is not None


def _is_dimacs(sample: Sample) -> bool:
    # The quick search spares a walk through a list whose labels all start with c, as comments do.
    top = sample.document.data[: 1 << 20]
    if (b"p" in top or b"P" in top) and _DIMACS_PROBLEM.search(top):
        header, _ = sample.find_header(dimacs.HEADER, dimacs.COMMENTS)
        if header is not None:
            return True
    return _DAMAGED_DIMACS.match(sample.opening) is not None


def _is_hyperbench(sample: Sample) -> bool:
    text = hyperbench.remove_comments(sample.opening)
    name, edge = hyperbench.NAME, hyperbench.EDGE
    # So long a hyperedge does not end within the part of its line that the sample holds.
    if re.match(rf"{name}\s*\(({name}\s*,\s*){{100}}", text):
        return True
    # Without commas between them, these could be the calls of a program, unless their names are numbered.
    is_listed = re.match(rf"{edge}(,\s*{name}\s*\(|\.\s*$|,\s*$)", text)
    is_numbered = re.match(rf"((?=\w*\d\s*\(){edge})+\.?$", text)
    # Pairs of labels such as `atp(c),adp(c)` have a comma within each line, but none at its end.
    is_not_pairs = "\n" not in text or re.search(r"\)\s*[,.]\s*(\n|$)|\n\s*,|\([^)]*,", text)
    return bool((is_listed or is_numbered) and is_not_pairs)


def _is_graph6_line(text: str) -> bool:
    code = graph6.parse_line(text)
    if code is None:
        return False
    is_cut = len(text) == LINE_PREVIEW_BYTES
    return code.is_sparse or is_cut or len(code.edge_characters) == code.dense_length


def _is_graph6(sample: Sample) -> bool:
    texts = [line.text for line in sample.head]
    return bool(texts) and (texts[0].startswith(graph6.HEADERS) or all(map(_is_graph6_line, texts)))


def _is_hitting(sample: Sample) -> bool:
    """Recognise the benchmarks from diagnosis, which have `;;;` comments or a `-` at the end of each row."""
    rows = [line.text for line in sample.head if not line.text.startswith(";;;")]
    is_marked = len(rows) < len(sample.head) or all(row.endswith(" -") for row in rows)
    return bool(rows) and is_marked and all(re.fullmatch(r"[01]( +[01])+( *-)?", row) for row in rows)


def _is_lgl(sample: Sample) -> bool:
    """LGL's `#` lines could be comments between edges, unless a line has one cell or they name neighbours."""
    document = sample.document
    if not document.data.startswith(b"#", document.find_line_start(document.skipped_lines + 1)):
        return False
    whole_lines = document.data[:SAMPLE_BYTES].decode(errors="ignore").split("\n")[:-1]
    vertex = None
    vertices, neighbors = set(), set()
    has_bare_neighbor = False
    for text in whole_lines:
        if not text.strip():
            continue
        line = lgl.LINE.fullmatch(text.strip())
        if line is None:
            return False
        if line["vertex"]:
            vertex = line["vertex"]
            vertices.add(vertex)
        elif line["neighbor"] == vertex or re.search("[,;|]", text):
            return False
        else:
            neighbors.add(line["neighbor"])
            has_bare_neighbor = has_bare_neighbor or not line["weight"]
    is_one_long_list = len(vertices) <= 1 and len(whole_lines) >= 100
    return (has_bare_neighbor and not is_one_long_list) or not vertices.isdisjoint(neighbors)


def _is_benson(sample: Sample) -> bool:
    if sample.document.twin is not None:
        return True
    # One of the two files alone is claimed too, so that the error can ask for the other.
    return is_twin_name(sample.document.name.name) and all(line.text.isdecimal() for line in sample.head)


# Each format, and its test. The first whose test passes is chosen.
BINARY_MARKS: dict[str, Callable[[Sample], bool]] = {
    "parquet": is_parquet,
    "npz": is_npz,
    "dimacs_binary": _is_binary_dimacs,
}
TEXT_MARKS: dict[str, Callable[[Sample], bool]] = {
    "mtx": _is_matrix_market,
    "node_link": _is_node_link,
    "xgi": _is_xgi,
    "hif": _is_json,
    "gexf": _is_gexf,
    "graphml": _is_xml,
    "dot": _is_dot,
    "gml": _is_gml,
    "pajek": _is_pajek,
    "adjacency": _is_adjacency,
    "dimacs": _is_dimacs,
    "hyperbench": _is_hyperbench,
    "graph6": _is_graph6,
    "hitting": _is_hitting,
    "lgl": _is_lgl,
    "benson": _is_benson,
    "adjlist": lists.is_marked_adjlist,
}


def plan_adjacency(sample: Sample) -> Plan:
    """Plan the format of PBBS."""
    return sample.plan_titles("adjacency", adjacency.HEADER, NUMBER_COMMENTS)


def plan_dimacs(sample: Sample) -> Plan:
    """Plan DIMACS or PACE."""
    return sample.plan_titles("dimacs", dimacs.HEADER, dimacs.COMMENTS)


def plan_matrix_market(sample: Sample) -> Plan:
    """Plan Matrix Market. Some collections have deleted the line of sizes, which leaves an edge list."""
    if "array" in (matrix_market.find_banner(sample.document) or ()):
        return sample.plan_titles("mtx", matrix_market.DENSE_SIZES, NUMBER_COMMENTS)
    header, others = sample.find_header(matrix_market.SPARSE_SIZES, NUMBER_COMMENTS)
    if header is None and others and others[0].text[0].isdigit():
        cause = f"expected the header `rows columns entries`, and found {quote(others[0].text)}"
        raise sample.refusal(cause, name_formats("edgelist"), others[0].number, "this size line is missing")
    return sample.plan_titles("mtx", matrix_market.SPARSE_SIZES, NUMBER_COMMENTS)


def plan_node_link(sample: Sample) -> Plan:
    """Decide whether the ends of the links are ids, names, or positions in the list of nodes."""
    ends = node_link.list_ends(sample.document)
    top = parse_fields(sample.document)
    nodes = top.get("nodes")
    if not nodes:
        return Plan("node_link")
    if ends and isinstance(ends[0], str):
        for field in node_link.NAME_FIELDS:
            names = node_link.list_node_names(nodes, field)
            if None not in names and set(ends) <= set(names):
                return Plan("node_link", variant=field)
    if not all(node_link.is_position(end, nodes) for end in ends):
        return Plan("node_link")

    names = node_link.list_node_names(nodes)
    could_be_ids = None not in names and set(ends) <= set(names)
    # NetworkX 1 wrote positions in its links, and a list in the field "graph".
    is_from_networkx_1 = isinstance(top.get("graph"), list) and "adjacency" not in top
    if could_be_ids and not is_from_networkx_1:
        if any(names[end] != end for end in ends) and "adjacency" not in top:
            sample.notes.append("the ends of the links are read as ids, not as positions in 'nodes'")
        return Plan("node_link")
    sample.notes.append("the ends of the links are read as positions in 'nodes', counted from 0")
    return Plan("node_link", variant=node_link.POSITIONS)
