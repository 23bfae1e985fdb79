"""Each warning fires once on its mistake, and not on the corrected command.

tests/test_recipes.py checks that none fires on the manual's recipes.
"""

import random
import warnings
from pathlib import Path

import pytest
from Bio import SeqIO
from Bio.Seq import Seq
from Bio.SeqFeature import Location, SeqFeature
from Bio.SeqRecord import SeqRecord
from command import write_fasta
from generators import sequence

import nwsw
from nwsw import api
from nwsw.run.warnings import batches, checks, left_out, reading_frame, strand, table
from nwsw.scoring.alphabet import reverse_complement

DNA, UNRELATED = (sequence(random.Random(seed), 200) for seed in (1, 2))
MASKED = DNA[:60] + "N" * 30 + DNA[90:]
SPLICED = "ATGGCTTGGG" + "GTAAGTCCTTCAG" + "ATCTGCATTTCTAA"
BROKEN_DONOR = SPLICED.replace("GTAAG", "CTAAG")
MRNA = "CCCTAACATGGCTAAAGAATGGCTGCGTTAACC"
PROTEINS = "--format tsv --columns protein_changes"

# For each check: a command with the mistake, the corrected command, and a part of the warning.
MISTAKES = {
    checks.TargetIsCircular: (
        f"local {DNA[:50]} circle.gb",
        f"local {DNA[:50]} circle.gb --circular",
        "circle is circular",
    ),
    strand.OtherStrandIsBetter: (
        f"global {reverse_complement(DNA)} {DNA}",
        f"global {reverse_complement(DNA)} {DNA} --strand both",
        "(1000 against",
    ),
    checks.PrimerIsDegenerate: (
        f"global {DNA[40:50]}N{DNA[51:60]} {DNA} --free-ends target --preset edit",
        f"global {DNA[40:50]}N{DNA[51:60]} {DNA} --free-ends target --preset edit --iupac query",
        "--iupac query",
    ),
    left_out.HitsReachTheirLimit: (
        f"global GATTACAGGC {'GATTACAGGC' * 101} --preset primer --max-cost 0 --format tsv",
        f"global GATTACAGGC {'GATTACAGGC' * 101} --preset primer --max-cost 0 --hits 200",
        "seq1 has 100 sites in seq2",
    ),
    left_out.QualitiesArePlaceholders: (
        f"local quality1.fq {DNA} --trim 20",
        f"local quality40.fq {DNA} --trim 20",
        "count as no qualities",
    ),
    left_out.TrimmedToNothing: (
        f"local quality5.fq {DNA} --trim 20 --strand both",
        f"local quality40.fq {DNA} --trim 20 --strand both",
        "nothing to align of 1 read: read",
    ),
    left_out.FiltersLeaveNothing: (
        f"local {DNA} {DNA} --min-score 1001",
        f"local {DNA} {DNA} --min-score 1001 --unmatched",
        "no alignment passes the filters for the query",
    ),
    batches.QueryNamesRepeat: (
        "local isolates gene.fa --preset blastn --format csv --columns query",
        "local isolates gene.fa --preset blastn --format csv --columns query,query_file",
        "add query_file to --columns",
    ),
    batches.TargetNamesRepeat: (
        "local gene.fa isolates --preset blastn --format tsv",
        "local gene.fa isolates --preset blastn --format tsv --columns target,target_file",
        "use --columns query,target,target_file,score",
    ),
    batches.CoversOnlyTheTarget: (
        f"local gene.fa {DNA[:21]} --min-coverage 80",
        f"local gene.fa {DNA[:21]} --min-coverage 80 --coverage-of query --unmatched",
        "only 10.5% of gene",
    ),
    batches.CellIsFromShortHit: (
        "local gene.fa family.fa --preset blastn --format matrix",
        "local gene.fa family.fa --preset blastn --format matrix --min-coverage 50",
        "gene and other may be a chance hit",
    ),
    batches.OnlyLaterRecordsCompete: (
        "local family.fa --preset blastn --top 1",
        "local family.fa --preset blastn --top 1 --no-self",
        "--no-self compares it with all the others",
    ),
    batches.QueriesAreTheTargets: (
        "local family.fa family.fa --preset blastn --top 1",
        "local family.fa family.fa --preset blastn --top 1 --no-self",
        "match with itself",
    ),
    checks.QueryGoesRoundAgain: (
        f"global {DNA * 2} circle.gb --circular",
        f"global {DNA * 2} circle.gb --rotate",
        "more than once",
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
    checks.StopsOnBothSides: (
        f"global {DNA} {DNA} --translate both",
        "global ATGGCTTGGTAA ATGGCTTGGTAA --translate both",
        "stop codons on both sides",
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
    reading_frame.FirstFrameIsNotOpen: (
        f"local {MRNA} {MRNA} {PROTEINS}",
        f"local {MRNA} {MRNA[7:31]} {PROTEINS}",
        "longest open reading frame is 8-31",
    ),
}


def write_read(path, qualities):
    Path(path).write_text(f"@read\n{DNA}\n+\n{qualities}\n")


def write_genbank(name, bases, feature_type, location, topology="linear"):
    record = SeqRecord(Seq(bases), name, name)
    record.annotations = {"molecule_type": "DNA", "topology": topology}
    record.features = [SeqFeature(Location.fromstring(location, len(bases)), feature_type)]
    SeqIO.write(record, f"{name}.gb", "genbank")


@pytest.fixture
def screen_files():
    write_fasta("gene.fa", {"gene": DNA})
    write_fasta("family.fa", {"whole": DNA, "other": UNRELATED, "part": DNA[:150]})
    Path("isolates").mkdir()
    write_fasta("isolates/a.fa", {"contig_1": DNA})
    write_fasta("isolates/b.fa", {"contig_2": UNRELATED, "contig_1": DNA[20:]})


@pytest.mark.parametrize("rule", table.WARNINGS, ids=lambda rule: rule.check.__name__)
def test_a_warning_fires_on_its_mistake_alone(quick, screen_files, rule):
    write_genbank("circle", DNA, "misc_feature", "1..9", "circular")
    write_genbank("spliced", SPLICED, "CDS", "join(1..10,24..37)")
    write_genbank("no_gene", SPLICED, "misc_feature", "2..9")
    for quality in 1, 5, 40:
        write_read(f"quality{quality}.fq", chr(33 + quality) * len(DNA))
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
        (reverse_complement(DNA), "global", 1),
    ],
    ids=["masked", "unrelated", "unknown run outside the gap", "other strand"],
)
def test_the_fast_path_warns_as_a_batch_does(monkeypatch, query, mode, count):
    with warnings.catch_warnings(record=True) as from_batch:
        warnings.simplefilter("always")
        list(nwsw.align_many(query, DNA, mode))
    monkeypatch.delattr(api, "align_pair")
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


