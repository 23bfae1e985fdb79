"""The public Python functions. They use the same readers and kernels as the command line."""

import os
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Generic, Literal, TypeAlias, TypeVar, Union

from nwsw.errors import FURTHER_HIT_MESSAGE, OptionError
from nwsw.lazy_package import LazyPackage
from nwsw.model.aligned_pair import AlignedPair
from nwsw.python.alignment import Alignment
from nwsw.python.batch import align_batch, align_pair
from nwsw.python.fast_path import align_short_pair
from nwsw.python.inputs import open_one
from nwsw.python.keywords import (
    Keywords,
    Mode,
    Number,
    batch_options,
    pair_options,
    parse_flag,
    triple_options,
)
from nwsw.python.messages import errors_name_keywords, warn

if TYPE_CHECKING:
    import Bio.Seq
    import Bio.SeqRecord
    from typing_extensions import Unpack

    import nwsw.triples.aligned  # noqa: F401 (it makes `triples.aligned` known)
    from nwsw import triples
else:
    Bio, triples = LazyPackage("Bio"), LazyPackage("nwsw.triples")
    if sys.version_info >= (3, 11):
        from typing import Unpack
    else:

        class Unpack(Generic[TypeVar("Dictionary")]):
            """A stand-in for `typing.Unpack`, which Python 3.10 lacks."""


Sequence: TypeAlias = Union[str, "Bio.Seq.Seq", "Bio.Seq.MutableSeq", "Bio.SeqRecord.SeqRecord"]
SequenceOrPath: TypeAlias = Sequence | os.PathLike[str]
Sequences: TypeAlias = (
    SequenceOrPath | Iterable[Sequence] | Iterable[os.PathLike[str]] | Mapping[Any, Sequence]
)


