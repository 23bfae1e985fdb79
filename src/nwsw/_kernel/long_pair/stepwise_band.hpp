// The band of the dynamic programming matrix that holds every optimal alignment, given some exact
// matches that all of them follow (the "certain matches" of upper_bound.hpp).
//
// The sweep, which fills the matrix row by row, skips those matches. From each match to the next,
// the band is an `ExactBand` whose goal is the start of that next match. So its width depends only
// on the differences between the two matches, and not on those in the rest of the sequences.
//
// Proof of exactness. An optimal alignment and the known alignment both pass through the two
// matches. Between them the optimal one gains at least as much as the known one, or it could be
// improved. The same holds before the first match and after the last.
#pragma once

#include <algorithm>

#include "long_pair/exact_band.hpp"

namespace nwsw {

class StepwiseBand : public BandPolicy {
  public:
    // `goal` is the score that the whole alignment must reach, and the matrix's bottom right cell.
    // `known` holds the certain matches, if there are any. `upper_bound` may be null.
    StepwiseBand(const Costs& costs, ScoreLimits score_limits, ScoredCell goal,
                 const KnownAlignment& known, const UpperBound* upper_bound)
        : costs_(costs),
          score_limits_(score_limits),
          goal_(goal),
          known_(known),
          upper_bound_(upper_bound) {}

    std::optional<int64_t> narrow(DpRow& row, int64_t rows) const override {
        const bool is_last_step = next_match_ == known_.matches.size();
        const ScoredCell goal =
            is_last_step ? ScoredCell{std::max(goal_.score, known_.score + surplus_), goal_.cell}
                         : ScoredCell{known_.matches[next_match_].value + surplus_,
                                      known_.matches[next_match_].region.start};
        return ExactBand(costs_, score_limits_, goal, /*allow_free_ends=*/is_last_step,
                         upper_bound_)
            .narrow(row, rows);
    }

    void raise_lower_bound(Score score) override { goal_.score = std::max(goal_.score, score); }

    void pass_skipped_region(Score value) override {
        surplus_ = value - known_.matches[next_match_++].value;
    }

  private:
    const Costs& costs_;
    const ScoreLimits score_limits_;
    ScoredCell goal_;
    const KnownAlignment& known_;
    const UpperBound* const upper_bound_;
    size_t next_match_ = 0;
    Score surplus_ = 0;  // by how much the sweep beat the known alignment up to the latest match
};

}  // namespace nwsw
