"""The colour and marker that each built-in algorithm has in every figure."""

# The colours are Paul Tol's muted scheme, which is colour-blind safe. Other people's solvers are grey.
# An algorithm that is not listed here gets its colour from a palette.
COLORS_AND_MARKERS = {
    "greedy": ("#DDCC77", "X"),
    "greedy_parallel": ("#999933", "P"),
    "luby": ("#332288", "o"),
    "luby_priority": ("#44AA99", "s"),
    "ghaffari": ("#AA4499", "v"),
    "permutation": ("#117733", "D"),
    "kuw": ("#88CCEE", "^"),
    "bl": ("#882255", "p"),
    "sbl": ("#CC6677", "o"),
    "networkx": ("#BBBBBB", "<"),
    "pyamg": ("#999999", ">"),
    "networkit": ("#777777", "h"),
    "external": ("#555555", "d"),
}


def color(algorithm: str) -> str:
    """Look up an algorithm's colour, which is nearly black if the algorithm is not listed."""
    if algorithm not in COLORS_AND_MARKERS:
        return "#222222"
    return COLORS_AND_MARKERS[algorithm][0]
