// Runs one group of pairs on a lane kernel, and traces each of them.
#pragma once

#include <optional>

#include "batch/plan.hpp"
#include "traceback.hpp"
#include "worker.hpp"

namespace nwsw {

// A result for each of these pairs, or nothing where the route cannot vouch for it.
std::vector<std::optional<AlignmentResult>> align_in_lanes(const Workload& workload,
                                                           const Task& task,
                                                           const std::vector<uint32_t>& pairs,
                                                           Worker& worker);

}  // namespace nwsw
