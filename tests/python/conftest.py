"""What all tests of the Python package share."""

from collections.abc import Iterator
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

import rlcst
from samples import GENOMES, write_fasta

# The same examples on every run, however slow the machine is.
settings.register_profile(
    "steady",
    max_examples=40,
    deadline=None,
    derandomize=True,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("steady")


@pytest.fixture(scope="session")
def index() -> Iterator[rlcst.Index]:
    with rlcst.build(GENOMES) as built:
        yield built


@pytest.fixture
def folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch, index: rlcst.Index) -> Path:
    """The working directory, with a FASTA file for each genome and their index as all.rlcst."""
    monkeypatch.chdir(tmp_path)
    for name, letters in GENOMES.items():
        write_fasta(f"{name}.fa", {name: letters})
    index.save("all.rlcst")
    return tmp_path
