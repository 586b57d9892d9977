"""Odd and oversized input gets the right jobs or a clear error, and never fills memory."""

import json
import re
import sys

import pytest

from harness.config import JobConfig, resolve
from harness.config.arguments import parse_arguments
from harness.config.checking import check_jobs
from harness.config.hydra_adapter import HydraAdapter
from harness.config.limits import MAX_DEPTH
from mis_support.errors import InputError
from tests import programs

OWN = ["algo=custom", "algo.target=tests.harness.sweep.own.misbehave"]


@pytest.fixture(scope="module")
def parse():
    hydra = HydraAdapter(parse_arguments([]))
    return lambda value: list(hydra.parse(f"algo.k={value}", "a test").values)


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("sort(range(100,350,100),reverse=true)", [300, 200, 100]),
        ("sort(sweep=range(350,100,-100))", [150, 250, 350]),
        ("sort(range(5,1),reverse=true)", []),
        ("float(sort(range(1,4,2),reverse=true))", [3.0, 1.0]),
        ("sort(3,1,2)", [1, 2, 3]),
        ("range(0,0.9,0.3)", [0.0, 0.3, 0.6]),
        ("range(0,0.2,0.1)", [0.0, 0.1]),
        ("range(0.1,0.45,0.1)", [0.1, 0.2, 0.3, 0.4]),
        ("range(3,0,-1)", [3, 2, 1]),
        ("true,1,1.0,'1',null,[1]", [True, 1, 1.0, "1", None, [1]]),
        ("choice('1',1)", ["1", 1]),
        ("str(12)", ["12"]),
    ],
)
def test_a_sweep_has_the_values_that_it_spells(parse, text, values):
    assert repr(parse(text)) == repr(values)


def test_a_shuffled_range_has_each_number_once(parse):
    numbers = parse("shuffle(range(0,1000,10))")
    assert numbers != sorted(numbers) == list(range(0, 1000, 10))


def test_values_that_python_calls_equal_make_jobs_of_their_own():
    jobs = resolve([*OWN, "algo.how=true,1,{a:true},{a:1}"])
    assert repr([job.algo_parameters["params"]["how"] for job in jobs]) == "[True, 1, {'a': True}, {'a': 1}]"


def test_the_deepest_value_that_is_allowed_arrives():
    value = "[" * (MAX_DEPTH - 2) + "1" + "]" * (MAX_DEPTH - 2)  # The config and `algo` are two more levels.
    (job,) = resolve([*OWN, f"algo.how={value}"])
    assert job.algo_parameters["params"]["how"] == json.loads(value)


@pytest.mark.parametrize(
    ("override", "message"),
    [
        ("algo.k=" + "[" * 400 + "]" * 400, "nested more than 32 deep"),
        ("algo.k=" + "{a:" * 400 + "1" + "}" * 400, "nested more than 32 deep"),
        ("algo.k=" + "int(" * 400 + "1" + ")" * 400, "nested more than 32 deep"),
        ("algo" + ".k" * 400 + "=1", "nested more than 32 deep"),
        ("algo.k='" + "${" * 400 + "a" + "}" * 400 + "'", "nested too deep"),
        ("seed=" + "9" * 5000, "cannot read 'seed=999"),
        ("seed=range(1,5,0)", "a step that is not 0"),
        ("seed=range(inf)", "finite numbers"),
        ("seed=interval(0,nan)", "finite numbers"),
        ("seed=range(3),5", "must be the whole value"),
        ("seed=[range(3)]", "must be the whole value"),
        ("seed=sort(1,a)", "not supported between"),
        ("seed=rnage(3)", "Unknown function 'rnage'"),
        ("graph.where=K>0.1", "\"graph.where='K>0.1'\""),
        ("algo.self=1", "algo.self=1 is not allowed"),
        ("graph.self=1", "graph.self=1 is not allowed"),
        ("hydra.sweeper=1", "no sweeper is chosen"),
        ("hydra.mode=x", "Invalid value 'x'"),
        ("out=a\0b", "null character"),
    ],
    ids=lambda text: text[:24],
)
def test_an_odd_override_is_bad_input(override, message):
    with pytest.raises(InputError, match=re.escape(message)) as error:
        resolve([override])
    assert len(str(error.value)) < 500


def test_a_job_from_python_cannot_nest_deeper():
    deep = json.loads("[" * 400 + "]" * 400)
    circle = []
    circle += [circle, circle]
    for value in (deep, circle):
        with pytest.raises(InputError, match="nested more than 32 deep"):
            check_jobs([JobConfig("custom", "cube", {"how": value})])


