"""DataFrames as input."""

import networkx as nx
import pandas as pd
import pytest

from algorithms import Graph, InputError, solve, verify

PAIRS = pd.DataFrame({"a": ["bo", "bo", "di"], "b": ["ann", "cy", "di"]})


@pytest.mark.parametrize("dtype", [object, "string", "category"])
def test_a_table_is_solved_in_its_own_values(dtype):
    table = PAIRS.astype(dtype)
    result = solve(table, vertices=pd.Series(["ed", "ann"]))
    assert (result.members, result.complement) == (["ann", "cy", "di", "ed"], ["bo"])
    assert result.notes == ("dropped 1 self-loop",)
    assert verify(table, result.members, vertices=["ed"])
    assert verify(table, ["ann", "cy", "di"], vertices=["ed"]).vertex == "ed"


def test_a_table_gives_the_same_answer_as_networkx_in_any_order_of_its_rows():
    graph = nx.relabel_nodes(nx.gnm_random_graph(60, 200, seed=1), lambda v: 1000 - 7 * v)
    table = nx.to_pandas_edgelist(graph).sample(frac=1, random_state=0)
    members = solve(table, "luby", vertices=graph).members
    assert members == solve(graph, "luby").members
    assert {type(member) for member in members} == {int}


def test_a_table_without_rows_has_only_the_given_vertices():
    assert solve(PAIRS[:0], vertices=["b", "a"]).members == ["a", "b"]
    assert solve(PAIRS[:0]).members == []


def test_from_pandas_picks_two_columns():
    graph = Graph.from_pandas(PAIRS.assign(kinship=0.3), "b", "a", vertices=["ed"])
    assert (graph.labels, list(graph.edges())) == (["ann", "bo", "cy", "di", "ed"], [(0, 1), (1, 2)])


@pytest.mark.parametrize("dtype", ["int64", "uint8", "Int64"])
def test_from_edges_takes_a_table_of_ids(dtype):
    table = pd.DataFrame({"u": [0, 3], "v": [1, 1]}, dtype=dtype)
    assert list(Graph.from_edges(5, table).edges()) == [(0, 1), (1, 3)]


def test_ids_that_are_numbers_here_and_text_there_get_a_note():
    result = solve(pd.DataFrame({"a": [1], "b": [2]}), vertices=["1", "2"])
    assert result.notes == ("the number 1 and the text '1' are two different vertices",)


def test_notes_from_converting_other_graphs_reach_the_result():
    assert solve(nx.Graph([(1, 1), (1, 2)])).notes == ("dropped 1 self-loop",)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: solve(PAIRS.assign(c=1)), "exactly two columns, and this one has 3.*from_pandas"),
        (lambda: solve(PAIRS.assign(b=["x", None, "y"])), "column 'b' has no value in row 1"),
        (lambda: solve(PAIRS.assign(b=[[1], [2], [3]])), "column 'b' has a value that cannot name a vertex"),
        (lambda: solve(PAIRS, vertices=["ed", float("nan")]), "vertices has a missing value"),
        (lambda: solve(PAIRS, vertices="ed"), "vertices must be a collection"),
        (lambda: solve(PAIRS, include=PAIRS), "give one column"),
        (lambda: solve(PAIRS, include=["ed"]), "include: 'ed' is not a node.* add it with vertices="),
        (lambda: solve(PAIRS, vertices=pd.Series({"ed": True})), "looks like a mask"),
        (lambda: Graph.from_pandas(PAIRS, "a", "bb"), "no column 'bb': did you mean b"),
        (lambda: Graph.from_pandas([], "a", "b"), "expected a pandas DataFrame"),
    ],
)
def test_a_wrong_table_names_the_cause(call, message):
    with pytest.raises(InputError, match=message):
        call()
