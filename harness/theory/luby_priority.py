"""With random priorities, a round of Luby's algorithm removes half of the edges in expectation.

The proof is by Métivier, Robson, Saheb-Djahromi and Zemmari (2011).
"""

from functools import partial

from algorithms import bounds
from harness.theory import luby
from harness.theory.contract import Theory

EDGES_REMOVED = luby.EDGES_REMOVED._replace(
    name="Priority edges", bound=bounds.EDGES_REMOVED["luby_priority"]
)

THEORY = Theory(
    claims=(
        EDGES_REMOVED.make_claim("luby_priority", "Random priorities: a round removes half of the edges"),
        *luby.make_decay_claims(
            "luby_priority", "Priority", "Random priorities: O(log m) rounds and linear work"
        ),
    ),
    headlines=partial(luby.describe_decay, "Luby's algorithm with priorities", EDGES_REMOVED.bound),
)
