// Finds where the best alignment of a long pair ends, and traces it back in bounded memory.
//
// `down` is the sequence along the rows of the dynamic programming (DP) matrix, and `across` the
// one along its columns. To sweep is to fill the matrix row by row. A forward sweep saves some rows
// as checkpoints. The path is then traced one section (the rows between two checkpoints) at a time,
// last section first. A section has a known end cell and score, so its band is far narrower than
// the forward sweep's. Trace bits record the move into each cell. A section whose trace bits still
// do not fit in memory saves checkpoints of its own.
//
// Unlike Hirschberg's algorithm, this reads the same trace bits as a full matrix would hold, so
// ties are broken in the same way.
#pragma once

#include "long_pair/checkpoints.hpp"
#include "long_pair/row_sweeper.hpp"
#include "traceback.hpp"

namespace nwsw {

class CheckpointedTraceback {
  public:
    CheckpointedTraceback(const Costs& costs, SequenceView down, SequenceView across,
                          Worker& worker);

    // Sweeps the band that `policy` chooses, and returns the best end cell in it. Saves rows in
    // `checkpoints` unless that is null. A heuristic pass widens its last rows to the last column,
    // so that a global alignment can end.
    ScoredCell best_end(BandPolicy& policy, bool is_heuristic, Checkpoints* checkpoints,
                        ProgressEstimator& progress);

    // A matrix that is small enough is swept once with all its trace bits, without checkpoints.
    bool fits_one_pass() const { return can_trace(last_cell_.row, last_cell_.column); }
    ScoredCell trace_in_one_pass();

    // These two functions continue the traceback after `traceback.begin`, and stop early if the
    // alignment starts. `trace_between` goes back to the first checkpoint, and `trace_up_to` goes
    // back to `row`. `memory` is the bytes that saved rows may take.
    void trace_between(Checkpoints& checkpoints, int64_t memory);
    void trace_up_to(DpRow row, int64_t memory);

    // Returns the end that any alignment must beat.
    ScoredCell initial_end() const { return {costs_.local ? 0 : minus_infinity, {0, 0}}; }

    RowSweeper sweeper;
    Traceback traceback;
    // Exact matches that the path is known or assumed to follow, in row order. The cells in their
    // rows are not computed: only the score on the match's diagonal is carried down. The path
    // pairs the residues just before and after each region.
    std::vector<MatchRegion> skipped_regions;
    const int64_t row_memory;  // the bytes available for saved rows

  private:
    bool can_trace(int64_t rows, int64_t columns) const;
    const MatchRegion* next_skipped_region(int64_t row) const;
    bool skip_region(DpRow& row, const MatchRegion& region, BandPolicy& policy) const;
    void sweep_down(DpRow row, BandPolicy& policy, Cell goal, ScoredCell* best,
                    Checkpoints* checkpoints, ProgressEstimator* progress, bool is_heuristic);

    const Costs& costs_;
    const SequenceView down_, across_;
    const Cell last_cell_;  // the bottom right cell of the matrix
    const int64_t trace_memory_;
};

}  // namespace nwsw
