"""Every way in which today's output may differ from a golden file. The changelog lists each.

To allow another, add a row. It applies only to files recorded before the release that it names, so
that release's own golden files pin what it added.
"""

import re
from typing import NamedTuple


class Change(NamedTuple):
    release: str  # the first to have it
    arguments: str  # a pattern that is found in the arguments of the cases that it concerns
    pattern: str
    replacement: str = ""


PRETTY = r"^(global|local) (?!.*--format (?!pretty))"
SUMMARY = r"--format summary(?!.*OUT\.svg)"

# These are taken out of today's output: `pretty` and `summary` may gain lines and marks.
ADDITIONS = [
    Change("0.2.0", PRETTY, r"^(\x1b\[[\d;]*m)?Coverage .*\n"),
    Change("0.2.0", PRETTY, r"^.* as needle counts\n"),
    Change("0.2.0", "--format paf", r"\ttp:A:[PS]"),
    Change("0.4.0", PRETTY, r"^Unaligned   no match: only \d+ of \d+ bases aligned\n"),
    Change("0.4.0", "--check", r"^Diagnosis: .*\n(  .*\n)*\n"),
    Change("0.4.0", SUMMARY, r"^  ([ACGT]\d+[ACGT]|\d+(_\d+)?(del|ins[ACGT]+))\b.*\n"),
]

# These are made in the released output, which was wrong.
CORRECTIONS = [
    Change("0.2.0", r"OUT\.svg", r"\A.*\n", r"\g<0><style>text { white-space: pre }</style>\n"),
    Change("0.2.0", "--format sam", r"\tSO:unsorted"),
    # Inside a report without colour, the path is not shaded.
    Change("0.4.0", r"OUT\.tex", "shaded:", "bold:"),
]


def changed(case, text, changes):
    for change in changes:
        is_later = _numbers(change.release) > _numbers(case.release)
        if is_later and re.search(change.arguments, case.arguments):
            text = re.sub(change.pattern, change.replacement, text, flags=re.MULTILINE)
    return text


def _numbers(release):
    return [int(part) for part in release.split(".")]
