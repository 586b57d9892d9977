"""Runs a user's own algorithm: either a whole one (`target`), or just the rule of its rounds (`rule`)."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numba
import numpy as np

from algorithms.instances.graphs import Instance
from algorithms.primitives.checks import ParameterError, check_integer
from algorithms.primitives.parallel import using_numba_threads
from algorithms.recording.log import Log
from algorithms.solvers.contract import Algorithm, Outcome, Request
from algorithms.solvers.custom.functions import Function, load_function, read_answer
from algorithms.solvers.custom.rounds import run_rule


@dataclass(frozen=True)
class Parameters:
    """The keys of a custom algorithm. Set either `target` or `rule` to a function or to its dotted name.

    Attributes:
        target: It is called as `target(instance, seed, **params)`. It returns vertex ids, or an object
            with `members` and perhaps `rounds`, `inner_rounds` and `restarts`.
        rule: It is called as `rule(live, **params)` with a `Round`, and returns the vertices that join.
        params: The function's own keyword arguments.
        max_idle_rounds: For how many rounds in a row a rule may pick nothing before the run is stopped.
    """

    target: str | Function | None = None
    rule: str | Function | None = None
    params: Mapping[str, Any] = field(default_factory=dict)
    max_idle_rounds: int = 1000

    def __post_init__(self) -> None:
        if (self.target is None) == (self.rule is None):
            allowed = "either target=my_module.my_mis or rule=my_module.my_rule"
            raise ParameterError("target", self.target, allowed)
        if not isinstance(self.params, Mapping):
            raise ParameterError("params", self.params, "a mapping of the function's own keywords")
        check_integer("max_idle_rounds", self.max_idle_rounds, 0)
        self.function()  # A function that cannot be loaded must fail now, before any run.

    def function(self) -> Function:
        """Load the user's function, with its own keywords bound."""
        if self.rule is None:
            return load_function("target", self.target, ("instance", "seed"), self.params)
        return load_function("rule", self.rule, ("live",), self.params)


def custom(request: Request, parameters: Parameters) -> Outcome:
    """Run the user's rule or whole algorithm."""
    function = parameters.function()
    with using_numba_threads():
        if parameters.rule is not None:
            return run_rule(request, function, parameters.max_idle_rounds)
        returned = function(request.instance, request.seed)
    answer = read_answer(returned, request.instance.n, "the target")
    if request.log:
        _adopt_statistics(request.log, returned)
    return Outcome(np.flatnonzero(answer.in_set), answer.rounds, answer.inner_rounds, answer.restarts)


def _adopt_statistics(log: Log, returned: Any) -> None:
    """If the target returned a `Result` of `solve`, take over its cost and its per-round statistics."""
    is_result = all(hasattr(returned, name) for name in ("table", "instance", "work", "span"))
    if not is_result:
        return
    log.work, log.span = returned.work, returned.span
    if returned.table and returned.instance is log.instance:
        log.attempts.append(returned.table)


def _start_numba_threads(_: Instance) -> None:
    """Start Numba's pool of threads before the clock starts. It would add some 20 ms to the first run."""
    numba.get_num_threads()


ALGORITHM = Algorithm(custom, Parameters, _start_numba_threads, replays=False)
