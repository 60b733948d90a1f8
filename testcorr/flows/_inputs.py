"""Checks on a list of flows, whose rates may be numbers or SymPy expressions."""

from collections.abc import Iterable, Mapping
from types import MappingProxyType
from typing import TypeAlias

from testcorr._core import checks
from testcorr._core.doubts import AssumptionWarning, warn
from testcorr._core.rates import Rate, is_symbolic
from testcorr.parameters import FASTEST_RATE

Flow: TypeAlias = tuple[str, str, Rate]


def checked_rate(name: str, value: Rate) -> Rate:
    """A rate that is not known to be negative."""
    if not is_symbolic(value):
        number = checks.single(name, checks.non_negative(name, value))
        # A whole number stays one, so that SymPy does not write 1.0 into every formula.
        return value if isinstance(value, int) else number
    if value.is_number:
        checks.non_negative(name, value)
    if value.is_negative:
        raise ValueError(f"{name} = {value} is negative: it must be 0 or more.")
    return value


def checked_flows(flows: Iterable[Flow]) -> tuple[Flow, ...]:
    """The flows, with any that join the same two states added together."""
    rates: dict[tuple[str, str], Rate] = {}
    for flow in flows:
        if not (
            isinstance(flow, tuple | list)
            and len(flow) == 3
            and all(isinstance(state, str) for state in flow[:2])
        ):
            raise ValueError(f"{flow!r} is not a flow: write (from, to, rate), as ('E', 'I', 0.5).")
        source, target, rate = flow
        if "S" in (source, target):
            raise ValueError(
                f"The flow {source} -> {target} names S, the susceptibles. List only what happens "
                "after infection: `entry` says where new infections start, and nobody returns."
            )
        if source == target:
            raise ValueError(f"The flow {source} -> {target} goes nowhere: remove it.")
        rate = checked_rate(f"The rate of {source} -> {target}", rate)
        if not is_symbolic(rate) and rate > FASTEST_RATE:
            warn(
                AssumptionWarning(
                    f"The rate of {source} -> {target} is {rate:g}, a stay of under half an hour. "
                    "Rates are per person per day: if this is a count, divide it by the population."
                )
            )
        rates[source, target] = rates.get((source, target), 0) + rate
    if not rates:
        raise ValueError("There are no flows: list at least one, as ('I', 'R', 0.2).")
    return tuple((source, target, rate) for (source, target), rate in rates.items())


def checked_weights(
    name: str, weights: Mapping[str, Rate], states: tuple[str, ...], outcomes: tuple[str, ...]
) -> dict[str, Rate]:
    """A rate or share for each of some states, all of which can be left."""
    if not isinstance(weights, Mapping):
        raise ValueError(f"{name} = {weights!r} must map states to numbers, as {{'E': 1.0}}.")
    for state in weights:
        if state in outcomes:
            raise ValueError(
                f"{name} names {state!r}, which has no way out, so people would stay there for "
                f"ever. Add a flow out of it, as ({state!r}, 'R', 0.2), or check its spelling."
            )
        checks.one_of(f"The state in {name}", state, *states)
    return {state: checked_rate(f"{name}[{state!r}]", value) for state, value in weights.items()}


def checked_words(
    names: Mapping[str, str] | None, found: Iterable[str] | None, states: tuple[str, ...]
) -> tuple[Mapping[str, str], tuple[str, ...]]:
    """What a diagram calls the states and which it marks as found, with the book's defaults."""
    if not isinstance(names or {}, Mapping):
        raise ValueError(f"names = {names!r} must map states to words, as {{'E': 'exposed'}}.")
    usual = {"S": "susceptible", "Rp": "found", "Rn": "missed"}
    words = {state: usual[state] for state in ("S", *states) if state in usual} | dict(names or {})
    if found is None:
        found = {"Rp"} & set(states)
    marked = (found,) if isinstance(found, str) else tuple(found)
    for state in words:
        checks.one_of("The state in names", state, "S", *states)
    for state in marked:
        checks.one_of("The state in found", state, *states)
    return MappingProxyType({state: str(text) for state, text in words.items()}), marked


def require_total_of_one(name: str, shares: Mapping[str, Rate]) -> None:
    """Refuse shares that leave somebody out."""
    total: Rate = sum(shares.values())
    if is_symbolic(total):
        total = total.simplify()
    if (is_symbolic(total) and not total.is_number) or abs(total - 1) > 1e-9:
        raise ValueError(
            f"The shares in {name} add up to {total}, not 1. Write 30% as 0.3, and the last of "
            "several shares as 1 minus the others."
        )


def checked_population(
    population: Mapping[str, float] | None, entry: Mapping[str, Rate]
) -> Mapping[str, float] | None:
    """A share of the people, above 0, for each state in which infections start."""
    if population is None:
        return None
    if not isinstance(population, Mapping) or set(population) != set(entry):
        raise ValueError(
            f"population = {population!r:.60} must give a share of the people for each state in "
            f"entry, and no other: {', '.join(entry)}."
        )
    shares = {
        state: checks.single("population", checks.positive("population", share))
        for state, share in population.items()
    }
    require_total_of_one("population", shares)
    return MappingProxyType(shares)


def reachable(starts: Iterable[str], links: Iterable[tuple[str, str]]) -> set[str]:
    """The starting states, and all that the links lead to from them."""
    found, links = set(starts), list(links)
    while further := {to for source, to in links if source in found} - found:
        found |= further
    return found
