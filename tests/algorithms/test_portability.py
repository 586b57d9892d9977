"""The library on systems other than this one. .ci/arm and test_lanes.py cover ARM."""

import re

import numba
import pytest

from algorithms.catalog import modules
from algorithms.primitives.parallel import pool
from tests import fingerprints
from tests.programs import run

# The other libraries are imported first, since they rightly use the POSIX calls of the real system.
SIMULATE_WINDOWS = """
import ctypes, os, signal, sys, types
import networkx, numba, pandas, pyarrow.csv, pyarrow.parquet, scipy.sparse, subprocess, tarfile, uuid
numba.njit(lambda: 0)()

for name in '''
    fork getegid geteuid getgid getloadavg getpgid getuid killpg mkfifo nice pread register_at_fork
    sched_getaffinity sched_setaffinity sched_yield setsid sysconf uname wait O_NONBLOCK WNOHANG
'''.split():
    vars(os).pop(name, None)
for name in "SIGALRM SIGHUP SIGKILL SIGPIPE SIGUSR1 alarm pthread_sigmask setitimer".split():
    delattr(signal, name)
for name in "fcntl grp posix pwd resource termios".split():
    sys.modules[name] = None
kernel32 = types.SimpleNamespace(SwitchToThread=ctypes.CDLL(None).sched_yield)
ctypes.windll = types.SimpleNamespace(kernel32=kernel32)

real_platform, real_loader = sys.platform, ctypes.CDLL
sys.platform, ctypes.CDLL = "win32", None
import algorithms, generators
sys.platform, ctypes.CDLL = real_platform, real_loader
"""
USE_THE_LIBRARY = """
import importlib, pathlib, pkgutil, tempfile, threading

for package in (algorithms, generators):
    for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
        importlib.import_module(module.name)

graph = generators.erdos_renyi(100_000, seed=1)
with tempfile.TemporaryDirectory() as folder:
    path = pathlib.Path(folder, "graph.mtx.gz")
    generators.write(graph, path)
    assert generators.read(path).content_hash == graph.content_hash

for algorithm, instance in [("luby", graph), ("sbl", generators.hyper_random(2**14, seed=1))]:
    alone, together = (algorithms.solve(instance, algorithm, threads=threads) for threads in (1, 3))
    assert algorithms.verify(instance, together.members)
    assert alone.set_hash == together.set_hash
assert "mis-2" in [thread.name for thread in threading.enumerate()]

print(networkx.maximal_independent_set(networkx.path_graph(5), nodes=[1, 4], backend="mis_harness"))
"""


@pytest.mark.slow
def test_the_library_and_the_networkx_backend_work_without_posix_calls():
    assert run(SIMULATE_WINDOWS, USE_THE_LIBRARY).endswith("[1, 4]\n")


def test_the_pool_links_only_functions_that_every_system_has():
    declared = set()
    for kernel, argument_count in [(pool._help, 2), (pool.run_blocks, 7)]:
        signature = (numba.int64,) * argument_count
        kernel.for_kernels.compile(signature)
        code = kernel.for_kernels.overloads[signature].library.get_llvm_str()
        declared.update(re.findall(r"^declare .*?@([\w.]+)", code, re.MULTILINE))
    ours_or_pythons = ("llvm.", "_ZN", "mis_harness_", "Py")  # Numba's names for kernels begin with _ZN.
    assert {name for name in declared if not name.startswith(ours_or_pythons)} == {"memmove"}


def test_the_comparison_with_arm_covers_every_solver_of_ours():
    ours = {name for name, module in modules().items() if ".peers." not in module}
    assert {algorithm for algorithm, _, _ in fingerprints.CASES} == ours
