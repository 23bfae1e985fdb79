#include "batch/lanes.hpp"

#include <algorithm>

namespace nwsw {
namespace {

constexpr int most_lanes = 64;

// Whether every path that leaves the band scores less than this, so that none is even tied.
bool band_holds(const Costs& costs, const LaneGroup& group, ScoredCell end) {
    const int64_t diagonal = end.cell.column - end.cell.row;
    const int64_t detour = 1 + std::min(group.highest_diagonal - std::max<int64_t>(diagonal, 0),
                                        std::min<int64_t>(diagonal, 0) - group.lowest_diagonal);
    const int64_t pairs = std::max<int64_t>(std::min(end.cell.row, end.cell.column) - detour, 0);
    const Score gaps = 2 * costs.opening + (std::abs(diagonal) + 2 * detour) * costs.down_gap[0];
    return end.score > pairs * costs.max_substitution - gaps;
}

// All the paths go through one tile at a time, from the last. It is filled again, now with its
// trace, as far as any of them stands in it.
void walk_through_tiles(const Costs& costs, const LaneGroup& group, const SimdBuild& build,
                        std::vector<Traceback>& tracebacks) {
    const int64_t lanes = build.vector_bytes;
    for (int64_t top = (group.rows - 1) / tile_rows * tile_rows; top >= 0;) {
        Cell last = {0, 0};
        for (const Traceback& traceback : tracebacks)
            if (traceback.is_beyond({top, 0}))
                last.column = std::max(last.column, traceback.cell().column);
        if (!last.column) {
            top -= tile_rows;
            continue;
        }
        const Cell corner = {top, (last.column - 1) / tile_columns * tile_columns};
        for (const Traceback& traceback : tracebacks)
            if (traceback.is_beyond(corner)) last.row = std::max(last.row, traceback.cell().row);
        build.global_tile(costs, group, corner, last, group.trace);
        for (size_t lane = 0; lane < tracebacks.size(); ++lane) {
            tracebacks[lane].walk(corner, [=, trace = group.trace + lane](Cell cell) {
                const Cell inside = {cell.row - corner.row, cell.column - corner.column};
                return trace[trace_index(tile_rows, inside) * lanes];
            });
        }
    }
}

}  // namespace

std::vector<std::optional<AlignmentResult>> align_in_lanes(const Workload& workload,
                                                           const Task& task,
                                                           const std::vector<uint32_t>& pairs,
                                                           Worker& worker) {
    const Scheme& scheme = workload.scheme;
    const Costs& costs = scheme.costs(task.transposed);
    SequenceView down[most_lanes], across[most_lanes];
    ScoredCell ends[most_lanes];

    LaneGroup group = task.shape;
    for (const uint32_t pair : pairs) {
        const SequencePair& texts = workload.pairs[pair];
        down[group.size] = task.transposed ? texts.target : texts.query;
        across[group.size++] = task.transposed ? texts.query : texts.target;
    }
    for (int64_t at = 0; group.shares_down && at < down[0].size; ++at)
        group.down_code_mask |= 1u << costs.code[down[0].bytes[at]];
    group.down = down;
    group.across = across;
    group.ends = ends;
    group.match = scheme.match;
    group.mismatch = scheme.mismatch;
    group.scratch = worker.scratch.reserve(size_t(task.scratch_bytes));
    group.trace = workload.hits ? worker.trace.reserve(size_t(task.trace_bytes)) : nullptr;
    const SimdBuild& build = worker.build;
    (task.route == Route::byte_scores ? build.byte_scores
     : costs.local                    ? build.local_lanes
                                      : build.global_lanes)(costs, group);

    std::vector<std::optional<AlignmentResult>> results(pairs.size());
    if (group.trace && group.tiled) {
        std::vector<Traceback> tracebacks(pairs.size(), Traceback(costs));
        for (size_t lane = 0; lane < pairs.size(); ++lane)
            tracebacks[lane].begin(down[lane], across[lane], ends[lane]);
        walk_through_tiles(costs, group, build, tracebacks);
        for (size_t lane = 0; lane < pairs.size(); ++lane)
            results[lane] = tracebacks[lane].finish();
        return results;
    }

    Traceback traceback(costs);
    const int lanes = lane_count(task.route, build);
    for (size_t lane = 0; lane < pairs.size(); ++lane) {
        const ScoredCell& end = ends[lane];
        if (end.score == minus_infinity ||
            (task.route == Route::banded_lanes && !band_holds(costs, group, end)))
            continue;
        if (!group.trace) {
            results[lane].emplace().score = end.score;
            continue;
        }
        traceback.begin(down[lane], across[lane], end);
        traceback.walk({0, 0}, [trace = group.trace + lane, height = band_height(group), lanes](
                                   Cell cell) { return trace[trace_index(height, cell) * lanes]; });
        results[lane] = traceback.finish();
    }
    return results;
}

}  // namespace nwsw
