"""Kinds of files that were once misread, or refused with advice that failed."""

import io
import json

import networkx as nx
import numpy as np
import pytest
import scipy.io

from algorithms import Graph, verify
from generators.files import FileError, read, write
from tests.generators.files.following import list_advice
from tests.generators.files.samples import contents, expected


def tabs(text):
    return " / ".join(line.replace(" ", "\t") for line in text.split(" / "))


def advice_for(load, text):
    with pytest.raises(FileError) as refusal:
        load(text)
    return list_advice(refusal.value.cause)


@pytest.mark.parametrize("format", ["auto", "edgelist", "hyperedges"])
@pytest.mark.parametrize("first", ["start end", "source target", "from,to", "Source;Target", "src\tdst"])
def test_words_that_come_back_as_vertices_are_no_header(load, first, format):
    separator = next(letter for letter in first if not letter.isalpha())
    u, v = first.split(separator)
    graph = load(f"{first} / {u}{separator}a / a{separator}{v}", format=format)
    assert contents(graph) == expected(sorted([u, v, "a"]), (u, v), (u, "a"), ("a", v))
    assert not verify(graph, [graph.labels.index(u), graph.labels.index(v)])
    assert list_advice(graph.notes[0]) == [{"header": True}]


def test_a_word_may_come_back_far_below_or_beside_weights(load):
    path = " / ".join(f"v{i} v{i + 1}" for i in range(300))
    assert load(f"start end / {path} / v300 end").m == 302
    assert load("start end 5 / start a 3 / a end 1").m == 3


@pytest.mark.parametrize("header", ["source,target", "source\ttarget"])
def test_our_own_header_is_one_whatever_the_labels(load, header):
    assert contents(load(f"{header} / {header}")) == expected(["source", "target"], ("source", "target"))


def test_a_name_for_a_third_column_shows_a_header(load):
    assert load("from,to,weight / from,a,1 / a,to,2").m == 2


@pytest.mark.parametrize("suffix", ["txt", "csv", "tsv"])
def test_the_edge_from_source_to_target_reads_back(tmp_path, suffix):
    graph = Graph.from_edges(3, [(0, 1), (1, 2)], ["source", "target", "z"])
    write(graph, tmp_path / f"a.{suffix}")
    assert contents(read(tmp_path / f"a.{suffix}")) == contents(graph)


@pytest.mark.parametrize(
    "header",
    [
        "FID1 ID1 FID2 ID2 Kinship",
        "#FID1 IID1 FID2 IID2 KINSHIP",
        "CHR_A SNP_A CHR_B SNP_B R2",
        "class1 pupil1 class2 pupil2 weight",
    ],
)
def test_the_ends_are_the_individuals_and_not_their_groups(load, header):
    graph = load(tabs(f"{header} / F1 ann F2 bob 0.25 / F2 cy F3 dan 0.001"))
    assert contents(graph) == expected(["ann", "bob", "cy", "dan"], ("ann", "bob"), ("cy", "dan"))


def test_two_pairs_of_columns_that_no_rule_tells_apart(load):
    coarse_first = "lab1,sample1,lab2,sample2 / x,ann,y,bob / y,cy,x,dan"
    assert advice_for(load, coarse_first) == [{"columns": "2,4"}, {"columns": "1,3"}]
    alike = load("Gene A,Gene B,Symbol A,Symbol B / 1,2,ann,bob / 2,3,bob,cy")
    assert list(alike.labels) == [1, 2, 3]
    assert any("'Gene A' and 'Gene B'" in note and "columns=" in note for note in alike.notes)


@pytest.mark.parametrize("classes", [" 1A 1B", ""])
def test_the_times_of_contacts_are_no_vertices(load, classes):
    text = tabs(" / ".join(row + classes for row in ("20 11 12", "20 13 14", "40 11 13", "60 11 12")))
    assert advice_for(load, text)[0] == {"columns": "2,3"}
    assert contents(load(text, columns="2,3")) == expected([11, 12, 13, 14], (11, 12), (13, 14), (11, 13))


