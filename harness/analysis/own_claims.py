"""The claims of a study file: how an entry of `claims:` is read and checked, and how it is measured."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from harness.analysis.by_round import sum_by_round
from harness.analysis.claim_estimates import find_infinities, find_worst, measure_excess
from harness.analysis.expressions import Expression, check_expression
from harness.analysis.quantities import average_by_run, measure_quantity
from harness.analysis.results import Results
from harness.analysis.selection import check_where, select_rows
from harness.store import iter_rounds
from harness.store.reading import column_types
from harness.store.studies import StudyRecord
from harness.theory import Claim, Kind
from mis_support.errors import InputError, suggest_names

_RELATIONS = {"at_most": "≤", "at_least": "≥"}
_EXPRESSION_KEYS = ("of", "out_of", *_RELATIONS)
KEYS = (*_EXPRESSION_KEYS, "every", "where")


@dataclass(frozen=True)
class _Entry:
    """An entry of `claims:`. `bounds` has an expression for "≤", for "≥", or for both."""

    of: Expression
    out_of: Expression | None
    bounds: dict[str, Expression]
    every: bool
    where: Any

    @property
    def kind(self) -> Kind:
        if self.out_of is not None:
            return Kind.SHARE
        return Kind.ALWAYS if self.every else Kind.MEAN

    def list_columns(self, relation: str) -> list[str]:
        """List the columns that the claim with this relation reads."""
        names = [*self.of.names, *self.bounds[relation].names]
        if self.out_of is not None:
            names += self.out_of.names
        return list(dict.fromkeys(names))


class OwnClaim(NamedTuple):
    """One bound of an entry, with what was measured for it.

    Attributes:
        claim: The bound as a claim. Its `measure` is not used.
        runs: What `claim_estimates.estimate_claim` needs. Each run also counts its `undefined` and `infinite`
            values. A run whose values are all undefined has a row too.
        by_round: The sums from which a share is judged round by round. It is empty for other claims.
        columns: The columns that it reads.
    """

    claim: Claim
    runs: pd.DataFrame
    by_round: pd.DataFrame
    columns: list[str]


# Reading and checking


def check_claim(
    spec: object,
    known_names: Collection[str],
    axes: Mapping[str, Collection[str]] | None = None,
    types: Mapping[str, str] | None = None,
) -> None:
    """Check an entry of `claims:`. This needs no runs, so a study is checked before it starts.

    Args:
        spec: The entry as the user wrote it.
        known_names: The config keys of the study's jobs.
        axes: The names of each axis's entries.
        types: The pandas types of the columns that the study's algorithms declare.

    Raises:
        InputError: If the entry is wrong. The message begins with the key at fault.

    >>> check_claim({"of": "rounds", "at_most": "3 * log2(n)", "where": {"algo": "luby"}}, [])
    """
    entry = _read_entry(spec)
    assert isinstance(spec, Mapping)
    for key in _EXPRESSION_KEYS:
        if key in spec:
            try:
                check_expression(spec[key], known_names, types)
            except InputError as error:
                raise InputError(f"{key}: {error}") from None
    check_where(entry.where, [*known_names, *(axes or {}), *(types or {})], axes)


def _read_entry(spec: object) -> _Entry:
    if not isinstance(spec, Mapping):
        raise InputError("a claim is a mapping, such as {of: rounds, at_most: 4 * log2(n)}")
    for key, value in spec.items():
        if key not in KEYS:
            message = f"{key!r} is not a key of a claim: {suggest_names(key, KEYS)}"
            if value is None:
                # YAML ends a value at a comma, so the rest of `max(1, 2)` arrives as a key without a value.
                message += "; put an expression that has a comma in quotes"
            raise InputError(message)
    if "of" not in spec or not spec.keys() & _RELATIONS.keys():
        raise InputError("a claim needs `of`, and `at_most` or `at_least`")

    every = spec.get("every", False)
    if not isinstance(every, bool):
        raise InputError(f"every: {every!r:.80} is not true or false")
    if every and "out_of" in spec:
        raise InputError("out_of pools all runs, so it cannot go with every: write `of: A / B` instead")

    expressions = {key: _read_expression(key, spec[key]) for key in _EXPRESSION_KEYS if key in spec}
    if not expressions["of"].names:
        raise InputError(f"of: {expressions['of'].text!r} names no column")
    bounds = {relation: expressions[key] for key, relation in _RELATIONS.items() if key in spec}
    return _Entry(expressions["of"], expressions.get("out_of"), bounds, every, spec.get("where"))


def _read_expression(key: str, text: Any) -> Expression:
    try:
        return Expression(text)
    except InputError as error:
        raise InputError(f"{key}: {error}") from None


# Measuring


def measure_own_claim(
    name: str, record: StudyRecord, results: Results
) -> tuple[pd.DataFrame, list[OwnClaim]]:
    """Measure the claim of this name in a stored study.

    Returns:
        Those of `results.rows` that it is about, and a measured claim for each of its bounds. A claim on time
        is given once for each thread count.

    Raises:
        InputError: If the claim cannot be evaluated on these results.
    """
    entry = _read_entry(record.claims[name])
    rows = _select(entry.where, record, results).join(results.runs[["cluster", "exact"]], on="run")
    if rows.empty:
        return rows, []

    measured: list[OwnClaim] = []
    for relation in entry.bounds:
        is_about_time = not {"seconds", "threads"}.isdisjoint(entry.list_columns(relation))
        if is_about_time and rows["threads"].nunique() > 1:
            for threads, part in rows.groupby("threads"):
                measured.append(_measure(name, entry, relation, results, part, f", with threads={threads!s}"))
        else:
            measured.append(_measure(name, entry, relation, results, rows, ""))
    return rows, measured


def _select(where: Any, record: StudyRecord, results: Results) -> pd.DataFrame:
    """Select the study's rows that `where` asks for."""
    # Another study of the store may have an axis of the same name.
    results = replace(results, records=[record])
    is_selected = results.rows["run_id"].isin(record.run_ids)
    is_whole_study = is_selected.sum() == len(record.run_ids)
    for name, values in check_where(where, results.known_names()).items():
        has_a_value = pd.Series(False, results.rows.index)
        for value in values:
            # The command line may have left out some of the values. The claim is then about the others.
            with suppress(InputError):
                has_a_value |= select_rows(results, {name: value})
        is_selected &= has_a_value
    if is_whole_study and not is_selected.any():
        raise InputError(f"where: no run of the study has {where}")
    return results.rows[is_selected]


