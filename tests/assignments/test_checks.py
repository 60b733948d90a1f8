"""The checks themselves, run without a kernel: pasted numbers, mistakes and honest variety."""

import itertools
import re
from textwrap import dedent

import pytest
from nbgrader import utils

from testcorr.coursework import CheckFailed
from variants.recipes import RECIPES

ONE, TWO, THREE, FOUR = "1_lock_down", "2_new_model", "3_danish_winter", "4_audit_a_bound"
FIVE, SIX = "5_after_the_survey", "6_brief_the_minister"
TASKS = [
    (name, n)
    for name, last in {ONE: 6, TWO: 6, THREE: 5, FOUR: 5, FIVE: 5, SIX: 5}.items()
    for n in range(1, last + 1)
]


def define(notebook):
    """The names after the opening cell and the students' functions, and nothing slower."""
    names = {}
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    needed = ("import", "from", "country =", "counts, deaths =", "winter =")
    exec("\n".join(line for line in code[0].source.splitlines() if line.startswith(needed)), names)
    for cell in code:
        if "_code_" in cell.id or cell.source.startswith("def entry_shares"):
            exec(cell.source, names)
    return names


def check_cell(notebook, task):
    [cell] = [c for c in notebook.cells if utils.is_grade(c) and c.id.endswith(f"task_{task}")]
    return cell.source


@pytest.mark.parametrize(("name", "task"), TASKS)
def test_pasted_results_pass_the_visible_check_but_not_the_hidden_one(
    assignments, submission, name, task
):
    names = define(submission(name, solved=True))
    real, answers = names["own_work"], {}

    def recording(function, **options):
        def call(*arguments):
            answers.setdefault(function, []).append(real(function, **options)(*arguments))
            return answers[function][-1]

        return call

    def pasting(function, **options):
        return lambda *arguments: next(pasted[function])

    exec(check_cell(assignments[name].blank, task), names | {"own_work": recording})
    pasted = {function: itertools.cycle(results) for function, results in answers.items()}
    exec(check_cell(assignments[name].blank, task), names | {"own_work": pasting})
    with pytest.raises(CheckFailed, match="On other inputs"):
        exec(check_cell(assignments[name].source, task), names | {"own_work": pasting})


def without(source, to):
    """A last line for new_flows that forgets the first arrow between two states."""
    return f"del arrows[[a[:2] for a in arrows].index({(source, to)})]; return arrows"


