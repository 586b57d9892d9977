import math

import numpy as np
import pytest

from algorithms import bounds


def test_luby_constants():
    assert pytest.approx(0.1535, abs=5e-5) == bounds.LUBY_MARKED_NEIGHBOR
    assert pytest.approx(0.0768, abs=5e-5) == bounds.LUBY_GOOD_REMOVED
    assert pytest.approx({"luby": 0.0384, "luby_priority": 0.5}, abs=5e-5) == bounds.EDGES_REMOVED


def test_known_densities():
    assert pytest.approx(0.43233, abs=5e-6) == bounds.GREEDY_DENSITY_ON_PATH
    assert bounds.greedy_density_on_erdos_renyi(math.e - 1) == pytest.approx(1 / (math.e - 1))
    assert bounds.greedy_density_on_erdos_renyi(0) == 1


@pytest.mark.parametrize("f", bounds.EDGES_REMOVED.values())
@pytest.mark.parametrize("m", [1, 1000, 2**40])
def test_rounds_and_work_follow_from_the_decay(m, f):
    edges = bounds.decay_edges(m, f, np.arange(5000.0))
    summed = np.minimum(1, edges).sum() + 1
    assert summed - 1e-9 <= bounds.decay_rounds(m, f) <= summed + 1 + 1e-9
    assert bounds.decay_work(7, m, f) == pytest.approx(7 + 3 * edges.sum())


def test_bl_progress():
    assert 2.0 ** bounds.bl_log2_progress(3, 2) == 1 / 16**2 / 4
    assert 2.0 ** bounds.bl_log2_progress(3, 1, epsilon=0.5) == 1 / 32 / 4


def test_bl_migration_sums_over_the_larger_sizes():
    deltas, n = np.array([[3.0, 0, 5], [0, 0, 0]]), np.array([256, 256])
    kelsen = bounds.bl_log2_migration(deltas, n, bounds.kelsen_exponent)
    kim_vu = bounds.bl_log2_migration(deltas, n, bounds.kim_vu_exponent)
    assert 2**kelsen == pytest.approx([3 * 8**4 + 5 * 8**16, 0])
    assert 2**kim_vu == pytest.approx([3 * 8**2 + 5 * 8**6, 0])


def test_bl_potential_follows_its_recurrence():
    # d = 4: f(2) = 16, f(3) = 2·16 + 16, and log n = 4.
    deltas = np.array([[2.0, 3, 5], [2, 3, 0], [2, 0, 0], [0, 0, 0]])
    assert 2 ** bounds.bl_log2_potential(deltas, 16, 4) == pytest.approx([4.0**64 * 5, 4.0**16 * 3, 2, 0])


def test_bl_bounds_do_not_overflow_at_the_largest_dimension():
    ones = np.ones((1, 11))
    assert bounds.bl_log2_migration(ones[:, 1:], np.array([2**16]), bounds.kelsen_exponent) == pytest.approx(
        4 * 2**11
    )
    assert np.isfinite(bounds.bl_log2_potential(ones, 2**31, 12))
    assert bounds.bl_log2_rounds(2**16, 12) == 4 * math.factorial(16)


@pytest.mark.parametrize("p", [0.5, 0.1, 0.01])
def test_r_rounds_without_event_a_leave_no_vertex(p):
    assert bounds.sbl_vertices(1000, p, 1) == pytest.approx(1000 - 500 * p)
    assert bounds.sbl_vertices(1000, p, bounds.sbl_rounds(1000, p)) < 1


def test_event_a_bounds_the_binomial_tail():
    tail = sum(math.comb(400, k) * 0.1**k * 0.9 ** (400 - k) for k in range(21))
    assert tail < bounds.sbl_event_a_in_round(400, 0.1) == pytest.approx(math.exp(-5))
    assert bounds.sbl_event_a_in_attempt(10, 1 / 16) == pytest.approx(10 * math.exp(-2))


def test_event_b_counts_only_larger_edges():
    assert bounds.sbl_event_b_in_round(np.array([0.0, 9, 9, 8, 16]), 0.5, 2) == 2
    assert bounds.sbl_event_b_in_attempt(10, 8, 0.5, 2.7) == 10


@pytest.mark.parametrize(("n", "alpha"), [(2**16, 0.25), (1000, 0.1), (10**6, 0.4)])
def test_finite_d_is_the_least_that_makes_b_rare(n, alpha):
    p = bounds.sbl_finite_p(n, alpha)
    r, d = bounds.sbl_rounds(n, p), bounds.sbl_finite_d(n, 4 * n, p)
    assert bounds.sbl_event_b_in_attempt(r, 4 * n, p, d) <= 1 / n
    assert bounds.sbl_event_b_in_attempt(r, 4 * n, p, d - 1) > 1 / n


@pytest.mark.parametrize(
    ("log2_n", "p", "d", "edges", "share"),
    [(14, 0.0065, 0.49, 3, 1.43), (20, 0.0014, 0.51, 5, 0.48), (64, 3.5e-8, 0.58, 145, 4.4e-5)],
)
def test_the_papers_parameters(log2_n, p, d, edges, share):
    paper = bounds.sbl_paper_parameters(log2_n)
    assert (2**paper.log2_p, paper.d) == pytest.approx((p, d), rel=0.02)
    assert math.floor(2**paper.log2_max_edges) == edges
    assert 2 ** (bounds.sbl_log2_time(log2_n) - log2_n) == pytest.approx(share, rel=0.02)


def test_the_papers_union_bound_on_event_b_first_works_near_a_tower_of_722():
    def is_below_one_over_n(log2_n):
        log2_p, d, log2_m = bounds.sbl_paper_parameters(log2_n)
        log2_r = 1 + np.log2(log2_n) - log2_p
        return log2_r + log2_m + (d + 1) * log2_p <= -log2_n

    assert [height for height in range(3, 724) if is_below_one_over_n(2.0**height)] == [722, 723]
    assert bounds.sbl_paper_parameters(2.0**722).d == pytest.approx(19, abs=0.1)


def test_the_papers_d_reaches_two_near_a_tower_of_44():
    assert bounds.sbl_paper_parameters(2.0**43).d < 2 < bounds.sbl_paper_parameters(2.0**44).d


@pytest.mark.parametrize("k", [1, 2, 3, 10, 1000])
def test_the_step_behind_the_bound_of_kuw_and_the_permutation_algorithm(k):
    decided = sum(math.prod((k - s + 1) / (k - i) for i in range(s)) for s in range(1, k + 1))
    assert decided >= math.sqrt(k)
    assert sum(1 / math.sqrt(live) for live in range(1, k + 1)) <= bounds.prefix_rounds(np.array(k))


def test_kelsens_potential_has_7_for_the_square_of_the_dimension():
    # With log n = 16, f(2) = 7 and f(3) = 2·7 + 7, so v_2 = 16^28·Δ_4.
    deltas = np.array([[5.0, 3.0, 2.0]])
    assert bounds.bl_log2_potential(deltas, 2**16, 4, kelsen=True) == pytest.approx([4 * 28 + 1])
