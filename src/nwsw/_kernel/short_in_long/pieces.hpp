// Aligns one short sequence within a long one for pairs whose optimal alignment cannot be located
// by exact k-mer matches. The long sequence is cut into overlapping pieces, which are scored with
// one piece per SIMD lane.
//
// An alignment that reaches a lower bound on the score can afford only so many gap positions, so it
// spans at most some width of the long sequence. If the pieces overlap by that width, every such
// alignment lies wholly in one piece. A piece's score is at least that of each alignment in it. So
// only the pieces whose score reaches the best so far are aligned, and those pieces contain every
// optimal alignment.
#pragma once

#include <optional>

#include "short_in_long/window_alignment.hpp"

namespace nwsw {

// Returns the best alignment, `pruned_result()` if its score is below `lower_bound`, or nullopt if
// the method does not apply or would give too few pieces. Adds `work` to the job's progress as it
// goes.
std::optional<AlignmentResult> align_in_pieces(const Workload& workload, const SequencePair& pair,
                                               Score lower_bound, int64_t work, Worker& worker);

}  // namespace nwsw
