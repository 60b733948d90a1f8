"""The three answers. Expected values are worked by hand, or published by SSI, as each test says."""

import numpy as np
import pandas as pd
import pytest

from testcorr import DataError, Parameters, datasets, simulated
from testcorr.report import assess, example, example_file
from tests.report.made_up import GROWING, MORE_TESTING, TOTALS, as_file, by_place, weeks

SURVEY = {"start": "2022-01-03", "end": "2022-01-09", "infections": 4000}


def test_a_doubling_at_steady_testing_is_growth():
    answer = assess(GROWING).answers[0]
    assert answer.headline == "Yes: it is growing."
    assert "+100%" in answer.reasons and "testing played no part" in answer.reasons
    assert "7 to 13 February 2022" in answer.reasons


def test_a_doubling_that_testing_explains_is_not():
    answer = assess(MORE_TESTING, exponent=0.5).answers[0]
    assert answer.headline == "These counts cannot tell."
    assert "tests rose 300%" in answer.reasons and "moved cases by +100%" in answer.reasons


def test_an_incomplete_last_week_gives_no_verdict():
    report = assess(weeks([*GROWING.positives, 200], [7000] * 6 + [1500]))
    assert report.answers[0].headline == "Yes: it is growing."
    assert "14 February 2022" in report.left_out[0] and len(report.table) == 6
    assert report.warnings == []


@pytest.mark.parametrize(("day", "flagged"), [(10, False), (38, True)])
def test_a_backlog_in_the_weeks_compared_is_mentioned_beside_the_verdict(day, flagged):
    days = weeks([100, 110, 90] * 19, 5000, freq="D")
    days.iloc[day, 0] = 3000
    assert ("could overturn" in assess(days).answers[0].reasons) == flagged


def test_weeks_are_adjusted_to_their_own_usual_testing():
    # The median is 1,000 tests a day, and 800 * (1/4) ** 0.5 = 400.
    report = assess(MORE_TESTING, exponent=0.5)
    assert report.table["adjusted"].iloc[[0, -1]].tolist() == pytest.approx([400, 400])
    assert "1,000 tests a day" in report.answers[1].reasons
    assert "about level with the peak" in assess(weeks([400, 420, 410], 7000)).answers[1].headline


