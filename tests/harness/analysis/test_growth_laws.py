import numpy as np
import pytest

from harness.analysis.growth_laws import fit_growth, fit_line

N, SEEDS = np.repeat(2.0 ** np.arange(6, 23, 2), 5), np.tile(np.arange(5), 9)


def test_a_fitted_slope_is_covered_when_the_noise_grows_with_x():
    random, x = np.random.default_rng(2), np.repeat(np.arange(10.0, 22, 2), 5)
    lines = [fit_line(x, 3 + 0.5 * x + random.normal(0, x - 9)) for _ in range(1000)]
    assert 0.93 < np.mean([abs(line.slope - 0.5) <= line.margin for line in lines]) < 0.98
    assert fit_line(x, 3 + 0.5 * x) == pytest.approx((3, 0.5, 0), abs=1e-9)


def test_a_fitted_slope_is_covered_when_a_seeds_luck_lasts_through_all_sizes():
    random, x = np.random.default_rng(3), np.log2(N)
    curves = [x * random.normal(2, 0.2, 5)[SEEDS] + random.normal(0, 0.1, len(x)) for _ in range(400)]

    def coverage(coins):
        return np.mean(
            [abs(line.slope - 2) <= line.margin for line in (fit_line(x, y, coins) for y in curves)]
        )

    assert coverage(SEEDS) > 0.92
    assert coverage(None) < 0.92


@pytest.mark.parametrize(
    ("rounds", "law"),
    [
        (10 * N**0.5, "power"),
        (100 * (np.log2(N) - 4), "log"),
        (np.log2(N) ** 3, "polylog"),
        (100 * np.log2(N), "undecided"),  # it is also the first power of log n
        (N**0.5 + 100, "undecided"),  # none of the three
        (N * 0 + 50, "undecided"),
    ],
)
def test_a_law_is_named_only_when_it_fits_and_the_others_do_not(rounds, law):
    noise = np.random.default_rng(3).lognormal(0, 0.03, len(N))
    assert fit_growth(N, rounds * noise, SEEDS)["better"] == law


def test_equal_counts_prove_no_constant_unless_they_are_deterministic():
    fit = fit_growth(N, N * 0 + 3, SEEDS)
    assert fit["better"] == "undecided"
    assert fit["log_margin"] > 0.01
    assert fit_growth(N, N * 0 + 3, SEEDS, exact=True)["better"] == "constant"


def test_a_polylogarithm_with_a_constant_is_rarely_taken_for_another_law():
    """These are the sizes and seeds of the study on layers, at which this truth looks like a power."""
    random, n, seeds = np.random.default_rng(4), np.repeat(2.0 ** np.arange(8, 15), 10), np.tile(range(10), 7)
    truth = 3.45 + 0.000443 * np.log2(n) ** 4
    named = [fit_growth(n, truth + random.normal(0, 0.8, len(n)), seeds)["better"] for _ in range(300)]
    assert np.isin(named, ["log", "power"]).mean() <= 0.05


def test_a_polylogarithm_with_a_constant_is_named_with_its_exponent_if_the_data_are_precise():
    noise = np.random.default_rng(5).lognormal(0, 0.005, len(N))
    fit = fit_growth(N, (500 + np.log2(N) ** 3) * noise, SEEDS)
    assert (fit["better"], fit["polylog_exponent"]) == ("polylog", pytest.approx(3, abs=0.1))


@pytest.mark.parametrize("exponent", [0.2, 1 / 3, 0.5])
def test_a_power_with_a_constant_is_rarely_taken_for_a_polylogarithm(exponent):
    random, truth = np.random.default_rng(6), 10 + 2 * N**exponent
    named = [fit_growth(N, truth * random.lognormal(0, 0.03, len(N)), SEEDS)["better"] for _ in range(60)]
    assert np.isin(named, ["log", "polylog"]).mean() <= 0.05
