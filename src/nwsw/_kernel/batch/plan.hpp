// Sorts a chunk's pairs into groups that fill the lanes, and pairs that go alone.
#pragma once

#include <vector>

#include "batch/top_k_pruning.hpp"
#include "scheme.hpp"
#include "worker.hpp"

namespace nwsw {

struct SequencePair {
    SequenceView query, target;
    uint32_t query_index, target_index;  // equal for the same sequence
};

enum class Route {
    single_pair,  // one pair, or its two strands
    local_lanes,
    global_lanes,
    tiled_lanes,
    edit_lanes,
    // These are faster, and hand back the pairs whose result they cannot vouch for.
    byte_scores,
    banded_lanes,
    kmer_neighbours,
    seeded,
    // These only rule pairs out.
    lcs_prefilter,
    edit_prefilter,
    // A pair that goes alone may take one of these.
    pieces,
    diagonal,
    count
};

inline int lane_count(Route route, const SimdBuild& build) {
    return build.vector_bytes / (route == Route::local_lanes ? 2 : 1);
}

struct Task {
    Route route;
    std::vector<uint32_t> pairs;
    bool transposed = false;
    LaneGroup shape = {};  // its sizes and band
    int64_t trace_bytes = 0, scratch_bytes = 0;
    double cost = 0;
    size_t patterns = 0;  // that each long sequence meets, on the route `kmer_neighbours`
};

// What the caller will ask of each alignment, as shares of 1.
struct Prefilter {
    double identity = 0, coverage = 0;
    char identity_of = 'a';  // the first letter of its name
};

struct Workload {
    const Scheme& scheme;
    const SimdBuild& build;
    std::vector<SequencePair> pairs;
    int64_t hits;    // 0 for scores alone
    int64_t memory;  // for each thread
    TopKPruning pruning = {};
    Shortcuts shortcuts = Shortcuts::when_faster;
    // For each pair, or empty: the size of the circle of which its target is some laps, and the
    // cells, by query and target, that may not pair their letters.
    std::vector<int64_t> circle_lengths = {};
    std::vector<std::vector<Cell>> forbidden = {};
    Prefilter prefilter = {};

    bool needs_single_pair_route() const { return hits > 1 || !forbidden.empty(); }
};

// Pairs that share their long sequence, longest first, in groups that one scan by edits takes.
std::vector<Task> group_by_long_sequence(
    const Workload& workload, Route route,
    const std::vector<std::pair<uint32_t, int64_t>>& pairs_and_sizes);

// So that the threads finish together.
void sort_by_descending_cost(std::vector<Task>& tasks);

std::vector<Task> plan_tasks(const Workload& workload, std::vector<uint32_t> pairs,
                             bool optimistic);

}  // namespace nwsw
