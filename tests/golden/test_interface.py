"""All that a release offered is still offered, and has a golden case."""

import re
from itertools import pairwise

import pytest
from golden.cases import CASES, RECORDED, RELEASES
from golden.interface import commands, interface_path, parameters, released_interface

import nwsw

each_release = pytest.mark.parametrize("release", RELEASES)
# An E-value is defined for local alignments alone.
ALWAYS_REFUSED = {"global --max-evalue", "global --format blast"}
REFUSAL = r"exit status \d+\n|raises \w+\n"


def working_cases(release):
    """Those recorded up to this release that were not refused. The first release's own cases
    leave some of its options to the second's."""
    releases = RELEASES[: max(RELEASES.index(release), 1) + 1]
    return [
        case
        for case in CASES
        if case.release in releases and not re.fullmatch(REFUSAL, case.path.read_text("utf-8"))
    ]


def options_used(cases):
    for case in cases:
        words = case.arguments.split()
        yield from words
        yield from map(" ".join, pairwise(words))


@each_release
def test_each_option_format_and_choice_has_a_case(release):
    """An option or format needs one in each command that has it, and other choices in any."""
    cases, missing = working_cases(release), []
    anywhere = set(options_used(cases))
    for command, options in released_interface(release)["commands"].items():
        here = set(options_used(case for case in cases if case.arguments.split()[0] == command))
        assert options
        missing += [
            f"{command} {option}"
            for option in options
            if option not in (here if re.fullmatch(r"\S+|--format .*", option) else anywhere)
        ]
    assert set(missing) - ALWAYS_REFUSED == set()


@each_release
def test_each_column_has_a_case(release):
    written = set()
    for case in working_cases(release):
        if re.search("--format (tsv|csv|jsonl)", case.arguments):
            first_line = case.path.read_text("utf-8").partition("\n")[0]
            written.update(re.findall(r"\w+", first_line))
    assert set(released_interface(release)["columns"]) - written == set()


@each_release
def test_each_python_function_and_keyword_has_a_case(release):
    released = released_interface(release)
    calls = " ".join(case.arguments for case in working_cases(release) if case.is_python)
    keywords = [name for one in released["parameters"].values() for name in one["keyword"]]
    assert {*released["parameters"]} - {*re.findall(r"nwsw\.(\w+)\(", calls)} == set()
    assert {*released["keywords"], *keywords} - {*re.findall(r"(\w+)=", calls)} == set()


@each_release
def test_each_command_still_has_its_options_and_choices(quick, release):
    today = commands(quick)
    for command, options in released_interface(release)["commands"].items():
        assert set(options) - set(today[command]) == set(), command


@each_release
def test_the_python_names_and_signatures_stand(release):
    released = released_interface(release)
    assert set(released["names"]) <= set(nwsw.__all__) <= set(dir(nwsw))
    assert issubclass(nwsw.InputError, ValueError) and issubclass(nwsw.OptionError, ValueError)
    assert set(released["columns"]) <= set(dir(nwsw.align("A", "A")))
    for name, then in released["parameters"].items():
        now = parameters(getattr(nwsw, name))
        assert now["positional"][: len(then["positional"])] == then["positional"], name
        assert set(now["required"]) <= set(then["required"]), name


def test_each_golden_file_belongs_to_one_case_or_release():
    owned = [*(case.path for case in CASES), *map(interface_path, RELEASES)]
    assert sorted(RECORDED.iterdir()) == sorted(owned)
