// Short sequences that lie whole in a long one, under unit costs, where edit distance is the score.
//
// The tie rule takes the last of the best ends. An alignment of m letters with d edits spans at
// most m + d, so a window that reaches that far back from this end holds every path that the
// traceback could take.
#pragma once

#include "short_in_long/edit_scan.hpp"
#include "short_in_long/in_window.hpp"
#include "short_in_long/neighbours.hpp"

namespace nwsw {

inline bool suits_edits(const Scheme& scheme, const Sides& sides) {
    // A band follows a long, close pair faster than every bit of it can be swept.
    return scheme.edit_cost && sides.suit_windows() && sides.holds_short_whole() &&
           sides.across.size <= 2048;
}

// That this pair's floor allows. Far more than any sequence has letters, if there is no floor.
inline int64_t most_edits(const Workload& workload, uint32_t pair) {
    const Score least = workload.rivalry.least(pair);
    return least > 0 ? -1 : -least / workload.scheme.edit_cost;
}

inline bool suits_neighbours(const Workload& workload, uint32_t pair) {
    const Sides sides(workload.scheme, workload.pairs[pair]);
    const bool eager = workload.shortcuts == Shortcuts::always;
    return (eager || sides.down.size >= 2048) &&
           most_edits(workload, pair) == most_edits(workload, 0) &&
           suits_neighbours(workload.scheme, sides.across, most_edits(workload, pair), eager);
}

// The pairs share their long sequence. For the route `edit_lanes`, they fit one scan.
inline std::vector<std::optional<Result>> align_by_edits(const Workload& workload, const Task& task,
                                                         Worker& worker) {
    const Scheme& scheme = workload.scheme;
    const std::vector<uint32_t>& pairs = task.pairs;
    const Sides shared(scheme, workload.pairs[pairs[0]]);
    std::vector<Text> patterns;
    int64_t work = 0;
    for (const uint32_t pair : pairs) {
        patterns.push_back(Sides(scheme, workload.pairs[pair]).across);
        work += work_of(shared.down.size, patterns.back().size);
    }
    const auto nearest = task.route == Route::neighbours
                             ? scan_neighbours(shared.costs, shared.down, patterns,
                                               most_edits(workload, pairs[0]), worker)
                             : scan_edits(shared.costs, scheme.costless[shared.transposed],
                                          shared.down, patterns, work, worker);

    std::vector<std::optional<Result>> results(pairs.size());
    for (size_t at = 0; nearest && at < pairs.size(); ++at) {
        const auto [distance, from, to] = (*nearest)[at];
        const Score score = results[at].emplace().score = -distance * scheme.edit_cost;
        if (!workload.hits || score < workload.rivalry.least(pairs[at])) continue;
        const Window window = {std::max<int64_t>(from - patterns[at].size - distance, 0), to};
        results[at] =
            align_in(window, Sides(scheme, workload.pairs[pairs[at]]), true, worker).result;
    }
    return results;
}

}  // namespace nwsw
