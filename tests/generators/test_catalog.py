"""What holds for every family."""

import doctest
import importlib
import inspect
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from omegaconf import OmegaConf

import generators
from algorithms import ParameterError
from algorithms.primitives.parallel import using_threads
from generators.catalog import lookup, names
from harness.family_configs import render_config

ROOT = Path(__file__).parents[2]
CONF = ROOT / "conf" / "graph"
GENERATED = [name for name in names() if name != "file"]
SELF_CONTAINED = [name for name in GENERATED if name != "custom"]
WITHOUT_N = ("cube", "networkx", "staircase")


def defaults_of(name):
    return lookup(name).defaults()


def test_each_family_has_one_yaml_file():
    assert sorted(path.stem for path in CONF.glob("*.yaml")) == names()


@pytest.mark.parametrize("name", GENERATED)
def test_the_yaml_file_has_the_defaults_of_the_function(name):
    """If this fails, run `python -m harness.family_configs`."""
    assert (CONF / f"{name}.yaml").read_text(encoding="utf-8") == render_config(name)
    seed = {"seed": "${seed}"} if lookup(name).random else {}
    defaults = defaults_of(name)
    assert OmegaConf.to_container(OmegaConf.load(CONF / f"{name}.yaml")) == {"name": name, **defaults, **seed}
    arguments = inspect.signature(lookup(name).generate).parameters
    assert list(arguments) == [*defaults, *seed]
    for key in defaults.keys() - {"params", "target"}:
        assert arguments[key].default == defaults[key]


@pytest.mark.parametrize("name", GENERATED)
def test_the_manual_lists_every_key_with_its_default(name):
    lines = (ROOT / "docs" / "families.md").read_text(encoding="utf-8").splitlines()
    row = next(line for line in lines if line.startswith(f"| `{name}` |"))
    for key, value in defaults_of(name).items():
        assert (f"`{key}`" if value in (None, {}) else f"`{key}={str(value).lower()}`") in row


@pytest.mark.parametrize("name", GENERATED)
def test_the_package_exports_the_function_and_its_examples_run(name):
    module = importlib.import_module(f"generators.{name}")
    assert getattr(generators, name) is module.FAMILY.generate
    assert name in generators.__all__
    assert doctest.testmod(module).failed == 0


def test_importing_and_configuring_load_no_heavy_library_and_compile_nothing():
    script = """
import sys
from algorithms import solve
from numba.core import event
with event.install_recorder("numba:compiler_lock") as compiling:
    from generators.catalog import lookup
    for name in sys.argv[1:]:
        lookup(name).size(lookup(name).configure())
print(len(compiling.buffer), *{"networkx", "pandas", "scipy.sparse", "generators.files"} & set(sys.modules))
"""
    light = [name for name in SELF_CONTAINED if name != "networkx"]
    done = subprocess.run([sys.executable, "-c", script, *light], cwd=ROOT, capture_output=True, text=True)
    assert done.stdout.split() == ["0"], done.stderr


@pytest.mark.parametrize(
    ("name", "keys"),
    [(name, {}) for name in SELF_CONTAINED if name != "networkx"]
    + [("erdos_renyi", {"m": 262_144}), ("hyper_random", {"n": 1000, "m": 100_000, "max_size": 3})],
)
def test_size_estimate_threads_and_seed(name, keys):
    family = lookup(name)
    parameters = family.configure(**keys)
    with using_threads(1):
        instance = family.build(parameters, 3)
    with using_threads(5):
        assert family.build(parameters, 3).content_hash == instance.content_hash
        assert (family.build(parameters, 4).content_hash != instance.content_hash) == family.random
    pins = len((instance.pins if name.startswith("hyper_") else instance.adjacency).ids)
    assert family.size(parameters) == pytest.approx((instance.n, instance.m, pins), rel=0.1)
    assert instance.notes == ()


@pytest.mark.parametrize("name", [name for name in SELF_CONTAINED if name not in WITHOUT_N])
def test_n_can_be_swept(name):
    family = lookup(name)
    for n in (16, np.int8(100)):
        assert family.build(family.configure(n=n), 0).n == n
    for n in (-1, 2**31, 2.5, "ten", True):
        with pytest.raises(ParameterError, match=r"^n="):
            family.configure(n=n)


@pytest.mark.parametrize("name", [name for name in SELF_CONTAINED if name not in WITHOUT_N])
@pytest.mark.parametrize("n", range(10))
def test_a_tiny_n_gives_an_instance_or_is_refused_before_building(name, n):
    family = lookup(name)
    try:
        parameters = family.configure(n=n)
    except ParameterError:
        return
    assert family.build(parameters, 0).n == n


