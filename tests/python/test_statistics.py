import numpy as np
import pytest
from scipy import stats

from bubblecover.report import _statistics as statistics


@pytest.mark.parametrize("hits", [0, 1, 17, 40])
def test_independent_trials_get_wilsons_interval(hits):
    expected = stats.binomtest(hits, 40).proportion_ci(method="wilson")
    estimate = statistics.proportion(np.arange(40) < hits, np.arange(40))
    assert estimate == pytest.approx((hits / 40, expected.low, expected.high))


def test_identical_repeats_do_not_narrow_the_intervals():
    values, queries = np.random.default_rng(0).random(30), np.arange(30)
    copies = np.repeat(values, 5), np.repeat(queries, 5)
    assert statistics.median(*copies) == statistics.median(values, queries)
    once = statistics.proportion(values < 0.7, queries)
    assert statistics.proportion(copies[0] < 0.7, copies[1]) == pytest.approx(once)


def test_the_median_of_twenty_lies_between_the_sixth_and_the_fifteenth():
    assert statistics.median(np.arange(1, 21), np.arange(20)) == (10.5, 6, 15)
    assert np.isnan(statistics.median(np.arange(5), np.arange(5)).low)


def test_failures_raise_the_median():
    assert statistics.median([1, 2, 3, np.inf, np.inf], range(5)).value == 3
    assert statistics.median([1, 2, np.inf, np.inf], range(4)).value == np.inf


@pytest.mark.parametrize("spread_of_queries", [0, 1, 5])
def test_intervals_cover_the_truth_when_repeats_are_correlated(spread_of_queries):
    random = np.random.default_rng(1)
    queries = np.repeat(np.arange(40), 5)
    true_share = stats.norm.cdf(1, scale=np.hypot(spread_of_queries, 1))
    covered = []
    for _ in range(1000):
        values = spread_of_queries * random.normal(size=40)[queries] + random.normal(size=200)
        median, share = (
            statistics.median(values, queries),
            statistics.proportion(values < 1, queries),
        )
        covered.append([median.low <= 0 <= median.high, share.low <= true_share <= share.high])
    assert np.mean(covered, axis=0) == pytest.approx(0.96, abs=0.028)


@pytest.mark.parametrize(("wins", "losses"), [(0, 9), (5, 5), (30, 14)])
def test_the_sign_test_is_the_binomial_test(wins, losses):
    expected = stats.binomtest(wins, wins + losses).pvalue
    assert statistics.sign_test(wins, losses) == pytest.approx(expected)


@pytest.mark.parametrize(("maps", "spread"), [(6, 1), (20, 0.3), (20, 2), (200, 1)])
@pytest.mark.parametrize("has_equal_sizes", [True, False])
def test_pooled_intervals_cover_the_truth_over_all_maps(maps, spread, has_equal_sizes):
    """A trial's cost is log-normal around its map's, and it fails if that is too high."""
    random = np.random.default_rng(2)
    limit = np.hypot(spread, 1) * stats.norm.ppf(0.8)
    covered = []
    for _ in range(500):
        sizes = np.full(maps, 20) if has_equal_sizes else random.integers(5, 40, maps)
        units = np.repeat(np.arange(maps), sizes)
        logs = spread * random.normal(size=maps)[units] + random.normal(size=len(units))
        share = statistics.pooled_proportion(logs < limit, units)
        median = statistics.pooled_median(np.where(logs < limit, np.exp(logs), np.inf), units)
        covered.append([share.low <= 0.8 <= share.high, median.low <= 1 <= median.high])
    # The coverage itself lies between 0.93 and 0.975, and 500 samples add an error of about 0.01.
    assert np.mean(covered, axis=0) == pytest.approx(0.95, abs=0.04)


def test_more_trials_on_three_unlike_maps_say_no_more_about_other_maps():
    units = np.repeat(np.arange(3), 1000)
    assert statistics.pooled_median(units + 1.0, units) == (2, 0, np.inf)
    share = statistics.pooled_proportion(units > 0, units)
    assert share.high - share.low > 0.7


def test_group_medians_are_numpys():
    random = np.random.default_rng(3)
    groups, values = random.integers(0, 30, 100), random.choice([1, 2, 5, np.inf], 100)
    for group, median in zip(*statistics.group_medians(groups, values), strict=True):
        assert median == np.median(values[groups == group])
