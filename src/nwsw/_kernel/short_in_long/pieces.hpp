// One short sequence in a long one, where words prove nothing: the long one is cut into pieces,
// and those fill the lanes.
//
// An alignment that reaches a floor can pay for only so many letters against gaps, so it spans at
// most some width. Pieces that overlap by that width hold every such alignment whole. A piece's
// score is at least that of each alignment in it, so only the pieces whose score reaches the best
// that has been found are aligned, and those hold all the ties.
#pragma once

#include <optional>

#include "short_in_long/window_alignment.hpp"

namespace nwsw {

// Nothing, if the long sequence gives too few pieces. `work` is counted as done on the way.
std::optional<AlignmentResult> align_in_pieces(const Workload& workload, const SequencePair& pair,
                                               Score lower_bound, int64_t work, Worker& worker);

}  // namespace nwsw
