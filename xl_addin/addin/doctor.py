"""Finding out why the add-in would not work."""

import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from brakepct.xl_addin.addin import build, windows
from brakepct.xl_addin.addin.launch import SERVER_ARGUMENTS, Launch, this_launch
from brakepct.xl_addin.addin.placing import FILE_NAME, installed_path
from brakepct.xl_addin.faults import SetupError

START_SECONDS = 60  # As long as xlwings' DLL waits.
_INSTALL = "Close Excel and run: brakepct-excel install"
_WORKBOOK = "Ask your administrator, or use the workbook, which has no macros."
# Office 2016 and all later versions are 16.0. A policy overrides the user's own setting.
_OFFICE_KEYS = (r"Software\Microsoft\Office\16.0", r"Software\Policies\Microsoft\Office\16.0")
_BLOCKING_SETTINGS = (
    ("Common", "vbaoff", "VBA is switched off in Office."),
    (r"Excel\Security", "disablealladdins", "Excel is set to disable all add-ins."),
    (r"Excel\Security", "requireaddinsig", "Excel wants add-ins signed, and this one is not."),
    (
        r"Excel\Security\Trusted Locations",
        "alllocationsdisabled",
        "Excel's trusted locations are disabled, so it may block the add-in's macros.",
    ),
)


class Finding(NamedTuple):
    """The outcome of one check. A fault's text says what to do."""

    sound: bool
    text: str


def examine() -> Iterator[Finding]:
    """Check each link from Python to Excel, as far as the earlier ones allow."""
    launch = None
    try:
        launch = this_launch()
    except SetupError as error:
        yield Finding(False, str(error))
    else:
        yield Finding(True, f"xlwings {launch.xlwings_version} is installed for {launch.python}")
        yield _python_starts()
    try:
        path = installed_path()
    except SetupError as error:
        yield Finding(False, str(error))
        return
    if launch:
        yield _dlls(launch)
        yield _addin(path, launch)
    yield from list(_excel_objections()) or [Finding(True, "No Office setting found against it.")]


def _python_starts() -> Finding:
    command = [sys.executable, *SERVER_ARGUMENTS, "--check"]
    try:
        run = subprocess.run(
            command, capture_output=True, text=True, errors="replace", timeout=START_SECONDS
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        return Finding(False, f"Python did not start: {error}")
    if run.returncode == 0:
        return Finding(True, f"Python starts and answers: {run.stdout.strip()}")
    cause = run.stderr.strip().rpartition("\n")[2] or f"exit status {run.returncode}"
    return Finding(False, f"Python did not start as Excel starts it (without PYTHONPATH): {cause}")


def _dlls(launch: Launch) -> Finding:
    if absent := [str(dll) for dll in launch.dlls if not dll.is_file()]:
        repair = "python -m pip install --force-reinstall xlwings"
        return Finding(False, f"Missing: {', '.join(absent)}. Run: {repair}")
    return Finding(True, f"xlwings' DLLs are in {launch.dll_folder}")


def _addin(path: Path, launch: Launch) -> Finding:
    try:
        if build.read_module(path) is None:
            return Finding(False, f"{path} is damaged or is not ours. {_INSTALL} --force")
        current = build.is_current(path, launch)
    except FileNotFoundError:
        return Finding(False, f"The add-in is not in {path.parent}. {_INSTALL}")
    except OSError as error:
        return Finding(False, f"Could not read {path}: {error.strerror}.")
    if not current:
        other = "another Python, or another version of xlwings or brakepct"
        return Finding(False, f"{path} was built for {other}. {_INSTALL}")
    if "LocalCache" in path.resolve().parts:
        return Finding(
            False,
            "Python from the Microsoft Store keeps its own copy of AppData, which Excel cannot "
            f"see. In File Explorer, copy {path.resolve()} to {path.parent}",
        )
    return Finding(True, f"The add-in is up to date: {path}")


def _excel_objections() -> Iterator[Finding]:
    for key, name, text in _BLOCKING_SETTINGS:
        own, policy = (windows.registry_values(rf"{office}\{key}") for office in _OFFICE_KEYS)
        if (own | policy).get(name) == 1:
            yield Finding(False, f"{text} {_WORKBOOK}")
    disabled = windows.registry_values(rf"{_OFFICE_KEYS[0]}\Excel\Resiliency\DisabledItems")
    ours = FILE_NAME.encode("utf-16-le")
    if any(isinstance(item, bytes) and ours in item.lower() for item in disabled.values()):
        way = "File > Options > Add-ins > Manage: Disabled Items"
        yield Finding(False, f"Excel disabled the add-in after a crash. Enable it under {way}.")
