"""Epidemics that break the final size's assumptions: unequal contacts, and waning."""

import pickle

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from testcorr import AssumptionWarning, Parameters, flows

PEOPLE, CONTACTS, RECOVERY = np.array([0.2, 0.8]), np.array([3.0, 1.0]), 0.2
SHARES = PEOPLE * CONTACTS / (PEOPLE @ CONTACTS)
RATES = 2 * RECOVERY * CONTACTS / (SHARES @ CONTACTS)  # which makes R0 = 2


def unequal(**options):
    return flows.FlowModel(
        [("H", "R", RECOVERY), ("L", "R", RECOVERY)],
        dict(zip("HL", SHARES, strict=True)),
        dict(zip("HL", RATES, strict=True)),
        **options,
    )


def textbook(days):
    """Two groups with proportionate mixing, written out apart from the library."""

    def change(_, y):
        new = y[:2] * CONTACTS / (PEOPLE @ CONTACTS) * (RATES @ y[2:])
        return [*-new, *(new - RECOVERY * y[2:])]

    start = [*PEOPLE * (1 - 1e-6), *PEOPLE * 1e-6]
    return solve_ivp(change, (0, days), start, rtol=1e-10, atol=1e-14).y[:2, -1].sum()


def test_unequal_contacts_give_the_textbooks_smaller_epidemic():
    model = unequal(population={"L": 0.8, "H": 0.2})
    assert model.attack_rate() == pytest.approx(1 - textbook(900), abs=1e-4)
    assert model.attack_rate() < 0.65
    run = model.simulate(70, initial_share=1e-6)
    assert run["S"].iloc[-1] == pytest.approx(textbook(70), abs=1e-5)
    assert run.sum(axis=1).to_numpy() == pytest.approx(1)
    assert model == pickle.loads(pickle.dumps(model)) != unequal()


@pytest.mark.parametrize("ask", [lambda m: m.attack_rate(), lambda m: m.simulate(10)])
def test_unequal_groups_of_unknown_size_warn(ask):
    with pytest.warns(AssumptionWarning, match="unequal contacts"):
        ask(unequal())


def test_equal_exposure_gives_the_classical_final_size():
    # The root of z = 1 - exp(-2 z).
    model = unequal(population=dict(zip("HL", SHARES, strict=True)))
    assert model.attack_rate() == pytest.approx(0.7968121)


def test_groups_that_cannot_spread_it_have_no_epidemic():
    arrows, half = [("H", "R", 1), ("L", "R", 1)], {"H": 0.5, "L": 0.5}
    model = flows.FlowModel(arrows, half, {"H": 1.2, "L": 0.4}, population={"H": 0.2, "L": 0.8})
    assert model.attack_rate() == 0


@pytest.mark.parametrize(
    ("population", "lesson"),
    [({"H": 1}, "each state in entry"), (5000, "each state"), ({"H": 20, "L": 80}, "add up to")],
)
def test_a_bad_population_is_explained(population, lesson):
    with pytest.raises(ValueError, match=lesson):
        unequal(population=population)


@pytest.mark.parametrize(
    ("name", "days"), [("Susceptible", 30), ("s", 30), ("S2", 30), ("S_old", 30), ("Naive", 180)]
)
def test_waning_warns_under_any_name(name, days):
    model = flows.FlowModel([("I", "R", 0.2), ("R", name, 1 / days)], {"I": 1}, {"I": 0.4})
    assert model.reproduction_number() == pytest.approx(2)
    for ask in (model.attack_rate, lambda: model.simulate(10)):
        with pytest.warns(AssumptionWarning, match="loss of immunity"):
            ask()


def test_the_books_models_raise_no_false_alarm():
    from testcorr.uncertainty import uneven_testing

    params = Parameters(tau=0.031)
    uneven = uneven_testing(params, share_of_people=0.2, share_of_tests=0.8)
    severe = flows.FlowModel([("I", "H", 0.2), ("H", "Survived", 1 / 30)], {"I": 1}, {"I": 0.4})
    assert all(0.5 < m.attack_rate() < 1 for m in (flows.book_model(params), uneven, severe))
