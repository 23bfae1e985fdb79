// Run-time CPU detection. A SIMD build is the alignment kernels compiled for one instruction set
// (AVX-512, AVX2, NEON or generic); all builds give the same results.
#pragma once

#include <vector>

#include "kernels.hpp"

namespace nwsw {

// Returns the builds that this CPU can run, fastest first. The last is always the generic build.
std::vector<const SimdBuild*> usable_builds();

}  // namespace nwsw
