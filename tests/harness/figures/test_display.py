"""Under a real X server, no command touches the display, and the Python calls leave the backend alone."""

import os
import subprocess

import pytest

from tests import programs
from tests.programs import PROJECT, require_program

pytestmark = pytest.mark.slow

STUDY = """
with: algo=kuw graph=cycle graph.n=16,64 seed=range(2) threads=1 stats=false
plots:
  growth: {x: graph.n, y: rounds}
"""


class Display:
    """An X server that has no TCP listener, and that logs each client."""

    def __init__(self, log):
        self._log = log
        reader, writer = os.pipe()
        command = [require_program("Xvfb"), "-displayfd", str(writer), "-nolisten", "tcp", "-audit", "2"]
        with log.open("wb") as errors:
            self.server = subprocess.Popen([*command, "-noreset"], pass_fds=[writer], stderr=errors)
        os.close(writer)
        with open(reader) as announcement:
            self.name = f":{int(announcement.readline())}"

    def count_clients(self):
        return self._log.read_text().count(" connected from ")


@pytest.fixture
def display(tmp_path):
    display = Display(tmp_path / "server.log")
    yield display
    display.server.terminate()
    display.server.wait()


def run(display, folder, *arguments, **env):
    (folder / "s.yaml").write_text(STUDY)
    process = programs.start(*arguments, cwd=folder, PYTHONPATH=PROJECT, DISPLAY=display.name, **env)
    return programs.output_of(process)


def test_no_command_connects_to_the_display(display, tmp_path, monkeypatch):
    monkeypatch.delenv("MPLBACKEND", raising=False)
    run(display, tmp_path, "-m", "harness", "study", "s.yaml", "out=store")
    run(display, tmp_path, "-m", "harness", "plot", "store", "x=n", "y=rounds", MPLBACKEND="TkAgg")
    run(display, tmp_path, "-m", "harness", "trace", "algo=kuw", "graph=cycle", "graph.n=5", "out=trace.png")
    for name in ("store/figures/growth.png", "plot.png", "trace.png"):
        assert (tmp_path / name).is_file()
    assert display.count_clients() == 0

    # Left to itself, Matplotlib does connect, and the server's log shows that.
    run(display, tmp_path, "-c", "import matplotlib; matplotlib.get_backend()")
    assert display.count_clients() > 0


UNDER_A_WINDOW_BACKEND = """
from concurrent.futures import ThreadPoolExecutor

import matplotlib.pyplot as plt

from generators import cycle
from harness.figures import plot
from harness.report import write_report
from harness.study import run_study
from harness.trace import draw_trace
from harness.worker import Runner

plt.switch_backend("TkAgg")
plt.ion()
mine = plt.figure()
run_study("s.yaml", "out=store", progress=False, worker=Runner())
draw_trace(cycle(5), "kuw").savefig("trace.png")
assert (plt.get_backend(), plt.isinteractive(), plt.get_fignums()) == ("TkAgg", True, [mine.number])
assert plt.gcf() is mine

grid = plot("store", x="n", y="rounds")
assert type(grid.figure.canvas).__name__ == "FigureCanvasTkAgg"
grid.figure.canvas.draw()
grid.savefig("plot.pdf")

# A window toolkit works only in the main thread, but a report needs none.
with ThreadPoolExecutor(1) as pool:
    pool.submit(write_report, ["store"], "again").result()
assert plt.get_backend() == "TkAgg"
"""


def test_the_python_calls_work_under_a_window_backend(display, tmp_path):
    pytest.importorskip("tkinter")
    run(display, tmp_path, "-c", UNDER_A_WINDOW_BACKEND)
    first, second = (tmp_path / out / "figures" / "growth.png" for out in ("store", "again"))
    assert first.read_bytes() == second.read_bytes()
