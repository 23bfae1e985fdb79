// Aligns the pairs whose short sequence occurs in the long one within k edits, without filling the
// DP matrices of the other pairs. It applies where every edit has the same penalty, `edit_cost`.
//
// Every pair within k edits gets its exact score, so each other pair scores at most -(k + 1) times
// that penalty. Such a pair is dropped if it needs a higher score to be reported. The score that it
// needs is the user's minimum score, or the score of a competing pair, as when a read contains one
// of many barcodes.
#pragma once

#include <optional>

#include "batch/plan.hpp"
#include "traceback.hpp"

namespace nwsw {

class BoundedEditSearch {
  public:
    explicit BoundedEditSearch(const Workload& workload);

    bool accepts(uint32_t pair) const;

    // Moves the accepted pairs into tasks, and leaves the rest in `pairs`. A task has one list of
    // patterns (short sequences), and lists the pairs of all those patterns with its first long
    // sequence, then with its second, and so on.
    std::vector<Task> tasks(std::vector<uint32_t>& pairs) const;

    // Returns a result for each pair of the task, or nullopt if it needs more than k edits.
    std::vector<std::optional<AlignmentResult>> align(const Task& task, Worker& worker) const;

    // Returns the highest score that a pair with more than k edits can have.
    Score upper_bound_of_rest() const { return -(max_edits_ + 1) * workload_.scheme.edit_cost; }

  private:
    int64_t edits_allowed(uint32_t pair) const;
    bool can_index_pattern(SequenceView pattern, int64_t max_edits) const;

    const Workload& workload_;
    int64_t max_edits_ = -1;  // k; negative if the search does not apply
};

}  // namespace nwsw
