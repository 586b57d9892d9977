"""docs/tutorial.md shows the files of examples/, and its commands do what it says."""

import re
import runpy
import shlex
import shutil
import subprocess
import sys

import matplotlib.pyplot as plt
import pandas as pd
import pytest

from algorithms import solve
from generators import erdos_renyi, hyper_random, hyper_sunflower
from harness.cli import main
from harness.store import load_rounds, load_runs
from tests.harness.sweep.tools import PROJECT, finish, start
from tests.programs import require_program

EXAMPLES = PROJECT / "examples"


def blocks(page, language):
    text = (PROJECT / "docs" / page).read_text("utf-8")
    return re.findall(rf"^```{language}\n(.*?)^```$", text, re.MULTILINE | re.DOTALL)


def assert_same_run(instance, rule, name):
    for seed in range(3):
        mine = solve(instance, "custom", rule=rule, seed=seed, stats=True)
        built_in = solve(instance, name, seed=seed, stats=True)
        assert (mine.set_hash, mine.rounds) == (built_in.set_hash, built_in.rounds)
        assert mine.stats["edges"].equals(built_in.stats["edges"])


def test_the_page_shows_the_files_as_they_are():
    assert (EXAMPLES / "my_order.py").read_text() == blocks("tutorial.md", "python")[0]
    assert (EXAMPLES / "bias.yaml").read_text() == blocks("tutorial.md", "yaml")[0]


def test_biased_is_permutation_at_bias_0():
    biased = runpy.run_path(EXAMPLES / "my_order.py")["biased"]
    for instance in (erdos_renyi(500), hyper_random(500, min_size=1), hyper_sunflower(500)):
        assert_same_run(instance, biased, "permutation")


def test_the_manuals_rule_is_ghaffari():
    exec(blocks("extending.md", "python")[0], names := {})
    assert_same_run(erdos_renyi(2000), names["ghaffari"], "ghaffari")


def commands(page):
    lines = "".join(blocks(page, "sh")).splitlines()
    return [shlex.split(line.removeprefix("python -m harness ")) for line in lines]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """A folder in which the tutorial's commands have been run."""
    folder = tmp_path_factory.mktemp("tutorial")
    for name in ("my_order.py", "bias.yaml"):
        shutil.copy(EXAMPLES / name, folder)
    for command in commands("tutorial.md"):
        finish(start(*command, cwd=folder))
    return folder


@pytest.mark.slow
def test_the_commands_lead_to_the_figure_the_verdict_and_the_baseline(folder, monkeypatch):
    out = folder / "bias"
    for name in (
        "../trace.png",
        "../work.pdf",
        "report.html",
        "figures/size.pdf",
        "figures/size.csv",
        "figures/hubs.png",
    ):
        assert (out / name).stat().st_size
    sizes = load_runs(out).groupby(["shape", "algo.params.bias"])["mis_size"].mean().unstack()
    assert sizes.shape == (2, 5)
    assert (sizes.diff(axis="columns").iloc[:, 1:] > 0).all(axis=None)
    assert load_rounds(out)["own.top_degree"].max() > 100
    verdicts = pd.read_csv(out / "claims.csv").query("study == 'bias'")["verdict"]
    assert verdicts.tolist() == ["holds"] * 12
    assert (folder / "bias.csv").read_bytes() == (EXAMPLES / "bias.csv").read_bytes()

    monkeypatch.setenv("PYTHONPATH", str(PROJECT))
    subprocess.run([sys.executable, "-c", *blocks("library.md", "py")], cwd=folder, check=True)
    assert (folder / "rounds.pdf").stat().st_size


@pytest.mark.slow
def test_the_page_shows_the_table_that_the_study_writes(folder):
    page = (PROJECT / "docs" / "tutorial.md").read_text("utf-8")
    shown = [re.findall(r"[\d.]+", line) for line in page.splitlines() if re.match(r"\| \d", line)]
    latex = (folder / "bias" / "tables" / "sizes.tex").read_text()
    written = [re.findall(r"[\d.]+", line) for line in latex.splitlines() if re.match(r"\d", line)]
    assert len(shown) == 5
    assert shown == written
    gain = pd.read_csv(folder / "bias" / "figures" / "gain.csv").query("method == 'biased'")
    assert (gain["low"] > 1).tolist() == (gain["algo.bias"] > 0).tolist()


@pytest.mark.slow
def test_the_figure_and_the_table_compile_into_a_paper(folder):
    (folder / "paper.tex").write_text(blocks("tutorial.md", "latex")[0])
    command = [require_program("pdflatex"), "-halt-on-error", "-no-shell-escape", "paper.tex"]
    done = subprocess.run(command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, check=False)
    assert done.returncode == 0, done.stdout
    assert b"Overfull" not in done.stdout


@pytest.mark.slow
def test_the_examples_of_the_page_on_plots_run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "compare.yaml").write_text(blocks("plots.md", "yaml")[0])
    (tmp_path / "paper.mplstyle").write_text(blocks("plots.md", "ini")[0])
    for command in commands("plots.md"):
        assert main(command) == 0
    exec(blocks("plots.md", "py")[0], names := {})
    plt.close(names["grid"].figure)
    assert "is not drawn" not in capsys.readouterr().err
    for name in ("compare/figures/tails.png", "sizes.pdf", "rounds.pdf", "good.png"):
        assert (tmp_path / name).stat().st_size
    assert b"DejaVuSerif" in (tmp_path / "serif.pdf").read_bytes()
