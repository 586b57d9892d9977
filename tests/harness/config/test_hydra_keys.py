"""Whatever a Hydra user types works, or is refused by name."""

import os
import re
from pathlib import Path

import pytest
from hydra._internal.utils import get_args_parser

from harness.analysis.results import load_results
from harness.cli import main
from harness.config import resolve
from harness.config.arguments import parse_arguments
from harness.config.request import read_request
from harness.config.sweep_options import read_sweep_options
from harness.store import load_runs
from harness.sweep import run_configs
from harness.worker import Runner
from mis_support.errors import InputError
from tests.harness.sweep.tools import OWN

slow = pytest.mark.slow
ON_PATH = ["algo=custom", "graph=custom", f"graph.target={OWN}.path"]


def options(line):
    return read_sweep_options(read_request(parse_arguments(line.split())))


@pytest.fixture
def conf(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def write(name, text):
        Path("conf", name).parent.mkdir(parents=True, exist_ok=True)
        Path("conf", name).write_text(text)

    return write


def test_each_of_hydras_flags_is_known():
    flags = {flag for action in get_args_parser()._actions for flag in action.option_strings}
    refusals = []
    for flag in sorted(flags - {"-h", "--help", "--version"}):
        try:
            parse_arguments([flag])
        except ValueError as error:
            refusals.append(str(error))
    assert len(flags) > 20
    assert [text for text in refusals if "unrecognized" in text] == []


def test_version(capsys):
    assert main(["--version"]) == 0
    assert re.match(r"mis-harness .*, hydra-core 1\.3", capsys.readouterr().out)


@pytest.mark.parametrize(
    ("line", "out"),
    [
        ("hydra.run.dir=a,é", "a,é"),
        ("hydra.run.dir=a hydra.sweep.dir=b -m", "b"),
        ("-cd conf +experiment=own", "filed"),
        *(
            pytest.param(*case, marks=slow)
            for case in [
                ("hydra.sweep.dir=b", "b"),
                ("hydra.run.dir=a -m", "a"),
                ("hydra.run.dir=a hydra.sweep.dir=b", "a"),
                ("out=a hydra.run.dir=${out}/${algo.name}", "a/sbl"),
                ("hydra.job.name=n hydra.run.dir=x/${hydra:job.name}/${hydra.job.name}", "x/n/n"),
                ("-cd conf +experiment=own out=typed", "typed"),
                ("-cd conf +experiment=study hydra.sweep.dir=typed", "typed"),
                ("-cd conf +experiment=in_params", "param"),
            ]
        ),
    ],
)
def test_hydras_folders_name_the_store(conf, line, out):
    conf("experiment/own.yaml", "# @package _global_\nhydra: {sweep: {dir: filed}}")
    conf("experiment/study.yaml", "with: out=studied")
    conf("experiment/in_params.yaml", "# @package _global_\nhydra: {sweeper: {params: {out: param}}}")
    assert options(line).out == Path(out)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("-cp conf", "--config-path does not work here: .*--config-dir"),
        ("-sc install=bash", "--shell-completion does not work here: .*--help"),
        ("--experimental-rerun config.pickle", "replay"),
        ("--resolve", "add --cfg"),
        ("-cn none", "--config-name none: no such config"),
        ("hydra.job.chdir=true", "hydra.job.chdir would have no effect here: .*out"),
        ("-cd conf +experiment=calls", "hydra.callbacks would have no effect here: .*run_study"),
        *(
            pytest.param(*case, marks=slow)
            for case in [
                ("--run -m", "ask for one job"),
                ("hydra.mode=RUN hydra/launcher=parallel", "ask for one job"),
                ("-cd conf -cn bare", r"defaults: \[config, _self_\]"),
                ("out=a hydra.run.dir=b", "both name the store"),
                ("hydra.sweep.dir=${hydra.job.override_dirname} -m", "cannot depend on seed"),
                ("hydra.sweep.subdir=${seed} -m", "hydra.sweep.subdir would"),
                ("hydra.output_subdir=.hydra", "hydra.output_subdir would"),
                ("hydra.verbose=true", "hydra.verbose would"),
                ("hydra/job_logging=default", "hydra.job_logging would"),
                ("hydra/hydra_logging=default", "hydra.hydra_logging would"),
                ("hydra.help.app_name=x", "hydra.help would"),
                ("hydra.job.num=3", "hydra.job.num would"),
                ("hydra.runtime.cwd=x", "hydra.runtime.cwd would"),
                ("+hydra.nothing=1", "hydra.nothing would"),
                ("hydra.nothing=1", "hydra.nothing is not a key"),
                ("hydra.launcher.n_jobs=2", "hydra.launcher.n_jobs is not a key"),
                ("+hydra.launcher.n_jobs=2", "first choose hydra/launcher"),
                ("hydra.sweeper.max_batch_size=2 -m", "use jobs_per_task"),
                ("hydra/launcher=slurm hydra.launcher.nodes=2", "hydra.launcher.nodes would"),
                ("hydra/launcher=parallel hydra.launcher.backend=threading", "always uses processes"),
                ("hydra.searchpath=[nowhere]", "hydra.searchpath: nowhere is no folder"),
                ("hydra.job.env_copy=[MIS_NOT_SET]", "'MIS_NOT_SET' is not set"),
                ("jobs_per_task=2 -m", "jobs_per_task would have no effect"),
                ("jobs_per_task=0 hydra/launcher=slurm", "jobs_per_task=0 is not allowed"),
                ("-cd conf +experiment=sub/tow", "did you mean sub/two"),
            ]
        ),
    ],
)
def test_what_cannot_work_is_refused_by_name(conf, line, message):
    conf("experiment/calls.yaml", "# @package _global_\nhydra: {callbacks: {log: {_target_: my.Callback}}}")
    conf("experiment/sub/two.yaml", "")
    conf("bare.yaml", "seed: 1")
    with pytest.raises(InputError, match=message):
        options(line)


