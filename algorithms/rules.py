"""What you need to write a rule of your own: the `Round` that it is given, and the error for a wrong pick."""

from algorithms.solvers.custom.functions import as_flags
from algorithms.solvers.custom.rounds import Round, RuleError, run_rule

__all__ = ["Round", "RuleError", "as_flags", "run_rule"]