def _measure(
    name: str, entry: _Entry, relation: str, results: Results, rows: pd.DataFrame, remark: str
) -> OwnClaim:
    columns, known = entry.list_columns(relation), results.known_names()
    round_columns = [column for column in columns if column not in known]
    statement = _write_statement(entry, relation, "round" if round_columns else "run") + remark
    claim = Claim(None, name, statement, relation, entry.kind, measure=dict, needs="", lemma=name)

    # A run that gave up stopped short, so it can only show that a count is too high.
    statuses = ["ok", "gave_up"] if entry.every and relation == "≤" else ["ok"]
    rows = rows[rows["status"].isin(statuses)]
    # Repeats on other thread counts are one run. We prefer one with statistics, which has more columns.
    rows = rows.sort_values("stats", ascending=False, kind="stable").drop_duplicates("run")
    facts = rows[["run_id", "run", "setting", "n", "m"]]
    facts = facts.assign(**{column: results.column(column)[rows.index] for column in known & set(columns)})
    if "seconds" in columns:
        rows = rows.assign(exact=False)

    stored_types = column_types(*results.stores)
    types = stored_types["rounds"] | stored_types["runs"]
    stored_round_columns = [column for column in round_columns if column in stored_types["rounds"]]
    by_run, by_round = [], []
    for table in _read_tables(facts, stored_round_columns, results):
        values = _evaluate(entry, relation, table, types)
        by_run.append(_reduce_to_runs(claim, values))
        if entry.out_of is not None and stored_round_columns:
            counted = values[values["total"] > 0]
            by_round.append(
                sum_by_round(table.loc[counted.index], counted[["hits", "total", "draws", "bound"]])
            )

    runs = rows.set_index("run")[["setting", "cluster", "exact"]].join(pd.concat(by_run), how="inner")
    return OwnClaim(claim, runs, pd.concat(by_round) if by_round else pd.DataFrame(), columns)


