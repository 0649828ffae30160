import json
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from matchproof.cli.main import main

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=100, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

SHARED = Path(__file__).resolve().parents[2] / "shared" / "data"


@dataclass
class Run:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def shared():
    if not SHARED.is_dir():
        pytest.skip("the reference data is not beside this checkout")
    return SHARED


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Run the command line in a scratch folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        return Run(status, *capsys.readouterr())

    return run


@pytest.fixture
def write(tmp_path):
    """Save text, bytes or JSON data under a name in the scratch folder."""

    def save(name, content):
        text = content if isinstance(content, str | bytes) else json.dumps(content)
        (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return tmp_path / name

    return save


@pytest.fixture
def answering(cli, write):
    """Convert the tables, answering each doubt by the first of `answers` that it offers, or else by the likeliest.

    A part whose text is None is the proposers' own file.
    """

    def run(students, *answers, doubts=None, **others):
        main = write("s.csv", students)
        files = [f"--{part}={write(f'{part}.csv', text) if text else main}" for part, text in others.items()]
        command = "convert", main, *files, "--json"
        first = cli(*command)
        asked = first.json.get("doubts", [])
        assert doubts in (None, len(asked)), first.err
        offered = [doubt["candidates"] for doubt in asked]
        chosen = [next((c for c in each if any(a in c["meaning"] for a in answers)), each[0]) for each in offered]
        last = cli(*command, "--accept", ",".join(c["accept"] for c in chosen)) if asked else first
        assert last.status == 0, last.err
        return last

    return run
