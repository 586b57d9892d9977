import gc
import os
import sys

if __name__ == "__main__":
    # `python -m` puts the working directory first, where a user's random.py would hide Python's own.
    standard = os.path.dirname(os.__file__)
    sys.path.sort(key=lambda folder: folder not in (standard, os.path.join(standard, "lib-dynload")))

    # No command shows a figure. Left to choose, Matplotlib would connect to the display and open windows.
    os.environ["MPLBACKEND"] = "agg"

    gc.set_threshold(100_000)  # imports make much that lasts, and searching it for garbage is slow
    from harness.cli import main

    status = main(sys.argv[1:])
    gc.freeze()  # at exit, looking for garbage among all that was imported would take 0.3 s
    sys.exit(status)