@pytest.mark.parametrize(
    ("name", "keys", "message"),
    [
        ("erdos_renyi", {"n": 10, "m": 46}, "^m=46 .* 0 to 45,"),
        ("erdos_renyi", {"n": np.int32(2**20), "m": 2**40}, "0 to 549755289600,"),
        ("erdos_renyi", {"p": 0.1, "m": 4}, "^m=4 .* only one of degree, p and m"),
        ("erdos_renyi", {"p": 1.5}, "^p=1.5 .* at most 1"),
        ("erdos_renyi", {"p": float("nan")}, "^p=nan"),
        ("erdos_renyi", {"n": 10, "degree": 9.5}, "^degree=9.5 .* at most 9"),
        ("erdos_renyi", {"degre": 3}, "^degre=3 .* n, degree, p, m"),
        ("power_law", {"exponent": 1}, "^exponent=1 .* at least 1.1"),
        ("power_law", {"n": 5}, "^degree=8.0 .* at most 4"),
        ("cube", {"dim": 31}, "^dim=31 .* 0 to 30"),
        ("cycle", {"n": 2}, "^n=2 .* from 3"),
        ("torus", {"n": 26, "dim": 3}, "^n=26 .* from 27"),
        ("cliques", {"clique_size": 0}, "^clique_size=0"),
        ("random_regular", {"n": 7}, "^degree=3 .* even"),
        ("random_regular", {"n": 6, "degree": 6}, "^degree=6 .* 0 to 5"),
        ("rmat", {"a": 0.7}, r"^a=0.7 .* a \+ b \+ c"),
        ("hyper_random", {"n": 10, "m": 1014}, "^m=1014 .* 0 to 1013,"),
        ("hyper_random", {"n": 2**31 - 1, "max_size": 2**31, "m": 2**31}, "0 to 2147483647,"),
        ("hyper_random", {"min_size": 30}, "^max_size=24 .* from 30"),
        ("hyper_random", {"n": 4, "min_size": 5}, "^min_size=5 .* 1 to 4"),
        ("hyper_bounded_dim", {"n": 5, "m": 11}, "^m=11 .* 0 to 10,"),
        ("hyper_bounded_dim", {"n": 5, "dimension": 6}, "^dimension=6 .* 1 to 5"),
        ("hyper_bounded_dim", {"uniform": "yes"}, "^uniform='yes'"),
        ("hyper_bounded_edges", {"n": 4, "beta": 2}, "^beta=2 .* at most 1.761, .* 11 edges"),
        ("hyper_bounded_edges", {"beta": 1e300}, "^beta="),
        ("hyper_mixed", {"n": 10, "small_edges": 46}, "^small_edges=46 .* 0 to 45,"),
        ("hyper_mixed", {"n": 63, "large_edges": 1}, "^large_edges=1 .* 0 to 0, .* 64 vertices"),
        ("hyper_mixed", {"n": 10, "large_size": 2, "large_edges": 36}, "^large_edges=36 .* 0 to 35,"),
        ("hyper_mixed", {"small_size": 65}, "^large_size=64 .* from 65"),
        ("hyper_linear", {"n": 15, "m": 26}, "^m=26 .* 0 to 25,"),
        ("hyper_linear", {"n": 19, "dimension": 4}, "^n=19 .* from 20"),
        ("hyper_complete", {"n": 10**6, "dimension": 500_000}, "^n=1000000 .* at most 2147483647"),
        ("hyper_covered_pairs", {"n": 7}, "^n=7 .* even"),
        ("hyper_covered_pairs", {"n": 10**6}, "^n=1000000 .* at most 2147483647 edges"),
        ("staircase", {"base": 1}, "^base=1 .* from 2"),
        ("staircase", {"layers": 10**9}, "^layers=1000000000 .* 1 to 33"),
        ("staircase", {"layers": 30}, "^layers=30 .* smaller base"),
        ("hyper_sunflower", {"petals": 0}, "^petals=0"),
        ("hyper_progressions", {"n": 10**6}, "^n=1000000 .* max_step"),
        ("hyper_neighborhoods", {"family": "hyper_random"}, "^family=.* erdos_renyi"),
        ("hyper_neighborhoods", {"params": {"degree": -1}}, "^params.degree=-1"),
        ("hyper_neighborhoods", {"family": "cube", "n": 8}, "^n=8 .* dim"),
    ],
)
def test_a_bad_value_names_its_key_and_limit(name, keys, message):
    with pytest.raises(ParameterError, match=message):
        lookup(name).configure(**keys)


def test_an_unknown_family_and_a_bad_seed_are_refused():
    with pytest.raises(ParameterError, match=r"^graph='erdos' .* erdos_renyi"):
        lookup("erdos")
    with pytest.raises(ParameterError, match=r"^seed=-1"):
        generators.erdos_renyi(5, seed=-1)
