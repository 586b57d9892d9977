"""Holds every number in docs/findings.md, and in the README's findings, to the tables in results/.

Each function here belongs to one section of the text. It yields that section's numbers in the order in which
they stand there, and asserts what the section says in words. So the prose can be reworded freely, but a
number that is changed, added or left out fails the test. Numbers in code and in links' targets are ignored.
"""

import math
import re
from fractions import Fraction
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from algorithms import bounds
from algorithms.instances.graphs import MAX_VERTICES
from harness.analysis.text import slope_text
from harness.paper import configs
from harness.paper.plan import DEFAULT_FIGURES

ROOT = Path(__file__).parents[1]
PAPER = ROOT / "results" / "paper"
FINDINGS = (ROOT / "docs" / "findings.md").read_text("utf-8")
NUMBER = re.compile(r"\d+(?:[.,^/]\d+)*%?")
CODE_OR_LINK_TARGET = re.compile(r"`[^`]*`|\]\([^)]*\)")


@cache
def table(name):
    """Read a table of the paper. A key such as `graph.n` goes by its last word."""
    rows = pd.read_csv(PAPER / f"{name}.csv")
    short = {column: column.removeprefix("algo.").removeprefix("graph.") for column in rows}
    return rows.rename(columns={column: key for column, key in short.items() if key not in rows})


def rows(name, /, **values):
    """Select the rows with these values. A list allows several values."""
    found = table(name)
    for column, value in values.items():
        found = found[found[column].isin(np.atleast_1d(value))]
    assert len(found), (name, values)
    return found


def row(name, /, **values):
    found = rows(name, **values)
    assert len(found) == 1, (name, values)
    return found.iloc[0]


def mean(name, /, **values):
    return row(name, **values)["measured"]


def only(values):
    (value,) = set(values)
    return value


def power(n):
    assert n == 2 ** round(math.log2(n))
    return f"2^{math.log2(n):.0f}"


def whole(value):
    return f"{value:,.0f}"


def percent(share):
    return f"{share:.0%}"


def percent_at_least(shares):
    return f"{math.floor(100 * shares.min())}%"


def size_of(instance):
    """Read n from an instance's name, such as `cube dim=16` or `cycle n=100`."""
    if instance.startswith("cube"):
        return 2 ** int(instance.partition("=")[2])
    return int(re.search(r"\bn=(\d+)", instance)[1])


def how_to_read():
    yield "95%"
    verdicts = rows("claims", check=False)["verdict"]
    counts = verdicts.value_counts()
    assert not {"violated", "suspect"} & set(table("claims")["verdict"])
    others = len(verdicts) - counts["holds"] - counts["unresolved"]
    assert counts["vacuous at this size"] + counts["premise not met"] > others / 2
    yield from map(whole, [len(verdicts), counts["holds"], counts["unresolved"], others])


def good_edges():
    first_round = rows("luby_on_staircases", layers=[3, 6, 10, 12])
    assert first_round["measured"].is_monotonic_decreasing
    yield percent(first_round["measured"].min())
    yield from map(whole, first_round["layers"])
    yield from map(percent, first_round["measured"])

    ordinary = table("live_edges")["instance"].unique()
    yield power(only(map(size_of, ordinary)))
    yield percent_at_least(rows("claims", claim="Luby 4", instance=ordinary)["measured"])
    for claim, form in (("Luby 5", ".1%"), ("Priority edges", ".0%")):
        removed = rows("claims", claim=claim, instance=ordinary)
        yield from map(percent, removed["measured"].agg(["min", "max"]))
        yield format(only(removed["bound"]), form)
    yield percent_at_least(table("luby_on_staircases")["least_in_later_rounds"])


def planted_mistake():
    divisors = table("broken_luby_claims")["method"].str.extract(r"divisor=(\S+)")[0].astype(float)
    broken, right = sorted(set(divisors))
    yield from ("1", f"{right:g}", "1", f"{broken:g}")
    verdicts = table("broken_luby_claims")
    answers = rows("broken_luby_claims", claim="Answer")
    assert only(answers["verdict"]) == "holds"
    yield whole(only(answers["runs"]))
    yield power(size_of(only(answers["instance"])))

    for rule, expected in (
        ("Luby's rule", ["holds", "unresolved"]),
        ("broken rule", ["suspect", "violated"]),
    ):
        own = verdicts[verdicts["name"].str.startswith(rule)].set_index("claim")
        lemma = own.loc[["stays marked", "stays marked by round"]]
        assert list(lemma["verdict"]) == expected
        yield from map(percent, lemma["measured"])


