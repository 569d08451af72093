"""The add-in's VBA: runtime.bas, with this machine's paths and a wrapper for each function."""

import re
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from brakepct.xl_addin import functions
from brakepct.xl_addin.addin.launch import Launch
from brakepct.xl_addin.errors import ERROR_NUMBERS
from brakepct.xl_addin.registry import ARGUMENT_HELP, CATEGORY, SIGNATURES, Signature

# `Date` is a keyword of VBA.
_RENAMED = {"date": "on_date"}
# A line of VBA holds 1,023 characters, and a letter outside ASCII takes up to 14.
_CHARACTERS_A_LINE = 64


def module_source(launch: Launch) -> str:
    """Return the module's text. It is all ASCII, so no code page can change it."""
    signatures = SIGNATURES.values()
    parts = {
        "xlwings_version": launch.xlwings_version,
        "dll_folder": _expression(launch.dll_folder),
        "command": _expression(launch.command_line),
        "module": functions.__name__,
        "category": CATEGORY,
        "error_cases": "\n".join(
            f'            Case "{name}": Changed = CVErr({number})'
            for name, number in ERROR_NUMBERS.items()
        ),
        "descriptions": "\n".join(f"    {line}" for s in signatures for line in _description(s)),
        "wrappers": "\n\n".join(map(_wrapper, signatures)),
    }
    template = Path(__file__).with_name("runtime.bas").read_text("ascii")
    return re.sub(r"\{\{(\w+)\}\}", lambda m: parts[m[1]], template).replace("\n", "\r\n")


def _wrapper(signature: Signature) -> str:
    name, _, required, optional = signature
    parameters, arguments = [], []
    for argument in required + optional:
        parameter = _RENAMED.get(argument, argument)
        parameters.append(f"{'Optional ' * (argument in optional)}{parameter} As Variant")
        arguments.append(f"{'PlainDate' if argument == 'date' else 'Plain'}({parameter})")
    return (
        f"Public Function {name}({', '.join(parameters)}) As Variant\n"
        f'    {name} = Calculated("{name}", Array({", ".join(arguments)}))\n'
        "End Function"
    )


def _description(signature: Signature) -> Iterator[str]:
    call = f'DescribeOne "{signature.name}", {_quoted(signature.description)}'
    if arguments := signature.required + signature.optional:
        yield f"ReDim argumentHelp(1 To {len(arguments)})"
        for place, argument in enumerate(arguments, 1):
            yield f"argumentHelp({place}) = {_quoted(ARGUMENT_HELP[argument])}"
        call += ", argumentHelp"
    yield call


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def _expression(text: str) -> str:
    """Return VBA that gives any text, such as a path with Polish letters in it."""
    starts = range(0, len(text), _CHARACTERS_A_LINE)
    lines = (" & ".join(_terms(text[start : start + _CHARACTERS_A_LINE])) for start in starts)
    return " & _\n        ".join(lines)


def _terms(text: str) -> Iterator[str]:
    for plain, run in groupby(text, lambda character: " " <= character <= "~"):
        if plain:
            yield _quoted("".join(run))
        else:
            units = memoryview("".join(run).encode("utf-16", "surrogatepass")).cast("H")[1:]
            yield from (f"ChrW({unit})" for unit in units)
