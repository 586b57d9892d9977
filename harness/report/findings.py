"""What a study's runs show, as the page and the terminal both give it: summary, claims and alarms."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Any

import pandas as pd

from harness.analysis.evidence import ALARMS
from harness.analysis.results import Results
from harness.analysis.settings import has_other_versions
from harness.analysis.summary import recency, summary_table
from harness.analysis.text import counted, number_text
from harness.analysis.verdicts import claims_table
from harness.report.sharing import on_two_cores


@dataclass(frozen=True)
class Findings:
    """A study's tables, each indexed by setting.

    Attributes:
        names: The `method` and `instance` in the fewest words, and the two as one `name`.
        latest: The settings of the latest command.
    """

    results: Results
    summary: pd.DataFrame
    claims: pd.DataFrame
    names: pd.DataFrame
    latest: pd.Index


def find(
    results: Results,
    latest: Collection[str] = (),
    meanwhile: Callable[[], object] | None = None,
    for_alarms: bool = False,
) -> Findings:
    """The study's findings; `latest` are the runs of a command that has just ended.

    `meanwhile` is called while another core judges the claims. `for_alarms` is that of `claims_table`.
    """
    tasks: list[Callable[[], Any]] = [*filter(None, [meanwhile]), lambda: claims_table(results)]
    claims = on_two_cores(tasks)[-1]
    recent = recency(results, latest)
    summary, names = summary_table(results, recent), results.labels
    return Findings(results, summary, claims, names, summary.index[recent[summary.index] == 0])


def against_bound(claim: pd.Series) -> str:
    """A row of the claims in words, as in `86 against ≤ 512`."""
    is_count = pd.notna(claim["total"])
    counts = f" ({claim['hits']:,.0f} of {claim['total']:,.0f})" * is_count
    digits = 3 if number_text(claim["measured"]) != number_text(claim["bound"]) else 6
    measured, bound = (number_text(claim[name], digits) for name in ("measured", "bound"))
    return f"{measured}{counts} against {claim['relation']} {bound}"


def alarms(findings: Findings, settings: pd.Index) -> list[str]:
    """What a reader must know before trusting a number of these settings, the gravest first."""
    names, texts = findings.names["name"], []
    claims = findings.claims[findings.claims.index.isin(settings)]
    for verdict in ALARMS:
        rows = claims[claims["verdict"] == verdict].sort_values("slack", kind="stable")
        for _, same in rows.groupby(["study", "claim"], sort=False):
            worst, others = same.iloc[0], f" So too in {counted(len(same) - 1, 'other setting')}."
            where = f"{worst['claim']} ({worst['statement']}), for {names[same.index[0]]}"
            texts.append(f"{verdict}: {where}: {against_bound(worst)}.{others * (len(same) > 1)}")

    rows = findings.results.rows
    rows = rows.loc[rows["setting"].isin(settings), ["setting", "run", "status", "error", "set_hash"]]
    for status, failed in rows[~rows["status"].isin(["ok", "skipped"])].groupby("status"):
        first = failed.iloc[0]
        reason = f": {first['error'].strip()[:200]}".rstrip(".") if pd.notna(first["error"]) else ""
        texts.append(
            f"{status}: {counted(len(failed), 'run')}, such as {names[first['setting']]}{reason}."
            " The means leave such runs out, which can bias them downward."
        )
    if count := has_other_versions(findings.results.settings)[settings].sum():
        texts.append(
            f"versions: {counted(count, 'setting')} ran with more than one version of the code. They are"
            " kept apart, and earlier code is marked @version."
        )
    repeated = rows[rows["run"].duplicated(keep=False)]
    if count := (repeated.groupby("run")["set_hash"].nunique() > 1).sum():
        texts.append(
            f"repeats: {counted(count, 'seed')} gave different sets when repeated; one run each is counted."
        )
    return texts
