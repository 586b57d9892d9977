"""Each format is recognised from its content alone, and a faulty file is refused with its line and cause."""

import bz2
import gzip
import importlib
import json
import lzma

import networkx as nx
import pytest

from generators.files import FileError, read
from tests.generators.files.samples import FROM_ZERO, HYPER, HYPER_FILES, PATH, PATH_FILES, contents, expected

BANNER = "%%MatrixMarket matrix coordinate"
CASES = [
    *(pytest.param(text, PATH, id=name) for name, text in PATH_FILES.items()),
    *(pytest.param(text, HYPER, id=name) for name, text in HYPER_FILES.items()),
    *(pytest.param(text, answer, id=text.split()[0]) for text, answer in FROM_ZERO.items()),
]


@pytest.mark.parametrize(("text", "answer"), CASES)
def test_a_format_is_recognised_however_the_file_is_saved(load, text, answer):
    text = text.replace(" / ", "\n") + "\n"
    for data in (
        text.encode(),
        text.replace("\n", "\r\n").encode("utf-8-sig"),
        text.replace("\n", "\r").encode("cp1252"),
        text.encode("utf-16"),
        text.encode("utf-16-be"),
        gzip.compress(text.encode()),
        bz2.compress(text.encode()),
        lzma.compress(text.encode()),
    ):
        assert contents(load(data)) == answer


def test_content_outranks_the_extension_and_format_outranks_both(load):
    assert contents(load(HYPER_FILES["pace hs"], "a.hgr")) == HYPER
    assert contents(load(PATH_FILES["mtx pattern"], "a.csv")) == PATH
    assert contents(load(HYPER_FILES["patoh"], "a.hgr")) == HYPER
    pairs = "2 3 / 1 2 / 1 3"
    assert contents(load(pairs, "a.HGR.gz")) == expected([1, 2, 3], (1, 2), (1, 3))
    assert load(pairs, "a.hgr", format="snap").m == 3
    assert "may be a header's counts" in load(pairs).notes[0]
    assert load("1 2 / 2 3 / 3 4 / 4 5", "pace2016.graph").m == 4


@pytest.mark.parametrize("name", ["x.txt", "x.edges", "out.x"])
def test_metis_and_hmetis_are_recognised_under_the_name_of_a_list(load, name):
    karate = nx.convert_node_labels_to_integers(nx.karate_club_graph(), 1)
    karate.add_node(35)
    weighted = ["35 78 001", *(" ".join(f"{v} 3" for v in karate[u]) for u in karate)]
    pairs = ["78 35", *(f"{u} {v}" for u, v in karate.edges)]
    for lines in (weighted, pairs, ["78 35 1", *(f"2 {pair}" for pair in pairs[1:])]):
        assert contents(load("\n".join(lines), name)) == expected(list(karate), *karate.edges)
    assert contents(load("2 1 10 / 1 2 / 1 1", name)) == expected([1, 2], (1, 2))
    assert "may be a header's counts" in load("1 3 / 1 2", name).notes[0]
    with pytest.raises(FileError, match="may be a header's counts"):
        load("\n".join(weighted[:12]), name)


def test_graphml_that_networkx_misreads_or_refuses(load):
    nested = '<node id="2"><graph><node id="3"/><node id="4"/><edge source="2" target="3"/></graph></node>'
    mixed = '<edge source="1" target="2" directed="true"/>'
    text = f'<graphml><graph edgedefault="undirected"><node id="1"/>{nested}{mixed}</graph></graphml>'
    assert contents(load(text)) == PATH


def test_a_multiline_adjacency_list_is_refused(tmp_path):
    nx.write_multiline_adjlist(nx.complete_graph(4), tmp_path / "x.txt")
    with pytest.raises(FileError, match="multiline adjacency list"):
        read(tmp_path / "x.txt")


@pytest.mark.parametrize("suffix", ["graphml", "gml", "gexf"])
def test_what_networkx_writes_is_read(tmp_path, suffix):
    graph = nx.MultiDiGraph([("Zoë", "a <b>"), ("Zoë", "a <b>"), ("a <b>", "7")])
    graph.add_node("alone", weight=2.5)
    getattr(nx, f"write_{suffix}")(graph, tmp_path / "input")
    assert contents(read(tmp_path / "input")) == expected(sorted(graph), *graph.edges())


