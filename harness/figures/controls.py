"""Families beside their random controls, which `graph=hyper_control` makes."""

import numpy as np
import pandas as pd
from omegaconf import OmegaConf

from harness import CONF_DIR
from harness.analysis.curves import depths
from harness.analysis.estimates import differences
from harness.analysis.labels import label_by_keys
from harness.analysis.results import Results
from harness.analysis.series import stack
from harness.analysis.settings import SIZE, as_text
from harness.figures.chart import Chart, draw
from harness.figures.plotting import unfinished_note

CONTROL = "hyper_control"


def against_controls(results: Results) -> Chart | None:
    settings = results.settings
    is_control = settings["graph"] == CONTROL
    if not is_control.any():
        return None
    table = depths(results).join(settings[["algo", "method", "instance", "n", "m"]])
    models = settings.loc[table.index, ["method"]].assign(model=settings.apply(_model, axis="columns"))
    own, controls = (models[is_control[table.index] == wanted].reset_index() for wanted in (False, True))
    pairs = own.merge(controls, on=["method", "model"], suffixes=("", " control")).drop_duplicates("setting")
    if pairs.empty:
        return None
    family, control = table.loc[pairs["setting"]], table.loc[pairs["setting control"]]
    excess = differences(family, control.set_axis(family.index))
    sides = [excess["low"] > 0, excess["high"] < 0]
    excess = excess.add_prefix("excess_").assign(verdict=np.select(sides, ["harder", "easier"], "unresolved"))

    names = label_by_keys(settings, without=[SIZE]).loc[family.index]
    several = names["method"].nunique() > 1
    panels = (names["method"] + " on " + names["instance"] if several else names["instance"]).to_numpy()
    parts = [
        family.join(excess).assign(series="the family", panel=panels),
        control.assign(series="its random control", panel=panels),
    ]
    points = pd.concat(parts).rename_axis("setting").assign(x=lambda rows: rows["n"], hue="", against=SIZE)
    points = stack([points.sort_values("x", kind="stable").sort_values("panel", kind="stable")])
    caption = (
        f"Mean depth of {', '.join(points['method'].unique())} on each family, and on uniformly random"
        " hypergraphs with the same n and the same number of edges of each size, with 95% intervals."
    )
    return draw(points, SIZE, "depth", caption + unfinished_note(points), xscale="log", height=1.6)


def _model(setting: pd.Series) -> str:
    """The family and keys of a setting's instances, or for a control of the instances that it imitates."""
    family, prefix, keys = setting["graph"], "graph.", {}
    if family == CONTROL:
        family, prefix = setting["graph.family"], "graph.params."
        defaults = OmegaConf.load(CONF_DIR / "graph" / f"{family}.yaml")
        plain = [str(key) for key in defaults if key not in ("name", "seed", "params")]
        keys = {key: as_text(pd.Series([OmegaConf.select(defaults, key)])).item() for key in plain}
        keys["n"] = setting.get("graph.n") or keys.get("n", "")
    keys |= {str(key).removeprefix(prefix): text for key, text in setting.filter(like=prefix).items() if text}
    return repr((family, sorted((key, text) for key, text in keys.items() if text)))