@pytest.mark.parametrize(
    ("name", "task", "old", "new", "advice"),
    [
        (ONE, 1, "reference / tests", "tests / reference", "ratio is upside down"),
        (ONE, 2, ".diff()", "", "running totals, not daily counts"),
        (ONE, 3, " * 100_000 / population", "", "a count, not a rate"),
        (THREE, 2, "/ K", "* K", "by K where 1/K is needed"),
        (THREE, 3, 'np.diff(run["reported"].to_numpy()[::7])', 'run["reported"][7::7]', "running"),
        (ONE, 1, " ** exponent", "", "exponent is missing"),
        (ONE, 2, ".iloc[1:]", "", "drop the first row"),
        (ONE, 2, "totals.diff().iloc[1:]", "totals", "running totals, not daily"),
        (ONE, 3, "7 * a_day", "a_day", "per day"),
        (ONE, 3, "0.017 * population", "0.017", "must be a number of tests"),
        (ONE, 3, "7 * a_day * 100_000 / population", "a_day", "one day's count"),
        (ONE, 4, "dispersion / positives", "1 / positives", "Poisson value"),
        (ONE, 4, "/ (len(week) - 1)", "/ len(week)", "divide by n - 1"),
        (ONE, 4, "t.ppf((1 + level) / 2, len(week) - 1)", "norm.ppf(0.975)", "normal interval"),
        (ONE, 4, "(1 + level) / 2", "level", "each tail"),
        (ONE, 5, "t.cdf", "t.sf", "below the threshold"),
        (ONE, 6, "np.mean", "np.sum", "the total"),
        (ONE, 6, "truth > threshold", "truth >= threshold", "exactly on"),
        (TWO, 1, " * (1 - never)", "", "over everyone"),
        (TWO, 2, "1 / delay", "delay", "1 / delay"),
        (TWO, 2, '("w", "Rp")', '("w", "Rn")', "rule 3"),
        (TWO, 2, ', ("n", "Rn")', "", "No arrow leaves E2n, Pn, An"),
        (TWO, 2, "return arrows", without("E2w", "Pw"), "disease goes on"),
        (TWO, 2, "return arrows", without("Pw", "Rp"), "symptoms before their result"),
        (TWO, 2, "return arrows", without("Aw", "Rp"), "recover before their result"),
        (TWO, 3, "return 1 - ", "return ", "share missed"),
        (TWO, 4, "return V", "return V.T", "transposed"),
        (TWO, 4, "return V", "return -V", "Every sign"),
        (TWO, 5, "1 - missed", "1 / (1 - missed)", "1/K"),
        (TWO, 6, "identified / people", "identified", "That is a count"),
        (TWO, 6, "identified / people", "0.2", "sometimes identified"),
        (THREE, 1, " / 7", "", "per week"),
        (THREE, 2, "/ K", "/ (1 - K)", "share missed"),
        (THREE, 2, "(weeks, population)", "(weeks, population).mean()", "one mean"),
        (THREE, 3, "7 * change", "change", "too early"),
        (THREE, 3, '"reported"', '"infected"', "These are infections"),
        (THREE, 4, "np.sqrt", "np.array", "square roots first"),
        (THREE, 5, "np.sqrt", "np.array", "differences of counts"),
        (FOUR, 1, "r_eff * removal * infectious,", "population - S,", "running totals"),
        (FOUR, 1, "r_eff * removal * infectious,", "infectious,", "people infectious"),
        (FOUR, 2, ".max()", ".min()", "most demanding day"),
        (FOUR, 2, "r_eff - 1", "r_eff", "R - 1"),
        (FOUR, 3, "truth / claimed", "claimed / truth", "upside down"),
        (FOUR, 4, "np.log(reported)", "reported", "logarithm"),
        (FOUR, 5, "] / blocks[", "] ** -1 * blocks[", "upside down"),
        (FIVE, 1, "7 * ", "", "per day"),
        (FIVE, 1, " / duration", "", "every day that it lasts"),
        (FIVE, 2, '] / counts["tests"]', '] * counts["tests"]', "sign is wrong"),
        (FIVE, 2, "** exponent", "** 0", "tests are missing"),
        (FIVE, 2, ".loc[anchor.index]", "", "only its own"),
        (FIVE, 3, "np.array(ratios)", "1 / np.array(ratios)", "upside down"),
        (FIVE, 3, "first + 3 + horizon", "first + 2 + horizon", "one week early"),
        (FIVE, 4, "np.maximum(ratios, 1 / ratios)", "ratios", "too low misses too"),
        (FIVE, 5, "np.log(lower / truth), ", "", "below the band"),
        (FIVE, 5, "(1 - share)", "share", "20 here"),
        (FIVE, 5, "np.log(truth / upper)", "np.log(truth / lower) * (truth > upper)", "nearer"),
        (SIX, 1, "index.iloc[-1] / index", "index.iloc[-1] ** -1 * index", "upside down"),
        (SIX, 3, '"tests"] / 7', '"tests"].mean() / 7', "one mean"),
        (SIX, 5, "max((q + specificity - 1) / gain, 0)", "(q + specificity - 1) / gain", "fewer"),
        *(
            (SIX, task, *edit, re.escape(advice))
            for task, slips in RECIPES[SIX].SLIPS.items()
            for advice, edit in slips.items()
        ),
    ],
)
def test_a_mistake_gets_its_advice(assignments, submission, name, task, old, new, advice):
    notebook = submission(name, solved=True, **{f"code_{task}": (old, new)})
    with pytest.raises(CheckFailed, match=advice):
        exec(check_cell(notebook, task), define(notebook))


@pytest.mark.parametrize(
    ("name", "task", "old", "new", "advice"),
    [
        (ONE, 3, "return 7 * a_day * 100_000", "return np.array([7 * a_day]) * 100_000", "a plain"),
        (
            ONE,
            4,
            "estimate / factor, estimate * factor",
            "[estimate * factor ** np.r_[-1, 1]]",
            "one after",
        ),
        (TWO, 2, "return arrows", "return iter(arrows)", "Return a list"),
        (TWO, 5, "entry.get(state, 0)", "state == min(entry)", "two ways in"),
        (THREE, 1, 'weeks["tests"]', 'weeks[["tests"]]', "one after another"),
        (FOUR, 1, "infectious, r_eff\n", "infectious, list(r_eff)\n", "NumPy arrays"),
        (FOUR, 2, "    growth =", "    reported /= 2\n    growth =", "alters what it is given"),
        (FOUR, 4, "/ removal", "/ removal + np.zeros((1, 1))", "flat NumPy array"),
        (
            FOUR,
            5,
            "blocks[generation:] / blocks[:-generation]",
            "[*blocks[generation:] / blocks[:-generation]]",
            "flat NumPy array",
        ),
        (
            FIVE,
            1,
            '/ survey["swabbed"]',
            '.reset_index(drop=True) / survey["swabbed"].values',
            "own dates",
        ),
        (FIVE, 2, "signal * anchor", "signal.reset_index(drop=True) * anchor", "own dates"),
        (FIVE, 3, "np.array(ratios)", "ratios", "flat NumPy array"),
    ],
)
def test_right_numbers_that_a_later_cell_could_not_use_are_refused(
    submission, name, task, old, new, advice
):
    notebook = submission(name, solved=True, **{f"code_{task}": (old, new)})
    with pytest.raises(CheckFailed, match=advice):
        exec(check_cell(notebook, task), define(notebook))


