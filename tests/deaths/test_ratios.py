import os
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from testcorr import DataWarning, datasets
from testcorr.deaths import fatality_at_age, fatality_ratio, fraction_identified, known_outcomes

CASES = pd.Series([4, 8, 12, 20, 28, 40, 60, 72, 96, 160])
DEATHS = pd.Series([0, 0, 0, 1, 1, 2, 3, 4, 6, 8])
DELAY = [0, 0.25, 0.5, 0.25]
EBOLA_DELAY = stats.gamma(2.40, scale=3.33)


def ends(result):
    return [result.estimate, result.lower, result.upper]


def dated(series, freq="D"):
    return series.set_axis(pd.date_range("2020-03-01", periods=len(series), freq=freq))


def by_day(mean):
    return np.diff(stats.gamma(4, scale=mean / 4).cdf(np.arange(91) - 0.5))


def outbreak(rng, found=0.25):
    """Simulated people, one by one: 1% die, about 14 days on. The wave peaks on day 60 of 180."""
    day = rng.normal(60, 15, 100_000).clip(0).astype(int)
    is_case = rng.random(len(day)) < np.broadcast_to(found, 180)[day]
    dying = day[rng.random(len(day)) < 0.01]
    died = dying + rng.gamma(4, 3.5, len(dying)).round().astype(int)
    return [pd.Series(np.bincount(days, minlength=180)) for days in (day[is_case], died)]


@pytest.fixture
def ebola():
    if not Path(os.environ.get("TESTCORR_DATA", ""), "cfr/ebola1976.rda").is_file():
        pytest.skip("TESTCORR_DATA does not name a folder that holds the original files")
    return datasets.ebola_1976()


def test_by_pencil():
    # The interval was computed independently of this package, to within 0.0002.
    assert known_outcomes(CASES, DELAY).tolist() == [0, 1, 4, 8, 13, 20, 29, 42, 58, 75]
    ratio = fatality_ratio(CASES, DEATHS, DELAY)
    assert ends(ratio) == pytest.approx([0.10, 0.0670, 0.1412], abs=2e-4)
    assert fatality_ratio(CASES, DEATHS).estimate == 0.05
    assert fraction_identified(CASES, DEATHS, DELAY, fatality=0.01).estimate == pytest.approx(0.1)


def test_a_range_is_centred_on_its_geometric_mean_and_widens_the_interval():
    identified = fraction_identified(CASES, DEATHS, DELAY, fatality=(0.005, 0.02))
    assert ends(identified) == pytest.approx([0.1, 0.005 / 0.1412, 0.02 / 0.0670], rel=0.002)


@pytest.mark.parametrize(
    ("days", "printed"), [(30, [0.9422, 0.8701, 0.9819]), (73, [0.9592, 0.9295, 0.9793])]
)
def test_what_the_r_package_cfr_prints(ebola, days, printed):
    # cfr takes the density at whole days, and looks for the interval on a grid.
    so_far = ebola.head(days)
    ratio = fatality_ratio(so_far["cases"], so_far["deaths"], EBOLA_DELAY.pdf(np.arange(days)))
    assert ratio.estimate == pytest.approx(printed[0], abs=5e-5)
    assert ends(ratio) == pytest.approx(printed, abs=2e-4)


def test_ebolas_first_month_with_no_delay_and_with_an_integrated_one(ebola):
    # The first is what cfr prints. The second was computed independently of this package.
    cases, deaths = ebola["cases"].head(30), ebola["deaths"].head(30)
    assert fatality_ratio(cases, deaths).estimate == pytest.approx(0.4741, abs=5e-5)
    integrated = np.diff(EBOLA_DELAY.cdf(np.arange(74)))
    assert fatality_ratio(cases, deaths, integrated).estimate == pytest.approx(0.8923, abs=5e-5)


@pytest.mark.parametrize("days", [35, 40, 45])
def test_ebola_has_days_with_more_deaths_than_known_outcomes(ebola, days):
    so_far = ebola.head(days)
    with pytest.warns(DataWarning, match="above 1 and has no interval"):
        ratio = fatality_ratio(so_far["cases"], so_far["deaths"], EBOLA_DELAY.pdf(np.arange(73)))
    assert ratio.estimate > 1
    assert np.isnan([ratio.lower, ratio.upper]).all()


def test_the_interval_holds_the_truth_while_the_wave_is_growing():
    rng, held, naive = np.random.default_rng(0), [], []
    for _ in range(100):
        cases, deaths = (series[:50] for series in outbreak(rng))
        result = fraction_identified(cases, deaths, by_day(14), fatality=0.01)
        held.append(result.lower <= 0.25 <= result.upper)
        naive.append(fatality_ratio(cases, deaths).estimate)
    assert 0.88 <= np.mean(held) < 1
    assert np.mean(naive) < 0.04 / 3


def test_a_finished_wave_forgives_a_wrong_delay_and_a_change_in_testing():
    cases, deaths = outbreak(np.random.default_rng(1), found=np.linspace(0.05, 0.6, 180))
    for mean in (7, 14, 21):
        result = fraction_identified(cases, deaths, by_day(mean), fatality=0.01)
        assert result.lower < cases.sum() / 100_000 < result.upper


def test_a_series_that_starts_mid_epidemic_brings_a_warning():
    cases, deaths = (series[60:] for series in outbreak(np.random.default_rng(2)))
    with pytest.warns(DataWarning, match="start mid-epidemic"):
        assert fatality_ratio(cases, deaths, by_day(14)).lower > 0.04


