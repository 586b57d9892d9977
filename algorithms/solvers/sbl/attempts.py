"""SBL's bookkeeping: its random numbers, its counts, and what happens after a failure."""

from algorithms.live.edges import Edges
from algorithms.primitives.jit import Array
from algorithms.primitives.random import subkey
from algorithms.solvers.contract import Outcome, Request
from algorithms.solvers.custom.functions import Function
from algorithms.solvers.sbl.calls import Call, solve_sample
from algorithms.solvers.sbl.formulas import sbl_rounds
from algorithms.solvers.sbl.parameters import Parameters, plan
from algorithms.solvers.sbl.sampling import Rest, Sample
from algorithms.solvers.sbl.statistics import SblStatistics

# Each round has two independent sequences of random numbers.
_FOR_SAMPLING, _FOR_SOLVING = range(2)


class Failure(Exception):
    """A sample has failed. After event C, `call` is the call that took too long. Event B needs no call."""

    def __init__(self, sample: Sample, call: Call | None = None) -> None:
        self.sample = sample
        self.call = Call() if call is None else call


class Attempts:
    """One run of SBL, with all its attempts.

    Attributes:
        plan: The values of p and d.
        inner: What solves a sample: an algorithm's name, or the user's function.
        rest: What the current attempt has not yet decided.
        gave_up: The reason, once the run has given up.
    """

    def __init__(self, request: Request, parameters: Parameters) -> None:
        self._request = request
        self._parameters = parameters
        self.plan = plan(request.instance.n, request.instance.m, parameters)
        self.inner = parameters.load_inner()
        self.rest = Rest(Edges.of(request.instance), self.plan)
        self.gave_up: str | None = None
        self._inner_rounds = 0
        self._failures = 0
        self._fallbacks = 0
        self._cost_is_known = True
        self._begin_attempt()

    def _begin_attempt(self) -> None:
        self._rounds = 0
        log = self._request.log
        self._statistics = SblStatistics(log, self.rest.edges, self.plan.p, self.plan.d) if log else None

    def _key(self, number: int, purpose: int) -> int:
        attempt_key = subkey(self._request.key, self._failures)
        return subkey(subkey(attempt_key, number), purpose)

    def sample_key(self, number: int) -> int:
        """Return the key from which a round's sample is drawn. It changes after every failure."""
        return self._key(number, _FOR_SAMPLING)

    def call(self, method: str | Function, sample: Sample) -> Array:
        """Solve the sample and return the places of its blue vertices, or raise `Failure` on event C."""
        key = self._key(self._rounds + 1, _FOR_SOLVING)
        call = solve_sample(method, sample, key, self._parameters, costed=bool(self._statistics))
        if call.blue is None:
            raise Failure(sample, call)
        self._count(sample, call)
        self._rounds += 1
        return call.blue

    def _count(self, sample: Sample, call: Call) -> None:
        self._inner_rounds += call.rounds
        if call.fallback and sample.edges.dimension <= self.plan.d:
            self._fallbacks += 1
        if not call.cost_is_known:
            self._cost_is_known = False
        if self._statistics:
            self._statistics.record(sample, call)

    def recover(self, failure: Failure) -> None:
        """Do what `on_failure` says, with fresh random numbers, or give up after too many failures."""
        self._count(failure.sample, failure.call)
        if self._failures == self._parameters.max_restarts:
            self.gave_up = f"sbl gave up after {self._failures} restarts: {self._describe(failure)}"
            return
        self._failures += 1
        if self._parameters.on_failure == "resample":
            self.rest.put_back()
            return
        if self._statistics:
            self._statistics.close(self.rest.members())
        self.rest.restart()
        self._begin_attempt()

    def _describe(self, failure: Failure) -> str:
        if not failure.call.event_c:
            return f"a sample had an edge larger than d = {self.plan.d:.3g} (event B)"
        solver = "the inner solver" if callable(self.inner) else "BL"
        return f"{solver} took more than bl_max_rounds = {failure.call.rounds} rounds (event C)"

    def outcome(self) -> Outcome:
        """Close the statistics and return the answer, once the run has ended."""
        edges, members = self.rest.edges, self.rest.members()
        if self._statistics:
            self._statistics.close(members)
        if self._request.log and not self._cost_is_known:
            self._request.log.work = self._request.log.span = None

        notes = []
        if self.plan.warning:
            notes.append(self.plan.warning)
        if self._fallbacks:
            notes.append(
                f"KUW solved {self._fallbacks} of the samples, whose edges overlap in too many ways for BL"
            )
        return Outcome(
            members=members[:0] if self.gave_up else members,
            rounds=None if self.gave_up else self._rounds,
            inner_rounds=self._inner_rounds,
            restarts=self._failures,
            details={
                "p": self.plan.p,
                "d": self.plan.d,
                "r": sbl_rounds(edges.n, self.plan.p),
                "sampled": edges.dimension > self.plan.d and self.plan.worth_sampling(edges.n),
                "premise_held": self.plan.premise_held,
            },
            notes=tuple(notes),
            gave_up=self.gave_up,
        )
