import numpy as np
import pandas as pd
import pytest

from testcorr import DataWarning, Parameters, datasets
from testcorr.countries import compare
from testcorr.uncertainty import Ranges

# Most of Europe had months of scarce testing. One test below looks for that warning.
pytestmark = pytest.mark.filterwarnings("ignore::testcorr.ScarceTestingWarning")

# Cases, deaths, mean tau, K and the share infected, computed independently of the library.
SIX = {
    "Denmark": (2_724_395, 3_456, 0.0380, 0.651, 0.713),
    "Norway": (1_218_994, 2_032, 0.0046, 0.526, 0.427),
    "Sweden": (1_328_487, 3_747, 0.0027, 0.523, 0.243),
    "Germany": (20_336_627, 39_732, 0.0032, 0.515, 0.474),
    "Hungary": (1_028_569, 15_472, 0.0022, 0.512, 0.207),
    "Austria": (3_337_171, 5_789, 0.0846, 0.751, 0.495),
}


@pytest.fixture
def tables():
    return datasets.countries_monthly(), datasets.country_outcomes()


def test_the_six_countries(tables):
    table = compare(*tables, SIX)
    assert list(table.index) == list(SIX)
    for place, (cases, deaths, tau, k, infected) in SIX.items():
        row = table.loc[place]
        assert (row["cases"], row["deaths"]) == (cases, deaths)
        assert row["tau"] == pytest.approx(tau, abs=5e-5)
        assert [row["fraction_identified"], row["infected"]] == pytest.approx(
            [k, infected], abs=5e-4
        )
        assert row["deaths_per_infection"] == pytest.approx(deaths * k / cases, rel=1e-3)


@pytest.mark.parametrize("name", ["infections", "infected", "deaths_per_infection"])
def test_each_band_surrounds_its_value(tables, name):
    table = compare(*tables, SIX)
    assert (table[f"{name}_lower"] < table[name]).all()
    assert (table[name] < table[f"{name}_upper"]).all()


def test_a_country_does_not_depend_on_its_company(tables):
    pd.testing.assert_frame_equal(compare(*tables, "Norway"), compare(*tables, SIX).loc[["Norway"]])


def test_all_thirty_can_be_chosen_and_every_doubt_is_named(tables):
    with pytest.warns(DataWarning) as caught:
        table = compare(*tables)
    scarce, untested, incomplete, disagreeing = (str(warning.message) for warning in caught)
    assert "16% of the positives in Romania" in scarce
    assert "Lithuania, Portugal" in untested
    assert "Belgium (9), Croatia (1), Latvia (17), Spain (1)" in incomplete
    assert "Lithuania (+54%)" in disagreeing
    assert len(table) == 30
    assert list(table.index[table["infections"].isna()]) == ["Lithuania", "Portugal"]
    assert table["deaths_per_case"].notna().all()


def test_cases_from_a_week_without_tests_are_kept(tables):
    with pytest.warns(DataWarning, match=r"Spain \(1\)"):
        spain = compare(*tables, "Spain").iloc[0]
    assert spain["cases"] == 6_498_634 + 491_043
    assert spain["infections"] == pytest.approx(spain["cases"] / spain["fraction_identified"])


def test_any_counts_table_by_place_will_do():
    index = pd.MultiIndex.from_product([["A"], pd.date_range("2022-01-03", periods=3, freq="7D")])
    counts = pd.DataFrame({"positives": 1000, "tests": 217_000}, index)[::-1]
    outcomes = pd.DataFrame({"deaths": 6, "population": 1_000_000}, ["A"])
    row = compare(counts, outcomes).loc["A"]
    # K(0.031), computed independently of the library.
    assert row["deaths_per_infection"] == pytest.approx(6 / 3000 * 0.6170787054)


@pytest.mark.parametrize(("place", "rho"), [("Denmark", 0.2), ("Belgium", 0.15)])
def test_more_infections_than_people_warns_once(tables, place, rho):
    # Belgium passes its population only with the cases from its weeks without tests.
    with pytest.warns(DataWarning) as caught:
        compare(*tables, place, Parameters(rho=rho), ranges=Ranges(rho=(0.1, 0.3)))
    (message,) = (str(w.message) for w in caught if "more infections than" in str(w.message))
    assert place in message and "reinfection" in message and "symptoms" in message


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"places": "Danmark"}, "choose 'Austria' or"),
        ({"places": []}, "at least one"),
        ({"places": "Portugal"}, "no count of tests for Portugal"),
        ({"start": "2030-01-01", "end": "2030-06-01"}, "no rows for"),
        ({"counts": datasets.denmark_weekly()}, r"indexed by \(place, date\)"),
        ({"outcomes": datasets.country_population()}, "deaths and population"),
        ({"outcomes": datasets.country_outcomes().assign(deaths=np.nan)}, "deaths = nan"),
    ],
)
def test_bad_input_is_explained(tables, options, message):
    with pytest.raises(ValueError, match=message):
        compare(**{"counts": tables[0], "outcomes": tables[1], **options})


def test_a_last_month_is_doubted_only_if_the_counts_end_with_it(tables):
    # Austria's testing fell by over half in April 2022, and ECDC's table goes on for a year.
    monthly, outcomes = tables
    whole = compare(monthly, outcomes, "Austria")
    with pytest.warns(DataWarning, match="looks incomplete: 2022-04-04 .Austria"):
        assert compare(monthly.query("date < '2022-05-01'"), outcomes, "Austria").equals(whole)
