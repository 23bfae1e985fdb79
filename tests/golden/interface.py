"""What the installed nwsw offers: its commands, options, choices, columns and Python names.

`run` takes a command line and gives its exit status and what it printed.
"""

import inspect
import json
import re
import typing

from golden.cases import RECORDED

import nwsw
import nwsw.api


def interface_path(release):
    return RECORDED / f"interface-{release}.json"


def released_interface(release):
    return json.loads(interface_path(release).read_text(encoding="utf-8"))


def interface(run):
    return {
        "commands": commands(run),
        "columns": _columns(run),
        "names": sorted(nwsw.__all__),
        "parameters": {
            name: parameters(value)
            for name in sorted(nwsw.__all__)
            if inspect.isfunction(value := getattr(nwsw, name))
        },
        "keywords": sorted(
            name
            for value in vars(nwsw.api).values()
            if typing.is_typeddict(value)
            for name in value.__annotations__
        ),
    }


def commands(run):
    """Each with its options, and each option with its choices as `--option choice`."""
    overview = run("--help")[1].replace("\r\n", "\n")  # Help has Windows's line ends there.
    listed = overview.partition("Commands:\n")[2].partition("\n\n")[0]
    names = re.findall(r"(?m)^  (\w+)", listed)
    return {name: _options(run(f"{name} --help")[1]) for name in names}


def parameters(function):
    each = inspect.signature(function).parameters.values()
    return {
        "positional": [one.name for one in each if one.kind == one.POSITIONAL_OR_KEYWORD],
        "keyword": [one.name for one in each if one.kind == one.KEYWORD_ONLY],
        "required": [
            one.name for one in each if one.default is one.empty and one.kind != one.VAR_KEYWORD
        ],
    }


def _options(help_text):
    found = set()
    for short, name, choices in re.findall(
        r"(?m)^  (?:(-\w), )?(--?[\w-]+)(?: \[(\S+)\])?", help_text
    ):
        found |= {short, name, *(f"{name} {one}" for one in choices.split("|") if one)}
    return sorted(found - {"", "-h", "--help"})


def _columns(run):
    """Each is an attribute of `Alignment` too. The first release could not choose among them."""
    local = "local GATTACA GATTACA --preset blastn --format jsonl"
    usual = list(json.loads(run(local)[1]))
    others = [name for name in dir(nwsw.align("A", "A")) if name[0] != "_" and name not in usual]
    return usual + [name for name in others if run(f"{local} --columns {name}")[0] != 2]
