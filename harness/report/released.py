"""Keeps the tables that programs for release 0.1.0 read, where today's report has them under other names."""

import pandas as pd

from harness.analysis.estimates import means
from harness.analysis.labels import label_by_keys
from harness.analysis.results import Results
from harness.analysis.text import number_text
from harness.analysis.verdicts import describe_unfinished


def summary(results: Results, most: int) -> pd.DataFrame:
    """Write the first settings with their runs and means as text. `load_summary` has the numbers."""
    settings, runs = results.settings, results.select_verified()
    labels = label_by_keys(settings, complete=True)
    counts = runs["setting"].value_counts().reindex(settings.index, fill_value=0)
    columns = {
        "algorithm": labels["method"],
        "instance": labels["instance"],
        "n": settings["n"].map(number_text),
        "m": settings["m"].map(number_text),
        "verified runs": counts.map("{:,}".format),
        "other runs": describe_unfinished(results.runs),
        "rounds": _write_means(runs, "rounds"),
        "inner rounds": _write_means(runs, "inner_rounds"),
        "set size": _write_means(runs, "mis_size"),
    }
    table = pd.DataFrame(columns, index=settings.index[:most])
    return table.dropna(axis="columns", how="all").fillna("–")


def _write_means(runs: pd.DataFrame, column: str) -> pd.Series:
    """Write each setting's mean with its margin, as in `12.3 ± 0.4`."""
    table = means(runs, ["setting"], column)
    texts = []
    for mean, high in zip(table["measured"], table["high"], strict=True):
        margin = f" ± {number_text(high - mean, 2)}" if high > mean else ""
        texts.append(number_text(mean) + margin)
    return pd.Series(texts, table.index, dtype=str)
