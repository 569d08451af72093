"""The package runs away from the checkout, installed from a wheel or from a git URL."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.printed import ROOT

pytestmark = pytest.mark.full
UV = shutil.which("uv", path=Path(sys.executable).parent)


def run(*command, cwd):
    done = subprocess.run(list(map(str, command)), cwd=cwd, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """A new repository with the checkout's tracked files as they are now."""
    folder = tmp_path_factory.mktemp("source")
    for name in run("git", "ls-files", cwd=ROOT).splitlines():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, folder / name)
    run("git", "init", cwd=folder)
    run("git", "add", ".", cwd=folder)
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    run("git", *identity, "commit", "-m", "Copy", cwd=folder)
    return folder


def install(requirement, folder):
    run(UV, "venv", "--python", sys.executable, "env", cwd=folder)
    lock = ROOT / "requirements.lock"
    run(UV, "pip", "install", "--python", "env", "-c", lock, requirement, cwd=folder)
    return folder / "env" / Path(sys.executable).parent.name


def test_from_a_wheel_with_no_extras(repository, tmp_path):
    run(UV, "build", "--python", sys.executable, "--out-dir", tmp_path, repository, cwd=tmp_path)
    scripts = install(next(tmp_path.glob("*.whl")), tmp_path)
    assert run(scripts / "brakepct", "ask", "700 m, G, 12‰, 60 km/h?", cwd=tmp_path)[:4] == "55 %"
    route = [scripts / "brakepct", "route", ROOT / "examples/route.csv", "G", "--lang", "pl"]
    assert run(*route, "--xlsx", "r.xlsx", "--chart", "r.png", cwd=tmp_path)[:4] == "83 %"
    run(scripts / "brakepct-excel", "workbook", "book.xlsx", cwd=tmp_path)
    assert (tmp_path / "book.xlsx").read_bytes()[:2] == b"PK"
    bot = subprocess.run([scripts / "brakepct-bot"], capture_output=True, text=True, env={})
    assert "[bot]" in bot.stderr
    assert "Traceback" not in bot.stderr


def test_from_a_git_url_with_every_extra(repository, tmp_path):
    scripts = install(f"brakepct[bot,excel] @ git+{repository.as_uri()}", tmp_path)
    call = "from brakepct.xl_addin.functions import BRAKE_PCT as f; print(f(700, 'G', 12, 60))"
    assert run(scripts / "python", "-c", call, cwd=tmp_path).strip() == "55"
    run(scripts / "brakepct-excel", "addin", "brakepct.xlam", cwd=tmp_path)
    assert (tmp_path / "brakepct.xlam").read_bytes()[:2] == b"PK"
    assert "BRAKEPCT_TOKEN" in run(scripts / "brakepct-bot", "--help", cwd=tmp_path)
