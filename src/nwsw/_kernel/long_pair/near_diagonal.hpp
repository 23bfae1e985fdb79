// Where a long query lies in a longer target whose ends are free, such as a circle written twice.
//
// Cut the query into words. Against a match of every letter, an alignment that reaches a floor has
// only so much to spare. Each word that it spoils costs some of that, and so does each step away
// from a diagonal. A word that occurs nowhere is always spoiled. Take the words that occur just
// once in the target, or in one lap of it. If more of them lie near one diagonal than can be
// spoiled, then every such alignment pairs one of them, and so keeps within a known distance of
// that diagonal, or of its copy in another lap.
#pragma once

#include <optional>

#include "batch/plan.hpp"
#include "traceback.hpp"

namespace nwsw {

// Nothing, if the words prove too little. `work` is counted as done if they prove enough.
std::optional<AlignmentResult> align_near_diagonal(const Workload& workload,
                                                   const SequencePair& pair, int64_t circle_length,
                                                   Score lower_bound, int64_t work, Worker& worker);

}  // namespace nwsw