def test_a_matrix_that_is_not_square_is_read_only_as_an_incidence_matrix(load):
    text = f"{BANNER} pattern general / 4 2 5 / 1 1 / 3 2 / 2 1 / 3 1 / 4 2"
    with pytest.raises(FileError, match=r"not square.*format=incidence"):
        load(text)
    assert contents(load(text, format="incidence")) == HYPER
    symmetric = load(PATH_FILES["mtx pattern"], format="incidence")
    assert contents(symmetric) == expected([1, 2, 3, 4], (2,), (1, 3))


def test_metis_edges_listed_from_one_end_are_kept(load):
    graph = load("4 2 /  / 1 / 2 / ", "a.graph")
    assert contents(graph) == PATH
    assert "one end only" in graph.notes[0]


def test_a_large_dimacs_file_may_declare_each_edge_twice(load):
    graph = load("p edge 101 200 / " + " / ".join(f"e {v} {v + 1}" for v in range(1, 101)))
    assert (graph.m, graph.notes) == (100, ("the header declares 200 edges, and the file lists 100",))


@pytest.mark.parametrize(
    ("name", "text", "line", "cause"),
    [
        ("a", "p edge 3 2 / e 1 2", 2, "declares 2 edges, but the file ends after 1"),
        ("a", "p edge 3 1 / c / e 1 4", 3, "vertex 4 is out of range"),
        ("a", "p edge 3 1 / e 0 1", 2, "vertex 0 is out of range"),
        ("a", "p edge 3 1 / e 1 x", 2, "bad token 'x'"),
        ("a", "p edge 3 2 / e 1 2 / e 1 2 3", 3, "expected an edge"),
        ("a", "p td 3 2 / 1 2 / 3", 3, "expected two vertices"),
        ("a", "p max 3 1 / a 1 2 5", 1, "kind of edge"),
        ("a", "c x / e 1 2 / e 2 3", 2, "expected the header"),
        ("a", "p hs 3 2 / 1 2 3 / ", 3, "ends after 1"),
        ("a", "p htd 3 1 / 2 1 2", 2, "hyperedge 2 is out of range"),
        ("a", f"{BANNER} pattern general / 3 3 2 / 1 2", 3, "ends after 1"),
        ("a", f"{BANNER} pattern general / 3 3 1 / 1 2 / 2 3", 4, "there are more"),
        ("a", f"{BANNER} pattern general / 3 3 1 / 1 -2", 3, "column -2 is out of range"),
        ("a", f"{BANNER} real general / 3 3 1 / 1 2 one", 3, "bad token 'one'"),
        ("a", f"{BANNER} real general / 3 3 2 / 1 2 1.5 / 2 3", 4, "expected 3 numbers"),
        ("a", f"{BANNER} pattern general / 1 2 / 2 3", 2, "size line is missing"),
        ("a", "%%MatrixMarket vector array real general / 1 / 5", 1, "only a `matrix"),
        ("a", "%%MatrixMarket matrix array real general / 2 2 / 0 / 5 / 5", 5, "declares 4 entries"),
        ("a.graph", "2 1 7 / 2 / 1", 1, "expected the header"),
        ("a.graph", "5 1 / 2 / 1", 3, "declares 5 vertex lines"),
        ("a.graph", "3 2 / 2 / 1 3", 3, "declares 3 vertex lines"),
        ("a.graph", "3 2 / 2 3 / 1 / ", 4, "4 neighbours"),
        ("a.graph", "2 1 / 2 / 1 / 1", 4, "there are more"),
        ("a.graph", "2 1 / 2 / 3", 3, "vertex 3 is out of range"),
        ("a.graph", "2 1 1 / 2 5 / 1", 3, "a weight after each neighbour"),
        ("a.graph", "2 1 10 / 1 2 / ", 3, "vertex weights"),
        ("a.hgr", "2 3 / 1 2", 2, "declares 2 hyperedges"),
        ("a.hgr", "1 3 10 / 1 2 / 1 / 1", 4, "3 vertex weights"),
        ("a.hgr", "1 3 / 1 2.5", 2, "bad token '2.5'"),
        ("a.hgr", "1 3 / 1 99999999999999999999999", 2, "out of range"),
        ("a", "AdjacencyGraph / 2 / 2 / 0 / 1 / 1", 6, "ends after"),
        ("a", "AdjacencyGraph / 2 / 2 / 0 / 1 / 1 / 2", 7, "id 2 is out of range"),
        ("a", "AdjacencyGraph / 3 / 2 / 0 / 2 / 1 / 1 / 0", 6, "never fall"),
        ("a", '{"incidences": [ / {"edge": 1, "node": 2}, / ]}', None, "not valid JSON"),
        ("a", "<graphml> / <graph></graphml>", 2, "not valid XML"),
        ("a", "<graphml><graph/><graph/></graphml>", None, "one <graph>"),
        ("a", "<graphml><graph><hyperedge/></graph></graphml>", None, "use HIF"),
        ("a", '<!DOCTYPE a [<!ENTITY b "c">]><graphml/>', None, "entities"),
        ("a", "graph [ edge [ source 1 target 2 ] ]", None, "not valid GML"),
        ("a", "DL n=2 / format=edgelist1 / data: / 1 2", None, "UCINET"),
        ("a", "1 Ann / 2 Bob / # / 1 2", None, "Trivial Graph Format"),
        ("a", "version https://git-lfs.github.com/spec/v1 / size 12", None, "LFS"),
        ("a.mtx", "<!DOCTYPE html> / <html>", None, "web page"),
    ],
)
def test_a_faulty_file_is_refused(load, tmp_path, name, text, line, cause):
    with pytest.raises(FileError, match=cause) as refusal:
        load(text, name)
    assert str(refusal.value).startswith(
        f"{tmp_path / name}, line {line}: " if line else str(tmp_path / name)
    )


