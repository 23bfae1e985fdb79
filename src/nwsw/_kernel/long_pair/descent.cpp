#include "long_pair/descent.hpp"

#include <algorithm>

namespace nwsw {
namespace {

int64_t for_traces(int64_t memory) { return std::min<int64_t>(memory / 4, 16 << 20); }

}  // namespace

Descent::Descent(const Costs& costs, Text down, Text across, Worker& worker)
    : sweeper(costs, down, across, worker),
      walker(costs),
      row_memory(worker.memory - for_traces(worker.memory)),
      costs_(costs),
      down_(down),
      across_(across),
      corner_{down.size, across.size},
      trace_memory_(for_traces(worker.memory)) {}

bool Descent::can_trace(int64_t rows, int64_t columns) const {
    return rows <= sweeper.lanes() ||
           (rows <= sweeper.most_rows() && rows * columns <= trace_memory_);
}

End Descent::trace_in_one_pass() {
    Row row = Sweeper::origin();
    End end = no_end();
    const StripTrace trace = sweeper.sweep_and_trace(row, corner_.row, corner_.column, &end);
    walker.begin(down_, across_, end);
    walker.walk({0, 0}, trace);
    return end;
}

End Descent::best_end(Course& course, bool is_guess, Checkpoints* saved, Meter& meter) {
    End end = no_end();
    descend(Sweeper::origin(), course, corner_, &end, saved, &meter, is_guess);
    return end;
}

// The first that ends below this row.
const Stretch* Descent::next_bridge(int64_t row) const {
    const auto bridge = std::partition_point(
        bridges.begin(), bridges.end(), [&](const Stretch& one) { return one.end_row() <= row; });
    return bridge == bridges.end() ? nullptr : &*bridge;
}

bool Descent::cross(Row& row, const Stretch& bridge, int64_t last_row) const {
    const int64_t column = row.number + bridge.diagonal(), rows = last_row - row.number;
    if (column < row.first || column > row.last()) return false;
    const Score value = row.value(column) + rows * sweeper.best_case().pair;
    row = {last_row, column + rows, {{value, value - costs_.opening}}};
    return true;
}

// Sweeps from `row` down to the goal: to find the best end, or only to save rows.
void Descent::descend(Row row, Course& course, Cell goal, End* best, Checkpoints* saved,
                      Meter* meter, bool is_guess) {
    // When tracing, a piece must split into at least two.
    const int64_t most =
        best ? goal.row : std::max((goal.row - row.number + 1) / 2, sweeper.lanes());
    int64_t width = 0;
    do {
        const int64_t left = goal.row - row.number;
        int64_t rows = std::min({sweeper.strip_rows(width), most, left});
        const auto reach = course.narrow(row, rows);
        if (!reach) return;
        if (saved) saved->offer(row);
        width = *reach - row.first;
        // The first strip's height was a guess, and only a bound without words holds for any.
        if (!best) rows = std::min({sweeper.strip_rows(width), most, left});

        const Stretch* const bridge = next_bridge(row.number);
        const bool on_bridge = bridge && bridge->start.row <= row.number;
        if (on_bridge) rows = std::min(bridge->end_row() - row.number, left);
        if (bridge && !on_bridge) rows = std::min(bridge->start.row - row.number, rows);
        if (!best && rows == left) return;
        if (on_bridge) {
            if (!cross(row, *bridge, row.number + rows)) return;
            continue;
        }

        const bool to_corner = is_guess && rows == left;
        sweeper.sweep(row, rows, to_corner ? goal.column : std::min(*reach + rows, goal.column),
                      best);
        if (best) course.demand(best->score);
        if (meter) meter->swept(rows, width, is_guess ? -1 : goal.row - row.number);
    } while (row.number < goal.row);
}

void Descent::trace_between(Checkpoints& saved, int64_t memory) {
    while (!saved.empty() && !walker.arrived()) {
        Row row = saved.take_last();
        if (row.number < walker.goal().cell.row)
            trace_up_to(std::move(row), memory - saved.bytes());
    }
}

void Descent::trace_up_to(Row row, int64_t memory) {
    const Cell goal = walker.goal().cell;
    const int64_t top = row.number, rows = goal.row - top;
    const Stretch* const bridge = next_bridge(top);
    if (bridge && bridge->start.row <= top && goal.row <= bridge->end_row())
        return walker.walk({top, 0}, [](Cell) { return pair_wins; });

    Band band(costs_, sweeper.best_case(), walker.goal(), false);
    const int64_t reach = band.narrow(row, rows).value();
    const int64_t last_column = std::min(reach + rows, goal.column);
    // Tracing costs four times a plain sweep, and a lower piece has a narrower band.
    const int64_t most_rows =
        std::min(2 * sweeper.strip_rows(reach - row.first), 32 * sweeper.lanes());
    if ((!bridge || goal.row <= bridge->start.row) && rows <= most_rows &&
        can_trace(rows, last_column - row.first))
        return walker.walk({top, 0}, sweeper.sweep_and_trace(row, rows, last_column, nullptr));
    Checkpoints saved(memory / 2);
    descend(std::move(row), band, goal, nullptr, &saved, nullptr, false);
    trace_between(saved, memory);
}

}  // namespace nwsw
