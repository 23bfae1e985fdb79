// Tells which long pairs are faster aligned singly than with one pair per SIMD lane.
//
// A lane computes the whole DP matrix, or a fixed band of it. The aligner for a single long pair
// computes several times fewer cells a second, but skips nearly all of them if the sequences are
// similar. A sample of k-mers estimates whether they are. Both ways give the same result.
#pragma once

#include "batch/plan.hpp"

namespace nwsw {

// Returns whether the pair is short enough for a lane, yet long enough to be faster aligned singly
// if its sequences are similar.
bool should_test_similarity(const Workload& workload, const SequencePair& pair);

// Returns whether enough of a sample of k-mers match near one diagonal.
bool is_faster_singly(const Workload& workload, const SequencePair& pair);

}  // namespace nwsw
