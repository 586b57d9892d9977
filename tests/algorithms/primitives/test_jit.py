"""The kernels' cache, tried on a copy of the project, whose files and entries a test may change."""

import shutil
import signal
import time

import pytest
from numba.core import event

from algorithms.primitives.jit import cache, digests, kernel
from mis_support import compile_progress
from tests.programs import PROJECT, output_of, run, start
from tests.test_imports import MODULES, imports_of

HELPER = """
from algorithms.primitives.jit import inline

@inline
def weight(i):
    return 1 * i
"""
STEP = """
from algorithms.helper import weight
from algorithms.primitives.parallel import parallel

@parallel
def add_up(block):
    total = 0
    for i in range(block.start, block.stop):
        total += weight(i)
    return total
"""
CALLER = """
from algorithms.primitives.jit import kernel
from algorithms.step import add_up

@kernel
def negated(crew, count):
    return -add_up(crew, count)
"""
# The caller comes first, so that it is loaded before any step has run.
USE = """
from algorithms import caller, helper, step
from algorithms.primitives.parallel import team, using_threads

def use():
    with using_threads(2):
        print(caller.negated(team(1), 100), step.add_up(team(1), 100))
use()
"""
RIGHT = "-4950 4950"


def entries(project):
    return sorted((project / "cache").rglob("*.kernel"))


def use(project, *more, **env):
    return run(USE, *more, cwd=project, **{"NUMBA_CACHE_DIR": project / "cache"} | env)


def copy_of(folder, *packages):
    for package in ("mis_support", *packages):
        shutil.copytree(PROJECT / package, folder / package, ignore=shutil.ignore_patterns("__pycache__"))
    return folder


@pytest.fixture(scope="module")
def compiled(tmp_path_factory):
    project = copy_of(tmp_path_factory.mktemp("compiled"), "algorithms/primitives")
    for name, source in {"__init__": "", "helper": HELPER, "step": STEP, "caller": CALLER}.items():
        (project / "algorithms" / f"{name}.py").write_text(source)
    assert RIGHT in use(project)
    return project


@pytest.fixture
def project(compiled, tmp_path):
    return shutil.copytree(compiled, tmp_path / "project")


def test_a_second_process_compiles_nothing(project):
    said = use(project, NUMBA_DEBUG_CACHE=1)
    assert RIGHT in said
    assert said.count("data loaded") == len(entries(project)) > 0
    assert "data saved" not in said


@pytest.mark.slow
def test_an_edit_reaches_the_kernels_that_call_it_also_on_a_reload(project):
    again = """
    import importlib, pathlib
    path = pathlib.Path(helper.__file__)
    path.write_text(path.read_text().replace("1 * i", "10 * i"))
    for module in (helper, step, caller):
        importlib.reload(module)
    use()
    """
    assert "-49500 49500" in use(project, again)
    assert "-49500 49500" in use(project)


@pytest.mark.slow
def test_a_file_that_was_edited_after_its_import_leaves_no_stale_entry(project):
    edit = """
    import pathlib
    from algorithms import helper
    path = pathlib.Path(helper.__file__)
    path.write_text(path.read_text().replace("1 * i", "10 * i"))
    """
    assert RIGHT in run(edit, USE, cwd=project, NUMBA_CACHE_DIR=project / "cache")
    assert "-49500 49500" in use(project)


@pytest.mark.slow
@pytest.mark.parametrize("lost", ["negated", "add_up", "_help"])
def test_any_mix_of_cached_and_new_kernels_works(project, lost):
    (entry,) = (path for path in entries(project) if f".{lost}_" in path.name)
    entry.unlink()
    assert RIGHT in use(project)
    assert entry.exists()


@pytest.mark.slow
def test_damaged_entries_are_replaced(project):
    empty, cut, changed = entries(project)
    empty.write_bytes(b"")
    cut.write_bytes(cut.read_bytes()[:-100])
    changed.write_bytes(changed.read_bytes()[:2000] + bytes(100) + changed.read_bytes()[2100:])
    assert use(project, NUMBA_DEBUG_CACHE=1).count("data saved") == 3
    assert all(map(cache.read_entry, entries(project)))
    assert RIGHT in use(project)


