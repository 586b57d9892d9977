"""A study's pivoted tables: their check, their numbers, their layout and their LaTeX."""

import json
import re
import shutil
import subprocess
from dataclasses import replace

import pandas as pd
import pytest

from harness.analysis.pivot import make_pivot
from harness.analysis.results import load_results
from harness.report import load_summary, pivots
from harness.report.findings import find
from harness.report.latex import latex_table
from harness.report.table_files import write_tables
from harness.store import load_rounds, load_runs
from mis_support.errors import InputError
from tests.harness.analysis.made_up import grid, made_up
from tests.harness.report.test_report import AWKWARD
from tests.harness.report.test_summary import study
from tests.programs import PROJECT, require_program

MINE = "Mine (α=1/2) & co"
STUDY = f"""
with: graph=path graph.n=16,32,64 seed=range(5) threads=1 report=false
vary:
  method:
    '{MINE}': algo=luby_priority
    In order: algo=greedy_parallel
tables:
  depths: {{rows: graph.n, columns: method, value: depth}}
  shares: {{rows: method, value: mis_size / n, where: {{graph.n: 64}}, decimals: 1, caption: '100% <b>.'}}
  edges: {{rows: graph.n, value: edges, where: {{method: '{MINE}'}}}}
claims:
  shallow: {{of: rounds, at_most: n}}
"""


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    store = study(tmp_path_factory.mktemp("tables"), STUDY)
    write_tables(find(load_results([store])), store)
    return store


@pytest.fixture
def invent(store):
    """Make up results. They borrow a real store, from which the types of the columns are read."""
    return lambda *grids: replace(made_up(*grids), stores=[store])


def layout(results, **arguments):
    table = pivots.as_texts(make_pivot(results, {"value": "depth"} | arguments))
    return [list(table.columns), *table.to_numpy().tolist()]


def test_the_csv_has_the_runs_means_and_the_summarys_intervals(store):
    table = pd.read_csv(store / "tables" / "depths.csv", index_col="graph.n")
    assert list(table.columns[::4]) == [MINE, "In order"]
    assert table["In order"].to_dict() == {16: 8, 32: 16, 64: 32}
    runs = load_runs(store).query("algo == 'luby_priority'")
    assert list(table[MINE]) == pytest.approx(list(runs.groupby("n")["rounds"].mean()))
    summary = load_summary(store).query("algo == 'luby_priority'")
    for ours, theirs in {"low": "depth_low", "high": "depth_high", "runs": "runs"}.items():
        assert list(table[f"{MINE} {ours}"]) == pytest.approx(list(summary[theirs]))


def test_a_column_of_the_rounds_is_averaged_over_each_run(store):
    runs = load_runs(store).query("algo == 'luby_priority'").set_index("run_id")
    by_run = load_rounds(store).query("phase != 'cleanup'").groupby("run_id")["edges"].mean()
    expected = by_run[runs.index].groupby(runs["n"]).mean()
    assert list(pd.read_csv(store / "tables" / "edges.csv")["edges"]) == pytest.approx(list(expected))


def test_latex_is_a_bare_tabular_or_with_a_caption_a_float(store):
    bare, floating = ((store / "tables" / f"{name}.tex").read_text("ascii") for name in ("depths", "shares"))
    assert r"\begin{table}" not in bare
    assert r"$n$ & \multicolumn{2}{c}{Mine ($\alpha$=1/\allowbreak{}2) \& co}" in bare
    assert r" & 32 &  \\" in bare
    assert r"\caption{100\% \textless{}b\textgreater{}. Each cell" in floating
    assert r"In order & 0.5 &  \\" in floating


def test_the_studys_names_are_in_every_table_beside_the_released_labels(store):
    for name in ("summary", "claims", "growth"):
        assert "In order" in (store / f"{name}.tex").read_text("ascii")
        assert MINE in (store / f"{name}.csv").read_text("utf-8")
    growth = pd.read_csv(store / "growth.csv").set_index("method")
    assert list(growth.loc["greedy_parallel", ["instance", "name"]]) == ["path", "In order on path"]
    claims = pd.read_csv(store / "claims.csv").query("claim == 'shallow' and method == 'greedy_parallel'")
    assert list(claims["name"]) == [f"In order on path n={n}" for n in (16, 32, 64)]
    assert set(claims["axis method"]) == {"In order"}


def test_the_manuals_study_gives_the_manuals_table(tmp_path):
    manual = (PROJECT / "docs" / "reports.md").read_text("utf-8")
    (text,) = re.findall(r"# depths.yaml\n(.*?)```", manual, re.S)
    results = load_results([study(tmp_path, text, "report=false")], rounds=False)
    for row in layout(results, **results.records[0].tables["depths"]):
        assert f"| {' | '.join(row)} |" in manual


def test_whatever_else_varies_gets_rows_or_columns_of_its_own(invent):
    base = grid("algo=b graph=g,h graph.n=8 rounds=1", method="Base")
    results = invent(
        base, *(grid(f"algo.p={p} graph=g graph.n=8,16 rounds={p}", method="Mine") for p in (2, 3))
    )
    assert layout(results, rows="graph.n", columns="method") == [
        ["", "n", "Base", "Mine, p=2", "Mine, p=3"],
        ["g", "8", "1", "2", "3"],
        ["g", "16", "–", "2", "3"],
        ["h", "8", "1", "–", "–"],
    ]
    assert layout(results, rows="method", columns="graph", where={"graph.n": 8}) == [
        ["method", "g", "h"],
        ["Base", "1", "1"],
        ["Mine, p=2", "2", "–"],
        ["Mine, p=3", "3", "–"],
    ]
    assert layout(results, rows="graph", columns="algo.p", where={"graph.n": 8})[0] == [
        "graph",
        "p=2",
        "p=3",
        "Base",
    ]