def test_a_comparison_across_a_great_change_in_testing_is_called_rough():
    assert "rough" not in assess(MORE_TESTING).answers[1].reasons
    collapse = weeks([4000, 2000, 1000, 500, 250, 120], [64_000 // 2**n for n in range(6)])
    assert "differed 32-fold" in assess(collapse).answers[1].reasons


def test_a_sentinel_sample_is_not_scaled_up_to_its_population():
    report = assess(weeks([40, 45, 50, 42], 140), 6_000_000)
    assert report.table["adjusted"].tolist() == pytest.approx([40, 45, 50, 42])
    assert report.warnings == [] and report.method is report.infections is None


def test_places_are_ranked_at_one_level_of_testing():
    # Ten tests a day for 1,000 people is usual. C's 900 cases from 40 would have been 450.
    table = by_place(A=weeks([500] * 3, 7000), B=weeks([600] * 3, 7000), C=weeks([900] * 3, 28_000))
    answer = assess(table, dict.fromkeys("ABC", 100_000), exponent=0.5).answers[1]
    assert answer.places["adjusted"].to_dict() == pytest.approx({"B": 600, "A": 500, "C": 450})
    assert list(answer.places.index) == ["B", "A", "C"] and "B is the highest" in answer.headline


def test_daily_counts_give_ssis_own_number_and_interval():
    # SSI published 270 for Hørsholm at 17 tests a day per 1,000. Here the usual level is 21.
    week = datasets.horsholm()[:7]
    table = by_place(Hørsholm=week, Other=week.assign(positives=2, tests=522))
    row = assess(table, {"Hørsholm": 24_864, "Other": 24_864}).answers[1].places.iloc[0]
    assert row["adjusted"] == pytest.approx(270 * (21 / 17) ** 0.55, rel=0.002)
    assert row["lower"] < 0.6 * row["adjusted"] and row["upper"] > 1.7 * row["adjusted"]


def test_places_of_unknown_size_are_not_ranked():
    answer = assess(by_place(A=GROWING, B=GROWING * 10)).answers[1]
    assert not answer.ranked and "each one's population" in answer.reasons


def test_a_place_that_stopped_reporting_has_no_verdict():
    longer = weeks([400] * 9, 7000)
    answer = assess(by_place(A=longer, B=longer * 2, Stopped=GROWING)).answers[0]
    assert answer.headline == "These counts cannot tell, in any of the 3 places."


def test_one_case_in_a_tiny_place_does_not_make_the_headline():
    town = weeks([90, 110, 100, 95, 105, 100, 100], 1000, freq="D")
    island = weeks([0, 0, 1, 0, 0, 0, 0], 1, freq="D")
    answer = assess(by_place(Town=town, Island=island), {"Town": 1e5, "Island": 100}).answers[1]
    assert answer.places.index[0] == "Island" and "Town stands out" in answer.headline


def test_one_population_for_several_places_stops_it():
    table = by_place(A=GROWING, B=GROWING * 2)
    with pytest.raises(DataError, match="only one population") as stop:
        assess(table, 300_000)
    report = assess(table, 300_000, **stop.value.remedies[0].options)
    assert report.table["positives"].tolist() == (3 * GROWING.positives).tolist()


def test_a_place_with_no_population_is_left_out_and_named():
    table = by_place(A=GROWING, B=GROWING * 2, Unknown=GROWING * 7)
    report = assess(table, {"A": 1e6, "B": 1e6}, covid=True)
    assert "Unknown, with 70% of the positives" in report.left_out[0]
    assert list(report.infections.estimate.index) == ["A", "B"]


def test_the_worlds_curve_needs_both_covid_and_a_population():
    assert assess(GROWING, 1_000_000).method is assess(GROWING, covid=True).method is None
    # One test a day per 1,000 finds 1 / (1 + 4) of infections, so 2,970 cases miss 11,880.
    report = assess(GROWING, 1_000_000, covid=True)
    assert report.method == "worldwide"
    total = report.infections
    assert [total.lower, total.estimate, total.upper] == pytest.approx([4158, 14_850, 121_770])
    assert report.answers[2].headline == (
        "Between 4,200 and 120,000 infections, from 3 January to 13 February 2022."
    )


def test_a_survey_comes_before_the_curve():
    # Ten infections a case in the first week, and testing never changes.
    report = assess(GROWING, 1_000_000, covid=True, surveys=pd.DataFrame([SURVEY]))
    assert report.method == "surveys" and report.infections.estimate == pytest.approx(29_700)


def test_a_surveys_band_does_not_go_below_the_cases():
    report = assess(GROWING, surveys=[SURVEY | {"infections": 440}])
    assert report.table["infections_lower"].tolist() == GROWING.positives.tolist()
    assert report.infections.lower == 2970


def test_surveys_must_say_which_place_they_are_of():
    table = by_place(A=GROWING, B=GROWING * 2)
    with pytest.raises(DataError, match="do not say which"):
        assess(table, surveys=[SURVEY])
    report = assess(table, surveys=[SURVEY | {"place": "B"}])
    assert report.infections.estimate.tolist() == pytest.approx([np.nan, 29_700], nan_ok=True)
    assert "in B" in report.answers[2].reasons and "<img" in report.html()


def test_the_total_stops_a_year_from_the_survey_and_says_so():
    report = assess(weeks([400, 410] * 40, 7000), surveys=[SURVEY])
    assert "January 2023" in report.answers[2].headline
    assert report.infections.estimate == pytest.approx(report.table["infections"].sum())
    assert any("over a year" in doubt.seen for doubt in report.warnings)


@pytest.mark.parametrize("from_file", [True, False])
def test_running_totals_stop_it_until_the_user_has_chosen(from_file, tmp_path):
    source = as_file(TOTALS, tmp_path / "a.csv") if from_file else TOTALS
    with pytest.raises(DataError, match="running totals") as stop:
        assess(source, 1_000_000, covid=True)
    mend, *_, confirm = stop.value.remedies
    assert assess(source, **mend.options).table["tests"].max() == 7700
    assert assess(source, **confirm.options).table["tests"].max() == 140_000


def test_days_are_shown_as_weeks_that_end_on_the_last():
    table = assess(weeks([10] * 23, 500, freq="D")).table
    assert table["positives"].tolist() == [20, 70, 70, 70] and table["days"].iloc[0] == 2
    assert table.index[-1] == pd.Timestamp("2022-01-19")
    assert table["adjusted"].tolist() == pytest.approx([np.nan, 70, 70, 70], nan_ok=True)


def test_counts_that_come_once_a_week_are_summed_unasked():
    report = assess(weeks([0, 0, 0, 0, 0, 0, 2800] * 5, 2000, freq="D"))
    assert report.table["positives"].tolist() == [2800] * 5
    assert "summed to weeks" in report.what_was_read


@pytest.mark.parametrize(("freq", "unit"), [("MS", "month"), ("QS", "quarter"), ("YS", "year")])
def test_longer_periods_keep_their_own_unit(freq, unit):
    table = weeks([900, 1000, 950, 3000], 0, "2016-01-01", freq)
    days = np.diff(pd.date_range("2016-01-01", periods=5, freq=freq)) / np.timedelta64(1, "D")
    report = assess(table.assign(tests=500 * days))
    assert report.table["adjusted"].tolist() == pytest.approx([900, 1000, 950, 3000])
    assert f"latest {unit} is the highest" in report.answers[1].headline
    assert "week" not in repr(report)


@pytest.mark.parametrize(
    "table",
    [
        weeks([5, 6], 100, freq="D"),
        weeks([5], 100).assign(days=7),
        weeks([0] * 5, 100),
        by_place(A=weeks([0] * 5, 100), B=weeks([0] * 5, 200)),
        by_place(A=GROWING, B=GROWING * 0),
    ],
)
def test_little_or_nothing_still_gives_a_report(table):
    people = {"A": 1e5, "B": 1e5} if table.index.nlevels == 2 else 1e5
    for report in (assess(table), assess(table, people, covid=True)):
        assert "nan" not in repr(report).lower().split() and "</html>" in report.html()


@pytest.mark.parametrize(
    "options",
    [
        example.OPTIONS | {"params": Parameters(rho=0.4), "exponent": np.float64(0.6)},
        {
            "cumulative": "Tests",
            "surveys": pd.DataFrame(
                {"start": [pd.NaT], "end": pd.to_datetime(["2020-11-29"]), "infections": [2e5]}
            ),
        },
    ],
)
def test_the_code_repeats_the_report(options):
    report, names = assess(example_file(), **options), {}
    exec(report.code, names)
    pd.testing.assert_frame_equal(names["report"].table, report.table)


def test_the_code_repeats_a_report_on_places():
    towns = simulated.towns(3, 28)
    report, names = assess(towns.counts, towns.population, covid=True), {"counts": towns.counts}
    exec(report.code, names)
    pd.testing.assert_frame_equal(names["report"].infections, report.infections)


def test_the_example_has_one_fault():
    with pytest.raises(DataError, match="running totals"):
        assess(example_file())
    assert assess(example_file(), **example.OPTIONS).warnings == []


def test_a_misspelt_option_is_refused():
    with pytest.raises(TypeError, match="'survey'"):
        assess(GROWING, survey=[SURVEY])
