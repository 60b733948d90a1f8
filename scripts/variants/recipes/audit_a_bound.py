"""Assignment 4: another epidemic, other histories of detection, and other estimators."""

from dataclasses import dataclass

import numpy as np

from variants.draft import Draft, needs
from variants.solving import Reader
from variants.wording import one_of

# What ceiling returns as well: in words, in the solution, and in the library's result.
SECONDS = [
    ("that smallest $I_0$", "start_needed.max()", "bound.initial_infectious"),
    (
        "the day that sets $I_0$, counted from 0",
        "start_needed.argmax()",
        "bound.table.index.get_loc(bound.binding_day)",
    ),
]
# How the slope is measured: in words, as np.pad's widths, and R for the hidden check's reports.
SLOPES = [
    (
        "the rise in $\\ln C$ since the day before. Day 0 takes day 1's value",
        (1, 0),
        [2.2, 2.2, 1.8, 1, 0.6],
    ),
    (
        "the rise in $\\ln C$ up to the next day. The last day repeats the one before",
        (0, 1),
        [2.2, 1.8, 1, 0.6, 0.6],
    ),
]
SLIPS = {
    1: {
        "running totals": ("r_eff * removal * infectious,", "population - S,"),
        "people infectious": ("r_eff * removal * infectious,", "infectious,"),
        "shares of the population": ("removal * infectious,", "removal * infectious / population,"),
        "beta / r": ("infectious, r_eff", "infectious, r_eff * population / S"),
    },
    3: {
        "count of days": ("np.mean", "np.sum"),
        "upside down": ("truth / claimed", "claimed / truth"),
    },
    4: {
        "R = 1, not 0": ("1 + ", ""),
        "multiplied by": ("/ removal", "* removal"),
        "logarithm before": ("np.log(reported)", "reported"),
    },
    5: {"upside down": ("] / blocks[", "] ** -1 * blocks[")},
}


@dataclass(frozen=True)
class Settings:
    millions: int = 80
    drop: float = 0.22
    day: int = 25
    steady: float = 0.4
    low: float = 0.15  # the other histories run between this and four times this
    immune: float = 0
    second: int = 0
    tolerance: float = 1.01
    slope: int = 0
    added: float = 0


def draw(rng: np.random.Generator) -> Settings:
    return Settings(
        millions=one_of(rng, 45, 60, 70, 95, 110),
        drop=one_of(rng, 0.23, 0.25, 0.27),
        day=one_of(rng, 22, 23, 24, 26, 27),
        steady=one_of(rng, 0.35, 0.45, 0.5, 0.55),
        low=one_of(rng, 0.12, 0.14, 0.16, 0.18, 0.2),
        immune=one_of(rng, 0.05, 0.08, 0.1, 0.12, 0.15),
        second=int(rng.integers(len(SECONDS))),
        tolerance=one_of(rng, 1.02, 1.03, 1.04, 1.05),
        slope=int(rng.integers(len(SLOPES))),
        added=one_of(rng, 0.5, 1, 2, 3),
    )


