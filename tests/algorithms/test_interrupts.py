"""Ctrl-C raises KeyboardInterrupt wherever it arrives, and everything works afterwards."""

import re

import pytest

from tests.programs import output_of, run, start
from tests.test_imports import MODULES, imported_by, is_under


@pytest.mark.slow
def test_every_solver_family_and_reader_survives_interrupts_at_any_moment():
    printed = output_of(start("-m", "tests.algorithms.interrupting", "solvers", "families", "readers"))
    for name in ("bl", "sbl", "custom", "hyper_random", "reading metis"):
        assert f"survived: {name}\n" in printed


def test_all_our_kernels_are_made_by_the_decorators_that_survive_ctrl_c():
    """Numba's own decorators, and kernels that may return arrays, lack what the next test shows."""
    unsafe_names = re.compile(r"numba\.(n?jit|\w*vectorize|cfunc)\b|\.compile_cached$")
    for module, path in MODULES.items():
        if not is_under(module, ["algorithms.primitives.jit", "algorithms.primitives.parallel.loop"]):
            assert [name for name in imported_by(path) if unsafe_names.search(name)] == [], module
            assert not re.search(r"^\s*@numba\.", path.read_text("utf-8"), re.MULTILINE), module


def test_a_kernel_may_return_any_kind_of_result_after_ctrl_c(tmp_path):
    """The kernel presses Ctrl-C itself, so the signal is pending just when its result is converted."""
    (tmp_path / "pressing.py").write_text(PRESSING_KERNELS)
    program = f"""
    import signal, sys
    signal.signal(signal.SIGINT, signal.default_int_handler)
    sys.path.append({str(tmp_path)!r})
    import pressing

    for kernel in pressing.KERNELS:
        try:
            kernel(signal.SIGINT.value)
            print("not interrupted")
        except KeyboardInterrupt:
            print(kernel(0))
    """
    assert [line for line in run(program).splitlines() if not line.startswith("Compiling")] == [
        "7",
        "Pair(first=1, second=2)",
        "(Pair(first=1, second=2.5), Pair(first=Pair(first=3, second=4), second=True))",
    ]


PRESSING_KERNELS = """
from collections import namedtuple

from algorithms.primitives.jit import kernel
from algorithms.primitives.machine import I32
from algorithms.primitives.parallel.system import _bind_c_function

Pair = namedtuple("Pair", "first second")
send_signal = _bind_c_function("raise", I32, I32)  # Signal 0 does nothing.

@kernel
def number(signal):
    send_signal(signal)
    return 7

@kernel
def named(signal):
    send_signal(signal)
    return Pair(1, 2)

@kernel
def nested(signal):
    send_signal(signal)
    return Pair(1, 2.5), Pair(Pair(3, 4), True)

KERNELS = number, named, nested
"""
