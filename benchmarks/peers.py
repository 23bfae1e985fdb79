"""The scripts that a user of each peer would write: FASTA in, scores and alignments out.

They read with Biopython's fastest parser, as nwsw does. With BARE_READER=1 they use a few lines
of their own instead, and so save the time of importing Biopython.
"""

import os
import sys
from functools import partial
from itertools import combinations, product

# Match, mismatch, gap opening and gap extension. nwsw's default gap extension penalty is half a
# point, which no peer takes, so the peers get twice its default scores.
WFA_SCORING = (2, -4, 6, 2)
DOUBLED_DEFAULT = (10, -8, 20, 1)
DOUBLED_GAPS = DOUBLED_DEFAULT[2:]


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


def wfa_aligner(memory_mode, match, mismatch, gap_open, gap_extend):
    from pywfa import WavefrontAligner

    return WavefrontAligner(
        match=-match,
        mismatch=-mismatch,
        gap_opening=gap_open - gap_extend,
        gap_extension=gap_extend,
        span="end-to-end",
        heuristic=None,
        memory_mode=memory_mode,
    )


def paired(queries, targets):
    return zip(queries, targets, strict=True)


def with_wfa(memory_mode, queries, targets, scoring=WFA_SCORING, pairs=paired):
    aligner = wfa_aligner(memory_mode, *scoring)
    for (query_name, query), (target_name, target) in pairs(read(queries), read(targets)):
        score = aligner.wavefront_align(query, target)
        yield f"{query_name}\t{target_name}\t{score}\t{aligner.cigarstring}\n"


def doubled(matrix):
    copy = matrix.copy()
    for row, scores in enumerate(matrix.matrix):
        for column, score in enumerate(scores):
            copy.set_value(row, column, 2 * int(score))
    return copy


def with_parasail_rows(function, matrix_name, queries, targets, pairs=product):
    """Prints each alignment as three unwrapped rows: the query, the match line and the target."""
    import parasail

    align, matrix = getattr(parasail, function), doubled(getattr(parasail, matrix_name))
    for (query_name, query), (target_name, target) in pairs(read(queries), read(targets)):
        result = align(query, target, *DOUBLED_GAPS, matrix)
        rows = result.traceback
        yield (
            f"{query_name} {target_name}\nScore {result.score / 2}\n"
            f"{rows.query}\n{rows.comp}\n{rows.ref}\n\n"
        )


def with_parasail_local_scores(path):
    import parasail

    matrix, records = doubled(parasail.dnafull), list(read(path))
    for index, (query_name, query) in enumerate(records):
        profile = parasail.profile_create_16(query, matrix)
        for target_name, target in records[index + 1 :]:
            result = parasail.sw_scan_profile_16(profile, target, *DOUBLED_GAPS)
            yield f"{query_name}\t{target_name}\t{result.score / 2}\n"


def with_parasail_fitted(queries, targets=None):
    import parasail

    matrix = doubled(parasail.dnafull)
    pairs = product(read(queries), read(targets)) if targets else combinations(read(queries), 2)
    for (query_name, query), (target_name, target) in pairs:
        result = parasail.sg_trace_striped_16(query, target, *DOUBLED_GAPS, matrix)
        yield f"{query_name}\t{target_name}\t{result.score / 2}\t{result.cigar.decode.decode()}\n"


def with_edlib(queries, targets):
    import edlib

    for (query_name, query), (target_name, target) in product(read(queries), read(targets)):
        found = edlib.align(query, target, task="path")
        yield f"{query_name}\t{target_name}\t{-found['editDistance']}\t{found['cigar']}\n"


def with_edlib_barcodes(reads, barcodes):
    import edlib

    complement = str.maketrans("ACGT", "TGCA")
    patterns = [
        (name, strand)
        for name, letters in read(barcodes)
        for strand in (letters, letters[::-1].translate(complement))
    ]
    for read_name, letters in read(reads):
        least, best = len(patterns[0][1]) + 1, patterns[0]
        for name, pattern in patterns:
            distance = edlib.align(pattern, letters, mode="HW", k=least - 1)["editDistance"]
            if distance >= 0:
                least, best = distance, (name, pattern)
            if least == 0:
                break
        cigar = edlib.align(best[1], letters, mode="HW", task="path", k=least)["cigar"]
        yield f"{read_name}\t{best[0]}\t{-least}\t{cigar}\n"


def with_sassy(alphabet, mode, guides, genomes):
    """Each guide's least cost."""
    import sassy

    names, patterns = zip(*read(guides), strict=True)
    texts = [letters.encode() for _, letters in read(genomes)]
    searcher, least = sassy.Searcher(alphabet, rc=True), {}
    for site in searcher.search_many([one.encode() for one in patterns], texts, 3, 1, mode):
        least[site.pattern_idx] = min(least.get(site.pattern_idx, 3), site.cost)
    for index in sorted(least):
        yield f"{names[index]}\t-\t{least[index]}\n"


def with_biopython_log(path):
    from math import log

    from Bio.Align import PairwiseAligner, substitution_matrices

    aligner = PairwiseAligner(substitution_matrix=substitution_matrices.load("BLOSUM62"))
    costs = [0, *(-round(11 + log(k), 3) for k in range(1, 1001))]
    aligner.gap_score = lambda _, length: costs[length]
    for (query_name, query), (target_name, target) in combinations(read(path), 2):
        found = aligner.align(target, query)[0]
        yield f"{query_name}\t{target_name}\t{found.score:.3f}\t{found[1]}\n"


PEERS = {
    "biopython-log": with_biopython_log,
    "parasail": with_parasail,
    "parasail-fitted": with_parasail_fitted,
    "parasail-reads": partial(with_parasail_rows, "nw_trace_scan_16", "dnafull", pairs=paired),
    "parasail-amplicons": partial(with_parasail_rows, "nw_trace_scan_16", "dnafull"),
    "parasail-search": partial(with_parasail_rows, "sw_trace_scan_16", "blosum62"),
    "parasail-local-scores": with_parasail_local_scores,
    "wfa-isolates": partial(with_wfa, "high", scoring=DOUBLED_DEFAULT, pairs=product),
    "wfa": partial(with_wfa, "high"),
    "biwfa": partial(with_wfa, "biwfa"),
    "sassy": with_sassy,
    "edlib": with_edlib,
    "edlib-barcodes": with_edlib_barcodes,
}

if __name__ == "__main__":
    with open("peer.out", "w") as out:
        out.writelines(PEERS[sys.argv[1]](*sys.argv[2:]))
