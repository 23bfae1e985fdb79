// Global and semi-global alignment of many pairs at once, one pair per 8-bit SIMD lane. The DP
// matrix is filled column by column, giving scores, end cells and traceback bits.
//
// `best` is a cell's score, and `across` and `down` are those of ending in a horizontal or vertical
// gap (Gotoh's H, E and F). Each has the extension penalties of all residues so far added back, so
// extending a gap is free. Only differences between neighbouring cells are stored, which fit in a
// byte at any length (Suzuki and Kasahara, 2018). With every value of cell (i,j) taken relative to
// best(i-1,j-1):
//
//   best          = max(substitution score + 2 * extend, across, down)
//   across(i,j+1) = max(across, best - opening) - best(i-1,j)
//   down(i+1,j)   = max(down, best - opening) - best(i,j-1)
//
// Invariant: no value exceeds that of the best substitution by more than three opening penalties. A
// cell just outside the band counts as a newly opened gap, which never overestimates that cell's
// score.
//
// A large matrix is filled in rows of tiles (rectangles small enough to stay in the cache). Each
// tile's borders are saved, so that the tiles on the optimal path can be filled again for their
// traceback bits.
//
// The `down` sequence runs along the rows of the dynamic-programming (DP) matrix, and the `across`
// sequence along its columns. A lane is one element of a SIMD vector, and a lane group is the
// sequence pairs that one call aligns, one in each lane. The band is the range of diagonals that is
// filled.
#pragma once

#include "lane_sequences.hpp"

namespace nwsw {
namespace {

// `SharesDown`: all lanes have the same down sequence. `Trace`: traceback bits are written.
template <bool SharesDown, bool Trace>
class GlobalLanes {
    using T = int8_t;
    using V = Vector<T>;

    struct Border {  // a neighbour's contribution: its difference of `best`, and its gap score
        V best, gap;
    };

  public:
    GlobalLanes(const Costs& costs, const LaneGroup& group)
        : costs_(costs),
          group_(group),
          extend_(costs.down_gap[0]),
          sequences_(costs, group, 2 * extend_),
          left_(static_cast<Border*>(sequences_.unused_scratch())),
          bottom_(reinterpret_cast<V*>(left_ + group.rows + 1)),
          borders_(reinterpret_cast<Border*>(bottom_ + group.columns + 1)) {}

    void run() {
        sequences_.interleave_sequences(group_);
        const int64_t height = group_.tiled ? tile_rows : group_.rows;
        for (int64_t top = 0; top < group_.rows; top += height)
            fill_rows(top, min(top + height, group_.rows));
    }

    // Fills one tile again from its saved borders, and writes its traceback bits.
    void trace_tile(Cell corner, Cell last, uint8_t* trace) {
        const int64_t top = corner.row, bottom = last.row;
        __builtin_memcpy(left_, saved_left(corner), size_t(bottom - top) * sizeof(Border));
        for (int64_t j = corner.column + 1; j <= last.column; ++j) {
            fill_column(j, top, top + 1, bottom, border_above(top, j), trace);
            trace += tile_rows * lanes<T>;
        }
    }

  private:
    // The score difference at the k-th cell of row 0 or column 0. Beyond `last`, where the band
    // leaves that row or column, returns the difference along the edge of the band. `is_free` means
    // that leading gaps have no penalty.
    Score border_step(int64_t k, int64_t last, bool is_free) const {
        if (is_free) return extend_;
        return k == 1 || k > last ? -costs_.opening : 0;
    }
    Score top_step(int64_t j) const {
        return border_step(j, group_.highest_diagonal + 1, costs_.free_ends.across_start);
    }
    Border border_of(Score step) const { return {splat<T>(step), splat<T>(step - costs_.opening)}; }

    // The saved top border of a row of tiles. Without a traceback, each row of tiles overwrites the
    // border of the previous row.
    Border* saved_top(int64_t top) const {
        const int64_t size = group_.columns + 1 + (group_.columns / tile_columns + 1) * tile_rows;
        return borders_ + (group_.trace ? top / tile_rows * size : 0);
    }
    Border* saved_left(Cell corner) const {
        return saved_top(corner.row) + group_.columns + 1 +
               corner.column / tile_columns * tile_rows;
    }
    Border border_above(int64_t top, int64_t j) const {
        return top ? saved_top(top)[j] : border_of(top_step(j));
    }

