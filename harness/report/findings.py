"""What the runs show. The page, the table files and the terminal all take their numbers from `Findings`."""

import warnings
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import pandas as pd

from harness.analysis.caveats import interval_notes
from harness.analysis.evidence import ALARMS
from harness.analysis.pivot import Pivot, make_pivot
from harness.analysis.plot_arguments import check_plot_name
from harness.analysis.results import Results, load_results
from harness.analysis.settings import has_other_versions
from harness.analysis.summary import recency, summary_table
from harness.analysis.text import count_text, number_text
from harness.analysis.verdicts import NOT_JUDGED, judge_claims
from harness.store.reading import Store
from harness.store.studies import DamagedStudyWarning
from mis_support.errors import InputError

MOST_ERROR_CHARACTERS = 200


class StudyTables(NamedTuple):
    """The pivoted tables of the stores' studies, each under the name of its files.

    Attributes:
        made: The tables, those of the latest study first.
        failed: For each table that could not be made, the reason.
    """

    made: dict[str, Pivot]
    failed: dict[str, str]

    @property
    def notes(self) -> list[str]:
        """A sentence about each table that could not be made."""
        return [f"table {name} is not written: {reason}" for name, reason in self.failed.items()]


@dataclass(frozen=True, eq=False)
class Findings:
    """The tables that a report is made of.

    Attributes:
        results: The runs.
        summary: A row for each setting, those of the latest command first.
        verdicts: The verdict on each claim in each setting, indexed by that setting and with its `name`.
        names: For each setting, its `method` and `instance`, and the two as one `name`.
        latest: The settings of the latest command.
    """

    results: Results
    summary: pd.DataFrame
    verdicts: pd.DataFrame
    names: pd.DataFrame
    latest: pd.Index

    @cached_property
    def caveats(self) -> pd.Series:
        """For each setting, a reason to distrust the interval of its depth. Most settings have ""."""
        return interval_notes(self.results)

    @cached_property
    def tables(self) -> StudyTables:
        """The studies' pivoted tables."""
        return _make_study_tables(self.results, self.caveats)


def find(results: Results, latest: Collection[str] = ()) -> Findings:
    """Summarise the runs, and judge every claim on them.

    Args:
        results: The runs, loaded with their rounds.
        latest: The ids of the runs of a command that has just ended. By default the store's dates decide.
    """
    recent = recency(results, latest)
    summary = summary_table(results, recent)
    verdicts = judge_claims(results).join(results.labels["name"])
    return Findings(results, summary, verdicts, results.labels, summary.index[recent[summary.index] == 0])


def find_in_stores(
    stores: Sequence[Store], run_ids: Collection[str] | None = None, latest: Collection[str] = ()
) -> Findings:
    """Load runs and find what they show, for a command that will print the alarms.

    A damaged study record is one of those alarms, so Python's warning about it is turned off here.
    """
    with warnings.catch_warnings(action="ignore", category=DamagedStudyWarning):
        return find(load_results(stores, run_ids), latest)


def _make_study_tables(results: Results, caveats: pd.Series) -> StudyTables:
    tables = StudyTables({}, {})
    caveat_of_run = results.rows["setting"].map(caveats).set_axis(results.rows["run_id"])
    taken = set()
    for record in results.records:
        for given_name, arguments in record.tables.items():
            name = given_name
            while name.lower() in taken:  # Some file systems ignore case.
                name = f"{record.name}.{name}"
            taken.add(name.lower())
            try:
                check_plot_name(name)
                tables.made[name] = make_pivot(results.of(record), arguments, caveat_of_run)
            except InputError as error:
                tables.failed[name] = str(error)
            except Exception as error:  # A stored table must never cost the store its reports.
                tables.failed[name] = f"{type(error).__name__}: {error}"
    return tables


