"""Formats with traps of their own, and what outside libraries write."""

import gzip
import io
import json
import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from generators.files import FileError, read
from generators.files.io.sources import content_digest, expand
from tests.generators.files.samples import HYPER, PATH, contents, dimacs_bits, expected, npz, parquet
from tests.generators.files.test_archives import tarred

KARATE = nx.Graph(nx.karate_club_graph().edges)
KARATE.add_node(34)
NAMED = nx.relabel_nodes(KARATE, "v{}".format)
FROM_ZERO = expected(range(4), (0, 1), (1, 2))
LETTERS = expected("abcd", "ab", "bc")


def of(graph):
    return expected(sorted(graph), *graph.edges)


@pytest.mark.parametrize(
    ("text", "answer"),
    [
        ("4 2 / 0 1 / 1 2", FROM_ZERO),
        ("4,2 / 0,1,7 / 1,2,9", FROM_ZERO),
        ("4 / 2 / 0 1 / 1 2", FROM_ZERO),
        ("4 4 2 / 1 2 / 2 3", PATH),
        ("4 3 / 2 1 / 3 1 / 4 1", expected([1, 2, 3, 4], (1, 2), (1, 3), (1, 4))),
        ("4 3 / 1 2 / 2 3 / 3 4", expected([1, 2, 3, 4], (1, 2), (2, 3), (3, 4))),
        ("3 3 / 1 2 1 / 2 3 2 / 1 3 1", expected([1, 2, 3], (1, 2), (2, 3), (1, 3))),
        ("0 1 0 0 / 1 0 1 0 / 0 1 0 0 / 0 0 0 0", FROM_ZERO),
        ("4 / 0 1 0 0 / 1 0 1 0 / 0 1 0 0 / 0 0 0 0", FROM_ZERO),
        ("Weights / 0.0 2.5 0.0 0.0 / 0.0 0.0 -1e-3 0.0 / 0.0 0.0 0.0 0.0 / 0.0 0.0 0.0 0.0", FROM_ZERO),
        ("[0, 1, 0, 0], / [1, 0, 1, 0], / [0, 1, 0, 0], / [0, 0, 0, 0]", FROM_ZERO),
        ("0 / 1 0 / 0 1 0 / 0 0 0 0", FROM_ZERO),
        ("0 2.5 0 / 0 0 1.5 / 3 0 0", expected(range(3), (0, 1), (1, 2), (0, 2))),
        ("0100 / 1010 / 0100 / 0000", FROM_ZERO),
        ("0 7 inf inf / 7 0 2 inf / inf 2 0 inf / inf inf inf 0", FROM_ZERO),
        ("a -> b / b -> c", expected("abc", "ab", "bc")),
        (
            '{"graph": [], "nodes": [{"id": 2}, {"id": 0}, {"id": 1}], "links": [[0, 1]]}',
            expected(range(3), (0, 2)),
        ),
        (
            '{"graph": {}, "nodes": [{"id": 2}, {"id": 0}, {"id": 1}], "links": [[0, 1]]}',
            expected(range(3), (0, 1)),
        ),
        (
            '{"nodes": [{"id": 5, "name": "a"}, {"id": 6, "name": "b"}], "links": [["a", "b"]]}',
            expected("ab", "ab"),
        ),
        ("1 / 0 1 / 0 0 0", FROM_ZERO),
        ("0 1 0 0 /   0 1 0 /     0 0 /       0", FROM_ZERO),
        ("0,1,0,0 / ,0,1,0 / ,,0,0 / ,,,0", FROM_ZERO),
        ("0 1 0 / 1 0 1 / 0 1 0", expected(range(3), (0, 1), (1, 2))),
        (",a,b / a,0,1 / b,1,0", expected("ab", "ab")),
        ("Who knows whom / name,d,c,b,a / a,0,0,1,0 / b,0,1,0,1 / c,0,0,1,0 / d,0,0,0,0", LETTERS),
        ("a b c d / a 0 1 0 0 / b 1 0 1 0 / c 0 1 0 0 / d 0 0 0 0", LETTERS),
        ("a;b;c;d / 0;0,5;0;0 / 0,5;0;1;0 / 0;1;0;0 / 0;0;0;0", LETTERS),
        ("a 0 1 0 0 / b 1 0 1 0 / c 0 1 0 0 / d 0 0 0 0", LETTERS),
        (",a,b,c,d / a,,,, / b,1,,, / c,0,1,, / d,0,0,0,", LETTERS),
        (",a,b,c,d / a,,1,, / b,1,,1, / c,,1,, / d,,,,", LETTERS),
        ('"","V1","V2","V3","V4" / "1",0,1,0,0 / "2",1,0,1,0 / "3",0,1,0,0 / "4",0,0,0,0', PATH),
        ("graph{a--b--c;d}", LETTERS),
        (
            '// x / strict Digraph "G 1" / { a:p:n -> "b" [label="x -> y; ]"]; /* e */ c -> b; d; k=v }',
            LETTERS,
        ),
        (
            '# 1 "x" / graph { node [shape=box] graph [a=b] b -- {a c} subgraph s { d [label=<<b>e</b>>] } }',
            LETTERS,
        ),
        ('graph { subgraph s { a } subgraph s { "" + "c" } -- b; d }', LETTERS),
        ("graph { a, c -- b / d }", LETTERS),
        (
            '*Network x / *VERTICES 4 / 1 "d" 0.1 0.2 / 2 c / 3 b / 4 a / *Arcs :1 "r" / *edgeslist / 3 2 4',
            LETTERS,
        ),
        ('*Vertices 4 / 1 "x" / 2 "x" / *Matrix / 0 1 0 0 / 0 0 0.5 0 / 0 0 0 0 / 0 0 0 0', PATH),
        ("*Vertices 4 / *Edges / 1 2 / 2 3 / *Partition p / *Vertices 4 / 1 / 1 / 2 / 2", PATH),
        ("*Vertices 3 1 / *Matrix / 1 0", expected([1, 2, 3], (1, 2))),
        ("# a / b 0.5 / # b / c 2 / # d", LETTERS),
        ("4 / 1 1 / 2 0 2 / 1 1 / 0", FROM_ZERO),
        ("4 / 7 1 1 / 7 2 0 2 / 9 1 1 / 9 0", FROM_ZERO),
        ("0: 1 / 1: 0, 2 / 2: 1 / 3:", FROM_ZERO),
        ("0 1 / 1 0 2 / 2 1 / 3", FROM_ZERO),
        ("a: b / b: a, c / c: b / d:", LETTERS),
        ("*Vertices 4 / *Arcs / 1: 1 2 / 2: 2 3", PATH),
        ("0 4 2 5 / 0 1 2 / 2 3", expected(range(4), (0, 1, 2), (2, 3))),
        ("2 4 / 1 1 1 / 1 1 1 / 1 2 1 2 / 1 1 2", HYPER),
        ("e1(1,2,3) / e2(3,4)", HYPER),
        (";;; x / 1 1 1 0 - / 0 0 1 1 -", HYPER),
        (
            '{"nodes": [{"name": "b"}, {"name": "c"}, {"name": "a"}, {"name": "d"}], "links": [[0,1],[2,0]]}',
            LETTERS,
        ),
        ('{"nodes": [{"id": 1}, {"id": 2}, {"id": 3}, {"id": 4}], "links": [[0, 1], [1, 2]]}', PATH),
        ('{"nodes": [{}, {}, {}, {}], "edges": [{"from": 0, "to": 1}, {"from": 1, "to": 2}]}', FROM_ZERO),
        (
            '{"nodes": [{"id": 2}, {"id": "2"}], "links": [{"source": 2, "target": "2"}]}',
            expected([2, "2"], (2, "2")),
        ),
        ('{"node-data": {}, "edge-dict": {"a": {"tail": [1, 2], "head": [3]}, "b": [3, "4"]}}', HYPER),
    ],
)
def test_a_file_without_a_name_gives_its_instance(load, text, answer):
    assert contents(load(text)) == answer


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a", "a(1,2), / b(2,3),", "truncated"),
        ("a", "a(1,2), / b(2,3", "expected a hyperedge"),
        ("a", "a(1,2), / b(2,3). / c(3,4).", "follows the final full stop"),
        ("a.patoh", "1 4 2 6 / 1 2 3 / 3 4", "6 pins"),
        ("a.patoh", "0 4 2 5 / 1 2 3 / 3 4", "vertex 4 is out of range"),
        ("a.patoh", "1 4 2 5 1 / 1 2 3 / 3 4 / 1 1 1", "4 vertex weights"),
        ("a", "1 4 3 9 / 1 2 3 / 3 4", "as PaToH, the header declares 3 hyperedges"),
        (
            "a",
            "20 9 / 1 2 3 / 2 3 4 / 3 4 5 / 1 2 9 / 1 3 9 / 1 4 9 / 1 5 9 / 1 6 9 / 1 7 9",
            "hyperedges of three",
        ),
        ("a", "1 1 1 0 0 / 0 0 1 1 0 / 0 1 0 0 1", "repeat a few values.*format=hitting"),
        ("a", ",e,f / a,1,0 / b,1,0 / c,1,1 / d,0,1", "not square.*format=incidence"),
        ("a", ",e,f,g / a,1,0,0 / b,1,0,1 / c,0,1,1", "other names"),
        ("a", "0 1 0 0 / 1 0 1 0 / 0 1 0 / 0 0 0 0", "expected 4 entries"),
        ("a", "1 / 0 1 / 1 0 1", "diagonal"),
        ("a", "graph { a -- b", "never closed"),
        ("a", "graph { a -- }", "expected a name"),
        ("a", "graph { a } / graph { b }", "collection"),
        ("a", "graph " + "{" * 200, "nested"),
        ("a", "*Vertices 2 / *Edges / 1 3", "vertex 3 is out of range"),
        ("a", "*Vertices 2 / *Edges / *Network b / *Vertices 2", "collection"),
        ("a", "*Vertices 3 / 1 / 2 / 1", "partition"),
        ("a", "N=3 / 0: 1 -1 / 1: 0 2 -1 / 2: 1 -1", "Planarity"),
        ("a", "4 5 / 1 / 1 2 / 2 3 4 / 3 4", "header's counts"),
        ("a", "11 12 / " + " / ".join(f"{1 + v // 7} {v}" for v in range(2, 13)), "header's counts"),
        ("a", "userId,movieId,rating / 1,1,4 / 1,2,5 / 2,1,3", "ids overlap.*format=memberships"),
        ("a", "0 1 -1 2 / 1 0 3 -1 / -1 3 0 1 / 2 -1 1 0", "-1 may stand for a missing edge"),
        ("a", "4 / 0 1 2 / 1 0 / 2 0 3 / 3 2", "number of vertices"),
        ("a", "4 / 1 2 / 0 / 0 3 / 2", "header's counts"),
        ("a", "6 3 1 / 1 2 / 2 3 / 4 5", "header's counts"),
        ("a", "6 3 / a b / b c / c d", "header's counts"),
        ("a", "a pp b c / b pp c", "SIF"),
        ("a", "0 1 2 / 1 3 / 2 3 9 / 3 4 / 4 5 8 / 5 6 / 6 7 / 7 8 9", "format=adjlist"),
        ("a", "Id,Label,X / 1,,0 / 2,,0", "table of vertices"),
        ("a", "Bw / Bg", "collection"),
        ("a.g6", "D?", "5 vertices need 2 characters"),
        ("a", ":~~~~~~~~", "memory"),
        ("a.lad", "2 / 2 1 / 1 0", "a degree, then"),
        ("a", "0 1 2 / 1 2 3 / 2 3 / 3", "format=adjlist or format=hyperedges"),
        ("a", "a,b / b,c / d,", "format=adjlist or format=hyperedges"),
        ("a", '{"nodes": [{"id": "a"}], "links": [{"source": "a", "target": "b"}]}', "one is 'b'"),
        ("a", '{"nodes": [{"id": "a"}], "links": [{"source": "a"}]}', r"links\[0\] lacks"),
        ("a", '{"node-data": {}, "edge-dict": {"e": 3}}', "list of nodes"),
        ("a-nverts.txt", "2 / 3", "the other one is not beside it"),
    ],
)
def test_a_faulty_file_is_refused(load, name, text, cause):
    with pytest.raises(FileError, match=cause):
        load(text, name)


