"""Assignment 1: other towns, another reference and other costs."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy import stats

from testcorr import simulated
from variants.draft import Draft, needs
from variants.solving import Reader
from variants.wording import WORDS, listed, one_of, percents

COLUMNS = {
    "negatives": ("the tests that were not positive", 'days["tests"] - days["positives"]'),
    "positivity": (
        "the share of its tests that were positive",
        'days["positives"] / days["tests"]',
    ),
}
SLIPS = {
    1: {"upside down": ("reference / tests", "tests / reference")},
    3: {
        "not a rate: divide": (" * 100_000 / population", ""),
        "one day's count": ("7 * a_day * 100_000 / population", "a_day"),
        "per day": ("7 * a_day", "a_day"),
        "per person": (" * 100_000", ""),
        "raw incidence": ("7 * a_day", 'week["positives"].sum()'),
        "a number of tests": (" * population)", ")"),
    },
    4: {
        "Poisson value": ("dispersion / positives", "1 / positives"),
        "divide by n - 1": ("/ (len(week) - 1)", "/ len(week)"),
        "the variance": ("np.sqrt", "float"),
        "normal interval": ("t.ppf((1 + level) / 2, len(week) - 1)", "norm.ppf(0.975)"),
        "each tail": ("(1 + level) / 2", "level"),
        "here, not n": ("2, len(week) - 1)", "2, len(week))"),
    },
    5: {"below the threshold": ("t.cdf", "t.sf"), "a percentage": ("return ", "return 100 * ")},
    6: {"the total": ("np.mean", "np.sum"), "exactly on": ("truth > ", "truth >= ")},
}


@dataclass(frozen=True)
class Settings:
    seed: int = 70
    towns: tuple[int, ...] = (6, 17, 24, 27)  # two examples, and the two mayors of question 1
    reference: float = 0.017
    missed: int = 3
    cap: float = np.inf
    column: str = ""
    allowance: float = 0
    least: float = 0
    per: int = 1


def draw(rng: np.random.Generator) -> Settings:
    settings = Settings(
        reference=one_of(rng, 0.015, 0.016, 0.018, 0.019, 0.02),
        missed=one_of(rng, 2, 4),
        cap=one_of(rng, 1.4, 1.5, 1.6, 1.75, 1.8),
        column=one_of(rng, *COLUMNS),
        allowance=one_of(rng, 0.02, 0.03, 0.04, 0.05),
        least=one_of(rng, 0.005, 0.01, 0.02),
        per=one_of(rng, 10, 20, 50, 100),
    )
    while True:
        seed = int(rng.integers(10_000, 1_000_000))
        if towns := _cast(seed, settings):
            return replace(settings, seed=seed, towns=towns)


def _cast(seed: int, s: Settings) -> tuple[int, ...]:
    """The towns that the story names, if it fits them. Few seeds do, so this has to be quick."""
    towns = simulated.towns(60, days=8, rng=seed)
    people = towns.population.to_numpy()
    positives, tests = towns.counts.to_numpy().reshape(60, 8, 2)[:, 1:].T
    raw = 1e5 * positives.sum(0) / people
    watched = (raw >= 250) & (raw <= 400)
    if watched.sum() != 10 or not raw.all():
        return ()
    effort = tests / (s.reference * people)
    low, adjusted, high = (raw / (effort**b).mean(0) for b in (0.3, 0.55, 0.7))
    expected = effort**0.55 * positives.sum(0) / (effort**0.55).sum(0)
    variance = ((positives - expected) ** 2 / expected).sum(0) / 6 / positives.sum(0)
    chance = stats.t.cdf(np.log(adjusted / 250) / np.sqrt(variance + s.allowance**2), 6)
    truth = towns.truth.to_numpy().reshape(60, 8)[:, 1:].mean(1) * (s.reference / 0.017) ** 0.55
    closed = watched & (chance > 1 / (1 + s.missed))
    wrong = watched & (closed != (truth > 250))
    mayors = [watched & (high > 255), watched & (adjusted < 249) & (low > 255)]
    some = [*mayors, wrong & ~closed]
    several = [wrong & closed, closed & (adjusted < 249)]
    crossing = watched & (abs(chance - 0.5) < 0.47)
    fits = all(map(np.any, some)) and min(map(np.sum, several)) > 1 and crossing.sum() > 5
    if not (fits and (tests.mean(0) > 1.05 * s.reference * people)[watched].all()):
        return ()
    return tuple(int(n) + 1 for n in [*np.flatnonzero(watched)[:2], *map(np.argmax, mayors)])


def rewrite(draft: Draft, s: Settings) -> None:
    names = {f"Town {a:02}": f"Town {b:02}" for a, b in zip(Settings.towns, s.towns, strict=True)}
    for label in ("given_02", "given_04", "given_11", "work_3", "given_17"):
        draft.edit(label, {a: b for a, b in names.items() if a in draft.cells[label].source})
    draft.everywhere(
        {
            "rng=70)": f"rng={s.seed})",
            "rng=2021)": f"rng={s.seed + 1})",
            "1.7%": f"{s.reference:.1%}",
            "0.017": s.reference,
            "three times as bad": (
                f"{'twice' if s.missed == 2 else f'{WORDS[s.missed]} times'} as bad"
            ),
            "three to one": f"{WORDS[s.missed]} to one",
            "missed=3": f"missed={s.missed}",
            "THRESHOLD, 1, 3)": f"THRESHOLD, 1, {s.missed})",
            "$3p$": f"${s.missed}p$",
            "> 1 / 4": f"> 1 / {1 + s.missed}",
            "> 1/4": f"> 1/{1 + s.missed}",
            ".mean(axis=1).rename": (
                f".mean(axis=1).mul({(s.reference / 0.017) ** 0.55:.4f}).rename"
            ),
        }
    )
    _rewrite_tasks(draft, s)


def _rewrite_tasks(draft: Draft, s: Settings) -> None:
    draft.also_ask(
        "given_03",
        f"The authority distrusts a large adjustment of one day. So keep the factor by which you "
        f"multiply the positives between 1/{s.cap} and {s.cap}. This holds for task 1 alone.",
    )
    draft.solve(
        "code_1",
        f"return positives * np.clip((reference / tests) ** exponent, 1 / {s.cap}, {s.cap})",
    )
    draft.also_check(
        "task_1",
        'expect("With very few tests, the count", own_work(adjust)(10, 100, 900, 0.5), 30)',
    )

    meaning, formula = COLUMNS[s.column]
    draft.also_ask(
        "given_04", f"Add a third column, `{s.column}`, that holds for each day {meaning}."
    )
    draft.solve(
        "code_2", "days = totals.diff().iloc[1:]", f"return days.assign({s.column}={formula})"
    )
    draft.also_check(
        "task_2",
        f'require("{s.column}" in days, "The column {s.column} is missing.")',
        f'expect("The column {s.column}", days["{s.column}"], [0, 0, 0])',
    )

    library = f"exponent=b, reference_share={s.reference})"
    draft.edit("task_3", {"exponent=b)": library})

    draft.edit(
        "given_06",
        {
            r"{\sum_i C_i}}.$$": rf"{{\sum_i C_i}} + {s.allowance}^2}}.$$",
            "Return the lower and": "The last term is the authority's allowance for errors in the "
            "records.\n\nReturn the lower and",
        },
    )
    draft.edit(
        "code_4",
        {"dispersion / positives.sum())": f"dispersion / positives.sum() + {s.allowance}**2)"},
    )
    limits = [
        f"fit = ssi.weekly_incidence(week, people, {library}.iloc[0]",
        f'error = np.hypot(np.sqrt(fit["dispersion"] / week["positives"].sum()), {s.allowance})',
        'wanted = fit["adjusted"] * np.exp(stats.t.interval(level, 6, scale=error))',
    ]
    imports = {
        "from testcorr import ssi": "from scipy import stats\n\n    from testcorr import ssi"
    }
    old = 'wanted = ssi.weekly_incidence(week, people, exponent=b, level=level)[["lower", "upper"]]'
    draft.edit("task_4", imports | {old: "\n        ".join(limits)})

    draft.also_ask(
        "given_07",
        f"Nothing is ever certain, so keep your answer between {s.least} and {1 - s.least}.",
    )
    draft.edit(
        "code_5",
        {
            "return stats": "chance = stats",
            "- 1)\n": f"- 1)\n    return np.clip(chance, {s.least}, {1 - s.least})\n",
        },
    )
    old = "limits = ssi.weekly_incidence(week, people, exponent=0.6, level=0.7).iloc[0]"
    new = ["b, level = 0.6, 0.7", *limits, 'limits = {"lower": wanted[0], "upper": wanted[1]}']
    draft.edit("task_5", imports | {old: "\n    ".join(new)})
    draft.also_check(
        "task_5",
        "answer = own_work(chance_above)(datasets.horsholm().iloc[:7], 24_864, 0.55, 5000)",
        'expect("Its chance of exceeding 5,000", answer, 0)',
    )

    draft.edit("given_12", {"cost per town**": f"cost per {s.per} towns**"})
    draft.edit("code_6", {"return np.mean": f"return {s.per} * np.mean"})
    draft.edit("task_6", {"answer, wanted)": f"answer, {s.per} * wanted)"})


def quoted(out: Reader, s: Settings) -> list[str]:
    town, tested, raw, adjusted, lower, upper, chance = out("given_09", "Town").T
    _, low_b, _, high_b = out("work_1", "Town").T
    truth, line = out("given_17", "Town")[:, 2], 100 / (1 + s.missed)
    closed, over = np.isin(town, out("work_3", r"\[")), truth > 250
    costs = out("work_2")[:, 1]
    _, _, stated, were_over = out("work_4", r"\(").T
    needs((closed & ~over).sum() > 1, (over & ~closed).any(), (truth != 250).all())
    needs((tested > 100 * s.reference).all(), ((lower < 250) & (upper > 250)).sum() > 5)
    needs((closed & (adjusted < 250)).sum() > 1, (chance != round(line)).all())
    needs(costs[5] < 1.1 * costs.min(), (abs(stated - were_over) < 12).all())

    def first(candidates: Any, by: Any) -> int:
        return int(np.where(candidates, by, np.inf).argmin())

    punished, borderline = (list(town).index(number) for number in s.towns[2:])
    just_closed, just_open, missed = (
        first(closed, chance),
        first(~closed, -chance),
        first(over & ~closed, -chance),
    )
    return [
        f"Town {town[punished]:02.0f} for its testing, taking {raw[punished]:.0f} down to "
        f"{adjusted[punished]:.0f}",
        *(f"({low_b[t]:.0f} at 0.3, and {high_b[t]:.0f} at 0.7)" for t in (punished, borderline)),
        f"Town {town[borderline]:02.0f}'s {adjusted[borderline]:.0f} has an interval of "
        f"{lower[borderline]:.0f} to {upper[borderline]:.0f}",
        "{:.2f} (every town), {:.2f} (raw), {:.2f} (adjusted), {:.2f} (lower limit), "
        "{:.2f} (upper limit) and {:.2f} (chance)".format(*costs),
        "The last rule and the adjusted incidence are close, so do not insist on a winner between "
        "those two."
        if costs[5] > 0.85 * costs[2]
        else "The last rule clearly beats the adjusted incidence, which ignores the costs.",
        f"p > {(1 + 0.95) / 2}$, which would suit",
        f"{0.975 / 0.025:.0f} times as bad",
        f"closes Towns {listed(town[closed], '02.0f')}, {WORDS[sum(closed & (adjusted < 250))]} of",
        " or ".join(f"Town {town[t]:02.0f} at {chance[t]:.0f}%" for t in (just_closed, just_open)),
        f"Town {town[missed]:02.0f} was over the line at a stated chance of {chance[missed]:.0f}%",
        f"here of Towns {listed(town[closed & ~over], '02.0f')}",
        f"{percents(stated)} were over the line {percents(were_over)}",
    ]
