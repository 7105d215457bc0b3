"""The manual is current, and its commands run.

Each line of an `sh` block is run, and must end with status 0, or 1 if it says `# fails`. A `text`
block right after it is part of what it prints. A `shell` block installs or starts something, so its
creep-oracle commands are only parsed.
"""

import os
import re
import runpy
import shlex
import subprocess
import sys
from contextlib import ExitStack
from functools import partial
from pathlib import Path

import numpy as np
import pytest

import oracle
from oracle.commands.main import cli as group
from tests.docs.pages import PAGES, ROOT, blocks
from tests.outside import need_package, need_program
from tests.service.server import TOKEN, serving

SERVICE = "http://127.0.0.1:8000"


def narrowed(line):
    """The README's routine is run whole. The others' options show on one case and one check."""
    law = re.search(r"^creep-oracle validate .* --law (norton|prony)", line)
    return f"{line} --case checks/interface --case {law[1]}-point/six-strains" if law else line


def test_the_generated_pages_are_current(database_file):
    for name, text in runpy.run_path(ROOT / "docs/generate.py")["pages"](database_file).items():
        assert text == PAGES[f"docs/{name}"], "run python docs/generate.py"


@pytest.mark.parametrize("command", group.list_commands(None))
def test_every_command_is_shown(command):
    assert any(f"\ncreep-oracle {command} " in text for text in PAGES.values())


def test_every_public_name_is_documented():
    assert [name for name in oracle.__all__ if name not in PAGES["docs/python.md"]] == []


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    prose = re.sub(r"(?s)```.*?```", "", PAGES[page])
    for target in re.findall(r"\]\(([\w./-]+\.\w+|LICENSE)(?:#[\w-]+)?\)", prose):
        assert (ROOT / page).parent.joinpath(target).exists(), target
    for target, anchor in re.findall(r"\]\(([\w./-]*)#([\w-]+)\)", prose):
        text = (ROOT / page).parent.joinpath(target).read_text("utf-8") if target else prose
        headings = (re.sub(r"[^\w -]", "", line) for line in re.findall(r"(?m)^#+ (.*)", text))
        assert anchor in [heading.lower().replace(" ", "-") for heading in headings], target


def test_the_commands_that_are_not_run_are_parsed():
    scripts = "".join(script for page in PAGES for script, _ in blocks(page, "shell"))
    commands = [shlex.split(line) for line in re.findall(r"(?m)^creep-oracle (.*)", scripts)]
    for name, *arguments in commands:
        group.get_command(None, name).make_context(name, arguments)
    assert len(commands) > 5


def test_the_scheduled_commands_are_parsed():
    commands = re.findall(r"(?m)(?:run: |bin/)creep-oracle run (.*)", PAGES["docs/nightly.md"])
    for arguments in commands:
        group.get_command(None, "run").make_context("run", shlex.split(arguments))
    assert len(commands) == 2


def test_the_python_example_runs(capsys):
    ((code, _),) = blocks("docs/python.md", "python")
    exec(code, {})
    # 100/√(1 + 2t) at t = 1.5
    assert capsys.readouterr().out.startswith("50.0000")


@pytest.mark.slow
def test_the_material_example_passes(monkeypatch):
    ((code, _),) = blocks("docs/python.md", "py")
    cases = ["checks/tangent", "prony-point/six-strains"]
    monkeypatch.setattr(oracle, "validate_material", partial(oracle.validate_material, cases=cases))
    exec(code, {"np": np, "oracle": oracle})


def test_the_routine_table_is_a_suite(cli, tmp_path):
    ((suite, _),) = blocks("docs/routines.md", "toml")
    (tmp_path / "suite.toml").write_text(suite)
    (tmp_path / "norton_umat.f").symlink_to(ROOT / "examples/routines/norton_umat.f")
    assert cli("run", tmp_path / "suite.toml", "--check").status == 0


def test_the_suite_example_runs(cli, tmp_path):
    need_program("ccx")
    ((suite, _),) = blocks("docs/nightly.md", "toml")
    (tmp_path / "suite.toml").write_text(suite)
    (tmp_path / "relaxation.inp").symlink_to(ROOT / "examples/calculix/relaxation.inp")
    assert cli("run", tmp_path / "suite.toml").status == 0


@pytest.mark.slow
@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "sh")])
def test_the_commands_run(page, database_file, tmp_path):
    for folder in ("examples", "tests"):
        (tmp_path / folder).symlink_to(ROOT / folder)
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    environment = os.environ | {"PATH": path, "CREEP_ORACLE_TOKEN": TOKEN, "no_proxy": "127.0.0.1"}
    with ExitStack() as stack:
        for script, shown in blocks(page, "sh"):
            if "neml/suite" in script:
                need_package("neml")
            if "validate calculix" in script:
                need_program("ccx")
            if "validate umat" in script:
                need_program("gfortran")
            if SERVICE in script:
                need_program("curl")
                service = stack.enter_context(serving(tmp_path / "team.sqlite", tmp_path))
                script = script.replace(SERVICE, str(service.base_url).rstrip("/"))
            for line in script.splitlines():
                ended = subprocess.run(
                    ["sh", "-c", line if page == "README.md" else narrowed(line)],
                    cwd=tmp_path,
                    env=environment,
                    capture_output=True,
                    text=True,
                )
                assert ended.returncode == line.endswith("# fails"), f"{line}\n{ended.stderr}"
            # The terminal's width decides where lines break.
            for line in shown.splitlines():
                assert " ".join(line.split()) in " ".join(ended.stdout.split())
