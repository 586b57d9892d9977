"""Stops `make` with an explanation if the pinned dependencies have no wheels for this Python.

It must run on old versions of Python too, so that it can refuse them.
"""

import platform
import sys

OLDEST = (3, 11)
NEWEST = (3, 15)
# Numba 0.62 is the last version with wheels for Intel Macs, and has none for a later Python than this.
NEWEST_ON_INTEL_MAC = (3, 13)


def find_problem(version, system, machine):
    """Say why this Python cannot be used, or return None if it can."""
    is_intel_mac = system == "Darwin" and machine == "x86_64"
    newest = NEWEST_ON_INTEL_MAC if is_intel_mac else NEWEST
    if OLDEST <= version <= newest:
        return None

    needed = f"Python {format_version(OLDEST)} to {format_version(newest)}"
    if is_intel_mac:
        needed += " on an Intel Mac, where Numba supports no later one"
    return (
        f"This is Python {format_version(version)}, but mis-harness needs {needed}."
        f" Name another, as in: make sweep PYTHON=python{format_version(newest)}"
    )


def format_version(version):
    major, minor = version
    return f"{major}.{minor}"


if __name__ == "__main__":
    sys.exit(find_problem(sys.version_info[:2], platform.system(), platform.machine()))
