#include "long_pair/exact_band.hpp"

#include <algorithm>

namespace nwsw {

ExactBand::ExactBand(const Costs& costs, ScoreLimits score_limits, ScoredCell goal, bool any_end,
                     const UpperBound* upper_bound)
    : costs_(costs),
      score_limits_(score_limits),
      skipped_row_(any_end && (costs.local || costs.free_ends.down_end) ? 0
                                                                        : score_limits.down_gap),
      skipped_column_(
          any_end && (costs.local || costs.free_ends.across_end) ? 0 : score_limits.across_gap),
      goal_(goal),
      upper_bound_(upper_bound) {}

void ExactBand::raise_lower_bound(Score score) { goal_.score = std::max(goal_.score, score); }

bool ExactBand::could_reach_goal(Score value, Cell cell) const {
    const int64_t rows = goal_.cell.row - cell.row, columns = goal_.cell.column - cell.column;
    const int64_t pairs = std::min(rows, columns);
    const Score most = pairs * score_limits_.pair - (rows - pairs) * skipped_row_ -
                       (columns - pairs) * skipped_column_;
    return value + most >= goal_.score;
}

bool ExactBand::is_useful(Score value, Cell cell, int64_t kmers_from_row) const {
    return could_reach_goal(value, cell) &&
           (!upper_bound_ || upper_bound_->may_reach(goal_.score, value, cell, kmers_from_row));
}

// A fresh start further down, in the first column. Any other lies on a diagonal through this row.
bool ExactBand::may_start_below(int64_t row) const {
    const int64_t best_row = std::max(row, goal_.cell.row - goal_.cell.column);
    return (costs_.local || costs_.free_ends.down_start) && could_reach_goal(0, {best_row, 0}) &&
           (!upper_bound_ || upper_bound_->may_reach(goal_.score, 0, {row, 0}, row));
}

std::optional<int64_t> ExactBand::narrow(DpRow& row, int64_t rows) const {
    const auto useful = [&](int64_t column) {
        return is_useful(row.value(column), {row.number, column}, row.number);
    };
    int64_t first = row.first, last = std::min(row.last(), goal_.cell.column);
    const bool keep_first = row.number == 0 || (first == 0 && may_start_below(row.number));
    while (!keep_first && first <= last && !useful(first)) ++first;
    if (first > last) return std::nullopt;
    while (last > first && !useful(last)) --last;
    row.trim(first, last);

    // A path gets further right of a diagonal only by a gap, which it might as well take now. That
    // gap may be what spoils a word on the way, so only the words after these rows count.
    Score carried = minus_infinity;
    for (int64_t column = first; column <= last; ++column)
        carried = std::max(carried, row.value(column) + column * score_limits_.across_gap);
    const bool starts_anywhere = row.number == 0 && (costs_.local || costs_.free_ends.across_start);
    int64_t reach = starts_anywhere ? std::max(last, goal_.cell.column - goal_.cell.row) : last;
    while (reach < goal_.cell.column &&
           is_useful(starts_anywhere ? 0 : carried - (reach + 1) * score_limits_.across_gap,
                     {row.number, reach + 1}, row.number + rows))
        ++reach;
    return reach;
}

}  // namespace nwsw
