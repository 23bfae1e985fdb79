// Which cells of a row are worth going on from.
//
// A cell is useful if its value, plus the most that the rest of the way could add, reaches a score
// that some alignment is known to have. Every cell of every optimal path is useful and keeps its
// exact value. The others can only come out too low, so they win no tie that they should lose.
//
// The most is that of a match in every pair that is left, or less where an `UpperBound` proves it.
#pragma once

#include "long_pair/band_policy.hpp"
#include "long_pair/upper_bound.hpp"

namespace nwsw {

class ExactBand : public BandPolicy {
  public:
    // For paths that reach `goal.score` at `goal.cell`, or wherever else they may end if `any_end`.
    ExactBand(const Costs& costs, ScoreLimits score_limits, ScoredCell goal, bool any_end,
              const UpperBound* upper_bound = nullptr);

    std::optional<int64_t> narrow(DpRow& row, int64_t rows) const override;
    void raise_lower_bound(Score score) override;

  private:
    bool could_reach_goal(Score value, Cell cell) const;
    bool is_useful(Score value, Cell cell, int64_t kmers_from_row) const;
    bool may_start_below(int64_t row) const;

    const Costs& costs_;
    ScoreLimits score_limits_;
    Score skipped_row_, skipped_column_;  // what the goal's being off the diagonal costs, at least
    ScoredCell goal_;
    const UpperBound* upper_bound_;
};

}  // namespace nwsw
