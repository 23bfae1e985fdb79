#include "long_pair/checkpointed_traceback.hpp"

#include <algorithm>

namespace nwsw {
namespace {

int64_t for_traces(int64_t memory) { return std::min<int64_t>(memory / 4, 16 << 20); }

}  // namespace

CheckpointedTraceback::CheckpointedTraceback(const Costs& costs, SequenceView down,
                                             SequenceView across, Worker& worker)
    : sweeper(costs, down, across, worker),
      traceback(costs),
      row_memory(worker.memory - for_traces(worker.memory)),
      costs_(costs),
      down_(down),
      across_(across),
      corner_{down.size, across.size},
      trace_memory_(for_traces(worker.memory)) {}

bool CheckpointedTraceback::can_trace(int64_t rows, int64_t columns) const {
    return rows <= sweeper.lanes() ||
           (rows <= sweeper.max_strip_rows() && rows * columns <= trace_memory_);
}

ScoredCell CheckpointedTraceback::trace_in_one_pass() {
    DpRow row = RowSweeper::origin();
    ScoredCell end = initial_end();
    const StripTrace trace = sweeper.sweep_and_trace(row, corner_.row, corner_.column, &end);
    traceback.begin(down_, across_, end);
    traceback.walk({0, 0}, trace);
    return end;
}

ScoredCell CheckpointedTraceback::best_end(BandPolicy& policy, bool is_heuristic,
                                           Checkpoints* saved, ProgressEstimator& progress) {
    ScoredCell end = initial_end();
    sweep_down(RowSweeper::origin(), policy, corner_, &end, saved, &progress, is_heuristic);
    return end;
}

// The first that ends below this row.
const MatchRegion* CheckpointedTraceback::next_skipped_region(int64_t row) const {
    const auto skipped_region =
        std::partition_point(skipped_regions.begin(), skipped_regions.end(),
                             [&](const MatchRegion& one) { return one.end_row() <= row; });
    return skipped_region == skipped_regions.end() ? nullptr : &*skipped_region;
}

bool CheckpointedTraceback::skip_region(DpRow& row, const MatchRegion& skipped_region,
                                        int64_t last_row) const {
    const int64_t column = row.number + skipped_region.diagonal(), rows = last_row - row.number;
    if (column < row.first || column > row.last()) return false;
    const Score value = row.value(column) + rows * sweeper.score_limits().pair;
    row = {last_row, column + rows, {{value, value - costs_.opening}}};
    return true;
}

// Sweeps from `row` down to the goal: to find the best end, or only to save rows.
void CheckpointedTraceback::sweep_down(DpRow row, BandPolicy& policy, Cell goal, ScoredCell* best,
                                       Checkpoints* saved, ProgressEstimator* progress,
                                       bool is_heuristic) {
    // When tracing, a piece must split into at least two.
    const int64_t most =
        best ? goal.row : std::max((goal.row - row.number + 1) / 2, sweeper.lanes());
    int64_t width = 0;
    do {
        const int64_t left = goal.row - row.number;
        int64_t rows = std::min({sweeper.strip_rows(width), most, left});
        const auto reach = policy.narrow(row, rows);
        if (!reach) return;
        if (saved) saved->offer(row);
        width = *reach - row.first;
        // The first strip's height was a guess, and only a bound without words holds for any.
        if (!best) rows = std::min({sweeper.strip_rows(width), most, left});

        const MatchRegion* const skipped_region = next_skipped_region(row.number);
        const bool in_skipped_region = skipped_region && skipped_region->start.row <= row.number;
        if (in_skipped_region) rows = std::min(skipped_region->end_row() - row.number, left);
        if (skipped_region && !in_skipped_region)
            rows = std::min(skipped_region->start.row - row.number, rows);
        if (!best && rows == left) return;
        if (in_skipped_region) {
            if (!skip_region(row, *skipped_region, row.number + rows)) return;
            continue;
        }

        const bool to_corner = is_heuristic && rows == left;
        sweeper.sweep(row, rows, to_corner ? goal.column : std::min(*reach + rows, goal.column),
                      best);
        if (best) policy.raise_lower_bound(best->score);
        if (progress)
            progress->record_sweep(rows, width, is_heuristic ? -1 : goal.row - row.number);
    } while (row.number < goal.row);
}

void CheckpointedTraceback::trace_between(Checkpoints& saved, int64_t memory) {
    while (!saved.empty() && !traceback.reached_start()) {
        DpRow row = saved.take_last();
        if (row.number < traceback.goal().cell.row)
            trace_up_to(std::move(row), memory - saved.bytes());
    }
}

void CheckpointedTraceback::trace_up_to(DpRow row, int64_t memory) {
    const Cell goal = traceback.goal().cell;
    const int64_t top = row.number, rows = goal.row - top;
    const MatchRegion* const skipped_region = next_skipped_region(top);
    if (skipped_region && skipped_region->start.row <= top && goal.row <= skipped_region->end_row())
        return traceback.walk({top, 0}, [](Cell) { return pair_wins; });

    ExactBand band(costs_, sweeper.score_limits(), traceback.goal(), false);
    const int64_t reach = band.narrow(row, rows).value();
    const int64_t last_column = std::min(reach + rows, goal.column);
    // Tracing costs four times a plain sweep, and a lower piece has a narrower band.
    const int64_t most_rows =
        std::min(2 * sweeper.strip_rows(reach - row.first), 32 * sweeper.lanes());
    if ((!skipped_region || goal.row <= skipped_region->start.row) && rows <= most_rows &&
        can_trace(rows, last_column - row.first))
        return traceback.walk({top, 0}, sweeper.sweep_and_trace(row, rows, last_column, nullptr));
    Checkpoints saved(memory / 2);
    sweep_down(std::move(row), band, goal, nullptr, &saved, nullptr, false);
    trace_between(saved, memory);
}

}  // namespace nwsw