@pytest.mark.slow
def test_several_processes_compile_at_once(project):
    names = [path.name for path in entries(project)]
    shutil.rmtree(project / "cache")
    racers = [start("-c", USE, cwd=project, NUMBA_CACHE_DIR=project / "cache") for _ in range(4)]
    assert all(RIGHT in output_of(racer) for racer in racers)
    assert sorted(path.name for path in (project / "cache").glob("*/*")) == names
    assert RIGHT in use(project)


@pytest.mark.slow
def test_without_a_writable_folder_it_compiles_and_says_so_once(project):
    shutil.rmtree(project / "algorithms/__pycache__", ignore_errors=True)
    for name in ("algorithms/__pycache__", "home"):  # a file in a folder's place stops root too
        (project / name).touch()
    said = use(project, NUMBA_CACHE_DIR="", XDG_CACHE_HOME="", HOME=project / "home")
    assert [line for line in said.splitlines() if "so far" not in line] == [compile_progress.NO_CACHE, RIGHT]


@pytest.mark.slow
@pytest.mark.parametrize("line", ["solve g.txt", "algo=luby graph=cube graph.dim=2"])
def test_disabling_the_compiler_gets_a_sentence(tmp_path, line):
    (tmp_path / "g.txt").write_text("1 2\n")
    command = start("-m", "harness", *line.split(), cwd=tmp_path, PYTHONPATH=PROJECT, NUMBA_DISABLE_JIT=1)
    (said,) = output_of(command, 2).splitlines()
    assert said.endswith("NUMBA_DISABLE_JIT is set, but these kernels only work compiled: unset it")


class CtrlC:
    """Presses it in a destructor, where Python drops exceptions, as it does in LLVM's callbacks."""

    def __del__(self):
        signal.raise_signal(signal.SIGINT)


def test_ctrl_c_in_the_compiler_is_not_lost_and_harms_nothing(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "cache_folders", lambda: [tmp_path])
    double, pending = kernel(lambda x: 2 * x), [CtrlC()]
    presser = event.RecordingListener()
    presser.on_start = lambda _: pending.clear()
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    with event.install_listener("numba:run_pass", presser), pytest.raises(KeyboardInterrupt):
        double(1)
    assert signal.signal(signal.SIGINT, before) is signal.default_int_handler
    assert double(2) == 4


def test_the_cache_sees_every_import_of_a_module_with_kernels():
    compiling = {name for name in MODULES if ".primitives.jit" in " ".join(imports_of(name))}
    assert len(compiling) > 20
    for name in (name for name in compiling if not name.startswith("harness")):
        seen = digests.read_source(MODULES[name]).imported
        assert [other for other in imports_of(name) & compiling if MODULES[other] not in seen] == [], name


@pytest.mark.slow
def test_solving_works_after_ctrl_c_in_the_first_compile_and_after_an_edit(tmp_path):
    project = copy_of(tmp_path, "algorithms", "generators", "harness", "conf")
    (project / "t.txt").write_text("1 2\n2 3\n")

    def solving():
        line = ("-m", "harness", "solve", "t.txt", "--algo", "greedy_parallel")
        return start(*line, cwd=project, NUMBA_CACHE_DIR=project / "cache")

    first = solving()
    while len(entries(project)) < 2 and first.poll() is None:
        time.sleep(0.01)
    first.send_signal(signal.SIGINT)
    assert output_of(first, 130).endswith("interrupted\n")
    output_of(solving())
    with (project / "algorithms/primitives/rows.py").open("a") as source:
        source.write("# a comment\n")
    for _ in range(3):
        output_of(solving())


def test_a_package_compiled_ahead_is_waited_for_and_not_compiled_again(tmp_path):
    project = copy_of(tmp_path, "algorithms/primitives")
    (project / "algorithms/__init__.py").write_text("")
    (project / "algorithms/own").mkdir()
    (project / "algorithms/own/helper.py").write_text(HELPER + "\ndef rehearse():\n    weight(1)\n")
    program = """
    from algorithms.own.helper import rehearse, weight
    from algorithms.primitives.jit import compile_ahead

    from mis_support import compile_progress

    compile_progress.QUIET_SECONDS = 0
    compile_ahead(rehearse)
    print(weight(7), sum(weight.stats.cache_hits.values()))
    """
    first, second = (run(program, cwd=project, NUMBA_CACHE_DIR=project / "cache") for _ in range(2))
    assert first.splitlines() == [compile_progress.COMPILING, "7 1"]
    assert second.splitlines() == ["7 1"]
