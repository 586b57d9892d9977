"""LGL: the line `# vertex`, then a line for each of its neighbours, perhaps with a weight."""

import re

from algorithms.instances.graphs import Instance
from generators.files.formats.plan import Format, Plan
from generators.files.io.errors import quote
from generators.files.io.limits import check_memory
from generators.files.text.cells import NUMBER
from generators.files.text.document import Document
from generators.files.text.labels import build_graph_of_names

# The Python objects that a byte of the text becomes take about this many bytes.
BYTES_PER_BYTE = 40
LINE = re.compile(rf"#\s*(?P<vertex>\S+)|(?P<neighbor>[^\s#]+)(?P<weight>\s+{NUMBER})?")


def read(document: Document, plan: Plan) -> Instance:
    check_memory(BYTES_PER_BYTE * len(document.data), "the neighbours")
    vertices: list[str] = []
    edges = []
    for line in document.lines():
        match = LINE.fullmatch(line.text)
        if match and match["vertex"]:
            vertices.append(match["vertex"])
        elif match and vertices:
            edges.append((vertices[-1], match["neighbor"]))
        else:
            cause = f"expected LGL's `# vertex`, then `neighbour [weight]`, and found {quote(line.text)}"
            raise document.error(cause, line.number)
    document.notes.append("read as LGL, in which a line that starts with # names a vertex")
    return build_graph_of_names(document, vertices, edges)


FORMAT = Format("lgl", "LGL", read)
