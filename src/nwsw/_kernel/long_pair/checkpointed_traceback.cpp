// The forward sweep (filling the dynamic programming matrix row by row within a band), and the
// recursive traceback between the rows that the sweep saves as checkpoints.
// checkpointed_traceback.hpp explains the method.
//
// A section is the rows between two checkpoints. A strip is the rows that one call of the SIMD
// kernel fills, and `lanes` is the number of scores in one SIMD vector. Trace bits record the move
// into each cell. A skipped region is part of an exact match whose cells are not computed. `down`
// is the sequence along the rows, and `across` the one along the columns.
#include "long_pair/checkpointed_traceback.hpp"

#include <algorithm>

namespace nwsw {
namespace {

// Returns the bytes set aside for trace bits: a quarter of the memory, and at most 16 MiB.
int64_t trace_memory_of(int64_t memory) { return std::min<int64_t>(memory / 4, 16 << 20); }

}  // namespace

CheckpointedTraceback::CheckpointedTraceback(const Costs& costs, SequenceView down,
                                             SequenceView across, Worker& worker)
    : sweeper(costs, down, across, worker),
      traceback(costs),
      row_memory(worker.memory - trace_memory_of(worker.memory)),
      costs_(costs),
      down_(down),
      across_(across),
      last_cell_{down.size, across.size},
      trace_memory_(trace_memory_of(worker.memory)) {}

// Returns whether one strip can hold these rows and their trace bits. A strip of a single vector is
// always allowed, because it cannot be split.
bool CheckpointedTraceback::can_trace(int64_t rows, int64_t columns) const {
    return rows <= sweeper.lanes() ||
           (rows <= sweeper.max_strip_rows() && rows * columns <= trace_memory_);
}

ScoredCell CheckpointedTraceback::trace_in_one_pass() {
    DpRow row = RowSweeper::origin();
    ScoredCell end = initial_end();
    const StripTrace trace = sweeper.sweep_and_trace(row, last_cell_.row, last_cell_.column, &end);
    traceback.begin(down_, across_, end);
    traceback.walk({0, 0}, trace);
    return end;
}

ScoredCell CheckpointedTraceback::best_end(BandPolicy& policy, bool is_heuristic,
                                           Checkpoints* checkpoints, ProgressEstimator& progress) {
    ScoredCell end = initial_end();
    sweep_down(RowSweeper::origin(), policy, last_cell_, &end, checkpoints, &progress,
               is_heuristic);
    return end;
}

// Returns the first skipped region that ends below this row, or null.
const MatchRegion* CheckpointedTraceback::next_skipped_region(int64_t row) const {
    const auto skipped_region =
        std::partition_point(skipped_regions.begin(), skipped_regions.end(),
                             [&](const MatchRegion& region) { return region.end_row() <= row; });
    return skipped_region == skipped_regions.end() ? nullptr : &*skipped_region;
}

// Moves `row` from the region's first row to its last, where it has a single cell. Returns false if
// the region starts outside the band.
bool CheckpointedTraceback::skip_region(DpRow& row, const MatchRegion& region,
                                        BandPolicy& policy) const {
    if (region.start.column > row.last()) return false;
    policy.pass_skipped_region(row.value(region.start.column));
    const Score value =
        row.value(region.start.column) + region.length * sweeper.score_limits().max_substitution;
    row.number = region.end_row();
    row.first = region.start.column + region.length;
    row.cells.assign(1, {value, value - costs_.opening});
    return true;
}

// Sweeps from `row` down towards the row of `goal`. The forward sweep passes `best`, which receives
// the best end cell and its score. The traceback passes null, because it only needs checkpoints. In
// that case the rows below the final checkpoint are left for `trace_up_to` to fill.
void CheckpointedTraceback::sweep_down(DpRow row, BandPolicy& policy, Cell goal, ScoredCell* best,
                                       Checkpoints* checkpoints, ProgressEstimator* progress,
                                       bool is_heuristic) {
    // During the traceback a section must split into at least two, or the recursion would not end.
    const int64_t max_rows =
        best ? goal.row : std::max((goal.row - row.number + 1) / 2, sweeper.lanes());
    int64_t width = 0;
    do {
        // The path runs to the next skipped region, if that comes before the goal.
        const MatchRegion* const region = next_skipped_region(row.number);
        const bool runs_to_region = region && region->start.row < goal.row;
        const Cell stop = runs_to_region ? region->start : goal;
        const auto rows_for = [&](int64_t width) {
            return std::min({sweeper.strip_rows(width), max_rows, stop.row - row.number});
        };
        int64_t rows = rows_for(width);
        const auto right_edge = policy.narrow(row, rows);
        if (!right_edge || row.first > stop.column) return;
        if (checkpoints) checkpoints->save_if_due(row);
        width = *right_edge - row.first;
        // `rows` was chosen for the previous width, which is 0 at first. The forward sweep must
        // keep that number, because its right edge may be valid for only that many rows. The
        // traceback's right edge is valid for any number of rows, so the traceback chooses again.
        if (!best) rows = rows_for(width);
        if (!best && row.number + rows == goal.row) return;

        const bool widen_to_stop = is_heuristic && row.number + rows == stop.row;
        sweeper.sweep(row, rows,
                      widen_to_stop ? stop.column : std::min(*right_edge + rows, stop.column),
                      best);
        if (best) policy.raise_lower_bound(best->score);
        if (progress)
            progress->record_sweep(
                rows, width,
                is_heuristic ? ProgressEstimator::unknown_rows_left : goal.row - row.number);
        if (runs_to_region && row.number == stop.row && !skip_region(row, *region, policy)) return;
    } while (row.number < goal.row);
}

void CheckpointedTraceback::trace_between(Checkpoints& checkpoints, int64_t memory) {
    while (!checkpoints.empty() && !traceback.reached_start()) {
        const PackedRow row = checkpoints.take_last();
        if (row.number() < traceback.cell().row)
            trace_up_to(row.unpacked(traceback.cell().column),
                        memory - checkpoints.bytes() - row.bytes());
    }
}

void CheckpointedTraceback::trace_up_to(DpRow row, int64_t memory) {
    // Within a skipped region, every move of the path is diagonal.
    const MatchRegion* const last_region = next_skipped_region(traceback.cell().row - 1);
    if (last_region && last_region->start.row < traceback.cell().row)
        traceback.walk(last_region->start, [](Cell) { return pair_wins; });

    const Cell goal = traceback.cell();
    const int64_t top_row = row.number, rows = goal.row - top_row;
    const MatchRegion* const skipped_region = next_skipped_region(top_row);
    ExactBand band(costs_, sweeper.score_limits(), traceback.goal(), /*allow_free_ends=*/false);
    const int64_t right_edge = band.narrow(row, rows).value();
    const int64_t last_column = std::min(right_edge + rows, goal.column);
    // A sweep with trace bits takes four times as long as a plain one, and a shorter section has a
    // narrower band. So a tall section is split even if its trace bits would fit.
    constexpr int64_t max_vectors_per_column = 32;
    const int64_t max_traced_rows = std::min(2 * sweeper.strip_rows(right_edge - row.first),
                                             max_vectors_per_column * sweeper.lanes());
    if ((!skipped_region || goal.row <= skipped_region->start.row) && rows <= max_traced_rows &&
        can_trace(rows, last_column - row.first))
        return traceback.walk({top_row, 0},
                              sweeper.sweep_and_trace(row, rows, last_column, /*best=*/nullptr));
    Checkpoints checkpoints(memory / 2);
    sweep_down(std::move(row), band, goal, /*best=*/nullptr, &checkpoints, /*progress=*/nullptr,
               /*is_heuristic=*/false);
    trace_between(checkpoints, memory);
}

}  // namespace nwsw
