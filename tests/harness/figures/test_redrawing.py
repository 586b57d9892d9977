"""A report draws only what has changed, rebuilds what is lost, and survives a plot that cannot be drawn."""

import json
import shutil
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest

from harness.figures import drawing, saving
from harness.report import files, write_report
from harness.study import run_study
from harness.worker import Runner
from mis_support.errors import InputError
from tests import programs

STUDY = """
with: algo=kuw graph=cycle graph.n=16,64 seed=range(2) threads=1 stats=false
plots:
  growth: {x: graph.n, y: rounds}
  size: {x: graph.n, y: mis_size, style: mine.mplstyle}
"""
ALL = {"growth", "size", "rounds_against_n", "set_sizes"}


def run(folder, text=STUDY, *overrides):
    (folder / "s.yaml").write_text(text)
    run_study(folder / "s.yaml", f"out={folder / 'store'}", *overrides, progress=False, worker=Runner())
    return (folder / "store" / "report.html").read_text("utf-8")


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = tmp_path_factory.mktemp("finished")
    (folder / "mine.mplstyle").write_text("font.family: serif\n")
    run(folder)
    return folder


@pytest.fixture
def folder(finished, tmp_path):
    """A finished study. It stays in its place, since its plots know their style by its full path."""
    copy = shutil.copytree(finished, tmp_path / "copy")
    yield finished
    shutil.rmtree(finished)
    shutil.copytree(copy, finished)


@pytest.fixture
def drawn(monkeypatch):
    """The names of the figures that are drawn from now on. Their files get a placeholder, to save time."""
    names = set()

    def draw_to_files(chart, stem, formats, defaults):
        names.add(stem.name)
        for suffix in formats:
            stem.with_name(f"{stem.name}.{suffix}").write_text(chart.caption)
        return 3.4

    monkeypatch.setattr(drawing, "draw_to_files", draw_to_files)
    return names


def test_the_page_shows_the_plots_first_and_leaves_out_what_repeats_them(finished):
    assert {path.stem for path in finished.glob("store/figures/*.png")} == ALL
    page = (finished / "store" / "report.html").read_text("utf-8")
    assert page.index("<b>growth.") < page.index("<b>size.") < page.index("<b>set_sizes.")
    assert "<b>rounds_against_n." not in page


def test_a_repeated_study_computes_and_draws_no_figure(folder, drawn, monkeypatch):
    before = (folder / "store" / "report.html").read_text("utf-8")
    monkeypatch.setattr(saving, "_bring_up_to_date", None)
    assert run(folder) == before
    assert not drawn


def test_an_edited_plot_or_style_is_drawn_alone(folder, drawn):
    edited = STUDY.replace("y: rounds}", "y: rounds, title: New}")
    run(folder, edited)
    assert drawn == {"growth"}
    drawn.clear()
    (folder / "mine.mplstyle").write_text("font.family: monospace\n")
    run(folder, edited)
    assert drawn == {"size"}


def test_new_runs_redraw_only_the_figures_that_show_them(folder, drawn):
    (folder / "other.yaml").write_text(
        "with: algo=greedy graph=cube graph.dim=3 seed=0 threads=1 stats=false"
    )
    run_study(
        folder / "other.yaml", f"out={folder / 'store'}", "report=true", progress=False, worker=Runner()
    )
    assert not drawn & {"growth", "size", "rounds_against_n"}
    run(folder, STUDY, "seed=range(3)")
    assert drawn >= ALL


def test_new_drawing_code_redraws_all_and_other_new_code_nothing(folder, drawn, monkeypatch):
    monkeypatch.setattr(saving, "_all_code", lambda: "edited")
    run(folder)
    assert not drawn
    monkeypatch.setattr(saving, "_all_code", lambda: "edited again")
    monkeypatch.setattr(saving, "_drawing_code", lambda: "edited")
    run(folder)
    assert drawn == ALL


def test_whatever_is_missing_or_damaged_is_rebuilt(folder):
    figures = folder / "store" / "figures"
    before = {path.name: path.read_bytes() for path in figures.iterdir()}
    (figures / "growth.pdf").unlink()
    (figures / "size.png").write_bytes(before["size.png"][:-1] + b"!")
    record = folder / "store" / ".figures" / "set_sizes.json"
    record.write_text(record.read_text().replace("share of the vertices", "damaged text"))
    assert "damaged text" not in run(folder)
    assert {path.name: path.read_bytes() for path in figures.iterdir()} == before


@pytest.mark.parametrize(
    "plot",
    [
        "{x: graph.n, y: rounds, where: {graph: {n: 50}}}",
        "{x: [graph.n], y: rounds}",
        "{x: graph.n, y: rounds, bound: log2(nn)}",
        "{x: graph.n, y: rounds, bound: max(n, 3)}",
        "{x: graph.n, y: rounds, hue: method, relative_to: Other}",
        "{x: graph.n, y: rounds, style: absent.mplstyle}",
        "{x: graph.n, y: rounds, style: broken.mplstyle}",
        "{kind: tail, x: graph.n, y: rounds}",
    ],
)
def test_a_bad_plot_is_refused_before_any_run(tmp_path, plot):
    (tmp_path / "broken.mplstyle").write_text("font.size: huge\n")
    with pytest.raises(InputError, match=r"plots\.bad: "):
        run(tmp_path, f"with: graph=cycle\nvary:\n  method: {{KUW: algo=kuw}}\nplots:\n  bad: {plot}\n")
    assert not (tmp_path / "store").exists()


def test_a_stored_plot_that_cannot_be_drawn_costs_only_itself(folder, drawn, capsys):
    path = folder / "store" / "studies" / "s.json"
    record = json.loads(path.read_text())
    bad = {"growth": {"x": "n", "y": "rounds", "where": {"graph": {"n": 50}}}, "empty": {}, "../up": {}}
    record["plots"] |= bad
    path.write_text(json.dumps(record))

    page = write_report([folder / "store"], folder / "store").read_text("utf-8")
    warnings = capsys.readouterr().err
    for name in bad:
        assert f"plot {name} is not drawn" in page
        assert f"plot {name} is not drawn" in warnings
    assert "<b>size." in page
    assert not list(folder.glob("store/figures/growth.*"))


def test_two_reports_into_one_folder_take_turns(folder, monkeypatch):
    """Each report waits for the other between its figures and its page, which can only time out."""
    meeting, met = threading.Barrier(2), []
    write_page = files.write_page

    def wait_and_write_page(*arguments):
        with suppress(threading.BrokenBarrierError):
            met.append(meeting.wait(timeout=1))
        return write_page(*arguments)

    monkeypatch.setattr(files, "write_page", wait_and_write_page)
    store = folder / "store"
    with ThreadPoolExecutor(2) as pool:
        pages = list(pool.map(write_report, [[store]] * 2, [store] * 2))
    assert not met
    assert pages[0].read_text("utf-8").count("<figure") == 3


@pytest.mark.slow
def test_a_report_without_a_new_figure_does_not_load_seaborn(finished):
    programs.run(f"""
        import sys
        from harness.report import write_report
        write_report([{str(finished / "store")!r}], {str(finished / "store")!r})
        assert not {{"seaborn", "matplotlib"}} & set(sys.modules)
    """)
