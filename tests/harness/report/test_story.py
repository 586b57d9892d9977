"""The terminal and the page tell one story, and a part of a study that is broken costs only itself."""

import html
import json
import re
import shutil
import subprocess

import pandas as pd
import pytest

from harness.analysis.results import load_results
from harness.analysis.summary import speedups
from harness.cli import main
from harness.report import load_summary
from harness.report.findings import find, find_in_stores
from harness.report.page import write_page
from harness.report.terminal import tell_story
from harness.store import load_runs
from harness.store.studies import DamagedStudyWarning
from harness.study import run_study
from harness.worker import Runner
from tests.harness.report.test_report import Page, drawn
from tests.harness.report.test_summary import study
from tests.programs import require_program

STUDY = """
with: graph=cycle graph.n=200 seed=range(5) threads=1,2 report=false
vary:
  method:
    Marking: algo=luby
plots:
  mine: {x: threads, y: mis_size}
tables:
  sizes: {rows: method, value: mis_size}
claims:
  shallow: {of: rounds, at_most: n}
"""


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    return study(tmp_path_factory.mktemp("story"), STUDY)


@pytest.fixture(scope="module")
def reported(store, tmp_path_factory):
    copy = shutil.copytree(store.parent, tmp_path_factory.mktemp("reported") / "copy") / "store"
    assert main(["report", str(copy)]) == 0
    return copy


@pytest.fixture(scope="module")
def findings(store):
    return find(load_results([store]))


def page_without_figures(findings, folder):
    return write_page(findings, pd.DataFrame(), [], [], folder)


def test_the_terminal_says_what_the_page_begins_with_and_ends_with_the_way_to_it(
    store, findings, tmp_path, capsys
):
    run_study(store.parent / "s.yaml", f"out={store}", worker=Runner())
    lines = capsys.readouterr().out.splitlines()
    page = page_without_figures(findings, tmp_path).read_text("utf-8")
    sentences = [html.unescape(text) for text in re.findall("<li>(.*)</li>", page)]
    terminal = " ".join(" ".join(lines).split())
    assert " ".join(sentences) in terminal
    for words in ("Marking on cycle", "verified maximal", "Depth is the number of", "proven bound"):
        assert words in terminal
    assert lines[-1] == f"for a report: python -m harness report {store}"
    assert max(len(line) for line in lines if str(store) not in line) <= 80


@pytest.mark.parametrize(
    ("keys", "count"),
    [
        ("seed=range(4) trials=3", "12 distinct runs on 4 instances"),
        ("seed=range(4)", "4 distinct runs"),
        ("trials=3 seed=0", "3 distinct runs"),
    ],
)
def test_trials_on_one_instance_are_not_called_independent(tmp_path, keys, count):
    store = study(tmp_path, f"with: algo=luby graph.n=50 threads=1 stats=false report=false {keys}")
    findings = find(load_results([store]))
    story = " ".join(tell_story(findings, findings.latest).split())
    assert f"On average over {count}, the set had" in story
    assert "independent runs" not in story


def test_a_count_agrees_wherever_it_appears(findings, tmp_path):
    path = page_without_figures(findings, tmp_path)
    for text in (" ".join(tell_story(findings, findings.latest).split()), Page(path).text):
        assert set(re.findall(r"(\d+) runs(?! would)", text)) == {"10"}
        assert set(re.findall(r"(\d+) distinct runs", text)) == {"5"}
        gain = speedups(findings.results)["measured"].iloc[-1]
        assert text.count(f"{gain:.2g}×") >= 2
    page = path.read_text("utf-8")
    assert "<th>runs</th>" not in page

    (said,) = re.findall(r"such a bound, (\d+) hold", page)
    titles = re.findall(r"\n<details[^>]*><summary>(?!Your claim)(.*)</summary>", page)
    assert sum(int(count) for title in titles for count in re.findall(r"holds: (\d+)", title)) == int(said)


@pytest.mark.slow
def test_runs_of_earlier_commands_that_are_in_the_means_are_mentioned(store, tmp_path, capsys, monkeypatch):
    copy = shutil.copytree(store, tmp_path / "copy")
    monkeypatch.setattr("harness.report.files.write_figures", lambda findings, out: ([], []))
    run_study(store.parent / "s.yaml", f"out={copy}", "seed=5", "report=true", worker=Runner())
    text = capsys.readouterr().out
    for words in ("All 12 runs", "2 runs: 2 ok", "also cover 10 earlier runs"):
        assert words in text
    assert text.splitlines()[-1] == f"report: {copy / 'report.html'}"


def test_claims_are_grouped_by_their_lemma(findings, tmp_path):
    page = html.unescape(page_without_figures(findings, tmp_path).read_text("utf-8"))
    groups = dict(re.findall(r"<summary>([^\n]*) — [^\n]*</summary>(.*?)</details>", page, re.S))
    evidence = findings.verdicts.query("study == '' and not check and verdict in ('holds', 'unresolved')")
    assert 1 < evidence["lemma"].nunique() < len(evidence)
    for claim, lemma in evidence[["claim", "lemma"]].to_numpy():
        assert [title for title, table in groups.items() if f">{claim}:" in table] == [lemma]


