// Local scores, ends and traces of many short pairs: a pair per 16-bit lane, a column at a time.
//
// The recurrence is that of byte_scores.hpp, and the trace bits are those of kernels.hpp.
//
// Invariant: the driver has checked that no score overflows. Padding scores below zero, so it
// never holds a best cell.
#pragma once

#include "lane_sequences.hpp"

namespace nwsw {
namespace {

template <bool Shared, bool Trace>
void fill_local(const Costs& costs, const LaneGroup& group) {
    using T = int16_t;
    using V = Vector<T>;
    struct LeftCell {
        V best, across;
    };
    const V extend = splat<T>(costs.down_gap[0]), opening = splat<T>(costs.opening),
            tie = splat<T>(costs.transposed);
    const int64_t rows = group.rows;
    LaneSequences<T, Shared> letters(costs, group, 0);
    letters.interleave_sequences(group);
    LeftCell* const left = static_cast<LeftCell*>(letters.unused_scratch());
    for (int64_t i = 1; i <= rows; ++i) left[i] = {V{}, -opening - extend};

    V profile[shuffle_size], best_score = {}, best_row = {}, best_column = {};
    uint8_t* trace = group.trace;
    for (int64_t j = 1; j <= group.columns; ++j) {
        letters.start_column(j, profile);
        V diagonal = {}, down = -opening - extend, peak = {}, peak_row = {};
        for (int64_t i = 1; i <= rows; ++i) {
            const V paired = max(diagonal + letters.score(i), V{}), across = left[i].across;
            const V not_down = max(paired, across), best = max(not_down, down),
                    opened = best - opening;
            if (Trace) {
                store_trace<T>(trace, trace_bits<T>(paired, best, down, across, tie, opened));
                trace += lanes<T>;
                peak_row = paired > peak ? splat<T>(i) : peak_row;
            }
            peak = max(peak, paired);
            diagonal = left[i].best;
            left[i] = {best, max(opened, across) - extend};
            down = max(not_down - opening, down) - extend;  // sooner than by way of `best`
        }
        // `is_better_end`, on all lanes at once.
        const V better =
            (peak > best_score) | ((peak == best_score) & (peak_row < best_row) & (tie == 0));
        best_score = max(best_score, peak);
        best_row = better ? peak_row : best_row;
        best_column = better ? splat<T>(j) : best_column;
    }
    for (int lane = 0; lane < group.size; ++lane)
        group.ends[lane] = {best_score[lane], {best_row[lane], best_column[lane]}};
}

void local_lanes(const Costs& costs, const LaneGroup& group) {
    if (group.shares_down)
        group.trace ? fill_local<true, true>(costs, group) : fill_local<true, false>(costs, group);
    else
        group.trace ? fill_local<false, true>(costs, group)
                    : fill_local<false, false>(costs, group);
}

}  // namespace
}  // namespace nwsw
