// Sweeps down one pair's table along a course, and traces back through the rows that it saved.
//
// The path is traced from one saved row to the one before. Each piece has a known end and score,
// so its band is far narrower; one that is still too large saves rows of its own. Unlike
// Hirschberg's split, this reads the same trace bits as a full table, so ties fall alike.
#pragma once

#include "long_pair/checkpoints.hpp"
#include "long_pair/row_sweeper.hpp"
#include "traceback.hpp"

namespace nwsw {

class CheckpointedTraceback {
  public:
    CheckpointedTraceback(const Costs& costs, SequenceView down, SequenceView across,
                          Worker& worker);

    // The best end on the course. `progress` is told of the work.
    ScoredCell best_end(BandPolicy& policy, bool is_heuristic, Checkpoints* saved,
                        ProgressEstimator& progress);

    bool fits_one_pass() const { return can_trace(corner_.row, corner_.column); }
    ScoredCell trace_in_one_pass();

    // After `traceback.begin`: walks up to the start, or to the first of these rows.
    void trace_between(Checkpoints& saved, int64_t memory);
    void trace_up_to(DpRow row, int64_t memory);

    ScoredCell initial_end() const { return {costs_.local ? 0 : minus_infinity, {0, 0}}; }

    RowSweeper sweeper;
    Traceback traceback;
    std::vector<MatchRegion>
        skipped_regions;  // are crossed without a sweep, and nothing beside them is kept
    const int64_t row_memory;

  private:
    bool can_trace(int64_t rows, int64_t columns) const;
    const MatchRegion* next_skipped_region(int64_t row) const;
    bool skip_region(DpRow& row, const MatchRegion& skipped_region, int64_t last_row) const;
    void sweep_down(DpRow row, BandPolicy& policy, Cell goal, ScoredCell* best, Checkpoints* saved,
                    ProgressEstimator* progress, bool is_heuristic);

    const Costs& costs_;
    const SequenceView down_, across_;
    const Cell corner_;
    const int64_t trace_memory_;
};

}  // namespace nwsw
