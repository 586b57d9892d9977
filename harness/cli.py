"""The command line. It finds the command, and turns whatever ends it into a message and an exit status."""

import importlib
import os
import signal
import sys
import traceback

from harness.usage import describe_versions, find_commands, write_help
from mis_support.compile_progress import sharing_progress
from mis_support.errors import InputError, suggest_names

# These are the exit statuses other than 0. A command itself returns 1 if a run or a check has failed.
FAILED = 1
BAD_INPUT = 2
OUR_BUG = 3
INTERRUPTED = 130
BROKEN_PIPE = 141

NEEDS_POSIX = (
    "the commands need Linux or macOS: on Windows, run them inside WSL"
    " (https://learn.microsoft.com/windows/wsl/install)"
)


def main(argv: list[str]) -> int:
    """Run a command line, given without `python -m harness`, and return its exit status.

    With HYDRA_FULL_ERROR=1 in the environment, an error is raised instead of being printed.
    """
    # SIGTERM acts like Ctrl-C, so that a sweep stores its finished runs before it ends.
    previous_handler = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        status = _dispatch(argv)
        sys.stdout.flush()
        return status
    except BrokenPipeError:
        # The reader, such as `head`, has seen enough. Python must not fail again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return BROKEN_PIPE
    except KeyboardInterrupt as interrupt:
        notes = getattr(interrupt, "__notes__", [])
        print(f"interrupted: {notes[0]}" if notes else "interrupted", file=sys.stderr)
        return INTERRUPTED
    except Exception as error:
        if os.environ.get("HYDRA_FULL_ERROR") == "1":
            raise
        return _report_error(error)
    finally:
        signal.signal(signal.SIGTERM, previous_handler)


def _dispatch(argv: list[str]) -> int:
    commands = find_commands()
    first = argv[0] if argv else "help"
    if first not in commands:
        if first == "help" or "-h" in argv or "--help" in argv:
            print(write_help())
            return 0
        if "--version" in argv:
            print(describe_versions())
            return 0
        if "=" not in first and not first.startswith(("-", "~")):
            raise InputError(f"{first!r} is not a command or a KEY=VALUE: {suggest_names(first, commands)}")

    if sys.platform == "win32":
        raise InputError(NEEDS_POSIX)
    # Only the chosen command is imported, because some of them take seconds to load.
    if first in commands:
        module, arguments = f"harness.commands.{commands[first].stem}", argv[1:]
    else:
        module, arguments = "harness.sweep.command", argv
    with sharing_progress():
        return int(importlib.import_module(module).main(arguments))


def _report_error(error: Exception) -> int:
    """Print an error, and return the exit status for it."""
    # A missing file, a full disk or too little memory is the user's situation, just as bad input is.
    if isinstance(error, InputError | OSError | MemoryError):
        message = " ".join(str(error).splitlines())
        if not message and isinstance(error, MemoryError):
            message = "there is not enough memory"
        print(f"error: {message or type(error).__name__}", file=sys.stderr)
        return BAD_INPUT

    traceback.print_exception(error)
    users_file = _find_users_file(error)
    if users_file is not None:
        print(f"\nThis error came up while your own code in {users_file} was running.", file=sys.stderr)
        return FAILED
    print(
        "\nThis is a bug in mis-harness, and not a mistake in your input. Please report it with your"
        f" command, the traceback above, and these versions: {describe_versions()}",
        file=sys.stderr,
    )
    return OUR_BUG


def _find_users_file(error: Exception) -> str | None:
    """Find the user's own file in an error's traceback. A command such as `trace` calls their code itself."""
    # This is only needed after a crash, so no other command should wait for it to load.
    from harness.worker.code import is_users_file

    for frame in reversed(traceback.extract_tb(error.__traceback__)):
        if os.path.isabs(frame.filename) and is_users_file(frame.filename):
            return frame.filename
    return None