@pytest.mark.parametrize(
    "text",
    [
        '"from","to" / "a","b" / "c",NA / "d",NA',
        '"from","to" / "c",NA / NA,"d" / NA,NA / "a","b"',
        '"","from","to","w" / "1","a","b",1 / "2","c",NA,NA / "3","d",NA,2',
        '"a" "b" / "c" NA / "d" NA',
    ],
)
def test_na_is_missing_where_the_labels_are_quoted(load, text):
    graph = load(text)
    assert contents(graph) == expected("abcd", "ab")
    assert any("NA" in note for note in graph.notes)


@pytest.mark.parametrize(
    "text",
    [
        "from,to / a,b / c,NA",
        '"from","to" / "a","b" / "c","NA"',
        'from,to / "a, b",NA',
        'source,target / "a b",NA',
    ],
)
def test_na_is_otherwise_a_label(load, text):
    assert "NA" in load(text).labels


@pytest.mark.parametrize("header", ['"","V1","V2"', '"","X1","X2"', ",a1,a2"])
def test_the_default_table_of_r(load, header):
    graph = load(f'{header} / "1","ann","bo" / "2","bo","cy" / "3","cy","di"')
    assert contents(graph) == expected(["ann", "bo", "cy", "di"], ("ann", "bo"), ("bo", "cy"), ("cy", "di"))


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("# Nodes: 5 Edges: 2 / 0 1 / 3 4", [0, 1, 2, 3, 4]),
        ("# Nodes: 5 Edges: 2 / 1 2 / 4 5", [1, 2, 3, 4, 5]),
        ("% sym unweighted / % 2 5 5 / 1 2 / 4 5", [1, 2, 3, 4, 5]),
        ("% bip unweighted / % 2 3 1 / 1 1 / 3 1", ["left:1", "left:2", "left:3", "right:1"]),
        ("# Nodes: 5 Edges: 2 / 0 1 / 3 5", [0, 1, 3, 5]),
    ],
)
def test_declared_vertices_are_kept_if_the_ids_fit_their_range(load, text, labels):
    graph = load(text)
    assert (list(graph.labels), graph.m) == (labels, 2)
    assert any("declares" in note for note in graph.notes)


def test_the_top_of_a_larger_file_gains_no_vertices(load):
    assert load("# Nodes: 500 Edges: 900 / 0 1 / 3 4", format="edgelist").n == 4


@pytest.mark.parametrize(
    "rows", ["1 2 70 / 2 3 15 / 3 4 92", "1 2 0.5 / 2 3 1 / 3 4 2.5", "1 2 1 / 2 3 1 / 3 4 2"]
)
def test_weighted_edges_below_the_number_of_vertices(load, rows):
    assert contents(load(f"4 / {rows}")) == expected([1, 2, 3, 4], (1, 2), (2, 3), (3, 4))


def test_an_edge_index_is_named_in_the_note_or_the_refusal(load):
    text = "0 1 2 3 4 5 / 1 2 3 4 5 6"
    (advice,) = list_advice(load(text).notes[0])
    assert contents(load(text, **advice)) == expected(range(7), *((v, v + 1) for v in range(6)))
    np.savetxt(saved := io.BytesIO(), [[0, 1, 1, 2, 2], [1, 0, 2, 1, 3]])
    for data in ("0 1 1 2 2 / 1 0 2 1 3", "0 1 2 / 1 2 3", saved.getvalue()):
        assert {"format": "edge_index"} in advice_for(load, data)
        assert contents(load(data, format="edge_index")) == expected(range(4), (0, 1), (1, 2), (2, 3))


def test_gephis_adjacency_list_is_named_in_the_note(load):
    text = "p;q / q;r;s / s;t;u;p"
    assert list_advice(" ".join(load(text).notes)) == [{"format": "adjlist"}]
    assert contents(load(text, format="adjlist")) == expected("pqrstu", "pq", "qr", "qs", "st", "su", "sp")


@pytest.mark.parametrize("format", ["auto", "adjlist"])
@pytest.mark.parametrize("gap", [" ", "\t"])
def test_neighbours_with_weights(load, format, gap):
    lines = ["1 2,70 3,15", "2 1,70 4,92", "3 1,15", "4 2,92"]
    graph = load(" / ".join(line.replace(" ", gap) for line in lines), format=format)
    assert contents(graph) == expected([1, 2, 3, 4], (1, 2), (1, 3), (2, 4))


