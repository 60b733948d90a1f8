"""Follow simulated people through a model, move by move."""

import numpy as np
import pandas as pd

from testcorr._core import checks
from testcorr.flows.model import FlowModel

_MOST_MOVES = 1_000


def journeys(model: FlowModel, people: int, rng: int | np.random.Generator = 0) -> pd.DataFrame:
    """A row for each move: the ``person``, the ``day`` since infection and the ``state`` entered.

    Each move is a race. Every arrow out of a state draws a random wait, and the shortest wins.
    Models with the same arrows get the same luck from the same seed, so that a change in a rate
    shows what would have happened to the same people.

    Examples
    --------
    >>> model = FlowModel([("E", "I", 0.5), ("I", "R", 0.2)], entry={"E": 1})
    >>> journeys(model, people=1)["state"].tolist()
    ['E', 'I', 'R']
    """
    model, random = model._numeric("A journey"), np.random.default_rng(rng)
    sources, targets, rates = (np.array(column) for column in zip(*model.flows, strict=True))
    person = np.arange(checks.whole("people", people))
    state = random.choice(list(model.entry), len(person), p=list(model.entry.values()))
    day = np.zeros(len(person))
    moves = []
    for _ in range(_MOST_MOVES):
        moves.append(pd.DataFrame({"person": person, "day": day, "state": state}))
        going = np.isin(state, model.states)
        if not going.any():
            return pd.concat(moves).sort_values("person", kind="stable", ignore_index=True)
        person, day, state = person[going], day[going], state[going]
        # Those who have finished draw too, so that nobody's luck depends on anybody else's.
        luck = random.exponential(size=(len(moves[0]), len(rates)))[person]
        with np.errstate(divide="ignore"):
            waits = np.where(sources == state[:, None], luck / rates, np.inf)
        day, state = day + waits.min(axis=1), targets[waits.argmin(axis=1)]
    raise ValueError(
        f"Someone is still going round a loop after {_MOST_MOVES:,} moves, too many to list. "
        "Make the loop easier to leave, or use model.sample, which keeps only totals."
    )
