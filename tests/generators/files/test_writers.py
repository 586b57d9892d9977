import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
from hypothesis import given, settings
from hypothesis import strategies as st

from algorithms import Graph, Hypergraph
from generators import erdos_renyi, read, write
from generators.files.catalog import WRITERS
from generators.files.text import output
from tests.generators.files.samples import contents

GRAPH = erdos_renyi(40, m=30, seed=1)
HYPERGRAPH = Hypergraph.from_edges(7, [(0, 1, 2), (2, 5), (4,)])
GRAPHS = [
    GRAPH,
    Graph.from_edges(0, []),
    Graph.from_edges(3, []),
    Graph.from_edges(3, [(0, 1), (1, 2), (0, 2)]),
]


def shape(instance):
    return instance.n, list(instance.edges())


@pytest.mark.parametrize(
    "suffix", ["txt", "csv", "tsv.gz", "mtx", "graph", "metis.xz", "adj", "hgr.bz2", "json", "parquet"]
)
def test_a_graph_round_trips(tmp_path, monkeypatch, suffix):
    monkeypatch.setattr(output, "BATCH_CELLS", 7)
    for graph in GRAPHS:
        write(graph, tmp_path / f"a.{suffix}")
        assert shape(read(tmp_path / f"a.{suffix}")) == shape(graph)


@pytest.mark.parametrize("format", ["hmetis", "hif", "mtx", "incidence"])
def test_a_hypergraph_round_trips(tmp_path, format):
    write(HYPERGRAPH, tmp_path / "a", format)
    assert shape(read(tmp_path / "a")) == shape(HYPERGRAPH)


@pytest.mark.parametrize("suffix", ["txt", "csv", "tsv", "hif", "parquet"])
def test_labels_round_trip(tmp_path, suffix):
    labels = [-5, 7, "#a", 'b "c"', "d, e; f", "from", "lone one", "to", "é"]
    for edges in ([(0, 1), (2, 3), (3, 4), (5, 7), (4, 8)], [(5, 7)], [(2, 3), (0, 1)]):
        graph = Graph.from_edges(9, edges, labels)
        write(graph, tmp_path / f"a.{suffix}")
        assert contents(read(tmp_path / f"a.{suffix}")) == contents(graph)


WORDS = [
    "source",
    "to",
    "import",
    "x",
    "#a",
    "%",
    "a:",
    "1.5",
    "007",
    "(0, 1)",
    "{",
    "graph",
    "p",
    "NA",
    "a b",
]
LABELS = st.integers(-3, 30) | st.integers(-(2**70), 2**70) | st.sampled_from(WORDS) | st.text(max_size=3)


@st.composite
def instances(draw, sizes):
    labels = draw(st.lists(LABELS, max_size=8, unique_by=str) | st.integers(0, 12).map(range))
    vertices = st.integers(0, max(len(labels) - 1, 0))
    edges = draw(st.lists(st.lists(vertices, min_size=sizes[0], max_size=sizes[1]), max_size=2 * len(labels)))
    return (Graph if sizes == (2, 2) else Hypergraph).from_edges(len(labels), edges, labels)


def as_text(instance):
    labels, edges = contents(instance)
    return set(map(str, labels)), {frozenset(map(str, edge)) for edge in edges}


@pytest.mark.parametrize("format", WRITERS)
@settings(max_examples=40)
@given(data=st.data())
def test_every_writer_round_trips_or_refuses_the_labels(tmp_path, format, data):
    holds_hyperedges = format in ("hmetis", "hif", "mtx", "incidence")
    instance = data.draw(instances((2, 2)) | instances((1, 5)) if holds_hyperedges else instances((2, 2)))
    path = tmp_path / f"a.{format}"
    try:
        write(instance, path)
    except ValueError:
        assert not all(str(label).isascii() and str(label).isalnum() for label in instance.labels)
        return
    if format in ("edgelist", "csv", "tsv", "parquet", "hif"):
        assert as_text(read(path)) == as_text(instance)
    else:
        assert shape(read(path)) == shape(instance)


@pytest.mark.parametrize(
    ("instance", "name", "cause"),
    [
        (HYPERGRAPH, "a.graph", "two vertices only"),
        (Hypergraph.from_edges(2, [(0,)]), "a.txt", "two vertices only"),
        (Graph.from_edges(2, [(0, 1)], [2, "2"]), "a.txt", "use hif"),
        (GRAPH, "a.png", "name format="),
    ],
)
def test_a_refused_write_leaves_the_old_file(tmp_path, instance, name, cause):
    (tmp_path / name).write_text("old")
    with pytest.raises(ValueError, match=cause):
        write(instance, tmp_path / name)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize(
    ("name", "reader"),
    [
        ("a.csv", pd.read_csv),
        ("a.csv.gz", pd.read_csv),
        ("a.tsv", pd.read_table),
        ("a.parquet", pd.read_parquet),
    ],
)
def test_pandas_reads_tables(tmp_path, name, reader):
    write(GRAPH, tmp_path / name)
    table = reader(tmp_path / name)
    assert table.dropna().to_numpy().tolist() == GRAPH.edge_array().tolist()
    assert set(table.source) | set(table.target.dropna()) == set(range(GRAPH.n))
    table.sort_values("source").to_csv(tmp_path / "saved.csv", index=False)
    assert contents(read(tmp_path / "saved.csv")) == contents(GRAPH)


def test_networkx_reads_edge_lists(tmp_path):
    write(GRAPH, tmp_path / "a.txt")
    assert set(map(frozenset, nx.read_edgelist(tmp_path / "a.txt", nodetype=int).edges)) == contents(GRAPH)[1]


def test_kahypar_reads_hmetis(tmp_path):
    write(HYPERGRAPH, tmp_path / "a.hgr")
    theirs = pytest.importorskip("kahypar").createHypergraphFromFile(str(tmp_path / "a.hgr"), 2)
    edges = [tuple(theirs.pins(edge)) for edge in theirs.edges()]
    assert (theirs.numNodes(), edges) == (7, [(0, 1, 2), (2, 5)])  # it leaves out edges of one vertex


def test_scipy_reads_matrix_market(tmp_path):
    write(GRAPH, tmp_path / "a.mtx")
    write(HYPERGRAPH, tmp_path / "b.mtx")
    assert shape(Graph.from_scipy(scipy.io.mmread(tmp_path / "a.mtx"))) == shape(GRAPH)
    assert shape(Hypergraph.from_scipy(scipy.io.mmread(tmp_path / "b.mtx"))) == shape(HYPERGRAPH)


def test_networkit_reads_metis_and_edge_lists(tmp_path):
    graphio = pytest.importorskip("networkit").graphio
    for name, reader in {
        "a.graph": graphio.METISGraphReader(),
        "a.txt": graphio.EdgeListReader(" ", 0),
    }.items():
        write(GRAPH, tmp_path / name)
        edges = np.sort(list(reader.read(str(tmp_path / name)).iterEdges()))
        assert sorted(edges.tolist()) == GRAPH.edge_array().tolist()


def test_xgi_reads_hif(tmp_path):
    write(HYPERGRAPH, tmp_path / "a.json")
    theirs = pytest.importorskip("xgi").read_hif(tmp_path / "a.json")
    assert (sorted(theirs.nodes), set(map(frozenset, theirs.edges.members()))) == contents(HYPERGRAPH)
