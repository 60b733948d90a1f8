"""Results can be compared, copied, stored and sent to another process."""

import copy
import pickle

import pytest

from testcorr import (
    Parameters,
    cdr,
    countries,
    datasets,
    flows,
    serology,
    simulated,
    ssi,
    uncertainty,
    waves,
)

NOWCAST = datasets.germany_nowcast()
SURVEYS = datasets.survey_counts(), datasets.survey_population(), datasets.surveys()
MAKERS = {
    "Parameters": lambda x: Parameters(tau=x),
    "Parameters of arrays": lambda x: Parameters(tau=[0, x]),
    "FlowModel": lambda x: flows.book_model(Parameters(tau=x)),
    "FlowModel of symbols": lambda x: flows.book_model(flows.symbols()).subs({"tau": x}),
    "Bound": lambda x: cdr.bound(NOWCAST["cases"], NOWCAST["r_eff"], removal_rate=x),
    "Fit": lambda x: waves.evaluate(datasets.horsholm(), 24_864, beta=x, initial_infections=50),
    "Estimate": lambda x: serology.true_share(50, 100, sensitivity=1 - x, specificity=1),
    "Bands": lambda x: uncertainty.bands(datasets.horsholm(), 24_864, level=x),
    "Scoreboard": lambda x: countries.scoreboard(*SURVEYS, exponent=x),
    "Country": lambda x: simulated.country(rng=int(10 * x)),
    "Towns": lambda x: simulated.towns(2, 14, exponent=x),
    "ExponentEstimate": lambda x: ssi.estimate_exponent(simulated.towns(2, exponent=x).counts),
}


@pytest.mark.parametrize("name", MAKERS)
def test_equality_pickling_and_printing(name):
    result = MAKERS[name](0.1)
    assert result == MAKERS[name](0.1)
    assert result == pickle.loads(pickle.dumps(result)) == copy.deepcopy(result)
    assert result not in (MAKERS[name](0.2), None, 0.1)
    assert repr(result).startswith(name.split()[0])
    assert len(repr(result)) < (240 if name in ("Bands", "Scoreboard") else 120)
