"""The instance that is left, as plain sets, with a row of statistics for each round."""


class Rest:
    def __init__(self, instance, *, absorb=False, is_bl=False):
        self.live, self.members = set(range(instance.n)), set()
        self.edges = [frozenset(edge) for edge in instance.edges()]
        self.absorb, self.is_bl, self.rounds, self.rows = absorb, is_bl, -1, []
        self.join(set())
        if not (self.rows[0]["vertices_removed"] or self.rows[0]["edges_removed"]):
            self.rows.clear()

    def neighbors(self):
        return {v: {u for edge in self.edges if v in edge for u in edge} - {v} for v in self.live}

    def join(self, joining, **columns):
        """End a round: the vertices join, and the instance shrinks."""
        assert joining <= self.live
        assert not any(edge <= joining for edge in self.edges)
        pairs = [(edge, edge - joining) for edge in self.edges]
        out = {v for _, edge in pairs if len(edge) == 1 for v in edge}
        pairs = [(old, edge) for old, edge in pairs if not edge & out]
        kept = [edge for _, edge in pairs]
        if self.absorb:
            kept = [edge for edge in set(kept) if not any(other < edge for other in kept)]
            columns["edges_absorbed"] = len(pairs) - len(kept)
            if self.is_bl and self.rounds >= 0:
                columns["edges_shrunk"] = len(set(kept) - set(self.edges))
        self.rounds += 1
        width = len(self.live) + sum(len(edge) + 2 ** len(edge) * self.is_bl for edge in self.edges)
        row = {
            "round": self.rounds,
            "vertices": len(self.live),
            "edges": len(self.edges),
            "joined": len(joining),
            "vertices_removed": len(joining | out),
            "edges_removed": len(self.edges) - len(kept),
            "widths": [width] * (columns.get("idle_rounds", 0) + 1) * (self.rounds > 0),
            "sets": (joining, out),
        }
        self.rows.append(row | columns)
        self.live, self.members, self.edges = self.live - joining - out, self.members | joining, kept
        return self.rows[-1]
