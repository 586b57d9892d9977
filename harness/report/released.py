"""What scripts written for release 0.1.0 read, and today's report has under other names."""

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


def _mean_texts(runs: pd.DataFrame, column: str) -> pd.Series:
    table = means(runs, ["setting"], column)
    margins = (table["high"] - table["measured"]).map(lambda half: f" ± {number_text(half, 2)}" * (half > 0))
    return table["measured"].map(number_text).astype(str) + margins.astype(str)


def summary(results: Results, most: int) -> pd.DataFrame:
    """The first settings, with their runs and means as text. `load_summary` has the numbers."""
    settings, runs, names = (
        results.settings,
        results.finished(),
        label_by_keys(results.settings, complete=True),
    )
    counts = runs["setting"].value_counts().reindex(settings.index, fill_value=0)
    measures = {"rounds": "rounds", "inner rounds": "inner_rounds", "set size": "mis_size"}
    columns = {
        "algorithm": names["method"],
        "instance": names["instance"],
        **{size: settings[size].map(number_text) for size in "nm"},
        "verified runs": counts.map("{:,}".format),
        "other runs": unfinished(results.runs),
        **{title: _mean_texts(runs, column) for title, column in measures.items()},
    }
    return pd.DataFrame(columns, index=settings.index[:most]).dropna(axis="columns", how="all").fillna("–")
