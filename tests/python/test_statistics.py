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
