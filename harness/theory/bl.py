"""The lemmas on the algorithm of Beame and Luby (BL). docs/algorithms.md states them and defines the symbols.

The lemma on BL's potential has no constants that could be tested, so it has a figure but no claim.
"""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from algorithms import bounds
from algorithms.recording.columns import BL_MAX_DIMENSION, DELTAS, MIGRATIONS
from harness.theory.contract import Claim, Columns, Kind, Tallies, Theory, count_event, require

# The two published bounds on migration differ only in their exponent of log n.
MIGRATION_BOUNDS = {"kelsen": bounds.kelsen_exponent, "kim_vu": bounds.kim_vu_exponent}


# What to count


def _count(rounds: pd.DataFrame) -> Tallies:
    # Rounds that marked nothing have no row. They had the hypergraph of the next row, and so its bounds.
    # Only a run with detail=true watches the lemmas, and `progress` is null in the others.
    watched = (1 + rounds["idle_rounds"].fillna(0)).where(rounds["progress"].notna(), 0)
    log2_chance = bounds.bl_log2_progress(rounds["dimension"].to_numpy(), rounds["progress_j"].to_numpy())
    sums = {
        "marks": rounds["marked"],
        "marks_kept": rounds["marked"] - rounds["unmarked"],
        "marking_rounds": rounds["marked"] > 0,
        "progress": rounds["progress"],
        "progress_rounds": watched,
        "progress_expected": watched * 2**log2_chance,
        **_count_marked_sets(rounds, watched),
    }
    maxima = {"weight_ratio": rounds["weight_ratio"]}
    for name in MIGRATION_BOUNDS:
        maxima |= _count_migration(rounds, name)
    return Tallies(sums=sums, maxima=maxima)


def _count_marked_sets(rounds: pd.DataFrame, watched: pd.Series) -> Columns:
    """For each size, count the sets on which Lemma 2 was tried, and those that would have stayed marked."""
    dimension = rounds["dimension"].where(rounds["kept_set_size"].notna()).fillna(0)
    counts = {}
    for size in range(1, int(dimension.max())):
        tried = watched.where(dimension > size, 0)
        # In an idle round nothing else is marked, so the set stays marked. Only the row's own round can fail.
        lost = (tried > 0) & (rounds["kept_set_size"] < size)
        counts[f"sets_of_{size}"] = tried
        counts[f"sets_of_{size}_kept"] = tried - lost
    return counts


def log2_migration_bound(rounds: pd.DataFrame, size: int, name: str) -> bounds.Floats:
    """For each round, compute the logarithm of the named bound on migration into edges of this size."""
    larger_sizes = max(1, int(rounds["dimension"].fillna(0).max()) - size)
    columns = list(DELTAS[size - 1 :][:larger_sizes])
    larger_deltas = np.nan_to_num(rounds[columns].to_numpy())
    return bounds.bl_log2_migration(larger_deltas, rounds["n"].to_numpy(), MIGRATION_BOUNDS[name])


def _count_migration(rounds: pd.DataFrame, name: str) -> Columns:
    """For each round, find the largest share of the named bound that the growth of any d_j used up."""
    used = np.full(len(rounds), np.nan)
    binding = np.full(len(rounds), np.nan)
    for size, column in enumerate(MIGRATIONS, start=2):
        measured = (rounds[column].notna() & (rounds["dimension"] > size)).to_numpy()
        if not measured.any():
            continue
        log2_bound = np.where(measured, log2_migration_bound(rounds, size, name), np.nan)
        used = np.fmax(used, rounds[column].to_numpy() * 2**-log2_bound)
        # No d_j is above n, so a bound of n or more cannot be broken.
        is_below_n = log2_bound < np.log2(rounds["n"])
        binding = np.fmax(binding, np.where(measured, is_below_n, np.nan))
    return {f"{name}_used": used, f"{name}_binding": binding}


# The premises


def _require_published_p(settings: pd.DataFrame) -> Any:
    return require(pd.to_numeric(settings["algo.boost"]) == 1, otherwise="boost is not 1")


def _require_at_most_published_p(settings: pd.DataFrame) -> Any:
    return require(pd.to_numeric(settings["algo.boost"]) <= 1, otherwise="boost is above 1")


def _require_small_dimension(settings: pd.DataFrame) -> Any:
    limit = settings["n"].map(lambda n: bounds.sbl_paper_parameters(np.log2(max(n, 1))).d)
    too_large = "the dimension is above the theorem's limit, log log n / (4·log log log n)"
    return np.where(settings["dimension"] > limit, too_large, _require_published_p(settings))


