import networkx as nx
import numpy as np
import pytest
from matplotlib.image import imread
from scipy.spatial.distance import pdist

from algorithms import Graph, Hypergraph, solve
from algorithms.tracing import trace
from generators import cube, erdos_renyi, hyper_bounded_dim, hyper_random
from harness.cli import main
from harness.figures.style import styled
from harness.regression.cases import algorithm_names
from harness.trace import draw_trace
from harness.trace.drawing import draw
from harness.trace.layout import lay_out
from harness.trace.looks import BLUE_AND_RED, GREEN_AND_GREY
from harness.trace.panels import MAX_PANELS, panels_of


def panels(instance, algorithm, **keys):
    return panels_of(trace(instance, algorithm, **keys), instance.n)


def assert_tells_the_run(instance, algorithm, **keys):
    *rounds, answer = panels(instance, algorithm, **keys)
    assert answer.joined == set(solve(instance, algorithm, **keys).members.tolist())
    live, members = set(range(instance.n)), set()
    for panel in rounds:
        assert (panel.live, panel.members) == (live, members)
        assert panel.joined | panel.out | panel.marked | panel.good <= live
        live, members = live - panel.joined - panel.out, members | panel.joined
    assert not (rounds and live)
    return rounds


@pytest.mark.parametrize("algorithm", [*algorithm_names(), "networkx"])
def test_the_panels_tell_the_run_that_solve_makes(algorithm):
    assert_tells_the_run(erdos_renyi(30, degree=4), algorithm, seed=3)
    assert_tells_the_run(Hypergraph.from_edges(5, [(0,), (0, 1), (1, 2), (2, 3)]), algorithm)


def test_many_rounds_share_panels_and_none_is_empty():
    instance = hyper_bounded_dim(100, m=200)
    rounds = assert_tells_the_run(instance, "bl")
    assert len(trace(instance, "bl")) > 2 * MAX_PANELS
    assert len(rounds) == MAX_PANELS
    assert all(panel.joined for panel in rounds)
    assert rounds[-1].title.endswith(f" to {solve(instance, 'bl').rounds}")


def test_sbl_colours_just_its_sample_and_its_tail_stands_alone():
    *sampling, tail = assert_tells_the_run(hyper_random(120, m=100, max_size=6), "sbl", p=0.12, d=3)
    assert all(panel.marked == panel.joined | panel.out for panel in sampling)
    assert sampling
    assert tail.title.endswith("the tail")


def test_the_numbers_shown_explain_who_joins():
    graph = erdos_renyi(30, degree=4)
    for panel in panels(graph, "luby_priority")[:-1]:
        edges = [edge for edge in graph.edges() if panel.holds(edge)]
        assert panel.joined == panel.live - {max(edge, key=panel.places.get) for edge in edges}


@pytest.mark.slow
@pytest.mark.parametrize(
    "instance",
    [
        cube(3),
        Graph.from_edges(2, [(0, 1)]),
        Graph.from_edges(9, []),
        Graph.from_edges(12, [(v, v + 1) for v in range(11)]),
        Graph.from_edges(12, [(0, v) for v in range(1, 12)]),
        Hypergraph.from_edges(7, [(0,), (1, 2), (0, 1, 2, 3), (0, 1, 2, 3, 4)]),
    ],
    ids=repr,
)
def test_nothing_lies_on_top_of_anything_else(instance):
    layout = lay_out(instance)
    points = np.vstack([layout.vertices, *layout.hubs.values()])
    assert sorted([*layout.pairs, *layout.hubs]) == list(instance.edges())
    assert ((points >= 0) & (points <= 1)).all()
    assert pdist(points).min() > 0.1


@pytest.mark.parametrize(
    ("algorithm", "keys", "palette", "has", "lacks"),
    [
        ("luby", {}, GREEN_AND_GREY, {"joins", "put out", "marked", "good vertex"}, "priority, lowest first"),
        ("permutation", {}, GREEN_AND_GREY, {"priority, lowest first"}, "marked"),
        ("sbl", {"p": 0.5, "d": 1, "on_failure": "continue"}, BLUE_AND_RED, {"red: out", "sampled"}, "joins"),
    ],
)
def test_the_legend_has_just_what_is_drawn(algorithm, keys, palette, has, lacks):
    with styled():
        figure = draw(lay_out(cube(3)), panels(cube(3), algorithm, **keys), palette, list("abcdefgh"), "")
    legend = {text.get_text() for text in figure.legends[0].get_texts()}
    assert has <= legend
    assert not {lacks, "hyperedge"} & legend


def test_without_keys_it_draws_the_cube(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["trace"]) == 0
    height, width, _ = imread(capsys.readouterr().out.strip()).shape
    assert width > 2 * height


@pytest.mark.parametrize(
    ("key", "note"), [("seed=0", "sbl drew no sample"), ("algo.regime=paper", "regime=paper")]
)
def test_sbl_says_why_it_has_no_rounds_to_show(key, note, tmp_path, capsys):
    assert main(["trace", "algo=sbl", key, f"out={tmp_path}"]) == 0
    (line,) = capsys.readouterr().err.splitlines()
    assert line.startswith(f"note: {note}")


def test_a_wrong_set_is_drawn_and_fails(tmp_path, monkeypatch, capsys):
    (tmp_path / "takes_nothing.py").write_text("def mis(instance, seed):\n    return []\n")
    monkeypatch.syspath_prepend(tmp_path)
    assert main(["trace", "algo=custom", "algo.target=takes_nothing.mis", f"out={tmp_path}"]) == 1
    assert "not maximal" in capsys.readouterr().err
    assert (tmp_path / "trace.png").exists()


def test_a_files_labels_stay_text(tmp_path):
    (file := tmp_path / "a $b$.csv").write_text("source,target\n$\\frac$,<b>\n<b>,c\n")
    assert main(["trace", "algo=kuw", "graph=file", f"graph.path={file}", f"out={tmp_path}/é, 1.svg"]) == 0
    assert "$\\frac$" in (tmp_path / "é, 1.svg").read_text()


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ("graph=erdos_renyi graph.n=2000000000", "too large to draw: 2,000,000,000 vertices"),
        ("graph=hyper_complete graph.n=30", "add up to 12,180"),
        ("graph=networkx graph.generator=path_graph graph.n=200", "too large to draw: 200 vertices"),
        ("graph=path graph.n=0", "no vertices"),
        ("seed=1,2", "one run, not 2"),
        ("out=picture.doc", ".png, .pdf, .svg"),
        ("algo=luby graph=hyper_complete graph.n=5", "dimension 3"),
    ],
)
def test_a_refusal_is_one_line_and_writes_nothing(overrides, message, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["trace", *overrides.split()]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line
    assert not list(tmp_path.iterdir())


def test_draw_trace_gives_a_figure_of_any_input_that_a_notebook_shows():
    graph = nx.path_graph("abcde")
    figure = draw_trace(graph, "luby_priority", seed=1)
    assert len(figure.axes) == solve(graph, "luby_priority", seed=1).rounds + 1
    assert set("abcde") <= {text.get_text() for text in figure.axes[-1].texts}
    assert figure._repr_png_().startswith(b"\x89PNG")
    with pytest.raises(ValueError, match="too large to draw"):
        draw_trace(cube(8), "luby")
    with pytest.warns(UserWarning, match="the set is not independent"):
        draw_trace(cube(2), "custom", target=lambda instance, seed: range(instance.n))