def _write_statement(entry: _Entry, relation: str, unit: str) -> str:
    if entry.out_of is not None:
        subject = f"{entry.of.text} as a share of {entry.out_of.text}"
    elif entry.every:
        subject = f"{entry.of.text} in every {unit}"
    else:
        subject = f"mean {entry.of.text}"
    return f"{subject} {relation} {entry.bounds[relation].text}"


def _read_tables(facts: pd.DataFrame, round_columns: list[str], results: Results) -> Iterator[pd.DataFrame]:
    """Yield one or more tables of whole runs, with a row for each run or, if need be, for each round."""
    if not round_columns:
        yield facts.reset_index(drop=True)
        return
    yield facts[:0].assign(round=0)
    for batch in iter_rounds(
        *results.stores, columns=list(dict.fromkeys([*round_columns, "round", "phase"]))
    ):
        yield batch[batch["phase"] != "cleanup"].merge(facts, on="run_id")


def _evaluate(entry: _Entry, relation: str, table: pd.DataFrame, types: Mapping[str, str]) -> pd.DataFrame:
    """Compute `value` and `bound` in the rows that have every column. Undefined values become NaN."""
    bound = entry.bounds[relation]
    has_inputs = entry.of.has_inputs(table) & bound.has_inputs(table)
    if entry.out_of is not None:
        has_inputs &= entry.out_of.has_inputs(table)
    table = table[has_inputs]

    values, bounds = measure_quantity(table, entry.of, types), measure_quantity(table, bound, types)
    values = values.assign(run=table["run"], bound=bounds["value"], fixed=values["fixed"] & bounds["fixed"])
    # A bound that is measured varies from run to run too.
    values["step"] = np.maximum(values["step"], bounds["step"].mask(bounds["fixed"], 0))
    excess = measure_excess(values, relation)
    values = values.assign(undefined=excess.isna(), infinite=np.isinf(excess))
    if entry.out_of is not None:
        values = _count_hits(values, entry.out_of.evaluate(table))
    return values.assign(value=values["value"].mask(values["undefined"]))


def _count_hits(values: pd.DataFrame, total: pd.Series) -> pd.DataFrame:
    undefined = values["undefined"] | total.isna()
    is_a_share = values["value"].between(0, total) & np.isfinite(total) & ~values["infinite"]
    if not (is_a_share | undefined).all():
        raise InputError("out_of: `of` must lie between 0 and `out_of`, and the bound must be finite")
    hits, total = values["value"].mask(undefined, 0), total.mask(undefined, 0)
    return values.assign(undefined=undefined, hits=hits, total=total, draws=(total > 0).astype(float))


def _reduce_to_runs(claim: Claim, values: pd.DataFrame) -> pd.DataFrame:
    """Reduce each run's rows to one: their sums for a share, their worst for `every`, or else their mean."""
    counts = values.groupby("run")[["undefined", "infinite"]].sum()
    values = values[~values["undefined"]]
    if claim.kind is Kind.SHARE:
        values = values.assign(expected=values["bound"] * values["total"])
        sums = values.groupby("run")[["hits", "total", "draws", "expected"]].sum()
        return counts.join(sums.assign(bound=sums.pop("expected") / sums["total"]))
    if claim.kind is Kind.ALWAYS:
        return counts.join(find_worst(values, "run", claim.relation)[["value", "bound"]])

    finite = values[["value", "bound"]].where(np.isfinite(values[["value", "bound"]]))
    averages = average_by_run(values.assign(value=finite["value"].fillna(0)), values["run"])
    averages["bound"] = finite["bound"].groupby(values["run"]).mean()
    averages.update(find_infinities(values, "run", claim.relation))
    return counts.join(averages)
