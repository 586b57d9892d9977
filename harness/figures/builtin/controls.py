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
from harness.analysis.settings import SIZE
from harness.figures.captions import sentences, unfinished_note
from harness.figures.chart import Chart, csv_table
from harness.naming import value_text

CONTROL = "hyper_control"


def against_controls(results: Results) -> Chart | None:
    """Chart the depth on each family beside that on its control. The table says which is harder."""
    settings = results.settings
    if CONTROL not in set(settings["graph"]):
        return None
    table = depths(results).join(settings[["algo", "method", "instance", "n", "m"]])
    pairs = _pair_with_controls(settings.loc[table.index])
    if pairs.empty:
        return None
    family, control = table.loc[pairs["setting"]], table.loc[pairs["setting control"]]
    excess = differences(family, control.set_axis(family.index))
    verdicts = np.select([excess["low"] > 0, excess["high"] < 0], ["harder", "easier"], "unresolved")
    family = family.join(excess.add_prefix("excess_")).assign(verdict=verdicts)

    labels = label_by_keys(settings, without=[SIZE]).loc[family.index]
    panels = labels["instance"]
    if labels["method"].nunique() > 1:
        panels = labels["method"] + " on " + panels
    points = pd.concat(
        [
            family.assign(series="the family", panel=panels.to_numpy()),
            control.assign(series="its random control", panel=panels.to_numpy()),
        ]
    ).rename_axis("setting")
    points = points.assign(x=points["n"], hue="", against=SIZE)
    points = stack([points.sort_values(["panel", "x"], kind="stable")])

    caption = sentences(
        f"The figure shows the mean depth of {', '.join(points['method'].unique())} on each family and on its"
        " control, with 95% intervals.",
        "A control is a uniformly random hypergraph with the same n and the same number of edges of each"
        " size.",
        unfinished_note(points),
    )
    return Chart(points, csv_table(points, SIZE), caption, "depth", xscale="log", panel_height=1.6)


def _pair_with_controls(settings: pd.DataFrame) -> pd.DataFrame:
    """Pair each `setting` with the `setting control` in which the same method ran on its control."""
    models = settings[["method"]].assign(model=[_describe_model(row) for _, row in settings.iterrows()])
    is_control = settings["graph"] == CONTROL
    families, controls = models[~is_control].reset_index(), models[is_control].reset_index()
    pairs = families.merge(controls, on=["method", "model"], suffixes=("", " control"))
    return pairs.drop_duplicates("setting")


def _describe_model(setting: pd.Series) -> str:
    """Describe a setting's family and its keys. For a control, describe the family that it imitates."""
    if setting["graph"] == CONTROL:
        family, prefix = setting["graph.family"], "graph.params."
        keys = _default_keys(family)
        if setting.get("graph.n"):
            keys["n"] = setting["graph.n"]
    else:
        family, prefix = setting["graph"], "graph."
        keys = {}
    for key, text in setting.filter(like=prefix).items():
        if text:
            keys[str(key).removeprefix(prefix)] = text
    return repr((family, sorted(keys.items())))


def _default_keys(family: str) -> dict[str, str]:
    """Read the keys that a family has by default, as text."""
    config = OmegaConf.load(CONF_DIR / "graph" / f"{family}.yaml")
    names = [str(key) for key in config if key not in ("name", "seed", "params")]
    values = {name: OmegaConf.select(config, name) for name in names}
    return {name: value_text(value) for name, value in values.items() if value is not None}
