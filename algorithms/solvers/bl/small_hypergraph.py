"""BL's hypergraph, in which no edge contains another, and the steps that shrink it.

A round of BL touches very few edges, so each step works on a list of those, and never on all the edges.
"""

from typing import NamedTuple

import numpy as np

from algorithms.live.edges import JOINED, LIVE, MARKED, OUT, UNMARKED, Edges, Vertices, decide
from algorithms.primitives.bits import add, discard, empty_set
from algorithms.primitives.jit import Array, inline, kernel
from algorithms.primitives.machine import lowest_bit, prefetch
from algorithms.primitives.parallel import Block, Team, parallel
from algorithms.primitives.rows import AHEAD, Rows, row, row_size
from algorithms.solvers.bl.degrees import Changes, Degrees, no_degrees, recount
from algorithms.solvers.bl.records import (
    LISTED,
    counted_mask,
    edge_records,
    live_mask,
    mask_in,
    pin,
    prefetch_record,
    set_masks,
)
from algorithms.solvers.bl.shared_sets import SharedSets, occurrences, shared_sets


class _Listing(NamedTuple):
    """Room for listing the edges of some chosen vertices, each edge once, at its first chosen vertex."""

    incidence: Rows
    records: Array
    state: Array
    vertices: Array  # room for those that have an edge
    chosen: Array  # bitmap of them
    found: Array  # room for all their edges
    spans: Array  # for each block of them, where its part of `found` starts and stops


class SmallHypergraph(NamedTuple):
    """A round lists the edges that it touches in `changed`, and `shrink` settles them."""

    vertices: Vertices
    incidence: Rows
    records: Array
    changed: Array
    lone: Array  # for each listed edge, its vertex + 1 if just one is left, else 0; then the vertices put out
    listing: _Listing
    shared: SharedSets
    degrees: Degrees


class Shrunk(NamedTuple):
    """What a shrink did."""

    vertices_out: int
    edges_removed: int  # the absorbed ones included
    edges_absorbed: int
    edges_shrunk: int
    listed: int  # the edges in `changed`, those that shrank first


def small_hypergraph(edges: Edges, vertices: Vertices, threads: int) -> SmallHypergraph:
    """Set up BL's hypergraph, with all its edges listed for a first `shrink`."""
    records, n = edge_records(edges), edges.n
    shared = shared_sets(edges, records)
    found, spans = np.empty(len(edges.pins.ids), np.uint32), np.empty((n, 2), np.int64)
    lone = np.empty(edges.m + len(edges.excluded), np.uint32)
    lone[edges.m :] = edges.excluded + 1
    return SmallHypergraph(
        vertices,
        edges.incidence,
        records,
        changed=np.arange(edges.m, dtype=np.uint32),
        lone=lone,
        listing=_Listing(
            edges.incidence, records, vertices.state, np.empty(n, np.uint32), empty_set(n), found, spans
        ),
        shared=shared,
        degrees=no_degrees(edges, shared, threads),
    )


