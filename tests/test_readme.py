"""The README against this checkout. tests/book/test_install.py follows it from a fresh clone."""

import re
import sys

from tests import readme

MAKEFILE = (readme.ROOT / "Makefile").read_text("utf-8")
RECIPES = dict(re.findall(r"(?m)^([a-z-]+):.*\n\t(.*)", MAKEFILE))


def test_the_examples_run_and_print_what_they_promise(tmp_path):
    readme.follow_examples(sys.executable, tmp_path)


def test_every_target_is_in_the_makefile_and_its_script_exists():
    targets = {command.split()[1] for command in readme.commands(r"make [a-z-]+")}
    assert {"book", "test"} <= targets <= set(RECIPES)
    for script in re.findall(r"scripts/\w+\.py", " ".join(map(RECIPES.get, targets))):
        assert (readme.ROOT / script).is_file()


def test_the_commands_without_make_are_those_that_make_runs():
    commands = readme.commands(r"(py|\.venv\\Scripts\\python) scripts\S+")
    assert commands
    for command in commands:
        script = command.partition(" ")[2].replace("\\", "/")
        assert re.sub(r"(?<=install\.py) \S+", " $*", script) in MAKEFILE


def test_every_link_leads_to_a_file():
    links = re.findall(r'(?:\]\(|src=")(?!http|#)([^)"#]+)', readme.TEXT)
    assert links
    assert [link for link in links if not (readme.ROOT / link).exists()] == []
