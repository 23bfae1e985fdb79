// One pair of any length, in bounded memory.
//
// 1. A chain of shared words, or else a beam, finds the score of some real alignment.
// 2. One sweep over the cells that could match that score finds the best end, and saves rows.
// 3. The path is traced back through those rows.
#pragma once

#include <optional>

#include "long_pair/checkpointed_traceback.hpp"

namespace nwsw {

class LongPairAligner {
  public:
    LongPairAligner(const Costs& costs, SequenceView down, SequenceView across, Worker& worker);

    // A score that the pair reaches along its shared words, or minus infinity. It takes little
    // time.
    Score chain_lower_bound();

    // The best alignment, then up to `hits - 1` more local ones. With `hits` = 0, the score alone.
    // The result is `pruned_result()` if the best scores less than `lower_bound`.
    std::vector<AlignmentResult> align(int64_t hits, Score lower_bound);

    // Whether most of the way is known from the chain, which no unrelated pair has.
    bool has_long_chain() const { return 16 * chained_ > corner_.column; }
    Cell end() const { return end_.cell; }

    // These cells, by query and target, may not pair their letters.
    void forbid(std::vector<Cell> cells);

    ProgressEstimator progress;
    int64_t circle_length = 0;  // of a circle, of which the target is some laps

  private:
    ScoredCell find_end(Score lower_bound, Checkpoints* saved);
    Score widen_beams(Score lower_bound);

    const Costs& costs_;
    const SequenceView down_, across_;
    const Cell corner_;
    Worker& worker_;
    CheckpointedTraceback checkpointed_;
    std::optional<SharedKmers> kmers_;
    std::vector<MatchRegion> chain_;
    int64_t chained_ = 0;  // letters
    std::optional<Score> chain_lower_bound_;
    ScoredCell end_{};
};

}  // namespace nwsw
