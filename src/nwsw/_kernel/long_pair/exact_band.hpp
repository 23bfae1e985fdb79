// A band of the dynamic programming matrix that is proved to hold every optimal alignment.
//
// The goal is a score that an alignment must reach to matter, usually one that some alignment is
// known to have. A cell is useful if its value, plus an upper bound on the rest of the path,
// reaches the goal. Cells that are not useful are trimmed from both ends of each row.
//
// Proof of exactness. Every cell of an optimal path is useful, so it is kept and gets its exact
// value. Trimming can only lower the values of other cells, so they win no tie that they would lose
// in the full matrix.
//
// The upper bound gives the highest substitution score to every pair of residues that is left. If
// an `UpperBound` is given, its tighter bound from shared k-mers is applied as well.
#pragma once

#include "long_pair/band_policy.hpp"
#include "long_pair/upper_bound.hpp"

namespace nwsw {

class ExactBand : public BandPolicy {
  public:
    // Keeps the paths that reach `goal.score` at `goal.cell`. With `allow_free_ends`, a path may
    // also end wherever local alignment or a free end gap allows.
    ExactBand(const Costs& costs, ScoreLimits score_limits, ScoredCell goal, bool allow_free_ends,
              const UpperBound* upper_bound = nullptr);

    std::optional<int64_t> narrow(DpRow& row, int64_t rows) const override;

  private:
    bool could_reach_goal(Score value, Cell cell) const;
    bool is_useful(Score value, Cell cell, int64_t kmers_from_row) const;
    bool may_start_below(int64_t row) const;

    const Costs& costs_;
    ScoreLimits score_limits_;
    // The minimum penalty for each row or column by which the goal lies off a cell's diagonal.
    Score extra_row_penalty_, extra_column_penalty_;
    ScoredCell goal_;
    const UpperBound* upper_bound_;
};

}  // namespace nwsw
