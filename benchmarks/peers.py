"""The scripts that a user of parasail or pywfa would write: FASTA in, scores and CIGARs out.

They read with Biopython's fastest parser, as nwsw does. With BARE_READER=1 they use a few lines
of their own instead, and so save the time of importing Biopython.
"""

import os
import sys
from itertools import combinations


def read(path):
    with open(path) as file:
        if os.environ.get("BARE_READER"):
            records = (record.partition("\n")[::2] for record in file.read()[1:].split("\n>"))
        else:
            from Bio.SeqIO.FastaIO import SimpleFastaParser

            records = SimpleFastaParser(file)
        for title, letters in records:
            yield title.split(None, 1)[0], letters.replace("\n", "").upper()


def with_parasail(path):
    import parasail

    for (query_name, query), (target_name, target) in combinations(read(path), 2):
        result = parasail.nw_trace_scan_16(query, target, 11, 1, parasail.blosum62)
        yield f"{query_name}\t{target_name}\t{result.score}\t{result.cigar.decode.decode()}\n"


def with_wfa(memory_mode, queries, targets):
    from pywfa import WavefrontAligner

    aligner = WavefrontAligner(
        match=-2,
        mismatch=4,
        gap_opening=4,
        gap_extension=2,
        span="end-to-end",
        heuristic=None,
        memory_mode=memory_mode,
    )
    for (query_name, query), (target_name, target) in zip(
        read(queries), read(targets), strict=True
    ):
        score = aligner.wavefront_align(query, target)
        yield f"{query_name}\t{target_name}\t{score}\t{aligner.cigarstring}\n"


if __name__ == "__main__":
    peer, *paths = sys.argv[1:]
    rows = (
        with_parasail(*paths)
        if peer == "parasail"
        else with_wfa({"wfa": "high", "biwfa": "biwfa"}[peer], *paths)
    )
    with open("peer.out", "w") as out:
        out.writelines(rows)
