"""How settings are told apart, and how the series and panels of a figure are labelled."""

import random

import pandas as pd
import pytest

from harness.analysis.curves import along, label_curves
from harness.analysis.series import MOST_SERIES, Roles, arrange
from tests.harness.analysis.made_up import grid, made_up


def points_of(results, *roles, **options):
    table = pd.DataFrame({"measured": 1.0}, results.settings.index)
    return arrange(results, table, Roles(*roles), **options)


def layout(results, *roles, **options):
    """Each panel's series, in the order of drawing."""
    points = points_of(results, *roles, **options)
    return {
        panel: list(dict.fromkeys(rows["series"])) for panel, rows in points.groupby("panel", observed=True)
    }


@pytest.mark.parametrize(
    "values", ["true,1", "false,0", '1,"1"', 'true,"true"', 'null,""', "[1],[true]", "1,1.5"]
)
def test_values_that_python_or_their_text_would_confuse_are_different_settings(values):
    results = made_up(grid(f"algo.params.x={values}"))
    assert len(results.settings) == len(results.runs) == results.labels["name"].nunique() == 2
    assert len(layout(results, "n", "algo.x")[""]) == 2


def test_an_argument_that_is_none_is_not_one_that_is_left_out():
    results = made_up(grid("algo.params.x=null"), grid("algo=a"))
    assert list(results.labels["method"]) == ["a", "a x=null"]


def test_seeds_trials_and_threads_make_no_setting():
    assert len(made_up(grid("seed=0,1 threads=1,2 graph.seed=3,4 algo.p=1,1.0")).settings) == 1


def test_whatever_varies_besides_x_is_named_and_nothing_else():
    results = made_up(grid("algo=a algo.p=1,2 algo.q=5 graph.n=8,16"), grid("algo=b algo.p=3 graph.n=8,16"))
    assert layout(results, "graph.n") == {"": ["a p=1", "a p=2", "b"]}
    assert layout(results, "graph.n", "algo") == {"": ["a, p=1", "a, p=2", "b"]}
    assert layout(results, "graph.n", None, "algo") == {"a": ["p=1", "p=2"], "b": ["others"]}


def test_numbers_are_in_their_own_order_and_names_in_the_files():
    assert layout(made_up(grid("algo.p=1024,512,64")), "n", "algo.p") == {"": ["p=64", "p=512", "p=1024"]}
    results = made_up(grid("algo=b", method="Zeta"), grid("algo=a", method="Alpha"))
    assert layout(results, "n") == layout(results, "n", "method") == {"": ["Zeta", "Alpha"]}


def test_a_key_in_step_with_x_is_named_on_the_axis_once_the_others_are_apart():
    grids = [grid(f"graph.n={n} graph.k={k} graph.m={n * k}") for n in (8, 16, 32) for k in (2, 3)]
    points = points_of(made_up(*grids), "graph.n")
    assert list(points["series"]) == ["k=2"] * 3 + ["k=3"] * 3
    assert set(points["against"]) == {"graph.n (with m)"}


def test_a_key_that_is_out_of_step_once_is_named_everywhere():
    results = made_up(grid("graph.n=8 graph.m=16"), grid("graph.n=16 graph.m=32,99"))
    assert layout(results, "graph.n") == {"": ["m=16", "m=32", "m=99"]}


def test_a_key_of_the_other_side_is_never_taken_to_move_with_x():
    results = made_up(grid("algo.p=1 graph.n=8"), grid("algo.p=2 graph.n=16"))
    assert layout(results, "graph.n") == {"": ["p=1", "p=2"]}


def test_the_key_that_sets_the_size_needs_no_word_against_n():
    results = made_up(*(grid(f"graph=h graph.dim={dim} n={2**dim}") for dim in (3, 4)))
    points = points_of(results, "n", by_instance=True)
    assert set(zip(points["series"], points["panel"], points["against"], strict=True)) == {("a", "h", "n")}
    assert list(results.labels["instance"]) == ["h dim=3", "h dim=4"]


def test_an_axis_of_sizes_does_not_cut_a_curve_into_points():
    sizes = {"small": 8, "large": 64}
    grids = [
        grid(f"algo={algo} graph.n={sizes[size]}", method=algo.upper(), size=size)
        for algo in "ab"
        for size in sizes
    ]
    results = made_up(*grids)
    assert list(points_of(results, "graph.n")["series"]) == ["A", "A", "B", "B"]
    curves = along(results, pd.DataFrame(index=results.settings.index), "n")
    assert list(label_curves(results, curves)["name"]) == ["A on g", "B on g"]


def test_a_setting_that_lacks_x_or_hue_keeps_a_name():
    results = made_up(grid("algo=b", method="Base"), grid("algo.p=0,1", method="Mine"))
    assert layout(results, "n", "algo.p") == {"": ["p=0", "p=1", "Base"]}
    assert points_of(results, "algo.p").groupby("series", observed=True)["x"].count().to_dict() == {
        "Base": 0,
        "Mine": 2,
    }
    assert layout(made_up(grid("algo.p=1,2,null")), "algo.p") == {"": ["without p", "others"]}