@errors_name_keywords
def align(
    query: SequenceOrPath,
    target: SequenceOrPath,
    mode: Mode | None = None,
    **options: Unpack[Keywords],
) -> Alignment:
    """Return an optimal alignment of two sequences.

    Parameters
    ----------
    query, target : str, Seq, MutableSeq, SeqRecord or Path
        A str is always the sequence itself, and a Path is a file that holds one sequence. Those
        without a name are called "seq1" and "seq2".
    mode : {"local", "global"}, optional
        Smith-Waterman or Needleman-Wunsch. The default is "local", but "global" with `minimize`,
        `rotate` and the presets "plasmid", "primer", "edit" and "lcs".

    Other Parameters
    ----------------
    Each is the command-line option of the same name. A number may be an int, float, Decimal or
    str; scores have at most three decimals. A float counts as the decimal that it prints as.

    matrix : str, path, Bio.Align.substitution_matrices.Array or mapping, optional
        Substitution matrix: a name, a file, or the scores of (query letter, target letter) pairs.
        The default is NUC.4.4 for DNA and BLOSUM62 for protein; text scores 1 for a match and -1
        for a mismatch.
    match, mismatch : number, optional
        Match and mismatch scores, in place of a matrix. If one is given, the other defaults to 1
        (match) or -1 (mismatch).
    transition, transversion : number, optional
        Scores of A/G and C/T, and of the other DNA mismatches. Give both, in place of `mismatch`.
    gap : number, optional
        Linear gap penalty: a gap of length k costs k * gap. Use it in place of `gap_open`
        and `gap_extend`.
    gap_open, gap_extend : number, default 10 and 0.5
        Affine gap penalties.
    gap_style : {"emboss", "blast"}, default "emboss"
        A gap of length k costs gap_open + (k - 1) * gap_extend, or gap_open + k * gap_extend.
    gap_function : {"log", "square"}, optional
        A gap of length k costs gap_open + gap_extend * ln(k), or gap_open + gap_extend * k ** 2.
    gap_profile : str or path, optional
        A file of position-specific gap opening penalties. Each line, "position cost", gives the
        penalty for opening a gap after that position of the target.
    preset : str, optional
        The options for a task ("sanger", "plasmid" or "primer", which `nwsw score --help` spells
        out), a program's default scoring ("needle", "water", "blastn" or "blastp"), edit distance
        ("edit"), or the longest common subsequence ("lcs"). The other options override it, even
        with False. With "primer", `align` returns the best site, whatever it costs.
    minimize : bool, default False
        Treat the numbers as costs, and find the lowest total. The costs default to match 0,
        mismatch 1 and gap 1.
    free_ends : str, optional
        In global mode, the ends that may overhang with no gap penalty: "all", "query", "target",
        or a comma-separated list of "query-start", "query-end", "target-start" and "target-end".
    alphabet : {"dna", "protein", "text"}, optional
        By default, it is inferred from the sequences.
    verbatim : bool, default False
        Compare the strings exactly as they are, with their case, spaces and punctuation.
    missing : bool, default False
        Treat N in DNA and X in protein as missing data, which scores 0 and counts as neither a
        match nor a mismatch.
    iupac : {"query", "target", "both"}, optional
        The sequence whose ambiguity codes match each base that they stand for, as R does A and G.
    strand : {"plus", "minus", "both"}, default "plus"
        Which strand of the query to align: "minus" is its reverse complement, and "both" reports
        the strand that scores better. With translate="target", this chooses the target's strand.
        With translate="both", "both" tries both strands of each sequence, as tblastx does.
    circular : bool, default False
        The target is circular, so an alignment may cross its origin.
    rotate : bool, default False
        Both sequences are whole circles; align globally with the best rotation of the target.
    trim : number, optional
        Trim a query that has a "phred_quality" annotation at this quality, by Mott's algorithm.
    translate : {"query", "target", "both"}, optional
        Translate this DNA, and align the protein of its best reading frame. With "both", the
        target is read in its own frame if it is a coding sequence, or else in an open frame if any.
    genetic_code : int, default 1
        The NCBI translation table, for `translate` and `Alignment.protein_changes`. The latter
        translates the target's genes (CDS features); a gene's own /transl_table takes precedence.
    identity_of : {"alignment", "whole", "shorter", "query", "target"}, default "alignment"
        The denominator of percent identity: the alignment's columns, those plus the unaligned
        ends, or the length of that sequence.
    recurrence : {"gotoh", "mxy", "durbin"}, default "gotoh"
        The form of the affine gap recurrence. "gotoh" keeps a table of best scores and two gap
        tables. "mxy" keeps the tables M, Ix and Iy, for alignments that end with two aligned
        residues, a gap in the target and a gap in the query. "durbin" is "mxy" with no insertion
        allowed next to a deletion.
    ties : str, default "diagonal,up,left"
        The order of preference among tied traceback moves. "diagonal" aligns two residues, "up"
        puts a gap in the target, and "left" puts a gap in the query.
    optima : {"trimmed", "traceback"}, default "trimmed"
        Which local alignments `count_optimal` counts: those that begin and end with a
        positive-scoring pair of residues, or every path from a best cell to its first zero.
    max_memory : int, default 2 ** 30
        Working memory for the alignment, in bytes.

    Returns
    -------
    Alignment
        The score, the 1-based positions, the CIGAR string, the aligned rows and more.

    Raises
    ------
    InputError
        If a sequence, a matrix or a gap profile cannot be used.
    OptionError
        If an option has a bad value, or contradicts another.
    TypeError
        If a keyword is unknown, or a sequence has another type.

    Warns
    -----
    UserWarning
        Where the command line would print a note, as for an alignment that looks like chance.

    Examples
    --------
    >>> import nwsw
    >>> alignment = nwsw.align("HEAGAWGHEE", "PAWHEAE", matrix="BLOSUM50", gap=8)
    >>> alignment.score, alignment.query_aligned, alignment.target_aligned
    (28, 'AWGHE', 'AW-HE')
    >>> nwsw.align("GAATTC", "GATTC", mode="global", match=1, mismatch=-1, gap=1).cigar
    '1=1I4='
    """
    parsed = pair_options(mode, options)
    return align_short_pair(query, target, parsed) or align_pair(query, target, parsed)


