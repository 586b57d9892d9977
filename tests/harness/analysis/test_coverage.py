"""How often the 95% intervals cover the truth, in studies drawn from a large sample of real runs.

`python -m tests.harness.analysis.test_coverage` prints the table of docs/statistics.md.
"""

from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import generators
from algorithms import solve
from harness.analysis.estimates import frequencies, means, shares

INSTANCES, TRIALS, STUDIES, SEEDS = 1000, 3, 2000, (3, 5, 10, 40)
SETTINGS = {
    "luby": ("luby", {}, "erdos_renyi", {"n": 256}),
    "priority": ("luby_priority", {}, "erdos_renyi", {"n": 512}),
    "cliques": ("luby", {}, "cliques", {"n": 64, "clique_size": 8}),
    "kuw": ("kuw", {}, "hyper_random", {"n": 128}),
    "restarts": ("sbl", {"p": 0.25, "d": 3}, "hyper_random", {"n": 256}),
    "events": (
        "sbl",
        {"p": 0.25, "d": 5, "on_failure": "continue", "bl_max_rounds": 40},
        "hyper_random",
        {"n": 256},
    ),
}


@cache
def reference(setting):
    algorithm, keys, family, sizes = SETTINGS[setting]
    results = []
    for seed in range(INSTANCES):
        instance = getattr(generators, family)(**sizes, **({} if family == "cliques" else {"seed": seed}))
        results += [
            solve(instance, algorithm, seed=seed, trial=trial, stats=True, threads=1, **keys)
            for trial in range(TRIALS)
        ]
    return results


def value(name):
    return lambda result: {"value": len(result.members) if name == "size" else getattr(result, name)}


def left(number):
    def measure(result):
        edges = result.table["edges"]
        return {"value": edges[result.table["round"] == number].sum(), "step": edges[edges > 0].min()}

    return measure


def share(hits, total, first=1):
    def measure(result):
        rows = (result.table["round"] >= first) & (result.table[total] > 0)
        return {
            "hits": result.table[hits][rows].sum(),
            "total": result.table[total][rows].sum(),
            "draws": rows.sum(),
        }

    return measure


def event(name):
    def measure(result):
        seen = result.table[name][~np.isnan(result.table[name])]
        return {"hits": seen.sum(), "total": len(seen), "draws": len(seen)}

    return measure


def of_means(runs):
    return means(runs, ["study"], "value")


def of_column(name):
    """Estimate the mean as a report does, which knows from the column's name what it is."""
    return lambda runs: means(runs.rename(columns={"value": name}), ["study"], name)


def of_shares(runs):
    return shares(runs, ["study"])


def of_events(runs):
    sums = runs.groupby("study").sum()
    return frequencies(sums["hits"], sums["total"])


CASES = {
    "`luby`: rounds": ("luby", value("rounds"), of_column("rounds")),
    "`luby`: set size": ("luby", value("size"), of_column("mis_size")),
    "`luby_priority`: rounds": ("priority", value("rounds"), of_column("rounds")),
    "`kuw`: rounds": ("kuw", value("rounds"), of_column("rounds")),
    "`sbl` with restarts: depth": ("restarts", value("inner_rounds"), of_column("depth")),
    "`luby`: edges in round 10": ("luby", left(10), of_means),
    "`luby` on cliques: edges in round 14": ("cliques", left(14), of_means),
    "`luby_priority`: edges in round 4": ("priority", left(4), of_means),
    "`luby`: marks kept": ("luby", share("nonisolated_joined", "nonisolated_marked"), of_shares),
    "the same from round 4": ("luby", share("nonisolated_joined", "nonisolated_marked", 4), of_shares),
    "`luby_priority`: edges removed": ("priority", share("edges_removed", "edges"), of_shares),
    "event A": ("events", event("event_a"), of_events),
    "event B": ("events", event("event_b"), of_events),
    "event C": ("events", event("event_c"), of_shares),
}


@cache
def simulate(case):
    """The truth, and for each size of study the coverage and the median width over the ideal one."""
    setting, measure, estimate = CASES[case]
    pool, random = pd.DataFrame(map(measure, reference(setting))), np.random.default_rng(0)
    truth = pool["value"].mean() if "value" in pool else pool["hits"].sum() / pool["total"].sum()
    rows = []
    for seeds, trials in ((seeds, trials) for seeds in SEEDS for trials in (1, TRIALS)):
        study, cluster, trial = np.indices((STUDIES, seeds, trials)).reshape(3, -1)
        instance, first = (
            random.integers(count, size=(STUDIES, seeds))[study, cluster] for count in (INSTANCES, TRIALS)
        )
        runs = pool.iloc[instance * TRIALS + (first + trial) % TRIALS].reset_index(drop=True)
        table = estimate(runs.assign(study=study, cluster=cluster))
        covered = ~((truth < table["low"]) | (table["high"] < truth))
        width = (table["high"] - table["low"]).median() / (3.92 * table["measured"].std())
        rows.append((seeds, trials, covered[table["low"].notna()].mean(), table["low"].isna().mean(), width))
    return truth, pd.DataFrame(rows, columns=["seeds", "trials", "coverage", "none", "width"])


def table_row(case):
    truth, table = simulate(case)
    cells = [
        "/".join(f"{100 * share:.0f}" for share in part) for _, part in table.groupby("seeds")["coverage"]
    ]
    widths = table[table["trials"] == 1].set_index("seeds")["width"]
    return f"| {case} | {truth:.3g} | {' '.join(cells)} | {widths[5]:.1f}/{widths[40]:.1f} |"


@pytest.mark.slow
@pytest.mark.parametrize("case", CASES)
def test_an_interval_covers_without_useless_width_as_the_manual_says(case):
    _, table = simulate(case)
    assert table["coverage"].min() >= 0.9
    assert table["none"].max() < 0.01
    assert table.query("seeds == 40")["width"].max() < (3 if "edges in" in case else 1.5)
    assert table_row(case) in (Path(__file__).parents[3] / "docs" / "statistics.md").read_text("utf-8")


if __name__ == "__main__":
    print("\n".join(map(table_row, CASES)))
