import numpy as np
import pandas as pd
import pytest
from scipy import stats

from testcorr import DataWarning, PrecisionWarning, serology
from testcorr.serology import design_effect, true_share

SANTA_CLARA = {
    "positives": 50,
    "tested": 3330,
    "sensitivity": (103, 122),
    "specificity": (399, 401),
}


def test_santa_clara():
    # Gelman and Carpenter's counts, with results computed independently of this package.
    share = true_share(**SANTA_CLARA)
    assert share.estimate == pytest.approx(0.011948, abs=5e-7)
    assert share.lower == pytest.approx(0.0013, abs=5e-5)
    assert share.upper == pytest.approx(0.0189, abs=5e-5)
    assert repr(share).startswith("Estimate(0.0119, from 0.001")


def test_by_pencil():
    # Of 1,000 people, 100 infected give 80 positives and the other 900 give 45.
    assert true_share(125, 1000, sensitivity=0.8, specificity=0.95).estimate == pytest.approx(0.1)


def test_a_perfect_test_leaves_the_interval_of_a_plain_proportion():
    share = true_share(20, 100, sensitivity=1, specificity=1, level=0.8)
    assert [share.lower, share.upper] == pytest.approx(stats.beta(21, 81).interval(0.8), rel=0.003)


def test_a_seed_fixes_the_draws_and_pandas_values_serve():
    given = SANTA_CLARA | {"positives": np.int64(50), "sensitivity": pd.Series([103, 122])}
    assert true_share(**given) == true_share(**SANTA_CLARA) != true_share(**SANTA_CLARA, rng=1)


def test_a_small_validation_costs_coverage_only_if_it_is_taken_as_exact(monkeypatch):
    monkeypatch.setattr(serology.shares, "_DRAWS", 4000)
    rng, truth, held = np.random.default_rng(1), 0.1, []
    for _ in range(200):
        positives = rng.binomial(5000, truth * 0.85 + (1 - truth) * 0.03)
        se, sp = rng.binomial(100, 0.85), rng.binomial(200, 0.97)
        counted = true_share(positives, 5000, sensitivity=(se, 100), specificity=(sp, 200))
        exact = true_share(positives, 5000, sensitivity=se / 100, specificity=sp / 200)
        held.append([share.lower <= truth <= share.upper for share in (counted, exact)])
    with_counts, as_exact = np.mean(held, axis=0)
    assert 0.9 <= with_counts <= 0.99
    assert as_exact < 0.7


def test_a_clustered_sample_needs_its_design_effect(monkeypatch):
    # Fifty villages of 60, whose shares infected are Beta(5, 20): a fifth on average. Two villagers
    # then correlate by 1/26, and Kish's formula gives 1 + 59/26 = 3.27 for a perfect test.
    monkeypatch.setattr(serology.shares, "_DRAWS", 2000)
    rng, held, effects = np.random.default_rng(1), [], []
    for _ in range(400):
        villages = rng.binomial(60, rng.beta(5, 20, 50))
        effects.append(design_effect(villages, [60] * 50))
        shares = [
            true_share(villages.sum(), 3000, sensitivity=1, specificity=1, design_effect=effect)
            for effect in (1, effects[-1])
        ]
        held.append([share.lower <= 0.2 <= share.upper for share in shares])
    ignored, allowed_for = np.mean(held, axis=0)
    assert np.mean(effects) == pytest.approx(3.27, rel=0.03)
    assert ignored < 0.8 and 0.92 <= allowed_for <= 0.98


def test_a_design_effect_shrinks_the_survey_and_not_the_validation():
    four_times = SANTA_CLARA | {"positives": 200, "tested": 13_320, "design_effect": 4}
    assert true_share(**four_times) == true_share(**SANTA_CLARA)


def test_few_clusters_bring_a_warning():
    # By pencil, q = 0.2 and the squares add up to 18, so it is 2 x 18 / (0.16 x 30).
    with pytest.warns(PrecisionWarning, match="only 2 clusters"):
        assert design_effect([5, 1], [10, 20]) == pytest.approx(7.5)


@pytest.mark.parametrize(
    ("positives", "tested", "message"),
    [
        (50, 3330, "one count for each cluster"),
        ([1, 2], [10], "one count for each cluster"),
        ([0.1, 0.2], [10, 10], "not shares"),
        ([10, 10], [1, 2], "pass it first"),
        ([0, 0], [10, 10], "same result"),
    ],
)
def test_bad_clusters_are_explained(positives, tested, message):
    with pytest.raises(ValueError, match=message):
        design_effect(positives, tested)


def test_faded_antibodies_need_a_validation_on_old_infections():
    # A fifth were infected, and the test now finds 45% of them, where it once found 90%.
    survey = {"positives": 980, "tested": 10_000, "specificity": 0.99}
    assert true_share(**survey, sensitivity=(90, 100)).upper < 0.12
    assert true_share(**survey, sensitivity=(45, 100)).estimate == pytest.approx(0.2)


def test_fewer_positives_than_false_ones():
    with pytest.warns(DataWarning, match="Only 0.80% were positive, but this test gives 1.00%"):
        share = true_share(8, 1000, sensitivity=0.9, specificity=0.99)
    assert share.estimate == share.lower == 0 < share.upper < 0.02


def test_more_positives_than_the_test_can_find():
    with pytest.warns(DataWarning, match="even if everyone was infected"):
        share = true_share(82, 100, sensitivity=0.8, specificity=0.99)
    assert 0.8 < share.lower < share.estimate == share.upper == 1


def test_a_survey_that_contradicts_its_test_has_no_interval():
    with pytest.warns(DataWarning) as caught:
        share = true_share(10, 10_000, sensitivity=0.9, specificity=0.95)
    assert "interval is missing" in str(caught[-1].message)
    assert np.isnan([share.lower, share.upper]).all()


@pytest.mark.parametrize(("positives", "specificity"), [(0, 1), (10, 0.99), (50, 0.95)])
def test_exactly_the_false_positives_is_no_contradiction(positives, specificity):
    share = true_share(positives, 1000, sensitivity=0.9, specificity=specificity)
    assert [share.estimate, share.lower] == pytest.approx([0, 0])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"positives": 3330, "tested": 50}, "positives = 3330 is more than tested = 50"),
        ({"positives": 0.015}, "positives = 0.015 must be a whole number"),
        ({"positives": [50, 60]}, "loop over them"),
        ({"tested": 0}, "tested = 0 must be a whole number, 1 or more"),
        ({"sensitivity": 84}, "pass sensitivity=0.84"),
        ({"sensitivity": (0.8, 0.9)}, "neither one share nor two counts"),
        ({"specificity": (401, 399)}, "pass the smaller first"),
        ({"specificity": 0.005}, "how often it is right"),
        ({"specificity": None}, "missing"),
        ({"design_effect": 0}, "design_effect = 0 .* above 0"),
        ({"level": 95}, "pass level=0.95"),
    ],
)
def test_bad_input_is_explained(change, message):
    with pytest.raises(ValueError, match=message):
        true_share(**SANTA_CLARA | change)
