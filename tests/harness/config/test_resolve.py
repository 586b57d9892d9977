import re
from dataclasses import MISSING, fields
from pathlib import Path

import pytest
from omegaconf import OmegaConf

import harness
from algorithms import catalog
from harness.config import CONF_DIR, JobConfig, resolve
from harness.config.arguments import parse_arguments, spell
from harness.config.job import JOB_KEYS
from harness.config.planning import plan_jobs
from harness.config.request import read_request
from mis_support.errors import InputError

OWN = "tests.harness.sweep.own"


def defaults(cls):
    return {f.name: f.default if f.default_factory is MISSING else f.default_factory() for f in fields(cls)}


def test_the_yaml_files_have_the_keys_and_defaults_of_the_code():
    files = {path.stem: OmegaConf.load(path) for path in (CONF_DIR / "algo").glob("*.yaml")}
    assert files == {
        name: {"name": name, **defaults(catalog.lookup(name).parameters)} for name in catalog.names()
    }
    top = OmegaConf.load(CONF_DIR / "config.yaml")
    assert {key: top[key] for key in JOB_KEYS} == {key: defaults(JobConfig)[key] for key in JOB_KEYS}


@pytest.mark.parametrize(
    ("overrides", "seeds", "threads"),
    [
        ([], [0], [1]),
        (["-m"], range(5), [1, 2]),
        (["algo=luby", "-m", "threads=3"], range(5), [3]),
        (["seed=range(7,9)", "--multirun"], [7, 8], [1, 2]),
        (["seed=choice(4,2)"], [2, 4], [1]),
    ],
)
def test_naming_a_key_replaces_its_default_axis(overrides, seeds, threads):
    jobs = resolve(overrides)
    assert sorted((job.seed, job.threads) for job in jobs) == [(s, t) for s in seeds for t in threads]
    assert all(job.instance_seed == job.seed for job in jobs)


def test_shared_compositions_equal_hydras_own():
    sweep = [
        "algo=glob(luby*)",
        "+size=10,20",
        "graph.n=${size}",
        "graph.degree=1,2.5",
        "seed=3,4",
        "graph.seed=9",
    ]
    request = read_request(parse_arguments(sweep))
    ((_, jobs),) = plan_jobs(request, list)
    assert len(jobs) == 16
    for job in jobs[::5]:
        values = job.graph_parameters
        line = [
            f"algo={job.algo}",
            f"graph.n={values['n']}",
            f"graph.degree={values['degree']}",
            "graph.seed=9",
        ]
        composed = request.hydra._loader.load_configuration("config", [*line, f"seed={job.seed}"], None)
        composed = OmegaConf.masked_copy(composed, ["algo", "graph", *JOB_KEYS])
        assert JobConfig.from_tree(OmegaConf.to_container(composed, resolve=True)) == job
    assert len({repr(job) for job in jobs}) == 16


def test_an_experiment_has_its_own_axes_until_the_command_line_names_one(tmp_path):
    (tmp_path / "experiment").mkdir()
    (tmp_path / "experiment/mine.yaml").write_text(
        "# @package _global_\nthreads: 2\nhydra: {sweeper: {params: {graph.n: '20,30', seed: '1,2'}}}\n"
    )
    jobs = resolve(["--config-dir", str(tmp_path), "+experiment=mine", "seed=5", "-m"])
    assert [(job.graph_parameters["n"], job.seed, job.threads) for job in jobs] == [(20, 5, 2), (30, 5, 2)]


def test_equal_jobs_get_one_form():
    (job,) = resolve(["graph.n=1e3", "graph.degree=4", "graph.seed=0"])
    assert repr([job]) == repr(resolve(["graph.n=1000", "graph.degree=4.0"]))


@pytest.mark.parametrize("key", ["algo.how", "+algo.how", "+algo.params.how"])
def test_a_users_own_keys_land_in_params(key):
    jobs = resolve(["algo=custom", f"algo.target={OWN}.misbehave", f"{key}=a,b"])
    assert [job.algo_parameters["params"] for job in jobs] == [{"how": "a"}, {"how": "b"}]


@pytest.mark.parametrize(
    "text", ["a, é", "it's", "back\\", "\\'", "${x}", "\\${x}", "12", "null", "[a]", "a=b", ""]
)
def test_spelled_text_arrives_as_it_is(text):
    (job,) = resolve(["algo=custom", f"algo.target={OWN}.misbehave", f"algo.how={spell(text)}"])
    assert job.algo_parameters["params"] == {"how": text}


def test_paths_stand_as_the_shell_passes_them(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    folder = tmp_path / "données, [v2]"
    folder.mkdir()
    files = [folder / "a b.txt", folder / "l'été.csv", tmp_path / "x é.txt", tmp_path / "y.txt"]
    for file in files:
        file.write_text("1 2\n")

    def found(text):
        return [job.graph_parameters["path"] for job in resolve(["graph=file", f"graph.path={text}"])]

    names = [str(file) for file in files]
    assert found("données, [v2]") == found("données, */*") == names[:2]
    assert found(files[1]) == found(spell(names[1])) == names[1:2]
    assert found("x é.txt,y.txt") == names[2:]


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ("algo=lubby", "algo='lubby' .* one of bl, .*luby"),
        ("graph=cube,tube", "graph='tube' .* one of .*cube"),
        ("graph.n=100,-5", "graph.n=-5 .* from 0"),
        ("graph.n=10 graph.m=100", "graph.m=100 .* 0 to 45"),
        ("threads=0", "threads=0 .* from 1"),
        ("trials=1.5", "trials=1.5 .* an integer"),
        ("timeout=0", "timeout=0 .* above 0"),
        ("stats=maybe", "stats='maybe' .* true or false"),
        ("algo.alpa=1", "algo.alpa=1 .* keys regime, alpha"),
        ("thread=2", "thread is not a key: .* threads"),
        ("+thread=2", "thread is not a key: .* threads"),
        ("seed=${nothing}", "seed: .*nothing"),
        ("seed=range(0)", "no jobs"),
        ("seed=range(10000000000)", "over 1,000,000 jobs"),
        ("force=true,false", "force cannot be swept"),
        ("graph=file graph.path=/no/such/*.txt", "graph.path: .*no such file"),
        ("hydra/launcher=cloud", "cloud.* one of .*slurm"),
        ("graph=file graph.path=~no_such_user/g.txt", "graph.path: "),
        ("graph=networkx graph.params={1:2}", "graph.params={1: 2} is not allowed"),
        ("seed=(", "cannot read"),
    ],
)
def test_a_bad_config_gets_one_line_with_the_key_and_what_is_allowed(overrides, message):
    with pytest.raises(InputError, match=message) as error:
        resolve(overrides.split())
    assert "\n" not in str(error.value)


@pytest.mark.parametrize("text", ["a: [", "seed: 1\nseed: 2", "defaults: 3"])
def test_a_damaged_config_file_is_named(tmp_path, text):
    (tmp_path / "experiment").mkdir()
    (tmp_path / "experiment/mine.yaml").write_text(text)
    with pytest.raises(InputError, match="experiment/mine"):
        resolve(["--config-dir", str(tmp_path), "+experiment=mine"])


def test_hydras_private_modules_are_imported_in_one_file():
    package = Path(harness.__file__).parent
    private = re.compile(r"^\s*(from|import) (hydra|omegaconf)[\w.]*(\._| import _)", re.MULTILINE)
    found = [path for path in package.rglob("*.py") if private.search(path.read_text("utf-8"))]
    assert found == [package / "config/hydra_adapter.py"]
