"""The permutation algorithm inherits KUW's bound on the rounds.

Given the same random order, one of its rounds decides every vertex that one round of KUW decides.
"""

from dataclasses import replace

from harness.theory import kuw
from harness.theory.contract import Theory

ROUNDS = replace(
    kuw.ROUNDS,
    algorithm="permutation",
    name="Permutation rounds",
    lemma="The permutation algorithm takes O(√n) rounds",
)

THEORY = Theory(claims=(ROUNDS,))
