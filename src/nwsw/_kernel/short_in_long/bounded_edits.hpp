// Settles the pairs that lie within a few edits, under unit costs, without sweeping the others.
//
// Every pair within k edits gets its exact score, so each of the rest scores at most -(k + 1)
// edits. That rules it out if its floor is higher. The floor may be the user's limit, or the score
// of a rival that was found, as when a read holds one barcode of many.
#pragma once

#include <optional>

#include "batch/plan.hpp"
#include "traceback.hpp"

namespace nwsw {

class BoundedEditSearch {
  public:
    explicit BoundedEditSearch(const Workload& workload);

    bool accepts(uint32_t pair) const;

    // Each task has some patterns, and their pairs with one long sequence after another. `pairs`
    // keeps those that are in no task.
    std::vector<Task> tasks(std::vector<uint32_t>& pairs) const;

    // Nothing for a pair that is further than k edits.
    std::vector<std::optional<AlignmentResult>> align(const Task& task, Worker& worker) const;

    Score upper_bound_of_rest() const { return -(max_edits_ + 1) * workload_.scheme.edit_cost; }

  private:
    int64_t edits_allowed(uint32_t pair) const;
    bool suits(SequenceView pattern, int64_t max_edits) const;

    const Workload& workload_;
    int64_t max_edits_ = -1;
};

}  // namespace nwsw
