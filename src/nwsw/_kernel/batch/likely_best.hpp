// Guesses which targets will score best against each query, by the k-mers that they share.
//
// If only a query's best few targets are reported, aligning the likely ones first gives a lower
// bound that rules others out (prefix_bound.hpp). A wrong guess costs time, but changes no result.
#pragma once

#include "batch/plan.hpp"

namespace nwsw {

// Returns `top_k` of `pairs` for each query that has many targets, and that shares k-mers with at
// least `top_k` of them. Pairs are indices into `workload.pairs`.
std::vector<uint32_t> likely_best_pairs(const Workload& workload,
                                        const std::vector<uint32_t>& pairs);

}  // namespace nwsw
