"""A damaged part is never read as other data, and removing it lets the same command complete the store."""

import shutil
import warnings
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow.parquet as pq
import pytest

from harness.config import JobConfig
from harness.store import load_rounds, load_runs, load_studies, parts, writing
from harness.store.parts import DamagedPartError, read_header
from harness.store.reading import LostRoundsWarning
from harness.store.writing import Writer
from harness.sweep import run_configs
from harness.worker import Runner
from mis_support.errors import InputError
from tests.harness.store.test_store import run
from tests.harness.sweep.tools import luby, whole_runs

FORMAT_2 = Path(__file__).parent / "format_2"


def sweep(configs, out, **options):
    return run_configs(configs, out, worker=Runner(), progress=False, **options)


def flipped(content, bit):
    damaged = bytearray(content)
    damaged[bit // 8] ^= 1 << bit % 8
    return damaged


@pytest.mark.parametrize("table", ["runs", "rounds"])
def test_every_flipped_bit_is_found(tmp_path, table):
    Writer(tmp_path).add([run(f"r{number}", number + 1) for number in range(20)])
    (path,) = (tmp_path / table).iterdir()
    content = path.read_bytes()
    seal = content.index(parts.SEAL_START)
    anywhere = np.random.default_rng(0).choice(8 * len(content), 1000, replace=False)
    in_the_seal = range(8 * seal, 8 * (seal + parts.SEAL_SIZE))
    at_the_ends = [*range(32), *range(8 * len(content) - 64, 8 * len(content))]
    assert (anywhere > 8 * seal).sum() > 100  # Many are in the footer.
    for bit in [*anywhere, *in_the_seal, *at_the_ends]:
        with path.open("r+b") as stream:  # This is much quicker than truncating the file each time.
            stream.write(flipped(content, bit))
        with pytest.raises(DamagedPartError):
            read_header(path)


@pytest.mark.parametrize(("table", "load"), [("runs", load_runs), ("rounds", load_rounds)])
@pytest.mark.parametrize(
    "damage", [lambda b: flipped(b, 999), lambda b: b[:50], lambda b: b[:-9], lambda b: b""]
)
def test_the_error_names_the_part_and_what_to_do(tmp_path, table, load, damage):
    Writer(tmp_path).add([run("a")])
    (path,) = (tmp_path / table).iterdir()
    path.write_bytes(damage(path.read_bytes()))
    for opener in (load, Writer):
        with pytest.raises(InputError, match=f"{table}/{path.name} is damaged .* remove it and repeat"):
            opener(tmp_path)


def test_a_part_that_the_user_rewrote_with_pyarrow_is_not_taken_for_damaged(tmp_path):
    Writer(tmp_path).add([run("a"), run("b")])
    (path,) = (tmp_path / "runs").iterdir()
    pq.write_table(pq.read_table(path).slice(1), path)
    assert load_runs(tmp_path)["run_id"].tolist() == ["b"]


@pytest.mark.parametrize("force", [False, True])
@pytest.mark.parametrize("runs_in_a_part", [2, 1000])
@pytest.mark.parametrize("table", ["runs", "rounds"])
def test_the_same_sweep_completes_a_store_without_a_part(tmp_path, monkeypatch, table, runs_in_a_part, force):
    monkeypatch.setitem(writing.FULL, "runs", runs_in_a_part)
    configs = [luby(seed=seed, trials=2) for seed in range(2)]
    for config in configs:
        sweep([config], tmp_path)
    before = load_rounds(tmp_path).sort_values(["run_id", "round"], ignore_index=True)
    min((tmp_path / table).iterdir()).unlink()

    summary = sweep(configs, tmp_path, force=force)
    assert summary.reused == (2 if runs_in_a_part == 2 and not force else 0)
    assert len(whole_runs(tmp_path)) == 4
    for rounds in (load_rounds(tmp_path), pd.read_parquet(tmp_path / "rounds")):
        assert rounds.sort_values(["run_id", "round"], ignore_index=True).equals(before)
    assert sweep(configs, tmp_path).reused == 4


def test_another_sweeps_runs_outlive_the_loss_of_their_rounds(tmp_path):
    mine, theirs, without_rounds = luby(), luby(seed=1), replace(luby(), stats=False)
    sweep([mine, theirs, without_rounds], tmp_path)
    shutil.rmtree(tmp_path / "rounds")

    assert sweep([mine, without_rounds], tmp_path).reused == 1
    assert len(pd.read_parquet(tmp_path / "runs")) == 3
    with pytest.warns(LostRoundsWarning, match="is missing, so some runs lack their rounds"):
        assert load_rounds(tmp_path)["run_id"].nunique() == 1

    assert sweep([theirs], tmp_path).reused == 0
    with warnings.catch_warnings(action="error"):
        assert load_rounds(tmp_path)["run_id"].nunique() == 2
    assert len(pd.read_parquet(tmp_path / "runs")) == 3


def test_rounds_without_runs_are_kept_aside_unless_they_are_somebody_elses(tmp_path):
    Writer(tmp_path).add([run("a")])
    shutil.rmtree(tmp_path / "runs")
    Writer(tmp_path)
    assert len(pd.read_parquet(tmp_path / "removed" / "rounds")) == 3
    pd.DataFrame({"a": [1]}).to_parquet(tmp_path / "rounds" / "theirs.parquet")
    with pytest.raises(InputError, match=r"theirs\.parquet was not written by the harness"):
        Writer(tmp_path)
    assert (tmp_path / "rounds" / "theirs.parquet").exists()


def test_a_store_of_format_2_opens_whole():
    """Release 1e5557b wrote it, with a study of SBL, greedy, Luby and a rule that records a value."""
    runs = load_runs(FORMAT_2)
    assert len(whole_runs(FORMAT_2)) == len(runs) == 8
    by_method = runs.groupby("method")[["status", "algo_deterministic"]].first()
    assert by_method.to_dict("index") == {
        "Greedy": {"status": "ok", "algo_deterministic": True},
        "Luby": {"status": "skipped", "algo_deterministic": False},
        "Mine": {"status": "ok", "algo_deterministic": False},
        "SBL": {"status": "ok", "algo_deterministic": False},
    }
    assert [study.name for study in load_studies(FORMAT_2)] == ["small"]
    rounds = load_rounds(FORMAT_2).dropna(subset="own.live_vertices")
    assert len(rounds) == 34
    assert (rounds["own.live_vertices"] == rounds["vertices"]).all()


def test_a_sweep_gives_a_store_of_format_2_checksums_and_changes_no_value(tmp_path):
    out = shutil.copytree(FORMAT_2, tmp_path / "store")
    assert not any(read_header(path).is_sealed for path in out.glob("r*/*.parquet"))
    sweep([JobConfig("kuw", "cube", graph_parameters={"dim": 3})], out)
    assert all(read_header(path).is_sealed for path in out.glob("r*/*.parquet"))
    for table in ("runs", "rounds"):
        old, new = pd.read_parquet(FORMAT_2 / table), pd.read_parquet(out / table)
        assert len(new) > len(old)
        pd.testing.assert_frame_equal(new[: len(old)][old.columns], old)
