"""PAF: positions are 0-based and half-open, on the forward strand."""

from collections.abc import Iterable, Iterator

from nwsw.alignment import Alignment
from nwsw.errors import Notify
from nwsw.formats.primary import with_primary_rows
from nwsw.formats.tags import edit_distance_tag, score_tag
from nwsw.results import Results
from nwsw.scoring.scheme import Scoring


def lines(stream: Iterable[Results], scoring: Scoring, notify: Notify) -> Iterator[str]:
    def write(results: Results, primary: list[bool]) -> str:
        rows = zip(results.alignments(scoring), primary, strict=True)
        return "".join(_line(found, is_primary, notify) for found, is_primary in rows)

    return with_primary_rows(stream, write)


def _line(alignment: Alignment, is_primary: bool, notify: Notify) -> str:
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
        "tp:A:P" if is_primary else "tp:A:S",
    )
    return "\t".join(map(str, fields)) + "\n"
