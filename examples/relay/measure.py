"""Simulates the relays of docs/relay.md, and prints a CSV table with the rounds of each run.

python examples/relay/measure.py > results/relay/rounds.csv
"""

import csv
import sys

from relay import Relay
from simulator import count_rounds

GROUPS = 6
# Each entry is T, k, D and the number of runs.
RELAYS = [
    (4, 8, 40, 5),
    (8, 8, 80, 5),
    (16, 8, 160, 5),
    (32, 8, 320, 3),
    # The argument needs both large cells and large blocks, so these take away one or the other.
    (32, 1, 320, 3),
    (16, 1, 160, 5),
    (16, 4, 160, 5),
    (16, 8, 16, 5),
]


def main() -> None:
    table = csv.writer(sys.stdout, lineterminator="\n")
    table.writerow(["layers", "groups", "cell_size", "block_size", "n", "m", "seed", "rounds"])
    for layers, cell_size, block_size, runs in RELAYS:
        relay = Relay(layers, GROUPS, cell_size, block_size)
        for seed in range(runs):
            rounds = count_rounds(relay, seed)
            table.writerow([layers, GROUPS, cell_size, block_size, relay.n, relay.m, seed, rounds])
            sys.stdout.flush()


if __name__ == "__main__":
    main()
