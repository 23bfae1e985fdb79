// The functions that write each field of an output row (tables, JSON, SAM, PAF, VCF, aligned
// FASTA), and the list that names them. Each must give the same text as its Python definition in
// formats/columns.py.
//
// Scores and percentages are fixed-point integers, so that both languages round them alike.
#include "rows/fields.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <numeric>

#include "rows/variants.hpp"

namespace nwsw {

void RowText::add_number(int64_t number) {
    constexpr size_t max_digits = 20;
    char* const start = room(max_digits);
    end = std::to_chars(start, start + max_digits, number).ptr;
}

namespace {

using Row = const RowData&;

int64_t query_start(Row row) { return row.query.coordinates.first(row.query_from, row.query_to); }
int64_t query_end(Row row) { return row.query.coordinates.last(row.query_from, row.query_to); }
int64_t target_start(Row row) {
    return row.target.coordinates.first(row.target_from, row.target_to);
}
int64_t target_end(Row row) { return row.target.coordinates.last(row.target_from, row.target_to); }
int64_t query_offset(Row row) { return std::max<int64_t>(query_start(row) - 1, 0); }
int64_t target_offset(Row row) { return std::max<int64_t>(target_start(row) - 1, 0); }
int64_t query_length(Row row) { return int64_t(row.query.record.size()); }
int64_t target_length(Row row) { return int64_t(row.target.record.size()); }
int64_t query_frame(Row row) { return row.query.coordinates.frame(query_length(row)); }
int64_t target_frame(Row row) { return row.target.coordinates.frame(target_length(row)); }
int64_t mismatches(Row row) { return row.length - row.identities - row.gaps - row.missing; }
// The number of alignment columns that are not missing data.
int64_t known_length(Row row) { return row.length - row.missing; }

int64_t gap_opens(Row row) {
    return std::count_if(row.cigar.begin(), row.cigar.end(),
                         [](char c) { return c == 'I' || c == 'D'; });
}

// Whether a sequence has only A, C, G and T, as most reads do. It has no branch, so it vectorises.
bool is_only_acgt(std::string_view letters) {
    uint8_t has_other_letter = 0;
    for (const char c : letters)
        has_other_letter |= uint8_t((c != 'A') & (c != 'C') & (c != 'G') & (c != 'T'));
    return !has_other_letter;
}

// SAM's NM tag. An unknown base (N, X or inosine, I) counts as a difference even where the CIGAR
// has a match.
int64_t edit_distance(Row row) {
    int64_t differences = row.length - row.identities;
    if (is_only_acgt(row.query.letters) &&
        is_only_acgt(row.target.letters.substr(size_t(row.target_from),
                                               size_t(row.target_to - row.target_from))))
        return differences;
    const char *query = row.query.letters.data() + row.query_from,
               *target = row.target.letters.data() + row.target_from;
    const auto base = [](char letter) { return letter == 'U' ? 'T' : letter; };
    for_each_run(row.dna ? row.cigar : "", [&](int64_t count, char operation) {
        for (int64_t index = 0; operation == '=' && index < count; ++index)
            differences += (query[index] == 'N') | (query[index] == 'X') | (query[index] == 'I') |
                           (base(query[index]) != base(target[index]));
        if (operation != 'D') query += count;
        if (operation != 'I') target += count;
    });
    return differences;
}

// Returns part / whole in hundredths of a percent, with halves rounded up.
int64_t hundredths(int64_t part, int64_t whole) {
    return whole ? (20'000 * part + whole) / (2 * whole) : 0;
}
int64_t covered_target_length(Row row) {
    return std::min(row.target_to - row.target_from, row.target.size());
}

int64_t identity_denominator(Row row) {
    const int64_t span = row.target_to - row.target_from,
                  target = std::max(row.target.size(), span);
    switch (row.identity_of) {
        case 'w':  // both whole sequences, with their unaligned ends
            return known_length(row) + row.query.size() - (row.query_to - row.query_from) + target -
                   span;
        case 's':  // the shorter sequence
            return std::min(row.query.size(), target) - row.missing;
        case 'q':  // the query
            return row.query.size() - row.missing;
        case 't':  // the target
            return target - row.missing;
        default:  // the alignment's columns
            return known_length(row);
    }
}
int64_t identity(Row row) { return hundredths(row.identities, identity_denominator(row)); }
int64_t query_coverage(Row row) {
    return hundredths(row.query_to - row.query_from, row.query.size());
}
int64_t target_coverage(Row row) {
    return hundredths(covered_target_length(row), row.target.size());
}

template <int64_t (*value)(Row)>
void number(Row row, RowText& out) {
    out.add_number(value(row));
}

template <int64_t RowPath::*member>
void count(Row row, RowText& out) {
    out.add_number(row.*member);
}

// Writes a percentage with two decimals. In JSON, a second decimal of zero is dropped.
template <int64_t (*value)(Row), bool Json = false>
void percentage(Row row, RowText& out) {
    const int64_t scaled = value(row);
    out.add_number(scaled / 100);
    const char fraction[] = {'.', char('0' + scaled / 10 % 10), char('0' + scaled % 10)};
    out.add({fraction, Json && scaled % 10 == 0 ? 2u : 3u});
}

// Writes percent identity with three decimals, as BLAST does.
void blast_identity(Row row, RowText& out) {
    const int64_t thousandths = hundredths(10 * row.identities, identity_denominator(row));
    out.add_number(thousandths / 1000);
    out.add('.');
    for (const int place : {100, 10, 1}) out.add(char('0' + thousandths / place % 10));
}

// Writes 1 minus the identity as a fraction, with six decimals and halves rounded up.
void distance(Row row, RowText& out) {
    constexpr int64_t million = 1'000'000;
    const int64_t total = identity_denominator(row);
    const int64_t millionths =
        total ? (2 * million * (total - row.identities) + total) / (2 * total) : million;
    out.add_number(millionths / million);
    out.add('.');
    for (int64_t place = million / 10; place; place /= 10)
        out.add(char('0' + millionths / place % 10));
}

// Writes the score, which is stored in thousandths, without trailing zeros.
void score(Row row, RowText& out) {
    const Score magnitude = std::abs(row.score);
    if (row.score < 0) out.add('-');
    out.add_number(magnitude / 1000);
    if (magnitude % 1000) out.add('.');
    for (Score fraction = magnitude % 1000; fraction; fraction = fraction % 100 * 10)
        out.add(char('0' + fraction / 100));
}

void strand(Row row, RowText& out) {
    out.add(row.query.coordinates.is_minus() != row.target.coordinates.is_minus() ? '-' : '+');
}

void strand_or_frame(const PreparedSequence& sequence, RowText& out) {
    if (const int64_t frame = sequence.coordinates.frame(int64_t(sequence.record.size()))) {
        out.add(frame > 0 ? " frame +" : " frame ");
        out.add_number(frame);
    } else if (sequence.coordinates.is_minus()) {
        out.add(" reverse complement");
    }
}

// SAM's AS tag holds only 32-bit integers, so any other score goes into ZF.
void score_tag(Row row, RowText& out) {
    out.add(row.score % 1000 == 0 && std::abs(row.score) / 1000 <= INT32_MAX ? "AS:i:" : "ZF:f:");
    score(row, out);
}

// Writes the CIGAR string with the query's unaligned ends as soft clips.
void clipped_cigar(Row row, RowText& out) {
    const auto clip = [&](int64_t size) {
        if (!size) return;
        out.add_number(size);
        out.add('S');
    };
    const CoordinateMap coordinates = row.query.coordinates;
    const int64_t from = coordinates.record_offset(row.query_from),
                  to = coordinates.record_offset(row.query_to);
    clip(coordinates.is_minus() ? query_length(row) - from : from);
    out.add(row.cigar);
    clip(coordinates.is_minus() ? to : query_length(row) - to);
}

// Bits of SAM's FLAG column.
constexpr int sam_reverse = 16, sam_secondary = 256, sam_supplementary = 2048;

int64_t primary_flag(Row row) {
    return (row.query.coordinates.is_minus() ? sam_reverse : 0) |
           (row.part ? sam_supplementary : 0);
}
int64_t secondary_flag(Row row) { return primary_flag(row) | sam_secondary; }

// Writes SAM's SA tag, which lists the other parts of an alignment that was split at an origin.
void other_parts(Row row, RowText& out) {
    if (row.parts.size() < 2) return;
    out.add("\tSA:Z:");
    RowData other_part = row;
    for (size_t part = 0; part < row.parts.size(); ++part) {
        if (part == row.part) continue;
        static_cast<RowPath&>(other_part) = row.parts[part];
        out.add(row.target.name);
        out.add(',');
        out.add_number(target_start(other_part));
        out.add(row.query.coordinates.is_minus() ? ",-," : ",+,");
        clipped_cigar(other_part, out);
        out.add(",255,");  // SAM's value for an unknown mapping quality
        out.add_number(edit_distance(other_part));
        out.add(';');
    }
}

// Writes the aligned region of the query or the target, with "-" for gaps.
template <bool Query>
void aligned(Row row, RowText& out) {
    const std::string_view letters = Query ? row.query.letters : row.target.letters;
    size_t copied = size_t(Query ? row.query_from : row.target_from), index = copied;
    for_each_run(row.cigar, [&](int64_t size, char operation) {
        if (operation != (Query ? 'D' : 'I')) {
            index += size_t(size);
            return;
        }
        out.add(letters.substr(copied, index - copied));
        out.add('-', size);
        copied = index;
    });
    out.add(letters.substr(copied, index - copied));
}

// Breaks the text from `start` on into lines, moving the last line first.
void break_into_lines(RowText& out, size_t start) {
    constexpr size_t width = 60;
    const size_t size = out.size() - start, lines = (size + width - 1) / width;
    out.add('\n', int64_t(lines));
    char* const text = out.begin() + start;
    for (size_t line = lines; line-- > 0;) {
        const size_t length = std::min(width, size - line * width);
        std::memmove(text + line * (width + 1), text + line * width, length);
        text[line * (width + 1) + length] = '\n';
    }
}

// Writes one sequence's record of aligned FASTA. Unless the alignment is local, it includes the
// unaligned overhangs of both sequences, the query's first.
template <bool Query>
void fasta_lines(Row row, RowText& out) {
    const auto overhang = [&](bool is_this_sequence, std::string_view letters) {
        if (row.local) return;
        if (is_this_sequence)
            out.add(letters);
        else
            out.add('-', int64_t(letters.size()));
    };
    const size_t start = out.size();
    overhang(Query, row.query.letters.substr(0, size_t(row.query_from)));
    // Across an origin, the circular target is shown from the start of the alignment.
    const int64_t first = row.crosses_origin() ? row.target_from : 0;
    overhang(!Query, row.target.letters.substr(size_t(first), size_t(row.target_from - first)));
    aligned<Query>(row, out);
    overhang(Query, row.query.letters.substr(size_t(row.query_to)));
    overhang(!Query, row.target.letters.substr(
                         size_t(row.target_to),
                         size_t(std::max<int64_t>(first + row.target.size() - row.target_to, 0))));
    break_into_lines(out, start);
}

// Writes the query in its input orientation and SAM's alphabet.
void bases_as_read(Row row, RowText& out) {
    const size_t start = out.size();
    out.add(row.query.record.empty() ? "*" : row.query.record);
    if (is_only_acgt(row.query.record)) return;
    std::transform(out.begin() + start, out.end, out.begin() + start, [](char letter) {
        if (letter == 'U') return 'T';
        return letter == 'X' || letter == 'I' ? 'N' : letter;
    });
}

// Writes SAM's SEQ column: the query, reverse-complemented if it aligned on the minus strand.
void bases(Row row, RowText& out) {
    static const std::array<char, 256> complement = [] {
        constexpr std::string_view from = "ACGTRYKMBDHV", to = "TGCAYRMKVHDB";
        std::array<char, 256> table{};
        std::iota(table.begin(), table.end(), 0);
        for (size_t index = 0; index < from.size(); ++index)
            table[uint8_t(from[index])] = to[index];
        return table;
    }();
    const size_t start = out.size();
    bases_as_read(row, out);
    if (!row.query.coordinates.is_minus()) return;
    std::reverse(out.begin() + start, out.end);
    std::transform(out.begin() + start, out.end, out.begin() + start,
                   [](char letter) { return complement[uint8_t(letter)]; });
}

void quality_as_read(Row row, RowText& out) {
    out.add(row.query.quality.empty() ? "*" : row.query.quality);
}

void quality(Row row, RowText& out) {
    const size_t start = out.size();
    quality_as_read(row, out);
    if (row.query.coordinates.is_minus()) std::reverse(out.begin() + start, out.end);
}

}  // namespace

const std::vector<Field>& fields() {
    static const std::vector<Field> all = {
        {"score", score},
        {"strand", strand},
        {"query_frame", number<query_frame>},
        {"target_frame", number<target_frame>},
        {"query_start", number<query_start>},
        {"query_end", number<query_end>},
        {"query_length", number<query_length>},
        {"target_start", number<target_start>},
        {"target_end", number<target_end>},
        {"target_length", number<target_length>},
        {"length", count<&RowPath::length>},
        {"identities", count<&RowPath::identities>},
        {"similarities", count<&RowPath::similarities>},
        {"gaps", count<&RowPath::gaps>},
        {"missing", count<&RowPath::missing>},
        {"known_length", number<known_length>},
        {"identity", percentage<identity>},
        {"distance", distance},
        {"cigar", [](Row row, RowText& out) { out.add(row.cigar); }},
        {"query_aligned", aligned</*Query=*/true>},
        {"target_aligned", aligned</*Query=*/false>},
        {"mismatches", number<mismatches>},
        {"gap_opens", number<gap_opens>},
        {"query_coverage", percentage<query_coverage>},
        {"target_coverage", percentage<target_coverage>},
        {"differences", write_differences},
        {"variants", Variants::write, /*is_multiline=*/true},
        {"blast_identity", blast_identity},
        {"json_identity", percentage<identity, /*Json=*/true>},
        {"json_query_coverage", percentage<query_coverage, /*Json=*/true>},
        {"json_target_coverage", percentage<target_coverage, /*Json=*/true>},
        {"query_offset", number<query_offset>},
        {"target_offset", number<target_offset>},
        {"score_tag", score_tag},
        {"edit_distance", number<edit_distance>},
        {"clipped_cigar", clipped_cigar},
        {"bases", bases},
        {"quality", quality},
        {"bases_as_read", bases_as_read},
        {"quality_as_read", quality_as_read},
        {"other_parts", other_parts},
        {"primary_flag", number<primary_flag>},
        {"secondary_flag", number<secondary_flag>},
        {"query_remark", [](Row row, RowText& out) { strand_or_frame(row.query, out); }},
        {"target_remark", [](Row row, RowText& out) { strand_or_frame(row.target, out); }},
        {"query_lines", fasta_lines</*Query=*/true>},
        {"target_lines", fasta_lines</*Query=*/false>},
    };
    return all;
}

}  // namespace nwsw
