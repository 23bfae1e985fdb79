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
// A large matrix is divided into tiles (rectangles small enough to stay in the cache). Each tile's
// borders are saved, so that the tiles on the optimal path can be filled again for their traceback
// bits. The paths of unrelated pairs lie far apart, so each lane then fills a tile of its own.
//
// The `down` sequence runs along the rows of the dynamic-programming (DP) matrix, and the `across`
// sequence along its columns. A lane is one element of a SIMD vector, and a lane group is the
// sequence pairs that one call aligns, one in each lane. The band is the range of diagonals that is
// filled.
#pragma once

#include "lane_sequences.hpp"

namespace nwsw {
namespace {

// A tiled matrix is filled this many rows at a time: enough to repay the look-up of each column's
// substitution scores, and few enough to stay in the cache.
constexpr int64_t rows_per_sweep = 16 * tile_rows;

// `SharesDown`: all lanes have the same down sequence. `Trace`: traceback bits are written.
template <bool SharesDown, bool Trace>
class GlobalLanes {
    using T = int8_t;
    using V = Vector<T>;

    // Traceback bits and the comparison of codes each need registers of their own.
    static constexpr int pass_width =
        Trace || !SharesDown ? columns_per_pass / 2 : columns_per_pass;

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
        const int64_t height = group_.tiled ? rows_per_sweep : group_.rows;
        for (int64_t top = 0; top < group_.rows; top += height)
            fill_rows(top, min(top + height, group_.rows));
    }

    // Fills each lane's tile again from its saved borders, and writes the traceback bits.
    void trace_tiles(const LaneTiles& tiles) {
        static_assert(tile_columns % pass_width == 0);
        const int64_t columns = (tiles.columns + pass_width - 1) / pass_width * pass_width;
        V codes[tile_columns];
        Border above[tile_columns];
        gather_tiles(tiles, columns, codes, above);
        for (int64_t j = 0; j < columns; j += pass_width) {
            Profile<T, pass_width> profile;
            sequences_.fill_profile(codes + j, profile);
            Border pass_above[pass_width];
            V unused_bottom[pass_width] = {};
            for (int k = 0; k < pass_width; ++k)
                pass_above[k] = {above[j + k].best, above[j + k].gap};
            fill_cells(profile, tiles.top + 1, tiles.top + tiles.rows, left_, pass_above,
                       unused_bottom, group_.trace + j * tile_rows * lanes<T>, tile_rows);
        }
    }

  private:
    // Copies the across codes and the top border of each lane's tile, and its left border to
    // `left_`.
    void gather_tiles(const LaneTiles& tiles, int64_t columns, V* codes, Border* above) {
        V is_gathered = {};
        for (int lane = 0; lane < group_.size; ++lane) {
            const int64_t left_column = tiles.left_columns[lane];
            if (left_column == no_tile || is_gathered[lane]) continue;
            V has_this_tile = {};
            for (int other = lane; other < group_.size; ++other)
                has_this_tile[other] = -T(tiles.left_columns[other] == left_column);
            // The first tile goes to all lanes, so that the idle ones hold valid scores too.
            const bool is_first = !any(is_gathered);
            is_gathered |= has_this_tile;
            const auto copy = [=](V from, V& to) {
                to = is_first ? from : has_this_tile < 0 ? from : to;
            };
            const Border* const left = saved_left({tiles.top, left_column});
            for (int64_t i = 0, rows = tiles.rows; i < rows; ++i) {
                copy(left[i].best, left_[i].best);
                copy(left[i].gap, left_[i].gap);
            }
            for (int64_t k = 0; k < columns; ++k) {
                // The last tile of a row may reach beyond the matrix, where no path goes.
                const int64_t j = left_column + 1 + k;
                const Border border =
                    j <= group_.columns ? border_above(tiles.top, j) : border_of(0);
                copy(*sequences_.across_codes(min(j, group_.columns)), codes[k]);
                copy(border.best, above[k].best);
                copy(border.gap, above[k].gap);
            }
        }
    }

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
        const bool saves_tiles = group_.tiled && group_.trace;
        Score top_row_score = 0;
        for (int64_t j = 0, next_last_column = 0;;) {
            if (saves_tiles && j % tile_columns == 0)
                for (int64_t row = top; row < bottom; row += tile_rows)
                    __builtin_memcpy(saved_left({row, j}), left_ + (row - top),
                                     size_t(min(tile_rows, bottom - row)) * sizeof(Border));
            if (j == next_last_column) {
                next_last_column = group_.columns;
                for (int lane = 0; lane < group_.size; ++lane) {
                    const int64_t columns = group_.across[lane].size;
                    if (columns == j) find_end(lane, top, bottom, top_row_score);
                    if (columns > j) next_last_column = min(next_last_column, columns);
                }
            }
            if (j == group_.columns) return;
            const int64_t next_border = (j / tile_columns + 1) * tile_columns;
            const int64_t stop = min(next_last_column, next_border);
            fill_range(j + 1, stop, top, bottom);
            while (j < stop) top_row_score += top_step(++j);
        }
    }

