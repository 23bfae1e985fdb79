// Smith-Waterman alignment of many short pairs at once, one pair per 16-bit SIMD lane. The DP
// matrix is filled column by column, giving scores, end cells and traceback bits (`TraceBit`).
//
// `across` and `down` are the scores of ending in a horizontal or vertical gap (Gotoh's E and F):
//
//   paired(i,j)   = best(i-1,j-1) + substitution score
//   best(i,j)     = max(paired, across, down)
//   across(i,j+1) = max(best - opening, across) - extend, and likewise down(i+1,j)
//
// An alignment may start anywhere with a score of 0. That is had by never letting `down` fall below
// 0. A traceback meets only positive scores, so the bits that it reads are not affected.
//
// Invariant: the caller has checked that no score overflows. The padding after a shorter sequence
// scores below zero, so it never holds the best cell.
//
// The `down` sequence runs along the rows of the dynamic-programming (DP) matrix, and the `across`
// sequence along its columns. A lane is one element of a SIMD vector, and a lane group is the
// sequence pairs that one call aligns, one in each lane.
#pragma once

#include "lane_sequences.hpp"

namespace nwsw {
namespace {

// `SharesDown`: all lanes have the same down sequence.
template <bool SharesDown>
void fill_local(const Costs& costs, const LaneGroup& group) {
    using T = int16_t;
    using V = Vector<T>;
    struct LeftCell {
        V best, across;
    };
    const V extend = splat<T>(costs.down_gap[0]), opening = splat<T>(costs.opening),
            tie_break = splat<T>(costs.transposed);
    const int64_t rows = group.rows;
    const LaneSequences<T, SharesDown> sequences(costs, group, /*score_offset=*/0);
    sequences.interleave_sequences(group);
    LeftCell* const left = static_cast<LeftCell*>(sequences.unused_scratch());
    for (int64_t i = 1; i <= rows; ++i) left[i] = {V{}, -opening - extend};

    Profile<T, 1> profile;
    V best_score = {}, best_row = {}, best_column = {};
    uint8_t* trace = group.trace;
    for (int64_t j = 1; j <= group.columns; ++j) {
        sequences.fill_profile(sequences.across_codes(j), profile);
        V diagonal = {}, down = {}, row = {}, column_max = {}, column_max_row = {};
#pragma GCC unroll 2
        for (int64_t i = 1; i <= rows; ++i, trace += lanes<T>) {
            const V paired = diagonal + sequences.row_scores(i, profile)(0),
                    across = left[i].across;
            const V best = max(max(paired, across), down), opened = best - opening;
            store_trace<T>(trace, trace_bits<T>(paired, best, down, across, tie_break, opened));
            row += 1;
            column_max_row = paired > column_max ? row : column_max_row;
            column_max = max(column_max, paired);
            diagonal = left[i].best;
            left[i] = {best, max(across, opened) - extend};
            down = saturating_subtract(max(down, opened), extend);
        }
        // The tie rule of `is_better_end`, for all lanes at once: among equal scores, the end that
        // is earliest in the query wins. `tie_break` is 0 if the query runs down the rows.
        const V is_better =
            (column_max > best_score) |
            ((column_max == best_score) & (column_max_row < best_row) & (tie_break == 0));
        best_score = max(best_score, column_max);
        best_row = is_better ? column_max_row : best_row;
        best_column = is_better ? splat<T>(j) : best_column;
    }
    for (int lane = 0; lane < group.size; ++lane)
        group.ends[lane] = {best_score[lane], {best_row[lane], best_column[lane]}};
}

void local_lanes(const Costs& costs, const LaneGroup& group) {
    group.shares_down ? fill_local</*SharesDown=*/true>(costs, group)
                      : fill_local</*SharesDown=*/false>(costs, group);
}

}  // namespace
}  // namespace nwsw