def rewrite(draft: Draft, s: Settings) -> None:
    draft.edit("given_04", {"80 million": f"{s.millions} million", "day 25": f"day {s.day}"})
    story = {
        "0.22": s.drop,
        "t - 25": f"t - {s.day}",
        "0.4)": f"{s.steady})",
        "80_": f"{s.millions}_",
    }
    draft.edit("given_05", story | {"0.15": s.low, "0.6": round(4 * s.low, 2)})

    rest = round(1 - s.immune, 2)
    draft.edit(
        "given_03",
        {
            "infectious and all others susceptible": (
                f"infectious, {s.immune:.0%} of the population are immune already, and all others "
                "are susceptible"
            )
        },
    )
    draft.edit("code_1", {"[population - initial": f"[{rest} * population - initial"})
    draft.edit("task_1", {"0.998": round(rest - 0.002, 3)})

    meaning, solution, library = SECONDS[s.second]
    draft.edit(
        "given_06",
        {
            "an array with that ceiling for each day.": (
                f"a pair: an array with that ceiling for each day, and {meaning}."
            )
        },
    )
    draft.edit(
        "code_2",
        {
            'detected."""': 'detected, and what sets it."""',
            "start_needed.max()": f"start_needed.max(), {solution}",
        },
    )
    draft.edit(
        "task_2",
        {
            "answer = own": "pair = own",
            '    expect("The ceiling"': (
                '    require(len(pair) == 2, "Return a pair, with the ceiling first.")\n'
                '    answer, second = pair\n    expect("The ceiling"'
            ),
            "wanted = cdr": "bound = cdr",
            '.table["cdr"]': "",
            'expect("On other inputs, the ceiling", own_work(ceiling)(*inputs), wanted)': (
                "answer, second = own_work(ceiling)(*inputs)\n"
                '        expect("On other inputs, the ceiling", answer, bound.table["cdr"])\n'
                f'        expect("On other inputs, the second value", second, {library})'
            ),
        },
    )
    draft.also_check("task_2", 'expect("The second value", second, 0)')
    for label in ("given_09", "given_14"):
        draft.edit(label, {"REMOVAL) for": "REMOVAL)[0] for"})
    draft.edit("work_2", {"REMOVAL) - ": "REMOVAL)[0] - "})
    draft.edit("work_3", {"REMOVAL)": "REMOVAL)[0]"})

    draft.edit("given_07", {"1.01": s.tolerance})
    draft.edit("code_3", {"1.01": s.tolerance})
    near = round(s.tolerance - 0.005, 3)
    draft.edit(
        "task_3",
        {
            "0.402": round(0.4 * near, 4),
            "0.298": f"0.3 / {near}",
            "within 1%": f"within {s.tolerance - 1:.0%}",
        },
    )

    words, widths, wanted = SLOPES[s.slope]
    draft.edit(
        "given_11",
        {"the daily slope of $\\ln C$, using `np.gradient`, and return": f"{words}. Return"},
    )
    draft.edit(
        "code_4",
        {"np.gradient(np.log(reported))": f'np.pad(np.diff(np.log(reported)), {widths}, "edge")'},
    )
    draft.edit("task_4", {"[2.2, 2, 1.4, 0.8, 0.6]": wanted})

    draft.also_ask(
        "given_12",
        f"So that a block with no reports does no harm, add {s.added} to each block's sum "
        "before you divide.",
    )
    draft.edit("code_5", {'"valid")': f'"valid") + {s.added}'})
    blocks = ["sum(reported[t - g : t])", "sum(reported[t - 2 * g : t - g])"]
    draft.edit("task_5", {block: f"({block} + {s.added})" for block in blocks})


def quoted(out: Reader, s: Settings) -> list[str]:
    by_growth = out("given_14")
    (first, _, broken, _), (*_, improving_broken, _), (worsening, *_) = by_growth
    (four, ten), (_, improving) = out("work_3", "steady"), out("work_3", "improving")
    steady, high = f"{s.steady:.0%}", f"{4 * s.low:.0%}"
    needs(
        (by_growth[:, 1] > 2 * by_growth[:, 0]).all(),
        first <= 25,
        broken > 0,
        improving_broken == 0,
    )
    needs(four[1] > four[0], four[2] > 0, ten[1] < ten[0], improving[1] < improving[0])
    return [
        f"The steady {steady} gets a ceiling of {first:.0f}% on day 0, broken on "
        f"{broken:.0f}% of days",
        f"gets {worsening:.0f}% when the truth is {high}",
        f"lowest value, about {first:.0f}%",
        f"from {four[0]:.0f}%, and is broken on {four[2]:.0f}% of days",
        f"from {ten[0]:.0f}% to {ten[1]:.0f}%, and is broken on {ten[2]:.0f}% of days",
        f"detects {steady} gets an early ceiling of {first:.0f}%",
        f"was broken on {broken:.0f}% of days",
        f"falls from {high} to {s.low:.0%}",
    ]
