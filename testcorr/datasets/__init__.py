"""The book's data: summaries that ship with the package, and the agencies' own files.

Loaders marked "a download" fetch an original file on first use, check it and cache it. The
environment variable ``TESTCORR_DATA`` names another folder for that cache. All the others work
with no network.
"""

from testcorr.datasets.all_results import all_survey_evidence, all_survey_results
from testcorr.datasets.britain import britain_population, britain_weekly
from testcorr.datasets.download import originals
from testcorr.datasets.original import (
    denmark_antigen_daily,
    denmark_daily,
    ebola_1976,
    ecdc_weekly,
    jhu_cumulative,
    municipal_population,
    municipalities_daily,
    omicron_share_daily,
    rki_nowcast,
    rki_tests,
)
from testcorr.datasets.shipped import (
    DENMARK_POPULATION,
    countries_monthly,
    country_outcomes,
    country_population,
    danish_donor_rounds,
    denmark_first_positives,
    denmark_weekly,
    germany_nowcast,
    germany_tests,
    horsholm,
    municipalities_weekly,
    omicron_share,
    published_incidence,
    survey_counts,
    survey_population,
    surveys,
    untidy_example,
    weekday_tests,
)
from testcorr.datasets.united_states import (
    influenza_seasons,
    state_ages,
    state_quarters,
    state_survey_counts,
    state_survey_population,
    state_surveys,
    states,
    united_states_weekly,
)
from testcorr.datasets.world import world_survey_counts, world_survey_population, world_surveys

__all__ = [
    "DENMARK_POPULATION",
    "all_survey_evidence",
    "all_survey_results",
    "britain_population",
    "britain_weekly",
    "countries_monthly",
    "country_outcomes",
    "country_population",
    "danish_donor_rounds",
    "denmark_antigen_daily",
    "denmark_daily",
    "denmark_first_positives",
    "denmark_weekly",
    "ebola_1976",
    "ecdc_weekly",
    "germany_nowcast",
    "germany_tests",
    "horsholm",
    "influenza_seasons",
    "jhu_cumulative",
    "municipal_population",
    "municipalities_daily",
    "municipalities_weekly",
    "omicron_share",
    "omicron_share_daily",
    "originals",
    "published_incidence",
    "rki_nowcast",
    "rki_tests",
    "state_ages",
    "state_quarters",
    "state_survey_counts",
    "state_survey_population",
    "state_surveys",
    "states",
    "survey_counts",
    "survey_population",
    "surveys",
    "united_states_weekly",
    "untidy_example",
    "weekday_tests",
    "world_survey_counts",
    "world_survey_population",
    "world_surveys",
]
