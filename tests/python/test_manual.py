"""The manual's examples print what it shows, and the package documents itself."""

import doctest
import inspect
import re
import runpy
import sys
from pathlib import Path

import pytest

import naive
import rlcst
from samples import SOURCE, random_dna, write_fasta


def test_the_examples_of_the_manual_and_of_the_package(folder: Path) -> None:
    pages = [(SOURCE / name).read_text() for name in ("docs/python.md", "docs/cookbook.md", "README.md")]
    blocks = re.findall(r"^```pycon\n(.*?)^```$", "".join(pages), re.MULTILINE | re.DOTALL)
    examples = doctest.DocTestParser().get_doctest(
        "\n".join([*blocks, str(rlcst.__doc__)]), {}, "manual", None, 0
    )
    outcome = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(examples)
    assert len(blocks) > 5 and outcome.failed == 0


def test_the_example_finds_the_longest_shared_strings(
    folder: Path, monkeypatch: pytest.MonkeyPatch, capsys: pytest.CaptureFixture[str]
) -> None:
    records = {name: random_dna(seed, 80) for seed, name in enumerate("abcd")}
    write_fasta("small.fa", records)
    monkeypatch.setattr(sys, "argv", ["example", "small.fa"])
    runpy.run_path(str(SOURCE / "examples/shared_substrings.py"), run_name="__main__")
    holders = {
        word: sum(word in text for text in records.values()) for word in naive.substrings(records.values())
    }
    lines = [line.split() for line in capsys.readouterr().out.splitlines()]
    assert [(int(least), int(length)) for least, length, _ in lines] == [
        (least, max(len(word) for word in holders if holders[word] >= least)) for least in (2, 3, 4)
    ]
    assert all(holders[word] >= int(least) for least, _, word in lines)


def test_every_public_name_has_a_docstring() -> None:
    public = [getattr(rlcst, name) for name in rlcst.__all__ if name != "__version__"]
    members = [
        member
        for owner in public
        for name, member in inspect.getmembers(
            owner, lambda each: inspect.isroutine(each) or inspect.isdatadescriptor(each)
        )
        if not name.startswith("_") and not hasattr(Exception, name)
    ]
    assert [each for each in public + members if not inspect.getdoc(each)] == []
