import errno
import os
import pty
import re
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from unittest.mock import Mock

import pytest

from algorithms import catalog as algorithms
from generators import catalog as families
from harness.cli import main
from harness.commands import replay
from harness.config import JobConfig
from harness.store import load_runs
from harness.sweep import command, run_configs
from harness.worker import Runner
from mis_support.errors import InputError
from tests import programs
from tests.harness.sweep.tools import OWN, PROJECT, finish, luby, start


class InProcess(Runner):
    def __enter__(self):
        return self

    def __exit__(self, *_):
        pass


@pytest.fixture
def harness(tmp_path, monkeypatch, capsys):
    """The command line, without the cost of a process."""
    monkeypatch.chdir(tmp_path)
    for module in (command, replay):
        monkeypatch.setattr(module, "Worker", InProcess)
    return lambda line: (main(line.split()), *capsys.readouterr())


def test_help_lists_everything_and_imports_nothing_heavy():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "harness", "--help"],
        cwd=PROJECT,
        capture_output=True,
        text=True,
    )
    listed = {line.split()[0] for line in done.stdout.splitlines() if line.startswith("  ")}
    commands = {"report", "paper", "regress", "trace", "solve", "verify", "replay", "bench"}
    assert {*commands, *algorithms.names(), *families.names()} <= listed
    assert not {"hydra", "numba", "numpy", "pandas"} & set(done.stderr.split())


def test_on_windows_the_commands_point_to_wsl_and_the_help_works():
    program = """
        import os, signal, sys
        for name in ("fcntl", "resource", "pwd", "termios"):
            sys.modules[name] = None  # Importing these now fails.
        del os.fork, os.killpg, os.register_at_fork, signal.SIGKILL, signal.SIGPIPE
    """
    lines = """
        from harness.cli import main
        sys.platform = "win32"
        print([main(line.split()) for line in ("algo=luby -m", "study s.yaml", "solve g.txt", "--version")])
    """
    *errors, _versions, statuses = programs.run(program, lines).splitlines()
    assert statuses == "[2, 2, 2, 0]"
    assert [error.startswith("error: ") and "WSL" in error for error in errors] == [True] * 3


def test_a_config_error_is_one_line_and_leaves_nothing(tmp_path):
    output = finish(start("algo=luby", "-m", "graph.n=10,-1", cwd=tmp_path), 2)
    assert output.startswith("error: graph.n=-1 is not allowed")
    assert output.count("\n") == 1
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("sovle x", "not a command"),
        ("seed=1,2", "add -m"),
        ("--fast", "unrecognized arguments"),
        ("force=2", "force=2 is not allowed"),
        ("out=/dev/null/x", "cannot write the store"),
        ("out=${seed} -m", "out cannot depend on seed"),
        ("algo=luby graph=hyper_random graph.n=200", "cannot take dimension"),
        ("replay nothing", "is not a store"),
    ],
)
def test_bad_input_is_one_line(harness, line, message):
    status, out, err = harness(line)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err


@pytest.mark.parametrize(
    ("error", "status"),
    [
        (InputError("too\nlarge"), 2),
        (OSError(errno.ENOSPC, "No space left on device"), 2),
        (MemoryError(), 2),
        (ValueError("cannot reindex on an axis with duplicate labels"), 3),
        (KeyError("setting"), 3),
    ],
)
def test_only_the_users_own_trouble_is_one_line_and_the_rest_is_our_bug(harness, monkeypatch, error, status):
    monkeypatch.setattr(command, "main", Mock(side_effect=error))
    actual_status, _, err = harness("algo=luby")
    assert actual_status == status
    if status == 2:
        assert re.fullmatch(r"error: .+\n", err)
    else:
        assert err.startswith("Traceback")
        assert f"{type(error).__name__}: {error}" in err
        assert "This is a bug in mis-harness" in err


def test_an_error_in_the_users_own_code_is_not_called_our_bug(harness, monkeypatch):
    monkeypatch.setattr(command, "main", lambda argv: int("this file is not part of the packages"))
    status, _, err = harness("algo=luby")
    assert status == 1
    assert err.endswith(f"your own code in {__file__} was running.\n")


def test_cfg_shows_the_config_and_runs_nothing(harness):
    status, out, _ = harness("algo=bl graph.n=7 --cfg job")
    assert (status, "  boost: 1.0\n" in out, "  'n': 7\n" in out) == (0, True, True)
    assert not list(Path().iterdir())


