"""Ctrl-C raises KeyboardInterrupt wherever it arrives, and everything works afterwards."""

from tests.programs import run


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
