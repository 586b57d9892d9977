"""Runs the permutation algorithm with absorb=true on a relay, exactly, without ever listing its edges.

Two facts make that possible.

1. In a relay, an edge can only come to lie inside another by shrinking to the live part of a single cell. So
   absorbing just means that such a cell takes no further part in clique edges and links. We call it *closed*.
2. Of all the cells of a group, only the one that is complete first in the round's order escapes its clique
   edges. So of a target's many links only one matters: that with the earliest cell of each of its blocks.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numba
import numpy as np
from relay import Relay

LIVE, JOINED, OUT = range(3)

# A cell or target is *complete* at the priority of its last live vertex. Priorities are not negative, so
# these two values can stand for one that has joined whole, and for one whose edges have been deleted.
WHOLE, DELETED = -1.0, np.inf


class Round(NamedTuple):
    """The ids of the vertices that one round let join, and of those that it put out."""

    joined: np.ndarray
    out: np.ndarray


@numba.njit
def _follow_earliest_links(
    tuples: np.ndarray, block_times: np.ndarray, target_times: np.ndarray, block_is_last: np.ndarray
) -> np.ndarray:
    """Find what comes last in each target's earliest link. Flag the blocks, and return the targets' flags."""
    target_is_last = np.zeros(len(target_times), np.bool_)
    for target in range(len(target_times)):
        latest, latest_group = target_times[target], -1
        for group in range(tuples.shape[1]):
            if latest == DELETED:
                break
            time = block_times[group, tuples[target, group]]
            if time > latest:
                latest, latest_group = time, group
        if latest == DELETED:
            continue
        if latest_group == -1:
            target_is_last[target] = True
        else:
            block_is_last[latest_group, tuples[target, latest_group]] = True
    return target_is_last


class Simulator:
    """The state of one run: what has become of each vertex, and which cells are closed."""

    def __init__(self, relay: Relay) -> None:
        self.relay = relay
        self.state = np.full(relay.n, LIVE, np.uint8)
        self.closed = np.zeros((relay.layers, relay.cells_in_layer), bool)

    def play(self, priorities: np.ndarray) -> Round:
        """Play one round, in which the vertices come in the order of these distinct priorities."""
        joins = (self.state == LIVE) & ~self._find_last_vertices(priorities)
        self.state[joins] = JOINED
        goes_out = self._shrink()
        self.state[goes_out] = OUT
        return Round(np.flatnonzero(joins), np.flatnonzero(goes_out))

    def _by_cell(self, values: np.ndarray, layer: int) -> np.ndarray:
        """View one layer's part of an array over the vertices, with a row for each cell."""
        start, stop = self.relay.first_vertex(layer), self.relay.first_vertex(layer + 1)
        return values[start:stop].reshape(self.relay.cells_in_layer, -1)

    def _by_block(self, values: np.ndarray) -> np.ndarray:
        """View an array over one layer's cells by group, block and cell."""
        return values.reshape(self.relay.groups, self.relay.blocks, self.relay.block_size)

    def _find_last_vertices(self, priorities: np.ndarray) -> np.ndarray:
        """Flag each vertex that is last in some edge that contains no other."""
        relay = self.relay
        times = np.select([self.state == LIVE, self.state == JOINED], [priorities, WHOLE], DELETED)
        cell_times = np.array([self._by_cell(times, layer).max(axis=1) for layer in range(relay.layers)])
        cell_is_last = self.closed & (cell_times < DELETED)  # a closed cell is an edge on its own
        cell_times[self.closed] = DELETED
        is_last = np.zeros(relay.n, bool)

        for layer in range(relay.layers):
            # In its clique edges, every cell but the earliest of its group comes last.
            by_group = cell_times[layer].reshape(relay.groups, -1)
            is_later = (by_group > by_group.min(axis=1, keepdims=True)) & (by_group < DELETED)
            cell_is_last[layer] |= is_later.ravel()
            if relay.count_targets(layer) == 0:
                continue

            by_block = self._by_block(cell_times[layer])
            block_times = by_block.min(axis=2)
            singles = slice(relay.first_vertex(layer + 2), None)
            target_times = np.concatenate([cell_times[layer + 1], times[singles]])
            block_is_last = np.zeros(block_times.shape, bool)
            target_is_last = _follow_earliest_links(relay.tuples, block_times, target_times, block_is_last)
            is_earliest = by_block == block_times[:, :, None]
            cell_is_last[layer] |= (is_earliest & block_is_last[:, :, None]).ravel()
            cell_is_last[layer + 1] |= target_is_last[: relay.cells_in_layer]
            is_last[singles] |= target_is_last[relay.cells_in_layer :]

        for layer in range(relay.layers):
            cells = np.flatnonzero(cell_is_last[layer])
            last_places = self._by_cell(times, layer)[cells].argmax(axis=1)
            self._by_cell(is_last, layer)[cells, last_places] = True
        return is_last

    def _shrink(self) -> np.ndarray:
        """Close the cells that have become edges, and flag each vertex that an edge is left with alone."""
        relay = self.relay
        states = [self._by_cell(self.state, layer) for layer in range(relay.layers)]
        is_whole = np.array([(cells == JOINED).all(axis=1) for cells in states])
        is_open = np.array([(cells != OUT).all(axis=1) for cells in states]) & ~is_whole
        goes_out = np.zeros(relay.n, bool)
        for layer in range(relay.layers):
            self._shrink_layer(layer, is_whole, goes_out)
        self.closed &= is_open
        for layer, cells in enumerate(states):
            is_live = cells == LIVE
            is_alone = self.closed[layer] & (is_live.sum(axis=1) == 1)
            self._by_cell(goes_out, layer)[is_alone] |= is_live[is_alone]
        return goes_out

    def _shrink_layer(self, layer: int, is_whole: np.ndarray, goes_out: np.ndarray) -> None:
        """Shrink a layer's clique edges and links. A group's *winner* is its cell that has joined whole."""
        relay = self.relay
        has_winner = self._by_block(is_whole[layer]).any(axis=2)  # by group and block
        won = has_winner.any(axis=1)
        self._by_block(self.closed[layer])[won] = True
        if relay.count_targets(layer) == 0 or won.sum() < relay.groups - 1:
            return

        # A link can only shrink to one cell or vertex if it passes through all the winners that there are.
        tuples = relay.tuples[: relay.count_targets(layer)]
        first, *others = np.flatnonzero(won)
        targets = np.flatnonzero(tuples[:, first] == has_winner[first].argmax())
        for group in others:
            targets = targets[tuples[targets, group] == has_winner[group].argmax()]

        for target in targets:
            is_cell = target < relay.cells_in_layer
            vertex = relay.first_vertex(layer + 2) + target - relay.cells_in_layer
            has_joined = is_whole[layer + 1, target] if is_cell else self.state[vertex] == JOINED
            if won.all() and is_cell:  # only the target is left of the link
                self.closed[layer + 1, target] = True
            elif won.all():
                goes_out[vertex] |= self.state[vertex] == LIVE
            elif has_joined:  # only one cell is left of each link, in the group that has no winner
                group = won.argmin()
                self._by_block(self.closed[layer])[group, tuples[target, group]] = True


def simulate(relay: Relay, draw_priorities: Callable[[], np.ndarray]) -> Iterator[Round]:
    """Play rounds until no vertex is live. `draw_priorities` gives each round's priorities, by vertex."""
    simulator = Simulator(relay)
    while (simulator.state == LIVE).any():
        yield simulator.play(draw_priorities())


def count_rounds(relay: Relay, seed: int) -> int:
    """Count the rounds of one run, with priorities from NumPy's default generator."""
    generator = np.random.default_rng(seed)
    return sum(1 for _ in simulate(relay, lambda: generator.random(relay.n)))