@pytest.mark.parametrize("output", ["pretty", "summary", "tsv", "sam", "paf", "jsonl"])
def test_a_batch_gets_the_notes_of_a_single_pair_in_every_format(quick, output):
    write_genbank("circle", DNA, "misc_feature", "1..9", "circular")
    write_fasta("reads.fa", [DNA[:80], reverse_complement(DNA[90:170])])
    notes = quick(f"local reads.fa circle.gb --preset blastn --format {output}").err
    assert "circle is circular" in notes
    assert "at least one query's other strand does far better" in notes


def test_the_sample_reaches_the_end_of_a_sorted_batch():
    reads = [DNA[:60]] * 4000 + [reverse_complement(DNA[:60])] * 400
    with pytest.warns(UserWarning, match="other strand"):
        list(nwsw.align_many(reads, DNA[:60], "global"))


def test_sampling_does_not_read_ahead():
    reads = iter([DNA] * 50_000)
    next(nwsw.align_many(reads, DNA, threads=1))
    assert len(list(reads)) > 45_000


def test_kmers_alone_tell_the_strand_of_long_sequences(quick):
    genome = sequence(random.Random(3), 3000)
    write_fasta("genomes.fa", [genome, reverse_complement(genome)])
    assert "far more k-mers" in quick(f"global genomes.fa {genome} --format tsv").err


def test_unrelated_sequences_get_no_note_about_strands(quick):
    rng = random.Random(4)
    write_fasta("random.fa", [sequence(rng, rng.randrange(20, 300)) for _ in range(30)])
    assert quick("global random.fa --format tsv").err == ""


def test_a_circular_record_is_noted_in_python():
    circle = SeqRecord(Seq(DNA), "circle", annotations={"topology": "circular"})
    with pytest.warns(UserWarning, match="circle is circular"):
        nwsw.align(DNA[:50], circle)
    with pytest.warns(UserWarning, match="circle is circular"):
        list(nwsw.align_many([DNA[:50], DNA[50:]], circle))


def test_placeholder_qualities_are_not_trimmed(quick):
    write_read("read.fq", '!"' * 100)
    assert "200=" in quick(f"local read.fq {DNA} --trim 20 --format tsv").out


def test_a_read_trimmed_to_nothing_is_noted_in_python():
    read = SeqRecord(Seq(DNA), "poor", letter_annotations={"phred_quality": [5] * len(DNA)})
    with pytest.warns(UserWarning, match="nothing to align of 1 read: poor"):
        nwsw.align(read, DNA, trim=20)


def test_a_duplication_goes_round_again_but_a_whole_turn_does_not(quick):
    command = f"local {{}} {DNA} --circular --format tsv"
    assert "--rotate" in quick(command.format(DNA[:150] + DNA[50:])).err
    assert quick(command.format(DNA[150:] + DNA[:150])).err == ""


