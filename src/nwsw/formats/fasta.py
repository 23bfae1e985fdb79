"""Aligned FASTA: two records for each alignment, free overhangs included."""

from nwsw.alignment import Alignment

_LINE = 60


def alignment_records(alignment: Alignment) -> str:
    whole = alignment.with_overhangs()
    remark = " reverse complement" if whole.strand == "-" else ""
    return _record(whole.query + remark, whole.query_aligned) + _record(
        whole.target, whole.target_aligned
    )


def _record(header: str, row: str) -> str:
    return f">{header}\n" + "".join(f"{row[at : at + _LINE]}\n" for at in range(0, len(row), _LINE))