@pytest.mark.parametrize(
    "entry",
    [
        'text "one / two" x 1',
        'text "one /  / two"',
        "x NaN",
        "x -inf y nan",
        '# a 5" disk / ',
        'text "#1 NaN"',
    ],
)
def test_gml_that_networkx_refuses(load, entry):
    text = (
        f'graph [ / node [ id 1 label "a" {entry} ] / node [ id 2 label "b" ] / edge [ source 1 target 2 ] ]'
    )
    assert contents(load(text)) == expected("ab", "ab")


@pytest.mark.parametrize("kind", ["tdp", "fvs", "vertex-cover"])
def test_any_kind_of_pace_header_above_plain_pairs(load, kind):
    graph = load(f"c x / p {kind} 5 4 / 1 2 / 2 3 / 3 4 / 4 1")
    assert contents(graph) == expected([1, 2, 3, 4, 5], (1, 2), (2, 3), (3, 4), (4, 1))


@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric", "hermitian"])
def test_a_dense_matrix_market_file_is_the_dense_matrix(load, symmetry):
    upper = np.array([[0, 2.5, 0, 0], [0, 0, 0, 1], [0, 0, 0, 0], [0, 0, 0, 0]])
    matrix = {
        "general": upper,
        "symmetric": upper + upper.T,
        "skew-symmetric": upper - upper.T,
        "hermitian": 1j * (upper - upper.T),
    }[symmetry]
    scipy.io.mmwrite(market := io.BytesIO(), matrix, symmetry=symmetry)
    np.savetxt(text := io.BytesIO(), abs(matrix))
    assert (
        contents(load(market.getvalue()))
        == contents(load(text.getvalue()))
        == expected(range(4), (0, 1), (1, 3))
    )


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph])
@pytest.mark.parametrize("labels", ["abcd", [2, 0, 1, 3]])
def test_the_adjacency_data_of_networkx(load, kind, labels):
    graph = kind([labels[:2], labels[1:3]])
    graph.add_node(labels[3])
    assert contents(load(json.dumps(nx.adjacency_data(graph)))) == expected(sorted(labels), *graph.edges())


def test_a_row_whose_name_is_not_among_the_columns(load):
    assert "the row 'x'" in load(",a,b,c / a,0,1,0 / b,1,0,1 / x,0,1,0").notes[0]
    with pytest.raises(FileError, match=r"the row 'x'.*another order"):
        load(",a,b,c / b,0,1,0 / a,1,0,1 / x,0,1,0")


@pytest.mark.parametrize(
    "text",
    ["ann bob 0.25 x / cy dan 0.001 ann", "F1 ann F2 bob 0.25 / F2 cy F3 dan 0.001", "0.25 ann / 0.5 bob"],
)
def test_no_advice_turns_coefficients_into_vertices(load, text):
    for arguments in advice_for(load, text):
        assert not any("0." in str(label) for label in load(text, **arguments).labels)


def test_other_tables_of_these_kinds(load):
    assert advice_for(load, "20 11 12 1A 1A / 20 13 14 1B 1B / 40 15 16 1A 1B") == [{"columns": "2,3"}]
    assert "first two columns" in load("20 11 12 M F / 20 13 14 F F").notes[0]
    assert contents(load('"V1" "V2" / "1" "a" "b" / "2" "c" NA')) == expected("abc", "ab")
    assert advice_for(load, tabs("F1 ann F2 bob 0.25 / F2 cy F3 dan 0.001")) == []


@pytest.mark.parametrize(
    "text",
    [
        "9 / 1 2 70 / 2 3 15",
        "4 / 1 2 3 / 2 3 4 / 1 2 4",
        "who,whom / Ann,Bob",
        "0 4",
        "1 0",
        "2 3 / 1 2 / 1 3",
    ],
)
def test_the_advice_in_a_note_gives_another_reading(load, text):
    guessed = load(text)
    advice = list_advice(guessed.notes[0])
    assert advice
    for arguments in advice:
        assert contents(load(text, **arguments)) != contents(guessed)
