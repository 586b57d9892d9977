"""Finds the greedy set of a graph in index order, by batches of consecutive ids.

A vertex is free while none of its neighbours has joined. A free vertex with no earlier neighbour in its batch
joins whatever the rest of the batch does. We call it unhindered. Most free vertices are unhindered, and all
threads take those together. The few others are held up, and are visited afterwards, one by one.
"""

import math
from typing import NamedTuple

import numpy as np

from algorithms.primitives.bits import MAX_BLOCK_WORDS, add, block_buffers, discard, full_set, has, list_words
from algorithms.primitives.jit import Array, inline, kernel
from algorithms.primitives.lanes import WIDE, copy_lanes, lanes_between
from algorithms.primitives.machine import popcount, prefetch
from algorithms.primitives.parallel import Block, Team, parallel, team, thread_count
from algorithms.primitives.rows import AHEAD, Rows, prefetch_ahead, row

BATCHES = 128  # So, on average, only 1/256 of a vertex's neighbours come before it in its batch.
MIN_BATCH_WORDS = 32  # If the batches would be no larger than this, visiting one by one is quicker.
MIN_BLOCK_WORDS = 16
WORDS_PER_THREAD = 128  # A batch grows, to at most twice its size, to give each thread this many words.
# After two batches in a row in which most vertices were held up, this many batches are visited one by one.
PAUSE = 32
# Neighbours are put out this many at a time. A longer row is not queued, so a queue needs twice this room.
QUEUE = 2048


class _Sets(NamedTuple):
    """The state of a run.

    Attributes:
        free: A bitmap of the vertices with no neighbour in the set. In the end these are the set.
        held: A bitmap of the vertices that have an earlier free neighbour in their batch.
        out: For each thread, a bitmap of the neighbours of the vertices that it let join.
        buffers: For each thread, room to list the vertices of one block.
        queues: For each thread, neighbours that are yet to be added to its `out`.
    """

    adjacency: Rows
    free: Array
    held: Array
    out: Array
    buffers: Array
    queues: Array


@inline
def visit(adjacency: Rows, free: Array, vertices: Array, by_index: bool) -> None:
    """Let each of the vertices join in turn, if it is still free."""
    for i, v in enumerate(vertices):
        prefetch_ahead(adjacency, vertices, i)
        if has(free, v):
            neighbors = row(adjacency, v)
            for place in range(len(neighbors) - 1, -1, -1):
                if by_index and neighbors[np.uint64(place)] < v:  # The rest are already out.
                    break
                discard(free, neighbors[np.uint64(place)])


@inline
def _flush(queue: Array, count: int, out: Array) -> int:
    """Put the first `count` vertices of the queue out, and return the queue's new length."""
    for place in range(np.uint64(count)):
        add(out, queue[place])
    return 0


@kernel
def _join_among_close_ids(sets: _Sets, out: Array, vertices: Array, first: int, stop: int) -> int:
    """Let the unhindered vertices join, neighbour by neighbour, and return how many others are held up.

    This suits graphs such as cubes, whose neighbours have close ids. The batch has the ids from `first` up to
    `stop`. The indices are unsigned, which spares Numba a test of their sign.
    """
    free = sets.free
    held = 0
    one = np.uint64(1)
    for i in range(np.uint64(len(vertices))):
        v = vertices[i]
        neighbors = row(sets.adjacency, v)
        prefetch(neighbors, 32 * AHEAD)  # The next vertices' rows follow closely.
        prefetch(neighbors, 33 * AHEAD)
        place, end, hindered = np.uint64(0), np.uint64(len(neighbors)), 0
        if not end:
            continue
        sentinel = min(v, neighbors[end - one])  # With this, the loops need not watch for the row's end.
        while neighbors[place] < min(first, sentinel):
            place += one
        while neighbors[place] < sentinel:  # The lowest bit collects whether any of these is free.
            hindered |= free[np.uint64(neighbors[place] >> 6)] >> (neighbors[place] & 63)
            place += one
        if hindered & 1 or (first <= sentinel < v and has(free, sentinel)):
            add(sets.held, v)
            held += 1
            continue
        while end and neighbors[end - one] >= stop:
            end -= one
            add(out, neighbors[end])
    return held


@inline
def _is_close(adjacency: Rows, v: int, first: int) -> bool:
    """Tell whether one of the vertex's first neighbours comes before it in the batch."""
    return lanes_between(first, v, row(adjacency, v), 0, WIDE) != 0  # type: ignore[no-any-return]


