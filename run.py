"""Run a command in the project's own environment, which is made on first use.

    python run.py brakepct ask "700 m, G, 12‰, 60 km/h?"
    python run.py pytest

It needs only Python 3.11 or later. Versions come from requirements.lock.
"""

import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
SCRIPTS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
LOCK = ROOT / "requirements.lock"
NEEDS = {"brakepct": ["."], "brakepct-bot": [".[bot]"], "brakepct-excel": [".[excel]"]}
EVERYTHING = [".[bot,excel]", "--group", "dev"]


def install(command: str) -> None:
    """Bring the environment up to date with what the command needs."""
    python = str(SCRIPTS / "python")
    if not shutil.which("uv", path=SCRIPTS):
        venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
        lines = LOCK.read_text(encoding="utf-8").splitlines()
        pin = next(line.split()[0] for line in lines if line.startswith("uv=="))
        subprocess.run(
            [python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", pin],
            check=True,
        )
    uv = [str(SCRIPTS / "uv"), "pip", "install", "--quiet", "--python", python]
    wanted = ["--constraint", LOCK.name, "--editable", *NEEDS.get(command, EVERYTHING)]
    subprocess.run([*uv, *wanted], check=True, cwd=ROOT, stdin=subprocess.DEVNULL)


def main(arguments: list[str]) -> int | str:
    """Install, then hand over to the command. Returns an exit status or a complaint."""
    if sys.version_info < (3, 11):  # noqa: UP036
        return "brakepct needs Python 3.11 or later."
    if not arguments:
        return str(__doc__)
    try:
        install(arguments[0])
    except subprocess.CalledProcessError:
        return "The install failed; the cause is printed above."
    os.environ["PATH"] = os.pathsep.join([str(SCRIPTS), os.environ.get("PATH", "")])
    program = shutil.which(arguments[0])
    if program is None:
        return f"No such command: {arguments[0]}"
    if os.name != "nt":
        os.execv(program, [program, *arguments[1:]])
    return subprocess.run([program, *arguments[1:]], check=False).returncode


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