def test_running_totals_bring_a_warning_and_steady_growth_does_not():
    cases, deaths = outbreak(np.random.default_rng(3))
    with pytest.warns(DataWarning, match="cases rises and hardly ever falls"):
        fatality_ratio(cases.cumsum(), deaths)
    doubling = pd.Series(100 * 2 ** np.arange(20))
    assert fatality_ratio(doubling, doubling / 100, [0, 1]).estimate == pytest.approx(0.02, 1e-4)


def test_more_cases_than_infections_is_not_cut_to_one():
    with pytest.warns(DataWarning, match="is 200%: more cases than infections"):
        assert fraction_identified(CASES, DEATHS, fatality=0.1).estimate == pytest.approx(2)


def test_no_deaths_and_all_deaths():
    # With D = 0 the log-likelihood is U ln(1 - p), and with D = U it is U ln p.
    edge = np.exp(-1.92 / 500)
    assert ends(fatality_ratio(CASES, 0 * DEATHS)) == pytest.approx([0, 0, 1 - edge])
    assert ends(fatality_ratio(CASES, CASES)) == pytest.approx([1, edge, 1])
    with pytest.warns(DataWarning, match="no deaths yet"):
        identified = fraction_identified(CASES, 0 * DEATHS, fatality=0.001)
    assert ends(identified) == pytest.approx([np.nan, 0.001 / (1 - edge), np.nan], nan_ok=True)


def test_a_rare_death_among_millions():
    # For one death the Poisson limits solve x - 1 - ln x = 1.92.
    ratio = fatality_ratio(pd.Series([10**9]), pd.Series([1]))
    assert np.multiply(ends(ratio), 1e9) == pytest.approx([1, 0.0571, 4.402], rel=0.002)


def test_no_outcome_known_yet():
    with pytest.warns(DataWarning, match="No case is old enough"):
        result = fraction_identified(CASES, DEATHS, [0] * 14 + [1], fatality=0.01)
    assert np.isnan(ends(result)).all()


@pytest.mark.parametrize("freq", ["D", "7D", "MS"])
def test_dates_in_any_order_give_the_same(freq):
    cases, deaths = dated(CASES, freq), dated(DEATHS, freq)
    assert fatality_ratio(cases[::-1], deaths, [0.5, 0.5]).estimate == pytest.approx(25 / 420)
    assert known_outcomes(cases[::-1].astype("Int64"), [1]).index.equals(cases.index)


def test_a_doubtful_delay_brings_a_warning():
    with pytest.warns(DataWarning, match="adds up to only 0.75"):
        known_outcomes(CASES, DELAY[:3])
    with pytest.warns(DataWarning, match="14.0 weeks"):
        known_outcomes(dated(CASES, "7D"), by_day(14))


def test_fatality_by_age():
    # By pencil, 10^(-3.27 + 0.0524 x 25) = 0.011 and 10^(-3.27 + 0.0524 x 85) = 15.3, in per cent.
    ages = pd.Series({"young": 25, "old": 85})
    assert fatality_at_age(ages).to_dict() == pytest.approx({"young": 1.1e-4, "old": 0.153}, 0.005)
    with pytest.raises(ValueError, match="age = 1950 is beyond the formula"):
        fatality_at_age(1950)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"cases": CASES.tolist()}, r"pd.Series\(cases\)"),
        ({"cases": CASES.to_frame()}, "one column of a table"),
        ({"cases": CASES.astype(str)}, "is not a number"),
        ({"cases": 0 * CASES}, "0 throughout"),
        ({"cases": CASES.replace(20, -600)}, "adds up to -120.*in the period 3"),
        ({"deaths": DEATHS.shift()}, "deaths is nan in the period 0"),
        ({"deaths": DEATHS[3:]}, "Only cases has the period 0"),
        ({"deaths": dated(DEATHS)}, "the same index"),
        ({"deaths": pd.concat([DEATHS, DEATHS])}, "repeated dates: period 0"),
        ({"cases": CASES.drop(4), "deaths": DEATHS.drop(4)}, "a gap after the period 3"),
        ({"delay": 14}, r"pass \[0\] \* 14 \+ \[1\]"),
        ({"delay": pd.Series({7: 0.5, 14: 0.5})}, "must list the chances"),
        ({"delay": [0, 25, 50, 25]}, "adds up to 100"),
        ({"delay": [1.5, -0.5]}, "is negative"),
        ({"fatality": 1.5}, "pass fatality=0.015"),
        ({"fatality": 0}, "above 0"),
        ({"fatality": (0.02, 0.01)}, "neither a share nor a range"),
    ],
)
def test_bad_input_is_explained(change, message):
    given = {"cases": CASES, "deaths": DEATHS, "delay": DELAY, "fatality": 0.01}
    with pytest.raises(ValueError, match=message):
        fraction_identified(**given | change)


def test_another_level():
    # With many deaths the interval is nearly normal: 1.645 standard errors for 90%.
    cases, deaths = pd.Series([10**6]), pd.Series([10**5])
    ratio = fatality_ratio(cases, deaths, level=0.9)
    assert ratio.upper - ratio.lower == pytest.approx(2 * 1.645 * 0.0003, rel=0.002)
    identified = fraction_identified(cases, deaths, fatality=0.01, level=0.9)
    assert identified.lower == 0.01 / ratio.upper