@pytest.mark.parametrize(("name", "task"), [(FIVE, 2), (SIX, 1)])
def test_an_exponent_that_is_a_whole_number_is_tried(submission, name, task):
    edit = ('/ counts["tests"] ** exponent', '* counts["tests"] ** -exponent')
    notebook = submission(name, solved=True, **{f"code_{task}": edit})
    with pytest.raises(ValueError, match="Integers to negative integer powers"):
        exec(check_cell(notebook, task), define(notebook))


HONEST = {
    (ONE, 2): """
        def daily_counts(totals):
            for day in range(len(totals) - 1, 0, -1):  # in place, backwards
                totals.iloc[day] -= totals.iloc[day - 1]
            return totals[["tests", "positives"]][1:]
    """,
    (ONE, 3): """
        def weekly_incidence(data, N, b):
            # Unlike ssi.weekly_incidence(data, N), this asks statsmodels.
            import statsmodels.api as sm
            offset, family = b * np.log(data.tests / (0.017 * N)), sm.families.Poisson()
            fit = sm.GLM(data.positives, np.ones(7), family, offset=offset).fit()
            return np.exp(fit.params.item()) * 7e5 / N
    """,
    (TWO, 2): """
        def new_flows(p, delay):
            book = [(a, b, rate) for a, b, rate in flows.book_model(p).flows if b != "Q"]
            stages = ["E1", "E2", "P", "A"]
            def twin(s, tag): return s + tag if s in stages else s
            later = [(a, b.replace("Rn", "Rp"), r) for a, b, r in book if a in stages[1:]]
            waiting = [(a + "w", twin(b, "w"), r) for a, b, r in later]
            never = [(a + "n", twin(b, "n"), r) for a, b, r in book if a in stages]
            swabs = [(s, s + "w", p.tau) for s in stages[1:]]
            return book + waiting + never + swabs + [(s + "w", "Q", 1 / delay) for s in stages[1:]]
    """,
    (TWO, 4): """
        def transition_matrix(arrows, states):
            import sympy
            def entry(i, j):
                out = [(to, rate) for source, to, rate in arrows if source == states[j]]
                return sum(rate * ((i == j) - (to == states[i])) for to, rate in out)
            return sympy.Matrix(len(states), len(states), lambda i, j: entry(int(i), int(j)))
    """,
    (TWO, 6): """
        def k_by_simulation(arrows, entry, people, rng):
            ends = list(rng.choice(list(entry), people, p=list(entry.values())))
            for person, state in enumerate(ends):
                while race := [(rng.exponential(1 / r), b) for a, b, r in arrows if a == state]:
                    ends[person] = state = min(race)[1]
            return ends.count("Rp") / people
    """,
    (THREE, 2): """
        def corrected(weeks, population, p):
            found = []
            for week in weeks.itertuples():
                q = p.replace(tau=week.tests / 7 / population)
                missed = (1 - q.rho) * q.nu / (q.nu + q.tau) * (q.gamma / (q.gamma + q.tau)) ** 2
                found.append(round(week.positives / (1 - missed)))
            return found
    """,
    (THREE, 5): """
        def best_fit(weeks, population, p, change):
            from scipy.optimize import minimize
            def misfit(x):
                fitted = model_positives(weeks, population, p, change, *np.exp(x))
                return loss(fitted, weeks.positives)
            return tuple(np.exp(minimize(misfit, np.log([1e4, 0.3, 0.3]), method="Nelder-Mead").x))
    """,
    (FOUR, 1): """
        def epidemic(beta, r, N, initial, days):
            S, I, F, R = N - initial, initial, [], []
            for step in range(500 * days + 1):
                new = beta(step / 500) * S * I / N
                if step % 500 == 0:
                    F, R = F + [new], R + [new / (r * I)]
                S, I = S - new / 500, I + (new - r * I) / 500
            return np.array(F), np.array(R)
    """,
    (FOUR, 5): """
        def r_from_generations(reported, generation):
            import pandas as pd
            blocks = pd.Series(reported).rolling(generation).sum()
            return (blocks / blocks.shift(generation)).dropna().to_numpy()
    """,
    (FIVE, 3): """
        def trial_ratios(counts, surveyed, b, h):
            signal = (counts.positives / counts.tests**b)[surveyed.index]
            scale = surveyed.rolling(4).sum() / signal.rolling(4).sum()
            return (scale.shift(h) * signal / surveyed).dropna().to_numpy()
    """,
    (SIX, 4): """
        def by_deaths(C, D, f, ifr):
            U = sum(C.shift(j, fill_value=0).sum() * chance for j, chance in enumerate(f))
            return round(C.sum() / (ifr / (D.sum() / U)))
    """,
}


