// Aligns a group of pairs with one pair per SIMD lane (inter-sequence SIMD), and traces each
// alignment back unless only scores are needed.
#pragma once

#include <optional>

#include "batch/plan.hpp"
#include "traceback.hpp"
#include "worker.hpp"

namespace nwsw {

// `pairs` holds indices into `workload.pairs`, and is all or part of `task.pairs`. Returns a result
// for each pair, or nullopt where the task's kernel cannot prove one: the score overflowed 8 bits,
// or the optimal alignment may lie outside the band of diagonals that was computed.
std::vector<std::optional<AlignmentResult>> align_in_lanes(const Workload& workload,
                                                           const Task& task,
                                                           const std::vector<uint32_t>& pairs,
                                                           Worker& worker);

}  // namespace nwsw
