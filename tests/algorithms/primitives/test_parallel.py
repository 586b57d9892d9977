"""The parallel loop and its pool, among other threads and processes."""

import os
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from algorithms.primitives.parallel import begin, finish, parallel, pool, team, using_threads
from algorithms.primitives.random import draw
from mis_support.cores import usable_cores
from tests.programs import run

SOLVING = """
from algorithms import solve
from generators import cube

graph = cube(16)  # large enough for its steps to be shared out

def set_of(seed, threads=2):
    return solve(graph, "luby", seed=seed, threads=threads).set_hash

right = [set_of(seed, 1) for seed in range(8)]
"""
RULE = """
import numba, numpy as np

@numba.njit(parallel=True, nogil=True)
def lowest(pairs, priority):
    picked = np.ones(len(priority), np.bool_)
    for i in numba.prange(len(pairs)):
        u, v = pairs[i]
        picked[u if priority[u] > priority[v] else v] = False
    return picked

def own_set_of(seed):
    def rule(live):
        assert numba.get_num_threads() == 2
        return lowest(live.pairs, live.priority)

    return solve(graph, "custom", rule=rule, seed=seed, threads=2).set_hash
"""


@parallel
def _visit(block, visits, owners, spins):
    for i in range(block.start, block.stop):
        visits[i] += 1
        owners[i] = block.thread
        for spin in range(spins):
            visits[i] += draw(i + 1, spin) == 0
    return block.stop - block.start


def owners_of(count, threads, spins=0):
    """The threads that took part in a step, which must have visited each index once."""
    visits, owners = np.zeros((2, count), np.int64)
    with using_threads(threads):
        assert _visit(team(10, 2), count, visits, owners, spins) == count
    assert (visits == 1).all()
    return set(owners)


def test_helpers_take_part():
    assert any({0} < owners_of(5001, 5, spins=20_000) <= set(range(5)) for _ in range(100))


def test_steps_of_every_shape_follow_each_other_on_several_python_threads():
    def steps(seed):
        shapes = np.random.default_rng(seed).integers([0, 1], [300, 7], (2000, 2)).tolist()
        return all(owners_of(count, threads, 50) <= set(range(threads)) for count, threads in shapes)

    with ThreadPoolExecutor(3) as executor:
        assert all(executor.map(steps, range(3)))


def _refuse(_):
    raise RuntimeError("can't start new thread")


@pytest.mark.parametrize("start", [lambda _: None, _refuse], ids=["never scheduled", "not allowed"])
def test_a_helper_that_never_runs_holds_up_no_step(monkeypatch, start):
    monkeypatch.setattr(pool, "_spare", [])
    monkeypatch.setattr(pool, "_loans", threading.local())
    monkeypatch.setattr(threading.Thread, "start", start)
    assert owners_of(5001, 4) == owners_of(5001, 4) == {0}


def test_python_threads_that_come_and_go_share_one_set_of_helpers():
    counts = set()
    for _ in range(5):
        thread = threading.Thread(target=owners_of, args=(500, 3))
        thread.start()
        thread.join()
        counts.add(threading.active_count())
    assert len(counts) == 1


@pytest.mark.slow
def test_forked_children_give_the_right_sets_and_nothing_is_set_behind_the_users_back():
    run(
        "import os; environment = dict(os.environ)",
        SOLVING,
        """
        import multiprocessing, numba, threading

        def with_helpers(seed):
            return set_of(seed), threading.active_count()

        assert set_of(0) == right[0]
        with multiprocessing.get_context("fork").Pool(2) as children:
            assert children.map(with_helpers, range(8)) == [(found, 2) for found in right]
        assert set_of(1) == right[1]
        assert os.environ == environment
        assert not numba.np.ufunc.parallel._is_initialized
        """,
    )


@pytest.mark.slow
@pytest.mark.parametrize("layer", ["workqueue", "default"])
def test_python_threads_solve_at_once_on_each_of_numbas_layers(layer):
    """The default is TBB or OpenMP, if the machine has one."""
    at_once = """
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(4) as executor:
        assert list(executor.map(own_set_of, range(24))) == [own_set_of(seed) for seed in range(24)]
        assert list(executor.map(set_of, range(8))) == right
    assert numba.get_num_threads() == 3
    """
    run(SOLVING, RULE, at_once, NUMBA_THREADING_LAYER=layer, NUMBA_NUM_THREADS=3)


@pytest.mark.slow
def test_a_program_ends_cleanly_after_ctrl_c_and_while_other_threads_solve():
    ending = """
    import signal, threading

    def for_ever():
        while True:
            assert set_of(0) == right[0]

    set_of(0)
    threading.Thread(target=for_ever, daemon=True).start()
    signal.signal(signal.SIGALRM, signal.default_int_handler)
    for milliseconds in range(1, 20):
        try:
            signal.setitimer(signal.ITIMER_REAL, milliseconds / 1000)
            for_ever()
        except KeyboardInterrupt:
            assert set_of(1) == right[1]
    """
    assert "Traceback" not in run(SOLVING, ending)


@pytest.mark.parametrize(
    ("groups", "files", "cores"),
    [
        ("0::/", {"cpu.max": "max 100000"}, 64),
        ("0::/", {"cpu.max": "250000 100000"}, 3),
        ("0::/a/b", {"a/cpu.max": "50000 100000", "a/b/cpu.max": "400000 100000"}, 1),
        ("0::/path/on/the/host", {"cpu.max": "400000 100000"}, 4),
        ("0::/", {"cpu.max": "9900000 100000"}, 64),
        (
            "2:memory:/\n1:cpu:/a",
            {"cpu/a/cpu.cfs_quota_us": "200000", "cpu/a/cpu.cfs_period_us": "100000"},
            2,
        ),
        ("1:cpu:/", {"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, 64),
        ("not a group", {}, 64),
        (None, {}, 64),
    ],
)
def test_the_cores_respect_a_control_groups_quota(tmp_path, monkeypatch, groups, files, cores):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    files = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in (files | {"proc/self/cgroup": groups} if groups else {}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{text}\n")
    assert usable_cores(tmp_path) == cores


@pytest.mark.parametrize("threads", [1, 2, 5])
def test_a_step_in_the_background_ends_by_finish_or_by_the_next_step(threads):
    with using_threads(threads):
        for count in range(0, 400, 7):
            first, second, third, owners = np.zeros((4, count), np.int64)
            begin(_visit, team(10), count, first, owners, 200)
            assert _visit(team(1, 1), count + 2, *np.zeros((2, count + 2), np.int64), 0) == count + 2
            assert (first == 1).all()
            begin(_visit, team(10), count, second, owners, 200)
            begin(_visit, team(10), count, third, owners.copy(), 200)  # only the pool holds the copy
            finish(team(10))
            assert (second == 1).all()
            assert (third == 1).all()