@errors_name_keywords
def align_many(
    queries: Sequences,
    targets: Sequences | None = None,
    mode: Mode | None = None,
    *,
    paired: bool = False,
    no_self: bool = False,
    hits: int | None = None,
    top: int | None = None,
    min_score: Number | None = None,
    max_cost: Number | None = None,
    min_identity: Number | None = None,
    min_coverage: Number | None = None,
    coverage_of: Literal["shorter", "query", "target"] | None = None,
    max_evalue: Number | None = None,
    unmatched: bool = False,
    threads: int | None = None,
    **options: Unpack[Keywords],
) -> Iterator[Alignment]:
    """Align many pairs of sequences, lazily and on all cores. This beats a loop over `align`.

    Parameters
    ----------
    queries, targets : sequence, iterable of sequences, mapping, Path or iterable of Paths
        Each sequence is a str, Seq, MutableSeq or SeqRecord. A mapping's keys are the names of its
        sequences. A Path is a file or a folder, read as the command line reads it. Every query is
        aligned with every target. Without `targets`, each query is aligned with every later one.
        Sequences without a name are called "query1", "target1" and so on.
    mode : {"local", "global"}, optional
        As for `align`.
    paired : bool, default False
        Align the first query with the first target only, the second with the second, and so on.
    no_self : bool, default False
        Skip each pair whose two records have the same name and the same sequence, before `top`.
    hits : int, optional
        Report up to this many alignments of each pair, which share no aligned positions. The
        default is 1, unless a preset sets it.
    top : int, optional
        Keep this many of each query's best alignments, best first.
    min_score : number, optional
        Keep alignments that score at least this.
    max_cost : number, optional
        With `minimize` or the preset "edit", keep alignments that cost at most this.
    min_identity : number, optional
        Keep alignments with at least this percent identity.
    min_coverage : number, optional
        Keep alignments that cover at least this percentage of a sequence.
    coverage_of : {"shorter", "query", "target"}, default "shorter"
        The sequence whose length `min_coverage` is a percentage of.
    max_evalue : number, optional
        Keep alignments whose E-value is at most this.
    unmatched : bool, default False
        For a query that the filters leave no result, give an empty alignment with the target "*".
    threads : int, optional
        The default is the number of cores that the process may use.
    **options
        Any keyword option of `align`.

    Returns
    -------
    iterator of Alignment
        In the order of the queries, and then of the targets. An `evalue` depends on the length of
        all the targets, so if `targets` is an iterator, reading `evalue` raises OptionError until
        the last target has been read.
        With a list, a mapping or files of targets, or with `max_evalue`, it is available at once.
        Files are closed when the iterator ends or is discarded.

    Raises
    ------
    InputError
        If a sequence or a matrix cannot be used, `paired` inputs differ in number, or `unmatched`
        has no targets. Sequences are read lazily, so this may be raised during iteration.
    OptionError, TypeError
        As for `align`.

    Examples
    --------
    >>> import nwsw
    >>> targets = ["GATTACA", "CCCC", "TTAC"]
    >>> for hit in nwsw.align_many("GATTACA", targets, min_score=20):
    ...     print(hit.query, hit.target, hit.score)
    query1 target1 35
    query1 target3 20
    """
    parsed = batch_options(
        mode,
        options,
        paired=paired,
        no_self=no_self,
        hits=hits,
        top=top,
        min_score=min_score,
        max_cost=max_cost,
        min_identity=min_identity,
        min_coverage=min_coverage,
        coverage_of=coverage_of,
        max_evalue=max_evalue,
        unmatched=unmatched,
        threads=threads,
    )
    return align_batch(queries, targets, parsed)


@errors_name_keywords
def table(alignment: Alignment, *, backward: bool = False) -> dict[str, list[list[float | None]]]:
    """Return the dynamic programming table from which an alignment was traced back.

    Parameters
    ----------
    alignment : Alignment
        A result of `align` or `align_many`.
    backward : bool, default False
        Fill the table from the ends of the sequences, so that it scores suffixes, not prefixes.

    Returns
    -------
    dict of str to list of lists
        The table "best" and, for affine gaps, "gap_in_query" and "gap_in_target". With the
        recurrence "mxy" or "durbin", "pair" (alignments that end with two aligned residues) takes
        the place of "best". Each table is a list of rows, with
        the query running down and the target across. None stands for infinity.

    Raises
    ------
    InputError
        If the table is too large: the limit is 250,000 cells.
    OptionError
        If `alignment` is not the best of its two sequences (see `hits` in `align_many`).

    Examples
    --------
    >>> import nwsw
    >>> nwsw.table(nwsw.align("GA", "GTA", mode="global", match=1, gap=1))
    {'best': [[0, -1, -2, -3], [-1, 1, 0, -1], [-2, 0, 0, 1]]}
    """
    from nwsw.homework.limits import table_limit
    from nwsw.homework.worksheet import Worksheet

    pair = _require_best_hit(alignment)
    table_limit(pair.scoring).check(pair.query.size, pair.target.size)
    is_backward = backward is not None and parse_flag("backward", backward)
    return Worksheet(pair, is_backward).as_lists()