@parallel
def _find_edges(block: Block, listing: _Listing, vertices: Array, grain: int, deleting: bool) -> int:
    """List the edges of the block's vertices in its span of `listing.found`.

    With `deleting`, the vertices have gone out: their edges are deleted, and the result is the number of
    those. Otherwise the vertices are marked: each one that lies in a fully marked edge is unmarked.
    """
    own, records = vertices[block.start : block.stop], listing.records
    span = listing.spans[block.start // grain]
    edges = listing.found[span[0] : span[1]]
    at = kept = deleted = 0
    # The edges' numbers are copied first, so that their records can be prefetched well ahead.
    for v in own:
        prefetch(listing.incidence.ids, listing.incidence.offsets[v])
        prefetch(listing.incidence.ids, listing.incidence.offsets[v + 1] - 1)
    for v in own:
        for edge in row(listing.incidence, v):
            edges[np.uint64(at)] = edge
            at += 1
    if at:
        for i in range(-2 * AHEAD, 0):
            prefetch_record(records, edges, i)
    at = 0
    for v in own:
        full = False
        for _ in range(row_size(listing.incidence, v)):
            prefetch_record(records, edges, at)
            edge = edges[np.uint64(kept)] = edges[np.uint64(at)]
            chosen = mask_in(listing.chosen, records, edge)
            # Whether an edge is still live is hard to predict, so it is multiplied in and not branched on.
            is_live = chosen != 0
            first_chosen = pin(records, edge, lowest_bit(chosen | (not is_live)))
            full |= is_live & (chosen == live_mask(records, edge))
            kept += is_live & (first_chosen == v)
            at += 1
        if full and not deleting:
            listing.state[v] = UNMARKED
    if deleting:
        deleted, kept = kept, 0
        for edge in edges[:deleted]:
            edges[np.uint64(kept)] = edge
            kept += records[edge, 0] & LISTED == 0
            set_masks(records, edge, LISTED, counted_mask(records, edge))
    span[1] = span[0] + kept
    return deleted


@kernel
def _list_edges(
    crew: Team, h: SmallHypergraph, vertices: Array, listed: int, deleting: bool
) -> tuple[int, int]:
    """Add the vertices' edges to the list. Returns the number deleted, and the list's new length."""
    listing, count, total = h.listing, 0, 0
    for v in vertices:  # in SBL's samples, most have no edge
        listing.vertices[np.uint64(count)] = v
        count += row_size(h.incidence, v) > 0
    vertices = listing.vertices[:count]
    # The team's grain counts edges, and this loop is over vertices, so we divide by the mean degree.
    n, pins = len(h.incidence.offsets), len(h.incidence.ids)
    grain = max(crew.grain * n // (pins + n), 1)
    spans = listing.spans[: (count + grain - 1) // grain]
    for number, span in enumerate(spans):
        span[0] = total
        for v in vertices[number * grain : (number + 1) * grain]:
            add(listing.chosen, v)
            total += row_size(h.incidence, v)
        span[1] = total
    by_vertex = Team(crew.threads, grain, crew.min_blocks, crew.board)
    deleted = _find_edges(by_vertex, len(vertices), listing, vertices, grain, deleting)
    for span in spans:
        for i, edge in enumerate(listing.found[span[0] : span[1]]):
            h.changed[np.uint64(listed + i)] = edge
        listed += span[1] - span[0]
    return deleted, listed


@inline
def unmark_full_edges(crew: Team, h: SmallHypergraph, marked: Array) -> int:
    """List the marked vertices' edges and return their number. Unmark all of each fully marked one."""
    return _list_edges(crew, h, marked, 0, False)[1]


@kernel
def join_marked(h: SmallHypergraph, drawn: Array, log_row: int) -> int:
    """Let those of the drawn vertices that are still marked join, and return their number."""
    joined = 0
    for v in drawn:
        if h.vertices.state[v] == MARKED:
            decide(h.vertices, v, JOINED, log_row)
            joined += 1
        else:  # the others may stay chosen, since no live edge will hold them
            h.vertices.state[v] = LIVE
            discard(h.listing.chosen, v)
    return joined


@parallel
def _delete_joined(block: Block, records: Array, changed: Array, joined: Array, lone: Array) -> int:
    """Take the vertices that joined out of the listed edges, and note in `lone` each vertex left alone."""
    edges = changed[block.start : block.stop]
    for i, edge in enumerate(edges):
        prefetch_record(records, edges, i)
        mask = live_mask(records, edge) ^ mask_in(joined, records, edge)
        set_masks(records, edge, mask | LISTED, counted_mask(records, edge))
        is_alone = mask & (mask - 1) == 0  # this is hard to predict, so it is multiplied in
        lone[block.start + i] = (pin(records, edge, lowest_bit(mask)) + 1) * is_alone
    return 0


@inline
def _put_out(vertices: Vertices, lone: Array, log_row: int) -> int:
    """Put the lone vertices out, move them to the front without repeats, and return their number."""
    found = count = 0
    for entry in lone:
        lone[np.uint64(found)] = entry - 1
        found += entry > 0
    for v in lone[:found]:
        lone[np.uint64(count)] = v
        count += vertices.state[v] == LIVE
        decide(vertices, v, OUT, log_row)
    return count


@inline
def _absorb(h: SmallHypergraph, touched: Array, listed: int) -> tuple[int, int]:
    """Delete the edges that contain a touched one. Return their number, and the list's new length.

    An edge lies inside others once all its live vertices are in one of its shared sets.
    """
    absorbed = 0
    for edge in touched:
        for at in range(*occurrences(h.shared, edge)):
            mask = live_mask(h.records, edge)
            if mask == 0 or mask & ~h.shared.masks[at]:
                continue
            for other in row(h.shared.edges, h.shared.sets[at]):
                if other == edge or not live_mask(h.records, other):
                    continue
                if not h.records[other, 0] & LISTED:
                    h.changed[listed] = other
                    listed += 1
                set_masks(h.records, other, LISTED, counted_mask(h.records, other))
                absorbed += 1
    return absorbed, listed


@kernel
def shrink(crew: Team, h: SmallHypergraph, touched: int, excluded: int, log_row: int) -> Shrunk:
    """Shrink the first `touched` edges of the list, and settle all that follows from it.

    The vertices that joined leave their edges. An edge that is left with one vertex puts that vertex out. An
    edge with a vertex that is out is deleted, and so is one that equals or contains another. In the clean-up,
    `excluded` is the number of vertices that are edges on their own, which wait at the end of `lone`.
    """
    _delete_joined(crew, touched, h.records, h.changed, h.listing.chosen, h.lone)
    out = h.lone[: _put_out(h.vertices, h.lone[: touched + excluded], log_row)]
    deleted, listed = _list_edges(crew, h, out, touched, True)
    absorbed, listed = _absorb(h, h.changed[:touched], listed)
    shrunk = recount(crew, h.degrees, h.shared, Changes(h.changed[:listed], h.records))
    return Shrunk(len(out), deleted + absorbed, absorbed, shrunk, listed)