def test_a_sweep_with_a_failure_still_ends_with_its_summary_and_report(harness):
    line = f"algo=custom algo.target={OWN}.misbehave -m algo.how=small graph=custom graph.target={OWN}.path"
    status, out, err = harness(line)
    assert status == 1
    assert "10 runs: 8 ok, 2 failed\n" in out
    assert out.count(" 4 of 5 ") == out.count("! failed: 2 runs, such as custom") == 1
    assert "report: results/sweep/report.html\n" in out
    assert "failed: algo=custom graph=custom seed=0 threads=2: wrong answer" in err
    assert "[10/10] " in err
    assert "can be added" in Path("results/sweep/report.html").read_text("utf-8")
    assert set(load_runs("results/sweep")["command"]) == {f"python -m harness {line}"}


def test_a_folder_is_swept_file_by_file_and_equal_files_share_their_runs(harness):
    for name, text in {"a/g.txt": "1 2\n", "b/g.txt": "1 2\n2 3\n", "c/copy.txt": "1 2\n"}.items():
        Path("data", name).parent.mkdir(parents=True)
        Path("data", name).write_text(text)
    status, out, err = harness("algo=luby graph=file graph.path=data report=false")
    table = out.partition("\n\n")[0]
    assert (status, re.findall(r" path=(\S+)", table)) == (0, ["a/g.txt", "b/g.txt"])
    assert re.search(r"note: \S+/c/copy.txt equals \S+/a/g.txt", err)


def test_replay_confirms_a_run_and_notices_another_answer(harness, monkeypatch):
    run_id = run_configs([luby(seed=3, trials=3)], "results/sweep", worker=Runner()).run_ids[2]
    status, out, _ = harness(f"replay {run_id}")
    assert (status, out.split()[:3]) == (
        0,
        ["confirmed:", "set_hash", f"{load_runs('results/sweep').set_hash[2]},"],
    )
    assert harness("replay other results/sweep")[0] == 2
    monkeypatch.setattr("algorithms.solvers.luby.MARK_DIVISOR", 5)
    status, out, _ = harness(f"replay {run_id}")
    assert (status, out.startswith("differs: set_hash was")) == (1, True)


def test_replay_needs_the_files_content_wherever_it_lies(harness):
    Path("a.txt").write_text("1 2\n2 3\n")
    (run_id,) = run_configs([JobConfig("luby", "file", {}, {"path": "a.txt"})], "s", worker=Runner()).run_ids
    Path("a.txt").rename("b.txt")
    Path("a.txt").write_text("1 2\n1 3\n")
    assert "no longer has the run's content" in harness(f"replay {run_id} s")[2]
    assert harness(f"replay {run_id} s --path b.txt")[0] == 0


@pytest.mark.slow
def test_the_main_job_on_a_terminal_and_a_warm_run_compiles_nothing(tmp_path):
    job = [sys.executable, "-m", "harness", "algo=sbl", "graph=hyper_random", "-m"]
    environment = os.environ | {"PYTHONPATH": str(PROJECT), "TERM": "xterm"}
    screen, terminal = pty.openpty()
    process = subprocess.Popen(job, cwd=tmp_path, env=environment, stdout=terminal, stderr=terminal)
    os.close(terminal)
    shown = b""
    with suppress(OSError), open(screen, "rb", buffering=0) as stream:
        while chunk := stream.read(4096):
            shown += chunk
    assert process.wait() == 0, shown
    assert "━" in shown.decode()
    assert "[1/10]" not in shown.decode()
    assert shown.decode().rstrip().endswith("python -m harness +experiment=tour")
    assert [path.name for path in tmp_path.iterdir()] == ["results"]
    runs = load_runs(tmp_path / "results/sweep")
    assert (len(runs), runs["set_hash"].nunique()) == (10, 5)
    assert (runs["verified"] & runs["sbl_sampled"] & (runs["rounds"] > 24)).all()
    assert (tmp_path / "results/sweep/report.html").is_file()

    again = [*job, "seed=0", "force=true", "report=false"]
    log = subprocess.check_output(
        again, cwd=tmp_path, env=environment | {"NUMBA_DEBUG_CACHE": "1"}, text=True
    )
    assert "data loaded" in log
    assert "data saved" not in log
