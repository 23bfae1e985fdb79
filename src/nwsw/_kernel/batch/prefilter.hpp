// Filters as proofs: a pair of which no alignment can be identical enough is not aligned.
//
// Common subsequence. An alignment's identities are a common subsequence of the two. With charged
// ends its length is at least the longer one's, and the other bases are known outright.
//
// Edit distance. An alignment that covers x of the shorter one's m letters, at identity i, has at
// most x (1 - i) / i edits. So all of that sequence lies in the other with at most that many and
// m - x more; and its middle, which every such alignment covers, with at most m (1 - i) / i.
//
// Both count missing data as identical, which can only raise an identity.
#pragma once

#include "batch/plan.hpp"

namespace nwsw {

// For the route `probe` or `subsequence`.
std::vector<Task> prefilter_tasks(const Workload& workload, Route route,
                                  const std::vector<uint32_t>& pairs);

std::vector<uint32_t> ruled_out_pairs(const Workload& workload, const Task& task, Worker& worker);

}  // namespace nwsw
