"""The general code knows no algorithm by name, so a new one brings its own columns, claims and headlines."""

import ast
import re
import sys
from pathlib import Path

import pandas as pd
import pytest

import algorithms.solvers
import harness.theory
from algorithms import catalog
from harness.analysis.results import load_results
from harness.report import write_claims
from harness.report.findings import find
from harness.report.headlines import headlines
from harness.store import load_rounds, load_runs
from harness.theory import list_claims, load_theories
from tests.harness.analysis.stores import jobs, stored

HARNESS = Path(harness.theory.__file__).parents[1]


def read_example(package):
    """Read the file walker.py that CONTRIBUTING.md adds to this package."""
    page = (HARNESS.parent / "CONTRIBUTING.md").read_text("utf-8")
    heading = f"# {package.__name__.replace('.', '/')}/walker.py\n"
    return page.split(heading)[1].split("```")[0]


@pytest.fixture
def walker(tmp_path, monkeypatch):
    """Add one file to each of the two packages, without writing into the source tree."""
    for package in (algorithms.solvers, harness.theory):
        folder = tmp_path.joinpath(*package.__name__.split("."))
        folder.mkdir(parents=True)
        (folder / "walker.py").write_text(read_example(package), "utf-8")
        monkeypatch.setattr(package, "__path__", [*package.__path__, str(folder)])
    candidates = [*catalog._candidates(), "algorithms.solvers.walker"]
    monkeypatch.setattr(catalog, "_candidates", lambda: candidates)
    load_theories.cache_clear()
    yield
    load_theories.cache_clear()
    catalog.modules.cache_clear()
    for name in ("algorithms.solvers.walker", "harness.theory.walker"):
        sys.modules.pop(name, None)


def test_a_new_solver_brings_a_column_a_claim_and_a_headline(tmp_path, walker):
    without = load_results([stored(tmp_path / "without", jobs("greedy", "path", 1, n=10))])
    assert "put out" not in " ".join(headlines(find(without)))

    store = stored(tmp_path / "store", jobs("walker", "path", 2, n=10) + jobs("greedy", "path", 1, n=10))
    assert load_runs(store).query("algo == 'walker'")["walker_most_blocked"].tolist() == [1, 1]
    assert load_rounds(store)["blocked"].dropna().tolist() == [1] * 10

    results = load_results([store])
    assert "The walker put out 5 vertices on average, and at most 1 in one round." in headlines(find(results))
    write_claims(results, tmp_path)
    row = pd.read_csv(tmp_path / "claims.csv").set_index("claim").loc["Walker blocks"]
    assert row[["measured", "bound", "verdict"]].tolist() == [5, 9, "holds"]
    assert row["lemma"] == "Each vertex that is put out uses up an edge"


def test_every_claim_has_a_name_of_its_own_and_a_lemma_and_stands_in_its_algorithms_module():
    assert len({claim.name for claim in list_claims()}) == len(list_claims())
    for algorithm, theory in load_theories().items():
        assert catalog.lookup(algorithm)
        assert all(claim.algorithm == algorithm and claim.lemma for claim in theory.claims)


# The parts of the harness that may name an algorithm. Everything else is general code.
NOT_GENERAL = (
    *("theory/*", "figures/builtin/*", "paper/*"),
    "trace/*",  # A picture of a run explains that algorithm's own steps.
    *("regression/cases.py", "benchmark/*"),  # They list what to run.
    *("usage.py", "commands/*"),  # A command's help gives examples, and its default may be an algorithm.
    *("compat.py", "*/released.py"),  # They keep what earlier releases had.
)


def find_named_algorithms(source):
    """Find the algorithms that names, keywords and strings in the code mention.

    Docstrings and comments may give examples, and so may a message, as `algo=NAME` or `algo: NAME`.
    """
    tree = ast.parse(source)
    docstrings = {node.value for node in ast.walk(tree) if isinstance(node, ast.Expr)}
    texts = []
    for node in ast.walk(tree):
        if node not in docstrings:
            texts += [value for _, value in ast.iter_fields(node) if isinstance(value, str)]
    without_examples = re.sub(r"(?<=[\s{])algo(=[\w,]+|: \[?[\w, ]+)", "", "\0".join(texts))
    words = set(re.findall(r"[a-z]+", without_examples.lower()))
    return words & {"greedy", "luby", "ghaffari", "permutation", "kuw", "bl", "sbl"}


def test_the_search_for_names_finds_them_in_code_and_not_in_examples():
    assert find_named_algorithms("runs['sbl_p']; luby_rounds = 1; from a import kuw") == {
        "sbl",
        "luby",
        "kuw",
    }
    assert not find_named_algorithms('"""As for SBL."""\nraise Error("use, say, algo=luby")  # Or KUW.')


def test_the_general_code_names_no_algorithm():
    special = {path for pattern in NOT_GENERAL for path in HARNESS.glob(pattern)}
    general = [path for path in sorted(HARNESS.rglob("*.py")) if path not in special]
    assert len(general) > 50
    named = {
        str(path.relative_to(HARNESS)): find_named_algorithms(path.read_text("utf-8")) for path in general
    }
    assert {path: names for path, names in named.items() if names} == {}
