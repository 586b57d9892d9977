"""An algorithm that a user drops into the package is found, and all that it reports is stored."""

import importlib
import subprocess
import sys

import pandas as pd
import pytest

from algorithms import ParameterError, catalog, solve, solvers
from algorithms.solvers.contract import Algorithm
from generators import cube, hyper_bounded_dim
from harness.config import JobConfig
from harness.store import load_rounds, load_runs
from harness.store.schema import COLUMNS
from harness.sweep import run_configs
from harness.worker import Runner
from tests.programs import PROJECT

SOLVER = """
import numpy as np
from algorithms.solvers.contract import Algorithm, Outcome

def run(request, _):
    members = np.array([0, 2])
    if request.log:
        request.decided_in[:] = 1
        request.log.close_attempt(members, 1, **{columns})
    return Outcome(members, rounds=1, details={details})

ALGORITHM: Algorithm = Algorithm(run, {declared})
"""


@pytest.fixture
def drop_in(tmp_path, monkeypatch):
    """Adds a solver for a path of three vertices, and returns its job."""
    folder = tmp_path / "algorithms" / "solvers"
    folder.mkdir(parents=True)
    monkeypatch.setattr(catalog, "_FOLDER", folder.parent)
    monkeypatch.setattr(solvers, "__path__", [*solvers.__path__, str(folder)])

    def forget():
        importlib.invalidate_caches()
        catalog._candidates.cache_clear()
        catalog.modules.cache_clear()

    def add(name, details="{}", columns="{}", declared=""):
        (folder / f"{name}.py").write_text(SOLVER.format(details=details, columns=columns, declared=declared))
        forget()
        return JobConfig(name, "path", {}, {"n": 3})

    yield add
    for path in folder.glob("*.py"):
        sys.modules.pop(f"algorithms.solvers.{path.stem}", None)
    forget()


def sweep(config, out):
    return run_configs([config], out, worker=Runner(), progress=False)


def test_declared_and_undeclared_values_are_all_stored(drop_in, tmp_path):
    config = drop_in(
        "mine",
        details="{'tries': np.int64(4), 'share': 0.5, 'lucky': np.True_, 'sizes': [1, 2]}",
        columns="{'picks': np.array([0, 7]), 'odd': np.array([0, 0.25]), 'words': np.array(['a', 'b'])}",
        declared="run_columns={'tries': int, 'unset': str}, round_columns={'picks': int}, "
        "is_deterministic=lambda _: True",
    )
    out = tmp_path / "out"
    assert sweep(config, out).statuses == {"ok": 1}
    for runs in (load_runs(out), pd.read_parquet(out / "runs")):
        assert runs.filter(like="mine_").dtypes.astype(str).to_dict() == {
            "mine_lucky": "boolean",
            "mine_share": "Float64",
            "mine_sizes": "string",
            "mine_tries": "Int64",
            "mine_unset": "string",
        }
        assert runs.filter(like="mine_").iloc[0].dropna().tolist() == [True, 0.5, "[1, 2]", 4]
        assert runs["algo_deterministic"].all()
        assert "words was not stored" in runs["notes"][0]
    rounds = pd.read_parquet(out / "rounds")
    assert rounds.dtypes.astype(str).to_dict() == COLUMNS["rounds"] | {"odd": "Float64", "picks": "Int64"}
    assert rounds[["odd", "picks"]].values.tolist() == [[0.25, 7]]


def test_two_algorithms_that_disagree_about_a_type_lose_no_value(drop_in, tmp_path):
    out = tmp_path / "out"
    sweep(drop_in("whole", columns="{'x': np.array([0, 7])}", declared="round_columns={'x': int}"), out)
    sweep(drop_in("half", columns="{'x': np.array([0, 0.5])}"), out)
    assert load_rounds(out)["x"].tolist() == pd.read_parquet(out / "rounds")["x"].tolist() == [7, 0.5]


@pytest.mark.parametrize(
    "parts",
    [
        {"details": "{'x': 0.5}", "declared": "run_columns={'x': int}"},
        {"columns": "{'x': np.array([0, 2])}", "declared": "round_columns={'x': bool}"},
    ],
)
def test_a_value_of_another_type_than_declared_fails_its_run(drop_in, tmp_path, parts):
    assert sweep(drop_in("mine", **parts), tmp_path / "out").statuses == {"failed": 1}
    assert "x is declared as" in load_runs(tmp_path / "out")["error"][0]


def test_a_released_column_cannot_change_its_type():
    with pytest.raises(ParameterError, match="every store has it as Int64"):
        Algorithm(print, round_columns={"marked": float})


def test_a_broken_module_blocks_only_itself(drop_in, caplog):
    drop_in("mine")
    drop_in("broken", declared="1 / 0")
    assert catalog.names() == ["mine"]
    assert "algorithms.solvers.broken cannot be imported" in caplog.text
    with pytest.raises(ZeroDivisionError):
        catalog.lookup("broken")


@pytest.mark.parametrize(("name", "keys"), [("luby", {}), ("bl", {"detail": True}), ("sbl", {})])
def test_the_projects_algorithms_declare_all_that_they_report(name, keys):
    result = solve(cube(4) if name == "luby" else hyper_bounded_dim(40), name, stats=True, **keys)
    algorithm = catalog.lookup(name)
    of_every_algorithm = solve(cube(2), "greedy_parallel", stats=True).table.keys()
    assert result.details.keys() == algorithm.run_columns.keys()
    assert result.table.keys() - of_every_algorithm <= algorithm.round_columns.keys()


def test_reading_and_writing_a_store_import_no_kernel():
    script = "import sys, harness.sweep.session; print({'numba', 'algorithms'} & set(sys.modules))"
    done = subprocess.run([sys.executable, "-c", script], cwd=PROJECT, capture_output=True, text=True)
    assert done.stdout == "set()\n", done.stderr
