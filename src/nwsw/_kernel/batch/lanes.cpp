#include "batch/lanes.hpp"

#include <algorithm>

namespace nwsw {
namespace {

constexpr int most_lanes = 64;

// Whether every path that leaves the band scores less than this, so that none is even tied.
bool band_holds(const Costs& costs, const Group& group, End end) {
    const int64_t diagonal = end.cell.column - end.cell.row;
    const int64_t detour = 1 + std::min(group.highest_diagonal - std::max<int64_t>(diagonal, 0),
                                        std::min<int64_t>(diagonal, 0) - group.lowest_diagonal);
    const int64_t pairs = std::max<int64_t>(std::min(end.cell.row, end.cell.column) - detour, 0);
    const Score gaps = 2 * costs.opening + (std::abs(diagonal) + 2 * detour) * costs.down_gap[0];
    return end.score > pairs * costs.highest - gaps;
}

// All the paths go through one tile at a time, from the last. It is filled again, now with its
// trace, as far as any of them stands in it.
void walk_through_tiles(const Costs& costs, const Group& group, const Build& build,
                        std::vector<Walker>& walkers) {
    const int64_t lanes = build.vector_bytes;
    for (int64_t top = (group.rows - 1) / tile_rows * tile_rows; top >= 0;) {
        Cell last = {0, 0};
        for (const Walker& walker : walkers)
            if (walker.is_beyond({top, 0}))
                last.column = std::max(last.column, walker.cell().column);
        if (!last.column) {
            top -= tile_rows;
            continue;
        }
        const Cell corner = {top, (last.column - 1) / tile_columns * tile_columns};
        for (const Walker& walker : walkers)
            if (walker.is_beyond(corner)) last.row = std::max(last.row, walker.cell().row);
        build.global_tile(costs, group, corner, last, group.trace);
        for (size_t lane = 0; lane < walkers.size(); ++lane) {
            walkers[lane].walk(corner, [=, trace = group.trace + lane](Cell cell) {
                const Cell inside = {cell.row - corner.row, cell.column - corner.column};
                return trace[trace_index(tile_rows, inside) * lanes];
            });
        }
    }
}

}  // namespace

std::vector<std::optional<Result>> align_in_lanes(const Workload& workload, const Task& task,
                                                  const std::vector<uint32_t>& pairs,
                                                  Worker& worker) {
    const Scheme& scheme = workload.scheme;
    const Costs& costs = scheme.costs(task.transposed);
    Text down[most_lanes], across[most_lanes];
    End ends[most_lanes];

    Group group = task.shape;
    for (const uint32_t pair : pairs) {
        const Pair& texts = workload.pairs[pair];
        down[group.size] = task.transposed ? texts.target : texts.query;
        across[group.size++] = task.transposed ? texts.query : texts.target;
    }
    for (int64_t at = 0; group.shared && at < down[0].size; ++at)
        group.down_letters |= 1u << costs.code[down[0].bytes[at]];
    group.down = down;
    group.across = across;
    group.ends = ends;
    group.match = scheme.match;
    group.mismatch = scheme.mismatch;
    group.scratch = worker.scratch.reserve(size_t(task.scratch_bytes));
    group.trace = workload.hits ? worker.trace.reserve(size_t(task.trace_bytes)) : nullptr;
    const Build& build = worker.build;
    (task.route == Route::byte_scores ? build.byte_scores
     : costs.local                    ? build.local_lanes
                                      : build.global_lanes)(costs, group);

    std::vector<std::optional<Result>> results(pairs.size());
    if (group.trace && group.tiled) {
        std::vector<Walker> walkers(pairs.size(), Walker(costs));
        for (size_t lane = 0; lane < pairs.size(); ++lane)
            walkers[lane].begin(down[lane], across[lane], ends[lane]);
        walk_through_tiles(costs, group, build, walkers);
        for (size_t lane = 0; lane < pairs.size(); ++lane) results[lane] = walkers[lane].finish();
        return results;
    }

    Walker walker(costs);
    const int lanes = lanes_of(task.route, build);
    for (size_t lane = 0; lane < pairs.size(); ++lane) {
        const End& end = ends[lane];
        if (end.score == minus_infinity ||
            (task.route == Route::banded_lanes && !band_holds(costs, group, end)))
            continue;
        if (!group.trace) {
            results[lane].emplace().score = end.score;
            continue;
        }
        walker.begin(down[lane], across[lane], end);
        walker.walk({0, 0}, [trace = group.trace + lane, height = band_height(group), lanes](
                                Cell cell) { return trace[trace_index(height, cell) * lanes]; });
        results[lane] = walker.finish();
    }
    return results;
}

}  // namespace nwsw
