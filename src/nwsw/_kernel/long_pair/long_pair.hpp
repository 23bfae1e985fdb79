// One pair of any length, in bounded memory.
#pragma once

#include <vector>

#include "scheme.hpp"
#include "walker.hpp"
#include "worker.hpp"

namespace nwsw {

// The best alignment, then up to `hits - 1` more local ones. With `hits` = 0, the score alone.
std::vector<Result> align_single(const Scheme& scheme, Text query, Text target, int64_t hits,
                                 Worker& worker);

}  // namespace nwsw
