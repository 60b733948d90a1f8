"""Assignment 3: other weeks of the same real winter, and each answer in another form."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from variants.draft import Draft, needs
from variants.solving import Reader
from variants.wording import WORDS, about, listed, one_of

SLIPS = {
    1: {"per week": (" / 7", "")},
    2: {"multiplied by K": ("/ K", "* K"), "share missed": ("/ K", "/ (1 - K)")},
    3: {
        "running totals": ('np.diff(run["reported"].to_numpy()[::7])', 'run["reported"][7::7]'),
        "These are shares": ("return population * ", "return "),
        "These are infections": ('"reported"', '"infected"'),
        "too early": ("7 * change", "change"),
    },
    4: {"square roots first": ("np.sqrt", "np.array")},
    5: {
        "the logarithms": ("np.exp(least", "(least"),
        "differences of counts": ("np.sqrt", "np.array"),
    },
}


@dataclass(frozen=True)
class Settings:
    first: date = date(2020, 10, 26)
    last: date = date(2021, 2, 7)
    tested_per: int = 1
    infected_per: int = 1
    root: bool = False


def draw(rng: np.random.Generator) -> Settings:
    earlier, later = one_of(rng, 1, 2, 3), one_of(rng, -1, 0, 1, 2)
    return Settings(
        Settings.first - timedelta(weeks=earlier),
        Settings.last + timedelta(weeks=later),
        tested_per=one_of(rng, 1000, 10_000, 100_000),
        infected_per=one_of(rng, 1000, 10_000, 1_000_000),
        root=one_of(rng, False, True),
    )


def rewrite(draft: Draft, s: Settings) -> None:
    turn = (date(2020, 12, 7) - s.first).days // 7
    draft.everywhere(
        {
            "26 October": f"{s.first.day} {s.first:%B}",
            "7 February": f"{s.last.day} {s.last:%B}",
            '"2020-10-26"': f'"{s.first}"',
            '"2021-02-07"': f'"{s.last}"',
            "15 weeks": f"{(s.last - s.first).days // 7 + 1} weeks",
            "positives tripled": "positives soared",
            "after six weeks": f"after {WORDS[turn]} weeks",
            "Parameters(), 6": f"Parameters(), {turn}",
            "winter.index[5:11]": f"winter.index[{turn - 1}:{turn + 5}]",
        }
    )
    per = f"{s.tested_per:_}"
    draft.edit(
        "given_03",
        {
            r"each week's $\tau$, in tests per person per day.": (
                f"each week's tests per {s.tested_per:,} "
                r"people per day. Take care later, since the model's $\tau$ is per person."
            ),
        },
    )
    draft.edit(
        "code_1", {"per person": f"per {s.tested_per:,} people", "return ": f"return {per} * "}
    )
    draft.edit("task_1", {"wanted = ": f"wanted = {per} * "})
    for label in ("code_2", "code_3"):
        draft.edit(
            label, {"testing_rate(weeks, population)": f"testing_rate(weeks, population) / {per}"}
        )

    per = f"{s.infected_per:_}"
    draft.edit(
        "given_04",
        {"each week's infections,": f"each week's infections per {s.infected_per:,} people,"},
    )
    draft.edit(
        "code_2",
        {
            "infections, est": f"infections per {s.infected_per:,}, est",
            "/ K": f"/ K * {per} / population",
        },
    )
    draft.edit("task_2", {'["infections"]': f'["infections"] * {per} / 4_100_000'})
    draft.edit("work_1", {"Parameters()),": f"Parameters()) * POPULATION / {per},"})
    draft.edit(
        "work_4",
        {
            "POPULATION), w": f"POPULATION) / {s.tested_per:_}, w",
            ".sum()": f".sum() * POPULATION / {per}",
        },
    )

    draft.edit("given_06", {"and `after` from then on.": "and is then multiplied by `factor`."})
    draft.edit(
        "code_3", {"before, after)": "before, factor)", "change: after": "change: before * factor"}
    )
    draft.edit("task_3", {"0.6, 0.1)": "0.6, 0.25)", "5, 900, 0.4, 0.15)": "5, 900, 0.4, 0.375)"})
    draft.edit(
        "given_08",
        {
            "before, after)": "before, factor)",
            "and rates of 0.3": "with a rate of 0.3 and a factor of 0.5",
        },
    )
    draft.edit(
        "code_5",
        {
            " and the two transmission rates": ", the first transmission rate and the factor",
            "0.3, 0.3": "0.3, 0.5",
        },
    )
    draft.edit("task_5", {"*fit.beta]": "fit.beta[0], fit.beta[1] / fit.beta[0]]"})

    words, formula, undone = "the mean of the squared differences", "{}", "{}"
    if s.root:
        words, formula, undone = f"the square root of {words}", "np.sqrt({})", "{} ** 2"
    draft.edit(
        "given_07",
        {
            "the loss that": "a close relation of the loss that",
            "add up the squared differences.": (
                f"return {words}. The curve that makes one smallest does "
                "so for the other. Part 3 goes back to the chapter's sum of squares."
            ),
        },
    )
    draft.edit("code_4", {"The sum of": "A measure of the"})
    draft.solve(
        "code_4", "return " + formula.format("np.mean((np.sqrt(fitted) - np.sqrt(reported)) ** 2)")
    )
    draft.edit("task_4", {"9 + 0.25 + 25": formula.format("(9 + 0.25 + 25) / 3")})
    loss = "loss(fitted, winter['positives'].to_numpy())"
    draft.edit(
        "given_10",
        {
            "from {:.2f} to {:.2f}": "from {:.2f} to {:.0%} of that",
            f"Loss: {{{loss}": f"Sum of squares: {{len(winter) * {undone.format(loss)}",
        },
    )


def quoted(out: Reader, s: Settings) -> list[str]:
    positives, tests, corrected, power_law = out("work_1", ".* rose")[:, 0]
    [(cases, infections)] = out("work_1", ".* positives and")
    losses, [(constant, share)] = out("work_2", r"\d")[:, 1], out("work_2", "No change")
    early, late = (out("work_3", f"2020-12-{day}")[:, 3:].T for day in (14, 21))
    spreads = [by_rho[1].max() / by_rho[1].min() - 1 for by_rho in (early, late)]
    best = [by_rho[0][by_rho[1].argmin()] for by_rho in (early, late)]
    _, rho, totals, _ = out("work_4", "K").T
    gap, least = abs(losses[2] - losses[3]), losses.min()
    needs(power_law >= 2, positives > tests, set(losses.argsort()[:2]) == {2, 3}, gap < least / 3)
    needs(
        best[0] != best[1],
        min(best) < 0.5,
        max(spreads) < 0.6,
        3.5 < early[2][0] / early[2][-1] < 4.5,
    )
    return [
        f"tests rose {tests:.1f}-fold, positives {positives:.1f}-fold, corrected infections "
        f"{corrected:.1f}-fold and the power law's adjusted count {power_law:.1f}-fold",
        f"about {listed(map(about, losses))}, and {about(constant)} with no change",
        f"differ by about {about(gap)}, where the better still leaves over "
        f"{least // 100 * 100:,.0f}",
        f"this wave infected about {share:.0f}%",
        *(
            f"from {about(by_rho[1].min(), 3)} to {about(by_rho[1].max(), 3)} for {day} December"
            for by_rho, day in [(early, 14), (late, 21)]
        ),
        f"falls from {early[2][0]:.0f}% to {early[2][-1]:.0f}%",
        f"varies by {spreads[0]:.0%} for one date and {spreads[1]:.0%} for the other",
        f"({best[0]}, then {best[1]})",
        f"\\tau = {out('work_4', 'tau').item()}$, $\\rho$ is {listed(rho, '.2f')}",
        f"about {listed(map(about, totals))} infections",
        f"gives {about(infections)}, against {about(cases, 3)} positives",
        f"such as {about(infections)} to {about(totals[0])}",
    ]
