"""The package as a whole: its command, its stubs and its documentation."""

import doctest
import inspect
import json
import os
import re
import signal
import subprocess
import sys
import sysconfig
from importlib import metadata
from pathlib import Path

import numpy as np
import pytest

import shiftmatch
from scenes import ROOT, SAMPLES

COMMAND = Path(sysconfig.get_path("scripts")) / "shiftmatch"
PUBLIC = [getattr(shiftmatch, name) for name in shiftmatch.__all__]


def run(*words, **options):
    return subprocess.run(words, capture_output=True, text=True, check=False, **options)


def test_the_command_gives_what_the_function_does():
    printed = json.loads(run(COMMAND, "align", *SAMPLES, "--cap", "3", "--json").stdout)
    result = shiftmatch.align(*SAMPLES, cap=3)
    for name in printed.keys() - {"stats"}:
        assert np.asarray(getattr(result, name)).tolist() == printed[name], name
    assert result.stats.keys() == printed["stats"].keys()


def test_the_command_keeps_its_exit_statuses():
    assert run(COMMAND, "--version").stdout.split() == ["shiftmatch", shiftmatch.__version__]
    assert run(COMMAND, "inspect", "no such file").returncode == 1
    assert run(sys.executable, "-m", "shiftmatch", "align").returncode == 2


@pytest.mark.skipif(os.name == "nt", reason="it needs a named pipe")
def test_ctrl_c_ends_the_command_while_it_reads(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    with subprocess.Popen([COMMAND, "inspect", pipe]) as child, pipe.open("w"):
        child.send_signal(signal.SIGINT)
        assert child.wait(300) == -signal.SIGINT


def test_it_needs_numpy_alone_and_the_command_not_even_that():
    assert [re.match(r"\w+", need)[0] for need in metadata.requires("shiftmatch")] == ["numpy"]
    script = "import sys, shiftmatch.__main__; print('numpy' in sys.modules)"
    assert run(sys.executable, "-c", script).stdout == "False\n"


def test_the_stubs_are_those_of_the_module(tmp_path):
    # stubtest takes an alias of a Literal in a source file for a function.
    (tmp_path / "aliases").write_text(r"shiftmatch\._\w+\.(Method|Metric|Status|Verdict)")
    stubtest = ("-m", "mypy.stubtest", "shiftmatch", "--allowlist", "aliases")
    checked = run(sys.executable, *stubtest, cwd=tmp_path)
    assert checked.returncode == 0, checked.stdout


def test_every_keyword_and_attribute_is_documented():
    reading = inspect.signature(shiftmatch.read).parameters
    for thing in PUBLIC:
        if inspect.isfunction(thing):
            names = inspect.signature(thing).parameters
            names = [n for n in names if re.sub("^(pattern|scene)_", "", n) not in reading]
            names += list(reading) if thing is shiftmatch.read else []
        else:
            names = [name for name in inspect.get_annotations(thing) if name[0] != "_"]
            members = [member for name, member in vars(thing).items() if name[0] != "_"]
            assert all(m.__doc__ for m in members if callable(m) or isinstance(m, property))
        assert thing.__module__ == "shiftmatch"
        for name in names:
            assert re.search(rf"\b{name}[:,]", thing.__doc__), (thing, name)


@pytest.mark.filterwarnings("ignore::shiftmatch.ShiftmatchWarning")
def test_the_examples_in_docstrings():
    texts = [thing.__doc__ for thing in (shiftmatch, *PUBLIC) if ">>>" in thing.__doc__]
    assert len(texts) >= 3
    for text in texts:
        examples = doctest.DocTestParser().get_doctest(text, {}, "docstring", None, 0)
        assert doctest.DocTestRunner().run(examples).failed == 0


def test_the_examples_in_the_manual(monkeypatch):
    monkeypatch.chdir(ROOT)
    count = 0
    for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]:
        blocks = re.findall(r"```pycon\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)
        examples = doctest.DocTestParser().get_doctest("\n".join(blocks), {}, page.name, None, 0)
        failed, tried = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
        assert failed == 0
        count += tried
    assert count >= 10
