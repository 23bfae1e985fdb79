"""The check that a target without features can be read as a gene from its first base."""

from nwsw.model.records import Record
from nwsw.model.results import Results
from nwsw.model.target_genes import genes_of
from nwsw.run.warnings.checks import Check, Finding
from nwsw.scoring.genetic_codes import genetic_code
from nwsw.scoring.open_frames import has_internal_stop, longest_open_frame

_TARGETS_SAMPLED = 24  # in a whole run
_MAX_SEARCHED = 100_000  # bases; a longer target is not one gene or its mRNA


class FirstFrameIsNotOpen(Check):
    """A target has no features, and the reading frame of its first base has an internal stop."""

    _targets_seen = 0

    def in_results(self, results: Results) -> Finding:
        targets = results.pairs.targets
        if self._targets_seen >= _TARGETS_SAMPLED:
            return False
        indices = dict.fromkeys(targets.record_indices_of(results.pairs.target_index))
        for index in list(indices)[:_TARGETS_SAMPLED]:
            self._targets_seen += 1
            if finding := self._in_record(targets.records[index]):
                return finding
        return False

    def _in_record(self, record: Record) -> Finding:
        if record.genes is not None:
            return False
        code_number = self.plan.rules.reporting.genetic_code
        (gene,), code = genes_of(record, code_number), genetic_code(code_number)
        bases, first = gene.bases(record.sequence), gene.parts[0].start
        if not has_internal_stop(bases[:_MAX_SEARCHED], code):
            return False
        advice = "give the gene as a region, as in FILE:FROM-TO, or use an annotated target"
        if len(bases) <= _MAX_SEARCHED and (frame := longest_open_frame(bases, code)):
            region = f"{first + frame.region.start + 1}-{first + frame.region.stop}"
            strand = " on the minus strand" if frame.strand == "-" else ""
            advice = (
                f"its longest open reading frame is {region}{strand}, "
                f"so give the target as {record.file or 'FILE'}:{region}"
            )
        return {"target": record.name, "start": f"base {first + 1}", "advice": advice}
