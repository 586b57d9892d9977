"""The lesson runs in a real kernel, and its outputs show what its text says they show."""

import pytest

from tests.programs import PROJECT, require_package

CHECKS = """
margins = lemmas.drop(columns="proven, at least").sub(lemmas["proven, at least"], axis="index")
assert abs(margins.loc["2. keeps its mark", "disjoint edges"]) < 0.01
assert (margins > 0.1).sum().sum() == margins.size - 1

pairs, random = variants.loc["disjoint edges"], variants.loc["random"]
assert (pairs.loc[[1.5, 1.9], "keeps mark"] < 0.3).all()
assert (pairs.loc[[1.5, 1.9], "rounds"] > pairs.loc[1.0, "rounds"]).all()
assert (random["keeps mark"] > 0.5).all()

karate = solve(nx.karate_club_graph(), "luby", seed=1, stats=True).stats.iloc[0]
assert karate["good_vertices"] < karate["vertices"] / 2
"""


@pytest.mark.slow
def test_the_lesson_runs_and_shows_what_it_says(tmp_path, monkeypatch):
    nbclient, nbformat = require_package("nbclient"), require_package("nbformat")
    monkeypatch.setenv("PYTHONPATH", str(PROJECT))
    monkeypatch.delenv("MPLBACKEND", raising=False)
    notebook = nbformat.read(PROJECT / "examples/luby.ipynb", as_version=4)
    notebook.cells.append(nbformat.v4.new_code_cell(CHECKS))
    nbclient.NotebookClient(notebook, timeout=600, resources={"metadata": {"path": tmp_path}}).execute()
    nbformat.write(notebook, tmp_path / "luby.ipynb")

    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    shown = [output.get("data", {}) for output in outputs]
    assert sum("image/png" in data for data in shown) == 2
    assert sum("Round 1: resolve conflicts" in data.get("text/html", "") for data in shown) == 1
    printed = "".join(output.text for output in outputs if output.get("name") == "stdout")
    assert printed == "maximal and independent: True\nthe same set as the built-in algorithm: True\n"
