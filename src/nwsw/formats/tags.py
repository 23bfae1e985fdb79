"""The optional fields that SAM and PAF share."""

from nwsw.alignment import Alignment
from nwsw.errors import Notify
from nwsw.scoring.numbers import ONE, format_score


def score_tag(alignment: Alignment, notify: Notify) -> str:
    score = format_score(alignment.thousandths)
    if alignment.thousandths % ONE == 0 and abs(alignment.thousandths) < 2**31 * ONE:
        return f"AS:i:{score}"
    notify("the AS tag holds only whole 32-bit scores, so any other score is in the tag ZF instead")
    return f"ZF:f:{score}"


def edit_distance_tag(alignment: Alignment) -> str:
    """As samtools counts it: N against N is a difference."""
    differences = alignment.length - alignment.identities
    if alignment.scoring.alphabet == "dna" and set("NXI") & set(alignment.query_record.letters):
        columns = zip(alignment.query_aligned, alignment.target_aligned, strict=True)
        differences += sum(a == b and a in "NXI" for a, b in columns)
    return f"NM:i:{differences}"
