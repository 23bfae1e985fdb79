// Aligns one pair of sequences of any length exactly, in bounded memory.
//
// `down` is the sequence along the rows of the dynamic programming (DP) matrix, and `across` the
// one along its columns. To sweep is to fill the matrix row by row.
//
// 1. A heuristic pass finds the score of some real alignment, as a lower bound. It follows a chain
//    of shared k-mers, or else a beam (a band around each row's best cell).
// 2. One sweep over the cells that could reach that score finds the best end cell, and saves rows
//    as checkpoints. It skips the exact matches that every optimal alignment is proved to follow.
// 3. The path is traced back from checkpoint to checkpoint.
#pragma once

#include <optional>

#include "long_pair/checkpointed_traceback.hpp"

namespace nwsw {

class LongPairAligner {
  public:
    LongPairAligner(const Costs& costs, SequenceView down, SequenceView across, Worker& worker);

    // Returns the score of an alignment along the chain of shared k-mers, or minus infinity if
    // there is no usable chain. It is quick, and is computed only once.
    Score chain_lower_bound();

    // Returns the best alignment, followed by suboptimal local ones, up to `max_hits` in all. A
    // `max_hits` of 0 asks for the best score without a traceback. If the best score is below
    // `lower_bound`, the only result is `pruned_result()`, a placeholder that scores minus
    // infinity.
    std::vector<AlignmentResult> align(int64_t max_hits, Score lower_bound);

    // Returns whether the chain covers over 1/16 of `across`, which is not expected by chance.
    bool has_long_chain() const { return 16 * chained_length_ > last_cell_.column; }
    // Returns the cell in which the best alignment ends. Call `align` first.
    Cell end() const { return end_.cell; }

    // Forbids aligning the two residues of each cell, given as (query, target) positions.
    void forbid(std::vector<Cell> cells);

    ProgressEstimator progress;
    // If the target is a circular sequence written out repeatedly, the length of one turn; else 0.
    int64_t circle_length = 0;

  private:
    ScoredCell find_end(Score lower_bound, Checkpoints* checkpoints);
    Score widen_beams(Score lower_bound);

    const Costs& costs_;
    const SequenceView down_, across_;
    const Cell last_cell_;  // the bottom right cell of the matrix
    Worker& worker_;
    CheckpointedTraceback checkpointed_;
    std::optional<SharedKmers> kmers_;
    bool may_seek_chain_ = true;
    KnownAlignment chain_alignment_;
    int64_t chained_length_ = 0;  // the total length of the chain's matches
    ScoredCell end_{};
};

}  // namespace nwsw
