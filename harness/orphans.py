"""Keeps a child process from outliving a parent that is killed."""

import os
import threading
import time

POLL_SECONDS = 0.5


def exit_with(parent: int) -> None:
    """From now on, end this process as soon as its parent, which has this process id, has ended."""

    def watch() -> None:
        # When a parent ends, its children are given another one.
        while os.getppid() == parent:
            time.sleep(POLL_SECONDS)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
