import re

import pytest

from harness.config import resolve
from harness.config.arguments import parse_arguments
from harness.config.planning import plan_jobs
from harness.config.request import read_request
from harness.config.study_file import read_study_file
from harness.sweep.studying import check_study
from harness.worker import Runner
from mis_support.errors import InputError

STUDY = """
with: seed=1,2 graph.n=20
vary:
  method:
    KUW: algo=kuw
    SBL: algo=sbl algo.alpha=0.2,0.3
  shape:
    sparse: graph.m=10
    dense: graph.n=30 graph.m=100
"""


@pytest.fixture
def write(tmp_path):
    def write(text, name="s.yaml"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text, "utf-8")
        return tmp_path / name

    return write


def named_jobs(path, *overrides):
    """Each checked job, after the name of its entry in each axis."""
    request = read_request(parse_arguments(overrides), read_study_file(path))
    named = [(grid.names, job) for grid, jobs in plan_jobs(request, Runner().plan) for job in jobs]
    check_study(request.study, [job for _, job in named])
    return [(names, job.config) for names, job in named]


def jobs_of(path, *overrides):
    return [job for _, job in named_jobs(path, *overrides)]


def gist(named):
    return sorted(
        (*names.values(), job.algo_parameters.get("alpha", 0), job.graph_parameters["n"], job.seed)
        for names, job in named
    )


def test_axes_are_crossed_and_an_entry_beats_with(write):
    assert gist(named_jobs(write(STUDY))) == [
        (method, shape, alpha, n, seed)
        for method, alphas in (("KUW", [0]), ("SBL", [0.2, 0.3]))
        for shape, n in (("dense", 30), ("sparse", 20))
        for alpha in alphas
        for seed in (1, 2)
    ]


def test_the_command_line_replaces_keys_where_they_suit_and_chooses_entries(write):
    study = write(STUDY)
    named = named_jobs(study, "seed=7", "graph.n=40", "algo.alpha=0.1,0.4", "algo.tail=greedy", "shape=dense")
    assert gist(named) == [("KUW", "dense", 0, 40, 7), *(("SBL", "dense", a, 40, 7) for a in (0.1, 0.4))]
    assert {job.algo_parameters.get("tail") for _, job in named} == {None, "greedy"}


def test_an_entry_that_is_given_another_algorithm_says_so(write):
    named = named_jobs(write(STUDY), "algo=sbl")
    assert {names["method"] for names, _ in named} == {"KUW (algo=sbl)", "SBL"}


def test_a_key_that_no_choice_declares_goes_to_the_users_function(write):
    own = "algo=custom algo.target=tests.harness.sweep.own.misbehave algo.how=small"
    study = write(f"vary:\n  method:\n    KUW: algo=kuw\n    mine: {own}")
    kuw, mine = jobs_of(study, "algo.mended=x")
    assert (kuw.algo_parameters, mine.algo_parameters["params"]) == ({}, {"how": "small", "mended": "x"})


def test_names_stay_text_and_arguments_get_types(write):
    names = ["no", "1e3", "010", "null", "1.10", "${x}", "<b>&", "a.b, c", "2020-01-01", "é $x$"]
    entries = "".join(f"    {name}: seed={i}\n" for i, name in enumerate(names))
    rest = "plots:\n  on: &p {x: n, hue: 7}\n  off: {<<: *p, x: m}\nclaims:\n  1: {at_most: 1e3, every: true}"
    study = read_study_file(write(f"vary:\n  7:\n{entries}{rest}"))
    assert list(study.axes["7"]) == names
    assert study.plots == {"on": {"x": "n", "hue": "7"}, "off": {"x": "m", "hue": "7"}}
    assert study.claims == {"1": {"at_most": 1000, "every": True}}


@pytest.mark.parametrize(
    ("text", "overrides"),
    [
        ("algo=kuw 'seed=range(1, 3)'", ["algo=kuw", "seed=range(1, 3)"]),
        ("graph.n=1, 2 algo.k='a b=c' algo.j=[1, 2]", ["graph.n=1, 2", "algo.k='a b=c'", "algo.j=[1, 2]"]),
        ("\n  - algo=kuw seed=1\n  - trials=2", ["algo=kuw", "seed=1", "trials=2"]),
        ("algo=kuw\n  graph.m=${graph.n}  # a comment", ["algo=kuw", "graph.m=${graph.n}"]),
    ],
)
def test_overrides_are_split_as_a_reader_would(write, text, overrides):
    assert read_study_file(write(f"with: {text}")).shared == overrides


def test_files_may_lie_beside_the_study(write):
    graph = write("1 2\n", "far/my g.txt")
    (job,) = jobs_of(write("with: graph=file graph.path='my g.txt'", "far/s.yaml"))
    assert job.graph_parameters["path"] == str(graph)


