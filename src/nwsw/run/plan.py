"""Builds the `Plan` of a run from its options and inputs, for the command line and the API.

A chunk is a group of sequence pairs that are aligned as one job. A shard is the part of a
run's pairs that --shard selects. Transforms prepare records for alignment, as by trimming or
translating them. A gap profile gives a gap opening penalty for positions of one target.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from nwsw.engine import Engine
from nwsw.errors import InputError, Notify, OptionError
from nwsw.model.coordinates import CODON
from nwsw.model.measures import DeferredLength, bit_score
from nwsw.model.prepared import Pairs
from nwsw.model.records import Records
from nwsw.model.rules import Rules
from nwsw.options.values import Options
from nwsw.reading.sources import Source, reread_quietly
from nwsw.reading.validation import GapPolicy, RecordValidator
from nwsw.run.pairing import Pairing
from nwsw.run.resolve_rules import resolve_rules
from nwsw.run.resolve_task import needs_topology, resolve_task
from nwsw.run.shards import pairs_in
from nwsw.run.transforms import Transforms
from nwsw.scoring.alphabet import evidence_of
from nwsw.scoring.matrix import GAP


class OutputRequirements(NamedTuple):
    """What the output format needs a run to compute or guarantee."""

    paths: bool = True  # tracebacks, and not scores alone
    bits: bool = False  # bit scores
    evalues: bool = False  # E-values from the first row on; call `Plan.measure_targets` first
    targets_first: bool = False  # an extra pass over the targets, before the first row
    whole_queries: bool = False  # all the rows of a query must fall in the same shard
    both_orders: bool = False  # with one input, align A with B and also B with A
    genes: bool = False  # the targets' gene annotations
    human_readable: bool = False  # the alignments are shown as `pretty` or `summary`


class Plan(NamedTuple):
    """Everything that is needed to start a run."""

    options: Options
    requirements: OutputRequirements
    rules: Rules
    pairing: Pairing
    transforms: Transforms
    engine: Engine
    database_length: DeferredLength
    notify: Notify

    def chunks(self, record_pairs: Iterator[Pairs] | None = None) -> Iterator[Pairs]:
        """Yield the pairs of sequences to align. `record_pairs` replaces the pairing's chunks."""
        chunks = record_pairs or self.pairing.chunks()
        if self.rules.scoring.gap_profile:
            chunks = _require_one_target(chunks, self.pairing.validator)
        return self.transforms.apply(chunks)

    def targets(self) -> Iterator[Records]:
        """Read the targets in an extra pass, without repeating their notes."""
        return reread_quietly(
            self.pairing.target or self.pairing.query, self.pairing.target_validator
        )

    def measure_targets(self) -> None:
        """Sum the targets' lengths now, so that even the first result has an E-value."""
        self.pairing.on_counted(sum(block.selected_length() for block in self.targets()))


def make_plan(
    options: Options,
    sources: Sequence[Source],
    requirements: OutputRequirements,
    notify: Notify,
    report_skipped: Notify | None = None,
) -> Plan:
    """Resolve the scoring, and set up the readers and the engine.

    `sources` holds the queries, and then the targets if there are any. `notify` receives notes,
    and `report_skipped` a message for each invalid record that is skipped.
    """
    query = sources[0]
    target = sources[1] if len(sources) > 1 else None
    if options.shard:
        query.allow_rereading()
    reads_targets_twice = options.shard or requirements.evalues or requirements.targets_first
    if reads_targets_twice or needs_topology(options):
        sources[-1].allow_rereading()

    # The alphabet is inferred from each input's first record, or a single input's first two.
    samples = query.samples()[:1] + target.samples()[:1] if target else query.samples()
    evidence = evidence_of(samples)
    options = resolve_task(options, evidence, sources, notify)
    rules = resolve_rules(options, evidence, notify, sources)
    if options.translate and not options.alphabet:
        _check_translated_sides(options, sources)
    if requirements.bits:
        bit_score(rules.scoring, 0)  # Fail early if this scoring has no bit scores.

    transforms = Transforms.of(options, sources)
    database_length = DeferredLength()
    validator = RecordValidator(
        rules.scoring,
        notify,
        _gap_policy(options),
        options.skip_invalid,
        report_skipped,
        keep_placeholders=options.paired and options.skip_invalid,
    )
    query_validator, target_validator = (
        validator.for_translation() if options.translates(side) else validator
        for side in ("query", "target")
    )
    reads_genes = requirements.genes and target_validator.scoring.alphabet != "protein"
    pairing = Pairing(
        query,
        target,
        options.paired,
        query_validator,
        replace(target_validator, reads_genes=reads_genes, genetic_code=options.genetic_code),
        requirements.both_orders or options.needs_all_other_records,
        needs_two_records=not requirements.both_orders,
        needs_a_target=options.unmatched and target is not None and not options.paired,
        on_counted=lambda length: database_length.set(_searched_length(length, options)),
    )
    if options.shard and options.shard.of > 1:
        whole_queries = requirements.whole_queries or bool(options.top) or options.unmatched
        pair_range = pairs_in(options.shard, pairing, whole_queries)
        pairing = replace(pairing, pair_range=pair_range)
    engine = Engine.best(rules, options.threads, options.max_memory)
    return Plan(options, requirements, rules, pairing, transforms, engine, database_length, notify)


def _check_translated_sides(options: Options, sources: Sequence[Source]) -> None:
    """Refuse DNA on a side that is not translated: A, C, G and T would pass for amino acids."""
    evidence_by_side = [evidence_of(source.samples()[:1]) for source in sources]
    has_protein = any(evidence.any_protein for evidence in evidence_by_side)
    for side, evidence in zip(("query", "target"), evidence_by_side, strict=False):
        if evidence.any_dna and not options.translates(side):
            suggestion = side if has_protein else "both"
            raise InputError(
                f"the {side} looks like DNA, but would be read as protein; "
                f"use --translate {suggestion}, or insist with --alphabet protein"
            )


def _searched_length(target_length: int, options: Options) -> int:
    """Return the database length for E-values. As in BLAST, only 1 reading frame is counted."""
    if options.translate:
        return target_length // CODON if options.translates("target") else target_length
    return 2 * target_length if options.strand == "both" else target_length


def _gap_policy(options: Options) -> GapPolicy:
    if options.aligned:
        return "keep"
    return "refuse" if options.command == "score" and not options.degap else "remove"


def _require_one_target(chunks: Iterator[Pairs], validator: RecordValidator) -> Iterator[Pairs]:
    """Pass the chunks on, checking that they all use the one target that the gap profile fits."""
    profile = validator.scoring.gap_profile
    first_sequence = None
    assert profile
    for pairs in chunks:
        for target in map(pairs.targets.__getitem__, dict.fromkeys(pairs.target_index)):
            sequence = target.record.sequence
            if validator.gaps == "keep":
                sequence = sequence.replace(GAP, "")
            if first_sequence is None:
                profile.check_within(target.name, len(sequence))
                first_sequence = sequence
            elif sequence != first_sequence:
                raise OptionError(f"--gap-profile is for one target, but {target.name} is a second")
        yield pairs