@pytest.mark.parametrize(("name", "task"), HONEST)
def test_an_honest_solution_of_another_shape_passes(assignments, submission, capsys, name, task):
    notebook = submission(name, solved=True, **{f"code_{task}": dedent(HONEST[name, task])})
    exec(check_cell(assignments[name].source, task), define(notebook))
    assert capsys.readouterr() == (f"Task {task} passes.\n", "")


LIBRARY_ONLY = {
    ONE: {
        "code_1": "from testcorr.ssi import adjust as theirs\n"
        "def adjust(C, T, ref, b): return theirs(C, T, reference=ref, exponent=b)",
        "code_2": "from testcorr.reading import read_counts\n"
        "def daily_counts(totals):\n"
        "    table = totals.rename_axis('date').reset_index()\n"
        "    return read_counts(table, cumulative=['positives', 'tests'])",
        "code_3": "import testcorr as tc\nfit = getattr(tc.ssi, 'weekly_' + 'incidence')\n"
        "def weekly_incidence(week, N, b): return fit(week, N, exponent=b).adjusted.item()",
        "code_4": "def standard_error(week, b):\n"
        "    return (fit(week, 1e5, exponent=b).dispersion.item() / week.positives.sum()) ** 0.5\n"
        "def interval(week, N, b, level):\n"
        "    return fit(week, N, exponent=b, level=level)[['lower', 'upper']]",
    },
    TWO: {
        "code_3": "from testcorr.final_size import *\n"
        "def k_by_paths(p, h, delay): return h * p.rho + (1 - h) * fraction_identified(p)",
        "code_4": "def transition_matrix(arrows, states):\n"
        "    return flows.FlowModel(arrows, {states[0]: 1}).V",
        "code_5": "def by_matrix(*inputs):\n    model = flows.FlowModel(*inputs)\n"
        "    return model.fraction_reaching('Rp'), model.reproduction_number()",
        "code_6": "def k_by_simulation(arrows, entry, people, rng):\n"
        "    return (flows.FlowModel(arrows, entry).sample(people, rng).outcome == 'Rp').mean()",
    },
    THREE: {
        "code_1": "import importlib\nw = importlib.import_module('testcorr.waves')\n"
        "def testing_rate(weeks, N): return w.correct(weeks, N).tau",
        "code_2": "corrected = lambda *inputs: w.correct(*inputs).infections",
        "code_3": "def model_positives(weeks, N, p, change, initial, *beta):\n"
        "    at = [weeks.index[change]]\n"
        "    run = w.evaluate(weeks, N, p, beta=beta, initial_infections=initial, breaks=at)\n"
        "    return run.table.fitted",
        "code_5": "def best_fit(weeks, N, p, change):\n"
        "    fit = w.fit(weeks, N, p, breaks=[weeks.index[change]])\n"
        "    return fit.initial_infections, *fit.beta",
    },
    FOUR: {
        "code_2": "import pandas as pd\nfrom testcorr.cdr import bound as mine\n"
        "def ceiling(C, R, r): return mine(pd.Series(C), pd.Series(R), removal_rate=r).table.cdr",
    },
    FIVE: {
        "code_2": "from testcorr.anchoring import carry\ndef carried(counts, anchor, b):\n"
        "    dates = {'start': anchor.index[0], 'end': anchor.index[-1]}\n"
        "    return carry(counts, infections=anchor.sum(), exponent=b, **dates).infections",
    },
    SIX: {
        "code_1": "from testcorr.growth import change\n"
        "def adjusted_change(t, w, b): return change(t, weeks=w, exponent=b).adjusted.iloc[-1]",
        "code_3": "from testcorr import worldwide\n"
        "def by_curve(counts, N, half): return worldwide.correct(counts, N).infections.sum()",
    },
}


@pytest.mark.parametrize("name", LIBRARY_ONLY)
def test_handing_the_work_to_the_library_earns_nothing(submission, name):
    notebook = submission(name, **LIBRARY_ONLY[name])
    names = define(notebook)
    for cell in LIBRARY_ONLY[name]:
        with pytest.raises(CheckFailed, match="hands its work to testcorr."):
            exec(check_cell(notebook, cell[-1]), names)
