import tracemalloc

import numpy as np
import pandas as pd
import pytest

from testcorr import DataWarning, Parameters, datasets, waves
from testcorr.uncertainty import Ranges, bands

N = 5_800_000
BAND = ["infections_lower", "infections_upper"]


@pytest.fixture
def wave():
    return datasets.denmark_weekly().loc["2021-11-01":"2022-03-13"]


def identified(tau, rho, gamma, nu, sensitivity):
    """K, written out independently of the library."""
    tau = tau * sensitivity
    return 1 - nu * gamma**2 * (1 - rho) / ((nu + tau) * (gamma + tau) ** 2)


WILD = "ignore::testcorr.CountsWarning"  # Random tests can make a last day look incomplete.


def panel(places, days):
    random = np.random.default_rng(0)
    index = pd.MultiIndex.from_product(
        [range(places), pd.date_range("2021-01-04", periods=days)], names=["place", "date"]
    )
    tests = np.round(10 ** random.uniform(2, 5.5, len(index)))
    counts = pd.DataFrame({"positives": np.minimum(tests, 50), "tests": tests}, index)
    return counts, pd.Series(random.integers(10**6, 10**7, places))


def test_the_centre_is_the_plain_correction(wave):
    result = bands(wave, N)
    # Computed independently of the library.
    assert result.total["infections"] / N == pytest.approx(0.735625, abs=1e-6)
    assert result.total["fraction_identified"] == pytest.approx(0.601714, abs=1e-6)
    assert result.by_place.loc["all"].tolist() == pytest.approx(result.total.tolist())
    assert result.table["positives"].tolist() == wave["positives"].tolist()


@pytest.mark.parametrize(
    "options", [{"antigen_weight": 0.5}, {"per": "not_yet_positive", "already_positive": 400_000}]
)
def test_the_options_of_the_correction_pass_through(wave, options):
    plain = waves.correct(wave, N, **options)
    pd.testing.assert_frame_equal(bands(wave, N, **options).table[plain.columns], plain)


@pytest.mark.parametrize(("places", "days"), [(3, 20), (3, 1000), (2100, 2)])
@pytest.mark.filterwarnings("ignore::testcorr.ScarceTestingWarning", WILD)
def test_bands_equal_a_correction_for_every_draw(places, days):
    counts, people = panel(places, days)
    counts.iloc[0] = 0
    result = bands(counts, people, draws=200, rng=3)
    tau = counts["tests"].div(people, level="place").to_numpy()[:, None]
    drawn = {name: column.to_numpy() for name, column in Ranges().draw(200, rng=3).items()}
    infections = counts[["positives"]].to_numpy() / identified(tau, **drawn)

    def band(values):
        return np.quantile(values, [0.025, 0.975], axis=-1).T

    by_place = infections.reshape(places, days, -1).sum(axis=1)
    np.testing.assert_allclose(result.table[BAND], band(infections), rtol=1e-4)
    np.testing.assert_allclose(result.by_place[BAND], band(by_place), rtol=1e-5)
    np.testing.assert_allclose(result.total[BAND], band(by_place.sum(axis=0)), rtol=1e-5)


@pytest.mark.parametrize("level", [0.5, 0.95])
def test_bands_cover_as_often_as_they_claim(wave, level):
    # Each simulated world draws its own parameters, then reports each infection with chance K.
    random, worlds = np.random.default_rng(1), 4000
    k = identified(
        wave[["tests"]].to_numpy() / 7 / N,
        rho=random.uniform(0.3, 0.7, worlds),
        gamma=1 / random.uniform(2, 4, worlds),
        nu=1 / random.uniform(2, 4, worlds),
        sensitivity=random.uniform(0.7, 1, worlds),
    )
    positives = wave[["positives"]].to_numpy()
    infections = positives + random.negative_binomial(positives, k)
    result = bands(wave, N, level=level)
    lower, upper = result.table[BAND].to_numpy().T[:, :, None]
    weekly = np.mean((lower <= infections) & (infections <= upper), axis=1)
    total = pd.Series(infections.sum(axis=0)).between(*result.total[BAND]).mean()
    assert weekly == pytest.approx(level, abs=0.025)
    assert total == pytest.approx(level, abs=0.025)


@pytest.mark.filterwarnings("ignore::testcorr.ScarceTestingWarning", WILD)
def test_memory_does_not_grow_with_rows_times_draws():
    counts, people = panel(200, 500)
    tracemalloc.start()
    bands(counts, people)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 8 * len(counts) * 1000 / 4


def test_order_does_not_matter_but_the_seed_does(wave):
    pd.testing.assert_frame_equal(bands(wave[::-1], N).table, bands(wave, N).table)
    assert not bands(wave, N, rng=1).total.equals(bands(wave, N).total)


def test_an_unusable_row_is_left_out_with_one_warning(wave):
    spoilt = wave.astype(float)
    spoilt.iloc[-1, 0] = -5
    with pytest.warns(DataWarning, match="negative on 2022-03-07") as caught:
        result = bands(spoilt, N)
    assert len(caught) == 1
    assert result.table.iloc[-1].isna().all()
    assert result.total.tolist() == pytest.approx(bands(wave[:-1], N).total.tolist())


def test_a_place_with_nothing_usable_is_missing_and_one_with_no_positives_is_zero():
    counts, people = panel(3, 5)
    counts.loc[0, "positives"], counts.loc[1, "positives"] = np.nan, 0
    with pytest.warns(DataWarning) as caught:
        totals = bands(counts, people).by_place
    assert "no positives in 1" in str(caught[-1].message)
    assert totals.loc[0].isna().all()
    assert totals.loc[1, BAND].tolist() == [0, 0]
    assert totals.loc[2].notna().all()


def test_more_infections_than_people_warns(wave):
    with pytest.warns(DataWarning, match="reinfection.*symptoms"):
        bands(wave, N, Parameters(rho=0.2), ranges=Ranges(rho=(0.1, 0.3)))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"params": Parameters(rho=0.2)}, r"0.2, lies outside its range.*Ranges\(rho=\(0.2, 0.7\)"),
        ({"params": Ranges()}, "not a set of parameters"),
        ({"ranges": (0.3, 0.7)}, "not a set of ranges"),
        ({"population": 5.8}, "5_800_000, not 5.8"),
        ({"level": 95}, "pass level=0.95"),
        ({"draws": 0}, "whole number"),
    ],
)
def test_bad_input_is_explained(wave, changes, message):
    with pytest.raises(ValueError, match=message):
        bands(**{"counts": wave, "population": N, **changes})


def test_bands_can_be_compared_and_name_their_ends(wave):
    result = bands(wave, N)
    assert result == bands(wave, N) != bands(wave, N, level=0.5)
    assert [result.lower, result.upper] == result.total[BAND].tolist()
    assert result.estimate == pytest.approx(result.table["infections"].sum())