def test_jobs_from_python_and_the_files_of_a_folder_count_too(tmp_path):
    for name in "ab":
        (tmp_path / f"{name}.txt").write_text("1 2\n")
    with pytest.raises(InputError, match="over 10,000,000 runs"):
        check_jobs([JobConfig("luby", "file", {}, {"path": tmp_path}, trials=6_000_000)])


def test_overrides_are_read_without_assert_statements():
    program = """
        from harness.config.arguments import parse_arguments
        from harness.config.planning import plan_jobs
        from harness.config.request import read_request

        line = ["seed=range(1,stop=3)", "algo.k={a:[1],b:int(2.5)}"]
        ((_, jobs),) = plan_jobs(read_request(parse_arguments(line)), list)
        print(__debug__, [(job.seed, job.algo_parameters["k"]) for job in jobs])
    """
    value = {"a": [1], "b": 2}
    assert programs.run(program, PYTHONOPTIMIZE=1) == f"False {[(1, value), (2, value)]}\n"


def write_axes(axes, entries, sweep=""):
    lines = ["vary:"]
    for axis in range(axes):
        lines.append(f"  a{axis}:")
        lines += [f"    e{entry}: algo.k{axis}={entry}{sweep}" for entry in range(entries)]
    return "\n".join(lines)


ALIASES = "a0: &a0 [x, x]\n" + "".join(f"a{i}: &a{i} [{f'*a{i - 1},' * 9}]\n" for i in range(1, 12))
MERGES = "a0: &a0 {x: 1}\n" + "".join(f"a{i}: &a{i} {{<<: *a{i - 1}, y: *a{i - 1}}}\n" for i in range(1, 30))
REFERENCES = "algo.k0=xx " + " ".join(f"algo.k{i}=" + f"${{algo.k{i - 1}}}" * 9 for i in range(1, 12))
TOO_LARGE = {
    "axes": (write_axes(7, 8), "over 100,000 combinations"),
    "axes_that_sweep": (write_axes(4, 8, ",10,11,12,13"), "over 1,000,000 jobs"),
    "jobs": ("with: seed=range(1000) graph.n=range(1001)", "over 1,000,000 jobs"),
    "decimals": ("with: graph.degree=range(0,1,1e-300)", "over 1,000,000 jobs"),
    "shuffled": ("with: seed=shuffle(range(10000000000))", "over 1,000,000 jobs"),
    "sorted": ("with: seed=sort(range(10000000000))", "over 1,000,000 jobs"),
    "trials": ("with: seed=range(100) trials=10000000", "over 10,000,000 runs"),
    "few_trials": ("with: seed=range(1000000) trials=11", "over 10,000,000 runs"),
    "trials_by_reference": ("with: seed=range(100) +t=1e7 trials=${t}", "over 10,000,000 runs"),
    "aliases": (f"with: seed=1\n{ALIASES}", "over 50,000 values"),
    "aliases_in_a_config": (f"# @package _global_\n{ALIASES}", "over 50,000 values"),
    "merges": (f"with: seed=1\n{MERGES}", "over 50,000 values"),
    "references": (f"with: {REFERENCES}", "over 50,000 values"),
    "references_in_an_entry": (f"vary:\n a:\n  x: seed=1\n  y: {REFERENCES}", "over 50,000 values"),
    "circle": ("with: &a [*a]", "must come after"),
    "deep": ("with: " + "[" * 5000, "nested more than 32 deep"),
    "long": ("with: seed=1\n" + "#" * 2_000_000, "over 1,000,000 bytes"),
}


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a cap on memory")
def test_too_large_a_study_is_refused_in_little_memory(tmp_path):
    (tmp_path / "experiment").mkdir()
    for name, (text, _) in TOO_LARGE.items():
        (tmp_path / f"experiment/{name}.yaml").write_text(text)
    program = f"""
        import resource
        resource.setrlimit(resource.RLIMIT_DATA, (200 * 2**20, 200 * 2**20))

        from harness.config.arguments import parse_arguments
        from harness.config.planning import plan_jobs
        from harness.config.request import read_request
        from mis_support.errors import InputError

        for name in {list(TOO_LARGE)}:
            try:
                line = ["--config-dir", {str(tmp_path)!r}, "+experiment=" + name]
                plan_jobs(read_request(parse_arguments(line)), list)
            except InputError as error:
                print(error)
    """
    errors = programs.run(program).splitlines()
    for error, (name, (_, message)) in zip(errors, TOO_LARGE.items(), strict=True):
        assert f"{name}.yaml: " in error
        assert message in error