@pytest.mark.parametrize("mismatch_spacing", [1000, 8])
def test_an_mrna_and_its_gene_do_not_look_unrelated(quick, mismatch_spacing):
    gene = sequence(random.Random(5), 900)
    mrna = list(gene[:100] + gene[400:500] + gene[800:])
    for index in range(mismatch_spacing, len(mrna), mismatch_spacing):
        mrna[index] = reverse_complement(mrna[index])
    assert quick(f"local {''.join(mrna)} {gene} --format tsv").err == ""


def test_a_degenerate_primer_finds_its_site_by_edit_distance(quick):
    target = f"{DNA[:40]}GTGCCAGCAGCCGCGGTAA{DNA[40:]}"
    outcome = quick(
        f"global GTGYCAGCMGCCGCGGTAA {target} --free-ends target --strand both --preset edit "
        "--max-cost 3 --hits 100 --format tsv --columns target_start,target_end"
    )
    assert outcome.out.split()[2:] == ["41", "59"]
    assert "--iupac query" in outcome.err


@pytest.mark.parametrize("options", [{}, {"top": 1}, {"strand": "both"}, {"threads": 2}])
def test_queries_without_a_hit_are_counted_across_chunks(monkeypatch, options):
    monkeypatch.setattr("nwsw.run.pairing.MAX_CHUNK_PAIRS", 4)
    queries = ["GATTACA", "CCCC"] * 5
    expected = "for 5 of 10 queries: query2, query4, query6 and 2 more; unmatched=True"
    with pytest.warns(UserWarning, match=expected):
        list(nwsw.align_many(queries, ["GATTACA", "AAAA", "GATTACA"], min_score=30, **options))


@pytest.mark.parametrize(
    "output", ["pretty", "summary", "tsv", "csv", "jsonl", "sam", "paf", "blast", "fasta", "emboss"]
)
def test_unmatched_is_advised_exactly_where_it_is_accepted(quick, output):
    command = f"local {UNRELATED} {DNA} --preset blastn --min-score 100 --format {output}"
    note, advised = quick(command).err, quick(f"{command} --unmatched")
    assert "passes the filters" in note
    assert ("--unmatched" in note) == (advised.status == 0)
    assert "passes the filters" not in advised.err


@pytest.mark.parametrize("output", ["tsv", "csv", "jsonl", "paf", "blast", "matrix"])
@pytest.mark.parametrize("inputs", ["gene.fa isolates", "isolates gene.fa", "isolates"])
def test_the_advice_on_repeated_names_tells_them_apart(quick, screen_files, inputs, output):
    command = f"local {inputs} --preset blastn --min-score 0"
    note = " ".join(quick(f"{command} --format {output}").err.split())
    assert note.count("named contig_1") == 1
    advice = note.partition("to tell them apart, use ")[2]
    outcome = quick(
        f"{command} {advice if '--format' in advice else f'--format {output} {advice}'}"
    )
    assert (outcome.status, outcome.err) == (0, "")
    assert "a.fa" in outcome.out
    assert "b.fa" in outcome.out


def test_names_that_repeat_only_within_a_file_get_no_note(quick, screen_files):
    Path("isolates/b.fa").write_text(f">contig_2\n{DNA}\n" * 2)
    assert quick("local gene.fa isolates --format tsv").err == ""


def test_a_short_hit_is_not_noted_where_it_cannot_mislead(quick, screen_files):
    command = "local gene.fa family.fa --preset blastn --format matrix"
    for options in "--columns score", "--identity-of shorter", "--max-evalue 1e-10":
        assert quick(f"{command} {options}")[::2] == (0, "")


def test_the_advised_commands_give_the_intended_answers(quick, screen_files):
    def table_of(check):
        command = MISTAKES[check][1]
        if "--format" not in command:
            command += " --format tsv --columns query,target"
        return [line.split("\t") for line in quick(command).out.splitlines()[1:]]

    assert table_of(batches.CellIsFromShortHit) == [["gene", "100.00", "", "100.00"]]
    assert table_of(batches.CoversOnlyTheTarget) == [["gene", "*"]]
    neighbours = dict(table_of(batches.OnlyLaterRecordsCompete))
    assert (neighbours["whole"], neighbours["part"]) == ("part", "whole")


def test_every_shard_notes_that_records_find_themselves(quick, screen_files):
    command = "local family.fa family.fa --preset blastn --top 1 --strand both --format tsv"
    for shard in "1/3", "3/3":
        assert "--no-self" in quick(f"{command} --shard {shard}").err


def test_targets_that_share_only_the_names_of_the_queries_get_no_note(quick):
    write_fasta("queries.fa", [DNA, UNRELATED])
    write_fasta("targets.fa", [UNRELATED, DNA])
    assert quick("local queries.fa targets.fa --top 1 --format tsv").err == ""
