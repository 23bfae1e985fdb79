#include "traceback.hpp"

#include <charconv>
#include <utility>

namespace nwsw {

// Matches and mismatches alternate unpredictably, so they are gathered as bits, without a branch.
template <bool Local>
void Traceback::take_pairs(int64_t count) {
    const uint8_t *const down = down_.bytes + at_.cell.row, *const across =
                                                                across_.bytes + at_.cell.column;
    uint64_t matches = 0;
    int64_t taken = 0, similarities = 0;
    Score value = at_.value;
    do {
        ++taken;
        const int a = costs_.code[down[-taken]], b = costs_.code[across[-taken]];
        const int pair_flags = costs_.pair_flags[a * costs_.alphabet_size + b];
        value -= costs_.substitution[a * costs_.alphabet_size + b];
        matches = 2 * matches + (pair_flags & identical);
        similarities += (pair_flags & similar) / similar;
    } while (taken < count && (!Local || value));
    at_ = {{at_.cell.row - taken, at_.cell.column - taken}, value, Move::pair};
    similarities_ += similarities;

    for (matches <<= max_diagonal_run - taken; taken;) {
        const bool match = matches >> (max_diagonal_run - 1);
        const int64_t length =
            std::min<int64_t>(__builtin_clzll((match ? ~matches : matches) | 1), taken);
        add({length, match ? '=' : 'X'});
        matches <<= length;
        taken -= length;
    }
}

template void Traceback::take_pairs<true>(int64_t);
template void Traceback::take_pairs<false>(int64_t);

// A gap that costs nothing can tie with a free end. It then belongs to the overhang.
void Traceback::drop_overhang() {
    if (runs_.empty()) return;
    const Run last = runs_.front();
    if (last.kind == down_kind() && costs_.free_ends.down_end && end_.cell.column == across_.size)
        end_.cell.row -= last.length;
    else if (last.kind == across_kind() && costs_.free_ends.across_end &&
             end_.cell.row == down_.size)
        end_.cell.column -= last.length;
    else
        return;
    runs_.erase(runs_.begin());
}

// So far, a column that pairs missing data is one of the mismatches.
void Traceback::mark_missing() {
    Cell cell = end_.cell;
    for (const Run& run : std::exchange(runs_, {})) {
        for (int64_t back = 1; run.kind == 'X' && back <= run.length; ++back) {
            const int a = costs_.code[down_.bytes[cell.row - back]],
                      b = costs_.code[across_.bytes[cell.column - back]];
            add({1, costs_.pair_flags[a * costs_.alphabet_size + b] & missing ? 'M' : 'X'});
        }
        if (run.kind != 'X') add(run);
        if (run.kind != across_kind()) cell.row -= run.length;
        if (run.kind != down_kind()) cell.column -= run.length;
    }
}

AlignmentResult Traceback::finish() {
    Cell start = at_.cell;
    if (!costs_.local && !costs_.free_ends.down_start)
        add({std::exchange(start.row, 0), down_kind()});
    if (!costs_.local && !costs_.free_ends.across_start)
        add({std::exchange(start.column, 0), across_kind()});
    drop_overhang();
    if (costs_.has_missing) mark_missing();

    AlignmentResult result = {end_.score,
                              start.row,
                              end_.cell.row,
                              start.column,
                              end_.cell.column,
                              0,
                              0,
                              similarities_,
                              0,
                              0,
                              {}};
    if (costs_.transposed) {
        std::swap(result.query_from, result.target_from);
        std::swap(result.query_to, result.target_to);
    }
    constexpr size_t longest_run = 20;
    if (cigar_.size() < runs_.size() * longest_run) cigar_.resize(runs_.size() * longest_run);
    char* out = cigar_.data();
    int64_t length = 0, identities = 0, pairs = 0;
    for (auto at = runs_.rbegin(); at != runs_.rend(); ++at) {
        const int64_t count = at->length, kind = at->kind;
        length += count;
        identities += count * (kind == '=');
        pairs += count * ((kind != 'I') & (kind != 'D'));
        result.missing += count * (kind == 'M');
        if (count < 10)
            *out++ = char('0' + count);
        else
            out = std::to_chars(out, out + longest_run - 1, count).ptr;
        *out++ = char(kind);
    }
    result.length = length;
    result.identities = identities;
    result.gaps = length - pairs;
    result.cigar = runs_.empty() ? "*" : std::string(cigar_.data(), out);
    return result;
}

void Traceback::add_paired_cells(std::vector<Cell>& cells) const {
    Cell cell = end_.cell;
    for (const Run& run : runs_) {
        for (int64_t step = 0; step < run.length; ++step) {
            if (run.kind != 'I' && run.kind != 'D') cells.push_back(cell);
            cell.row -= run.kind != across_kind();
            cell.column -= run.kind != down_kind();
        }
    }
}

}  // namespace nwsw
