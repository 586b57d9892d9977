"""Places an instance in the unit square. An edge that is not a pair is drawn as a hub with spokes.

While the places are worked out, a point is a complex number, so that turning it is one multiplication.
"""

import math
from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
from scipy.spatial.distance import pdist

from algorithms.instances.graphs import Instance
from algorithms.primitives.jit import Array
from mis_support.errors import InputError

MAX_STARTS = 6  # Kamada–Kawai ends in a local optimum, which may put a vertex on a line that is not its own
STEPS = 100
BELOW_ITS_VERTEX = -0.07j  # where the hub of a one-vertex edge goes in a user's layout


class Layout(NamedTuple):
    """Where things are drawn. `gap` is the least distance between two vertices."""

    vertices: Array
    pairs: list[tuple[int, int]]
    hubs: dict[tuple[int, ...], Array]
    gap: float


def _distances(graph: Any) -> dict[int, dict[int, float]]:
    """Path lengths, with separate components just further apart than any two connected nodes."""
    lengths = nx.floyd_warshall_numpy(graph)
    connected = np.isfinite(lengths)
    lengths[~connected] = 0.5 * lengths[connected].max() + 1
    return {u: dict(enumerate(row)) for u, row in enumerate(lengths.tolist())}


def _fit(points: Array) -> Array:
    """Turn the points to fill the smallest box, and stretch that towards the unit square, by at most half."""
    turns = np.exp(1j * np.radians(np.arange(180)))[:, None] * points
    width, height = np.ptp(turns.real, axis=1), np.ptp(turns.imag, axis=1)
    best = np.argmin(np.where(width >= height, width * (height + 1e-3), np.inf))
    x, y = turns[best].real, turns[best].imag
    middle = (y.min() + y.max()) / 2
    fitted_x = (x - x.min()) / width[best]
    fitted_y = 0.5 + (y - middle) / max(height[best], width[best] / 1.5)
    return np.asarray(fitted_x + 1j * fitted_y)


def _pushes(offsets: Array, wanted: float) -> Array:
    """Compute how far each point must move along each of its offsets to make that offset `wanted` long."""
    lengths = np.abs(offsets)
    return np.asarray(offsets / (lengths + 1e-12) * (wanted - lengths).clip(0))


def _offsets_from_lines(points: Array, lines: Array) -> Array:
    """Find the offset of each point from the nearest point of each line. It is 0 for a line's own ends."""
    starts, along = points[lines[:, 0]], points[lines[:, 1]] - points[lines[:, 0]]
    offsets = points[:, None] - starts
    offsets -= (offsets / (along + 1e-12)).real.clip(0, 1) * along
    offsets[lines.T, np.arange(len(lines))] = 0
    return np.asarray(offsets)


def _untangle(points: Array, lines: Array) -> tuple[Array, float]:
    """Push the points apart, and off the lines of others. Also return how much they still lie on those."""
    gap = 1.3 / (np.sqrt(len(points)) + 2.5)
    for _ in range(STEPS):
        off_lines = _pushes(_offsets_from_lines(points, lines), 0.45 * gap)
        crowding = np.count_nonzero(off_lines, axis=1).clip(1)
        apart = _pushes(points[:, None] - points, gap).sum(axis=1)
        points = points + (apart + off_lines.sum(axis=1) / crowding) / 4
        points = points.real.clip(0, 1) + 1j * points.imag.clip(0, 1)
    return points, round(float(np.abs(off_lines).sum()), 3)


def _snake(path: Any) -> Array:
    """Fold a path into rows. Kamada–Kawai would make it one line, which is too long for the square."""
    walk = list(nx.dfs_preorder_nodes(path, min(path, key=path.degree)))
    width = math.isqrt(len(path) - 1) + 1
    rows, columns = np.divmod(np.argsort(walk), width)
    across = np.where(rows % 2, width - 1 - columns, columns)
    from_centre = across - (width - 1) / 2 + 1j * (rows.max() / 2 - rows)
    return np.asarray(0.5 + 0.5j + from_centre / max(1, width - 1))


def _place(graph: Any) -> Array:
    """Choose a place for each node, as a complex number."""
    if nx.is_tree(graph) and all(degree <= 2 for _, degree in graph.degree):
        return _snake(graph)
    corners = nx.vf2pp_isomorphism(graph, nx.hypercube_graph(3))
    if corners:  # everyone knows how a cube looks
        return np.asarray(np.array([corners[node] for node in graph]) @ [0.66, 0.68j, 0.34 + 0.32j])
    distances, lines = _distances(graph), np.array(graph.edges, np.int64).reshape(-1, 2)
    candidates = []
    for seed in range(max(1, min(MAX_STARTS, 200 // len(graph)))):
        places = nx.kamada_kawai_layout(graph, distances, nx.spring_layout(graph, seed=seed))
        candidates.append(_untangle(_fit(np.array(list(places.values())) @ [1, 1j]), lines))
    return min(candidates, key=lambda candidate: candidate[1])[0]


def _read_positions(instance: Instance, pos: Mapping[Hashable, Any]) -> Array:
    """Check a user's layout, and fit it into the unit square without turning or stretching it."""
    if not isinstance(pos, Mapping):
        raise InputError("pos must be a dict from each vertex to its x and y, as NetworkX's layouts give")
    points = []
    for label in instance.labels_of(np.arange(instance.n)):
        if label not in pos:
            raise InputError(f"pos has no place for the vertex {label!r}")
        try:
            x, y = map(float, pos[label])
        except (TypeError, ValueError):
            x = y = math.nan
        if not (math.isfinite(x) and math.isfinite(y)):
            raise InputError(f"pos[{label!r}] must be two finite numbers, not {pos[label]!r}")
        points.append((x, y))
    lowest, highest = np.min(points, axis=0), np.max(points, axis=0)
    extent = (highest - lowest).max() or 1.0
    fitted = 0.5 + (np.array(points) - (lowest + highest) / 2) / extent
    return np.asarray(fitted @ [1, 1j])


def _place_hub(vertices: Array, edge: tuple[int, ...]) -> complex:
    if len(edge) == 1:
        return complex(vertices[edge[0]] + BELOW_ITS_VERTEX)
    return complex(vertices[list(edge)].mean())


def lay_out(instance: Instance, pos: Mapping[Hashable, Any] | None = None) -> Layout:
    """Place the instance, the same way on every call. `pos` gives each vertex's place by its label."""
    pairs = [edge for edge in instance.edges() if len(edge) == 2]
    others = [edge for edge in instance.edges() if len(edge) != 2]
    if pos is None:
        graph = nx.empty_graph(instance.n + len(others))
        graph.add_edges_from(pairs)
        for hub, edge in enumerate(others, instance.n):
            graph.add_edges_from(((hub, vertex) for vertex in edge), weight=0.7)
        points = _place(graph)
    else:
        given = _read_positions(instance, pos)
        points = np.append(given, [_place_hub(given, edge) for edge in others])
    vertices, hubs = np.split(np.column_stack((points.real, points.imag)), [instance.n])
    return Layout(vertices, pairs, dict(zip(others, hubs, strict=True)), pdist(vertices).min(initial=1))
