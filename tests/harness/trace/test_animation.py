import os
import re

import networkx as nx
import numpy as np
import pytest
from matplotlib.colors import to_hex
from PIL import Image

from algorithms import Graph, Hypergraph, InputError, solve
from generators import cube, erdos_renyi, hyper_bounded_dim, hyper_random
from harness.cli import main
from harness.trace import animate_trace, draw_trace
from harness.trace.layout import lay_out
from harness.trace.looks import GOOD
from harness.trace.steps import MAX_ROUNDS
from tests.programs import require_package, require_program

KARATE = nx.karate_club_graph()
IN_A_CIRCLE = nx.circular_layout(KARATE)


def test_a_round_of_luby_has_three_steps_whose_captions_count_what_happened():
    stats = solve(KARATE, "luby", seed=1, stats=True).stats
    first, *steps, last = animate_trace(KARATE, "luby", seed=1, pos=IN_A_CIRCLE).steps
    assert (len(first.live), len(last.joined)) == (34, stats["joined"].sum())
    assert len(steps) == 3 * len(stats)

    def counts(step):
        found = re.findall(r"\b(\d+|no) vert", step.caption.lower())
        return [0 if count == "no" else int(count) for count in found]

    for row, mark, resolve, remove in zip(
        stats.itertuples(), steps[::3], steps[1::3], steps[2::3], strict=True
    ):
        titles = [f"Round {row.round}: {name}" for name in ("mark", "resolve conflicts", "remove")]
        assert [mark.title, resolve.title, remove.title] == titles
        assert (len(mark.marked), len(resolve.marked), len(remove.joined)) == (
            row.marked,
            row.joined,
            row.joined,
        )
        assert not mark.joined | mark.out | resolve.joined | resolve.out
        assert counts(mark) + counts(resolve) == [row.marked, row.marked - row.joined]
        assert counts(remove) == [
            row.joined,
            row.vertices_removed - row.joined,
            row.vertices - row.vertices_removed,
        ]


@pytest.mark.parametrize(
    ("instance", "algorithm", "keys", "title"),
    [
        (erdos_renyi(20, degree=3), "luby_priority", {}, "Round 1: order"),
        (erdos_renyi(20, degree=3), "greedy", {}, "Round 1"),
        (hyper_random(24, m=16, max_size=5), "sbl", {"d": 3, "p": 0.4}, "Round 1: sample"),
        (hyper_bounded_dim(128, m=100), "bl", {"boost": 0.2}, "Rounds"),
    ],
)
def test_the_steps_of_other_algorithms_lead_to_their_set(instance, algorithm, keys, title):
    places = {vertex: divmod(vertex, 12) for vertex in range(instance.n)}
    _, *steps, last = animate_trace(instance, algorithm, pos=places, **keys).steps
    assert any(step.title.startswith(title) for step in steps)
    assert len(steps) <= 3 * MAX_ROUNDS
    joined = sorted(vertex for step in steps for vertex in step.joined)
    assert joined == sorted(last.joined) == solve(instance, algorithm, **keys).members.tolist()


def test_degrees_good_vertices_and_good_edges_can_be_read_from_the_picture():
    row = solve(KARATE, "luby", seed=1, stats=True).stats.iloc[0]
    axes = draw_trace(KARATE, "luby", seed=1, pos=IN_A_CIRCLE).axes[0]
    squares = [line for line in axes.lines if line.get_marker() == "s" and line.get_mec() == GOOD]
    assert len(squares) == row["good_vertices"]
    colors = [to_hex(color).upper() for color in axes.collections[0].get_colors()]
    assert colors.count(GOOD) == row["good_edges"]
    badges = [text for text in axes.texts if text.get_bbox_patch()]
    assert [int(text.get_text()) for text in badges] == [degree for _, degree in KARATE.degree]
    # A badge lies on its own vertex's corner, and so cannot be taken for another's.
    size = max(line.get_markersize() for line in axes.lines if line.get_mec() != "#EE9911")
    assert max(max(text.xyann) for text in badges) <= size / 2


