// Global scores, ends and traces of many pairs: a pair per 8-bit lane, a column at a time.
//
// As in strip.hpp, each value has its letters' gap costs added on, so extending a gap is free.
// Only differences are kept, which fit a byte at any length (Suzuki and Kasahara, 2018). With
// every value of cell (i,j) taken relative to best(i-1,j-1):
//
//   best          = max(pair + 2 * extend, across, down)
//   across(i,j+1) = max(across, best - opening) - best(i-1,j)
//   down(i+1,j)   = max(down, best - opening) - best(i,j-1)
//
// Invariant: no value exceeds the best pair's by more than three openings. A cell just outside the
// band counts as a newly opened gap, which is never too high.
#pragma once

#include "lane_letters.hpp"

namespace nwsw {
namespace {

template <bool Shared, bool Trace>
class GlobalLanes {
    using T = int8_t;
    using V = Vector<T>;

    struct Left {
        V best, across;
    };

  public:
    GlobalLanes(const Costs& costs, const Group& group)
        : costs_(costs),
          group_(group),
          extend_(costs.down_gap[0]),
          letters_(costs, group, 2 * extend_),
          left_(static_cast<Left*>(letters_.rest())),
          bottom_(reinterpret_cast<V*>(left_ + group.rows + 1)) {}

    void run() {
        for (int64_t i = 1; i <= group_.rows; ++i) {
            const Score step = border_step(i, -group_.lowest_diagonal, costs_.free.down_start);
            left_[i] = {splat<T>(step), splat<T>(step - costs_.opening)};
        }
        Score top = 0;
        for (int64_t j = 0, next_end = 0; j <= group_.columns; ++j) {
            const Score step =
                j ? border_step(j, group_.highest_diagonal + 1, costs_.free.across_start) : 0;
            top += step;
            if (j) fill_column(j, splat<T>(step));
            if (j < next_end) continue;
            next_end = group_.columns;
            for (int lane = 0; lane < group_.size; ++lane) {
                const int64_t columns = group_.across[lane].size;
                if (columns == j) read_end(lane, top);
                if (columns > j) next_end = min(next_end, columns);
            }
        }
    }

  private:
    // What the k-th letter adds along a border, or beyond the `last` along the edge of the band.
    Score border_step(int64_t k, int64_t last, bool free) const {
        return free ? extend_ : k == 1 || k > last ? -costs_.opening : 0;
    }

    void fill_column(int64_t j, V above) {
        // Stores through `trace` may alias anything, so the loop reads only local copies.
        const V opening = splat<T>(costs_.opening), tie = splat<T>(costs_.transposed);
        const int64_t first = max<int64_t>(1, j - group_.highest_diagonal),
                      last = min(group_.rows, j - group_.lowest_diagonal);
        Left* const left = left_;
        uint8_t* trace =
            Trace ? group_.trace + trace_index(band_height(group_), {first, j}) * lanes<T>
                  : nullptr;
        V profile[shuffle_size], down = above - opening, bottom = above;
        LaneLetters<T, Shared> letters = letters_;
        letters.start_column(j, profile);
        for (int64_t i = first; i <= last; ++i) {
            const V paired = letters.score(i), beside = left[i].best, across = left[i].across;
            const V best = max(max(paired, across), down), opened = best - opening;
            if (Trace) {
                store_trace<T>(trace, trace_bits<T>(paired, best, down, across, tie, opened));
                trace += lanes<T>;
            }
            left[i] = {best - above, max(across, opened) - above};
            down = max(down, opened) - beside;
            above = best - beside;
            bottom = letters.if_in_row(i, above, bottom);
        }
        bottom_[j] = bottom;
    }

    // Adds the differences up: down the lane's last column, then back along its last row.
    void read_end(int lane, Score top) const {
        const int64_t rows = group_.down[Shared ? 0 : lane].size,
                      columns = group_.across[lane].size;
        End end = {minus_infinity, {}};
        Score value = top - columns * extend_;
        for (int64_t i = 0; i < rows; ++i) {
            if (costs_.free.down_end) keep_better(costs_, end, {value, {i, columns}});
            value += left_[i + 1].best[lane] - extend_;
        }
        keep_better(costs_, end, {value, {rows, columns}});
        for (int64_t j = columns; costs_.free.across_end && j > 0; --j) {
            value -= bottom_[j][lane] - extend_;
            keep_better(costs_, end, {value, {rows, j - 1}});
        }
        group_.ends[lane] = end;
    }

    const Costs& costs_;
    const Group& group_;
    const Score extend_;
    const LaneLetters<T, Shared> letters_;
    Left* const left_;  // the previous column: best(i,j) - best(i-1,j), and across(i,j+1)
    V* const bottom_;   // best(m,j) - best(m,j-1), in each lane's own last row
};

template <bool Shared, bool Trace>
void fill_global(const Costs& costs, const Group& group) {
    GlobalLanes<Shared, Trace>(costs, group).run();
}

void global_lanes(const Costs& costs, const Group& group) {
    if (group.shared)
        group.trace ? fill_global<true, true>(costs, group)
                    : fill_global<true, false>(costs, group);
    else
        group.trace ? fill_global<false, true>(costs, group)
                    : fill_global<false, false>(costs, group);
}

}  // namespace
}  // namespace nwsw