def covered_pairs():
    yield from ("2", "2", "2")  # These stand in √(2n/π) and 2√n.
    sizes = [2**7, 2**9, 2**11]
    kept = rows("permutation_on_covered_pairs", n=sizes, series="absorb=false")
    yield from map(power, kept["n"])
    yield from (f"{math.sqrt(2 * n / math.pi):.1f}" for n in sizes)
    yield from (f"{rounds:.1f}" for rounds in kept["measured"])
    absorbed = rows("permutation_on_covered_pairs", n=sizes, series="absorb=true")
    yield from (f"{rounds:g}" for rounds in absorbed["measured"])


def layers():
    name, stated = "permutation_on_layers", "the rule as stated"
    sizes = rows(name, case=stated)["n"]
    yield from map(power, [sizes.min(), sizes.max(), 2**12, sizes.max()])
    for links in ("nested", "padded", "crossed"):
        own, control, absorbing = (
            row(name, links=links, n=2**12, case=case)
            for case in (stated, "on random controls", "on minimal edges only")
        )
        assert own["low"] > control["high"] > control["low"] > absorbing["high"]
        fit = row("growth", instance=f"hyper_layers links={links}", n=sizes.max())
        assert "log" in fit["ruled_out"].split()
        assert fit["power_slope"] == pytest.approx(1 / 3, abs=0.05)
        yield from (f"{point['measured']:.1f}" for point in (own, control, absorbing, fit))
        yield from slope_text(fit["power_slope"], fit["power_margin"]).split(" ± ")

    by_count = rows("permutation_by_layer_count", layers=[4, 16, 128])
    yield power(only(map(size_of, by_count["instance"])))
    yield from map(whole, by_count["layers"])
    yield from (f"{rounds:.1f}" for rounds in by_count["measured"])


def relay():
    runs = pd.read_csv(ROOT / "results" / "relay" / "rounds.csv", dtype={"m": float})
    runs = runs.query("cell_size == 8 and block_size == 10 * layers")
    assert (runs["rounds"] == runs["layers"]).all()
    yield from map(whole, runs["layers"].unique())
    yield f"2^{math.log2(runs['m'].max()):.0f}"


def idle_depth(shape, series, n=2**20):
    return mean("sbl_with_idle_edges", shape=shape, series=series, n=n)


def sbl_against_kuw():
    tuned = "SBL with p=1/2"
    yield from ("1/2", power(table("sbl_with_idle_edges")["n"].max()), "1/2")
    for shape in ("pairs and large edges", "the pairs alone"):
        assert idle_depth(shape, tuned, n=2**12) > idle_depth(shape, "KUW", n=2**12)
        yield from (
            whole(idle_depth(shape, series)) for series in ("KUW", tuned, "default SBL", "permutation")
        )
    yield "1/2"

    job = configs("sbl_binding_edges", quick=False)[0].graph_parameters
    yield from (power(job["n"]), power(job["small_edges"]), whole(job["large_size"]))
    binding = table("sbl_with_binding_edges")
    binding = binding.assign(p=binding["series"].str.extract(r"p=(.*)")[0].astype(float))
    yield from (str(Fraction(p)) for p in binding["p"].agg(["min", "max"]))
    yield from kuw_and_best_sbl(table("sbl_without_binding_edges"), sbl_wins=True)
    for count, settings in binding.groupby("large_edges"):
        blocked = mean("blocked_by_large_edges", large_edges=count)
        yield power(count)
        yield f"{blocked:.2%}" if blocked < 0.01 else f"{100 * blocked:.2g}%"
        yield from kuw_and_best_sbl(settings, sbl_wins=count == binding["large_edges"].min())

    least_of_sbl = binding.query("algo == 'sbl'").groupby("large_edges")["low"].min()
    most_of_kuw = binding.query("algo == 'kuw'").set_index("large_edges")["high"]
    yield power(least_of_sbl.index[least_of_sbl <= most_of_kuw].max())


