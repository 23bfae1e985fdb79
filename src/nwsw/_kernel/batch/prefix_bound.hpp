// Rules out the targets that cannot reach a query's lower bound, by scoring only a prefix of the
// query against a prefix of each target: the top left corner of the DP matrix.
//
// Proof. Let the "maximum" of a query residue be its highest substitution score, or 0 if that is
// negative. No gap has a negative penalty. Cut the query after p residues, and the target so that
// at most n residues follow the cut. Take any alignment, local or not, and its aligned residue
// pairs in order.
//
// 1. The pairs that lie before both cuts come first. With the gaps between them they are a local
//    alignment of the two prefixes, so they score at most the best such alignment, C.
// 2. Look at the first of the other pairs. If it lies after the query's cut, all the rest do too,
//    and they score at most the sum of the maxima of the query's residues after p.
// 3. Otherwise it lies after the target's cut, and so do all the rest. They are then at most n
//    pairs, each with a different query residue, and score at most the sum of the n highest maxima.
// 4. All other gaps, including one that spans a cut, can only lower the score.
//
// So the alignment scores at most C + R, where R is the larger of the sums in 2 and 3. If that is
// below the lower bound, the pair is ruled out. A pair that could tie with the bound never is.
#pragma once

#include "batch/plan.hpp"

namespace nwsw {

// Returns whether the proof holds for this scoring, and the job has lower bounds to apply.
bool prefix_bound_applies(const Workload& workload);

// Returns the fewest targets that a query must have, since each SIMD lane takes one of them.
size_t min_targets_for_prefix_bound(const Workload& workload);

// Groups into tasks those of `pairs` that share their query with enough others, and have a lower
// bound above 0. `lower_bounds` has an entry for each of `workload.pairs`.
std::vector<Task> prefix_bound_tasks(const Workload& workload, const std::vector<uint32_t>& pairs,
                                     const std::vector<Score>& lower_bounds, int threads);

// Returns those of the task's pairs that are proved to score below `task.lower_bound`.
std::vector<uint32_t> ruled_out_by_prefixes(const Workload& workload, const Task& task,
                                            Worker& worker);

}  // namespace nwsw