@pytest.mark.parametrize(
    ("top", "field"),
    [
        ({}, "incidences"),
        ({"incidences": [], "links": []}, "links"),
        ({"incidences": [], "metadata": []}, "metadata"),
        ({"incidences": [], "network-type": "mixed"}, "network-type"),
        ({"incidences": [{"edge": 1}]}, "node"),
        ({"incidences": [{"edge": True, "node": 1}]}, "edge"),
        ({"incidences": [{"edge": 1, "node": 1, "direction": "up"}]}, "direction"),
        ({"incidences": [{"edge": 1, "node": 1, "weight": "1"}]}, "weight"),
        ({"incidences": [], "nodes": [{"node": 1.5}]}, "node"),
        ({"incidences": [], "edges": [{"edge": 1, "size": 2}]}, "size"),
    ],
)
def test_hif_against_the_standard_is_refused_with_its_field(load, top, field):
    with pytest.raises(FileError, match=f"field '{field}'"):
        load(json.dumps(top))


def test_hif_loses_no_repeated_field_silently(load):
    with pytest.raises(FileError, match="'incidences' twice"):
        load('{"incidences": [{"edge": 1, "node": 1}], "incidences": []}')


def test_damaged_compression_and_binary_files_are_named(load):
    for data, cause in [
        (gzip.compress(b"1 2\n" * 99)[:-9], "cut short"),
        (b"1 2\n\0\x01\xff", "binary"),
    ]:
        with pytest.raises(FileError, match=cause):
            load(data)


def test_the_released_names_of_formats_and_modules_still_work(load):
    from generators.files.formats import check_format

    others = "edge_list edges el txt snap konect hyperedge_list matrix_market pace pace_gr pace_hgr graph hgr"
    names = {check_format(name.upper()) for name in f"{others} adj pbbs ligra json".split()}
    assert names == {"edgelist", "hyperedges", "mtx", "dimacs", "metis", "hmetis", "adjacency", "hif"}
    for module in ("metis", "edge_list", "hif", "matrix_market"):
        assert importlib.import_module(f"generators.files.{module}").FORMAT.write
