// Short sequences that lie whole in a long one, under unit costs, where edit distance is the score.
//
// The tie rule takes the last of the best ends. An alignment of m letters with d edits spans at
// most m + d, so a window that reaches that far back from this end holds every path that the
// traceback could take.
#pragma once

#include "short_in_long/edit_scan.hpp"
#include "short_in_long/window_alignment.hpp"

namespace nwsw {

inline bool supports_edit_scan(const Scheme& scheme, const OrientedPair& oriented) {
    // A band follows a long, close pair faster than every bit of it can be swept.
    return scheme.edit_cost && oriented.supports_windows() && oriented.aligns_all_of_short() &&
           oriented.across.size <= 2048;
}

inline bool edit_scan_allowed(const Workload& workload) {
    return workload.scheme.edit_cost && !workload.needs_single_pair_route() &&
           workload.shortcuts != Shortcuts::never;
}

// A scan leaves a window to trace. That must be far less than the whole, or be rare.
inline bool edit_scan_is_faster(const Workload& workload, const OrientedPair& oriented) {
    const bool traces_all = workload.hits && workload.pruning.min_scores.empty();
    const int64_t shortest = 2 * oriented.across.size + (traces_all ? 2048 : 0);
    return supports_edit_scan(workload.scheme, oriented) &&
           (workload.shortcuts == Shortcuts::always || oriented.down.size >= shortest);
}

inline AlignmentResult result_of_edit_hit(EditHit nearest, const Workload& workload, uint32_t pair,
                                          Worker& worker) {
    AlignmentResult result;
    result.score = -nearest.distance * workload.scheme.edit_cost;
    if (!workload.hits || result.score < workload.pruning.min_score(pair)) return result;
    const OrientedPair oriented(workload.scheme, workload.pairs[pair]);
    const int64_t from =
        std::max<int64_t>(nearest.from - oriented.across.size - nearest.distance, 0);
    return align_in_window({from, nearest.to}, oriented, true, worker).result;
}

// The pairs share their long sequence, and fit one scan.
inline std::vector<std::optional<AlignmentResult>> align_by_edit_distance(
    const Workload& workload, const std::vector<uint32_t>& pairs, Worker& worker) {
    const Scheme& scheme = workload.scheme;
    const OrientedPair shared(scheme, workload.pairs[pairs[0]]);
    std::vector<SequenceView> patterns;
    int64_t work = 0;
    for (const uint32_t pair : pairs) {
        patterns.push_back(OrientedPair(scheme, workload.pairs[pair]).across);
        work += work_units(shared.down.size, patterns.back().size);
    }
    const std::vector<EditHit> nearest =
        scan_edit_distances(shared.costs, scheme.zero_score_codes[shared.transposed], shared.down,
                            patterns, work, worker);
    std::vector<std::optional<AlignmentResult>> results(pairs.size());
    for (size_t at = 0; at < pairs.size(); ++at)
        results[at] = result_of_edit_hit(nearest[at], workload, pairs[at], worker);
    return results;
}

}  // namespace nwsw
