"""The README's examples and commands, read from it and run as its reader would run them."""

import os
import re
import shlex
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
TEXT = (ROOT / "README.md").read_text("utf-8")
BLOCKS = re.findall(r"(?ms)^```(\w*)\n(.*?)^```", TEXT)
EXAMPLES = [code for language, code in BLOCKS if language == "python"]
LINES = [
    re.sub(r"^\$ |\s+#.*", "", line)
    for language, code in BLOCKS
    if language != "python"
    for line in code.replace("\\\n", " ").splitlines()
]
IN_PROSE = re.findall(r"`([^`]+)`", re.sub(r"(?ms)^```.*?^```", "", TEXT))


def commands(start, among=(*LINES, *IN_PROSE)):
    """The commands that begin with this pattern."""
    return list(dict.fromkeys(line for line in among if re.match(rf"(?:{start})(\s|$)", line)))


def run(*command, cwd):
    """What a command prints for someone who has set none of our variables."""
    ours = ("PYTHONPATH", "VIRTUAL_ENV", "TESTCORR_", "MAKE", "MFLAGS")
    environment = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
    result = subprocess.run(
        command, cwd=cwd, env=environment, capture_output=True, text=True, errors="replace"
    )
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def follow_examples(python, folder):
    """Run the Python and the `testcorr` commands. A comment on a print says what it shows."""
    assert EXAMPLES
    printed = run(python, "-c", "\n".join(EXAMPLES), cwd=folder)
    for promised in re.findall(r"(?m)^print\(.*\)  # (.+)", "\n".join(EXAMPLES)):
        assert promised in printed
    for command in commands("testcorr", LINES):
        program, *arguments = shlex.split(command)
        assert run(Path(python).with_name(program), *arguments, cwd=folder).strip()
        for option, file in zip(arguments, arguments[1:], strict=False):
            assert option != "--out" or (folder / file).stat().st_size