def kuw_and_best_sbl(settings, sbl_wins):
    kuw = settings[settings["algo"] == "kuw"].iloc[0]
    best = settings[settings["algo"] == "sbl"].sort_values("measured").iloc[0]
    assert best["unfinished"] == 0
    assert (best["measured"] < kuw["measured"]) == sbl_wins
    yield from (whole(kuw["measured"]), whole(best["measured"]), str(Fraction(best["p"])))


def event_b():
    settings = table("sbl_event_b")
    yield power(size_of(only(settings["instance"])))
    assert settings["series"].nunique() == 3
    often = settings.query("hits >= 10")
    yield from (whole(len(often)), "10")
    yield from (f"{ratio:.1f}" for ratio in (often["bound"] / often["measured"]).agg(["min", "max"]))
    yield "1"  # This stands in the paper's formula.
    assert (often["paper_bound"] > 1).all()


def migration():
    delta = table("bl_delta_on_sunflowers").set_index("round")
    start, peak = delta["measured"][1], delta["measured"].max()
    yield whole(peak / start)
    yield whole(delta["runs"].max())
    yield whole(configs("bl_sunflowers", quick=False)[0].graph_parameters["petals"])
    yield whole(start)
    # The column `bound` is the part of Δ that comes from the triples.
    yield whole((delta["measured"] > delta["bound"]).idxmax())
    assert delta["runs"][delta["measured"].idxmax()] == delta["runs"].max()
    yield from (whole(peak), whole(delta["measured"].idxmax()))
    assert table("bl_potential_on_sunflowers").filter(like="largest_climb").max(axis=None) <= 1

    yield from ("7", power(MAX_VERTICES + 1))
    for n in (3, 100, 2**20, MAX_VERTICES):
        for kelsen in (False, True):
            most_pairs, one_triple = np.array([[n, 1.0], [0, 1.0]])
            potentials = bounds.bl_log2_potential(np.array([most_pairs, one_triple]), n, 3, kelsen=kelsen)
            assert potentials[0] == potentials[1]


def readme():
    assert "violated" not in set(table("claims")["verdict"])
    shape = "pairs and large edges"
    yield whole(idle_depth(shape, "permutation"))
    yield "2"  # This stands in √(2n/π).
    yield from (whole(idle_depth(shape, "SBL with p=1/2")), whole(idle_depth(shape, "KUW")), power(2**20))
    yield percent(table("luby_on_staircases")["measured"].min())


# These follow the order of the page's sections that have a number in them.
SECTIONS = (
    how_to_read,
    good_edges,
    planted_mistake,
    covered_pairs,
    layers,
    relay,
    sbl_against_kuw,
    event_b,
    migration,
)


def numbers_in(text):
    return NUMBER.findall(CODE_OR_LINK_TARGET.sub(" ", text))


def numbers_by_section(page):
    sections = [numbers_in(section) for section in re.split(r"^#+ ", page, flags=re.MULTILINE)]
    return [numbers for numbers in sections if numbers]


@pytest.mark.parametrize("section", SECTIONS)
def test_the_findings_agree_with_the_tables(section):
    written = dict(zip(SECTIONS, numbers_by_section(FINDINGS), strict=True))
    assert written[section] == list(section())


def test_the_readme_agrees_with_the_tables():
    paragraphs = (ROOT / "README.md").read_text("utf-8").split("\n\n")
    (start,) = (place for place, text in enumerate(paragraphs) if "No proven bound was violated" in text)
    assert numbers_in(" ".join(paragraphs[start : start + 2])) == list(readme())


def test_numbers_are_read_whole_and_only_from_the_prose():
    text = "At 2^20, [1,603 rounds](table_2.png) with `p=0.5` are 3.8% of 1/2."
    assert numbers_in(text) == ["2^20", "1,603", "3.8%", "1/2"]


def test_the_committed_figures_are_the_default_papers_and_the_findings_use_each():
    assert {path.stem for path in PAPER.glob("*.png")} == set(DEFAULT_FIGURES)
    assert set(re.findall(r"results/paper/(\w+)\.png", FINDINGS)) == set(DEFAULT_FIGURES)


def test_no_claim_holds_with_an_interval_across_its_bound():
    holds = rows("claims", verdict="holds")
    assert not ((holds["low"] < holds["bound"]) & (holds["bound"] < holds["high"])).any()