# The claims


def _measure_marks(runs: pd.DataFrame) -> Columns:
    return {
        "hits": runs["marks_kept"],
        "total": runs["marks"],
        "draws": runs["marking_rounds"],
        "bound": bounds.BL_STAYS_MARKED,
    }


def _measure_marked_sets(size: int, runs: pd.DataFrame) -> Columns:
    tried = runs[f"sets_of_{size}"]
    return count_event(runs[f"sets_of_{size}_kept"], tried, tried * bounds.BL_STAYS_MARKED)


def _measure_weights(runs: pd.DataFrame) -> Columns:
    return {"value": runs["weight_ratio"], "bound": 1.0}


def _measure_progress(runs: pd.DataFrame) -> Columns:
    return count_event(runs["progress"], runs["progress_rounds"], runs["progress_expected"])


def _measure_migration(name: str, runs: pd.DataFrame) -> Columns:
    used = runs[f"{name}_used"]
    # Runs without any migration show no spread, so we allow that another run might use the whole bound.
    step = (used == 0).astype(float)
    return {"value": used, "step": step, "bound": 1.0, "binding": runs[f"{name}_binding"] == 1}


def _measure_log_rounds(runs: pd.DataFrame) -> Columns:
    log2_bound = np.vectorize(bounds.bl_log2_rounds)(runs["n"], runs["dimension"].astype(int))
    return {"value": np.log2(runs["rounds"].where(runs["rounds"] > 0)), "bound": log2_bound}


_make_claim = partial(Claim, algorithm="bl", premise=_require_published_p)
_make_lemma_2_claim = partial(
    _make_claim,
    relation="≥",
    premise=_require_at_most_published_p,
    by_round=True,
    lemma="BL's lemma 2: a small marked set is likely to stay marked",
)
_make_migration_claim = partial(
    _make_claim,
    statement="a run's largest migration, as a share of its bound",
    relation="≤",
    kind=Kind.MEAN,
    lemma="BL's migration: large edges that shrink add little to the degrees of smaller ones",
)

MARKED_SETS = {
    size: _make_lemma_2_claim(
        name=f"BL Lemma 2, size {size}",
        statement="a marked set of that size inside a largest edge stays marked",
        kind=Kind.EVENT,
        measure=partial(_measure_marked_sets, size),
        needs=f"sets_of_{size}",
    )
    for size in range(1, BL_MAX_DIMENSION)
}
CLAIMS = (
    _make_lemma_2_claim(
        name="BL marks",
        statement="a marked vertex stays marked",
        kind=Kind.SHARE,
        measure=_measure_marks,
        needs="marks",
    ),
    *MARKED_SETS.values(),
    _make_claim(
        name="BL Lemma 4",
        statement="the largest P(T)/Δ^j",
        relation="≤",
        kind=Kind.ALWAYS,
        measure=_measure_weights,
        needs="weight_ratio",
        premise=_require_at_most_published_p,
        lemma="BL's lemma 4: the expected weight P(T) is at most Δ^j",
    ),
    _make_claim(
        name="BL progress",
        statement="at a set of the largest degree, the rest of one of its edges joins",
        relation="≥",
        kind=Kind.EVENT,
        measure=_measure_progress,
        needs="progress",
        by_round=True,
        lemma="BL's progress: a set of high degree has a fair chance to be resolved",
    ),
    _make_migration_claim(
        name="BL Kelsen", measure=partial(_measure_migration, "kelsen"), needs="kelsen_used"
    ),
    _make_migration_claim(
        name="BL Kim–Vu", measure=partial(_measure_migration, "kim_vu"), needs="kim_vu_used"
    ),
    _make_claim(
        name="BL rounds",
        statement="log rounds, against (d + 4)!·log log n",
        relation="≤",
        kind=Kind.MEAN,
        measure=_measure_log_rounds,
        needs="rounds",
        premise=_require_small_dimension,
        lemma="BL's theorem: polylogarithmic rounds at small dimension",
    ),
)

THEORY = Theory(
    claims=CLAIMS,
    round_columns=(
        *("p", "dimension", "idle_rounds", "marked", "unmarked", "log2_potential"),
        *("progress", "progress_j", "kept_set_size", "weight_ratio"),
        *DELTAS,
        *MIGRATIONS,
    ),
    count=_count,
    part_of={"unmarked": ("marked",), "edges_shrunk": ("edges",), "edges_absorbed": ("edges",)},
    probabilities=("p",),
)
