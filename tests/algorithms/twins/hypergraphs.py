"""The hypergraph algorithms, word for word and with no thought for speed."""

from collections import Counter
from itertools import combinations, count

from tests.algorithms.twins.coins import priority_in
from tests.algorithms.twins.rest import Rest


def greedy(instance, order):
    members, edges = set(), [set(edge) for edge in instance.edges()]
    for v in order:
        if not any(edge <= members | {v} for edge in edges):
            members.add(v)
    return members


def permutation(instance, key, absorb=False):
    rest = Rest(instance, absorb=absorb)
    while rest.live:
        priority = priority_in(key, rest.rounds + 1)
        rest.join(rest.live - {max(edge, key=priority) for edge in rest.edges})
    return rest


def kuw(instance, order):
    rest = Rest(instance)
    while rest.live:
        prefix = [v for v in order if v in rest.live]
        while any(edge <= set(prefix) for edge in rest.edges):
            prefix.pop()
        rest.join(set(prefix))
    return rest


def normalised_degrees(edges):
    """d_j(x), by x and |x| + j."""
    counts = Counter(
        (frozenset(x), len(edge))
        for edge in edges
        for k in range(1, len(edge))
        for x in combinations(edge, k)
    )
    return {(x, size): number ** (1 / (size - len(x))) for (x, size), number in counts.items()}


def kept_set_size(edges, marked):
    """Lemma 2, for ever longer beginnings of a largest edge at the first vertex that has most of those."""
    d = max(map(len, edges))
    largest = sorted(sorted(edge) for edge in edges if len(edge) == d)
    degree = Counter(v for edge in largest for v in edge)
    hub = min(degree, key=lambda v: (-degree[v], v))
    chain = [hub, *(v for v in next(edge for edge in largest if hub in edge) if v != hub)]
    sets = [set(chain[:size]) for size in range(d)]
    return max(len(x) for x in sets if not any(edge & x and edge <= marked | x for edge in edges))


def weight_ratio(edges, p, deltas):
    """Lemma 4: each edge around x adds 1 to the weight of each of its sets Y, and so to each P(T) below."""
    sums = Counter()
    for edge in edges:
        for x in subsets(edge, 1):
            for y in subsets(edge - x, 1):
                for t in subsets(y, 0):
                    sums[x, t, len(edge), len(edge - x - y)] += p ** len(y - t)
    return max(total / deltas[f"delta_{size}"] ** j for (_, _, size, j), total in sums.items())


def subsets(whole, least):
    """The proper ones."""
    return [frozenset(part) for size in range(least, len(whole)) for part in combinations(whole, size)]


def bl(instance, marks, boost=1):
    """`marks` has the marked set of each round that marks something."""
    rest = Rest(instance, absorb=True, is_bl=True)
    while rest.edges:
        edges, before = rest.edges, normalised_degrees(rest.edges)
        d, delta = max(map(len, edges)), max(before.values())
        number = min(number for number in marks if number > rest.rounds)
        marked, idle = marks[number], number - rest.rounds - 1
        unmarked = {v for edge in edges if edge <= marked for v in edge}
        rest.rounds += idle
        row = rest.join(marked - unmarked, marked=len(marked), unmarked=len(unmarked), idle_rounds=idle)
        row |= {"dimension": d, "delta": delta, "p": min(boost / (2 ** (d + 1) * delta), 1 / 2)}

        growth = {key: value - before.get(key, 0) for key, value in normalised_degrees(rest.edges).items()}
        for i in range(2, instance.dimension + 1):
            row[f"delta_{i}"] = max((value for (_, size), value in before.items() if size == i), default=0)
        for i in range(2, instance.dimension):
            row[f"migration_{i}"] = max([0, *(value for (_, size), value in growth.items() if size == i)])
        row["kept_set_size"] = kept_set_size(edges, marked)
        if d > 2 and sum(4 ** len(edge) for edge in edges) < 10_000:  # its steps
            row["weight_ratio"] = weight_ratio(edges, row["p"], row)
        fullest = [(size - len(x), x) for (x, size), value in before.items() if value > delta - 1e-9]
        row["progress_j"] = j = min(j for j, _ in fullest)
        row["progress"] = {  # the solver may follow any one of these x
            any(x < edge and len(edge - x) == j and edge - x <= rest.members for edge in edges)
            for its_j, x in fullest
            if its_j == j
        }
    if rest.live:
        rest.join(rest.live, dimension=0, idle_rounds=0)
    return rest


def sbl(instance, p, d, samples, solve_sample):
    """One attempt. `solve_sample(number, vertices, edges, last)` gives its set, rounds and widths."""
    live, edges, members, rows = set(range(instance.n)), [set(edge) for edge in instance.edges()], set(), []
    while True:
        last = instance.dimension <= d or len(live) < round(1 / p**2, 9)
        sample = live if last else samples[len(rows) + 1]
        assert sample <= live
        inside = [edge for edge in edges if edge <= sample]
        blue, inner_rounds, inner_widths = solve_sample(len(rows) + 1, sorted(sample), inside, last)
        kept = [edge - blue for edge in edges if not edge & (sample - blue)]
        row = {
            "round": len(rows) + 1,
            "phase": "tail" if last else "sample",
            "vertices": len(live),
            "edges": len(edges),
            "joined": len(blue),
            "vertices_removed": len(sample),
            "edges_removed": len(edges) - len(kept),
            "sample_edges": len(inside),
            "sample_dimension": max(map(len, inside), default=0),
            "inner_rounds": inner_rounds,
            "widths": [len(live) + sum(map(len, edges))] * (not last) + inner_widths,
            "sets": (blue, sample - blue),
        }
        if not last:
            row["marked"], row["event_a"] = len(sample), len(sample) <= p * len(live) / 2
            row["event_b"] = row["sample_dimension"] > d
            row["bound_b"] = sum(p ** len(edge) for edge in edges if len(edge) > d)
        rows.append(row)
        live, edges, members = live - sample, kept, members | blue
        if last:
            return members, rows


def min_degree(instance, priority=None):
    """Ties go to the vertex that lost an edge last, and then to the lowest id.

    Edges go in their canonical order. Only losses since a vertex's priority came up count.
    """
    priority = priority or [0] * instance.n
    live, members, edges = set(range(instance.n)), set(), list(instance.edges())
    last_loss, clock, current = {}, count(), None

    def put_out(vertex):
        live.discard(vertex)
        for edge in [edge for edge in edges if vertex in edge]:
            edges.remove(edge)
            last_loss.update({v: next(clock) for v in edge})

    for (vertex,) in [edge for edge in edges if len(edge) == 1]:
        put_out(vertex)
    while live:
        highest = max(priority[v] for v in live)
        if highest != current:
            current = highest
            last_loss.clear()
        degree = Counter(v for edge in edges for v in edge)
        candidates = [v for v in live if priority[v] == highest]
        vertex = min(candidates, key=lambda v: (degree[v], -last_loss.get(v, -1), v))
        members.add(vertex)
        live.remove(vertex)
        for edge in [edge for edge in edges if vertex in edge]:
            left = set(edge) - members
            if edge in edges and len(left) == 1:
                put_out(*left)
    return members