    // Fills columns j to `last_column` of rows top + 1 to bottom, as far as they are in the band.
    void fill_range(int64_t j, int64_t last_column, int64_t top, int64_t bottom) {
        const auto first_row = [&](int64_t column) {
            return max(top + 1, column - group_.highest_diagonal);
        };
        while (j <= last_column) {
            const int64_t first = first_row(j), last = min(bottom, j - group_.lowest_diagonal);
            // The columns of one pass must all have the same rows in the band.
            const int64_t pass_end = j + pass_width - 1;
            if (pass_end <= last_column && first_row(pass_end) == first && last == bottom) {
                fill_pass<pass_width>(j, top, first, last);
                j += pass_width;
            } else {
                fill_pass<1>(j++, top, first, last);
            }
        }
    }

    // Fills rows `first` to `last` of the columns from j on, in the sweep that starts below `top`.
    template <int Columns>
    NWSW_INLINE void fill_pass(int64_t j, int64_t top, int64_t first, int64_t last) {
        Profile<T, Columns> profile;
        sequences_.fill_profile(sequences_.across_codes(j), profile);
        Border above[Columns];
        V bottom[Columns];
        for (int k = 0; k < Columns; ++k) {
            above[k] = border_above(top, j + k);
            bottom[k] = above[k].best;
        }
        const int64_t height = band_height(group_);
        uint8_t* const trace =
            Trace ? group_.trace + trace_index(height, {first, j}) * lanes<T> : nullptr;
        // A tiled matrix pauses at the bottom of each tile, to save that border.
        const bool is_tiled = !Trace && group_.tiled;
        for (int64_t i = first; i <= last;) {
            const int64_t stop = is_tiled ? min(last, i + tile_rows - 1) : last;
            fill_cells(profile, i, stop, left_ + (i - top - 1), above, bottom, trace, height);
            if (is_tiled && stop < group_.rows) {
                Border* const saved = saved_top(stop) + j;
                for (int k = 0; k < Columns; ++k) saved[k] = {above[k].best, above[k].gap};
            }
            i = stop + 1;
        }
        for (int k = 0; k < Columns; ++k) bottom_[j + k] = bottom[k];
    }

    // Fills rows `first` to `last` of the profile's columns. The borders `left` and `above` become
    // those for the cells to the right and below, and `bottom` is updated as `bottom_` describes.
    // In `trace`, each column starts `trace_height` cells after the one before.
    template <int Columns>
    NWSW_INLINE void fill_cells(const Profile<T, Columns>& profile, int64_t first, int64_t last,
                                Border* left, Border (&above)[Columns], V (&bottom)[Columns],
                                uint8_t* trace, int64_t trace_height) const {
        // Stores through `trace` may alias anything, so the loop reads only local copies.
        const V opening = splat<T>(costs_.opening), tie_break = splat<T>(costs_.transposed);
        const LaneSequences<T, SharesDown> sequences = sequences_;
        for (int64_t i = first; i <= last; ++i, ++left) {
            const auto substitution = sequences.row_scores(i, profile);
            V left_difference = left->best, across = left->gap;
#pragma GCC unroll 8
            for (int k = 0; k < Columns; ++k) {
                const V paired = substitution(k), above_difference = above[k].best,
                        down = above[k].gap;
                const V best = max(max(paired, down), across), opened = best - opening;
                if (Trace)
                    store_trace<T>(trace + k * trace_height * lanes<T>,
                                   trace_bits<T>(paired, best, down, across, tie_break, opened));
                // With a single column the next row needs `down` at once, so it does not wait for
                // `best`.
                const V opened_down =
                    Columns == 1 && !Trace ? max(paired, across) - opening : opened;
                above[k].best = best - left_difference;
                above[k].gap = max(down, opened_down) - left_difference;
                left_difference = best - above_difference;
                across = max(across, opened) - above_difference;
                bottom[k] = sequences.select_by_length(i, above[k].best, bottom[k]);
            }
            *left = {left_difference, across};
            if (Trace) trace += lanes<T>;
        }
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

void global_tiles(const Costs& costs, const LaneGroup& group, const LaneTiles& tiles) {
    group.shares_down
        ? GlobalLanes</*SharesDown=*/true, /*Trace=*/true>(costs, group).trace_tiles(tiles)
        : GlobalLanes</*SharesDown=*/false, /*Trace=*/true>(costs, group).trace_tiles(tiles);
}

}  // namespace
}  // namespace nwsw
