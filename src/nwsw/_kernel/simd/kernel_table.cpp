// The table of SIMD alignment kernels for one instruction set. CMakeLists.txt compiles this file
// once per set, with its name in NWSW_BUILD, and cpu_dispatch.cpp chooses among the copies at run
// time. The table is the only symbol that each copy exports.
#include "byte_scores.hpp"
#include "edit_lanes.hpp"
#include "global_lanes.hpp"
#include "local_lanes.hpp"
#include "strip.hpp"

#define NWSW_QUOTE(token) #token
#define NWSW_NAME(token) NWSW_QUOTE(token)

namespace nwsw::NWSW_BUILD {

extern const SimdBuild build;
const SimdBuild build = {NWSW_NAME(NWSW_BUILD),
                         vector_bytes,
                         byte_scores,
                         local_lanes,
                         global_lanes,
                         global_tile,
                         {sweep_strip<int16_t>, sweep_strip<int32_t>, sweep_strip<int64_t>},
                         {sweep_edits<uint32_t, true>, sweep_edits<uint64_t, false>}};

}  // namespace nwsw::NWSW_BUILD
