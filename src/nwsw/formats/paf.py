"""PAF: positions are 0-based and half-open, on the forward strand."""

from nwsw.alignment import Alignment
from nwsw.errors import Notify
from nwsw.formats.tags import edit_distance_tag, score_tag


def alignment_line(alignment: Alignment, notify: Notify) -> str:
    fields = (
        *(
            alignment.query,
            alignment.query_length,
            max(alignment.query_start - 1, 0),
            alignment.query_end,
        ),
        alignment.strand,
        *(
            alignment.target,
            alignment.target_length,
            max(alignment.target_start - 1, 0),
            alignment.target_end,
        ),
        *(alignment.identities, alignment.length, 255),
        *(edit_distance_tag(alignment), score_tag(alignment, notify), f"cg:Z:{alignment.cigar}"),
    )
    return "\t".join(map(str, fields)) + "\n"
