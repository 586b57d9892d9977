import csv
import shutil
from html.parser import HTMLParser
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from harness.analysis.text import write_csv
from harness.cli import main
from harness.report import write_report
from tests.harness.analysis.stores import jobs, stored

HELPERS = "tests.harness.analysis.stores"
AWKWARD = r"<i>$x^$ & 100% \relax{ [é] 图_#"


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.text, self.tags, self.links = "", set(), []
        self.feed(path.read_text("utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data


def drawn(out):
    return {path.stem for path in out.glob("figures/*.png")}


@pytest.mark.slow
def test_the_main_jobs_figures_have_the_same_bytes_each_time(tmp_path):
    store = stored(tmp_path / "store", jobs("sbl", "hyper_random", 3, n=1024))
    first, second = (write_report([store], tmp_path / name).parent for name in "ab")
    assert drawn(first) == {"live_edges", "live_vertices", "sbl_sampling", "sbl_events"}
    for path in [*first.glob("figures/*"), *first.glob("claims.*")]:
        assert path.read_bytes() == (second / path.relative_to(first)).read_bytes()
    assert pd.read_csv(first / "figures" / "sbl_sampling.csv")["quantity"].nunique() == 2
    pdf = (first / "figures" / "live_edges.pdf").read_bytes()
    assert pdf.count(b"FontFile2") == 1  # The font is embedded, and only once.
    assert b"Date" not in pdf

    page = Page(first / "report.html")
    assert sum(link.startswith("data:image/png") for link in page.links) == 4
    assert f"python -m harness report {store} --out {first}" in page.text


@pytest.mark.parametrize(
    ("configs", "expected"),
    [
        (jobs("custom", "cube", 2, {"target": f"{HELPERS}.crash"}, dim=2), "2 failed"),
        (jobs("luby", "hyper_random", 1, n=50), "1 skipped"),
        (jobs("sbl", "cube", 2, keys={"stats": False}, dim=4), "SBL time"),
        (jobs("greedy", "cube", 1, dim=3), "1 ok"),
        ([job for algo in ("luby", "bl", "sbl") for job in jobs(algo, "path", 1, n=0)], "3 ok"),
    ],
)
def test_a_store_that_supports_no_figure_still_gets_its_report(tmp_path, configs, expected):
    page = Page(write_report([stored(tmp_path, configs)], tmp_path))
    assert expected in page.text
    assert "These runs support no figure" in page.text


def test_users_text_stays_text(tmp_path):
    file = tmp_path / f"{AWKWARD}.txt"
    file.write_text("1 2\n2 3\n3 4\n")
    crashing = {"target": f"{HELPERS}.crash", "params": {"text": AWKWARD}}
    configs = jobs("luby_priority", "file", 2, path=str(file)) + jobs("custom", "cube", 1, crashing, dim=2)
    out = stored(tmp_path / "store", configs)
    page = Page(write_report([out], out))
    assert "i" not in page.tags
    assert f"RuntimeError: {AWKWARD}" in page.text
    assert f"{AWKWARD}.txt" in page.text
    assert drawn(out) == {"live_edges", "live_vertices"}
    assert all(link.startswith(("data:", "#")) for link in page.links)
    assert r"\textbackslash{}relax\{" in (out / "claims.tex").read_text("ascii")


def test_a_spreadsheet_runs_no_cell(tmp_path):
    table = pd.DataFrame({"text": ["=1+1", " @SUM(A1)", "-x", "+y", "a=b"], "number": -1.5})
    rows = list(csv.reader(write_csv(table, tmp_path / "t.csv").read_text().splitlines()))
    assert rows[1:] == [[text, "-1.5"] for text in ("'=1+1", "' @SUM(A1)", "'-x", "'+y", "a=b")]


def test_several_stores_count_a_run_once_and_keep_code_versions_apart(tmp_path):
    configs = jobs("luby", "cube", 3, keys={"stats": False}, dim=4)
    stores = [stored(tmp_path / name, configs) for name in ("a", "copy", "old")]
    for path in stores[2].glob("runs/*.parquet"):
        runs = pq.read_table(path)
        for name, values in {"code_version": ["0ldc0de"] * 3, "run_id": ["x", "y", "z"]}.items():
            runs = runs.set_column(runs.column_names.index(name), name, pa.array(values))
        pq.write_table(runs, path)
    (tmp_path / "out" / "figures").mkdir(parents=True)
    (tmp_path / "out" / "figures" / "live_edges.png").touch()

    assert main(["report", *map(str, stores), "--out", str(tmp_path / "out")]) == 0
    rows = pd.read_csv(tmp_path / "out" / "claims.csv").query("claim == 'Luby rounds'")
    assert rows["runs"].tolist() == [3, 3]
    assert "luby @0ldc0de" in set(rows["method"])
    assert "kept apart" in Page(tmp_path / "out" / "report.html").text
    assert not drawn(tmp_path / "out")


def test_a_folder_that_is_no_store_gets_one_line(tmp_path, capsys):
    assert main(["report", str(tmp_path / "none")]) == 2
    assert "is not a store" in capsys.readouterr().err
    assert not (tmp_path / "none").exists()


@pytest.mark.slow
def test_a_store_of_the_release_reports_and_replays(tmp_path):
    store = shutil.copytree(Path(__file__).parents[1] / "store" / "format_1", tmp_path / "store")
    assert main(["report", str(store)]) == 0
    runs = pd.read_parquet(store / "runs")
    assert len(pd.read_csv(store / "summary.csv")) == len(runs)
    for run_id in runs["run_id"][runs["status"] == "ok"]:
        assert main(["replay", run_id, str(store)]) == 0