def test_a_layout_keeps_its_shape_and_a_hub_lies_among_its_vertices():
    hypergraph = Hypergraph.from_edges(3, [(0, 1, 2)], labels="abc")
    layout = lay_out(hypergraph, {"a": (10, 0), "b": (14, 0), "c": np.array([10, 2])})
    assert layout.vertices.tolist() == [[0, 0.25], [1, 0.25], [0, 0.75]]
    assert layout.hubs[0, 1, 2].tolist() == pytest.approx([1 / 3, 5 / 12])


@pytest.mark.parametrize(
    ("pos", "message"),
    [
        ({0: (0, 0)}, "no place for the vertex 1"),
        ({0: (0, 0), 1: (0, np.nan)}, r"pos\[1\] must be two finite numbers"),
        ({0: (0, 0), 1: (1, 2, 3)}, r"pos\[1\] must be two finite numbers"),
        ([(0, 0), (1, 1)], "must be a dict"),
    ],
)
def test_a_bad_layout_is_refused(pos, message):
    with pytest.raises(InputError, match=message):
        draw_trace(Graph.from_edges(2, [(0, 1)]), pos=pos)


def test_a_gif_has_a_different_frame_for_each_step(tmp_path):
    assert main(["trace", "algo=luby", "graph.dim=2", f"out={tmp_path}/run.gif"]) == 0
    with Image.open(tmp_path / "run.gif") as gif:  # the format merges equal frames
        assert gif.n_frames == 3 * solve(cube(2), "luby").rounds + 2
    assert [path.name for path in tmp_path.iterdir()] == ["run.gif"]


def test_an_animation_is_not_saved_as_a_still_picture(tmp_path):
    with pytest.raises(InputError, match=r"ends in \.html or \.gif"):
        animate_trace(cube(1)).save(tmp_path / "run.png")


@pytest.fixture
def browser():
    webdriver = require_package("selenium.webdriver")
    options = webdriver.ChromeOptions()
    options.binary_location = require_program("chromium")
    for flag in (
        "--headless",
        "--disable-gpu",
        "--disable-background-networking",
        "--disable-component-update",
    ):
        options.add_argument(flag)
    if os.geteuid() == 0:  # Chromium does not start as root otherwise.
        options.add_argument("--no-sandbox")
    with webdriver.Chrome(options, webdriver.ChromeService(require_program("chromedriver"))) as driver:
        yield driver


@pytest.mark.slow
def test_the_page_steps_by_buttons_and_keys_and_keeps_labels_as_text(browser, tmp_path):
    keys = require_package("selenium.webdriver.common.keys").Keys
    file = tmp_path / "<i>$steps.csv"
    file.write_text("source,target\n<b>,</template>\n</template>,<script>\n<script>,&amp;\n")
    assert main(["trace", "algo=luby", "graph=file", f"graph.path={file}", f"out={tmp_path}/run.html"]) == 0
    browser.get((tmp_path / "run.html").as_uri())

    def find(selector):
        return browser.find_elements("css selector", selector)

    def title():
        return find("h2")[0].text

    assert (title(), find("#back")[0].is_enabled()) == ("The instance", False)
    find("#next")[0].click()
    assert title() == "Round 1: mark"
    assert "probability 1/(2d)" in find(".caption")[0].text
    find("body")[0].send_keys(keys.ARROW_RIGHT, keys.ARROW_RIGHT, keys.ARROW_LEFT)
    assert title() == "Round 1: resolve conflicts"
    find("#back")[0].click()
    assert find("#position")[0].text.startswith("Step 2 of ")
    for go_to_the_end in (
        find("#last")[0].click,
        lambda: find("body")[0].send_keys(keys.END, keys.ARROW_RIGHT),
    ):
        go_to_the_end()
        assert (title(), find("#next")[0].is_enabled()) == ("The set: 2 of 4", False)
        find("body")[0].send_keys(keys.HOME)
        assert title() == "The instance"

    assert {"<b>", "</template>", "<script>", "&amp;"} <= {text.text for text in find("svg text")}
    assert "<i>$steps.csv" in find("h1")[0].text
    assert not find("b, i")
    assert browser.execute_script("return performance.getEntriesByType('resource').length") == 0
