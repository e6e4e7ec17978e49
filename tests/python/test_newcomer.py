"""What a newcomer does: follow the tutorial."""

import os
import re
import sys
from pathlib import Path

import pytest
from support import COMMAND, ROOT, run, slow


@pytest.mark.parametrize("part", [0, pytest.param(1, marks=slow)], ids=["by itself", "in a solver and from CAD"])
def test_the_tutorials_commands_run_and_print_what_it_says(tmp_path, part):
    tutorial = (ROOT / "docs/tutorial.md").read_text().split("## 6.")[part]
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    path = os.pathsep.join([str(COMMAND.parent), str(Path(sys.executable).parent), os.environ["PATH"]])
    printed = ""
    for language, block in re.findall(r"```(\w+)\n(.*?)```", tutorial, re.DOTALL):
        if language == "text":
            assert all(line.strip() in printed for line in block.splitlines()), printed
        else:
            program = {"sh": ["bash", "-ec"], "python": [sys.executable, "-c"]}[language]
            printed = run(*program, block, cwd=tmp_path, env=os.environ | {"PATH": path}).stdout
