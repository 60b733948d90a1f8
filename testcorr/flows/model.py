"""Matrices, paths and equations, all derived from one list of flows."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from testcorr import final_size
from testcorr._core import checks
from testcorr._core.checks import Array
from testcorr._core.rates import Rate, is_symbolic, is_zero
from testcorr.flows import _assumptions, _inputs, epidemic
from testcorr.flows._inputs import Flow


class Path(NamedTuple):
    """A sequence of states, and the chance that a new infection follows it."""

    states: tuple[str, ...]
    probability: Rate


class FlowModel:
    """What happens to one infected person, as a list of flows.

    If any rate is a SymPy expression, results are expressions too.

    Parameters
    ----------
    flows
        ``(from, to, rate per day)`` for each arrow. Loops are allowed.
    entry
        The share of new infections that starts in each state.
    infectiousness
        Infections a day caused by one person in each state when everyone is susceptible.
    names
        A word or two for any of the states, for diagrams. Rp and Rn are "found" and "missed".
    found
        The states whose people have been found, for diagrams. By default Rp, if there is one.
    population
        If the states in ``entry`` belong to groups with unequal contacts: each group's share of the
        people, under the same names. Without it, everyone is equally likely to be infected.

    Attributes
    ----------
    states
        The states that people leave, in the order in which the flows first leave them.
    outcomes
        The states in which people end.

    Examples
    --------
    >>> model = FlowModel(
    ...     flows=[("E", "I", 0.5), ("I", "Rn", 0.2), ("I", "Rp", 0.1)],
    ...     entry={"E": 1.0},
    ...     infectiousness={"I": 0.6},
    ... )
    >>> print(f"{model.fraction_reaching('Rn'):.3f}, {model.reproduction_number():.1f}")
    0.667, 2.0
    """

    def __init__(
        self,
        flows: Iterable[Flow],
        entry: Mapping[str, Rate],
        infectiousness: Mapping[str, Rate] | None = None,
        names: Mapping[str, str] | None = None,
        found: Iterable[str] | None = None,
        population: Mapping[str, float] | None = None,
    ) -> None:
        self.flows = _inputs.checked_flows(flows)
        self.states = tuple(dict.fromkeys(source for source, _, _ in self.flows))
        self.outcomes = tuple(dict.fromkeys(to for _, to, _ in self.flows if to not in self.states))
        kinds = (self.states, self.outcomes)
        self.names, self.found = _inputs.checked_words(names, found, self.states + self.outcomes)
        self.entry = MappingProxyType(_inputs.checked_weights("entry", entry, *kinds))
        self.infectiousness = MappingProxyType(
            _inputs.checked_weights("infectiousness", infectiousness or {}, *kinds)
        )
        _inputs.require_total_of_one("entry", self.entry)
        self.population = _inputs.checked_population(population, self.entry)
        self._rates = {(source, to): rate for source, to, rate in self.flows if not is_zero(rate)}
        given = [*self._rates.values(), *self.entry.values(), *self.infectiousness.values()]
        self._expressions = [value for value in given if is_symbolic(value)]

        trapped = [state for state in self.states if state not in self._leading_to(self.outcomes)]
        if trapped:
            raise ValueError(
                f"There is no way out of {', '.join(trapped)}: people would stay for ever, and V "
                "has no inverse. Add a flow with a rate above 0 to a final state, such as recovery."
            )
        entered = {*self.entry, *(to for _, to, _ in self.flows)}
        if unused := [state for state in self.states if state not in entered]:
            raise ValueError(
                f"Nothing leads into {', '.join(unused)}. Check the spelling, add a flow into it, "
                "or name it in entry."
            )

    def __repr__(self) -> str:
        return f"FlowModel(states={self.states}, outcomes={self.outcomes})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, FlowModel) and self._arguments() == other._arguments()

    def __hash__(self) -> int:
        return hash(self.flows)

    def __reduce__(self) -> tuple[Any, ...]:
        *first, population = self._arguments()
        return type(self), (*first, dict(self.names), self.found, population)

    @property
    def V(self) -> Any:
        """The transition matrix, ``V[to, from]``, in the order of :attr:`states`.

        The diagonal holds each state's total rate of leaving; elsewhere stands minus the rate of
        the flow from the column's state to the row's. A NumPy array, or a SymPy matrix.
        """
        rows = [
            [self._leaving(s) if s == to else -self._rates.get((s, to), 0) for s in self.states]
            for to in self.states
        ]
        if not self._expressions:
            return np.array(rows, dtype=float)
        import sympy

        return sympy.Matrix(rows).applyfunc(sympy.expand)

    def time_in(self) -> dict[str, Rate]:
        r"""The mean days that a new infection spends in each state, :math:`V^{-1} \alpha^T`."""
        return {
            to: self._tidy(sum(self._inverse[to, s] * share for s, share in self.entry.items()))
            for to in self.states
        }

    def fraction_reaching(self, state: str) -> Rate:
        r"""The chance of ever entering a state. For an outcome, :math:`\omega V^{-1} \alpha^T`."""
        checks.one_of("state", state, *self.states, *self.outcomes)
        days = self.time_in()
        if state in self.states:
            # Mean days there = chance of getting there x mean days there for those who do.
            return self._tidy(days[state] / self._inverse[state, state])
        return self._tidy(sum(self._rates.get((s, state), 0) * days[s] for s in self.states))

    def branch_probabilities(self) -> dict[tuple[str, str], Rate]:
        """For each flow ``(from, to)``, its rate over the total rate of leaving ``from``."""
        return {(s, to): self._tidy(rate / self._leaving(s)) for s, to, rate in self.flows}

    def paths(self, state: str) -> list[Path]:
        """Every route from infection to a state, with the product of its branch probabilities."""
        checks.one_of("state", state, *self.states, *self.outcomes)
        on_the_way, branches = self._leading_to([state]), self.branch_probabilities()

        def follow(route: tuple[str, ...], probability: Rate) -> Iterator[Path]:
            if route[-1] == state:
                yield Path(route, self._tidy(probability))
                return
            for source, to in self._rates:
                if source == route[-1] and to in on_the_way:
                    if to in route:
                        raise ValueError(
                            f"The loop {' -> '.join((*route[route.index(to) :], to))} makes the "
                            f"paths endless. fraction_reaching({state!r}) adds them all up."
                        )
                    yield from follow((*route, to), probability * branches[source, to])

        starts = [(start, share) for start, share in self.entry.items() if not is_zero(share)]
        return [path for start, share in starts for path in follow((start,), share)]

    def reproduction_number(self) -> Rate:
        """Infectiousness times days, summed over the states."""
        self._require_infectiousness()
        days = self.time_in()
        return self._tidy(sum(rate * days[state] for state, rate in self.infectiousness.items()))

    def attack_rate(self) -> float:
        """The share of the population ever infected, from a very small start.

        Everyone is infected at most once, and is equally exposed unless ``population`` is given.
        A warning comes if the flows suggest otherwise.
        """
        model = self._as_epidemic("The attack rate")
        if model.population is None:
            return final_size.attack_rate_from(model.reproduction_number())
        groups, rates = list(model.population), model.infectiousness
        infects = [sum(rates[s] * model._inverse[s, group] for s in rates) for group in groups]
        people, entry = ([shares[g] for g in groups] for shares in (model.population, model.entry))
        return epidemic.attack_rate(np.array(people), np.array(entry), np.array(infects))

    def simulate(self, days: int, *, initial_share: float = 1e-4) -> pd.DataFrame:
        """The share of the population in S and in every state, from day 0 to day ``days``.

        It assumes what :meth:`attack_rate` does.
        """
        model = self._as_epidemic("A simulation")
        times = np.arange(checks.whole("days", days, at_least=0) + 1.0)
        share = checks.single("initial_share", checks.share("initial_share", initial_share))
        by_state = (model.infectiousness, model.population or model.entry, model.entry)
        infectiousness, people, entry = map(model._vector, by_state)
        return pd.DataFrame(
            epidemic.solve(model._rate_matrix(), infectiousness, people, entry, share, times),
            index=pd.RangeIndex(len(times), name="day"),
            columns=["S", *self.states, *self.outcomes],
        )

    def sample(self, people: int, rng: int | np.random.Generator = 0) -> pd.DataFrame:
        """Simulate individuals: a row for each, with the days in each state and the ``outcome``."""
        model, random = self._numeric("Sampling"), np.random.default_rng(rng)
        rates, names = model._rate_matrix(), np.array([*self.states, *self.outcomes])
        leaving = rates.sum(axis=1)
        people = checks.whole("people", people)
        now = random.choice(len(names), people, p=model._vector(model.entry))
        days = np.zeros((people, len(self.states)))
        while len(moving := np.flatnonzero(now < len(self.states))):
            here = now[moving]
            days[moving, here] += random.exponential(1 / leaving[here])
            now[moving] = random.multinomial(1, rates[here] / leaving[here, None]).argmax(axis=1)
        return pd.DataFrame(days, columns=list(self.states)).assign(outcome=names[now])

    def subs(self, values: Mapping[Any, Rate]) -> "FlowModel":
        """The model with values in place of symbols, given as symbols or by name."""
        known = {str(symbol): symbol for e in self._expressions for symbol in e.free_symbols}
        for symbol in values:
            checks.one_of("symbol", str(symbol), *sorted(known))
        pairs = {known[str(symbol)]: value for symbol, value in values.items()}

        def put(rate: Rate) -> Rate:
            rate = rate.subs(pairs, simultaneous=True) if is_symbolic(rate) else rate
            return float(rate) if is_symbolic(rate) and rate.is_number else rate

        return FlowModel(
            [(source, to, put(rate)) for source, to, rate in self.flows],
            {state: put(share) for state, share in self.entry.items()},
            {state: put(rate) for state, rate in self.infectiousness.items()},
            self.names,
            self.found,
            self.population,
        )

    @cached_property
    def _inverse(self) -> dict[tuple[str, str], Rate]:
        """The days spent in a state by someone who starts in another, by ``(to, from)``."""
        inverse = self.V.inv(method="LU") if self._expressions else np.linalg.inv(self.V)
        numbered = list(enumerate(self.states))
        return {(to, source): inverse[i, j] for i, to in numbered for j, source in numbered}

    def _arguments(self) -> tuple[Any, ...]:
        return (
            self.flows,
            dict(self.entry),
            dict(self.infectiousness),
            self.population and dict(self.population),
        )

    def _leaving(self, state: str) -> Rate:
        return sum(rate for (source, _), rate in self._rates.items() if source == state)

    def _leading_to(self, targets: Iterable[str]) -> set[str]:
        return _inputs.reachable(targets, [(to, source) for source, to in self._rates])

    def _tidy(self, value: Rate) -> Rate:
        return value.factor() if is_symbolic(value) else float(value)

    def _vector(self, weights: Mapping[str, float]) -> Array:
        return np.array([weights.get(state, 0.0) for state in (*self.states, *self.outcomes)])

    def _rate_matrix(self) -> Array:
        """Rates by ``[from, to]``, outcomes included."""
        names = (*self.states, *self.outcomes)
        return np.array([[self._rates.get((source, to), 0.0) for to in names] for source in names])

    def _numeric(self, purpose: str) -> "FlowModel":
        if free := sorted({str(symbol) for e in self._expressions for symbol in e.free_symbols}):
            raise ValueError(
                f"{purpose} needs numbers, but {', '.join(free)} are symbols. Give them values "
                f"first, as in model.subs({{{free[0]!r}: 0.5, ...}})."
            )
        return self.subs({}) if self._expressions else self

    def _as_epidemic(self, purpose: str) -> "FlowModel":
        self._require_infectiousness()
        model = self._numeric(purpose)
        _assumptions.warn_of_waning(model._rates, model.infectiousness, model.names)
        if model.population is None:
            _assumptions.warn_of_groups(model._rates, model.infectiousness, model.entry)
        return model

    def _require_infectiousness(self) -> None:
        if not self.infectiousness:
            raise ValueError(
                "The model does not say who transmits: pass infectiousness, as in "
                f"infectiousness={{{self.states[-1]!r}: 0.6}}."
            )
