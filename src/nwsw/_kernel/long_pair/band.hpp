// Which cells of a row are worth going on from.
//
// A cell is useful if its value, plus the most that the rest of the way could add, reaches a score
// that some alignment is known to have. Every cell of every optimal path is useful and keeps its
// exact value. The others can only come out too low, so they win no tie that they should lose.
//
// The most is that of a match in every pair that is left, or less where an `Outlook` proves it.
#pragma once

#include "long_pair/course.hpp"
#include "long_pair/outlook.hpp"

namespace nwsw {

class Band : public Course {
  public:
    // For paths that reach `goal.score` at `goal.cell`, or wherever else they may end if `any_end`.
    Band(const Costs& costs, BestCase best_case, End goal, bool any_end,
         const Outlook* outlook = nullptr);

    std::optional<int64_t> narrow(Row& row, int64_t rows) const override;
    void demand(Score score) override;

  private:
    bool could_match(Score value, Cell cell) const;
    bool is_useful(Score value, Cell cell, int64_t words_from) const;
    bool may_start_below(int64_t row) const;

    const Costs& costs_;
    BestCase best_case_;
    Score skipped_row_, skipped_column_;  // what the goal's being off the diagonal costs, at least
    End goal_;
    const Outlook* outlook_;
};

}  // namespace nwsw