@pytest.mark.parametrize(
    ("text", "format"),
    [
        ("1,1 / 2,1 / 3,1 / 3,2 / 4,2", "memberships"),
        ("weight,edge,node / 1,x,1 / 1,x,2 / 1,x,3 / 1,y,3 / 1,y,4", "memberships"),
        (",e,f / 1,1,0 / 2,1,0 / 3,1,1 / 4,0,1", "incidence"),
        ("1 1 1 0 / 0 0 1 1", "hitting"),
        ("2 4 1 1 1 1 3 1 2 3 2 3 4", "orlib"),
        (parquet(edge=["x", "x", "x", "y", "y"], node=[1, 2, 3, 3, 4]), "memberships"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_named_format_gives_the_hypergraph(load, text, format):
    assert contents(load(text, format=format)) == HYPER


def test_the_rows_of_a_bare_incidence_matrix_count_from_0(load):
    for data in ("1 0 / 1 0 / 1 1 / 0 1", npz(sparse.csc_array(np.array([[1, 0], [1, 0], [1, 1], [0, 1]])))):
        assert contents(load(data, format="incidence")) == expected(range(4), (0, 1, 2), (2, 3))


@pytest.mark.parametrize("width", [1, 2, 7, 1000])
def test_line_breaks_mean_nothing_in_set_cover(load, width):
    rows = [np.random.default_rng(row).choice(range(1, 41), 1 + row % 5, replace=False) for row in range(12)]
    numbers = [12, 40, *range(50, 90), *(number for row in rows for number in (len(row), *row))]
    lines = [" ".join(map(str, numbers[at : at + width])) for at in range(0, len(numbers), width)]
    assert contents(load(" / ".join(lines))) == expected(range(1, 41), *rows)


@pytest.mark.parametrize("graph", [KARATE, NAMED], ids=["numbers", "names"])
def test_what_libraries_write_is_read(tmp_path, graph):
    frame, path = nx.to_pandas_adjacency(graph, sorted(graph, reverse=True)), tmp_path / "input"
    for write in (
        lambda: nx.write_adjlist(graph, path),
        lambda: nx.write_pajek(graph, path),
        lambda: path.write_text(json.dumps(nx.node_link_data(graph, edges="links"))),
        lambda: path.write_text(json.dumps(nx.node_link_data(graph, edges="edges"), indent=1)),
        lambda: frame.to_csv(path),
        lambda: frame.astype(int).to_csv(path, sep="\t"),
        lambda: path.write_text(frame.to_string()),
    ):
        write()
        assert contents(read(path)) == of(graph)


def test_what_libraries_write_by_position_is_read(tmp_path):
    graph, path = nx.Graph(), tmp_path / "input"
    graph.add_nodes_from(range(35))
    graph.add_edges_from(KARATE.edges)
    matrix = nx.to_scipy_sparse_array(graph)
    for write in (
        lambda: nx.write_graph6(graph, path),
        lambda: nx.write_graph6(graph, path, header=False),
        lambda: nx.write_sparse6(graph, path, header=False),
        lambda: np.savetxt(path, matrix.toarray()),
        lambda: pd.DataFrame(matrix.toarray()).to_csv(path, index=False),
        lambda: path.write_bytes(gzip.compress(npz(matrix))),
        *(
            lambda kind=kind: path.write_bytes(npz(matrix.asformat(kind)))
            for kind in ("coo", "csc", "bsr", "dia")
        ),
    ):
        write()
        assert contents(read(path)) == of(graph)


def test_xgis_json_is_read(load):
    xgi = pytest.importorskip("xgi")
    assert contents(load(json.dumps(xgi.to_hypergraph_dict(xgi.Hypergraph([[1, 2, 3], [3, 4]]))))) == HYPER


def test_dimacs_bits(load):
    edges = [(u + 1, v + 1) for u, v in KARATE.edges]
    data = dimacs_bits(35, edges)
    assert contents(load(data)) == contents(load(gzip.compress(data))) == expected(range(1, 36), *edges)
    with pytest.raises(FileError, match="truncated"):
        load(data[:-1])


def test_parquet_follows_the_header_rules(load):
    assert contents(load(parquet(weight=[0.5, 1, 1], to=[2, 3, None], source=[1, 2, 4]))) == PATH
    frame = pd.DataFrame({"a": pd.Categorical(["a", "b"], list("zab")), "b": ["b", "c"]}, index=[5, 9])
    assert contents(load(frame.to_parquet())) == expected("abc", "ab", "bc")
    for data, cause in [
        (parquet(x=[0.5], y=[1.5]), "coordinates"),
        (parquet(edge=[1], node=[1]), "format=memberships"),
        (parquet(source=[None, 1], target=[1, 2]), "missing"),
        (parquet(source=[[1, 2]], target=[1]), "not integers or text"),
        (parquet(source=[1], target=[2])[:-9], "not valid Parquet"),
    ]:
        with pytest.raises(FileError, match=cause):
            load(data)


class Trap:
    def __reduce__(self):
        return pytest.fail, ("unpickled",)


def test_nothing_is_unpickled_and_no_index_is_trusted(load):
    def arrays(**changed):
        usual = {"format": "csr", "shape": (2, 2), "data": [1], "indices": [1], "indptr": [0, 1, 1]}
        np.savez(stream := io.BytesIO(), **usual | changed)
        return stream.getvalue()

    assert load(arrays()).m == 1
    for data, cause in [
        (pickle.dumps(Trap()), "pickle"),
        (arrays(data=np.array([Trap()])), "pickle"),
        (arrays(indices=[10**6]), "indices"),
        (arrays(indptr=[0, 10**6, 1]), "non-decreasing"),
        (arrays(shape=(2, 3)), "format=incidence"),
    ]:
        with pytest.raises(FileError, match=cause):
            load(data)


def test_bensons_two_files_are_one_instance(tmp_path, load):
    parts = {"x-nverts.txt": b"3\n2\n", "x-simplices.txt": b"1\n2\n3\n3\n4\n", "x-times.txt": b"7\n8\n"}
    (tmp_path / "x").mkdir()
    sizes, simplices, _ = paths = [tmp_path / "x" / name for name in parts]
    for path, data in zip(paths, parts.values(), strict=True):
        path.write_bytes(data)
    assert contents(read(sizes)) == contents(read(simplices)) == contents(load(tarred(parts))) == HYPER
    assert expand(tmp_path / "x") == [sizes]
    before = content_digest(sizes)
    simplices.unlink()
    simplices.with_suffix(".txt.gz").write_bytes(gzip.compress(parts[simplices.name]))
    assert content_digest(sizes) == content_digest(tmp_path / "input") == before
    simplices.write_bytes(b"1\n2\n3\n3\n")
    assert content_digest(sizes) != before
    with pytest.raises(FileError, match="declares 5 vertices in all"):
        read(sizes)
