// The table of SIMD alignment kernels for one instruction set. CMakeLists.txt compiles this file
// once per set, with its name in NWSW_BUILD, and cpu_dispatch.cpp chooses among the copies at run
// time. Each copy is called a build, and exports only its table. A lane is one element of a SIMD
// vector.
#include "edit_lanes.hpp"
#include "global_lanes.hpp"
#include "local_lanes.hpp"
#include "score_lanes.hpp"
#include "strip.hpp"

#define NWSW_QUOTE(token) #token
#define NWSW_NAME(token) NWSW_QUOTE(token)

namespace nwsw::NWSW_BUILD {

extern const SimdBuild build;
const SimdBuild build = {
    NWSW_NAME(NWSW_BUILD),
    vector_bytes,
    // Scores without traceback of one sequence against many, in 8-bit lanes.
    byte_scores,
    // Local scores without traceback, one sequence pair per 16-bit lane.
    local_scores,
    // Local alignments, one sequence pair per 16-bit lane.
    local_lanes,
    // Global and semi-global alignments, one sequence pair per 8-bit lane.
    global_lanes,
    // Recomputes one rectangle of each matrix of `global_lanes`, for the traceback.
    global_tiles,
    // Fills consecutive rows of one pair's matrix, with 16-, 32- or 64-bit scores.
    {sweep_strip<int16_t>, sweep_strip<int32_t>, sweep_strip<int64_t>},
    // Edit distances of patterns within a text: up to 32 residues long, or of any length.
    {sweep_edits<uint32_t, /*OneWord=*/true>, sweep_edits<uint64_t, /*OneWord=*/false>}};

}  // namespace nwsw::NWSW_BUILD