@errors_name_keywords
def all_optimal(alignment: Alignment) -> Iterator[Alignment]:
    """Lazily list all the co-optimal alignments: those of the same pair with the same score.

    Parameters
    ----------
    alignment : Alignment
        A result of `align` or `align_many`.

    Returns
    -------
    iterator of Alignment
        It starts with `alignment`. There may be exponentially many; see `count_optimal`.

    Raises
    ------
    InputError
        If the sequences are too long for their whole table to be kept.
    OptionError
        If `alignment` is not the best of its two sequences (see `hits` in `align_many`).

    Examples
    --------
    >>> import nwsw
    >>> alignment = nwsw.align("vintner", "writers", preset="edit")
    >>> [optimum.query_aligned for optimum in nwsw.all_optimal(alignment)]
    ['VINTNER-', '-VINTNER-', 'V-INTNER-']
    """
    from nwsw.homework.exercise import Optima

    optima = Optima(_require_best_hit(alignment))
    return (replace(alignment, _traced=pair) for pair in optima.alignments())


@errors_name_keywords
def count_optimal(alignment: Alignment) -> int:
    """Count the co-optimal alignments without listing them.

    Parameters
    ----------
    alignment : Alignment
        A result of `align` or `align_many`. Its option `optima` says which local alignments count.

    Returns
    -------
    int
        The number of alignments of the same pair with the same score, `alignment` included.

    Raises
    ------
    InputError
        If the sequences are too long for their whole table to be kept.
    OptionError
        If `alignment` is not the best of its two sequences (see `hits` in `align_many`).

    Examples
    --------
    >>> import nwsw
    >>> nwsw.count_optimal(nwsw.align("vintner", "writers", preset="edit"))
    3
    """
    from nwsw.homework.exercise import Optima

    pair = _require_best_hit(alignment)
    return Optima(pair).count(pair.rules.traceback.optima)


@errors_name_keywords
def triple(
    first: SequenceOrPath,
    second: SequenceOrPath,
    third: SequenceOrPath,
    **options: Unpack[Keywords],
) -> "triples.aligned.Triple":
    """Return an optimal global alignment of three sequences, by sum-of-pairs score.

    Parameters
    ----------
    first, second, third : str, Seq, MutableSeq, SeqRecord or Path
        Those without a name are called "seq1", "seq2" and "seq3".
    **options
        `match`, `mismatch`, `transition`, `transversion`, `matrix`, `gap`, `minimize`, `verbatim`
        and `alphabet`, as for `align`. The gap penalty is linear: `gap` defaults to 8 with a
        substitution matrix, and otherwise to 1.

    Returns
    -------
    Triple
        It has the attributes `names`, `score` and `aligned`, the three rows with their gaps.

    Raises
    ------
    InputError
        If a sequence or a matrix cannot be used, or the sequences are too long.
    OptionError
        If an option has a bad value, or contradicts another.
    TypeError
        If a keyword is not supported, or a sequence has another type.

    Examples
    --------
    >>> import nwsw
    >>> result = nwsw.triple("GATTC", "GAC", "ATTC", match=1, mismatch=-1, gap=2)
    >>> result.score, result.aligned
    (-3, ('GATTC', 'GA--C', '-ATTC'))
    """
    from nwsw.triples.aligned import align_three

    parsed = triple_options(options)
    with ExitStack() as resources:
        sources = [
            open_one(item, f"seq{number}", parsed, resources)
            for number, item in enumerate((first, second, third), 1)
        ]
        return align_three(sources, parsed, warn)


def _require_best_hit(alignment: Alignment) -> AlignedPair:
    if not isinstance(alignment, Alignment):
        kind = f"{type(alignment).__module__}.{type(alignment).__name__}".removeprefix("builtins.")
        raise TypeError(f"expected an Alignment from align or align_many, not {kind}")
    if alignment._is_unmatched:
        raise OptionError(f"{alignment.query} is an unmatched query, so it has no table or optima")
    if alignment._is_further_hit:
        raise OptionError(FURTHER_HIT_MESSAGE)
    return alignment._traced
