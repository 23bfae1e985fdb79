// Runs a kernel that aligns one pair per SIMD lane, and does the traceback of each lane.
//
// `down` is the sequence along the rows of a DP matrix, and `across` the one along its columns. The
// "trace" holds the traceback bits of each cell. A tiled kernel stores only the borders of
// rectangular tiles, and a tile's trace is recomputed when the traceback enters it.
//
// `Costs` holds the substitution scores and gap penalties. `workload.hits` is the most alignments
// to trace back per pair, and 0 asks for scores only.
#include "batch/lanes.hpp"

#include <algorithm>

namespace nwsw {
namespace {

constexpr int max_lanes = 64;

// Returns whether every path that leaves the band scores strictly less than `end`. Such a path
// strays at least `detour` diagonals beyond those between its start and its end, and comes back.
// That takes two gaps, with |diagonal| + 2 * detour residues in all, and leaves at most
// `max_substitutions` alignment columns that can earn a substitution score.
bool band_is_proved_optimal(const Costs& costs, const LaneGroup& group, ScoredCell end) {
    const int64_t diagonal = end.cell.column - end.cell.row;
    const int64_t detour = 1 + std::min(group.highest_diagonal - std::max<int64_t>(diagonal, 0),
                                        std::min<int64_t>(diagonal, 0) - group.lowest_diagonal);
    const int64_t max_substitutions =
        std::max<int64_t>(std::min(end.cell.row, end.cell.column) - detour, 0);
    const Score min_gap_penalty =
        2 * costs.opening + (std::abs(diagonal) + 2 * detour) * costs.down_gap[0];
    return end.score > max_substitutions * costs.max_substitution - min_gap_penalty;
}

// Advances the tracebacks of all lanes together, one row of tiles at a time from the bottom. In
// each step, every lane fills the tile that its path has reached again, now with its trace.
void trace_back_through_tiles(const Costs& costs, const LaneGroup& group, const SimdBuild& build,
                              std::vector<Traceback>& tracebacks) {
    const int64_t lanes = build.vector_bytes;
    int64_t left_columns[max_lanes];
    for (int64_t top = (group.rows - 1) / tile_rows * tile_rows; top >= 0;) {
        LaneTiles tiles = {top, left_columns, 0, 0};
        for (size_t lane = 0; lane < tracebacks.size(); ++lane) {
            left_columns[lane] = no_tile;
            if (!tracebacks[lane].is_beyond({top, 0})) continue;
            const Cell cell = tracebacks[lane].cell();
            left_columns[lane] = (cell.column - 1) / tile_columns * tile_columns;
            tiles.rows = std::max(tiles.rows, cell.row - top);
            tiles.columns = std::max(tiles.columns, cell.column - left_columns[lane]);
        }
        // No traceback is left in this row of tiles.
        if (!tiles.rows) {
            top -= tile_rows;
            continue;
        }
        build.global_tiles(costs, group, tiles);
        for (size_t lane = 0; lane < tracebacks.size(); ++lane) {
            if (left_columns[lane] == no_tile) continue;
            const Cell corner = {top, left_columns[lane]};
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
    SequenceView down[max_lanes], across[max_lanes];
    ScoredCell ends[max_lanes];

    LaneGroup group = task.shape;
    for (const uint32_t pair : pairs) {
        const SequencePair& sequences = workload.pairs[pair];
        down[group.size] = task.transposed ? sequences.target : sequences.query;
        across[group.size++] = task.transposed ? sequences.query : sequences.target;
    }
    // Set a bit for each letter code that occurs in the sequence that all lanes share.
    for (int64_t row = 0; group.shares_down && row < down[0].size; ++row)
        group.down_code_mask |= 1u << costs.code[down[0].bytes[row]];
    group.down = down;
    group.across = across;
    group.ends = ends;
    group.match = scheme.match;
    group.mismatch = scheme.mismatch;
    group.scratch = worker.scratch.reserve(size_t(task.scratch_bytes));
    group.trace = workload.hits ? worker.trace.reserve(size_t(task.trace_bytes)) : nullptr;
    const SimdBuild& build = worker.build;
    if (task.route == Route::byte_scores)
        build.byte_scores(costs, group);
    else if (costs.local && !group.trace)
        build.local_scores(costs, group);
    else if (costs.local)
        build.local_lanes(costs, group);
    else
        build.global_lanes(costs, group);

    std::vector<std::optional<AlignmentResult>> results(pairs.size());
    if (group.trace && group.tiled) {
        std::vector<Traceback> tracebacks(pairs.size(), Traceback(costs));
        for (size_t lane = 0; lane < pairs.size(); ++lane)
            tracebacks[lane].begin(down[lane], across[lane], ends[lane]);
        trace_back_through_tiles(costs, group, build, tracebacks);
        for (size_t lane = 0; lane < pairs.size(); ++lane)
            results[lane] = tracebacks[lane].finish();
        return results;
    }

    Traceback traceback(costs);
    const int lanes = lane_count(task.route, build);
    for (size_t lane = 0; lane < pairs.size(); ++lane) {
        const ScoredCell& end = ends[lane];
        // A score of minus infinity marks a lane that overflowed.
        if (end.score == minus_infinity ||
            (task.route == Route::banded_lanes && !band_is_proved_optimal(costs, group, end)))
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