@parallel
def _join_the_unhindered(block: Block, sets: _Sets, first_word: int, stop: int) -> int:
    """Let the unhindered vertices of a block join. Return how many joined, less how many are held up.

    Only the neighbours from `stop` on are put out, because those in the batch are out already or held up.
    They are copied to a queue WIDE at a time, which needs no branch for each neighbour.
    """
    buffer = sets.buffers[block.thread]
    queue = sets.queues[block.thread]
    out = sets.out[block.thread]
    vertices = buffer[: list_words(sets.free, first_word + block.start, first_word + block.stop, buffer)]
    first = first_word * 64
    queued = 0
    balance = len(vertices)
    if (
        balance > 2
        and _is_close(sets.adjacency, vertices[-1], first)
        and _is_close(sets.adjacency, vertices[-2], first)
    ):
        return balance - 2 * _join_among_close_ids(sets, out, vertices, first, stop)
    if len(vertices):
        for i in range(-AHEAD, 0):  # Start fetching the first rows.
            prefetch_ahead(sets.adjacency, vertices, i)
    for i, v in enumerate(vertices):
        prefetch_ahead(sets.adjacency, vertices, i)
        neighbors = row(sets.adjacency, v)
        start = 0
        earlier = 0  # This counts the neighbours below `stop`, which are not queued.
        hindered = len(neighbors) > QUEUE
        while start < len(neighbors) and not hindered:
            hindered = lanes_between(first, v, neighbors, start, WIDE) != 0
            skipped = popcount(lanes_between(0, stop, neighbors, start, WIDE))
            earlier += skipped
            copy_lanes(queue, queued + start + skipped - earlier, neighbors, start + skipped, WIDE)
            start += WIDE
        if hindered:
            balance -= 2 * _join_among_close_ids(sets, out, vertices[i : i + 1], first, stop)
        else:
            queued += len(neighbors) - earlier
            if queued >= QUEUE:
                queued = _flush(queue, queued, out)
    return balance + _flush(queue, queued, out)


@inline
def _put_out(sets: _Sets, start: int, stop: int) -> None:
    """Take the vertices that any thread has put out from these words of the bitmap of free vertices."""
    for out in sets.out:
        for word in range(start, stop):
            sets.free[word] &= ~out[word]


@inline
def _visit_held(sets: _Sets, vertices: Array, first: int) -> None:
    """Visit the vertices that were held up in the batch that starts at id `first`.

    The unhindered vertices did not put out their neighbours within the batch. So each of these vertices
    first checks whether an earlier neighbour has joined.
    """
    for i, v in enumerate(vertices):
        prefetch_ahead(sets.adjacency, vertices, i)
        neighbors, place = row(sets.adjacency, v), 0
        while place < len(neighbors) and neighbors[place] < v and has(sets.free, v):
            if neighbors[place] >= first and has(sets.free, neighbors[place]):
                discard(sets.free, v)
            place += 1
        if has(sets.free, v):
            for u in neighbors[place:]:
                discard(sets.free, u)


@kernel
def _visit_batches(crew: Team, sets: _Sets, words: int, is_small: bool) -> None:
    """Visit all the vertices, in batches of `words` words of the bitmap."""
    buffer = sets.buffers[0]
    pause = BATCHES if is_small else 0  # This many more batches will be visited one by one.
    was_slow = False
    for start in range(0, len(sets.free), words):
        stop = min(start + words, len(sets.free))
        _put_out(sets, start, stop)
        one_by_one = pause > 0
        if one_by_one:
            pause -= 1
        else:
            is_slow = _join_the_unhindered(crew, stop - start, sets, start, stop * 64) < 0
            if is_slow and was_slow:
                pause = PAUSE
            was_slow = is_slow
        for first in range(start, stop, MAX_BLOCK_WORDS):
            last = min(first + MAX_BLOCK_WORDS, stop)
            if one_by_one:
                count = list_words(sets.free, first, last, buffer)
                visit(sets.adjacency, sets.free, buffer[:count], True)
            else:
                count = list_words(sets.held, first, last, buffer)
                _visit_held(sets, buffer[:count], start * 64)


def first_set(adjacency: Rows) -> Array:
    """Return the lexicographically first maximal independent set, as a bitmap."""
    free = full_set(len(adjacency.offsets) - 1)
    words = max(math.ceil(len(free) / BATCHES), MIN_BATCH_WORDS)  # This is the size of a batch.
    is_small = words == MIN_BATCH_WORDS
    if thread_count() > 1 and not is_small:
        words_for_all_threads = min(WORDS_PER_THREAD * thread_count(), 2 * len(free) // BATCHES)
        words = max(words, words_for_all_threads)

    # A thread's part of a batch must take longer than waking the thread does.
    threads = max(1, min(thread_count(), words // 64))
    # Each thread gets several small blocks, so that a slow core holds up the batch less.
    block_words = max(words // (6 * threads), MIN_BLOCK_WORDS) if threads > 1 else words
    crew = team(min(block_words, MAX_BLOCK_WORDS), 2)._replace(threads=threads)

    bitmaps = np.zeros((1 + threads, len(free)), np.int64)
    sets = _Sets(
        adjacency,
        free,
        held=bitmaps[0],
        out=bitmaps[1:],
        buffers=block_buffers(threads, free),
        queues=np.empty((threads, 2 * QUEUE + WIDE), np.uint32),
    )
    _visit_batches(crew, sets, words, is_small)
    return free
