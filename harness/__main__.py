"""What `python -m harness` runs. It prepares the process, and then hands over to harness/cli.py."""

import gc
import os
import sys

if __name__ == "__main__":
    # `python -m` puts the working directory first, where a user's random.py would hide Python's own.
    standard_library = os.path.dirname(os.__file__)
    standard_folders = (standard_library, os.path.join(standard_library, "lib-dynload"))
    sys.path.sort(key=lambda folder: 0 if folder in standard_folders else 1)

    # No command shows a figure. Left to choose, Matplotlib would connect to the display and open windows.
    os.environ["MPLBACKEND"] = "agg"

    # Imports create many objects that are never garbage, so Python should look for garbage less often.
    gc.set_threshold(100_000)
    from harness.cli import main

    status = main(sys.argv[1:])
    # Without this, Python would spend 0.3 s at exit looking for garbage among those objects.
    gc.freeze()
    sys.exit(status)
