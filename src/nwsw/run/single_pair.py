"""The fast path of `nwsw.align`: one short pair, aligned without the cost of setting up a batch.

Wherever a function here returns None, the caller falls back on the batch pipeline.
"""

from dataclasses import dataclass

from nwsw.engine import Engine
from nwsw.errors import Notify
from nwsw.model.aligned_pair import AlignedPair
from nwsw.model.genes import Annotation
from nwsw.model.prepared import PreparedSequence
from nwsw.model.records import Record, description_in
from nwsw.model.rules import Rules
from nwsw.options.values import Options
from nwsw.reading.parsers.annotated import Annotated, annotation_of
from nwsw.reading.parsers.format import Entry
from nwsw.reading.sources import SAMPLE_LENGTH
from nwsw.reading.validation import RecordValidator
from nwsw.run.plan import OutputRequirements
from nwsw.run.resolve_rules import resolve_rules
from nwsw.run.transforms import Transforms
from nwsw.run.warnings.monitor import PairWarning, fill_in, single_pair_warnings
from nwsw.run.warnings.table import RunSettings
from nwsw.scoring.alphabet import AlphabetEvidence


def plain_sequences(query: str, target: str, verbatim: bool | None) -> tuple[str, str] | None:
    """Return both sequences ready to align, or None if they are long or need cleaning."""
    joined = query + target
    if not (query and target and joined.isascii() and len(joined) <= SAMPLE_LENGTH):
        return None
    if verbatim:
        return query, target
    if not joined.isalpha():
        return None
    if joined.isupper():
        return query, target
    return (query.upper(), target.upper()) if joined.islower() else None


@dataclass(frozen=True, slots=True)
class SinglePairAligner:
    """The set-up for one choice of options and alphabet, which many calls can share."""

    rules: Rules
    validator: RecordValidator
    engine: Engine
    warnings: list[PairWarning]
    notify: Notify

    @classmethod
    def create(
        cls, options: Options, evidence: AlphabetEvidence, notify: Notify
    ) -> "SinglePairAligner | None":
        """Return an aligner, or None if these options need the batch pipeline.

        Options need the pipeline if they change the sequences (as translation does), or if they
        cause a note, which every call must repeat.
        """
        notes: list[str] = []
        rules = resolve_rules(options, evidence, notes.append)
        transforms = Transforms.of(options)
        warnings = single_pair_warnings(RunSettings(options, rules.scoring, OutputRequirements()))
        if notes or transforms.query_steps or transforms.target_steps or warnings is None:
            return None
        engine = Engine.best(rules, 1, options.max_memory)
        return cls(rules, RecordValidator(rules.scoring, notify), engine, warnings, notify)

    def align(self, query: str, target: str, entries: tuple[Entry, Entry]) -> AlignedPair | None:
        """Align the `plain_sequences` of two entries, unless they are invalid or too long."""
        query_entry, target_entry = entries
        if type(target_entry) is Annotated and target_entry.is_circle:
            return None  # The pipeline warns of a circular target.
        if not self.validator.is_clean(query + target):
            return None
        score_and_path = self.engine.align_small(query, target)
        if score_and_path is None:
            return None
        score, path = score_and_path
        for check, text in self.warnings:
            if finding := check(query, target, path, self.engine):
                self.notify(fill_in(text, finding))
        code_number = self.rules.reporting.genetic_code
        annotation = annotation_of(target_entry, target, code_number, self.notify)
        prepared_query = _prepare(query_entry[0], query)
        prepared_target = _prepare(target_entry[0], target, annotation)
        return AlignedPair(prepared_query, prepared_target, self.rules, score, path)


def _prepare(header: str, sequence: str, annotation: Annotation | None = None) -> PreparedSequence:
    if header.isalnum():
        name, description = header, ""
    else:
        name, description = header.split(None, 1)[0], description_in(header)
    return PreparedSequence(Record(name, sequence, "", description, annotation), sequence)