def test_a_users_function_is_part_of_its_algorithms_name():
    results = made_up(grid("algo=own algo.rule=mine.f"), grid("algo=b"))
    assert layout(results, "n") == {"": ["b", "own rule=mine.f"]}


def test_files_lose_their_common_folder_and_changed_files_and_code_are_marked():
    results = made_up(
        grid("graph.path=/data/x/a.txt instance_id=11111111,22222222"),
        grid("graph.path=/data/x/b.txt instance_id=33333333 code_version=old00000"),
        grid("graph.path=/data/x/b.txt instance_id=33333333 code_version=new00000"),
    )
    assert list(results.labels["name"]) == [
        "a on g path=a.txt #11111111",
        "a on g path=a.txt #22222222",
        "a on g path=b.txt",
        "a @old00000 on g path=b.txt",
    ]


def test_two_inner_solvers_are_not_two_versions_of_one_code():
    results = made_up(
        grid("algo.inner=bl code_version=00000000"),
        grid("algo.inner=mine.f code_version=11111111"),
        grid("algo.inner=mine.g code_version=22222222"),
        grid("algo.inner=mine.g code_version=33333333"),
    )
    assert [name for name in results.labels["name"] if "@" in name] == ["a inner=mine.g @22222222 on g"]


def test_too_many_series_get_a_panel_for_each_instance_and_then_several():
    results = made_up(grid("algo.p=1,2,3,4,5 graph=g,h"))
    assert layout(results, "n") == {family: [f"p={p}" for p in range(1, 6)] for family in "gh"}
    crowded = layout(made_up(grid("algo.p=1,2,3,4,5,6,7,8,9,10")), "n")
    assert {panel: len(series) for panel, series in crowded.items()} == {"(1 of 2)": 5, "(2 of 2)": 5}


def test_a_study_names_its_settings_even_with_one_entry_and_other_runs_keep_their_keys():
    results = made_up(
        grid("algo.p=1 graph.n=8,16", method="Mine", shape="sparse"), grid("algo.p=2 graph.n=8")
    )
    assert list(results.labels["name"]) == ["Mine on sparse n=8", "Mine on sparse n=16", "a p=2 on g n=8"]
    assert list(results.settings["method"]) == ["a p=1", "a p=1", "a p=2"]


def test_an_instance_has_the_same_words_under_a_method_that_ran_on_no_other():
    results = made_up(grid("algo=a graph=g,h", method="A"), grid("algo=b graph=g", method="B"))
    assert layout(results, "n", "method") == {"": ["A, g", "A, h", "B, g"]}


def test_an_axis_that_sets_both_sides_names_the_side_that_it_tells_apart():
    on_g, on_h = grid("graph=g algo=a,b", case="G"), grid("graph=h algo=a,c", case="H")
    assert layout(made_up(on_g, on_h), "n", by_instance=True) == {"G": ["a", "b"], "H": ["a", "c"]}
    assert layout(made_up(on_g), "n", by_instance=True) == {"G": ["a", "b"]}
    methods = made_up(grid("graph=g,h algo=a", case="A"), grid("graph=g algo=b", case="B"))
    assert layout(methods, "n", by_instance=True) == {"g": ["A", "B"], "h": ["A"]}


def test_an_entry_named_after_another_algorithm_is_not_joined_with_it():
    results = made_up(grid("algo=b graph.n=8,16", method="a"), grid("algo=a graph.n=8,16"))
    assert sorted(layout(results, "graph.n")[""]) == ["a", "a (2)"]


@pytest.mark.parametrize("axis", ["self", "content", "x", "hue", "series", "instance", "run", "setting"])
def test_an_axis_may_have_the_name_of_a_helper_column(axis):
    results = made_up(
        grid("graph=g graph.n=8,16", **{axis: "G"}), grid("graph=h graph.n=8,16", **{axis: "H"})
    )
    assert layout(results, "graph.n") == layout(results, "graph.n", axis) == {"": ["G", "H"]}


@pytest.mark.parametrize("seed", range(12))
def test_a_series_only_ever_joins_one_algorithm_on_one_family_with_one_point_at_each_x(seed):
    generator = random.Random(seed)
    choices = {
        "algo": "a b",
        "algo.p": "1 2 true null",
        "graph": "g h",
        "graph.n": "8 16 32",
        "graph.m": "5 6",
    }
    grids = []
    for _ in range(generator.randrange(2, 16)):
        line = " ".join(f"{key}={generator.choice(values.split())}" for key, values in choices.items())
        grids.append(grid(line, **generator.choice([{}, {"method": "A"}, {"method": "B", "shape": "S"}])))
    results = made_up(*grids)
    names = ["algo", "algo.p", "graph", "graph.m", *results.names.columns]
    hue, col = generator.sample([*names, None, None], 2)
    points = points_of(results, generator.choice(["n", "graph.n"]), hue, col, by_instance=seed % 2 == 0)

    assert sorted(points.index) == list(results.settings.index)
    assert not points.duplicated(["panel", "series", "x"]).any()
    assert points.groupby("panel", observed=True)["series"].nunique().max() <= MOST_SERIES
    keys = results.settings.loc[points.index, ["algo", "algo.p", "graph"]]
    assert keys.groupby([points["panel"], points["series"]], observed=True).nunique().max().max() == 1
    assert results.labels["name"].is_unique
