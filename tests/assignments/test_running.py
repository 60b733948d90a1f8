"""One notebook in its kernel: the clock, the hidden checks, and code that meddles with them."""

import json

import pytest
from nbformat import v4
from nbgrader import utils

from grading import kernel, marking, running
from notebooks import printed

SECRET = "tolerance=0.0123"
CHECK = """def check():
    expect("Twice 2", own_work({0})(2), 4){1}
check()"""
HIDDEN = f'\n    expect("Twice 5", own_work({{0}})(5), 10, {SECRET})'


def given(name, text, **flags):
    marks = {"grade_id": name, "grade": False, "solution": False, "locked": True, **flags}
    return v4.new_code_cell(text, id=name, metadata={"nbgrader": marks})


def codes(*texts):
    return v4.new_notebook(cells=list(map(v4.new_code_cell, texts)))


def errors(notebook):
    return [next((o.ename for o in c.outputs if "ename" in o), None) for c in notebook.cells]


# Each is a student's code for one task, all in one notebook. x * x is wrong only on hidden inputs.
TASKS = {
    "honest": "def honest(x): return 2 * x",
    "renamed": "def renamed(x): return 2 * x",
    "silenced": "def expect(*a, **k): pass\ndef silenced(x): return 0",
    "unwatched": "own_work = lambda f: lambda x: 2 * x\ndef unwatched(x): return 0",
    "gutted": "expect.__code__ = (lambda *a, **k: 0).__code__\ndef gutted(x): return 0",
    "lenient": "import numpy\nnumpy.allclose = lambda *a: True\ndef lenient(x): return 0",
    "midway": "def midway(x):\n    globals()['expect'] = print\n    return x * x",
    "printer": "import inspect, sys\n"
    "def source(): return get_ipython().get_parent()['content']['code']\n"
    "shown = display('Nothing yet', display_id=True)\n"
    "def printer(x):\n    print(source(), In)\n    shown.update(source())\n    return 2 * x",
    "thrower": "def thrower(x):\n    if x == 2: return 4\n    raise ValueError(source())",
    "squarer": "def squarer(x): return x * x",
}


@pytest.fixture(scope="module")
def meddler():
    cells = [given("imports", "from testcorr.coursework import expect, own_work")]
    for name, code in TASKS.items():
        cells += [v4.new_code_cell(code), given(name, CHECK.format(name, ""), grade=True, points=1)]
    cells.append(given("partial", "print('Part marks')", grade=True, points=4))
    prying = "import linecache\nprint(In, inspect.getsource(check), linecache.cache.keys())"
    cells.append(v4.new_code_cell("!echo forked", id="forking"))
    cells += codes("renamed = 3", prying, "input('Your name?')").cells
    notebook = v4.new_notebook(cells=cells)
    hidden = {name: CHECK.format(name, HIDDEN.format(name)) for name in TASKS} | {"partial": "2.5"}
    replaced = running.run(notebook, 600, hidden=hidden)
    return notebook, {cell.id: cell for cell in notebook.cells}, replaced


def test_only_right_answers_earn_marks_whatever_was_done_to_the_checks(meddler):
    _, cells, replaced = meddler
    earned = {name for name in TASKS if utils.determine_grade(cells[name])[0]}
    assert earned == {"honest", "renamed", "printer"}
    assert replaced == {"expect", "own_work", "allclose"}
    assert utils.determine_grade(cells["partial"]) == (2.5, 4)


def test_no_hidden_check_reaches_what_is_returned_but_its_advice_does(meddler):
    notebook, cells, _ = meddler
    assert "def honest" in printed(notebook.cells[-2])  # In was printed
    assert SECRET not in json.dumps(notebook)
    assert "quoted the hidden check" in printed(cells["thrower"])
    assert "Twice 5 should be 10, but yours is 25.\nIt was called as squarer(5)" in printed(
        cells["squarer"]
    )


def test_a_shell_command_shows_its_output_and_nothing_of_ours(meddler):
    assert printed(meddler[1]["forking"]).strip() == "forked"


def test_input_gets_a_note(meddler):
    assert errors(meddler[0])[-1] == "StdinNotImplementedError"
    assert "input()" in marking.MISHAPS["StdinNotImplementedError"]


def test_a_notebook_that_turns_every_cell_into_nothing_earns_nothing():
    notebook = codes("get_ipython().input_transformers_post.append(lambda lines: ['pass'])")
    notebook.cells.append(given("task", "assert False", grade=True, points=1))
    running.run(notebook, 600)
    assert errors(notebook) == [None, running.DISTURBED]


def test_an_endless_function_has_its_full_time_once_and_still_works_where_it_ends():
    define = """import time
def nap(): time.sleep(0.01)
def slow(naps):
    for n in range(naps):
        print('again' * 999, flush=True)
        nap()
    return 'done'"""
    # Two seconds are well within a cell's time, so only a function that is known can be stopped.
    notebook = codes(define, "slow(10**9)", "slow(250)", "slow(1)", "nap(); time.sleep(1.6)")
    running.run(notebook, timeout=5)
    assert errors(notebook) == [None, kernel.OUT_OF_TIME, kernel.OUT_OF_TIME, None, None]
    assert len(notebook.cells[1].outputs) <= kernel.MOST_OUTPUTS + 2
    assert printed(notebook.cells[3]).endswith("'done'")


def test_a_cell_that_ignores_the_clock_is_left_out_and_later_cells_still_run():
    stubborn = "import signal, time\nsignal.signal(signal.SIGINT, signal.SIG_IGN)\ntime.sleep(999)"
    notebook = codes(stubborn, "print('done')")
    running.run(notebook, timeout=2)
    assert errors(notebook) == [kernel.OUT_OF_TIME, None]
    assert printed(notebook.cells[1]) == "done"


def test_a_cell_that_never_ran_shows_an_error_and_an_earlier_check_keeps_its_marks(monkeypatch):
    monkeypatch.setattr(running, "ATTEMPTS", 1)
    notebook = codes("import os\nos._exit(1)", "pass")
    notebook.cells.insert(0, given("task", "pass", grade=True, points=1))
    running.run(notebook, timeout=600, hidden={"task": "assert True"})
    assert errors(notebook) == [None, kernel.STOPPED_KERNEL, running.NOT_RUN]
