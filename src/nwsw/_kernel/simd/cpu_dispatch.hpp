// Which builds of the kernels this CPU can run.
#pragma once

#include <vector>

#include "kernels.hpp"

namespace nwsw {

// Fastest first. The last is always the generic build.
std::vector<const SimdBuild*> usable_builds();

}  // namespace nwsw
