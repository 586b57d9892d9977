"""The claims of users' study files, as the runs' values and bounds."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from harness.analysis.expressions import Expression
from harness.analysis.results import Results
from harness.store import iter_rounds, round_columns
from harness.theory import Claim, Kind

_RELATIONS = {"at_most": "≤", "at_least": "≥"}
_GIVEN = ("n", "m", "threads", "algo.", "graph.")  # set by the config, where the rest is measured


def own_claims(
    name: str, spec: Mapping[str, Any], results: Results, rows: pd.DataFrame
) -> Iterator[tuple[Claim, pd.DataFrame]]:
    """A checked entry of `claims:` as a claim for each bound, with those of the stored rows that it is about.

    Repeats on other thread counts are one run, but to a claim on time, which is judged for each count.
    """
    of, every = Expression(spec["of"]), spec.get("every", False)
    for key in (key for key in _RELATIONS if key in spec):
        bound = Expression(spec[key])
        names = [*of.names, *bound.names]
        known = results.known_names()
        by_round = [column for column in names if column not in known]
        subject = f"{of.text} in every {'round' if by_round else 'run'}" if every else f"mean {of.text}"
        statement = f"{subject} {_RELATIONS[key]} {bound.text}"
        # A run that gave up stopped short, so it can only show that a count is too high.
        ended = rows["status"].isin(["ok", "gave_up"] if every and key == "at_most" else ["ok"])
        usable = rows.assign(**{column: results.column(column) for column in names if column in known})
        usable = usable[ended].reset_index(drop=True)
        values = pd.concat(
            _by_run(part, of, bound, key if every else None)
            for part in _tables(usable, names, by_round, results.stores)
        )
        valued = usable[["setting", "cluster", "exact", "threads", "run"]].join(values, how="inner")
        split = {"seconds", "threads"} & set(names) and rows["threads"].nunique() > 1
        for threads, part in valued.groupby("threads") if split else [(None, valued)]:
            text = f"{statement}, with threads={threads!s}" if split else statement
            kind = Kind.ALWAYS if every else Kind.MEAN
            exact = part["exact"] | all(map(_is_given, names))
            yield (
                Claim(None, name, text, _RELATIONS[key], kind, dict, ""),
                part.assign(exact=exact).drop_duplicates("run"),
            )


def _is_given(name: str) -> bool:
    return name in _GIVEN or name.startswith(_GIVEN[-2:])


def _tables(
    runs: pd.DataFrame, names: list[str], by_round: list[str], stores: Sequence[Any]
) -> Iterator[pd.DataFrame]:
    """The named columns, indexed by run: a row for each run, or for each round if some are a round's."""
    facts = runs[[name for name in dict.fromkeys(names) if name in runs]]
    stored = [name for name in round_columns(*stores) if name in by_round] if by_round else []
    yield facts[:0] if stored else facts
    for batch in iter_rounds(*stores, columns=[*stored, "phase"]) if stored else ():
        batch = batch.set_axis(pd.Index(runs["run_id"]).get_indexer(pd.Index(batch["run_id"])))
        yield batch.loc[(batch.index >= 0) & (batch["phase"] != "cleanup").to_numpy(), stored].join(facts)


def _by_run(table: pd.DataFrame, of: Expression, bound: Expression, worst_for: str | None) -> pd.DataFrame:
    """Each run's `value` and `bound`: of its worst row, or else its rows' means, with their `step`."""
    runs, table = table.index, table.reset_index(drop=True)
    values = pd.DataFrame({"value": of.evaluate(table), "bound": bound.evaluate(table), "run": runs})
    excess = values["value"] - values["bound"]
    if worst_for:
        worst_first = values.loc[
            excess.dropna().sort_values(ascending=worst_for == "at_least", kind="stable").index
        ]
        return worst_first.drop_duplicates("run").set_index("run")
    step = pd.Series(0.0, table.index)
    for name in (name for name in table.columns if not _is_given(name)):
        counts = pd.to_numeric(table[name], errors="coerce").astype(float)
        more = table.assign(**{name: counts + 1})
        change = (of.evaluate(more) - bound.evaluate(more) - excess).abs()
        step = step.clip(lower=change.where((counts % 1 == 0) & np.isfinite(change), 0))
    step = step.where(step > 0, (values["value"] % 1 == 0).astype(float))
    return values.assign(step=step).loc[excess.abs() < np.inf].groupby("run").mean()
