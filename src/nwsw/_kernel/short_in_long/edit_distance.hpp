// Aligns the whole of a short sequence within a long one, where every edit has the same penalty, so
// that the edit distance gives the score. A bit-parallel scan finds the distance and roughly where
// the alignment ends. Only a small window (region) around that end is then aligned with traceback.
//
// Among equally good ends, the tie rule takes the last. An alignment of m residues with d edits
// spans at most m + d residues of the long sequence. So a window that starts that far before the
// end contains every path that the traceback could take.
//
// In an `OrientedPair`, `down` is the long sequence and `across` the short one. `workload.hits` is
// the most alignments to trace back per pair, and 0 asks for scores only. `scheme.edit_cost` is the
// penalty of one edit, or 0 if edits differ in penalty. "Shortcuts" are the optional fast
// algorithms, which tests can force (`always`) or turn off (`never`).
#pragma once

#include "short_in_long/edit_scan.hpp"
#include "short_in_long/window_alignment.hpp"

namespace nwsw {

inline bool supports_edit_scan(const Scheme& scheme, const OrientedPair& oriented) {
    // Beyond this length, a band aligns a similar pair faster than a scan of the whole DP matrix.
    return scheme.edit_cost && oriented.supports_windows() && oriented.aligns_all_of_short() &&
           oriented.across.size <= 2048;
}

inline bool edit_scan_allowed(const Workload& workload) {
    return workload.scheme.edit_cost && !workload.needs_single_pair_route() &&
           workload.shortcuts != Shortcuts::never;
}

// After a scan, a window must still be aligned for the traceback. So the scan is faster only if the
// window is much shorter than the long sequence, or if few pairs are traced back.
inline bool edit_scan_is_faster(const Workload& workload, const OrientedPair& oriented) {
    const bool traces_every_pair = workload.hits && workload.pruning.min_scores.empty();
    const int64_t min_long_length = 2 * oriented.across.size + (traces_every_pair ? 2048 : 0);
    return supports_edit_scan(workload.scheme, oriented) &&
           (workload.shortcuts == Shortcuts::always || oriented.down.size >= min_long_length);
}

// Returns the score of a hit, with its alignment if a traceback is requested and the score reaches
// the minimum score.
inline AlignmentResult result_of_edit_hit(EditHit best_hit, const Workload& workload, uint32_t pair,
                                          Worker& worker) {
    AlignmentResult result;
    result.score = -best_hit.distance * workload.scheme.edit_cost;
    if (!workload.hits || result.score < workload.pruning.min_score(pair)) return result;
    const OrientedPair oriented(workload.scheme, workload.pairs[pair]);
    const int64_t from =
        std::max<int64_t>(best_hit.from - oriented.across.size - best_hit.distance, 0);
    return align_in_window({from, best_hit.to}, oriented, /*needs_traceback=*/true, worker).result;
}

// Aligns pairs that share their long sequence. There must be at most `patterns_per_scan` of them.
inline std::vector<std::optional<AlignmentResult>> align_by_edit_distance(
    const Workload& workload, const std::vector<uint32_t>& pairs, Worker& worker) {
    const Scheme& scheme = workload.scheme;
    const OrientedPair first_pair(scheme, workload.pairs[pairs[0]]);
    std::vector<SequenceView> patterns;
    int64_t work = 0;
    for (const uint32_t pair : pairs) {
        patterns.push_back(OrientedPair(scheme, workload.pairs[pair]).across);
        work += work_units(first_pair.down.size, patterns.back().size);
    }
    const std::vector<EditHit> best_hits =
        scan_edit_distances(first_pair.costs, scheme.zero_score_codes[first_pair.transposed],
                            first_pair.down, patterns, work, worker);
    std::vector<std::optional<AlignmentResult>> results(pairs.size());
    for (size_t index = 0; index < pairs.size(); ++index)
        results[index] = result_of_edit_hit(best_hits[index], workload, pairs[index], worker);
    return results;
}

}  // namespace nwsw
