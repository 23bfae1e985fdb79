"""Each warning fires once on its mistake, and not on the corrected command.

tests/test_recipes.py checks that none fires on the manual's recipes.
"""

import random
import warnings

import pytest
from Bio import SeqIO
from Bio.Seq import Seq
from Bio.SeqFeature import Location, SeqFeature
from Bio.SeqRecord import SeqRecord
from command import write_fasta
from generators import sequence

import nwsw
from nwsw import api
from nwsw.run.warnings import checks, table
from nwsw.scoring.alphabet import reverse_complement

DNA, UNRELATED = (sequence(random.Random(seed), 200) for seed in (1, 2))
MASKED = DNA[:60] + "N" * 30 + DNA[90:]
SPLICED = "ATGGCTTGGG" + "GTAAGTCCTTCAG" + "ATCTGCATTTCTAA"
BROKEN_DONOR = SPLICED.replace("GTAAG", "CTAAG")
PROTEINS = "--format tsv --columns protein_changes"

# For each check: a command with the mistake, the corrected command, and a part of the warning.
MISTAKES = {
    checks.TargetIsCircular: (
        f"local {DNA[:50]} circle.gb",
        f"local {DNA[:50]} circle.gb --circular",
        "circle is circular",
    ),
    checks.OtherStrandIsBetter: (
        f"global {reverse_complement(DNA)} {DNA}",
        f"global {reverse_complement(DNA)} {DNA} --strand both",
        "(1000 against",
    ),
    checks.UnknownRunInGap: (
        f"global {MASKED} {DNA}",
        f"global {MASKED} {DNA} --missing",
        "add --missing",
    ),
    checks.LooksUnrelated: (
        f"local {UNRELATED} {DNA}",
        f"local {UNRELATED} {DNA} --preset blastn",
        "unrelated DNA",
    ),
    checks.QueryIsWholeCircle: (
        f"global {DNA} circle.gb --circular",
        f"global {DNA} circle.gb --rotate",
        "use --rotate",
    ),
    checks.SpliceSiteChanged: (
        f"global {BROKEN_DONOR} spliced.gb {PROTEINS}",
        f"global {SPLICED} spliced.gb {PROTEINS}",
        "splice site",
    ),
    checks.TargetHasNoGene: (
        f"global {SPLICED} no_gene.gb {PROTEINS}",
        f"global {SPLICED} spliced.gb {PROTEINS}",
        "no CDS",
    ),
}


def write_genbank(name, bases, feature_type, location, topology="linear"):
    record = SeqRecord(Seq(bases), name, name)
    record.annotations = {"molecule_type": "DNA", "topology": topology}
    record.features = [SeqFeature(Location.fromstring(location, len(bases)), feature_type)]
    SeqIO.write(record, f"{name}.gb", "genbank")


@pytest.mark.parametrize("rule", table.WARNINGS, ids=lambda rule: rule.check.__name__)
def test_a_warning_fires_on_its_mistake_alone(quick, rule):
    write_genbank("circle", DNA, "misc_feature", "1..9", "circular")
    write_genbank("spliced", SPLICED, "CDS", "join(1..10,24..37)")
    write_genbank("no_gene", SPLICED, "misc_feature", "2..9")
    mistake, corrected, phrase = MISTAKES[rule.check]
    outcome = quick(mistake)
    assert (outcome.status, outcome.err.count(phrase)) == (0, 1)
    outcome = quick(corrected)
    assert (outcome.status, outcome.err) == (0, "")


@pytest.mark.parametrize(
    ("query", "mode", "count"),
    [
        (MASKED, "global", 1),
        (UNRELATED, "local", 1),
        ("N" * 12 + DNA[:60] + DNA[90:], "local", 0),
    ],
    ids=["masked", "unrelated", "unknown run outside the gap"],
)
def test_the_fast_path_warns_as_a_batch_does(monkeypatch, query, mode, count):
    with warnings.catch_warnings(record=True) as from_batch:
        warnings.simplefilter("always")
        list(nwsw.align_many(query, DNA, mode))
    monkeypatch.delattr(api, "_align_batch")
    with warnings.catch_warnings(record=True) as from_fast_path:
        warnings.simplefilter("always")
        nwsw.align(query, DNA, mode)
    assert len(from_batch) == count
    assert [str(w.message) for w in from_fast_path] == [str(w.message) for w in from_batch]


class CountsDroppedPairs(checks.Check):
    dropped = 0

    def in_pairs(self, pairs):
        self.dropped += len(pairs)
        return False

    def in_results(self, results):
        self.dropped -= len(results.scores)
        return False

    def at_end(self):
        return {"count": self.dropped} if self.dropped else False


def test_a_check_sees_pairs_before_the_filters_and_can_report_at_the_end(quick, monkeypatch):
    rule = table.WarningRule(lambda run: True, CountsDroppedPairs, "{count} pairs were dropped")
    monkeypatch.setattr(table, "WARNINGS", (rule,))
    write_fasta("queries.fa", ["GATTACA", "CCCC", "GGGG"])
    command = "local queries.fa GATTACA --format tsv"
    assert "2 pairs were dropped" in quick(f"{command} --min-score 30").err
    assert quick(command).err == ""