    // Fills rows top + 1 to bottom, and updates each lane's best end at the lane's last column.
    void fill_rows(int64_t top, int64_t bottom) {
        for (int64_t i = top + 1; i <= bottom; ++i)
            left_[i - top - 1] =
                border_of(border_step(i, -group_.lowest_diagonal, costs_.free_ends.down_start));
        Score top_row_score = 0;
        for (int64_t j = 0, next_last_column = 0; j <= group_.columns; ++j) {
            if (j) {
                top_row_score += top_step(j);
                const int64_t first = max(top + 1, j - group_.highest_diagonal),
                              last = min(bottom, j - group_.lowest_diagonal);
                uint8_t* const trace =
                    Trace ? group_.trace + trace_index(band_height(group_), {first, j}) * lanes<T>
                          : nullptr;
                const Border border_below =
                    fill_column(j, top, first, last, border_above(top, j), trace);
                if (bottom < group_.rows) saved_top(bottom)[j] = border_below;
            }
            if (group_.tiled && group_.trace && j % tile_columns == 0)
                __builtin_memcpy(saved_left({top, j}), left_,
                                 size_t(bottom - top) * sizeof(Border));
            if (j < next_last_column) continue;
            next_last_column = group_.columns;
            for (int lane = 0; lane < group_.size; ++lane) {
                const int64_t columns = group_.across[lane].size;
                if (columns == j) find_end(lane, top, bottom, top_row_score);
                if (columns > j) next_last_column = min(next_last_column, columns);
            }
        }
    }

    // Fills rows `first` to `last` of column j, and returns the border for the row below.
    NWSW_INLINE Border fill_column(int64_t j, int64_t top, int64_t first, int64_t last,
                                   Border from_above, uint8_t* trace) {
        // Stores through `trace` may alias anything, so the loop reads only local copies.
        const V opening = splat<T>(costs_.opening), tie_break = splat<T>(costs_.transposed);
        Border* left = left_ + (first - top - 1);
        V above = from_above.best, down = from_above.gap, bottom = above;
        const LaneSequences<T, SharesDown> sequences = sequences_;
        Profile<T, 1> profile;
        sequences.fill_profile(j, profile);
#pragma GCC unroll 2
        for (int64_t i = first; i <= last; ++i, ++left) {
            const V paired = sequences.row_scores(i, profile)(0), left_difference = left->best,
                    across = left->gap;
            const V not_down = max(paired, across), best = max(not_down, down),
                    opened = best - opening;
            if (Trace) {
                store_trace<T>(trace, trace_bits<T>(paired, best, down, across, tie_break, opened));
                trace += lanes<T>;
            }
            *left = {best - above, max(across, opened) - above};
            // The next row needs `down` at once, so `down` is computed without waiting for `best`.
            down = max(down, not_down - opening) - left_difference;
            above = best - left_difference;
            bottom = sequences.select_by_length(i, above, bottom);
        }
        bottom_[j] = bottom;
        return {above, down};
    }

    // Finds a lane's score and end cell by summing differences down its last column, then back
    // along its last row.
    void find_end(int lane, int64_t top, int64_t bottom, Score top_row_score) {
        const int64_t rows = group_.down[SharesDown ? 0 : lane].size,
                      columns = group_.across[lane].size;
        if (top && rows <= top) return;
        ScoredCell end = top ? group_.ends[lane] : ScoredCell{minus_infinity, {}};
        Score value = top ? last_column_score_[lane] : top_row_score - columns * extend_;
        for (int64_t i = top; i < min(rows, bottom); ++i) {
            if (costs_.free_ends.down_end) keep_better_end(costs_, end, {value, {i, columns}});
            value += left_[i - top].best[lane] - extend_;
        }
        last_column_score_[lane] = value;
        if (rows <= bottom) keep_better_end(costs_, end, {value, {rows, columns}});
        for (int64_t j = columns; rows <= bottom && costs_.free_ends.across_end && j > 0; --j) {
            value -= bottom_[j][lane] - extend_;
            keep_better_end(costs_, end, {value, {rows, j - 1}});
        }
        group_.ends[lane] = end;
    }

    const Costs& costs_;
    const LaneGroup& group_;
    const Score extend_;
    const LaneSequences<T, SharesDown> sequences_;
    Border* const left_;  // the previous column: best(i,j) - best(i-1,j), and across(i,j+1)
    V* const bottom_;     // best(m,j) - best(m,j-1), in each lane's own last row
    Border* const borders_;
    Score last_column_score_[lanes<T>];  // the score so far down each lane's last column
};

void global_lanes(const Costs& costs, const LaneGroup& group) {
    const bool trace = group.trace && !group.tiled;
    if (group.shares_down)
        trace ? GlobalLanes</*SharesDown=*/true, /*Trace=*/true>(costs, group).run()
              : GlobalLanes</*SharesDown=*/true, /*Trace=*/false>(costs, group).run();
    else
        trace ? GlobalLanes</*SharesDown=*/false, /*Trace=*/true>(costs, group).run()
              : GlobalLanes</*SharesDown=*/false, /*Trace=*/false>(costs, group).run();
}

void global_tile(const Costs& costs, const LaneGroup& group, Cell corner, Cell last,
                 uint8_t* trace) {
    group.shares_down ? GlobalLanes</*SharesDown=*/true, /*Trace=*/true>(costs, group)
                            .trace_tile(corner, last, trace)
                      : GlobalLanes</*SharesDown=*/false, /*Trace=*/true>(costs, group)
                            .trace_tile(corner, last, trace);
}

}  // namespace
}  // namespace nwsw
