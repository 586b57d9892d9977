"""The relay: a hypergraph in which no edge contains another, and whose layers can only finish one by one.

docs/relay.md describes the construction. This file gives its shape, and lists the edges of tiny relays:

    python -m harness algo=permutation algo.absorb=true graph=custom graph.target=relay.list_relay
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, count, product

import numpy as np

from algorithms import Hypergraph, InputError

MOST_LISTED_EDGES = 2_000_000


@dataclass(frozen=True)
class Relay:
    """The shape of relay(T, r, k, D). Layers, groups, blocks, cells and vertices are all numbered from 0.

    Attributes:
        layers: T, the number of layers.
        groups: r, the number of groups in a layer.
        cell_size: k, the number of vertices in a cell. In the first layer a cell is one vertex.
        block_size: D, the number of cells in a block.
    """

    layers: int
    groups: int
    cell_size: int
    block_size: int

    def __post_init__(self) -> None:
        if min(self.layers, self.groups) < 2 or min(self.cell_size, self.block_size) < 1:
            raise InputError("a relay needs at least 2 layers, 2 groups, 1 vertex a cell and 1 cell a block")

    @cached_property
    def blocks(self) -> int:
        """q, the number of blocks in a group: the fewest that give every target a tuple of its own."""
        targets_for_each_q = self.groups * self.block_size * (1 + self.cell_size * (self.layers - 2))
        return next(q for q in count(2) if q**self.groups >= q * targets_for_each_q)

    @property
    def cells_in_layer(self) -> int:
        return self.groups * self.blocks * self.block_size

    @property
    def n(self) -> int:
        return self.first_vertex(self.layers)

    @property
    def m(self) -> int:
        clique_edges = self.layers * self.groups * math.comb(self.blocks * self.block_size, 2)
        targets = sum(self.count_targets(layer) for layer in range(self.layers))
        return clique_edges + targets * self.block_size**self.groups

    def first_vertex(self, layer: int) -> int:
        """The id at which a layer begins. Each layer's vertices are numbered cell by cell."""
        if layer == 0:
            return 0
        return self.cells_in_layer * (1 + self.cell_size * (min(layer, self.layers) - 1))

    def cells(self, layer: int) -> np.ndarray:
        """The layer's vertices, with a row for each cell. The rows run through the groups, block by block."""
        vertices = np.arange(self.first_vertex(layer), self.first_vertex(layer + 1))
        return vertices.reshape(self.cells_in_layer, -1)

    def count_targets(self, layer: int) -> int:
        """A layer's targets are the cells of the next layer, and then each vertex of the later ones."""
        if layer == self.layers - 1:
            return 0
        return self.cells_in_layer + self.n - self.first_vertex(layer + 2)

    @cached_property
    def tuples(self) -> np.ndarray:
        """Row t has the block of each group that a layer's target number t owns. No two rows are equal."""
        tuple_count = self.blocks**self.groups
        # Steps of about 0.618 of the way round spread the targets evenly over the tuples.
        step = next(step for step in count(618 * tuple_count // 1000) if math.gcd(step, self.blocks) == 1)
        codes = np.arange(self.count_targets(0)) * step % tuple_count
        tuples = np.empty((len(codes), self.groups), np.min_scalar_type(self.blocks))
        for group in range(self.groups):
            codes, tuples[:, group] = np.divmod(codes, self.blocks)
        return tuples


def _list_clique_edges(relay: Relay, layer: int) -> Iterator[list[int]]:
    """Any two cells of one group are an edge, so at most one cell of a group can join whole."""
    for group in np.split(relay.cells(layer), relay.groups):
        for first, second in combinations(group.tolist(), 2):
            yield first + second


def _list_links(relay: Relay, layer: int) -> Iterator[list[int]]:
    """A link is a target together with one cell from each of the blocks that the target owns."""
    if relay.count_targets(layer) == 0:
        return
    cells = relay.cells(layer).reshape(relay.groups, relay.blocks, relay.block_size, -1)
    later_vertices = range(relay.first_vertex(layer + 2), relay.n)
    targets = relay.cells(layer + 1).tolist() + [[vertex] for vertex in later_vertices]
    for target, owned in zip(targets, relay.tuples, strict=False):
        blocks = [cells[group, block].tolist() for group, block in enumerate(owned)]
        for chosen in product(*blocks):
            yield target + [vertex for cell in chosen for vertex in cell]


def list_relay(layers: int = 4, groups: int = 3, cell_size: int = 3, block_size: int = 2) -> Hypergraph:
    """Build a relay with all its edges. Only tiny ones fit in memory; simulator.py runs the large ones."""
    relay = Relay(layers, groups, cell_size, block_size)
    if relay.m > MOST_LISTED_EDGES:
        raise InputError(f"this relay has {relay.m:,} edges, which are too many to list: use simulator.py")
    edges: list[list[int]] = []
    for layer in range(layers):
        edges += _list_clique_edges(relay, layer)
        edges += _list_links(relay, layer)
    return Hypergraph.from_edges(relay.n, edges)
