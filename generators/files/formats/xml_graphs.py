"""GraphML and GEXF, which agree on all that matters here: `<node id>` and `<edge source target>`.

NetworkX's readers are not used, because they lose the nodes of nested graphs and refuse mixed directions.
"""

from collections.abc import Iterator
from xml.etree import ElementTree

from algorithms.instances.graphs import Instance
from generators.files.formats.plan import Format, Plan
from generators.files.io.errors import quote
from generators.files.io.limits import check_memory
from generators.files.text.document import Document
from generators.files.text.labels import build_graph_of_names

# The Python objects that a byte of XML becomes take about this many bytes.
BYTES_PER_BYTE = 12
_STRUCTURE = {"graph", "nodes", "edges", "node", "edge", "hyperedge"}


def _parse(document: Document) -> ElementTree.Element:
    """Give the root element, with the namespaces removed from all tags."""
    check_memory(BYTES_PER_BYTE * len(document.data), "the XML")
    if b"<!ENTITY" in document.data:  # Entities can expand a small file beyond any memory.
        raise document.error("the XML declares entities, which are not supported")
    text = document.data.decode()
    try:
        root = ElementTree.fromstring(text.lstrip())
    except ElementTree.ParseError as error:
        blank_lines = text.count("\n", 0, max(text.find("<"), 0))
        fault = str(error).partition(":")[0]
        raise document.error(f"not valid XML: {fault}", blank_lines + error.position[0]) from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    if root.tag not in ("graphml", "gexf"):
        raise document.error(f"the XML is <{root.tag}>, not <graphml> or <gexf>")
    graphs = len(root.findall("graph"))
    if graphs != 1:
        raise document.error(f"expected one <graph>, and found {graphs}")
    return root


def _walk_structure(root: ElementTree.Element) -> Iterator[ElementTree.Element]:
    """Go through the nodes and edges at any depth, but through nothing inside their attributes."""
    pending = [root]
    while pending:
        element = pending.pop()
        yield element
        pending.extend(child for child in element if child.tag in _STRUCTURE)


def _read_name(document: Document, element: ElementTree.Element, attribute: str) -> str:
    name = element.get(attribute, "")
    if not name.strip():
        fault = "has an empty" if attribute in element.attrib else "lacks the attribute"
        raise document.error(f"the element <{element.tag}> {quote(element.attrib)} {fault} {attribute!r}")
    return name


def read(document: Document, plan: Plan) -> Instance:
    nodes = set()
    edges = []
    for element in _walk_structure(_parse(document)):
        if element.tag == "node":
            nodes.add(_read_name(document, element, "id"))
        elif element.tag == "edge":
            edges.append((_read_name(document, element, "source"), _read_name(document, element, "target")))
        elif element.tag == "hyperedge":
            raise document.error("GraphML's hyperedges are not supported: use HIF")
    undeclared = {end for edge in edges for end in edge} - nodes
    if undeclared:
        document.notes.append(f"vertices that an edge names, but no <node>: {len(undeclared)}")
    return build_graph_of_names(document, nodes, edges)


GRAPHML = Format("graphml", "GraphML", read)
GEXF = Format("gexf", "GEXF", read)
