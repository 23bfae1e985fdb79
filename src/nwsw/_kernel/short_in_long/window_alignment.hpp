// A pair viewed as a short sequence within a long one, and the best alignment of the short sequence
// to a window (a region) of the long one.
#pragma once

#include "batch/plan.hpp"
#include "long_pair/long_pair.hpp"

namespace nwsw {

// A half-open range of positions in the long sequence.
struct SearchWindow {
    int64_t from, to;

    bool holds(SearchWindow other) const { return from <= other.from && other.to <= to; }
};

// A pair with its long sequence along the rows of the DP matrix (`down`) and its short one along
// the columns (`across`). It is `transposed` if the long sequence is the target.
struct OrientedPair {
    OrientedPair(const Scheme& scheme, const SequencePair& pair)
        : transposed(pair.target.size > pair.query.size),
          costs(scheme.costs(transposed)),
          down(transposed ? pair.target : pair.query),
          across(transposed ? pair.query : pair.target),
          long_sequence_key(transposed, transposed ? pair.target_index : pair.query_index) {}

    // Returns whether an alignment may lie anywhere in the long sequence, under the same scoring.
    // That needs gap penalties that do not depend on the position (no `gap_profile`), no reward for
    // opening a gap, and no penalty for the unaligned ends of the long sequence.
    bool supports_windows() const {
        return costs.opening >= 0 && !costs.gap_profile.size && across.size &&
               (costs.local || (costs.free_ends.down_start && costs.free_ends.down_end));
    }

    bool aligns_all_of_short() const {
        return !costs.local && !costs.free_ends.across_start && !costs.free_ends.across_end;
    }

    const bool transposed;
    // The substitution scores and gap penalties, in this orientation.
    const Costs& costs;
    const SequenceView down, across;
    // Pairs with the same long sequence have the same key.
    const std::pair<bool, uint32_t> long_sequence_key;
};

// The best alignment within a window. Its positions refer to the whole sequences.
struct WindowAlignment {
    SearchWindow window;
    ScoredCell end;
    AlignmentResult result;
};

inline WindowAlignment align_in_window(SearchWindow window, const OrientedPair& oriented,
                                       bool needs_traceback, Worker& worker) {
    // The short sequence may overhang for free only at the true ends of the long one.
    Costs costs = oriented.costs;
    costs.free_ends.across_start &= window.from == 0;
    costs.free_ends.across_end &= window.to == oriented.down.size;
    LongPairAligner aligner(costs, {oriented.down.bytes + window.from, window.to - window.from},
                            oriented.across, worker);
    const int64_t max_hits = needs_traceback ? 1 : 0;  // 0 asks for the score only
    WindowAlignment alignment = {
        window, {}, std::move(aligner.align(max_hits, /*lower_bound=*/minus_infinity)[0])};
    alignment.end = {alignment.result.score,
                     {aligner.end().row + window.from, aligner.end().column}};
    if (!needs_traceback) return alignment;
    AlignmentResult& result = alignment.result;
    if (oriented.transposed) {
        result.target_from += window.from;
        result.target_to += window.from;
    } else {
        result.query_from += window.from;
        result.query_to += window.from;
    }
    return alignment;
}

}  // namespace nwsw
