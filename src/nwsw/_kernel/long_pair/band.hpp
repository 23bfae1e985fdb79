// Which cells of a row are worth going on from.
//
// A cell is useful if its value, plus the most that the rest of the way could add, reaches a score
// that some alignment is known to have. Every cell of every optimal path is useful and keeps its
// exact value. The others can only come out too low, so they win no tie that they should lose.
#pragma once

#include <optional>
#include <vector>

#include "kernels.hpp"

namespace nwsw {

// Part of one row of the table.
struct Row {
    int64_t number = 0;
    int64_t first = 0;  // the column of cells[0]
    std::vector<Edge> cells;

    int64_t last() const { return first + int64_t(cells.size()) - 1; }
};

// The most that a pair can score, and the least that a letter in a gap can cost.
struct BestCase {
    Score pair, down_gap, across_gap;
};

class Band {
  public:
    // For paths that reach `goal.score` at `goal.cell`, or wherever else they may end if `any_end`.
    Band(const Costs& costs, BestCase best_case, End goal, bool any_end);

    // A guess instead of a proof: keep `width` columns on each side of each row's best cell.
    static Band beam(const Costs& costs, Cell corner, int64_t width);

    // Trims the row to its useful cells. Returns a column such that nothing right of the diagonal
    // through it is useful further down, or nothing if no cell is useful at all.
    std::optional<int64_t> narrow(Row& row) const;

    void demand(Score score);
    Cell goal() const { return goal_.cell; }
    bool is_beam() const { return beam_ > 0; }

  private:
    bool is_useful(Score value, int64_t row, int64_t column) const;
    bool may_start_below(int64_t row) const;

    const Costs& costs_;
    BestCase best_case_;
    Score skipped_row_, skipped_column_;  // what the goal's being off the diagonal costs, at least
    End goal_;
    int64_t beam_ = 0;
};

}  // namespace nwsw
