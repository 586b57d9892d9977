"""Results of runs that were never made, for tests of what does not depend on the measurements."""

import json
from itertools import product

import pandas as pd

from harness.analysis.results import organise_runs
from harness.store.reading import typed_column
from harness.store.schema import RUN_COLUMNS
from harness.store.studies import Cell, StudyRecord

KEYS_SET_BY = {"method": ["algo="], "case": ["algo=", "graph="]}


def grid(text, /, **names):
    """The jobs of a line such as `algo=a graph=g graph.n=8,16`, with their entry on each axis."""
    values = {}
    for word in text.split():
        key, _, listed = word.partition("=")
        values[key] = [_typed(value) for value in listed.split(",")]
    return [(dict(zip(values, chosen, strict=True)), names) for chosen in product(*values.values())]


def _typed(text):
    try:
        return json.loads(text)
    except ValueError:
        return text


def _nested(config):
    tree = {}
    for key, value in config.items():
        group, _, name = key.rpartition(".")
        tree.setdefault(group, {})[name] = value
    return json.dumps(tree)


def made_up(*grids):
    """Results with one run for each job. A job that is listed twice is one run with two names."""
    jobs = [job for each in grids for job in each]
    ids = {}
    for keys, _ in jobs:
        ids.setdefault(json.dumps(keys), f"job{len(ids)}")
    configs = [json.loads(text) for text in ids]
    usual = {"algo": "a", "graph": "g", "seed": 0, "trial": 0, "threads": 1, "status": "ok", "stats": False}
    usual |= {"code_version": "version1", "algo_deterministic": False, "rounds": 3}
    rows = [
        usual
        | {
            "run_id": f"{job_id}-0",
            "config": _nested(config),
            "instance_id": job_id,
            "n": config.get("graph.n", 8),
        }
        | config
        for job_id, config in zip(ids.values(), configs, strict=True)
    ]
    keys = sorted({key for row in rows for key in row} - set(RUN_COLUMNS))
    table = pd.DataFrame(rows).reindex(columns=list(RUN_COLUMNS))
    table["finished_at"] = pd.to_datetime(list(range(len(rows))), unit="s", utc=True)
    table = table.astype(RUN_COLUMNS)
    for key in keys:
        table[key] = typed_column([row.get(key) for row in rows])

    cells, axes = [], {}
    for keys, names in jobs:
        if names:
            overrides = {axis: KEYS_SET_BY.get(axis, ["graph="]) for axis in names}
            cells.append(Cell(names, overrides, {ids[json.dumps(keys)]: 1}))
        for axis, name in names.items():
            axes[axis] = list(dict.fromkeys([*axes.get(axis, []), name]))
    records = [StudyRecord("study", axes, {}, {}, "", "2026-01-01T00:00:00+00:00", cells)] if cells else []
    return organise_runs(table, [], records)
