import numpy as np
import pytest

from testcorr.uncertainty import Ranges, fraction_band, influence


def test_draws_are_seeded_and_spread_evenly():
    drawn = Ranges().draw(400, rng=1)
    assert drawn.equals(Ranges().draw(400, rng=1))
    assert not drawn.equals(Ranges().draw(400, rng=2))
    quartiles = [0, 0.25, 0.5, 0.75, 1]
    assert drawn["rho"].quantile(quartiles).tolist() == pytest.approx(
        [0.3, 0.4, 0.5, 0.6, 0.7], abs=0.002
    )
    assert (1 / drawn["nu"]).quantile(quartiles).tolist() == pytest.approx(
        [2, 2.5, 3, 3.5, 4], abs=0.01
    )
    assert np.abs(drawn.corr().to_numpy() - np.eye(4)).max() < 0.15


def test_without_testing_the_band_is_the_middle_of_rhos_range():
    band = fraction_band(0, Ranges(rho=(0.2, 0.6)), level=0.5)
    assert band.iloc[0].tolist() == pytest.approx([0.3, 0.5], abs=1e-3)


def test_sensitivity_multiplies_the_testing_rate():
    # K(0.1), computed independently of the library.
    band = fraction_band(0.2, Ranges(rho=0.5, gamma=1 / 3, nu=1 / 3, sensitivity=0.5))
    assert band.iloc[0].tolist() == pytest.approx([0.7724169322] * 2)


def test_influence_follows_the_formula():
    # At tau = 0.1 and sensitivity 0.85, with stages of 3 days unless they are being varied.
    def missed(rho=0.5, stage=3, recovery=3, sensitivity=0.85):
        tau = 0.1 * sensitivity
        return (1 - rho) / (1 + tau * stage) ** 2 / (1 + tau * recovery)

    assert influence(0.1).iloc[0].to_dict() == pytest.approx(
        {
            "rho": missed(rho=0.3) - missed(rho=0.7),
            "gamma": missed(stage=2) - missed(stage=4),
            "nu": missed(recovery=2) - missed(recovery=4),
            "sensitivity": missed(sensitivity=0.7) - missed(sensitivity=1),
        }
    )


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Ranges(rho=(30, 70)), "pass rho=0.7"),
        (lambda: Ranges(rho=(0.7, 0.3)), "lower value first"),
        (lambda: Ranges(rho=(0.3, 0.5, 0.7)), "not a range"),
        (lambda: Ranges(rho=(0.3, np.nan)), "missing"),
        (lambda: Ranges(gamma=(0, 1)), "above 0"),
        (lambda: Ranges(nu="fast"), "not a number"),
        (lambda: Ranges(sensitivity=85), "pass sensitivity=0.85"),
        (lambda: fraction_band(31_000), "pass tau=0.031"),
        (lambda: fraction_band(0.03, level=95), "pass level=0.95"),
        (lambda: fraction_band(0.03, draws=10), "pass draws=40"),
        (lambda: influence(-0.1), "negative"),
        (lambda: influence(0.1, {"rho": (0.3, 0.7)}), "not a set of ranges"),
    ],
)
def test_bad_input_is_explained(call, message):
    with pytest.raises(ValueError, match=message):
        call()
