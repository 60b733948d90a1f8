"""Signs that a list of flows was meant for an epidemic that a FlowModel does not describe."""

import re
from collections.abc import Mapping

import numpy as np

from testcorr._core.doubts import AssumptionWarning, warn
from testcorr.flows._inputs import reachable

Rates = Mapping[tuple[str, str], float]

_SUSCEPTIBLE = re.compile(r"(?i:.*suscept.*|sus|s)|S[A-Za-z0-9]|S[_ ]\w+")
# Days. Nobody takes this long to leave isolation, so a stay so long is likely to be immunity.
_LONG_STAY = 60


def warn_of_waning(
    rates: Rates, infectiousness: Mapping[str, float], names: Mapping[str, str]
) -> None:
    """An outcome that is named like the susceptibles, or that ends a long time of no infection."""
    sources = {source for source, _ in rates}
    spreading = [state for state, rate in infectiousness.items() if rate > 0]
    infected = reachable(spreading, [(to, source) for source, to in rates])
    for source, to in rates:
        leaving = sum(rate for (state, _), rate in rates.items() if state == source)
        named = any(_SUSCEPTIBLE.fullmatch(name) for name in (to, names.get(to, "")))
        if to not in sources and (named or (source not in infected and leaving < 1 / _LONG_STAY)):
            warn(
                AssumptionWarning(
                    f"The flow {source} -> {to} looks like a loss of immunity, but people in {to} "
                    "are never infected again: a list of flows describes one infection. With "
                    "reinfection there are more infections than this, and no final size. The "
                    "fraction identified and the reproduction number still hold."
                )
            )
            return


def warn_of_groups(
    rates: Rates, infectiousness: Mapping[str, float], entry: Mapping[str, float]
) -> None:
    """Infections that start in different states, and then spread at different rates."""
    peaks = {
        start: max(infectiousness.get(state, 0) for state in reachable([start], rates))
        for start, share in entry.items()
        if share > 0
    }
    # Those who infect nobody have been isolated or never shed, which says nothing of contacts.
    spreading = [peak for peak in peaks.values() if peak > 0]
    if spreading and not np.allclose(spreading, spreading[0]):
        warn(
            AssumptionWarning(
                f"Infections that start in {' and '.join(peaks)} spread at different rates. If "
                "these are groups with unequal contacts, the busiest are infected first and the "
                "epidemic ends sooner than this result says.",
                advice="Give FlowModel each group's share of the people as population=. If "
                "everyone is equally exposed, those are the shares in entry.",
            )
        )