def test_a_list_of_vertices_may_lie_beside_the_study_too(write):
    write("1 2\n", "far/g.txt")
    vertices = write("1\n2\n3\n", "far/all é.txt")
    (job,) = jobs_of(write("with: graph=file graph.path=g.txt graph.vertices='all é.txt'", "far/s.yaml"))
    assert job.graph_parameters["vertices"] == str(vertices)


slow = pytest.mark.slow
MISTAKES = [
    ("", "the study is empty"),
    ("- a", "write with: KEY=VALUE"),
    ("with: a: b: c", "line 1 is not YAML"),
    ("plot: {}", "plot is not a key of a study: did you mean plots?"),
    ("hydra: {}", "long form"),
    ("with: {seed: 1}", "with: write KEY=VALUE"),
    ("with: seed 1", "with: cannot read 'seed'"),
    ("with: seed=1 seed=2", "with: seed is there twice"),
    ("vary:\n  a:\n    x: seed=1\n    x: seed=2", "line 4: x is there twice"),
    ("vary: {a: seed=1}", "vary.a: 'seed=1' is not allowed: write NAME: KEY=VALUE"),
    ("vary: {a: {}}", "vary.a: an axis needs entries"),
    ("vary: {a: {x: out=here}}", "vary.a.x: out has one value for a whole study"),
    ("vary: {a: {x: seed=1}, b: {y: seed=2}}", "vary.b: seed is set by the axis a too"),
    ("plots: {p: rounds}", "plots.p: 'rounds' is not allowed"),
    ("vary: {a: {x: algo=kuw, y: algo=lubby}}", "vary.a.y: algo='lubby' is not allowed: did you mean luby?"),
    (
        "vary: {a: {x: algo=sbl}, b: {y: algo.alpa=1}}",
        "vary.b.y: algo.alpa=1 is not allowed: use one of the keys",
    ),
    ("with: trails=2", "with: trails is not a key: did you mean trials?"),
    ("vary: {rounds: {x: seed=1}}", "vary.rounds: a key or column has this name"),
    (
        "plots: {p: {x: algo.alpa, y: rounds}}",
        "plots.p: x: 'algo.alpa' is not a key, axis or column: did you mean algo.alpha?",
    ),
    ("claims: {c: {of: ronds, at_most: 1}}", "claims.c: of: "),
    pytest.param("vary: {algo: {x: algo=kuw}}", "vary.algo: a key or column has this name", marks=slow),
    pytest.param("vary: {a: {x: seed=1, y: seed=(}}", "vary.a.y: cannot read", marks=slow),
    pytest.param("with: graph.n=-1\nvary: {a: {x: seed=1}}", "with: graph.n=-1 is not allowed", marks=slow),
    pytest.param("plots: {../p: {x: n, y: rounds}}", "cannot name a figure's files", marks=slow),
]


@pytest.mark.parametrize(("text", "message"), MISTAKES)
def test_a_mistake_is_one_line_with_the_file_and_the_key(write, text, message):
    path = write(text)
    with pytest.raises(InputError, match=f"^{path}: .*{re.escape(message)}.*\\Z"):
        jobs_of(path)


@pytest.mark.parametrize(
    ("override", "message"),
    [("method=SLB", "vary.method has no entry 'SLB'"), ("algo.alpa=1", "did you mean algo.alpha?")],
)
def test_a_mistake_on_the_command_line_names_what_the_study_has(write, override, message):
    with pytest.raises(InputError, match=re.escape(message)):
        jobs_of(write(STUDY), override)


def test_an_experiment_may_be_a_study_in_a_folder(write, tmp_path):
    path = write(STUDY, "experiment/mine/one.yaml")
    jobs = resolve(["--config-dir", str(tmp_path), "+experiment=mine/one", "seed=5", "-m"])
    assert (len(jobs), jobs) == (6, jobs_of(path, "seed=5"))


def test_a_long_form_may_build_on_a_study(write, tmp_path):
    write("with: algo=kuw graph.n=20,30 seed=range(2) trials=3 stats=false", "experiment/base.yaml")
    child = "# @package _global_\ndefaults: [base, _self_]\ntrials: 9\nhydra: {sweeper: {params: {seed: 4}}}"
    write(child, "experiment/child.yaml")
    jobs = resolve(["--config-dir", str(tmp_path), "+experiment=child"])
    assert [(job.algo, job.graph_parameters["n"], job.seed, job.trials, job.stats) for job in jobs] == [
        ("kuw", n, 4, 9, False) for n in (20, 30)
    ]
