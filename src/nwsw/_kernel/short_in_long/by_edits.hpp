// Short sequences that lie whole in a long one, under unit costs, where edit distance is the score.
//
// The tie rule takes the last of the best ends. An alignment of m letters with d edits spans at
// most m + d, so a window that reaches that far back from this end holds every path that the
// traceback could take.
#pragma once

#include "short_in_long/edit_scan.hpp"
#include "short_in_long/in_window.hpp"

namespace nwsw {

inline bool suits_edits(const Scheme& scheme, const Sides& sides) {
    // A band follows a long, close pair faster than every bit of it can be swept.
    return scheme.edit_cost && sides.suit_windows() && sides.holds_short_whole() &&
           sides.across.size <= 2048;
}

inline bool may_scan_edits(const Workload& workload) {
    return workload.scheme.edit_cost && !workload.is_one_by_one() &&
           workload.shortcuts != Shortcuts::never;
}

// A scan leaves a window to trace. That must be far less than the whole, or be rare.
inline bool pays_to_scan(const Workload& workload, const Sides& sides) {
    const bool traces_all = workload.hits && workload.rivalry.leasts.empty();
    const int64_t shortest = 2 * sides.across.size + (traces_all ? 2048 : 0);
    return suits_edits(workload.scheme, sides) &&
           (workload.shortcuts == Shortcuts::always || sides.down.size >= shortest);
}

inline Result result_at(Nearest nearest, const Workload& workload, uint32_t pair, Worker& worker) {
    Result result;
    result.score = -nearest.distance * workload.scheme.edit_cost;
    if (!workload.hits || result.score < workload.rivalry.least(pair)) return result;
    const Sides sides(workload.scheme, workload.pairs[pair]);
    const int64_t from = std::max<int64_t>(nearest.from - sides.across.size - nearest.distance, 0);
    return align_in({from, nearest.to}, sides, true, worker).result;
}

// The pairs share their long sequence, and fit one scan.
inline std::vector<std::optional<Result>> align_by_edits(const Workload& workload,
                                                         const std::vector<uint32_t>& pairs,
                                                         Worker& worker) {
    const Scheme& scheme = workload.scheme;
    const Sides shared(scheme, workload.pairs[pairs[0]]);
    std::vector<Text> patterns;
    int64_t work = 0;
    for (const uint32_t pair : pairs) {
        patterns.push_back(Sides(scheme, workload.pairs[pair]).across);
        work += work_of(shared.down.size, patterns.back().size);
    }
    const std::vector<Nearest> nearest = scan_edits(
        shared.costs, scheme.costless[shared.transposed], shared.down, patterns, work, worker);
    std::vector<std::optional<Result>> results(pairs.size());
    for (size_t at = 0; at < pairs.size(); ++at)
        results[at] = result_at(nearest[at], workload, pairs[at], worker);
    return results;
}

}  // namespace nwsw