@pytest.mark.slow
def test_a_studys_plots_and_tables_come_first_and_the_speedup_is_the_figures(reported):
    page = (reported / "report.html").read_text("utf-8")
    places = [
        page.index(text) for text in ('alt="mine"', "<h3>sizes", '<section id="summary"', 'alt="speedup"')
    ]
    assert places == sorted(places)
    in_figure = pd.read_csv(reported / "figures" / "speedup.csv")["measured"].iloc[-1]
    assert load_summary(reported)["speedup_2"].item() == pytest.approx(in_figure)


def damage(store, folder, change):
    copy = shutil.copytree(store, folder / "copy")
    path = copy / "studies" / "s.json"
    record = json.loads(path.read_text())
    path.write_text(change(record) if callable(change) else json.dumps(record | change))
    return copy


@pytest.mark.slow
def test_a_stored_plot_table_or_claim_that_cannot_be_evaluated_costs_only_itself(reported, tmp_path, capsys):
    record = json.loads((reported / "studies" / "s.json").read_text())
    bad = {"nested": {"where": {"graph": {"n": 50}}}, "odd": {"where": 5, "x": [], "value": {}, "of": None}}
    change = {}
    for section in ("plots", "tables", "claims"):
        (good,) = record[section].values()
        change[section] = (
            {name: good | wrong for name, wrong in bad.items()} | {"empty": {}} | record[section]
        )
    copy = damage(reported, tmp_path, change)
    (copy / "tables" / "nested.csv").write_text("stale")

    assert main(["report", str(copy)]) == 0
    captured = capsys.readouterr()
    assert captured.out.splitlines()[-1] == f"report: {copy / 'report.html'}"
    for text in (captured.out + captured.err, Page(copy / "report.html").text):
        for name in ("nested", "odd", "empty"):
            for note in (
                f"plot {name} is not drawn",
                f"table {name} is not written",
                f"claim {name} cannot be",
            ):
                assert note in text
        assert "Your claim shallow" in text
    assert drawn(copy) == drawn(reported)
    assert {path.stem for path in (copy / "tables").iterdir()} == {"sizes"}


@pytest.mark.parametrize(
    "change",
    [
        lambda record: json.dumps(record)[:200],
        lambda record: "[]",
        {"plots": {"mine": 5}},
        {"axes": {"method": "Marking"}},
        {"started_at": "yesterday"},
        {"cells": [{"names": {"method": "Marking"}, "overrides": {}, "trials": {"job": "1"}}]},
    ],
)
def test_a_damaged_record_is_noted_and_the_runs_still_load(store, tmp_path, change):
    copy = damage(store, tmp_path, change)
    with pytest.warns(DamagedStudyWarning, match=r"s\.json is damaged"):
        assert len(load_runs(copy)) == 10


@pytest.mark.slow
def test_a_damaged_record_is_an_alarm_until_the_study_runs_again(store, tmp_path):
    copy = damage(store, tmp_path, lambda record: "")
    findings = find_in_stores([copy])
    for text in (tell_story(findings, findings.latest), Page(page_without_figures(findings, tmp_path)).text):
        assert "damaged" in text.replace(str(copy), "")
        assert "All 10 runs of luby on cycle" in text
    run_study(store.parent / "s.yaml", f"out={copy}", progress=False, worker=Runner())
    results = load_results([copy], rounds=False)
    assert (list(results.problems), list(results.labels["method"])) == ([], ["Marking"])


# The page itself may run no script, so a frame of each width shows it, and the page around measures it.
MEASURE = """<!DOCTYPE html><body><script>
for (const width of [400, 1280]) {
  const frame = document.createElement("iframe");
  frame.style = `width: ${width}px; border: 0`;
  frame.srcdoc = %s;
  frame.onload = () => {
    const page = frame.contentDocument;
    page.querySelectorAll("details").forEach(fold => fold.open = true);
    const scrolls = box => box.scrollWidth > box.clientWidth + 1;
    const found = document.createElement("output");
    found.textContent = JSON.stringify([width, {
      page_scrolls: scrolls(page.documentElement),
      boxes_scroll: [...page.querySelectorAll(".scroll")].some(scrolls),
      narrowest_figure: Math.min(...[...page.images].map(image => image.naturalWidth && image.clientWidth)),
    }]);
    document.body.append(found);
  };
  document.body.append(frame);
}
</script>"""


@pytest.mark.slow
def test_the_page_fits_a_phone_and_fills_a_screen_in_a_real_browser(reported, tmp_path):
    page = json.dumps((reported / "report.html").read_text("utf-8")).replace("<", r"\u003c")
    (tmp_path / "measure.html").write_text(MEASURE % page)
    options = ["--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking", "--dump-dom"]
    command = [require_program("chromium"), *options, f"--user-data-dir={tmp_path / 'profile'}"]
    done = subprocess.run(
        [*command, (tmp_path / "measure.html").as_uri()],
        capture_output=True,
        text=True,
        check=True,
        timeout=300,
    )
    seen = dict(json.loads(text) for text in re.findall("<output>(.*?)</output>", done.stdout))
    assert [seen[400]["page_scrolls"], seen[1280]["page_scrolls"], seen[1280]["boxes_scroll"]] == [False] * 3
    assert seen[400]["narrowest_figure"] > 0.85 * 400
    assert seen[1280]["narrowest_figure"] > 0.4 * 1280
