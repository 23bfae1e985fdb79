// Aligns a long query within a longer target, such as a circular sequence written out twice, by
// proving that only a window of the target can hold the best alignment. It applies to local
// alignment, and to global alignment in which only the target's ends are free.
//
// Proof. Cut the query into non-overlapping k-mers. An alignment breaks a k-mer if it has a
// mismatch or an indel in it, or leaves it out.
//
// 1. An alignment that reaches the lower bound can lose only a fixed budget, compared with a
//    perfect match of the whole query.
// 2. Each broken k-mer costs a minimum part of that budget, which limits their number. A k-mer that
//    is absent from the target is always broken.
// 3. Take the k-mers that occur exactly once in the target (or in one turn of the circle). If more
//    of them lie near one diagonal than can be broken, the alignment matches one of them.
// 4. Each step off a diagonal also costs a minimum part of the budget. So the whole alignment stays
//    within a known distance of that diagonal, or of its copy in another turn.
#pragma once

#include <optional>

#include "batch/plan.hpp"
#include "traceback.hpp"

namespace nwsw {

// Returns the best alignment, or nothing if no window can be proved to hold it. The caller must
// then align the whole pair.
// Success adds `work` to the job's progress. `circle_length` is 0 if the target is not circular.
std::optional<AlignmentResult> align_near_diagonal(const Workload& workload,
                                                   const SequencePair& pair, int64_t circle_length,
                                                   Score lower_bound, int64_t work, Worker& worker);

}  // namespace nwsw
