// Trims each row of the dynamic programming matrix to its useful cells: those whose value, plus an
// upper bound on the rest of the path, reaches the goal's score. exact_band.hpp has the proof that
// no optimal alignment is lost.
//
// `down` is the sequence along the rows, and `across` the one along the columns. A cell's value is
// the best score of a path up to that cell. `upper_bound_`, if given, counts the k-mers of `down`
// in which the rest of the path must have a mismatch or an indel (must break them).
#include "long_pair/exact_band.hpp"

#include <algorithm>

namespace nwsw {

ExactBand::ExactBand(const Costs& costs, ScoreLimits score_limits, ScoredCell goal,
                     bool allow_free_ends, const UpperBound* upper_bound)
    : costs_(costs),
      score_limits_(score_limits),
      extra_row_penalty_(
          allow_free_ends && (costs.local || costs.free_ends.down_end) ? 0 : score_limits.down_gap),
      extra_column_penalty_(allow_free_ends && (costs.local || costs.free_ends.across_end)
                                ? 0
                                : score_limits.across_gap),
      goal_(goal),
      upper_bound_(upper_bound) {}

bool ExactBand::could_reach_goal(Score value, Cell cell) const {
    const int64_t rows = goal_.cell.row - cell.row, columns = goal_.cell.column - cell.column;
    const int64_t diagonal_steps = std::min(rows, columns);
    const Score max_gain = diagonal_steps * score_limits_.max_substitution -
                           (rows - diagonal_steps) * extra_row_penalty_ -
                           (columns - diagonal_steps) * extra_column_penalty_;
    return value + max_gain >= goal_.score;
}

bool ExactBand::is_useful(Score value, Cell cell, int64_t kmers_from_row) const {
    return could_reach_goal(value, cell) &&
           (!upper_bound_ || upper_bound_->may_reach(goal_, value, cell, kmers_from_row));
}

// Returns whether a useful alignment could start in the first column below this row. Any other
// start lies on a diagonal that passes through this row.
bool ExactBand::may_start_below(int64_t row) const {
    const int64_t best_row = std::max(row, goal_.cell.row - goal_.cell.column);
    return (costs_.local || costs_.free_ends.down_start) && could_reach_goal(0, {best_row, 0}) &&
           (!upper_bound_ || upper_bound_->may_reach(goal_, 0, {row, 0}, row));
}

std::optional<int64_t> ExactBand::narrow(DpRow& row, int64_t rows) const {
    const auto is_useful_column = [&](int64_t column) {
        return is_useful(row.value(column), {row.number, column}, row.number);
    };
    int64_t first = row.first, last = std::min(row.last(), goal_.cell.column);
    const bool keep_first = row.number == 0 || (first == 0 && may_start_below(row.number));
    while (!keep_first && first <= last && !is_useful_column(first)) ++first;
    if (first > last) return std::nullopt;
    while (last > first && !is_useful_column(last)) --last;
    row.trim(first, last);

    // Find the right edge. A path moves to a diagonal further right only by a gap. Moving that gap
    // up into this row leaves the upper bound valid, so only gaps in this row are tried. The real
    // gap may be what breaks a k-mer in the next `rows` rows, so only the k-mers below those rows
    // count. A gap that ends in column c scores at most `gap_source` minus c extension penalties.
    Score gap_source = minus_infinity;
    for (int64_t column = first; column <= last; ++column)
        gap_source = std::max(gap_source, row.value(column) + column * score_limits_.across_gap);
    const bool starts_anywhere = row.number == 0 && (costs_.local || costs_.free_ends.across_start);
    int64_t right_edge =
        starts_anywhere ? std::max(last, goal_.cell.column - goal_.cell.row) : last;
    while (right_edge < goal_.cell.column &&
           is_useful(starts_anywhere ? 0 : gap_source - (right_edge + 1) * score_limits_.across_gap,
                     {row.number, right_edge + 1}, row.number + rows))
        ++right_edge;
    return right_edge;
}

}  // namespace nwsw
