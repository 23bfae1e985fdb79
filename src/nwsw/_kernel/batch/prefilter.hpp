// Prefilters, which prove that no alignment of a pair reaches the minimum identity, so that the
// pair need not be aligned.
//
// Longest common subsequence (LCS). The identities of an alignment form a common subsequence
// of the two sequences, so the LCS length bounds the numerator of the identity. The denominator is
// either a sequence length, or an alignment length, which is at least the length of each sequence
// whose end gaps are penalized.
//
// Edit distance. Let the shorter sequence have m residues. An alignment that covers x of them at
// identity i has at most x (1 - i) / i edits. So the whole shorter sequence occurs in the longer
// one with at most that many edits plus m - x. Every alignment with the minimum coverage includes
// the middle of the shorter sequence, so that middle occurs in the longer one with at most m (1 -
// i) / i edits.
//
// Both prefilters count missing data (such as N) as identical, which can only raise an identity.
#pragma once

#include "batch/plan.hpp"

namespace nwsw {

// Returns the tasks for `route` (the algorithm), which is `edit_prefilter` or `lcs_prefilter`.
std::vector<Task> prefilter_tasks(const Workload& workload, Route route,
                                  const std::vector<uint32_t>& pairs);

// Runs one prefilter task, and returns its pairs that cannot reach the minimum identity.
std::vector<uint32_t> ruled_out_pairs(const Workload& workload, const Task& task, Worker& worker);

}  // namespace nwsw
