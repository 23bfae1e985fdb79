// The parts of the traceback that turn a path through the dynamic programming matrix into CIGAR
// operations and column counts. The path is traced backwards, so `runs_` holds the last operation
// first. `down` is the sequence along the matrix's rows, and `across` the one along its columns.
//
// A pair is two aligned residues, whether they match or not. A run is one CIGAR operation with its
// length. `costs_` is the scoring scheme.
#include "traceback.hpp"

#include <charconv>
#include <utility>

namespace nwsw {

// Matches and mismatches alternate unpredictably, so they are gathered as bits, without a branch.
template <bool Local>
void Traceback::take_pairs(int64_t count) {
    const uint8_t* const down = down_.bytes + position_.cell.row;
    const uint8_t* const across = across_.bytes + position_.cell.column;
    uint64_t match_bits = 0;
    int64_t pair_count = 0, similarities = 0;
    Score value = position_.value;
    do {
        ++pair_count;
        const int down_code = costs_.code[down[-pair_count]],
                  across_code = costs_.code[across[-pair_count]];
        const int pair_flags = costs_.pair_flags[down_code * costs_.alphabet_size + across_code];
        value -= costs_.substitution[down_code * costs_.alphabet_size + across_code];
        match_bits = 2 * match_bits + (pair_flags & identical);
        similarities += (pair_flags & similar) / similar;
    } while (pair_count < count && (!Local || value));
    position_ = {
        {position_.cell.row - pair_count, position_.cell.column - pair_count}, value, Move::pair};
    similarities_ += similarities;

    // Move the first pair traced to the top bit, then read off each run of equal bits.
    for (match_bits <<= max_diagonal_run - pair_count; pair_count;) {
        const bool match = match_bits >> (max_diagonal_run - 1);
        const int64_t length =
            std::min<int64_t>(__builtin_clzll((match ? ~match_bits : match_bits) | 1), pair_count);
        add_run({length, match ? '=' : 'X'});
        match_bits <<= length;
        pair_count -= length;
    }
}

template void Traceback::take_pairs<true>(int64_t);
template void Traceback::take_pairs<false>(int64_t);

// A final gap that costs nothing can tie with a free end gap. It is then left out of the alignment,
// as part of the unaligned overhang.
void Traceback::drop_overhang() {
    if (runs_.empty()) return;
    const Run last = runs_.front();
    if (last.operation == down_operation() && costs_.free_ends.down_end &&
        end_.cell.column == across_.size)
        end_.cell.row -= last.length;
    else if (last.operation == across_operation() && costs_.free_ends.across_end &&
             end_.cell.row == down_.size)
        end_.cell.column -= last.length;
    else
        return;
    runs_.erase(runs_.begin());
}

// Relabels the alignment columns that hold missing data, which were traced as mismatches ('X').
void Traceback::mark_missing() {
    Cell cell = end_.cell;
    for (const Run& run : std::exchange(runs_, {})) {
        for (int64_t back = 1; run.operation == 'X' && back <= run.length; ++back) {
            const int down_code = costs_.code[down_.bytes[cell.row - back]],
                      across_code = costs_.code[across_.bytes[cell.column - back]];
            const int pair_flags =
                costs_.pair_flags[down_code * costs_.alphabet_size + across_code];
            add_run({1, pair_flags & missing ? missing_data : 'X'});
        }
        if (run.operation != 'X') add_run(run);
        if (run.operation != across_operation()) cell.row -= run.length;
        if (run.operation != down_operation()) cell.column -= run.length;
    }
}

AlignmentResult Traceback::finish() {
    Cell start = position_.cell;
    if (!costs_.local && !costs_.free_ends.down_start)
        add_run({std::exchange(start.row, 0), down_operation()});
    if (!costs_.local && !costs_.free_ends.across_start)
        add_run({std::exchange(start.column, 0), across_operation()});
    drop_overhang();
    if (costs_.has_missing) mark_missing();

    AlignmentResult result;
    result.score = end_.score;
    result.query_from = start.row;
    result.query_to = end_.cell.row;
    result.target_from = start.column;
    result.target_to = end_.cell.column;
    result.similarities = similarities_;
    if (costs_.transposed) {
        std::swap(result.query_from, result.target_from);
        std::swap(result.query_to, result.target_to);
    }
    constexpr size_t max_chars_per_run = 20;
    if (cigar_.size() < runs_.size() * max_chars_per_run)
        cigar_.resize(runs_.size() * max_chars_per_run);
    char* out = cigar_.data();
    int64_t length = 0, identities = 0, pairs = 0;
    for (auto run = runs_.rbegin(); run != runs_.rend(); ++run) {
        const int64_t count = run->length, operation = run->operation;
        length += count;
        identities += count * (operation == '=');
        pairs += count * ((operation != 'I') & (operation != 'D'));
        result.missing += count * (operation == missing_data);
        if (count < 10)
            *out++ = char('0' + count);
        else
            out = std::to_chars(out, out + max_chars_per_run - 1, count).ptr;
        *out++ = char(operation);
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
            if (run.operation != 'I' && run.operation != 'D') cells.push_back(cell);
            cell.row -= run.operation != across_operation();
            cell.column -= run.operation != down_operation();
        }
    }
}

}  // namespace nwsw
