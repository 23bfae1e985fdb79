"""From options and inputs to a run that is ready: for the command line and the API alike."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from nwsw.engine import Engine
from nwsw.errors import InputError, Notify, OptionError
from nwsw.model.coordinates import CODON
from nwsw.model.measures import DeferredLength, bits_of
from nwsw.model.prepared import Pairs
from nwsw.model.records import Records
from nwsw.model.rules import Rules
from nwsw.options.values import Options
from nwsw.reading.sources import Source, reread_quietly
from nwsw.reading.validation import GapPolicy, RecordValidator
from nwsw.run.pairing import Pairing
from nwsw.run.placing import Transforms
from nwsw.run.resolve_rules import resolve_rules
from nwsw.run.shards import pairs_in
from nwsw.scoring.alphabet import evidence_of
from nwsw.scoring.matrix import GAP


class OutputRequirements(NamedTuple):
    """What the output asks of a run."""

    paths: bool = True
    bits: bool = False
    evalues: bool = False  # from the first row on, for which `count_targets` must be called
    targets_first: bool = False  # a pass over them, before the first row
    whole_queries: bool = False  # no shard's border may part the rows of a query
    both_orders: bool = False  # one input meets itself both ways round
    genes: bool = False  # of the targets


class Plan(NamedTuple):
    options: Options
    requirements: OutputRequirements
    rules: Rules
    pairing: Pairing
    transforms: Transforms
    engine: Engine
    database_length: DeferredLength
    notify: Notify

    def chunks(self) -> Iterator[Pairs]:
        chunks = self.pairing.chunks()
        if self.rules.scoring.gap_profile:
            chunks = _of_one_target(chunks, self.pairing.validator)
        return self.transforms.apply(chunks)

    def targets(self) -> Iterator[Records]:
        """An extra pass over them."""
        return reread_quietly(
            self.pairing.target or self.pairing.query, self.pairing.target_validator
        )

    def count_targets(self) -> None:
        """For E-values from the first row on."""
        self.pairing.on_counted(sum(block.selected_length() for block in self.targets()))


def make_plan(
    options: Options,
    sources: Sequence[Source],
    needs: OutputRequirements,
    notify: Notify,
    report: Notify | None = None,
) -> Plan:
    """`sources` are the queries and any targets. `report` is told of each skipped record."""
    query, target = sources[0], sources[1] if sources[1:] else None
    if options.shard:
        query.allow_rereading()
    if options.shard or needs.evalues or needs.targets_first:
        sources[-1].allow_rereading()

    # The alphabet is told by each input's first record, or by a lone input's first two.
    samples = query.samples()[:1] + target.samples()[:1] if target else query.samples()
    rules = resolve_rules(options, evidence_of(samples), notify, sources)
    if options.translate and not options.alphabet:
        _check_translated_sides(options, sources)
    if needs.bits:
        bits_of(rules.scoring, 0)  # or an error, before any work is done

    placing, searched = Transforms.of(options, sources), DeferredLength()
    validator = RecordValidator(
        rules.scoring,
        notify,
        _gap_policy(options),
        options.skip_invalid,
        report,
        keep_placeholders=options.paired and options.skip_invalid,
    )
    of_queries, of_targets = (
        validator.for_translation() if options.translates(side) else validator
        for side in ("query", "target")
    )
    pairing = Pairing(
        query,
        target,
        options.paired,
        of_queries,
        replace(of_targets, reads_genes=needs.genes and of_targets.scoring.alphabet != "protein"),
        needs.both_orders,
        on_counted=lambda letters: searched.set(_searched(letters, options)),
    )
    if options.shard and options.shard.of > 1:
        part = pairs_in(options.shard, pairing, needs.whole_queries or bool(options.top))
        pairing = replace(pairing, part=part)
    engine = Engine.best(rules, options.threads, options.max_memory)
    return Plan(options, needs, rules, pairing, placing, engine, searched, notify)


def _check_translated_sides(options: Options, sources: Sequence[Source]) -> None:
    """Every base is an amino acid's letter too, so DNA could pass for protein in silence."""
    evidence = [evidence_of(source.samples()[:1]) for source in sources]
    for side, own in zip(("query", "target"), evidence, strict=False):
        if own.any_dna and not options.translates(side):
            wanted = side if any(one.any_protein for one in evidence) else "both"
            raise InputError(
                f"the {side} looks like DNA, but would be read as protein; "
                f"use --translate {wanted}, or insist with --alphabet protein"
            )


def _searched(letters: int, options: Options) -> int:
    """For E-values. As in blastx and tblastn, a translated search counts one frame."""
    if options.translate:
        return letters // CODON if options.translates("target") else letters
    return 2 * letters if options.strand == "both" else letters


def _gap_policy(options: Options) -> GapPolicy:
    if options.aligned:
        return "keep"
    return "refuse" if options.command == "score" and not options.degap else "remove"


def _of_one_target(chunks: Iterator[Pairs], validator: RecordValidator) -> Iterator[Pairs]:
    profile, profiled = validator.scoring.gap_profile, None
    assert profile
    for pairs in chunks:
        for target in map(pairs.targets.__getitem__, dict.fromkeys(pairs.target_index)):
            letters = target.record.sequence
            letters = letters.replace(GAP, "") if validator.gaps == "keep" else letters
            if profiled is None:
                profile.check_within(target.name, len(letters))
                profiled = letters
            elif letters != profiled:
                raise OptionError(f"--gap-profile is for one target, but {target.name} is a second")
        yield pairs
