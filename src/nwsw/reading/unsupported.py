"""Recognises file formats that nwsw does not read, and says how to convert each."""

import re

_SAVE_AS_TEXT = "save it as plain text"
_SEQRET = "convert it with EMBOSS's `seqret -osformat fasta`"
_GIVE_FASTA = "give the sequences as FASTA"
_UNPACK = "unpack it first"

ZIP_MAGIC = b"PK\x03\x04"
OTHER_ZIP = f"a zip archive, or a Word or other office file; unzip it or {_SAVE_AS_TEXT}"
_FIRST_ZIP_NAME_OFFSET = 30
_OFFICE_PARTS = (b"[Content_Types].xml", b"_rels/", b"docProps/", b"xl/", b"customXml/")

_BY_MAGIC = {
    ZIP_MAGIC: OTHER_ZIP,
    b"\xd0\xcf\x11\xe0": f"an old Word or Excel file, or one with a password; {_SAVE_AS_TEXT}",
    b"{\\rtf": f"a Word or TextEdit (RTF) file; {_SAVE_AS_TEXT}",
    b"%PDF-": f"a PDF file; {_SAVE_AS_TEXT}",
    b"BAM\x01": "a BAM file; convert it with `samtools fastq`",
    b"CRAM\x02": "a CRAM file; convert it with `samtools fastq`",
    b"CRAM\x03": "a CRAM file; convert it with `samtools fastq`",
    b"BCF\x02": "a BCF file; make sequences of it with `bcftools consensus`",
    b"\x43\x27\x41\x1a": "a 2bit file; convert it with `twoBitToFa`",
    b".sff": "an SFF file; convert it to FASTQ with Biopython's `SeqIO.convert`",
    b".scf": "an SCF trace; export it as FASTQ, or give the .ab1 file",
    b"\x89HDF": "an HDF5 (FAST5) file; give the base-called FASTQ",
    b"\x8bPOD": "a POD5 file; give the base-called FASTQ",
    b"NCBI.sra": "an SRA archive; convert it with `fasterq-dump`",
    b"7z\xbc\xaf": f"a 7-Zip archive; {_UNPACK}",
    b"Rar!\x1a": f"a RAR archive; {_UNPACK}",
    b"\x04\x22\x4d\x18": f"an LZ4 archive; {_UNPACK}",
    b"\x1f\x9d": f"a compress (.Z) archive; {_UNPACK}",
}
_ANY_MAGIC = tuple(_BY_MAGIC)
_TAR_MAGIC = slice(257, 262)

# Each pattern matches at the start of a line near the top.
_BY_LINE = {
    r"@(HD\tVN|SQ\tSN|RG\tID|PG\tID):|@CO\t|\S+\t\d+\t\S+\t\d+\t\d+\t(\*|(\d+[MIDNSHP=X])+)\t": (
        "a SAM file; convert it with `samtools fastq`"
    ),
    r"##fileformat=VCF": "a VCF file; make sequences of it with `bcftools consensus`",
    r"##gff-version(?![\s\S]*\n>)|\S+\t[^\t\n]+\t\S+\t\d+\t\d+\t\S+\t[-+.]\t(?![\s\S]*\n>)": (
        f"a GFF or GTF annotation; {_GIVE_FASTA}"
    ),
    r"##maf ": f"a MAF alignment; {_GIVE_FASTA}",
    r"H\tVN:Z:|S\t\S+\t\S+\tLN:i:": f"a GFA graph; {_GIVE_FASTA}",
    r"!!(NA|AA)_SEQUENCE|.* Length: +\d+ .*Check: +\d+ +\.\.": f"a GCG file; {_SEQRET}",
    r"ENTRY {5,}\S": f"a CODATA or KEGG file; {_SEQRET}",
    r'(DNA|Peptide) : "': f"an ACeDB file; {_SEQRET}",
    r"seq \{|(Seq-entry|Bioseq|Bioseq-set) ::= ": f"an ASN.1 file; {_GIVE_FASTA}",
    r"(?i:#mega)\b": f"a MEGA file; {_SEQRET}",
    r"#=(ID|AC|DE|AU|SQ|RF|CS) ": f"a SELEX alignment; {_SEQRET}",
    r"; ### from DNA Strider": f"a DNA Strider file; {_SEQRET}",
    r"\S+, \d+ bases\n ": f"a Fitch file; {_SEQRET}",
    r"ID   \S+\nEN   ": f"a Staden experiment file; {_SEQRET}",
    r"HEADER {4}.*\d\d-[A-Z]{3}-\d\d|ATOM  [ \d]{5} |data_\w+\n#\s*\n_": (
        f"a PDB or mmCIF structure; {_GIVE_FASTA}"
    ),
    r"AS \d+ \d+\s+CO ": f"an ACE assembly; {_SEQRET}",
    r"BEGIN_SEQUENCE ": "a PHD file; convert it to FASTQ with Biopython's `SeqIO.convert`",
    r"HMMER\d": f"a HMMER profile; {_GIVE_FASTA}",
    r"T?BLAST[NPX] \d+\.\d": f"a BLAST report; {_GIVE_FASTA}",
    r"# Align_format: (?!fasta|a2m|markx(3|10))": (
        "an EMBOSS alignment report; write it as FASTA, with `-aformat fasta` or `--format fasta`"
    ),
    r"(?i:<!DOCTYPE html|<html)(?![\s\S]*\n>)": "a web page; download the file itself, as FASTA",
    r"<\?xml ": f"an XML file; {_GIVE_FASTA}",
    r'\[?\s*\{\s*"': f"a JSON file; {_GIVE_FASTA}",
    r"version https://git-lfs": "a Git LFS pointer; fetch the file itself with `git lfs pull`",
}


def is_plain_zip(prefix: bytes) -> bool:
    """Return whether a file's first bytes show a zip archive that is not a workbook."""
    return prefix.startswith(ZIP_MAGIC) and not prefix.startswith(
        _OFFICE_PARTS, _FIRST_ZIP_NAME_OFFSET
    )


def describe_unsupported_binary(prefix: bytes) -> str | None:
    """Return the name of an unsupported binary format, with advice, given a file's first bytes."""
    if prefix[_TAR_MAGIC] == b"ustar" and b"\0" in prefix:
        return f"a tar archive; {_UNPACK}"
    if not prefix.startswith(_ANY_MAGIC):
        return None
    return next(description for magic, description in _BY_MAGIC.items() if prefix.startswith(magic))


def describe_unsupported_text(text: str, line_start: int) -> str | None:
    """Return the name of the unsupported format that a line belongs to, with advice."""
    return next(
        (
            description
            for pattern, description in _BY_LINE.items()
            if re.compile(pattern).match(text, line_start)
        ),
        None,
    )
