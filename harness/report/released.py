"""Keeps the tables that programs for release 0.1.0 read, where today's report has them under other names."""

import pandas as pd

from harness.analysis.estimates import means
from harness.analysis.labels import label_by_keys
from harness.analysis.results import Results
from harness.analysis.text import number_text
from harness.analysis.verdicts import unfinished

_QUANTITIES = {
    "sampling rounds": "sampling rounds, against x = r",
    "live vertices": "live vertices, after x rounds",
}


def with_released_columns(figure: str, table: pd.DataFrame, results: Results) -> pd.DataFrame:
    """A built-in figure's numbers, with the columns that its CSV file has always had."""
    columns: dict[str, object] = {}
    match figure:
        case "bl_rounds_by_boost" | "bl_rounds_by_dimension":
            columns[figure.rpartition("_")[2]] = table.iloc[:, 0].array
        case "work" | "sbl_depth" | "sbl_event_a" | "sbl_event_b" | "sbl_event_c":
            columns["dimension"] = results.settings["dimension"].reindex(table.index).array
            columns |= {"bound": None} if figure == "sbl_event_c" else {}
        case "sbl_sampling":
            return table.replace({"quantity": _QUANTITIES})
    return table.assign(**{name: values for name, values in columns.items() if name not in table})  # type: ignore[arg-type]


def summary(results: Results, most: int) -> pd.DataFrame:
    """Write the first settings with their runs and means as text. `load_summary` has the numbers."""
    settings, runs = results.settings, results.finished()
    labels = label_by_keys(settings, complete=True)
    counts = runs["setting"].value_counts().reindex(settings.index, fill_value=0)
    columns = {
        "algorithm": labels["method"],
        "instance": labels["instance"],
        "n": settings["n"].map(number_text),
        "m": settings["m"].map(number_text),
        "verified runs": counts.map("{:,}".format),
        "other runs": unfinished(results.runs),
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