@slow
@pytest.mark.parametrize(
    "line",
    [
        "--run hydra.job.chdir=false hydra.output_subdir=null hydra.verbose=false",
        "hydra/job_logging=disabled hydra/hydra_logging=disabled",
        "hydra/launcher=slurm hydra.launcher.mem_gb=2 hydra.job.name=mine",
        "hydra/launcher=joblib hydra/sweeper=optuna hydra.sweeper.n_trials=2",
    ],
)
def test_what_changes_nothing_or_reaches_a_plug_in_is_taken(line):
    assert options(line).out == Path("results/sweep")


@slow
@pytest.mark.parametrize(
    "line",
    [
        "-cd conf -cn mine",
        "-cd conf --config-name mine.yaml -m threads=1",
        "-cd conf +experiment=sub/long",
        "-cd conf +experiment/sub=long",
        "-cd conf +experiment=[sub/study]",
        "hydra.searchpath=[conf] +experiment=sub/long",
        "hydra.searchpath=[file://conf] +experiment=sub/study",
        "-cd conf -cn searching +experiment=far",
    ],
)
def test_the_ways_to_a_users_config(conf, line):
    conf("mine.yaml", "defaults: [config, _self_]\nseed: 7")
    conf("searching.yaml", "defaults: [config, _self_]\nhydra: {searchpath: [conf/more]}")
    conf("experiment/sub/long.yaml", "# @package _global_\nseed: 7")
    conf("experiment/sub/study.yaml", "with: seed=7")
    conf("more/experiment/far.yaml", "with: seed=7")
    assert [job.seed for job in resolve(line.split())] == [7]


def test_a_users_config_that_the_projects_hides_gets_a_note(conf, capsys):
    conf("algo/kuw.yaml", "name: luby")
    assert resolve(["-cd", "conf", "algo=kuw"])[0].algo == "kuw"
    assert "conf/algo/kuw.yaml is not read" in capsys.readouterr().err


def test_a_value_may_come_from_hydras_resolver(conf):
    conf("g.txt", "1 2\n")
    (job,) = resolve(["graph=file", "graph.path=${hydra:runtime.cwd}/conf/g.txt"])
    assert job.graph_parameters["path"] == os.path.abspath("conf/g.txt")


def test_variables_reach_the_job_and_count_in_its_id_and_setting(tmp_path, monkeypatch):
    monkeypatch.setenv("MIS_SECRET", "hidden")
    line = [*ON_PATH, f"algo.target={OWN}.by_variable", "hydra.job.env_copy=[MIS_SECRET]"]
    jobs = resolve([*line, "+hydra.job.env_set.MIS_TEST_CHOICE=${trials},2"])
    run_configs(jobs, tmp_path, worker=Runner())
    runs = load_runs(tmp_path).sort_values("mis_size")
    assert runs[["hydra.job.env_set.MIS_TEST_CHOICE", "mis_size"]].values.tolist() == [["1", 1], ["2", 2]]
    assert len(load_results([tmp_path]).settings) == 2
    assert "MIS_TEST_CHOICE" not in os.environ
    assert "hidden" not in runs["config"][0]


@slow
def test_a_worker_has_the_variables_from_its_start_and_so_has_a_replay(tmp_path):
    line = [*ON_PATH, f"algo.target={OWN}.by_variable_at_import", "hydra.job.env_set.MIS_TEST_CHOICE=1,2"]
    summary = run_configs(resolve(line), tmp_path)
    assert load_runs(tmp_path)["mis_size"].tolist() == [1, 2]
    assert main(["replay", summary.run_ids[0], str(tmp_path)]) == 0
