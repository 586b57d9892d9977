"""What an algorithm is given, what it gives back, and what it declares about itself.

A module under `algorithms/solvers` that defines `ALGORITHM = Algorithm(...)` can be called by its name.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from algorithms.instances.graphs import Instance
from algorithms.live.power import Power
from algorithms.primitives.checks import ParameterError, check_integer
from algorithms.primitives.jit import Array
from algorithms.primitives.random import Stream, stream_key
from algorithms.recording.log import Log
from mis_support.column_types import PANDAS_TYPES
from mis_support.released_columns import RELEASED_ROUND_COLUMNS


@dataclass(frozen=True)
class Request:
    """What an algorithm is given for one run.

    Attributes:
        instance: The graph or hypergraph to solve.
        key: The number from which all the run's random choices are derived.
        seed: A seed for code that has a random generator of its own. In trial 0 it is the user's seed, and
            in later trials it is 32 bits of the key.
        log: Where to record per-round statistics. It is None if none are wanted, as in a timed run.
        levels: Each vertex's level of priority, of which the lowest goes first. It is only set for an
            algorithm that declares `takes_priority`, and only if the caller gave priorities.
        power: It is only set for an algorithm that declares `searches_power`, and only if the caller gave a
            `distance`. It then stands in for the edges, and `instance` has only the vertices.
    """

    instance: Instance
    key: int
    seed: int
    log: Log | None = None
    levels: Array | None = None
    power: Power | None = None

    @property
    def decided_in(self) -> Array | None:
        """The array in which to note the round that decides each vertex, or None if there is no log."""
        return self.log.decided_in if self.log else None

    @staticmethod
    def of(instance: Instance, seed: int, trial: int = 0) -> "Request":
        """Make the request for one trial with the user's seed."""
        seed = check_integer("seed", seed, 0)
        trial = check_integer("trial", trial, 0)
        key = stream_key(seed, Stream.SOLVER, trial)
        return Request(instance, key, seed if trial == 0 else key % 2**32)


# Users' solvers that were modelled on a release import the request under this name.
Job = Request


@dataclass
class Outcome:
    """An algorithm's answer. A count that does not apply to the algorithm stays None.

    Attributes:
        members: The ids of the set's vertices, in ascending order.
        rounds: The number of rounds.
        inner_rounds: If the algorithm calls other algorithms, the sum of their rounds.
        restarts: How often the algorithm discarded work and tried again.
        seconds: The time, if the algorithm measures its own. Otherwise `solve` measures it.
        details: Further values that describe the whole run. See `Algorithm.run_columns`.
        notes: Sentences that the user should read, such as warnings.
        gave_up: The reason why there is no answer, if there is none.
    """

    members: Array
    rounds: int | None = None
    inner_rounds: int | None = None
    restarts: int | None = None
    seconds: float | None = None
    details: dict[str, float | bool] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    gave_up: str | None = None


@dataclass(frozen=True)
class NoParameters:
    """The parameters of an algorithm that has nothing to set."""


def as_given(instance: Instance) -> Instance:
    """Accept any instance in the form that it has."""
    return instance


def never(_parameters: Any) -> bool:
    """Answer no, whatever the parameters are."""
    return False


@dataclass(frozen=True)
class Algorithm:
    """An algorithm, with all that `solve` and the harness need to know about it.

    Attributes:
        run: Takes a `Request` and the parameters, and returns an `Outcome`.
        parameters: A dataclass with a default for each parameter. Its `__post_init__` raises
            `ParameterError` for a bad value.
        prepare: Is called with the instance before the clock starts. It converts the instance, which keeps
            the converted form, or it raises `UnsuitableInstance`.
        replays: Whether the statistics come from a second, untimed run with the same random choices.
            If not, the algorithm runs only once, and is given the log in that run.
        warm_up: Is called with the parameters before the instance is built, so that compiling can start.
        run_columns: The type (bool, int, float or str) of each value in `Outcome.details`. A store keeps
            the detail `p` of the algorithm `mine` in the column `mine_p` of its table of runs.
        round_columns: The type (bool, int or float) of each column that the algorithm passes to
            `Log.close_attempt`. A store keeps it under the same name in its table of rounds.
        is_deterministic: Takes the parameters, and says whether the answer is the same for every seed.
            Equal results of such runs are reported as exact, without a confidence interval.
        takes_priority: Whether the algorithm obeys `Request.levels`, and so accepts `priority`.
        searches_power: Takes the parameters, and says whether the algorithm can work from `Request.power`.
            If it cannot, `distance` builds the power of the graph for it.

    A detail or round column that is not declared is stored too, with every number as a float. But a study
    can only name the declared ones, because its plots and claims are checked before anything runs.
    """

    run: Callable[[Request, Any], Outcome]
    parameters: Any = NoParameters
    prepare: Callable[[Instance], object] = as_given
    replays: bool = True
    warm_up: Callable[[Any], None] | None = None
    run_columns: Mapping[str, type] = field(default_factory=dict, hash=False)
    round_columns: Mapping[str, type] = field(default_factory=dict, hash=False)
    is_deterministic: Callable[[Any], bool] = never
    takes_priority: bool = False
    searches_power: Callable[[Any], bool] = never

    def __post_init__(self) -> None:
        for name, kind in self.run_columns.items():
            if kind not in PANDAS_TYPES:
                raise ParameterError(f"run_columns[{name!r}]", kind, "bool, int, float or str")
        for name, kind in self.round_columns.items():
            key = f"round_columns[{name!r}]"
            if kind not in (bool, int, float):
                raise ParameterError(key, kind, "bool, int or float")
            released_type = RELEASED_ROUND_COLUMNS.get(name)
            if released_type not in (None, PANDAS_TYPES[kind]):
                raise ParameterError(key, kind, f"another name, since every store has it as {released_type}")

    def configure(self, /, **values: Any) -> Any:
        """Check the given parameters, and return them with the defaults of the others.

        If the algorithm has a parameter `params`, that collects the keys which it does not know itself.

        Raises:
            ParameterError: The algorithm has no such parameter, or does not allow its value.
        """
        known = [item.name for item in fields(self.parameters)]
        own_keys = [key for key in values if key not in known]
        if own_keys and "params" in known and isinstance(values.get("params", {}), Mapping):
            own = {key: values.pop(key) for key in own_keys}
            values["params"] = {**values.get("params", {}), **own}
        allowed = f"one of the keys {', '.join(known)}" if known else "no keys; this algorithm has none"
        for key, value in values.items():
            if key not in known:
                raise ParameterError(key, value, allowed)
        return self.parameters(**values)

    def round_column_types(self) -> dict[str, str]:
        """Give the pandas type of each declared round column."""
        return {name: PANDAS_TYPES[kind] for name, kind in self.round_columns.items()}