def against_bound(claim: pd.Series) -> str:
    """Write a row of the verdicts as its measurement and its bound, as in `86 against ≤ 512`."""
    looks_equal = number_text(claim["measured"]) == number_text(claim["bound"])
    digits = 6 if looks_equal else 3
    measured = number_text(claim["measured"], digits)
    if pd.notna(claim["total"]):
        measured += f" ({claim['hits']:,.0f} of {claim['total']:,.0f})"
    return f"{measured} against {claim['relation']} {number_text(claim['bound'], digits)}"


def explain_repeats(results: Results, settings: pd.Index) -> str:
    """Say why these settings have fewer distinct runs than runs. The text is empty if they do not."""
    is_counted = results.rows["setting"].isin(settings) & (results.rows["status"] == "ok")
    verified = results.rows["run"][is_counted]
    if verified.is_unique:
        return ""
    has_several_threads = results.rows["threads"][is_counted].groupby(verified).nunique().max() > 1
    cause = "their thread count" if has_several_threads else "what they record"
    return (
        f"Runs that differ only in {cause} give the same result, so means count them once:"
        f" these {len(verified):,} runs are {count_text(verified.nunique(), 'distinct run')}."
    )


def alarms(findings: Findings, settings: pd.Index) -> list[str]:
    """List what a reader must know before trusting a number of these settings, the gravest first."""
    results = findings.results
    columns = ["setting", "run", "status", "error", "set_hash"]
    rows = results.rows.loc[results.rows["setting"].isin(settings), columns]
    verdicts = findings.verdicts[findings.verdicts.index.isin(settings)]
    texts = [*_describe_broken_claims(verdicts, findings.names), *_describe_failures(rows, findings.names)]

    with_other_versions = has_other_versions(results.settings)[settings].sum()
    if with_other_versions:
        texts.append(
            f"versions: {count_text(with_other_versions, 'setting')} ran with more than one version of"
            " the code. They are kept apart, and earlier code is marked @version."
        )
    repeated = rows[rows["run"].duplicated(keep=False)]
    disagreeing = (repeated.groupby("run")["set_hash"].nunique() > 1).sum()
    if disagreeing:
        texts.append(
            f"repeats: {count_text(disagreeing, 'seed')} gave different sets when repeated."
            " One run of each is counted."
        )
    # A claim that cannot be judged concerns its whole study, whichever setting its row is filed under.
    not_judged = findings.verdicts[findings.verdicts["note"].astype(str).str.startswith(NOT_JUDGED)]
    texts += [f"claim {name} {note}" for name, note in not_judged[["claim", "note"]].to_numpy()]
    return [*texts, *results.problems]


def _describe_broken_claims(verdicts: pd.DataFrame, names: pd.DataFrame) -> list[str]:
    """Write a sentence for each claim that is violated or suspect, about the setting where it fares worst."""
    texts = []
    for verdict in ALARMS:
        worst_first = verdicts[verdicts["verdict"] == verdict].sort_values("slack", kind="stable")
        for _, rows in worst_first.groupby(["study", "claim"], sort=False):
            worst, name = rows.iloc[0], names["name"][rows.index[0]]
            text = f"{verdict}: {worst['claim']} ({worst['statement']}), for {name}: {against_bound(worst)}."
            others = rows.index.nunique() - 1
            if others:
                text += f" So too in {count_text(others, 'other setting')}."
            texts.append(text)
    return texts


def _describe_failures(rows: pd.DataFrame, names: pd.DataFrame) -> list[str]:
    """Write a sentence for each way in which runs ended without a verified set."""
    texts = []
    for status, failed in rows[~rows["status"].isin(["ok", "skipped"])].groupby("status"):
        first = failed.iloc[0]
        example = names["name"][first["setting"]]
        if pd.notna(first["error"]):
            example += f": {first['error'].strip()[:MOST_ERROR_CHARACTERS]}".rstrip(".")
        texts.append(
            f"{status}: {count_text(len(failed), 'run')}, such as {example}."
            " The means leave such runs out, which can bias them downward."
        )
    return texts
