#include "rows/fields.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <numeric>

#include "proteins/changes.hpp"
#include "rows/variants.hpp"

namespace nwsw {

void RowText::add_number(int64_t number) {
    constexpr size_t longest = 20;
    char* const start = room(longest);
    end = std::to_chars(start, start + longest, number).ptr;
}

namespace {

using Row = const RowData&;

int64_t query_start(Row r) { return r.query.coordinates.first(r.query_from, r.query_to); }
int64_t query_end(Row r) { return r.query.coordinates.last(r.query_from, r.query_to); }
int64_t target_start(Row r) { return r.target.coordinates.first(r.target_from, r.target_to); }
int64_t target_end(Row r) { return r.target.coordinates.last(r.target_from, r.target_to); }
int64_t query_offset(Row r) { return std::max<int64_t>(query_start(r) - 1, 0); }
int64_t target_offset(Row r) { return std::max<int64_t>(target_start(r) - 1, 0); }
int64_t query_length(Row r) { return int64_t(r.query.record.size()); }
int64_t target_length(Row r) { return int64_t(r.target.record.size()); }
int64_t query_frame(Row r) { return r.query.coordinates.frame(query_length(r)); }
int64_t target_frame(Row r) { return r.target.coordinates.frame(target_length(r)); }
int64_t mismatches(Row r) { return r.length - r.identities - r.gaps - r.missing; }
int64_t known_length(Row r) { return r.length - r.missing; }

int64_t gap_opens(Row r) {
    return std::count_if(r.cigar.begin(), r.cigar.end(),
                         [](char c) { return c == 'I' || c == 'D'; });
}

// As most reads are. The compiler makes vector code of this.
bool is_plain_dna(std::string_view letters) {
    uint8_t odd = 0;
    for (const char c : letters) odd |= uint8_t((c != 'A') & (c != 'C') & (c != 'G') & (c != 'T'));
    return !odd;
}

int64_t edit_distance(Row r) {
    int64_t differences = r.length - r.identities;
    if (is_plain_dna(r.query.letters) &&
        is_plain_dna(
            r.target.letters.substr(size_t(r.target_from), size_t(r.target_to - r.target_from))))
        return differences;
    const char *a = r.query.letters.data() + r.query_from,
               *b = r.target.letters.data() + r.target_from;
    const auto base = [](char letter) { return letter == 'U' ? 'T' : letter; };
    for_each_run(r.dna ? r.cigar : "", [&](int64_t count, char kind) {
        for (int64_t at = 0; kind == '=' && at < count; ++at)
            differences +=
                (a[at] == 'N') | (a[at] == 'X') | (a[at] == 'I') | (base(a[at]) != base(b[at]));
        if (kind != 'D') a += count;
        if (kind != 'I') b += count;
    });
    return differences;
}

// Percentages, in hundredths with halves rounded up.
int64_t hundredths(int64_t part, int64_t whole) {
    return whole ? (20'000 * part + whole) / (2 * whole) : 0;
}
int64_t target_inside(Row r) { return std::min(r.target_to - r.target_from, r.target.size()); }

int64_t identity_base(Row r) {
    const int64_t span = r.target_to - r.target_from, target = std::max(r.target.size(), span);
    switch (r.identity_of) {
        case 'w':
            return known_length(r) + r.query.size() - (r.query_to - r.query_from) + target - span;
        case 's':
            return std::min(r.query.size(), target) - r.missing;
        case 'q':
            return r.query.size() - r.missing;
        case 't':
            return target - r.missing;
        default:
            return known_length(r);
    }
}
int64_t identity(Row r) { return hundredths(r.identities, identity_base(r)); }
int64_t query_coverage(Row r) { return hundredths(r.query_to - r.query_from, r.query.size()); }
int64_t target_coverage(Row r) { return hundredths(target_inside(r), r.target.size()); }

template <int64_t (*value)(Row)>
void number(Row r, RowText& out) {
    out.add_number(value(r));
}

template <int64_t RowPath::*member>
void count(Row r, RowText& out) {
    out.add_number(r.*member);
}

template <int64_t (*value)(Row), bool Json = false>
void percentage(Row r, RowText& out) {
    const int64_t size = value(r);
    out.add_number(size / 100);
    const char fraction[] = {'.', char('0' + size / 10 % 10), char('0' + size % 10)};
    out.add({fraction, Json && size % 10 == 0 ? 2u : 3u});
}

void blast_identity(Row r, RowText& out) {
    const int64_t thousandths = hundredths(10 * r.identities, identity_base(r));
    out.add_number(thousandths / 1000);
    out.add('.');
    for (const int place : {100, 10, 1}) out.add(char('0' + thousandths / place % 10));
}

void score(Row r, RowText& out) {
    const Score size = std::abs(r.score);
    if (r.score < 0) out.add('-');
    out.add_number(size / 1000);
    if (size % 1000) out.add('.');
    for (Score rest = size % 1000; rest; rest = rest % 100 * 10) out.add(char('0' + rest / 100));
}

void strand(Row r, RowText& out) {
    out.add(r.query.coordinates.is_minus() || r.target.coordinates.is_minus() ? '-' : '+');
}

void remark(const PreparedSequence& side, RowText& out) {
    if (const int64_t frame = side.coordinates.frame(int64_t(side.record.size()))) {
        out.add(frame > 0 ? " frame +" : " frame ");
        out.add_number(frame);
    } else if (side.coordinates.is_minus()) {
        out.add(" reverse complement");
    }
}

void score_tag(Row r, RowText& out) {
    out.add(r.score % 1000 == 0 && std::abs(r.score) / 1000 <= INT32_MAX ? "AS:i:" : "ZF:f:");
    score(r, out);
}

void clipped_cigar(Row r, RowText& out) {
    const auto clip = [&](int64_t size) {
        if (!size) return;
        out.add_number(size);
        out.add('S');
    };
    const CoordinateMap coordinates = r.query.coordinates;
    const int64_t from = coordinates.record_offset(r.query_from),
                  to = coordinates.record_offset(r.query_to);
    clip(coordinates.is_minus() ? query_length(r) - from : from);
    out.add(r.cigar);
    clip(coordinates.is_minus() ? to : query_length(r) - to);
}

int64_t primary_flag(Row r) {
    return (r.query.coordinates.is_minus() ? 16 : 0) | (r.part ? 2048 : 0);
}
int64_t secondary_flag(Row r) { return primary_flag(r) | 256; }

void other_parts(Row r, RowText& out) {
    if (r.parts.size() < 2) return;
    out.add("\tSA:Z:");
    RowData other = r;
    for (size_t part = 0; part < r.parts.size(); ++part) {
        if (part == r.part) continue;
        static_cast<RowPath&>(other) = r.parts[part];
        out.add(r.target.name);
        out.add(',');
        out.add_number(target_start(other));
        out.add(r.query.coordinates.is_minus() ? ",-," : ",+,");
        clipped_cigar(other, out);
        out.add(",255,");
        out.add_number(edit_distance(other));
        out.add(';');
    }
}

template <bool Query>
void aligned(Row r, RowText& out) {
    const std::string_view letters = Query ? r.query.letters : r.target.letters;
    size_t copied = size_t(Query ? r.query_from : r.target_from), at = copied;
    for_each_run(r.cigar, [&](int64_t size, char kind) {
        if (kind != (Query ? 'D' : 'I')) {
            at += size_t(size);
            return;
        }
        out.add(letters.substr(copied, at - copied));
        out.add('-', size);
        copied = at;
    });
    out.add(letters.substr(copied, at - copied));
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

// A row with the free overhangs of both sequences, the query's first.
template <bool Query>
void lines(Row r, RowText& out) {
    const auto overhang = [&](bool own, std::string_view letters) {
        if (!r.local) own ? out.add(letters) : out.add('-', int64_t(letters.size()));
    };
    const size_t start = out.size();
    overhang(Query, r.query.letters.substr(0, size_t(r.query_from)));
    const int64_t first = r.crosses_origin() ? r.target_from : 0;
    overhang(!Query, r.target.letters.substr(size_t(first), size_t(r.target_from - first)));
    aligned<Query>(r, out);
    overhang(Query, r.query.letters.substr(size_t(r.query_to)));
    overhang(!Query, r.target.letters.substr(
                         size_t(r.target_to),
                         size_t(std::max<int64_t>(first + r.target.size() - r.target_to, 0))));
    break_into_lines(out, start);
}

void bases_as_read(Row r, RowText& out) {
    const size_t start = out.size();
    out.add(r.query.record.empty() ? "*" : r.query.record);
    if (is_plain_dna(r.query.record)) return;
    std::transform(out.begin() + start, out.end, out.begin() + start, [](char letter) {
        return letter == 'U' ? 'T' : letter == 'X' || letter == 'I' ? 'N' : letter;
    });
}

void bases(Row r, RowText& out) {
    static const std::array<char, 256> complement = [] {
        constexpr std::string_view from = "ACGTRYKMBDHV", to = "TGCAYRMKVHDB";
        std::array<char, 256> table{};
        std::iota(table.begin(), table.end(), 0);
        for (size_t at = 0; at < from.size(); ++at) table[uint8_t(from[at])] = to[at];
        return table;
    }();
    const size_t start = out.size();
    bases_as_read(r, out);
    if (!r.query.coordinates.is_minus()) return;
    std::reverse(out.begin() + start, out.end);
    std::transform(out.begin() + start, out.end, out.begin() + start,
                   [](char letter) { return complement[uint8_t(letter)]; });
}

void quality_as_read(Row r, RowText& out) {
    out.add(r.query.quality.empty() ? "*" : r.query.quality);
}

void quality(Row r, RowText& out) {
    const size_t start = out.size();
    quality_as_read(r, out);
    if (r.query.coordinates.is_minus()) std::reverse(out.begin() + start, out.end);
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
        {"cigar", [](Row r, RowText& out) { out.add(r.cigar); }},
        {"query_aligned", aligned<true>},
        {"target_aligned", aligned<false>},
        {"mismatches", number<mismatches>},
        {"gap_opens", number<gap_opens>},
        {"query_coverage", percentage<query_coverage>},
        {"target_coverage", percentage<target_coverage>},
        {"differences", write_differences},
        {"protein_changes", write_protein_changes},
        {"variants", Variants::write, true},
        {"blast_identity", blast_identity},
        {"json_identity", percentage<identity, true>},
        {"json_query_coverage", percentage<query_coverage, true>},
        {"json_target_coverage", percentage<target_coverage, true>},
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
        {"query_remark", [](Row r, RowText& out) { remark(r.query, out); }},
        {"target_remark", [](Row r, RowText& out) { remark(r.target, out); }},
        {"query_lines", lines<true>},
        {"target_lines", lines<false>},
    };
    return all;
}

}  // namespace nwsw
