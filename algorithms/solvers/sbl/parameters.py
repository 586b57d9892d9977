"""SBL's parameters, and the values of p and d that they give on an instance."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from algorithms.primitives.checks import ParameterError, check_choice, check_integer, check_number
from algorithms.recording.columns import BL_MAX_DIMENSION
from algorithms.solvers.bl.bl import MIN_BOOST
from algorithms.solvers.custom.functions import Function, load_function
from algorithms.solvers.sbl.formulas import sbl_finite_d, sbl_finite_p, sbl_paper_parameters

MIN_P = 1e-100  # With a smaller p, the number of rounds r and the union bound would overflow.
BUILT_IN_INNER = ("bl", "permutation", "kuw")


@dataclass(frozen=True)
class Parameters:
    """The keys of SBL.

    Attributes:
        regime: `finite` derives p from `alpha`, and d from the union bound on event B. `paper` takes both
            from the paper's formulas.
        alpha: In the finite regime, p is n^−alpha, but at most 1/2.
        p: The probability with which a vertex is sampled, in place of the regime's.
        d: The largest edge that a sample may hold, in place of the regime's.
        tail: What solves the last 1/p² vertices: `kuw` or `greedy`.
        on_failure: What follows event B or C: `restart` the run, `resample` the round, or just `continue`.
        max_restarts: After this many restarts or redrawn samples, the run gives up.
        bl_max_rounds: A call of BL, or of the user's function, that takes more rounds than this is event C.
            None means no limit.
        inner: What solves a sample: `bl`, `permutation`, `kuw`, or a user's function or its dotted name.
            The function is called as `inner(hypergraph, seed)`, like a whole custom algorithm.
        boost: Multiplies the marking probability of the BL calls, up to 1/2.
    """

    regime: str = "finite"
    alpha: float = 0.25
    p: float | None = None
    d: int | None = None
    tail: str = "kuw"
    on_failure: str = "restart"
    max_restarts: int = 100
    bl_max_rounds: int | None = None
    inner: str | Function = "bl"
    boost: float = 1.0

    def __post_init__(self) -> None:
        check_choice("regime", self.regime, ("finite", "paper"))
        check_number("alpha", self.alpha, 0, 1, above=True)
        self.load_inner()
        check_number("boost", self.boost, MIN_BOOST)
        check_choice("tail", self.tail, ("kuw", "greedy"))
        check_choice("on_failure", self.on_failure, ("restart", "resample", "continue"))
        check_integer("max_restarts", self.max_restarts, 0)
        if self.p is not None and check_number("p", self.p, MIN_P, 1) == 1:
            raise ParameterError("p", self.p, f"a number of at least {MIN_P:g} and below 1")
        if self.d is not None:
            check_integer("d", self.d, 1, BL_MAX_DIMENSION)
        if self.bl_max_rounds is not None:
            check_integer("bl_max_rounds", self.bl_max_rounds, 0)

    def load_inner(self) -> str | Function:
        """Return the name of the built-in algorithm that solves a sample, or else the user's function."""
        inner = self.inner
        if isinstance(inner, str) and inner in BUILT_IN_INNER:
            return inner
        if callable(inner) or (isinstance(inner, str) and "." in inner):
            return load_function("inner", inner, ("instance", "seed"), {})
        allowed = f"one of {', '.join(BUILT_IN_INNER)}, or a function's name such as my_module.my_solver"
        raise ParameterError("inner", inner, allowed)

    def round_limit(self) -> int | None:
        """Return the number of rounds at which a call is cut off, or None if every call runs to its end."""
        return None if self.on_failure == "continue" else self.bl_max_rounds


class Plan(NamedTuple):
    """The values of p and d on one instance, and whether it has as few edges as the paper's theorem needs."""

    p: float
    d: float
    premise_held: bool
    warning: str | None

    def worth_sampling(self, live: int) -> bool:
        """Tell whether at least 1/p² vertices are live. Rounding errors in p must not decide a tie."""
        return live * self.p**2 >= 1 - 1e-12


def plan(n: int, m: int, parameters: Parameters) -> Plan:
    """Work out p and d for an instance of n vertices and m edges."""
    paper = sbl_paper_parameters(math.log2(max(n, 1)))
    premise_held = math.log2(max(m, 1)) <= paper.log2_max_edges
    if parameters.regime == "finite":
        p = float(parameters.p or sbl_finite_p(n, float(parameters.alpha)))
        d = int(parameters.d or min(sbl_finite_d(n, m, p), BL_MAX_DIMENSION))
        return Plan(p, d, premise_held, None)

    literal = Plan(float(parameters.p or 2**paper.log2_p), parameters.d or paper.d, premise_held, None)
    problems = []
    if not premise_held:
        problems.append(f"the theorem allows {math.floor(2**paper.log2_max_edges):,} edges, not {m:,}")
    if literal.d < 2:
        problems.append(f"d = {literal.d:.2f} is below 2, so a sample with an edge larger than that fails")
    if not literal.worth_sampling(n):
        problems.append(f"1/p² exceeds n = {n:,}, so nothing is sampled")
    if problems:
        return literal._replace(warning=f"regime=paper: {'; '.join(problems)}")
    return literal