def test_a_run_of_two_entries_is_under_both_unless_where_asks_for_one(invent):
    results = invent(grid("algo=a", method="A"), grid("algo=a", method="B"))
    assert layout(results, rows="n", columns="method") == [["n", "A", "B"], ["8", "3", "3"]]
    assert layout(results, rows="n", columns="method", where={"method": "B"}) == [["n", "B"], ["8", "3"]]


def test_a_cell_says_if_runs_did_not_finish_or_its_interval_is_in_doubt(invent):
    results = invent(grid("graph.n=8,16 seed=0"), grid("graph.n=8 seed=1 status=gave_up"))
    caveats = pd.Series(["", "restarts", ""], results.rows["run_id"])
    pivot = make_pivot(results, {"rows": "n", "value": "depth"}, caveats)
    assert list(pivots.as_texts(pivot)["depth"]) == ["3 †", "3 *"]
    assert len(pivots.list_footnotes(pivot)) == 2
    assert pivots.as_numbers(pivot)[["depth unfinished", "depth note"]].to_numpy().tolist() == [
        [1, ""],
        [0, "restarts"],
    ]


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("{rows: graph.nn, value: depth}", "rows: 'graph.nn' is not a key, axis or column"),
        ("{rows: n, columns: methd, value: depth}", "columns: 'methd' is not a key, axis or column"),
        ("{rows: n, value: graph}", "value: graph is not a number: use it as rows or columns"),
        ("{rows: n}", "value is missing"),
        ("{rows: [n, m], value: depth}", "rows: .* use one name"),
        ("{rows: round, value: edges}", "rows: a table has means over whole runs"),
        ("{rows: n, columns: n, value: depth}", "columns: n is the table's rows already"),
        ("{row: n, value: depth}", "'row' is not an argument of a table: did you mean rows"),
        ("{rows: n, value: depth, decimals: 1.5}", "decimals: use a whole number"),
        ("{rows: n, value: depth, where: {graph: {n: 50}}}", "where: graph needs a value"),
        ("{rows: n, value: depth, where: {method: Lby}}", "where: .* did you mean Luby"),
    ],
)
def test_a_mistake_is_refused_before_any_run(tmp_path, table, message):
    with pytest.raises(InputError, match=f"tables.bad: {message}"):
        study(tmp_path, f"with: graph.n=8\nvary: {{method: {{Luby: algo=luby}}}}\ntables: {{bad: {table}}}")
    assert not (tmp_path / "store").exists()


def test_a_column_that_no_run_recorded_shows_only_after_the_runs(invent):
    with pytest.raises(InputError, match=r"^value: 'own\.missing' is not a column"):
        make_pivot(invent(grid("algo=a")), {"rows": "n", "value": "own.missing"})


def test_a_stored_table_writes_nothing_outside_its_folder(store, tmp_path):
    copy = shutil.copytree(store, tmp_path / "copy")
    record = json.loads((copy / "studies" / "s.json").read_text())
    record["tables"] = {"../summary": record["tables"]["depths"]}
    (copy / "studies" / "s.json").write_text(json.dumps(record))
    findings = find(load_results([copy]))
    write_tables(findings, copy)
    assert list(findings.tables.failed) == ["../summary"]
    assert (copy / "summary.csv").read_bytes() == (store / "summary.csv").read_bytes()


@pytest.mark.slow
def test_real_latex_prints_every_table_and_any_text(store, invent, tmp_path):
    pdflatex = require_program("pdflatex")
    every = "".join(map(chr, [*range(0x250), *range(0x390, 0x3D0), 0x2265, 0x1F600]))
    (tmp_path / "text.tex").write_text(
        latex_table(pd.DataFrame({"a_b": ["[1]", "*"], "text": [every, AWKWARD]}))
    )
    results = invent(
        grid("algo=a", method=AWKWARD),
        grid("algo=b", method="[--]"),
        grid("algo=b seed=1 status=failed", method="[--]"),
    )
    pivot = make_pivot(results, {"rows": "method", "value": "0 - depth", "caption": every})
    (tmp_path / "awkward.tex").write_text(pivots.as_latex(pivot, AWKWARD))
    for path in store.rglob("*.tex"):
        shutil.copy(path, tmp_path)

    names = sorted(path.stem for path in tmp_path.glob("*.tex"))
    assert names == ["awkward", "claims", "depths", "edges", "growth", "shares", "summary", "text"]
    inputs = "\n\n".join(rf"\input{{{name}}}" for name in names)
    opening = r"\documentclass{article}\usepackage{array,booktabs,longtable}\begin{document}"
    (tmp_path / "paper.tex").write_text(f"{opening}\n{inputs}\n\\end{{document}}")
    command = [pdflatex, "-halt-on-error", "-no-shell-escape", "paper.tex"]
    done = subprocess.run(command, cwd=tmp_path, stdin=subprocess.DEVNULL, capture_output=True, check=False)
    assert done.returncode == 0, done.stdout.decode(errors="replace")[-2000:]
    assert b"Missing character" not in (tmp_path / "paper.log").read_bytes()
