#include "long_pair/band.hpp"

#include <algorithm>

namespace nwsw {
namespace {

void trim(Row& row, int64_t first, int64_t last) {
    row.cells.resize(size_t(last - row.first + 1));
    row.cells.erase(row.cells.begin(), row.cells.begin() + (first - row.first));
    row.first = first;
}

}  // namespace

Band::Band(const Costs& costs, BestCase best_case, End goal, bool any_end)
    : costs_(costs),
      best_case_(best_case),
      skipped_row_(any_end && (costs.local || costs.free.down_end) ? 0 : best_case.down_gap),
      skipped_column_(any_end && (costs.local || costs.free.across_end) ? 0 : best_case.across_gap),
      goal_(goal) {}

Band Band::beam(const Costs& costs, Cell corner, int64_t width) {
    Band band(costs, {}, {minus_infinity, corner}, true);
    band.beam_ = width;
    return band;
}

void Band::demand(Score score) { goal_.score = std::max(goal_.score, score); }

bool Band::is_useful(Score value, int64_t row, int64_t column) const {
    const int64_t rows = goal_.cell.row - row, columns = goal_.cell.column - column;
    const int64_t pairs = std::min(rows, columns);
    const Score most = pairs * best_case_.pair - (rows - pairs) * skipped_row_ -
                       (columns - pairs) * skipped_column_;
    return value + most >= goal_.score;
}

// A fresh start further down, in the first column. Any other lies on a diagonal through this row.
bool Band::may_start_below(int64_t row) const {
    const int64_t best_row = std::max(row, goal_.cell.row - goal_.cell.column);
    return (costs_.local || costs_.free.down_start) && is_useful(0, best_row, 0);
}

std::optional<int64_t> Band::narrow(Row& row) const {
    const auto value = [&](int64_t column) { return row.cells[size_t(column - row.first)].best; };
    int64_t first = row.first, last = std::min(row.last(), goal_.cell.column);

    if (is_beam()) {
        int64_t centre = first;
        for (int64_t column = first; column <= last; ++column)
            if (value(column) > value(centre)) centre = column;
        trim(row, std::max(first, centre - beam_), std::min(last, centre + beam_));
        return std::min(centre + beam_, goal_.cell.column);
    }

    const bool keep_first = row.number == 0 || (first == 0 && may_start_below(row.number));
    while (!keep_first && first <= last && !is_useful(value(first), row.number, first)) ++first;
    if (first > last) return std::nullopt;
    while (last > first && !is_useful(value(last), row.number, last)) --last;
    trim(row, first, last);

    // A path gets further right of a diagonal only by a gap, which it might as well take now.
    Score carried = minus_infinity;
    for (int64_t column = first; column <= last; ++column)
        carried = std::max(carried, value(column) + column * best_case_.across_gap);
    const bool starts_anywhere = row.number == 0 && (costs_.local || costs_.free.across_start);
    int64_t reach = starts_anywhere ? std::max(last, goal_.cell.column - goal_.cell.row) : last;
    while (reach < goal_.cell.column &&
           is_useful(starts_anywhere ? 0 : carried - (reach + 1) * best_case_.across_gap,
                     row.number, reach + 1))
        ++reach;
    return reach;
}

}  // namespace nwsw
